import math
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from checks.codes.aci318 import materials
from checks.codes.aci318.bending.rules import AciBending, delta_min, overhang, rho_min
from checks.codes.aci318.serviceability.slabs import h_min_flat_plate
from checks.codes.aci318.shear import clauses
from checks.codes.aci318.shear.rules import AciShear
from checks.codes.aci318.walls import InPlaneShear
from checks.common.beams.inputs import Links
from checks.common.bending.resistance import CompressionZone, required_force
from checks.common.columns.inputs import Creep
from checks.common.serviceability.beams import BeamInService
from checks.common.shear.webs import Web, required_links, web_resistance
from checks.core import units
from checks.core.check_specs import Check
from checks.core.results import Status
from tests.calculator import recompute
from tests.checks.codes.aci318.us import IN, KIP, KIP_FT, LB, PSI, stated, us
from tests.checks.common.beams import made
from tests.checks.published import published
from tests.checks.verified import code

F_Y, LENGTH = 60_000 * PSI, 300 * IN
KLF = KIP / (12 * IN)


def required(M_kipft, b, d, f_c, d_2=2.5):
    """Returns the tension steel in in² and the force in the compression steel in kip."""
    rules, zone = AciBending(stated(f_c * PSI)), CompressionZone.rectangle(b * IN, (d + 2.5) * IN)
    M = np.array([M_kipft * KIP_FT])
    tension, compression = required_force(
        zone, rules.block, d * IN, M, rules.x_u_over_d_max * d * IN, d_2 * IN
    )
    return tension[0] / F_Y / IN**2, compression[0] / KIP


def span_of(w, bars=3, s=8.3, A_v=0.22, more=(), T=0.0, start=-1e5, l_d=40):
    """The published beam: 12 by 20 in over 25 ft, with No. 9 bars at d = 17.56 in, under w in kip/ft."""
    x = np.arange(2 * IN, LENGTH, s * IN)
    links = Links(x, np.full(len(x), A_v * IN**2), np.full(len(x), A_v / 2 * IN**2), 0 * x)
    main = [*made.bars(bars, 28.6512, 2.44 * IN, start, LENGTH - start, l_d * IN * made.F_YD / F_Y), *more]
    loads = [made.load(LENGTH, w * KLF, T=T * KIP * IN / 1e6)]
    return made.span(
        loads, main, links, LENGTH, 12 * IN, 20 * IN, 4350 * PSI, f_yk=stated(414.0), cover=stated(1.875 * IN)
    )


def beam(*figures, **more):
    span = span_of(*figures, **more)
    with units.printed_in(units.US):
        found = [
            each for check in (Check.BENDING, Check.SHEAR) for each in code("aci318").verify(check, [span])
        ]
        for each in found:
            recompute(each)
    return {each.item + each.place.key.removeprefix("span 1"): each for each in found}


def test_the_published_steel_of_a_beam_and_a_slab():
    _, agrees = published(__file__, "aci-beam-flexure")
    agrees(
        As_required_in2=required(201.88, 12, 17.56, 4350)[0], As_min_in2=rho_min(4350, 60_000) * 12 * 17.56
    )
    _, agrees = published(__file__, "aci-slab-one-way")
    agrees(As_required_in2=required(4.65, 12, 6, 4000)[0], As_min_slab_in2=materials.RHO_MIN_SLAB * 12 * 7)


def test_the_published_steel_of_a_doubly_reinforced_beam():
    _, agrees = published(__file__, "aci-beam-doubly-19")
    A_s, compression = required(500, 12, 23.5, 4000)
    agrees(c_in=materials.c_over_d_max(60_000) * 23.5, As_tension_in2=A_s)
    agrees(As_compression_in2=compression / (60 - 0.85 * 4))  # the bars yield, and displace concrete


def test_the_strength_of_the_published_beam():
    results = beam(2.584)
    a = 3 * 60 / (0.85 * 4.35 * 12)
    assert us(results["sagging"])["M_Rd"] == approx(0.9 * 3 * 60 * (17.56 - a / 2) / 12, rel=1e-3)
    assert us(results["sagging"])["M_Ed"] == approx(201.88, rel=1e-3)
    assert {each.status for each in results.values()} == {Status.PASS}


def test_a_beam_that_is_not_tension_controlled_fails():
    # c = 5 x 60/(0.85 x 4.35 x 12 x 0.8325) = 8.12 in, so eps_t = 0.00349 and phi = 0.768.
    result = beam(2.0, bars=5)["sagging"]
    assert (result.status, result.clause, us(result)["phi"]) == (
        Status.FAIL,
        "9.3.3.1",
        approx(0.768, abs=2e-3),
    )


@pytest.mark.parametrize(("stop", "status"), [(42, Status.PASS), (56, Status.FAIL)])
def test_a_bar_runs_on_for_d_past_where_it_is_needed(stop, status):
    # Two bars resist 145.9 kip-ft, which the moment reaches 71 in from the end: 53.4 in with d taken off.
    third = made.bars(1, 28.6512, 2.44 * IN, stop * IN, LENGTH - stop * IN, 20 * IN * made.F_YD / F_Y)
    assert beam(2.584, bars=2, more=third)["sagging"].status is status


def test_six_inches_into_a_simple_support_are_enough():
    assert beam(2.584, start=-6 * IN)["sagging"].status is Status.PASS


def test_the_published_shear_strength():
    _, agrees = published(__file__, "aci-beam-shear")
    found, rules = us(beam(2.584)["shear start"]), AciShear(stated(4350 * PSI))
    agrees(phi_Vc_kip=found["V_Rd_c"], phi_Vn_kip=found["V_Rd"], s_max_in=clauses.s_max(17.56, False))
    agrees(Vs_max_kip=(found["V_Rd_max"] - found["V_Rd_c"]) / 0.75)
    agrees(Av_min_in2_per_in=rules.rho_w_min(F_Y).evaluate() * 12)
    assert found["V_Ed"] == approx(28.52, rel=1e-3)


@pytest.mark.parametrize(
    ("stirrups", "clause"), [({"s": 12}, "9.7.6.2.2"), ({"A_v": 0.06, "s": 8}, "9.6.3.1")]
)
def test_stirrups_that_are_strong_enough_may_break_a_rule(stirrups, clause):
    result = beam(1.6, **stirrups)["shear start"]
    assert (result.status, result.clause) == (Status.FAIL, clause)
    assert "#3 links" in result.remedy
    assert (
        beam(0.9, **stirrups)["shear start"].status is Status.PASS
    )  # V_u = 9.9 kip, within φ √f'c b d = 10.4


def web(b, d, A_s=0.0, A_v_per_s=0.0, h=16):
    return Web(b * IN, d * IN, b * h * IN**2, A_s * IN**2, A_v_per_s * IN, 0.0)


def test_the_published_webs():
    rules, f_yt = AciShear(stated(4000 * PSI)), 0.75 * F_Y
    _, agrees = published(__file__, "aci-shear-no-stirrups")
    agrees(phi_Vc_kip=web_resistance(rules, web(10, 14.1875, 0.6136), f_yt, 0, 0).V_Rd / KIP)
    _, agrees = published(__file__, "aci-shear-axial")
    found = web_resistance(rules, web(10, 13.8125, A_v_per_s=0.3927 / 6), f_yt, 20 * KIP, 0)
    concrete, limit = (found.parts[name].evaluate() / KIP for name in ("concrete", "strut"))
    agrees(phi_Vc_kip=concrete, phi_Vn_kip=found.V_Rd / KIP, phi_Vmax_kip=limit)
    _, agrees = published(__file__, "aci-shear-csi")
    agrees(Av_required_in2_per_ft=12 * required_links(rules, web(12, 15), f_yt, 0, 50.4 * KIP)[0] / IN)
    agrees(phi_Vmax_kip=rules.V_Ed_max(12 * IN, 15 * IN).evaluate() / KIP)


def test_the_shear_in_a_wall_s_plane():
    found = web_resistance(InPlaneShear(stated(4000 * PSI)), web(8, 96, A_v_per_s=0.02), 0.75 * F_Y, 0, 0)
    assert found.V_Rd / LB == approx(0.75 * (2 * math.sqrt(4000) + 0.0025 * 60_000) * 8 * 96)


def test_the_published_torsion():
    _, agrees = published(__file__, "aci-torsion-445")
    agrees(phi_Tth_kipin=clauses.phi_T_th(2900, 1, 240, 64) / 1e3)
    agrees(stress_limit_psi=clauses.phi_T_n_max(2900, 1, 153, 52) * 52 / (1.7 * 153**2))
    agrees(At_in2_per_in=clauses.phi_A_l_f_y(266e3, 2900, 240, 153, 52, 12, 60_000) / (0.9 * 60_000 * 52))
    _, agrees = published(__file__, "aci-torsion-pca")
    agrees(Al_min_in2=clauses.A_l_min(5000, 896, 0.025, 16, 132, 60_000))


def test_torsion_adds_to_the_stirrups_and_to_the_main_bars():
    results = beam(2.0, s=6, A_v=0.4, T=200)
    A_oh, p_h = (12 - 3.38) * (20 - 3.38), 2 * (32 - 6.76)
    A_t_per_s = 200 / (0.75 * 1.7 * A_oh * 60)
    assert us(results["torsion start"])["T_Rd_s"] == approx(200 / 12 * (0.2 / 6) / A_t_per_s, rel=2e-3)
    assert us(results["sagging"])["M_added"] == approx(0.9 * A_t_per_s * p_h / 2 * 60 * 17.56 / 12, rel=2e-3)
    assert results["torsion start"].status is Status.PASS
    assert beam(2.0, s=6, A_v=0.22, T=200)["torsion start"].status is Status.FAIL


def test_flanges_and_redistribution():
    assert (overhang(100, 5, 240, False), overhang(100, 3, 240, False), overhang(100, 5, 240, True)) == (
        30,
        24,
        20,
    )
    assert [delta_min(each) for each in (0.007, 0.01, 0.03)] == approx([1, 0.9, 0.8])


def in_service(span):
    """The same load is sustained and is the whole service load."""
    each = BeamInService(span, span.forces, span.forces, stated(("INTERIOR",)), Creep())
    with units.printed_in(units.US):
        found = code("aci318").verify(Check.SERVICEABILITY, [each])
        for result in found:
            recompute(result)
    return {result.item: result for result in found}


def test_a_beam_passes_by_its_depth_or_else_by_its_deflection():
    _, agrees = published(__file__, "aci-beam-flexure")
    result = in_service(span_of(1.8))["deflection"]
    agrees(h_min_in=us(result)["h_min"])
    assert (result.status, result.clause) == (Status.PASS, "9.3.1.1")
    # n = 7.714, so 6 c² = 23.14 (17.56 - c): c = 6.524 in and I_cr = 3929 in⁴.
    # M_cr = 32.98 and M_a = 140.6 kip-ft.
    I_e = 3929 / (1 - (2 / 3 * 32.98 / 140.6) ** 2 * (1 - 3929 / 8000))
    assert us(result)["deflection"] == approx(2 * 5 * 0.15 * 300**4 / (384 * 3759 * I_e), rel=3e-3)
    strong = in_service(replace(span_of(1.8), f_yk=stated(552.0)))["deflection"]  # Grade 80 needs 22.5 in
    assert (strong.status, strong.clause) == (Status.FAIL, "24.2.2")


def test_crack_control_limits_the_spacing():
    result = in_service(span_of(1.0, bars=1))["crack"]
    assert (result.status, us(result)["s_max"]) == (Status.FAIL, approx(15 - 2.5 * (2.44 - 0.564)))


def test_the_published_thickness_of_a_flat_plate():
    _, agrees = published(__file__, "aci-slab-thickness")
    agrees(
        h_min_exterior_in=h_min_flat_plate(200, True, 60_000),
        h_min_interior_in=h_min_flat_plate(200, False, 60_000),
    )
