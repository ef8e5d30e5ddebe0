"""Columns to 7.3.7 of Model Code 2010. It has no slenderness limit, so second order always counts."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, ClassVar

import numpy as np

from checks.codes.mc2010 import second_order
from checks.codes.mc2010.annex import TITLE, Annex
from checks.codes.mc2010.second_order import Mc2010ColumnCase, Mc2010Moments
from checks.common.columns import creep
from checks.common.columns.effective_length import EffectiveLength
from checks.common.columns.inputs import ColumnInput, Method
from checks.common.columns.properties import why_unsymmetric
from checks.common.columns.second_order.assessment import SecondOrderAssessment
from checks.common.columns.second_order.model_code import ModelCodeColumnRules
from checks.common.columns.second_order.moments import FirstOrder
from checks.common.columns.second_order.sheet import write_effective_depth, write_imperfection
from checks.common.columns.sheet import AXES
from checks.core.annex_file import unconfirmed_rule
from checks.core.arrays import Floats
from checks.core.concrete import EN_1992_CONCRETE, f_cm
from checks.core.formula import Formula, formula
from checks.core.record import Record
from checks.core.results import Advisory
from checks.core.units import Quantity
from checks.section.laws import ElasticPlastic, Sargin
from checks.section.section import Cage, Region, Section

_DEFAULT_LEVEL = 2  # of approximation
# Table 5.1-8, per mille.
_CLASSES = (12, 16, 20, 25, 30, 35, 40, 45, 50, 55, 60, 70, 80, 90)
_EPS_C1 = (1.9, 2.0, 2.1, 2.2, 2.3, 2.3, 2.4, 2.5, 2.6, 2.6, 2.7, 2.7, 2.8, 2.9)
_EPS_C_LIM = (3.5, 3.5, 3.5, 3.5, 3.5, 3.5, 3.5, 3.5, 3.4, 3.4, 3.3, 3.2, 3.1, 3.0)

_OF_LEVEL = {
    1: unconfirmed_rule("z_s", "Level I takes twice the bars' radius of gyration as their lever arm"),
    3: unconfirmed_rule("c_0", "Level III takes EI = M_d/kappa_d, c_i = 8 for a constant moment, else 12"),
    4: unconfirmed_rule(
        "level_4", "Level IV uses design values, stretches the strains for creep, and omits shrinkage"
    ),
}
_NO_STIFFNESS = Advisory("method", f"{TITLE} has no method of nominal stiffness; column_level decides.")


def E_ci(f_ck: float) -> float:
    """Return the tangent modulus for quartzite aggregate, by (5.1-21)."""
    return 21_500 * (f_cm(f_ck) / 10) ** (1 / 3)


class Mc2010ColumnRules(ModelCodeColumnRules):
    """The rules of 7.3.7, at levels of approximation I to IV."""

    title = TITLE
    concrete = EN_1992_CONCRETE
    case_type = Mc2010ColumnCase
    has_general_method = True
    f_ck_max = 90.0
    concrete_values = ("alpha_cc", "gamma_c")
    clauses: ClassVar[dict[str, str]] = {
        **dict.fromkeys(("check", "method", Method.CURVATURE, Method.GENERAL), "7.3.7"),
        **dict.fromkeys(("section", "first_order"), "7.3.2"),
        "f_cd": "7.2.3",
        "f_yd": "7.2.3",
        "l0": "EN 1992-1-1:2004 ",
        "phi": "(5.1-63)",
        "k_sigma": "(5.1-74)",
    }

    annex: Annex

    def concrete_strength(self, column: ColumnInput) -> Formula[float]:
        """Return the design strength of the concrete, by 7.2.3."""
        return formula(self.annex.f_cd, column.f_ck.value)

    def resistance_section(self, column: ColumnInput, cage: Cage) -> Section:
        """Return the section with the parabola-rectangle diagram."""
        return self.parabola_section(column, cage, self.f_cd(column))

    def analysis_section(self, column: ColumnInput, cage: Cage, phi_ef: float) -> Section:
        """Return the section for level IV, with the strains of table 5.1-8 stretched for creep."""
        f_ck, f_cd = column.f_ck.value, self.f_cd(column)
        eps_c1, eps_lim = (float(np.interp(f_ck, _CLASSES, row)) / 1000 for row in (_EPS_C1, _EPS_C_LIM))
        law = Sargin(f_cd, eps_c1 * (1 + phi_ef), E_ci(f_ck) / self.annex.gamma_cE * eps_c1 / f_cd)
        steel = ElasticPlastic(self.f_yd(column))
        return Section((Region(column.outline, law),), cage, steel, eps_lim * (1 + phi_ef), law.eps_c1)

    def imperfection(self, length: EffectiveLength, d: float) -> Formula[float]:
        """Return the eccentricity e_0d, by 7.3.7."""
        return formula(second_order.e_0d, length.l0.value, d)

    def method(self, column: ColumnInput) -> tuple[Method, str]:
        """Return the general method at level IV or, with the reason, for an unsymmetric column."""
        if _level_asked(column) == 4:
            return Method.GENERAL, ""
        why = why_unsymmetric(column)
        return Method.GENERAL if why else Method.CURVATURE, why

    def parameters(self, column: ColumnInput, cage: Cage) -> dict[str, Any]:
        """Return the shared fields of a case, with the level of approximation, shrinkage and EA."""
        f_ck, humidity, cement = column.f_ck.value, column.creep.humidity.value, column.creep.cement.value
        return super().parameters(column, cage) | {
            "level": 4 if self.method(column)[0] is Method.GENERAL else _level_asked(column),
            "shrinkage": creep.eps_cs(f_ck, humidity, column.notional_size, cement),
            "EA": E_ci(f_ck) * column.outline.area,
        }

    def limit(self, case: Mc2010ColumnCase, scale: Floats) -> FirstOrder:
        """Return the first-order moments, with every case in compression as slender."""
        return case.first_order(scale, creep.phi_non_linear)

    def design_moments(self, case: Mc2010ColumnCase, first: FirstOrder, scale: Floats) -> Mc2010Moments:
        """Return the design moments at levels I to III."""
        return second_order.design_moments(case, first, scale)

    def write_moments(self, record: Record, assessment: SecondOrderAssessment, a: int) -> Formula | None:
        """Record the level, the imperfection and the deflection about axis `a`."""
        axis, case, moments = AXES[a], assessment.case, assessment.moments
        level = record.step("level", int(case.level), clause="7.3.7", text="Level of approximation")
        record.advise(*([_OF_LEVEL[level]] if level in _OF_LEVEL else []))
        write_effective_depth(record, assessment, a, "")
        write_imperfection(record, assessment, a, self, "7.3.7", "e_0d")
        if level == 4:
            record.advise(*self.annex.advisories("gamma_cE"))
            return None
        first, kappa_d, c_0 = assessment.limit, moments.kappa_d[a], moments.c_0[a]
        record.step(f"M_1d_{axis}", moments.M_1d[a], Quantity.MOMENT, "7.3.7", "The greater end moment")
        curvature = formula(
            second_order.kappa_level_1, case.f_yd, second_order.lever_arm(case.d[a], case.h[a])
        )
        if level > 1:
            strain = formula(second_order.eps_c_inf, first.phi_ef, first.N, case.EA, case.shrinkage)
            text = "Mean strain from creep and shrinkage"
            eps = record.step("eps_c_inf", moments.eps_c_inf, clause="5.1.9.4", text=text, by=strain)
            curvature = formula(
                second_order.kappa_level_2, first.n, case.omega_segment, case.f_yd, case.d[a], eps
            )
        record.step(
            f"curvature_{axis}", kappa_d, Quantity.CURVATURE, "7.3.7", "Design curvature", by=curvature
        )
        record.step(f"c_0_{axis}", c_0, clause="7.3.7", text="Shape of the curvature")
        deflection = formula(second_order.e_2d, kappa_d, case.l0[a], c_0).with_symbols(kappa_d="curvature")
        record.step(f"e_2_{axis}", moments.e_2d[a], Quantity.LENGTH, "7.3.7", "Deflection", by=deflection)
        return formula(second_order.M_d, moments.M_1d[a], first.N, case.e_i[a], moments.e_2d[a])

    def column_advisories(self, column: ColumnInput) -> Iterator[Advisory]:
        """Yield an advisory if nominal stiffness was asked for."""
        if column.method is Method.STIFFNESS:
            yield _NO_STIFFNESS


def _level_asked(column: ColumnInput) -> int:
    """Return the level of approximation that the settings choose."""
    return 4 if column.method is Method.GENERAL else column.level or _DEFAULT_LEVEL
