"""What a design code supplies to the column procedure in `verify`, and the form of its answers."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar, Generic, NamedTuple, TypeVar

from checks.common.columns.cages import DIAMETERS
from checks.common.columns.inputs import ColumnInput
from checks.common.columns.properties import bars_of
from checks.core.actions import ColumnLoad
from checks.core.concrete import ConcreteRules
from checks.core.loads import LoadRules
from checks.core.record import Record
from checks.core.results import Result
from checks.core.values import Assumption, Source
from checks.section.section import Cage, Section

# What the user can do about a column for which the chosen code has no rule.
BY_HAND = "Check it by hand, or choose another code under [design.slenderness]."


@dataclass(frozen=True, eq=False)
class ColumnAssessment:
    """A column's governing case. Each code extends it with the figures that it records."""

    column: ColumnInput  # with bars and forces, which are proposed or nominal where the input had none
    load: ColumnLoad
    cage: Cage  # the bars that count in the governing section
    utilisation: float

    @property
    def fails(self) -> bool:
        """Return True if the column breaks the code's own rules."""
        return self.utilisation > 1

    @property
    def bars_proposed(self) -> bool:
        """Return True if the bars are our proposal, and neither drawn nor stated."""
        return bars_of(self.column).source is Source.ASSUMED


class FavourableBound(NamedTuple):
    """A failing column with some of what is uncertain about it at the favourable end of its range."""

    column: ColumnInput | None  # None where the range has no such end, so that the column might pass
    assumptions: tuple[Assumption, ...]  # what the failure rests on, if the column passes at this bound
    covers_all: bool = False  # it bounds every assumed value, so a failure at this bound is final


class ColumnConclusion(NamedTuple):
    """The words and the governing clause of a result."""

    clause: str
    message: str
    supply: str = ""  # if there is no verdict: what the user must supply
    alternative: str = ""  # a sentence that follows the remedy of a failure


A = TypeVar("A", bound=ColumnAssessment)


class ColumnRules(ABC, Generic[A]):
    """The clauses of one design code for columns. Everything is in N, mm and MPa."""

    title: ClassVar[str]
    concrete: ClassVar[ConcreteRules]
    clauses: ClassVar[Mapping[str, str]]  # by the name of a step; "check" stands for the check as a whole
    case_type: ClassVar[type]  # a `ColumnCase` that also has a field for each of the `parameters`
    supply_above_f_ck_max: ClassVar[str] = "State a class within the code, or check the column by hand."
    carrying_is_passing: ClassVar[bool] = False  # `conclude` finds no fault with a column that `carries`
    bar_diameters: ClassVar[tuple[float, ...]] = DIAMETERS  # of the bars that are proposed
    size_step: ClassVar[float] = 50.0  # formwork comes in such steps

    loads: LoadRules
    f_ck_max: float
    min_bar_diameter: float = 0.0  # of proposed bars

    def cite(self, name: str) -> str:
        """Return the number of the clause behind a step, or nothing if the code has none."""
        return self.clauses.get(name, "")

    @abstractmethod
    def outside_scope(self, column: ColumnInput) -> tuple[str, str] | None:
        """Return why the code's rules do not cover a column and what to supply, or None if they do."""

    def verify_plain(self, column: ColumnInput) -> Result | None:
        """Return the result of a plain concrete column, or None if `assess` covers those too."""
        return None

    @abstractmethod
    def reinforcement_limits(self, column: ColumnInput) -> tuple[float, float]:
        """Return the minimum and the maximum area of a cage that may be proposed."""

    def limits_on_stated_steel(self, column: ColumnInput) -> tuple[float, float]:
        """Return the minimum and the maximum area that the code allows where an area is stated."""
        return 0.0, math.inf

    @abstractmethod
    def resistance_section(self, column: ColumnInput, cage: Cage) -> Section:
        """Return the section with the design laws of its materials at the ultimate limit state."""

    @abstractmethod
    def parameters(self, column: ColumnInput, cage: Cage) -> dict[str, Any]:
        """Return the effective lengths `l0` and the code's own fields of a case, as numbers or pairs."""

    @abstractmethod
    def assess(self, columns: Sequence[ColumnInput]) -> list[A]:
        """Return the governing case of one or more columns with bars. One without forces is centric."""

    @abstractmethod
    def carries(self, columns: Sequence[ColumnInput], proposal: bool = False) -> list[bool]:
        """Return whether each column carries its loads, more quickly than `assess` would.

        A `proposal` must also meet every rule that only makes an existing column `review`.
        """

    @abstractmethod
    def favourable_bounds(self, column: ColumnInput) -> list[FavourableBound]:
        """Return the bounds at which a failing column is verified again, the mildest first."""

    @abstractmethod
    def write_column(self, record: Record, column: ColumnInput) -> None:
        """Record what the code derives without bars and forces. The column may be outside its scope."""

    @abstractmethod
    def write_section(self, record: Record, assessment: A) -> None:
        """Record the governing section and its bars."""

    @abstractmethod
    def write_capacity(self, record: Record, assessment: A) -> ColumnConclusion:
        """Record the capacity of a column without forces, and return it in words that follow "can carry"."""

    @abstractmethod
    def write_check(self, record: Record, assessment: A) -> None:
        """Record the steps from the forces to the resistance."""

    @abstractmethod
    def conclude(self, record: Record, assessment: A) -> ColumnConclusion:
        """Return the words of the verdict, and record the code's own assumptions and advisories on it."""
