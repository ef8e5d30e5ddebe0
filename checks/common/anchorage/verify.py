"""Hands each end, lap, bend and link to a code's rules, with the stress that it must carry.

A bar is first verified for f_yd, and the forces on it are fetched only if it falls short of that.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache, partial

from checks.common.anchorage.inputs import (
    AnchorageInput,
    Bar,
    BarForces,
    BendInput,
    EndInput,
    LapInput,
    LinkInput,
)
from checks.common.anchorage.stress import (
    UNKNOWN_STRESS,
    BarStress,
    StressRules,
    calculated_stress,
    full_stress,
)
from checks.common.anchorage.uncertainties import anchorage_uncertainties
from checks.common.detailing.rule_results import merged
from checks.common.detailing.wording import coordinates
from checks.core.bond import PLAIN_BARS
from checks.core.bounds import within_bounds
from checks.core.check_specs import Check
from checks.core.record import Record
from checks.core.results import Result

_MAX_PLACES_NAMED = 3  # keeps the message of a repeated failure short


@dataclass(frozen=True)
class Verifiers:
    """A code's function for each kind of input. A kind that has none is `not_checked`."""

    title: str
    stress_rules: StressRules
    end: Callable[[EndInput, BarStress], Result]
    lap: Callable[[LapInput, BarStress], Result]
    bend: Callable[[BendInput, BarStress | None], Result] | None = None
    link: Callable[[LinkInput], Result] | None = None
    plain_bars: bool = False  # its rules for ends and laps allow for them


def verify_anchorage(inputs: Sequence[AnchorageInput], verifiers: Verifiers) -> list[Result]:
    """Return the results of all inputs.

    A member that fails in the very same way at several places, as at both ends of a beam, fails once.
    """
    verify = cache(partial(_verify_one, verifiers))
    stress_from = cache(partial(calculated_stress, verifiers.stress_rules))
    fetched: dict[int, BarForces] = {}  # by the identity of each input whose verdict needs forces

    def verified(each: AnchorageInput) -> Result:
        result = verify(each, None)
        bar = _loaded_bar(each) if UNKNOWN_STRESS in result.assumed else None
        if bar and each.demand and (forces := each.demand()):
            hooked = isinstance(each, BendInput) or (isinstance(each, EndInput) and each.hook is not None)
            result, fetched[id(each)] = verify(each, stress_from(forces, bar, hooked)), forces
        return result.at(each.place)

    results = within_bounds(
        inputs,
        list(map(verified, inputs)),
        lambda each: anchorage_uncertainties(each, fetched.get(id(each))),
        lambda some: list(map(verified, some)),
    )
    alike: dict[object, list[Result]] = {}
    for number, result in enumerate(results):
        key = (result.element, result.item, result.message, result.advisories) if result.fails else number
        alike.setdefault(key, []).append(result)
    return [_one_failure(results) if len(results) > 1 else results[0] for results in alike.values()]


def _one_failure(results: list[Result]) -> Result:
    """Return one result for equal failures, which names their other places and all their bars."""
    first, *others = sorted(results, key=lambda each: each.place.key)
    places = [coordinates(each.place) for each in others[:_MAX_PLACES_NAMED]]
    more = f" and {len(others) - len(places)} more" if len(others) > len(places) else ""
    return merged(first, others, f"The same at {', '.join(places)}{more}.")


def _verify_one(verifiers: Verifiers, each: AnchorageInput, stress: BarStress | None) -> Result:
    """Return the result of one input for a calculated stress, or else for its full stress."""
    rules = verifiers.stress_rules
    if isinstance(each, EndInput | LapInput) and each.bar.plain and not verifiers.plain_bars:
        why = f"Ferrocheck has no bond strength of plain bars to {verifiers.title}."
        return Record(Check.ANCHORAGE, each.place).not_checked(why, PLAIN_BARS.settle)
    if isinstance(each, EndInput):
        return verifiers.end(each, stress or full_stress(rules, each.bar, each.peak_share))
    if isinstance(each, LapInput):
        return verifiers.lap(each, stress or full_stress(rules, each.bar))
    if isinstance(each, BendInput) and verifiers.bend:
        return verifiers.bend(each, stress or (full_stress(rules, each.load.bar) if each.load else None))
    if isinstance(each, LinkInput) and verifiers.link:
        return verifiers.link(each)
    kind = "bends" if isinstance(each, BendInput) else "link ends"
    supply = f"Check the {kind} by hand, or choose another code under [design.anchorage]."
    why = f"Ferrocheck has no check of {kind} to {verifiers.title}."
    return Record(Check.ANCHORAGE, each.place).not_checked(why, supply)


def _loaded_bar(each: AnchorageInput) -> Bar | None:
    """Return the bar whose force an input carries, or None for a link or an unloaded bend."""
    if isinstance(each, BendInput):
        return each.load.bar if each.load else None
    return None if isinstance(each, LinkInput) else each.bar
