"""Worked examples. Misprints are corrected in the data: 48.75 for 48.25, and k2 = n lambda/170."""

import math
from dataclasses import replace

import numpy as np
import pytest

from checks.codes.ec2.annex import load_annex
from checks.codes.ec2.columns import clauses
from checks.codes.ec2.columns.check import Ec2ColumnRules, verify
from checks.codes.ec2.columns.creep import phi_0, phi_non_linear
from checks.common.columns.effective_length import beta_braced, beta_by_fixity, beta_unbraced
from checks.common.columns.inputs import BucklingLength, Cement, EndRestraint, Method
from checks.section.laws import StressBlock
from checks.section.section import Region
from checks.section.solver import SectionSolver
from tests.checks.common.columns.made import bars, column, load, ring, span, stated
from tests.checks.published import load_cases, published

CASES = load_cases(__file__)
NO, UK = load_annex("NO"), load_annex("UK")


def named(prefix):
    return pytest.mark.parametrize("name", [name for name in CASES if name.startswith(prefix)])


def values(made, annex):
    return {name: step.value for name, step in verify([made], annex)[0].values.items()}


def scaled_limits(omega, r_m, k_a):
    """Times (1 + 0.2 phi_ef) sqrt(n), at phi_ef = 2 and n = 1: the recommended, then the Norwegian."""
    norwegian = clauses.lambda_n_lim(2, r_m) / clauses.normalising(1, omega, k_a)
    return 1.4 * clauses.lambda_lim(1, 2, omega, r_m), 1.4 * norwegian


def test_the_two_limits_compared():
    given, agrees = published(__file__, "slender-table1")
    recommended, norwegian = scaled_limits(np.array(given["omega"]), given["r_m"], given["k_a"])
    agrees(scaled_limit_difference=recommended - norwegian, limit_ratio_EC2_over_NA=recommended / norwegian)
    recommended, norwegian = scaled_limits(0.5, CASES["slender-crossover"]["expected"]["r_m_equal_limits"], 1)
    assert recommended == pytest.approx(norwegian)


@named("slender-coeff")
def test_limit_coefficients(name):
    given, agrees = published(__file__, name)
    recommended, norwegian = scaled_limits(0, given["r_m"], given["k_a"])
    agrees(coeff_EC2=recommended, coeff_NA=norwegian)


def test_k_a_comes_from_the_bars():
    share = CASES["slender-ka-unity"]["expected"]["layer_distance_over_h"]
    made = column(load(500), reinforcement=bars(ring(300, 300, 2, 2, 20, 150 * (1 - share))))
    assert values(made, NO)["k_a_y"] == pytest.approx(1, rel=0.006)


def test_whole_building_limit_is_a_tenth_of_the_buckling_load():
    given, agrees = published(__file__, "global-k1")
    buckling = given["xi_factor"] * 8 / 9.6 * given["cracked_stiffness_factor"] * 5e16 / 24_000**2
    agrees(k1_with_one_tenth=0.1 * buckling / clauses.F_V_limit(1, 8, 5e16, 24_000))
    agrees(k1_exact=buckling / 11 / clauses.F_V_limit(1, 8, 5e16, 24_000))


@named("l0-")
def test_effective_length(name):
    given, agrees = published(__file__, name)
    if "R1" in given:
        beta = beta_by_fixity(given["R1"], given["R2"], given["braced"])
    else:
        beta = (beta_braced if given["braced"] else beta_unbraced)(given["k1"], given["k2"])
    agrees(l0_m=beta * given["l_m"])


@named("creep-C30")
def test_creep(name):
    given, agrees = published(__file__, name)
    agrees(phi_annexB=creep_after_fifty_years(given))


def creep_after_fifty_years(given):
    """The product takes the final value at 20 degrees, so (B.7), (B.8) and (B.10) are written out here."""
    f_ck, RH, h_0, t_0 = (given[key] for key in ("f_ck_MPa", "RH_percent", "h0_mm", "t0_days"))
    matured = t_0 * math.exp(13.65 - 4000 / (273 + given["curing_temperature_C"]))
    alpha_3, days = min(35 / (f_ck + 8), 1) ** 0.5, given["t_days"] - t_0
    beta_H = min(1.5 * (1 + (0.012 * RH) ** 18) * h_0 + 250 * alpha_3, 1500 * alpha_3)
    return phi_0(f_ck, RH, h_0, matured, Cement(given["cement_class"])) * (days / (beta_H + days)) ** 0.3


def test_creep_when_young_and_under_high_stress():
    given, agrees = published(__file__, "creep-annexB-C45")
    agrees(phi_annexB=creep_after_fifty_years(given))
    given, agrees = published(__file__, "creep-nonlinear-C45")
    agrees(phi_nonlinear=phi_non_linear(np.array(given["phi_linear"]), given["k_sigma"]))


@named(("curvature-cantilever", "stiffness-cantilever"))
def test_cantilever(name):
    given, agrees = published(__file__, name)
    b, h, l0, N, M_0 = (
        given["b_mm"],
        given["h_mm"],
        given["l0_mm"],
        given["N_Ed_kN"] * 1e3,
        given["M_0Ed_kNm"],
    )
    A_s, arm, f_yd = given["A_s_total_mm2"], h / 2 - given["axis_distance_mm"], given["f_yd_MPa"]
    n, omega, lam = N / (b * h * 17), A_s * f_yd / (b * h * 17), l0 * 12**0.5 / h
    phi_ef = given["phi_inf"] * given["M_0Eqp_kNm"] / M_0
    if "c" in given:
        curvature = (
            clauses.K_r(n, omega) * clauses.K_phi(30, lam, phi_ef) * clauses.curvature_0(f_yd, h / 2 + arm)
        )
        agrees(M_Ed_kNm=M_0 + N * clauses.e_2(curvature, l0, given["c"]) / 1e6)
    else:
        k_2 = given.get("k2_override") or clauses.k_2(n, lam)
        EI = clauses.nominal_stiffness(30, k_2, phi_ef, given["E_cm_MPa"] / 1.2 * b * h**3 / 12, A_s * arm**2)
        agrees(M_Ed_kNm=M_0 + clauses.M_2_magnified(M_0, N, clauses.N_B(EI, l0), given["c0"]))


@named("design-square")
def test_designed_square_columns(name):
    given, agrees = published(__file__, name)
    side, count, l0 = given["b_mm"], given["bars_per_side"], given["l0_mm"]
    cage = ring(side, side, count, count, given["bar_mm"], given["axis_distance_mm"])
    # A short real length gives alpha_h = 1, and so the example's e_i = l0/400.
    braced = span(l0, length=4000)
    made = column(
        load(given["N_Ed_kN"]),
        b=side,
        h=side,
        phi_ef=2,
        reinforcement=bars(cage),
        span_y=braced,
        span_z=braced,
    )
    found = values(made, NO)
    agrees(M_Ed_kNm=found["M_Ed_y"], M_Rd_kNm=found["M_Rd_y"])
    assert found["load_factor"] > 1


def test_minimum_moment():
    given, agrees = published(__file__, "minimum-moment")
    made = column(load(given["N_Ed_kN"]), b=500, h=500, l0=given["l0_mm"], method=Method.GENERAL)
    found = values(made, NO)
    agrees(M_min_kNm=found["M_min_y"], slenderness=found["lambda_y"])


def test_shape_of_the_moment():
    _, agrees = published(__file__, "moment-shape-udl")
    agrees(beta=clauses.M_2_magnified(1.0, 1.0, 2.0, 9.6))


def test_jrc_column():
    given, agrees = published(__file__, "column-jrc-b2")
    n = given["NEd_kN"] * 1e3 / (500 * 500 * 20)
    # A = 0.7, B = 1.1 and C = 0.7 stand for these.
    limit = clauses.lambda_lim(n, phi_ef=15 / 7, omega=0.105, r_m=1)
    agrees(l0_mm=beta_braced(given["k1"], given["k2"]) * given["length_mm"], n=n, lambda_lim=limit)


@named("column-tcc53")
def test_concrete_centre_spreadsheet(name):
    given, agrees = published(__file__, name)
    b, h, N = given["b_mm"], given["h_mm"], given["NEd_kN"]
    edge = given["cover_to_link_mm"] + given["link_mm"] + given["bar_mm"] / 2
    cage = ring(b, h, given["bars_along_b"], given["bars_along_h"], given["bar_mm"], edge)
    ends = (EndRestraint("given", k=stated(given[key])) for key in ("k1", "k2"))
    made = column(
        load(N, My=(given["M_top_kNm"], given["M_bottom_kNm"])),
        b=b,
        h=h,
        f_ck=given["fck_MPa"],
        phi_ef=given["phi_ef"],
        reinforcement=bars(cage),
        span_y=BucklingLength(given["length_mm"], stated(True), *ends),
    )
    found = values(made, UK)
    agrees(0.01, l0_mm=found["l0_y"], n=found["n"], omega=found["omega"], M02_kNm=found["M_02_y"])
    agrees(0.01, lambda_lim=found["lambda_lim_y"], **{"lambda": found["lambda_y"]})
    # The spreadsheet takes d = h - d2 where (5.35) has h/2 + i_s, and curvature goes as 1/d.
    M_2 = found.get("M_2_y", 0) * found.get("d_y", 0) / (h - edge)
    # Where the moment is not constant it takes c = pi², not 10.
    M_2 *= 10 / math.pi**2 if found.get("c_y") == 10 else 1
    agrees(M2_kNm=M_2, MEd_kNm=found["M_Ed_y"] - found.get("M_2_y", 0) + M_2)
    # It takes the rectangular block, on the net section.
    section = Ec2ColumnRules(UK).resistance_section(made, cage)
    block = Region(made.outline, StressBlock(section.regions[0].law.f_c, 0.0007))
    solver = SectionSolver([replace(section, regions=(block,), net=True)])
    agrees(0.01, MRd_kNm=solver.moment_resistance(np.array([0]), np.array([N * 1e3]), np.zeros(1))[0] / 1e6)
