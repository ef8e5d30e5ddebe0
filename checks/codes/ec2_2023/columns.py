"""Columns to EN 1992-1-1:2023, by nominal curvature of annex O. Unchanged clauses are those of 2004."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import ClassVar

import numpy as np

from checks.codes.ec2.columns import clauses as unchanged
from checks.codes.ec2.columns.sheet import write_corrections, write_deflection, write_minimum_moment
from checks.codes.ec2_2023.annex import TITLE, Annex
from checks.common.columns import creep
from checks.common.columns.effective_length import EffectiveLength
from checks.common.columns.inputs import ColumnInput, Method
from checks.common.columns.properties import why_unsymmetric
from checks.common.columns.rules import BY_HAND
from checks.common.columns.second_order import formulas, sheet
from checks.common.columns.second_order.assessment import SecondOrderAssessment
from checks.common.columns.second_order.model_code import ModelCodeColumnRules
from checks.common.columns.second_order.moments import IMPERFECT, FirstOrder, SecondOrderCase, moment_pairs
from checks.common.columns.sheet import AXES
from checks.core.annex_file import unconfirmed_rule
from checks.core.arrays import Floats
from checks.core.concrete import EN_1992_CONCRETE
from checks.core.formula import Formula, Value, formula
from checks.core.record import Record
from checks.core.results import Advisory
from checks.core.units import Quantity
from checks.section.laws import E_S, ElasticPlastic, ParabolaRectangle
from checks.section.section import Cage, Region, Section

_SECOND_ORDER = unconfirmed_rule(
    "annex_O", "Annex O follows one secondary source, with d - d' = 2 i_s and M_01 + M_2/2 at the lesser end"
)
_LOADED_EARLY = Advisory(
    "k_tc", "f_cd is reduced by k_tc for early loading. State loading_age_days if it is more than 90."
)
_ONE_METHOD = Advisory("method", f"Of the methods of {TITLE}, Ferrocheck has nominal curvature alone.")


@dataclass(frozen=True, eq=False)
class Ec2023Moments:
    """The design moments of the cases. All but `points` are pairs, with the imperfection about that axis."""

    curvature: Floats
    c: Floats
    e_2: Floats
    M_0Ed: Floats
    M_min: Floats
    points: Floats


def C_m(r_m: Floats) -> Floats:
    """Return the equivalent moment factor, by (O.14)."""
    return np.maximum(0.6 + 0.4 * r_m, 0.4)


def curvature_0(f_yd: Floats, lever: Floats) -> Floats:
    """Return the basic curvature, by (O.20). The lever arm is d - d'."""
    return 2 * f_yd / (E_S * lever)


def curvature(K_r: Value, K_phi: Value, f_yd: Value, d: Value, h: Value) -> Value:
    """Return the nominal curvature by O.7, for bars that lie symmetrically at a depth d."""
    return K_r * K_phi * curvature_0(f_yd, np.maximum(2 * d - h, 1.0))


class Ec2023ColumnRules(ModelCodeColumnRules):
    """The rules of 7.4 and annex O, for symmetric columns."""

    title = TITLE
    concrete = EN_1992_CONCRETE
    f_ck_max = 100.0
    concrete_values = ("gamma_c", "k_tc", "f_ck_ref")
    clauses: ClassVar[dict[str, str]] = {
        **dict.fromkeys(("section", "section_ratio"), "8.1"),
        "check": "7.4",
        "first_order": "O.6, 8.1",
        Method.CURVATURE: "O.7",
        "method": "O.7",
        "f_cd": "5.1.6(1)",
        "l0": "EN 1992-1-1:2004 ",
        "n": "O.6",
        "phi": "annex B",
        "phi_ef": "7.4.2(3)",
    }

    annex: Annex

    def concrete_strength(self, column: ColumnInput) -> Formula[float]:
        """Return the design strength of the concrete at its age of loading, by 5.1.6(1)."""
        return formula(self.annex.f_cd, column.f_ck.value, column.creep.age_at_loading.value)

    def resistance_section(self, column: ColumnInput, cage: Cage) -> Section:
        """Return the section by 8.1.2, which has the same strains for every class."""
        concrete = Region(column.outline, ParabolaRectangle(self.f_cd(column)))
        return Section((concrete,), cage, ElasticPlastic(self.f_yd(column)))

    def imperfection(self, length: EffectiveLength, d: float) -> Formula[float]:
        """Return the eccentricity e_i, by 7.2.1."""
        return formula(unchanged.imperfection, self.annex.theta_0, length.span.length, length.l0.value)

    def outside_scope(self, column: ColumnInput) -> tuple[str, str] | None:
        """Return the reason and the fix for a mechanism, a column in sway or an unsymmetric one."""
        if mechanism := super().outside_scope(column):
            return mechanism
        if any(not span.braced.value and not span.l0 for span in column.spans):
            why = f"The column can sway, and Ferrocheck lacks the effective length of {TITLE} for that"
            return f"{why}; with l0_y_mm and l0_z_mm stated it can be checked.", BY_HAND
        # Bars that are proposed are as symmetric as the section.
        if not column.outline.symmetric or (column.reinforcement and why_unsymmetric(column)):
            why = f"The section or its bars are unsymmetric, and Ferrocheck has no general method to {TITLE}."
            return why, BY_HAND
        return None

    def method(self, column: ColumnInput) -> tuple[Method, str]:
        """Return nominal curvature, which is the only method that Ferrocheck has for this code."""
        return Method.CURVATURE, ""

    def limit(self, case: SecondOrderCase, scale: Floats) -> FirstOrder:
        """Return the first-order moments and the slenderness limit, by (O.12)."""
        first = case.first_order(scale, creep.phi_non_linear)
        r_m = np.where(0.05 * first.N * case.h > first.M_02 - first.N * case.e_i, 1.0, first.r_m)
        lam_lim = unchanged.lambda_lim(first.n, first.phi_ef, case.omega, r_m)
        return replace(first, r_m=r_m, lam_lim=lam_lim, slender=case.lam > lam_lim)

    def design_moments(self, case: SecondOrderCase, first: FirstOrder, scale: Floats) -> Ec2023Moments:
        """Return the design moments, by (O.13)."""
        thrust = np.maximum(first.N, 0)
        imperfection = thrust * case.e_i
        K_r = unchanged.K_r(first.n, case.omega_segment)
        K_phi = unchanged.K_phi(case.f_ck, case.lam, first.phi_ef)
        nominal = curvature(K_r, K_phi, case.f_yd, case.d, case.h)
        c = np.where(case.braced, 8.0, 10.0)
        e_2 = unchanged.e_2(nominal, case.l0, c)
        M_2 = unchanged.M_2(thrust, e_2) * first.slender * np.ones_like(IMPERFECT)
        M_02 = first.M_02 - imperfection * (1 - IMPERFECT)
        M_lesser_end = np.abs(first.M_01 - imperfection) + imperfection * IMPERFECT - M_2 / 2
        M_0Ed = np.maximum(C_m(first.r_m) * M_02, M_lesser_end)
        M_min = unchanged.M_min(thrust, case.h)
        points = moment_pairs(case, scale, imperfection, M_0Ed, M_2, M_min)
        return Ec2023Moments(nominal, c, e_2, M_0Ed[[0, 1], [0, 1]], M_min, points)

    def write_moments(self, record: Record, assessment: SecondOrderAssessment, a: int) -> Formula[float]:
        """Record the slenderness limit, the deflection and the minimum moment about axis `a`."""
        axis, case, first, moments = AXES[a], assessment.case, assessment.limit, assessment.moments
        record.advise(_SECOND_ORDER, *self.annex.advisories("theta_0"))
        sheet.write_imperfection(record, assessment, a, self, "7.2.1")
        sheet.write_end_moments(record, assessment, a, "O.7", "O.6")
        limit = formula(unchanged.lambda_lim, first.n, first.phi_ef, case.omega, first.r_m[a])
        sheet.write_limit(record, assessment, a, "(O.12)", limit)
        M_min = write_minimum_moment(record, assessment, a, "8.1.1(5)")
        if not first.slender[a]:
            return formula(formulas.M_Ed_first_order, first.M_02[a], M_min)
        record.step(f"M_0Ed_{axis}", moments.M_0Ed[a], Quantity.MOMENT, "(O.14)", "Equivalent moment")
        sheet.write_effective_depth(record, assessment, a, "O.7")
        K_r, K_phi = write_corrections(record, assessment, a, ("O.7", "O.7"))
        nominal, text = formula(curvature, K_r, K_phi, case.f_yd, case.d[a], case.h[a]), "Nominal curvature"
        record.step(f"curvature_{axis}", moments.curvature[a], Quantity.CURVATURE, "(O.20)", text, by=nominal)
        record.step(
            f"c_{axis}", moments.c[a], clause="O.7", text="Curvature distribution: 8 if braced, else 10"
        )
        write_deflection(record, assessment, a, "O.7")
        added = formula(unchanged.M_2, first.N, moments.e_2[a])
        M_2 = record.evaluate(f"M_2_{axis}", added, Quantity.MOMENT, "O.7", "Second-order moment")
        return formula(formulas.M_Ed, first.M_02[a], moments.M_0Ed[a], M_2, M_min)

    def column_advisories(self, column: ColumnInput) -> Iterator[Advisory]:
        """Yield an advisory if another method than nominal curvature was asked for."""
        if column.method is not Method.CURVATURE:
            yield _ONE_METHOD

    def verdict_advisories(self, assessment: SecondOrderAssessment) -> Iterator[Advisory]:
        """Yield the advisory on creep, and one on a failure whose strength is reduced for early loading."""
        yield from super().verdict_advisories(assessment)
        column = assessment.column
        if assessment.fails and self.f_cd(column) < self.annex.f_cd(column.f_ck.value, math.inf):
            yield _LOADED_EARLY
