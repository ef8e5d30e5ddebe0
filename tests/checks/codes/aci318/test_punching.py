import math
from dataclasses import replace

import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from checks.codes.aci318.punching import clauses
from checks.codes.aci318.punching.rules import AciPunchingRules
from checks.codes.aci318.punching.sections import Transfer, cross_of_rails, section_around
from checks.common.punching.inputs import (
    Bearing,
    LegKind,
    Prestress,
    PunchingInput,
    ShearLayout,
    Slab,
    Thickening,
)
from checks.common.punching.shapes import circle
from checks.core.actions import JointLoad, Loading
from checks.core.results import Place, Status
from checks.core.values import Source
from tests.checks.codes.aci318.us import IN, KIP, PSI, stated, us, verified
from tests.checks.common.punching.joints import plan, rectangle
from tests.checks.published import published
from tests.checks.verified import assumed


def joint(V, M=(0, 0), c=(16, 16), d=5.75, h=None, f_c=4000, ratio=0.015, where=None, panels=(), **more):
    """V in kip, and M in kip-in about the centroid of the critical section."""
    where = where or plan(c[0] * IN, c[1] * IN)
    strengths = stated(f_c * PSI), stated(414.0)
    slab = Slab(where, (h or d + 1.25) * IN, *strengths, panels, ratio=stated(ratio), d=stated(d * IN))
    made = PunchingInput(Place("column"), slab, None, **more)
    moment = M and tuple(np.multiply(M, KIP * IN) + V * KIP * section_of(made).u1.centroid)
    return replace(made, forces=Loading((JointLoad("U", V * KIP, moment),), Source.TABLE, "a table"))


def section_of(made):
    return AciPunchingRules().sections(made)[0]


def rails(count=8, per_rail=10, diameter=0.5, first=2.75, s=2.75, kind=LegKind.STUDS, f_yt=51_000):
    return ShearLayout(kind, stated(f_yt * PSI), count, per_rail, diameter * IN, first * IN, s * IN)


def test_the_published_interior_column():
    _, agrees = published(__file__, "aci-punch-interior")
    result = verified(joint(50.08, (92.4, 0)))
    found = us(result)
    agrees(b0_in=found["u1"], gamma_v=found["gamma_v_1"], vuv_psi=found["v_uv"], vu_psi=found["v_Ed"])
    agrees(vc_psi=found["v_c"], phi_vc_psi=found["v_Rd_c"])
    assert result.status is Status.PASS


def test_the_published_oblong_column_with_two_moments():
    given, agrees = published(__file__, "punch-aci-csi")
    M = given["gvM_along_c1_kipin"] / 0.4955, given["gvM_along_c2_kipin"] / 0.3115
    result = verified(joint(189.45, M, (36, 12), 8.5))
    found = us(result)
    agrees(
        gamma_v1=found["gamma_v_1"], gamma_v2=found["gamma_v_2"], J1_in4=found["J_c_1"], J2_in4=found["J_c_2"]
    )
    agrees(vu_ksi=found["v_Ed"] / 1e3, phi_vc_ksi=found["v_Rd_c"] / 1e3, utilisation=result.utilisation)
    assert result.status is Status.FAIL


def test_an_edge_column_agrees_with_wthisj():
    _, agrees = published(__file__, "aci-punch-edge-wthisj")
    found = us(verified(joint(100, (400, 0), d=12, where=plan(24 * IN, 24 * IN, west=0))))
    agrees(b0_in=found["u1"], gamma_v=found["gamma_v_1"], J_in4=found["J_c_1"], vu_psi=found["v_Ed"])
    assert found["alpha_s"] == 30


def test_a_corner_column_agrees_with_wthisj():
    _, agrees = published(__file__, "aci-punch-corner-wthisj")
    made = joint(100, (400, 400), d=12, where=plan(24 * IN, 24 * IN, west=6 * IN, south=6 * IN))
    found, J = us(verified(made)), np.linalg.eigvalsh(section_of(made).transfer.J_c) / IN**4
    agrees(b0_in=found["u1"], gamma_v=found["gamma_v_1"], vu_psi=found["v_Ed"], J_principal_in4=J.tolist())
    assert found["alpha_s"] == 20


def test_the_published_studs():
    _, agrees = published(__file__, "aci-punch-studs")
    result = verified(joint(110, (600, 0), (12, 20), 5.625, shear_steel=rails(), ratio=0.02))
    found = us(result)
    without_d3 = found["J_c_1"] - 17.625 * 5.625**3 / 6  # the source leaves that term out
    agrees(vu_psi=found["v_uv"] + (found["v_Ed"] - found["v_uv"]) * found["J_c_1"] / without_d3)
    agrees(b0_in=found["u1"], vc_psi=found["v_c"], phi_vc_psi=found["v_Rd_c"])
    agrees(vc_studs_psi=found["v_c_reinforced"], vu_max_psi=found["v_Rd_max"])
    assert found["v_s"] == approx(8 * 0.2 * 51_000 / (86.5 * 2.75))
    assert clauses.v_s(0.95, 51_000, 86.5, 2.75) == approx(203.6, rel=0.006)
    assert result.status is Status.PASS


@pytest.mark.parametrize(
    ("layout", "clause"),
    [
        (rails(per_rail=4), "22.6.4.2"),
        (rails(s=3.5), "8.7.7.1.2"),  # v_u = 295 psi is above 6 φ √f'c = 285 psi, so d/2 is the limit
        (rails(first=3.5), "8.7.7.1.2"),
        (rails(diameter=0.375), "22.6.8.2"),
        (rails(kind=LegKind.LINKS), "22.6.7.1"),
    ],
)
def test_shear_reinforcement_that_breaks_a_rule_fails(layout, clause):
    result = verified(joint(110, (600, 0), (12, 20), 5.625, shear_steel=layout, ratio=0.02))
    assert (result.status, result.clause) == (Status.FAIL, clause)


def test_the_published_stirrups():
    _, agrees = published(__file__, "punch-aci-vcmaster")
    stirrups = rails(diameter=0.375, first=3, s=3, kind=LegKind.LINKS, f_yt=60_000)
    found = us(verified(joint(120, c=(12, 12), d=6, shear_steel=stirrups)))
    kip = 72 * 6 / 1e3
    agrees(Vc_kip=found["v_c"] * kip, Vn_max_kip=found["v_Rd_max"] / 0.75 * kip)
    agrees(Vc_reinforced_kip=found["v_c_reinforced"] * kip)


def test_the_published_section_beyond_the_studs():
    _, agrees = published(__file__, "punch-aci421-outer")
    section = section_of(joint(110, c=(12, 20), d=5.62))
    line = section_around(section.plan, cross_of_rails(section, 19.69 * IN), section.d, 0.0, Bearing.COLUMN)
    stress = Transfer(line, section.d, section.axes).stress(JointLoad("U", 110 * KIP, (600 * KIP * IN, 0)))
    agrees(b0_in=line.length / IN, vu_psi=stress / PSI)


def test_the_size_effect_and_the_minimum_top_steel():
    _, agrees = published(__file__, "aci-punch-size-own")
    result = verified(joint(600, (1800, 0), (24, 24), 21.5, 24, 5000, ratio=0.003))
    found = us(result)
    agrees(b0_in=found["u1"], lambda_s=found["lambda_s"], J_in4=found["J_c_1"], vu_psi=found["v_Ed"])
    agrees(phi_vc_psi=found["v_Rd_c"], As_min_in_bslab_in2=found["A_s_min_1"])
    assert (result.status, result.clause) == (Status.FAIL, "8.6.1.2")  # 0.003 x 96 x 21.5 = 6.19 in²
    for direction in ("along y", "along z"):
        assert result.message.count(f"6.19 in² of steel {direction} within b_slab") == 1


def test_prestress_counts_only_far_from_an_edge():
    _, agrees = published(__file__, "aci-punch-prestress-own")
    slab = {"d": 6.4, "f_c": 6000, "prestress": Prestress(stated(175 * PSI))}
    found = us(verified(joint(125, (400, 0), (20, 20), **slab)))
    agrees(b0_in=found["u1"], vu_psi=found["v_Ed"], vc_psi=found["v_c"], phi_vc_psi=found["v_Rd_c"])
    near = joint(50, where=plan(20 * IN, 20 * IN, west=25 * IN), **slab)
    assert us(verified(near))["v_c"] == approx(4 * math.sqrt(6000))


def test_the_moment_that_flexure_transfers_needs_top_steel():
    # b_slab = 16 + 3 x 7 = 37 in, A_s = 0.851 in², a = 0.406 in: φM_n = 255 kip-in against 0.6 x 600.
    result = verified(joint(20, (600, 0), ratio=0.004))
    assert (result.clause, result.utilisation) == ("8.4.2.2.3", approx(360 / 254.9, rel=1e-3))


def test_an_opening_within_4h_takes_the_part_between_its_tangents():
    def b_o(gap):
        opening = shapely.box((8 + gap) * IN, -6 * IN, (38 + gap) * IN, 6 * IN)
        return us(verified(joint(40, where=plan(16 * IN, 16 * IN, openings=[opening]))))["u1"]

    assert (b_o(16), b_o(29)) == approx((87 - 12 * 10.875 / 24, 87))


def test_a_round_column_is_a_square_of_equal_area():
    found = us(verified(joint(40, where=replace(plan(), loaded=circle(18 * IN)))))
    assert found["u1"] == approx(4 * (math.sqrt(math.pi) * 9 + 5.75), rel=1e-3)


def test_a_drop_panel_has_two_sections_and_a_capital_one():
    found = us(verified(joint(90, panels=(Thickening(rectangle(40 * IN, 40 * IN), 6 * IN),))))
    b_o = 4 * 45.75
    assert found["utilisation_outer"] == approx(
        90e3 / b_o / 5.75 / (0.75 * (2 + 40 * 5.75 / b_o) * 4000**0.5)
    )
    assert found["utilisation_inner"] == approx(90e3 / 111 / 11.75 / (3 * (2 / 2.175 * 4000) ** 0.5))
    capital = Thickening(rectangle(60 * IN, 60 * IN), 10 * IN, tapered=True)
    assert us(verified(joint(90, panels=(capital,))))["u1"] == approx(4 * (16 + 2 * 10 + 5.75))


def test_the_soil_inside_the_section_of_a_footing_is_deducted():
    pad = rectangle(96 * IN, 96 * IN)
    made = joint(
        400, d=20, h=24, where=replace(plan(16 * IN, 16 * IN), slab=pad), bearing=Bearing.PAD, soil=pad
    )
    assert us(verified(made))["v_Ed"] == approx(400e3 * (1 - 36**2 / 96**2) / (144 * 20))


@pytest.mark.parametrize(("V", "status"), [(50, Status.REVIEW), (90, Status.REVIEW), (100, Status.FAIL)])
def test_without_a_moment_only_a_failure_under_the_force_alone_is_final(V, status):
    result = verified(joint(V, None))  # φV_c = 189.7 psi x 87 x 5.75 = 94.9 kip
    assert (result.status, assumed(result) <= {"beta"}) == (status, True)


def test_remedies_are_in_us_sizes():
    remedy = verified(joint(110)).remedy
    assert "2.75 in from the face and then at 2.75 in" in remedy and "a 8.00 in slab" in remedy


@settings(derandomize=True, max_examples=20, deadline=None)
@given(st.floats(0, math.tau), st.floats(-900, 900), st.floats(-900, 900))
def test_turning_a_corner_joint_changes_no_stress(angle, M_x, M_y):
    where = plan(20 * IN, 14 * IN, west=2 * IN, south=0)
    turn = np.array([[math.cos(angle), -math.sin(angle)], [math.sin(angle), math.cos(angle)]])
    loaded, slab = (
        shapely.transform(each, lambda points: points @ turn.T) for each in (where.loaded, where.slab)
    )
    turned = replace(where, loaded=loaded, slab=slab, axis=tuple(turn[:, 0]))
    joints = joint(30, (M_x, M_y), where=where), joint(30, tuple(turn @ (M_x, M_y)), where=turned)
    one, other = (section_of(each).transfer.stress(each.forces.loads[0]) for each in joints)
    assert other == approx(one, rel=1e-6)
