import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from checks.codes.aci318.columns import clauses
from checks.codes.aci318.columns.rules import AciColumnRules
from checks.codes.aci318.loads import LOADS
from checks.codes.aci318.materials import E_c
from checks.common.columns.inputs import Creep
from checks.core.actions import ColumnLoad, NoForces
from checks.core.results import Status
from checks.section.batch import SectionBatch
from checks.section.section import Cage
from tests.checks.codes.aci318.us import IN, KIP, KIP_FT, PSI, stated, us, verified
from tests.checks.common.columns.made import bars, column, ring
from tests.checks.published import published
from tests.checks.verified import assumed


def load(P, My=(0, 0), Mz=(0, 0)):
    return ColumnLoad("U", P * KIP, *(each * KIP_FT for each in (*My, *Mz)))


def square(*loads, h=16, kl=48, f_c=5000, cage=None, beta_dns=0.6, **more):
    """By default, the published column with four No. 9 bars in each of two faces."""
    cage = cage or ring(h * IN, h * IN, 4, 2, 28.6512, 2.5 * IN)
    fields = {
        "f_yk": stated(414.0),
        "reinforcement": bars(cage),
        "creep": Creep(beta_dns=beta_dns and stated(beta_dns)),
    }
    return column(*loads, b=h * IN, h=h * IN, l0=kl * IN, f_ck=f_c * PSI, **fields | more)


@pytest.mark.parametrize("point", ["fs_zero", "fs_half", "balanced", "tension_limit", "bending"])
def test_the_published_interaction_diagram(point):
    _, agrees = published(__file__, "aci-pm-tied")
    P = {"fs_zero": 622.3, "fs_half": 421.9, "balanced": 270.9, "tension_limit": 171.6, "bending": 0}[point]
    agrees(**{f"{point}_phi_Mn_kipft": us(verified(square(load(P, (100, 100)))))["M_Rd_y"]})


@pytest.mark.parametrize(("point", "c"), [("balanced", 7.99), ("tension_limit", 5.02)])
def test_the_published_depths_of_the_neutral_axis(point, c):
    _, agrees = published(__file__, "aci-pm-tied")
    made = square(load(1))
    batch = SectionBatch.of([AciColumnRules().resistance_section(made, made.reinforcement.weakest)])
    P, M, _ = batch.strength(batch.failure_plane(np.zeros(1), np.array([c / (c + 16)])))[:, 0]
    agrees(**{f"{point}_phi_Pn_kip": P / KIP, f"{point}_phi_Mn_kipft": M / KIP_FT})


def test_the_published_axial_strengths():
    _, agrees = published(__file__, "aci-pm-tied")
    result = verified(square(load(810)))
    agrees(P0_kip=us(result)["P_o"], phi_P0_kip=us(result)["phi_P_n_max"] / 0.8)
    assert (result.status, result.clause) == (Status.FAIL, "22.4.2.1")
    agrees(phi_Pnt_kip=-300 / verified(square(load(-300))).utilisation)


def test_the_published_column_in_biaxial_bending():
    _, agrees = published(__file__, "aci-pm-biaxial")
    cage = ring(24 * IN, 24 * IN, 2, 2, 35.814, 2 * IN)
    agrees(Mn_uniaxial_kipft=us(verified(square(load(1200, (300, 300)), h=24, cage=cage)))["M_Rd_y"] / 0.65)
    # The source's own point along the load, recomputed: 603.8 and 251.6 kip-ft.
    on_surface = load(1200, (0.65 * 603.8,) * 2, (0.65 * 251.6,) * 2)
    assert us(verified(square(on_surface, h=24, cage=cage)))["interaction"] == approx(1, rel=0.005)


def test_the_alignment_charts():
    given, agrees = published(__file__, "aci-k-sway")
    agrees(k=clauses.k_factor(given["psi_top"], given["psi_bottom"], False), Ec_ksi=E_c(4000) / 1000)
    euler = [(0, 0, True), (0, math.inf, True), (math.inf, math.inf, True), (0, math.inf, False)]
    assert [clauses.k_factor(*each) for each in euler] == approx([0.5, 0.699, 1, 2], rel=1e-3)


def test_the_published_combination():
    given, agrees = published(__file__, "aci-combination")
    factors = LOADS.ultimate(snow=False, wind=False)[1]

    def factored(name, unit):
        return factors.G * given[f"{name}_D_{unit}"] + factors.Q * given[f"{name}_L_{unit}"]

    agrees(P_kip=factored("P", "kip"), M_top_kipft=factored("M_top", "kipft"))
    agrees(M_bottom_kipft=factored("M_bottom", "kipft"), e_min_in=clauses.M_2_min(1, given["h_in"]))


def test_the_combinations_are_those_of_table_5_3_1():
    rows = [(each.G, each.Q, each.snow, each.wind) for each in LOADS.ultimate(snow=True, wind=True)]
    gravity = [(1.4, 0, 0, 0), (1.2, 1.6, 0.5, 0), (1.2, 1, 1.6, 0)]
    assert rows == [*gravity, (1.2, 0, 1.6, 0.5), (1.2, 1, 0.5, 1), (0.9, 0, 0, 1)]
    assert LOADS.with_service_level_wind().ultimate(snow=False, wind=True)[-1].wind == 1.6


def test_a_magnifier_above_the_limit_fails():
    _, agrees = published(__file__, "aci-magnifier-own")
    cage = ring(14 * IN, 14 * IN, 2, 2, 25.4, 2.5 * IN)
    result = verified(square(load(230, (60, 36)), h=14, kl=0.9 * 216, f_c=4000, cage=cage, beta_dns=0.7))
    found = us(result)
    agrees(slenderness=found["lambda_y"], limit=found["lambda_lim_y"], EI_kipin2=found["EI_eff_y"])
    agrees(Pc_kip=found["P_c_y"], Cm=found["C_m_y"], delta=found["delta_y"], Mc_kipft=found["M_Ed_y"])
    agrees(M2min_kipft=found["M_2_min_y"])
    assert (result.status, result.clause) == (Status.FAIL, "6.2.5.3")


def slender_14_in(*forces):
    """A 14 in column with eight No. 8 bars and k l_u = 18 ft, in 4000 psi concrete.

    EI = (0.2 × 3605 × 3201 + 29000 × 101.4)/1.6 = 3.28e6 kip-in², so P_c = 694 kip, and δ = 1.368 at 140 kip.
    """
    cage = ring(14 * IN, 14 * IN, 3, 3, 25.4, 2.375 * IN)
    return verified(square(load(140, *forces), h=14, kl=216, f_c=4000, cage=cage))


def test_the_minimum_moment_is_not_added_to_the_real_moment_about_the_other_axis():
    # At c = 6.04 in the concrete has 244.4 kip and the three rows of bars 117.0, -21.8 and -142.2 kip.
    # With φ = 0.709, φP_n = 140 kip and φM_n = 0.709 × (244.4 × 4.433 + 259.2 × 4.625)/12 = 134.8 kip-ft.
    result = slender_14_in((95, 95))
    found = us(result)
    assert (found["M_Ed_y"], found["M_Ed_z"], found["M_Rd_y"]) == approx((1.368 * 95, 0, 134.8), rel=0.005)
    assert result.status is Status.PASS


def test_real_moments_act_together_and_the_minimum_acts_alone():
    both = us(slender_14_in((95, 95), (5, 5)))
    assert (both["M_Ed_y"], both["M_Ed_z"]) == approx((1.368 * 95, 1.368 * 5), rel=0.005)
    # M_2,min = 140 × (0.6 + 0.03 × 14)/12 = 11.9 kip-ft.
    small = us(slender_14_in((1, 1), (1, 1)))
    assert sorted((small["M_Ed_y"], small["M_Ed_z"])) == approx([0, 1.368 * 11.9], rel=0.005)


def test_the_published_magnifiers():
    given, agrees = published(__file__, "column-aci-nonsway")
    EI = clauses.EI_eff(E_c(3000), 17**4 / 12, given["Ise_in4"], given["beta_dns"])
    agrees(EI_kipin2=EI / 1e3, Pc_kip=clauses.P_c(EI, 0.959 * 120) / 1e3, Cm=clauses.C_m(0, 105))
    given, agrees = published(__file__, "column-aci-sway")
    agrees(delta_s=clauses.delta_s(given["sum_Pu_kip"], given["sum_Pc_kip"]))


def test_a_column_that_sways_has_its_moments_magnified():
    # EI = 0.2 x 4030.5 x 5461.3 + 29000 x 8 x 5.5² = 11.42e6 kip-in², and P_c = π² EI/240² = 1957 kip.
    found = us(verified(square(load(200, (50, -50)), kl=240, braced=False)))
    assert found["delta_s_y"] == approx(1 / (1 - 200 / (0.75 * 1957)), rel=1e-3)
    assert found["M_Ed_y"] == approx(50 * found["delta_s_y"])


def test_a_column_beyond_its_critical_load_fails():
    result = verified(square(load(400), kl=480))
    assert (result.status, result.clause) == (Status.FAIL, "6.6.4.5.2")


def test_a_failure_that_rests_on_the_sustained_share_asks_for_it():
    # About z, EI = 0.4 E_c I_g = 8.8e6 kip-in², so 0.75 P_c = 1629 kip/(1 + β); δ = 1.4 at 465 kip/(1 + β).
    result = verified(square(load(350), kl=200, beta_dns=None))
    assert (result.provisional, assumed(result)) == (Status.FAIL, {"beta_dns"})


def test_proposals_and_remedies_are_in_us_sizes():
    result = verified(replace(square(load(400, (40, 40))), reinforcement=None))
    assert "#" in us(result)["bars"] and us(result)["A_s"] >= 2.56
    assert "concrete 6000 psi; or a section of 18.00 × 18.00 in" in verified(square(load(860))).remedy


def test_columns_without_forces_or_bars_are_not_checked():
    assert us(verified(square(forces=NoForces("None.", "Give."))))["N_Rd"] == approx(0.8 * 997.1, rel=0.006)
    assert verified(square(load(10), reinforcement=bars(Cage()))).status is Status.NOT_CHECKED


@settings(derandomize=True, max_examples=12, deadline=None)
@given(st.floats(-300, 700), st.floats(0, 200), st.floats(0, 200), st.floats(48, 300))
def test_mirrored_moments_change_nothing_and_greater_ones_never_help(P, My, Mz, kl):
    loads = (load(P, (k * My, 0), (k * Mz, k * Mz)) for k in (1, -1, 1.5))
    own, mirrored, greater = AciColumnRules().assess([square(each, kl=kl) for each in loads])
    assert mirrored.utilisation == approx(own.utilisation, rel=1e-3)
    assert greater.fails or not own.fails
