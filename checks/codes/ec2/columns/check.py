"""The rules of EN 1992-1-1:2004 for the column procedure."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any, ClassVar

from checks.codes.ec2 import lightweight, materials
from checks.codes.ec2.annex import Annex
from checks.codes.ec2.columns import advisories, clauses, moments, plain, sheet
from checks.codes.ec2.columns.creep import f_ck_at, phi_0, phi_lightweight, phi_non_linear
from checks.common.columns.effective_length import EffectiveLength
from checks.common.columns.inputs import ColumnInput, Method
from checks.common.columns.properties import bars_of, loads_of, why_unsymmetric
from checks.common.columns.second_order.assessment import SecondOrderAssessment
from checks.common.columns.second_order.rules import SecondOrderRules
from checks.common.columns.second_order.sheet import write_imperfection
from checks.common.columns.verify import verify_columns
from checks.core.arrays import Floats
from checks.core.concrete import EN_1992_CONCRETE
from checks.core.formula import Formula, formula
from checks.core.record import Record
from checks.core.results import Advisory, Result
from checks.core.strengths import covered, dry_density
from checks.section.laws import ElasticPlastic, Sargin
from checks.section.section import Cage, Region, Section

_MAX_STEEL = 0.08  # of the gross area: where an annex sets no limit, more than this cannot be cast
_CONFIRM_ABOVE = 0.7  # below this utilisation, the general method is unlikely to overturn a pass


def verify(inputs: Sequence[ColumnInput], annex: Annex) -> list[Result]:
    """Return the slenderness result of each column."""
    # Section 11 has no rule for plain concrete.
    unreinforced = (each.reinforcement and each.reinforcement.plain for each in inputs)
    columns = [
        each if skip else _with_section_11(each) for each, skip in zip(inputs, unreinforced, strict=True)
    ]
    return verify_columns(columns, Ec2ColumnRules(annex))


def _with_section_11(column: ColumnInput) -> ColumnInput:
    """Return a column and its parts, no longer assumed to be of normal weight."""
    if not dry_density(column.f_ck):
        return column
    return replace(covered(column, "f_ck"), parts=tuple(map(_with_section_11, column.parts)))


class Ec2ColumnRules(SecondOrderRules):
    """Columns to 5.8, by nominal curvature, nominal stiffness or the general method."""

    title = "EN 1992-1-1:2004"
    concrete = EN_1992_CONCRETE
    case_type = moments.Ec2ColumnCase
    has_general_method = True
    concrete_values = ("alpha_cc", "gamma_c", "theta_0")
    reinforcement_values = ("column_steel_min_load", "column_steel_min_area", "column_steel_max")
    clauses: ClassVar[dict[str, str]] = {
        "check": "5.8",
        "section": "6.1",
        "first_order": "5.8.3.1, 6.1",
        Method.CURVATURE: "5.8.8",
        Method.STIFFNESS: "5.8.7",
        Method.GENERAL: "5.8.6",
        "member": "5.3.1(7)",
        "limits": "9.5.2",
        "wall_limits": "9.6.2",
        "f_ck": "3.1.2",
        "f_cd": "(3.15)",
        "f_yk": "3.2.2",
        "f_yd": "3.2.7(2)",
        "i": "5.8.3.2(1)",
        "lambda": "(5.14)",
        "n": "5.8.3.1(1)",
        "phi": "(B.2)",
        "k_sigma": "(3.7)",
        "phi_ef": "(5.19)",
        "method": "5.8.5",
        "M_pair": "5.8.9(2)",
        "section_ratio": "5.8.9(1)",
    }

    annex: Annex

    def __init__(self, annex: Annex) -> None:
        self.annex, self.loads = annex, annex.load_rules()
        self.f_ck_max, self.min_bar_diameter = annex.f_ck_max, annex.column_bar_min

    def concrete_strength(self, column: ColumnInput) -> Formula[float]:
        """Return the design strength of the concrete, by (3.15) or (11.3.15).

        A wall with less than the minimum reinforcement has that of plain concrete, by 12.1.
        """
        bars, minimum = column.reinforcement, self.annex.wall_steel_min_vertical * column.outline.area
        if column.is_strip and bars and bars.weakest.area * (1 + 1e-6) < minimum:
            return formula(clauses.f_cd_plain, column.f_ck.value, self.annex)
        return formula(materials.f_cd, column.f_ck.value, lightweight.annex_for(column.f_ck, self.annex))

    def steel_strength(self, column: ColumnInput) -> Formula[float]:
        """Return the design strength of the bars, by 3.2.7(2)."""
        return formula(materials.f_yd, column.f_yk.value, self.annex)

    def resistance_section(self, column: ColumnInput, cage: Cage) -> Section:
        """Return the gross section by figure 3.3 and table 3.1. Plain concrete has the strength of 12.3.1."""
        f_cd = self.f_cd(column) if cage.bars else clauses.f_cd_plain(column.f_ck.value, self.annex)
        section = self.parabola_section(column, cage, f_cd)
        if rho := dry_density(column.f_ck):
            return replace(section, eps_cu=lightweight.eps_lcu2(section.eps_cu, section.eps_c, rho))
        return section

    def analysis_section(self, column: ColumnInput, cage: Cage, phi_ef: float) -> Section:
        """Return the section by (3.14) with design values, 5.8.6(3), and with creep, 5.8.6(4)."""
        f_ck, f_cd = column.f_ck.value, self.f_cd(column)
        eps_c1, eps_cu1 = clauses.eps_c1(f_ck), clauses.eps_cu1(f_ck)
        if rho := dry_density(column.f_ck):
            eps_c1 = eps_cu1 = lightweight.eps_lc1(f_ck, rho)
        k = 1.05 * self.concrete.modulus(column.f_ck) / self.annex.gamma_cE * eps_c1 / f_cd
        law, steel = Sargin(f_cd, eps_c1 * (1 + phi_ef), k), ElasticPlastic(self.f_yd(column))
        return Section((Region(column.outline, law),), cage, steel, eps_cu1 * (1 + phi_ef), law.eps_c1)

    def creep(self, column: ColumnInput) -> tuple[Formula[float], float]:
        """Return the final creep coefficient by annex B, and f_ck at loading."""
        f_ck, creep, t_0 = column.f_ck.value, column.creep, column.creep.age_at_loading.value
        given, rho = (
            (f_ck, creep.humidity.value, column.notional_size, t_0, creep.cement.value),
            dry_density(column.f_ck),
        )
        phi = formula(phi_lightweight, *given, rho) if rho else formula(phi_0, *given)
        return phi, f_ck_at(f_ck, t_0, creep.cement.value)

    def non_linear_creep(self, phi: float, k_sigma: float) -> Formula:
        """Return the creep coefficient under a high sustained stress, by (3.7)."""
        return formula(phi_non_linear, phi, k_sigma)

    def imperfection(self, length: EffectiveLength, d: float) -> Formula[float]:
        """Return the eccentricity e_i, by (5.2)."""
        return formula(clauses.imperfection, self.annex.theta_0, length.span.length, length.l0.value)

    def reinforcement_limits(self, column: ColumnInput) -> tuple[float, float]:
        """Return the minimum and the maximum reinforcement, by 9.5.2, or 9.6.2 for a wall."""
        A_c, annex = column.outline.area, self.annex
        if column.is_wall:
            return annex.wall_steel_min_vertical * A_c, min(annex.wall_steel_max_vertical, _MAX_STEEL) * A_c
        N_Ed = max((load.N for load in loads_of(column)), default=0.0)
        minimum = clauses.A_s_min(N_Ed, A_c, self.f_cd(column), self.f_yd(column), annex)
        return minimum, min(annex.column_steel_max, _MAX_STEEL) * A_c

    def method(self, column: ColumnInput) -> tuple[Method, str]:
        """Return the method asked for or, with the reason, the general one where that does not apply."""
        why = "" if column.method is Method.GENERAL else why_unsymmetric(column)
        too_light = bars_of(column).weakest.area < clauses.RHO_MIN_FOR_STIFFNESS * column.outline.area
        if not why and too_light and column.method is Method.STIFFNESS:
            why = "there is less than 0.2 % steel"
        return Method.GENERAL if why else column.method, why

    def parameters(self, column: ColumnInput, cage: Cage) -> dict[str, Any]:
        """Return the shared fields of a case, and those for nominal stiffness and the Norwegian limit."""
        outline, weakest = column.outline, bars_of(column).weakest
        I_c, I_s = (outline.I_y, outline.I_z), (weakest.I_y, weakest.I_z)
        E_cd = self.concrete.modulus(column.f_ck) / self.annex.gamma_cE
        return super().parameters(column, cage) | {
            "by_stiffness": self.method(column)[0] is Method.STIFFNESS,
            "k_a": [I_s[a] / (weakest.area or 1) * outline.area / I_c[a] for a in (0, 1)],
            "E_cd_I_c": [E_cd * each for each in I_c],
            "I_s": I_s,
        }

    def limit(self, case: moments.Ec2ColumnCase, scale: Floats) -> moments.Ec2Limit:
        """Return the first-order moments and the slenderness limit, by 5.8.3.1."""
        return moments.limit(case, scale, self.annex)

    def design_moments(self, case: moments.Ec2ColumnCase, first: moments.Ec2Limit, scale: Floats) -> Any:
        """Return the design moments, by 5.8.7 or 5.8.8."""
        return moments.design_moments(case, first, scale, self.annex)

    def write_column(self, record: Record, column: ColumnInput) -> None:
        """Record the density of lightweight concrete, and then what every code records."""
        lightweight.record_density(record, column.f_ck, self.annex, "alpha_lcc")
        super().write_column(record, column)

    def write_moments(
        self, record: Record, assessment: SecondOrderAssessment, a: int
    ) -> Formula[float] | None:
        """Record the slenderness limit, the second-order moment and the minimum moment about axis `a`."""
        write_imperfection(record, assessment, a, self, "(5.2)")
        return sheet.write_moments(record, assessment, a, self.annex)

    def verify_plain(self, column: ColumnInput) -> Result:
        """Return the result of a plain concrete column, by 12.6.5."""
        return plain.verify_plain(column, self, self.annex)

    def needs_general_method(self, assessment: SecondOrderAssessment) -> bool:
        """Return True for a close pass on bars that are drawn or stated."""
        return not assessment.bars_proposed and assessment.utilisation > _CONFIRM_ABOVE

    def column_advisories(self, column: ColumnInput) -> Iterable[Advisory]:
        """Return the evidence on whether the building is braced, by 5.8.3.3."""
        return advisories.on_bracing(column, self.annex)

    def verdict_advisories(self, assessment: SecondOrderAssessment) -> Iterable[Advisory]:
        """Return the published findings and the limits on reinforcement that bear on a verdict."""
        return advisories.on_verdict(assessment, self.reinforcement_limits(assessment.column), self.annex)
