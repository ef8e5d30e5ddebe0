"""Worked examples on beams, by EN 1992-1-1:2004."""

import math
from dataclasses import replace

import numpy as np
import pytest

from checks.codes.ec2.annex import load_annex
from checks.codes.ec2.bending.rules import EN1992Bending
from checks.codes.ec2.detailing.beams import s_l_max
from checks.codes.ec2.shear.rules import EN1992Shear
from checks.common.beams import flanges
from checks.common.beams.diagrams import HOGGING, SAGGING
from checks.common.beams.inputs import Flange
from checks.common.beams.span import BeamRules, state_of
from checks.common.bending.resistance import CompressionZone, moment_resistance, required_force
from checks.common.shear.thin_wall import F_td_torsion, T_Rd_s, thin_wall
from checks.core.bars import bar_area
from tests.checks.common.beams.made import (
    F_YD,
    INNER,
    PIN,
    bars,
    links,
    load,
    results,
    span,
    stated,
    stations,
)
from tests.checks.published import published
from tests.checks.verified import value, values

EN, UK = load_annex("EN"), load_annex("UK")


def shear_rules(f_ck, **changes):
    return EN1992Shear(stated(f_ck), None, EN.model_copy(update=changes))


def state(made):
    return state_of(made, BeamRules(lambda f: EN1992Bending(f, EN), lambda f, g: EN1992Shear(f, g, EN)))


@pytest.mark.parametrize("name", ["cc-wide-support-bending", "cc-rib-bending"])
def test_the_steel_that_a_moment_needs(name):
    given, agrees = published(__file__, name)
    M, d, rules = given["MEd_kNm"] * 1e6, given["d_mm"], EN1992Bending(stated(given["fck_MPa"]), UK)
    zone = CompressionZone.rectangle(given["b_mm"], d + 50)
    [force], [compression] = required_force(zone, rules.block, d, np.array([M]), rules.x_u_over_d_max * d, 50)
    # The examples cap z at 0.95 d, which is practice and no rule of the code.
    z = min(M / force, given["z_over_d_max"] * d)
    agrees(z_mm=z, As_mm2=M / z / F_YD)
    assert compression == 0


def test_a_tee_whose_block_reaches_the_web():
    given, agrees = published(__file__, "own-tee-web")
    zone = CompressionZone(given["beff_mm"], given["bw_mm"], given["hf_mm"], 660)
    steel = (np.array([[each]], dtype=float) for each in (given["d_mm"], given["As_mm2"], F_YD))
    found = moment_resistance(zone, EN1992Bending(stated(30), EN).block, *steel)
    agrees(x_mm=found.x[0], MRd_kNm=found.M_Rd[0] / 1e6)


def test_the_tension_flange_over_a_support():
    given, agrees = published(__file__, "cc-wide-flange-width")
    slab = Flange((given["bi_mm"],) * 2, 100, True)
    made = span([load(7500)], bars(2, 20, 50), length=7500, b=given["bw_mm"], slab=slab, ends=(INNER, INNER))
    widths = flanges.overhangs(made, HOGGING, EN1992Bending(stated(35), UK))
    agrees(l0_mm=flanges.l_0(made, HOGGING), beff_i_mm=widths[0], beff_mm=given["bw_mm"] + sum(widths))


@pytest.mark.parametrize(("name", "annex"), [("cc-redistribution-limits", UK), ("own-redistribution", EN)])
def test_the_limit_on_redistribution(name, annex):
    given, agrees = published(__file__, name)
    rules, depths = EN1992Bending(stated(30), annex), np.linspace(0.05, 0.65, 601)
    allowed = np.array([rules.delta_min(each, ductile=True).evaluate() for each in depths])
    x = np.array([depths[allowed <= delta + 1e-9].max() for delta in given["delta"]])
    agrees(K_limit=list(rules.block.f_c / 30 * 0.8 * x * (1 - 0.4 * x)))


@pytest.mark.parametrize("name", ["cc-beam-shear-inner", "cc-beam-shear-end", "cc-wide-shear"])
def test_the_links_at_d_from_the_face(name):
    given, agrees = published(__file__, name)
    d, rules = given["d_mm"], shear_rules(given["fck_MPa"])
    V_Ed = given["V_centre_kN"] * 1e3 - given["q_kN_m"] * (given["support_width_mm"] / 2 + d)
    z = rules.lever_arm(d, 30).evaluate()
    agrees(VEd_kN=V_Ed / 1e3, Asw_s_mm2_mm=V_Ed / rules.V_Rd_s(1, z, F_YD, 2.5).evaluate())
    if name == "cc-beam-shear-inner":
        agrees(Asw_s_min_mm2_mm=rules.rho_w_min(500).evaluate() * given["bw_mm"], s_max_mm=s_l_max(d, EN))
    if name == "cc-wide-shear":
        agrees(
            rho_w_min=rules.rho_w_min(500).evaluate(),
            VRds_kN=rules.V_Rd_s(given["Asw_s_provided_mm2_mm"], z, F_YD, 2.5).evaluate() / 1e3,
            VRdmax_kN=rules.V_Rd_max(given["bw_mm"], z, 2.5).evaluate() / 1e3,
        )


@pytest.mark.parametrize("name", ["xc-ecp-6.3-axial", "mento-no-links", "mento-no-links-axial"])
def test_the_resistance_without_links(name):
    given, agrees = published(__file__, name)
    sigma_cp = given.get("NEd_compression_kN", 0) * 1e3 / (given["bw_mm"] * given["h_mm"])
    plain = shear_rules(given["fck_MPa"]).V_Rd_c(given["bw_mm"], given["d_mm"], given["Asl_mm2"], sigma_cp)
    agrees(VRdc_kN=plain.evaluate() / 1e3)


def under_constant_shear(given, lean=0.0):
    """The start of a span whose shear is that of a load at its middle, far from the support."""
    d, stirrups = given["z_mm"] / 0.9, links(given["link_mm"], given["s_mm"], 8000, lean=lean)
    loads, main = [load(8000, P=600, at=4000)], bars(4, 25, 50)
    made = span(
        loads, main, stirrups, 8000, given["bw_mm"], d + 50, given["fck_MPa"], f_ywk=stated(given["fyk_MPa"])
    )
    return values(results(made)["shear start"])


@pytest.mark.parametrize("name", ["xc-ecp-6.4-c30", "xc-ecp-6.4-c60"])
def test_the_best_angle_makes_links_and_struts_fail_together(name):
    given, agrees = published(__file__, name)
    agrees(VRd_kN=under_constant_shear(given)["V_Rd"])


def test_the_flattest_angle_where_the_links_are_light():
    given, agrees = published(__file__, "mento-links")
    found = under_constant_shear(given)
    agrees(VRds_kN=found["V_Rd"], VRdmax_kN=found["V_Rd_max"])


def test_links_that_lean_towards_the_support():
    given, agrees = published(__file__, "xc-ecp-6.5-inclined")
    found = under_constant_shear(given, lean=-1.0)
    cot, V_Rd = found["cot_theta"], found["V_Rd"]
    agrees(VRd_kN=V_Rd, theta_deg=math.degrees(math.atan(1 / cot)), dFtd_kN=V_Rd * (cot - 1) / 2)
    assert under_constant_shear(given, lean=1.0)["V_Rd"] < 0.5 * V_Rd


def test_the_struts_in_torsion():
    given, agrees = published(__file__, "xc-ecp-6.7-torsion")
    wall, rules = thin_wall(given["b_mm"], given["h_mm"], 40), shear_rules(30, alpha_cc_shear=0.85)
    agrees(tef_mm=wall.t_ef, TRdmax_kNm=rules.T_Rd_max(wall, given["cot_theta"]).evaluate() / 1e6)


def test_torsion_with_shear():
    """The example takes alpha_cc as 0.85 in torsion and 1 in shear."""
    given, agrees = published(__file__, "structville-torsion")
    wall, T, V, d = thin_wall(given["b_mm"], given["h_mm"], 50), 55e6, 225e3, given["d_mm"]
    rules = shear_rules(28)
    T_max = shear_rules(28, alpha_cc_shear=0.85).T_Rd_max(wall, 2.5).evaluate()
    cracking = T / rules.T_Rd_c(wall).evaluate() + V / rules.V_Rd_c(400, d, given["Asl_mm2"]).evaluate()
    agrees(
        tef_mm=wall.t_ef,
        Ak_mm2=wall.A_k,
        uk_mm=wall.u_k,
        TRdmax_kNm=T_max / 1e6,
        ratio_6_29=T / T_max + V / rules.V_Rd_max(400, 0.9 * d, 2.5).evaluate(),
        ratio_6_31=cracking,
        Asl_torsion_mm2=F_td_torsion(T, wall.u_k, wall.A_k, 2.5) / F_YD,
        Asw_leg_mm2_m=1000 * T / T_Rd_s(wall.A_k, 1, F_YD, 2.5),
    )


def test_the_shear_between_web_and_flange():
    given, agrees = published(__file__, "sofistik-flange-shear")
    overhang, h_f = (given["beff_mm"] - given["bw_mm"]) / 2, given["hf_mm"]
    made = span([load()], bars(2, 20, 50), slab=Flange((overhang,) * 2, h_f, True))
    V_mean = given["q_kN_m"] * (given["span_m"] * 1000 - given["dx_mm"]) / 2
    v_Ed = (
        flanges.flange_shear(made, V_mean, given["z_mm"], F_YD, True, shear_rules(30)).v_whole
        * overhang
        / given["beff_mm"]
    )
    A_sf = 1000 * v_Ed * h_f * math.tan(math.radians(given["theta_f_deg"])) / F_YD
    agrees(vEd_MPa=v_Ed, dFd_kN=v_Ed * h_f * given["dx_mm"] / 1e3, Asf_mm2_m=A_sf)


def test_the_shift_and_the_force_at_the_support():
    given, agrees = published(__file__, "own-shift")
    z, length = given["z_mm"], given["span_mm"]
    made = span(
        [load(length, given["q_kN_m"])], bars(4, 25, 50), length=length, h=z / 0.9 + 50, cot_theta=stated(2.5)
    )
    shifted = state(made).demands[SAGGING].M_Ed
    enough = np.interp(given["As_through_mm2"] * F_YD * z, shifted[:50], made.x[:50])
    agrees(al_mm=value(results(made)["sagging"], "a_l"), extra_bars_needed_from_mm=enough)
    # (9.3) neglects the load within a_l of the support, which the shifted diagram counts.
    agrees(FE_kN=(shifted[0] + given["q_kN_m"] * 600**2 / 2) / z / 1e3)
    assert bar_area(25) * 2 == pytest.approx(given["As_through_mm2"], abs=1)


def test_hogging_is_taken_at_the_face_of_a_monolithic_support():
    given, agrees = published(__file__, "cc-wide-face-moment")
    x = stations(7100) + given["support_width_mm"] / 2
    V, M = given["V_centre_kN"] * 1e3, given["M_centre_kNm"] * 1e6
    from_the_centre = replace(
        load(7100), My=V * x - given["q_kN_m"] * x**2 / 2 - M, Vz=V - given["q_kN_m"] * x
    )
    made = span([from_the_centre], bars(8, 25, 550), length=7100, ends=(INNER._replace(width=400), PIN))
    agrees(M_face_kNm=value(results(made)["hogging start"], "M_Ed"))
