"""The provided and required length of an end or a lap in one load case, and the steps that record them."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum

from checks.common.anchorage.clauses import STEEP, bond_conditions
from checks.common.anchorage.figures import end_figure, lap_figure
from checks.common.anchorage.inputs import Bond, EndInput, LapInput, Pour
from checks.core import units
from checks.core.formula import Formula
from checks.core.record import Record
from checks.core.units import Quantity
from checks.core.values import Assumption, Source, SourcedValue

_CAST_HORIZONTALLY = Assumption(
    "bond",
    "The precast member is taken as cast horizontally, with these bars on top in poor bond",
    'Set bond = "good" or "poor" for the member',
)


class AnchorageMode(StrEnum):
    """How a bar is loaded. The value says how its length is then measured."""

    TENSION = "Along the bar"
    HOOKED = "To the outside of the hook"  # in tension, with a credit for the hook
    COMPRESSION = "Straight on"  # a bend anchors no compression

    @property
    def loading(self) -> str:
        """Return "tension" or "compression"."""
        return "compression" if self is AnchorageMode.COMPRESSION else "tension"


@dataclass(frozen=True)
class LengthCase:
    """The lengths of a bar in mm and its stresses in MPa, in one mode. Both stresses are positive."""

    mode: AnchorageMode
    sigma: float
    provided: float
    required: float
    minimum: float
    developed: float  # the stress that the provided length anchors
    c_d: float | None = None
    alphas: tuple[tuple[str, float], ...] = ()
    formulas: Mapping[str, Formula] = field(
        default_factory=dict, compare=False
    )  # by the names of their steps

    @property
    def utilisation(self) -> float:
        """Return the required length over the provided one, of which at least 1 mm is counted."""
        return self.required / max(self.provided, 1.0)


def record_bond(record: Record, pour: Pour, clause: str) -> Bond:
    """Return the bond conditions, as stated or else from the bar's position, and record them."""
    conditions = pour.stated or SourcedValue(bond_conditions(pour), Source.DERIVED)
    height = f"{units.length(pour.height)} up a pour of {units.length(pour.depth)}"
    text = "Vertical bar" if pour.inclination >= STEEP else height
    return record.given("bond", conditions, clause=clause, text=text)


def record_end(
    record: Record, end: EndInput, case: LengthCase, clause: str, measuring_clause: str = ""
) -> None:
    """Record an end's required and provided lengths, their assumptions and their drawing."""
    _record_required(record, case, clause, "Design anchorage length")
    text = f"{case.mode} from {end.purpose.critical_section}"
    record.step("l_provided", max(case.provided, 0.0), Quantity.LENGTH, measuring_clause, text)
    _record_assumptions(record, end, case)
    record.draw(end_figure(end, case.provided, case.required, case.mode is not AnchorageMode.TENSION))


def record_lap(record: Record, lap: LapInput, case: LengthCase, clause: str) -> None:
    """Record a lap's required and provided lengths, their assumptions and their drawing."""
    _record_required(record, case, clause, "Design lap length")
    record.step("l_provided", max(lap.length, 0.0), Quantity.LENGTH, text="Lap as drawn")
    _record_assumptions(record, lap, case)
    record.draw(lap_figure(lap, case.required))
    if lap.assumed_if_failing:
        record.assume(lap.assumed_if_failing)


def _record_required(record: Record, case: LengthCase, clause: str, text: str) -> None:
    """Record the required length. It may exceed its formula's, to reach a transverse bar that counts."""
    length = case.formulas.get("l_required")
    by = length and length.if_it_is(case.required)
    text += ", to the last transverse bar that counts" if length and not by else ""
    record.step("l_required", case.required, Quantity.LENGTH, clause, text, by=by)


def _record_assumptions(record: Record, each: EndInput | LapInput, case: LengthCase) -> None:
    """Record that a pass may rest on a length that is not there, or a failure on the casting position."""
    pour = each.around.pour
    if case.utilisation <= 1:
        record.assume(*each.assumed_if_passing)
    elif pour.precast and each.bar.reversible and not pour.stated and bond_conditions(pour) is Bond.POOR:
        record.assume(_CAST_HORIZONTALLY)
