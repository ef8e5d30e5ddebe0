"""The detailing rules by name, the record of one comparison, and one result for each member and rule."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from enum import StrEnum

import numpy as np

from checks.common.detailing.inputs import Ids
from checks.common.detailing.wording import coordinates
from checks.core.arrays import Floats
from checks.core.check_specs import Check
from checks.core.record import UTILISATION_CEILING, Record
from checks.core.results import Place, Result, Status
from checks.core.wording import counted

# Caps a fault of detail, such as no cover or no hook, so that it does not hide a lack of strength.
MAX_DETAIL_UTILISATION = 2.0
ROUNDING_TOLERANCE = 0.03  # mm: makes a length round the same way in every unit and placement of a model


class Rule(StrEnum):
    """A detailing rule. Its value is the `item` of its results."""

    COVER = "cover"
    OUTSIDE = "outside_concrete"
    DUPLICATE = "duplicate_bars"
    CLEAR_SPACING = "clear_spacing"
    BUNDLE = "bundle_size"
    MIN_REINFORCEMENT = "least_steel"
    MAX_REINFORCEMENT = "greatest_steel"
    BAR_SIZE = "bar_size"
    BAR_SPACING = "bar_spacing"
    CORNER_BARS = "corner_bars"
    RESTRAINT = "bar_restraint"
    LINK_SIZE = "link_size"
    LINK_SPACING = "link_spacing"
    CLOSER_LINKS = "closer_links"
    LEG_SPACING = "leg_spacing"
    WALL_LINKS = "wall_links"


_LABELS = {Rule.MIN_REINFORCEMENT: "minimum reinforcement", Rule.MAX_REINFORCEMENT: "maximum reinforcement"}


class RuleRecord(Record):
    """The record of one rule on one member. A failure names its bars and its location."""

    def __init__(self, member: Place, rule: Rule) -> None:
        label = _LABELS.get(rule) or rule.replace("_", " ")
        super().__init__(Check.DETAILING, Place(member.element, "", (), member.location, rule.value, label))

    def failure(
        self,
        utilisation: float,
        clause: str,
        message: str,
        remedy: str,
        bars: Ids,
        at: Floats,
        final: bool = False,
    ) -> Result:
        """Return the failure of some bars, located `at` a point. No assumption can undo a `final` one."""
        self.locate(bars, at)
        return self.verdict(utilisation, clause, message, remedy, fails_whatever_is_assumed=final)

    def locate(self, bars: Ids, at: Floats) -> None:
        """Name the bars that the result is about, and its place."""
        x, y, z = at.tolist()
        related = tuple(filter(None, dict.fromkeys(bars.ravel().tolist())))
        self.place = replace(self.place, related=related, location=(x, y, z))


def ratio(required: float, provided: float) -> float:
    """Return what is required over what is provided, or the ceiling of utilisations if nothing is."""
    return required / provided if provided > 0 else UTILISATION_CEILING


def capped_ratio(required: float, provided: float) -> float:
    """Return the utilisation for a fault of detail, which should not outrank a lack of strength."""
    return min(ratio(required, provided), MAX_DETAIL_UTILISATION)


def worst(results: Iterable[Result]) -> Result:
    """Return the worst of one rule's results on a member, naming the bars of all that fail."""
    ranked = sorted(results, key=_severity, reverse=True)
    first, others = ranked[0], [each for each in ranked[1:] if each.fails]
    if not others:
        return first
    more = f" It fails at {counted(len(others) - 1, 'more place')}." if len(others) > 1 else ""
    second = others[0].message.partition(" To settle it")[0]
    second = "." if first.message.startswith(second) else f": {second}"
    return merged(first, others, f"Also at {coordinates(others[0].place)}{second}{more}")


def worst_of_each(*rules: Sequence[Result]) -> list[Result]:
    """Return the worst result of each rule that has any."""
    return [worst(results) for results in rules if results]


def merged(first: Result, others: Sequence[Result], sentence: str) -> Result:
    """Return the first result with the bars of the others added, and a sentence about them."""
    related = tuple(dict.fromkeys(bar for each in (first, *others) for bar in each.related))
    return replace(first, place=replace(first.place, related=related), message=f"{first.message} {sentence}")


def _severity(result: Result) -> tuple[bool, bool, bool, float]:
    utilisation = round(result.utilisation or 0.0, 4)
    return result.status is Status.FAIL, result.fails, result.status is not Status.PASS, utilisation


def whole_mm(lengths: Floats) -> Floats:
    """Return measured lengths rounded to whole millimetres, in which bars are set out. A half rounds up."""
    return np.floor(lengths + (0.5 + ROUNDING_TOLERANCE))


def rounded_up(lengths: Floats) -> Floats:
    """Return required lengths rounded up to whole millimetres."""
    return np.ceil(lengths - ROUNDING_TOLERANCE)
