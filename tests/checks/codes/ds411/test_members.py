"""Beams by DS 411, against the examples of Heshe et al. (2001)."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from checks.codes.ds411 import serviceability
from checks.codes.ds411.annex import load_annex
from checks.codes.ds411.members import Ds411Shear, tau_0
from checks.common.beams.diagrams import HOGGING, SAGGING, diagrams_of, shifted
from checks.common.beams.inputs import Flange, Links
from checks.common.bending.resistance import CompressionZone
from checks.common.serviceability import elastic
from checks.core.check_specs import Check
from tests.checks.common.beams.made import INNER, bars, load, span, stated
from tests.checks.published import agrees, agrees_where_printed, load_cases
from tests.checks.verified import code

CASES = load_cases(__file__, "members.json")


def named(*prefixes):
    chosen = {name: case for name, case in CASES.items() if name.startswith(prefixes)}
    return pytest.mark.parametrize("case", chosen.values(), ids=chosen)


@named("ds-4.2-2-least", "ds-4.2-2-support", "ds-4.2-3-left", "ds-4.2-3-right")
def test_links_and_struts(case):
    given, rules = case["inputs"], Ds411Shear(stated(40), None, load_annex(None))
    z, f_ywd = given["z_mm"], rules.f_ywd(550).evaluate()
    agrees_where_printed(
        case,
        VRds_kN=rules.V_Rd_s(given["Asw_mm2"] / given["s_mm"], z, f_ywd, 2.5).evaluate() / 1e3,
        VRdmax_kN=rules.V_Rd_max(given["bw_mm"], z, 2.5).evaluate() / 1e3,
    )


@named("ds-4.2-2-whole", "ds-4.2-3-whole")
def test_the_links_as_the_book_steps_them(case):
    """Its beams are designed to the limit. Six Ø25 at d = 525 under a 1,200 mm flange have its z of 504."""
    given = case["inputs"]
    length, loads = given["span_mm"], [load(given["span_mm"], given["q_kN_m"])]
    loads += [
        load(length, P=P, at=at)
        for P, at in zip(given["point_loads_kN"], given["point_loads_at_mm"], strict=True)
    ]
    whole = replace(loads[0], My=sum(each.My for each in loads), Vz=sum(each.Vz for each in loads))
    one = np.full(len(given["links_at_mm"]), 50.0)
    stirrups, slab = (
        Links(np.array(given["links_at_mm"], float), 2 * one, one, 0 * one),
        Flange((475, 475), 200, True, transverse=5.0),
    )
    made = span([whole], bars(6, 25, 75), stirrups, length, 250, 600, 40, slab, f_yk=stated(550))
    agrees(case, RA_kN=whole.Vz[0] / 1e3, Mmax_kNm=whole.My.max() / 1e6)
    found = code("ds411").verify(Check.SHEAR, [made])
    assert [each.values["z"].value for each in found] == approx([given["z_mm"]] * 2, rel=0.002)
    assert 0.95 < max(each.utilisation for each in found) < 1.005


@named("ds-4.7.10")
def test_where_the_further_bars_are_needed(case):
    given = case["inputs"]
    length, ends = 1000 * given["span_m"], (given["M_left_hogging_kNm"], given["M_right_hogging_kNm"])
    made = span([load(length, given["q_kN_m"], ends)], bars(2, 20, 50), length=length, ends=(INNER, INNER))
    sense = SAGGING if "MRd_through_bottom_kNm" in given else HOGGING
    a_l = given["z_mm"] * given["cot_theta"] / 2
    excess = shifted(made, diagrams_of(made, 1.0), sense, (a_l, a_l))[0] / 1e6
    excess -= given.get("MRd_through_bottom_kNm") or given["MRd_through_top_kNm"]
    i = np.flatnonzero(np.diff(np.sign(excess)))
    crossings = (made.x[i] + 50 * excess[i] / (excess[i] - excess[i + 1])) / 1000
    first, last = (
        ("extra_bottom_from_m", "extra_bottom_to_m")
        if sense == SAGGING
        else ("extra_top_until_m", "extra_top_again_from_m")
    )
    agrees_where_printed(case, **{first: crossings[0], last: crossings[-1]})


def test_a_beam_without_links():
    case = CASES["ex-4.2-1-shear"]
    given = case["inputs"]
    tau = tau_0(given["d_mm"], given["Asl_mm2"] / (200 * 400), given["fctk_MPa"] / given["gamma_c"], 0)
    agrees(case, tau_0_MPa=tau, q_Rd_kN_per_m=tau * given["bw_mm"] * given["z_mm"] / 1500)


@named("ex-5.2")
def test_the_cracked_section(case):
    given = case["inputs"]
    (_, b), *_, (h, b_w) = profile = given["width_profile_mm"]
    depth, area = np.array([[(e["depth_mm"], e["area_mm2"]) for e in given["bar_layers"]]]).transpose(2, 0, 1)
    [x], [I], _ = elastic.cracked(CompressionZone(b, b_w, profile[1][0], h), depth, area, given["alpha"])
    stresses = [elastic.sigma_s(given["alpha"], given["M_kNm"] * 1e6, d, x, I) for d in depth[0]]
    agrees(case, x_mm=x, sigma_c_max_MPa=elastic.sigma_c(given["M_kNm"] * 1e6, x, I))
    agrees_where_printed(case, bar_stress_tension_positive_MPa=stresses, sigma_s_deepest_MPa=stresses[-1])


def test_the_uncracked_section():
    case = CASES["ex-5.1-1-no-bars"]
    [x], [I], _ = elastic.uncracked(
        CompressionZone.rectangle(210, 450), np.zeros((1, 1)), np.zeros((1, 1)), 8
    )
    agrees(case, I_tr_mm4=I, M_crack_kNm=elastic.M_cr(case["inputs"]["fct_flk_MPa"], I, 450, x) / 1e6)


def test_the_crack_width_and_the_deflection():
    case = CASES["own-ds-crack-deflection"]
    given = case["inputs"]
    a_w = serviceability.a_w(given["b_mm"], given["h_mm"], given["d_mm"], 5 * np.pi * 100, given["bar_mm"])
    kappa = given["M_kNm"] * 1e6 / (serviceability.E_c(30) * given["I_cracked_mm4"])
    agrees(case, aw_mm=a_w, wk_mm=serviceability.w_k(306, a_w), deflection_mm=kappa * 6000**2 / 10)


def test_torsion_has_no_rule():
    found = code("ds411").verify(Check.SHEAR, [span([load(q=20, T=20)], bars(3, 20, 50))])
    assert {each.item: each.status for each in found} == {"shear": "pass", "torsion": "not_checked"}
