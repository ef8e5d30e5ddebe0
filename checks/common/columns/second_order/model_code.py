"""The column rules that EN 1992-1-1:2023 shares with Model Code 2010, whose creep model it took over."""

from __future__ import annotations

from collections.abc import Iterator

from checks.common.columns import creep
from checks.common.columns.inputs import ColumnInput
from checks.common.columns.second_order.assessment import SecondOrderAssessment
from checks.common.columns.second_order.rules import SecondOrderRules
from checks.core.factors import Factors
from checks.core.formula import Formula, formula
from checks.core.results import Advisory

_HIGH_STRESS = Advisory(
    "COL-7", "The sustained stress is above 0.6 f_cm(t_0), where the creep model ends; it is extrapolated."
)


class ModelCodeColumnRules(SecondOrderRules):
    """Steel, creep and reinforcement limits as both codes have them."""

    annex: Factors

    def __init__(self, annex: Factors) -> None:
        self.annex, self.loads = annex, annex.load_rules()

    def steel_strength(self, column: ColumnInput) -> Formula[float]:
        """Return the design strength of the bars."""
        return formula(self.annex.f_yd, column.f_yk.value)

    def creep(self, column: ColumnInput) -> tuple[Formula[float], float]:
        """Return the creep coefficient after 50 years, and the mean strength at loading."""
        f_ck, RH, t_0 = column.f_ck.value, column.creep.humidity.value, column.creep.age_at_loading.value
        cement = column.creep.cement.value
        return formula(creep.phi, f_ck, RH, column.notional_size, t_0, cement), creep.f_cm_at(
            f_ck, t_0, cement
        )

    def non_linear_creep(self, phi: float, k_sigma: float) -> Formula:
        """Return the creep coefficient under a high sustained stress, by (5.1-74)."""
        return formula(creep.phi_non_linear, phi, k_sigma)

    def reinforcement_limits(self, column: ColumnInput) -> tuple[float, float]:
        """Return the minimum and the maximum reinforcement, as shares of the gross area."""
        A_c = column.outline.area
        return self.annex.column_steel_min_area * A_c, self.annex.column_steel_max * A_c

    def verdict_advisories(self, assessment: SecondOrderAssessment) -> Iterator[Advisory]:
        """Yield an advisory if creep matters and the stress is beyond the creep model."""
        if assessment.slender and assessment.limit.k_sigma > creep.DEFINED_UP_TO:
            yield _HIGH_STRESS
