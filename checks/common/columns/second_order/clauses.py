"""The clauses that a code with second-order moments supplies, as the solvers in this package call them."""

from __future__ import annotations

from abc import abstractmethod
from typing import Any, ClassVar

from checks.common.columns.cases import ColumnCases
from checks.common.columns.effective_length import EffectiveLength
from checks.common.columns.inputs import ColumnInput, Method
from checks.common.columns.rules import ColumnRules
from checks.common.columns.second_order.assessment import SecondOrderAssessment
from checks.common.columns.second_order.moments import FirstOrder
from checks.core.arrays import Floats
from checks.core.formula import Formula
from checks.core.record import Record
from checks.section.section import Cage, Section


class SecondOrderClauses(ColumnRules[SecondOrderAssessment]):
    """Strengths, creep, the imperfection, the slenderness limit and the design moments of one code.

    `clauses` also cites each `Method`, and "section" and "first_order" for those checks as a whole. Its
    "l0" goes before the clause numbers of EN 1992-1-1:2004 on effective length.
    """

    has_general_method: ClassVar[bool] = False  # and with it an `analysis_section`

    @abstractmethod
    def concrete_strength(self, column: ColumnInput) -> Formula[float]:
        """Return the clause for the design strength of the concrete."""

    @abstractmethod
    def steel_strength(self, column: ColumnInput) -> Formula[float]:
        """Return the clause for the design strength of the bars."""

    def f_cd(self, column: ColumnInput) -> float:
        """Return the design strength of the concrete."""
        return self.concrete_strength(column).evaluate()

    def f_yd(self, column: ColumnInput) -> float:
        """Return the design strength of the bars."""
        return self.steel_strength(column).evaluate()

    @abstractmethod
    def creep(self, column: ColumnInput) -> tuple[Formula[float], float]:
        """Return the clause for the final creep coefficient, and the strength on which k_sigma is based."""

    @abstractmethod
    def non_linear_creep(self, phi: float, k_sigma: float) -> Formula:
        """Return the clause for the creep coefficient under a high sustained stress."""

    @abstractmethod
    def imperfection(self, length: EffectiveLength, d: float) -> Formula[float]:
        """Return the clause for the geometric imperfection as an eccentricity."""

    @abstractmethod
    def method(self, column: ColumnInput) -> tuple[Method, str]:
        """Return the second-order method, and the reason if the general one replaces the one asked for."""

    @abstractmethod
    def limit(self, case: Any, scale: Floats) -> FirstOrder:
        """Return the first-order moments and the slenderness limit, with all forces multiplied by `scale`."""

    @abstractmethod
    def design_moments(self, case: Any, first: Any, scale: Floats) -> Any:
        """Return a dataclass of arrays with `points` from `moment_pairs`, given the table from `limit`.

        Cases for the general method get their first-order moments alone.
        """

    @abstractmethod
    def write_moments(
        self, record: Record, assessment: SecondOrderAssessment, a: int
    ) -> Formula[float] | None:
        """Record the steps from the end moments to M_Ed, about axis `a` of a column in compression.

        Return the formula for the greatest moment over the column's whole length, if there is one.
        """

    def analysis_section(self, column: ColumnInput, cage: Cage, phi_ef: float) -> Section:
        """Return the section with the laws of the general method, its strains stretched for creep."""
        raise NotImplementedError(f"{self.title} has no general method")


SecondOrderCases = ColumnCases[SecondOrderClauses]
