"""Decides which results the waivers accept. One that does not apply is reported, and changes nothing."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from enum import StrEnum
from functools import cache

from checks.core.results import Notice
from checks.core.wording import counted
from ifc_reader.elements import Element
from ifc_reader.selection import matcher, wildcards
from reports.causes import cause_of
from reports.display_status import DisplayStatus, Finding
from reports.run import Waiver
from reports.wording import ROUNDING_ERROR, utilisation_text


class WaiverState(StrEnum):
    """Whether a waiver applies, is exceeded, names no result, or names only results that pass."""

    APPLIED = "applied"
    LAPSED = "lapsed"
    UNMATCHED = "unmatched"
    UNNEEDED = "unneeded"


@dataclass(frozen=True)
class WaiverOutcome:
    """A waiver with its state in this run, and the ids of the results that it accepts."""

    waiver: Waiver
    state: WaiverState
    why: str = ""  # it does not apply, or not to all that it covers
    accepted: tuple[str, ...] = ()

    @property
    def notice(self) -> Notice:
        """Return the notice that says why the waiver does not apply."""
        return Notice(f"The waiver for {self.waiver.scope} {self.why}.")

    @property
    def effect(self) -> str:
        """Return what the waiver does in this run, as a sentence."""
        why = self.why or f"accepts {counted(len(self.accepted), 'result')}"
        return f"It {why}."


def match_waivers(
    waivers: Sequence[Waiver],
    findings: Mapping[str, Finding],
    element: Callable[[str], Element],
    storey_of: Callable[[Finding], str],
) -> tuple[WaiverOutcome, ...]:
    """Return the outcome of each waiver. Of several waivers with one scope, the last counts."""
    return tuple(
        _of_result(waiver, findings.get(waiver.result.strip()))
        if waiver.result
        else _of_rule(waiver, list(filter(_covering(waiver, element, storey_of), findings.values())))
        for waiver in {waiver.scope: waiver for waiver in waivers}.values()
    )


def accepting(outcomes: Sequence[WaiverOutcome]) -> dict[str, Waiver]:
    """Return the waiver that accepts each result id. One that names the result outranks one for its rule."""
    ordered = sorted(outcomes, key=lambda each: bool(each.waiver.result))
    return {name: each.waiver for each in ordered for name in each.accepted}


def _of_result(waiver: Waiver, finding: Finding | None) -> WaiverOutcome:
    """Return the outcome of a waiver that names one result."""
    if finding is None:
        return WaiverOutcome(waiver, WaiverState.UNMATCHED, "matches no result")
    if finding.standing is DisplayStatus.PASS:
        return WaiverOutcome(waiver, WaiverState.UNNEEDED, "is not needed, since the result passes")
    now, accepted, why = finding.result.utilisation, waiver.utilisation, ""
    shown = utilisation_text(now)
    if accepted is None:
        if finding.result.fails:
            why = f"does not hold: the result fails at {shown}, and it names no utilisation"
    elif now is None:
        why = f"has lapsed: it accepts {accepted:g}, and the result is now not checked"
    elif _exceeds(now, accepted):
        why = f"has lapsed: it accepts {accepted:g}, and the utilisation is now {shown}"
    if why:
        return WaiverOutcome(waiver, WaiverState.LAPSED, why)
    return WaiverOutcome(waiver, WaiverState.APPLIED, accepted=(finding.id,))


def _of_rule(waiver: Waiver, covered: list[Finding]) -> WaiverOutcome:
    """Return the outcome of a waiver for many results.

    With a utilisation it accepts failures, and without one what is not checked. It never accepts a pass that
    rests on an assumption, which would hide the missing value.
    """
    if not covered:
        return WaiverOutcome(waiver, WaiverState.UNMATCHED, "matches no result")
    limit = waiver.utilisation
    failing = {each.id: each.result.utilisation or 0.0 for each in covered if each.result.fails}
    unchecked = tuple(each.id for each in covered if each.standing is DisplayStatus.NOT_CHECKED)
    if limit is None:
        accepted, left = unchecked, len(failing)
        why = f"names no utilisation, so it does not cover {counted(left, 'failure')}"
    else:
        accepted = tuple(name for name, now in failing.items() if not _exceeds(now, limit))
        left, highest = len(failing) - len(accepted), utilisation_text(max(failing.values(), default=0))
        why = f"accepts up to {limit:g}, so it does not cover {counted(left, 'failure')} of up to {highest}"
    if accepted:
        return WaiverOutcome(waiver, WaiverState.APPLIED, why if left else "", accepted)
    if left:
        return WaiverOutcome(waiver, WaiverState.LAPSED, why)
    if unchecked:
        return WaiverOutcome(
            waiver, WaiverState.LAPSED, "names a utilisation, and its results are not checked"
        )
    return WaiverOutcome(waiver, WaiverState.UNNEEDED, "is not needed, since none of its results fails")


def _covering(
    waiver: Waiver, element: Callable[[str], Element], storey_of: Callable[[Finding], str]
) -> Callable[[Finding], bool]:
    """Return a test for the findings of a waiver's rule that lie on its selection of elements."""
    where = dict(waiver.where)
    in_storey = wildcards(where.pop("storey", ("*",)), keep_case=False)
    fits = matcher(where.items())
    selected = cache(lambda name: fits(element(name)))
    is_item, is_clause = (wildcards((each or "*",), keep_case=False) for each in (waiver.item, waiver.clause))

    def covers(finding: Finding) -> bool:
        result = finding.result
        return (
            waiver.check in ("", result.check)
            and is_item(result.place.item)
            and is_clause(result.clause)
            and (not waiver.cause or cause_of(result)[0] == waiver.cause)
            and selected(result.element)
            and in_storey(storey_of(finding))
        )

    return covers


def _exceeds(utilisation: float, accepted: float) -> bool:
    # People copy the utilisation as it is printed.
    return min(utilisation, float(utilisation_text(utilisation).rstrip("+"))) > accepted + ROUNDING_ERROR
