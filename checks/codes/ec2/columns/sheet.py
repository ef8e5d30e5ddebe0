"""The steps that a column records for the slenderness limit and the two simplified methods."""

from __future__ import annotations

from collections.abc import Sequence

from checks.codes.ec2.annex import Annex
from checks.codes.ec2.columns import clauses
from checks.common.columns.inputs import Method
from checks.common.columns.second_order import formulas
from checks.common.columns.second_order.assessment import SecondOrderAssessment
from checks.common.columns.second_order.sheet import write_effective_depth, write_end_moments, write_limit
from checks.common.columns.sheet import AXES
from checks.core.formula import Formula, formula
from checks.core.record import Record
from checks.core.units import Quantity

_LIMIT_CLAUSE = {"recommended": "(5.13N)", "normalised": "NA.5.8.3.1", "german": "(5.13DE)"}


def write_moments(record: Record, assessment: SecondOrderAssessment, a: int, annex: Annex) -> Formula[float]:
    """Record the slenderness limit and the moments about axis `a`, and return the formula for M_Ed."""
    axis, case, first, moments = AXES[a], assessment.case, assessment.limit, assessment.moments
    _write_first_order(record, assessment, a, annex)
    if assessment.method is not Method.CURVATURE:
        record.advise(*annex.advisories("gamma_cE"))
    if assessment.method is not Method.GENERAL and first.slender[a]:
        equivalent = formula(clauses.M_0e, first.M_01[a], first.M_02[a]) if case.braced[a] else None
        text = "Equivalent first-order moment" if equivalent else "First-order moment, which in sway is M_02"
        record.step(f"M_0Ed_{axis}", moments.M_0Ed[a], Quantity.MOMENT, "(5.32)", text, by=equivalent)
        if assessment.method is Method.STIFFNESS:
            _write_nominal_stiffness(record, assessment, a)
        else:
            _write_nominal_curvature(record, assessment, a, annex)
    M_min = write_minimum_moment(record, assessment, a, "6.1(4)")
    if not first.slender[a]:
        return formula(formulas.M_Ed_first_order, first.M_02[a], M_min)
    return formula(formulas.M_Ed, first.M_02[a], moments.M_0Ed[a], moments.M_2[a], M_min)


def write_minimum_moment(record: Record, assessment: SecondOrderAssessment, a: int, clause: str) -> float:
    """Return the minimum moment about axis `a`, and record it. The 2023 edition has it too."""
    minimum = formula(clauses.M_min, assessment.limit.N, assessment.case.h[a])
    M_min = assessment.moments.M_min[a]
    return record.step(f"M_min_{AXES[a]}", M_min, Quantity.MOMENT, clause, "Minimum moment", by=minimum)


def write_corrections(
    record: Record, assessment: SecondOrderAssessment, a: int, cited: Sequence[str]
) -> tuple[float, float]:
    """Return K_r and K_phi, and record them under the two clauses `cited`. The 2023 edition has them too."""
    case, first = assessment.case, assessment.limit
    K_r = formula(clauses.K_r, first.n, case.omega_segment)
    K_phi = formula(clauses.K_phi, case.f_ck, case.lam[a], first.phi_ef)
    return (
        record.evaluate("K_r", K_r, clause=cited[0], text="Correction for the axial force"),
        record.evaluate(f"K_phi_{AXES[a]}", K_phi, clause=cited[1], text="Correction for creep"),
    )


def write_deflection(
    record: Record, assessment: SecondOrderAssessment, a: int, clause: str, K_1: float = 1.0
) -> None:
    """Record e_2 about axis `a`. The 2023 edition has it too."""
    moments = assessment.moments
    deflection = formula(clauses.e_2, moments.curvature[a], assessment.case.l0[a], moments.c[a], K_1)
    record.step(f"e_2_{AXES[a]}", moments.e_2[a], Quantity.LENGTH, clause, "Deflection", by=deflection)


def _write_first_order(record: Record, assessment: SecondOrderAssessment, a: int, annex: Annex) -> None:
    """Record the end moments with the imperfection, and the annex's slenderness limit."""
    axis, case, first = AXES[a], assessment.case, assessment.limit
    clause, r_m = _LIMIT_CLAUSE[annex.slenderness_limit], first.r_m[a]
    record.advise(*annex.advisories("slenderness_limit"))
    write_end_moments(record, assessment, a, "5.8.8.2(2)", clause)
    limit = formula(clauses.lambda_lim, first.n, first.phi_ef, case.omega, r_m)
    if annex.slenderness_limit == "german":
        limit = formula(clauses.lambda_lim_german, first.n)
    if annex.slenderness_limit == "normalised":
        k_a = record.step(f"k_a_{axis}", case.k_a[a], clause=clause, text="(i_s/i)², from the bars")
        slenderness = formula(clauses.lambda_n, case.lam[a], first.n, case.omega, k_a)
        record.evaluate(f"lambda_n_{axis}", slenderness, clause=clause, text="Normalised slenderness")
        on_normalised = formula(clauses.lambda_n_lim, first.phi_ef, r_m)
        record.evaluate(f"lambda_n_lim_{axis}", on_normalised, clause=clause, text="Its limit")
        limit = formula(clauses.lambda_lim_normalised, first.n, first.phi_ef, case.omega, r_m, k_a)
    write_limit(record, assessment, a, clause, limit)


def _write_nominal_stiffness(record: Record, assessment: SecondOrderAssessment, a: int) -> None:
    """Record the second-order moment by nominal stiffness."""
    axis, case, first, moments = AXES[a], assessment.case, assessment.limit, assessment.moments
    factor, text = formula(clauses.k_2, first.n, case.lam[a]), "Factor for axial force and slenderness"
    k_2 = record.evaluate(f"k_2_{axis}", factor, clause="(5.24)", text=text)
    stiffness = formula(
        clauses.nominal_stiffness, case.f_ck, k_2, first.phi_ef, case.E_cd_I_c[a], case.I_s[a]
    )
    stiffness = stiffness.with_symbols(E_cd_I_c="EI_cd")
    record.step(
        f"EI_cd_{axis}",
        case.E_cd_I_c[a],
        Quantity.BENDING_STIFFNESS,
        "5.8.6(3)",
        "Of the gross section, with E_cd",
    )
    EI = record.evaluate(f"EI_{axis}", stiffness, Quantity.BENDING_STIFFNESS, "(5.21)", "Nominal stiffness")
    buckling = formula(clauses.N_B, EI, case.l0[a])
    N_B = record.evaluate(f"N_B_{axis}", buckling, Quantity.FORCE, "5.8.7.3(1)", "Buckling load")
    record.step(f"c_0_{axis}", moments.c_0[a], clause="5.8.7.3(2)", text="Shape of the first-order moment")
    added = formula(clauses.M_2_magnified, moments.M_0Ed[a], first.N, N_B, moments.c_0[a])
    record.step(f"M_2_{axis}", moments.M_2[a], Quantity.MOMENT, "(5.28)", "Second-order moment", by=added)


def _write_nominal_curvature(record: Record, assessment: SecondOrderAssessment, a: int, annex: Annex) -> None:
    """Record the second-order moment by nominal curvature."""
    axis, case, moments = AXES[a], assessment.case, assessment.moments
    write_effective_depth(record, assessment, a, "(5.35)")
    K_r, K_phi = write_corrections(record, assessment, a, ("(5.36)", "(5.37)"))
    curvature, text = formula(clauses.curvature, K_r, K_phi, case.f_yd, case.d[a]), "Nominal curvature"
    record.step(f"curvature_{axis}", moments.curvature[a], Quantity.CURVATURE, "(5.34)", text, by=curvature)
    text = "Curvature distribution: 10, down to 8 for a constant moment"
    record.step(f"c_{axis}", moments.c[a], clause="5.8.8.2(4)", text=text)
    write_deflection(
        record, assessment, a, "5.8.8.2(3)", clauses.K_1(case.lam[a]) if annex.curvature_ramp else 1.0
    )
    added = formula(clauses.M_2, assessment.limit.N, moments.e_2[a])
    record.step(f"M_2_{axis}", moments.M_2[a], Quantity.MOMENT, "(5.33)", "Second-order moment", by=added)
    record.advise(*annex.advisories("curvature_ramp"))
