"""Which results get a sheet in full, since a tall building has too many to work out and draw them all."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from itertools import chain, islice, zip_longest

from checks.core.results import Result
from reports.display_status import DisplayStatus, Finding
from reports.summary import Summary

# Each takes a few milliseconds and a few kilobytes.
MAX_IN_FULL = 1000


def alike(result: Result) -> Hashable:
    """Return a key that is equal for results with the same calculation sheet."""
    verdict = (result.check, result.utilisation, result.clause, result.message, result.remedy)
    return id(result.steps), id(result.figures), verdict, result.assumed, result.advisories


def of_issues(summary: Summary) -> list[Finding]:
    """Return the worst finding of every issue. The causes take turns, so that a cut list lacks none."""
    turns = zip_longest(*(cause.issues for cause in summary.causes))
    return list(dict.fromkeys(issue.findings[0] for turn in turns for issue in turn if issue))


def governing_passes(summary: Summary) -> list[Finding]:
    """Return the most utilised pass, final or not, of each rule on each kind of member.

    A check of members, unlike one of bars, has one for each storey.
    """
    found: dict[Hashable, Finding] = {}
    for finding in summary.findings:
        result = finding.result
        if finding.standing in (DisplayStatus.PASS, DisplayStatus.REVIEW) and result.utilisation is not None:
            storey = "" if result.check.spec.elements == ("bar",) else summary.storey_of(finding)
            key = result.check, result.item, getattr(summary.element(result.element), "kind", ""), storey
            if result.utilisation > (found.setdefault(key, finding).result.utilisation or 0.0) + 1e-6:
                found[key] = finding
    return list(found.values())


def worked_out(summary: Summary) -> set[Finding]:
    """Return the findings whose formulas are printed: all, or those that matter most in a large model."""
    if len(summary.findings) <= MAX_IN_FULL:
        return set(summary.findings)
    first = islice(governing_passes(summary), MAX_IN_FULL // 4)
    return set(_first(chain(first, of_issues(summary), summary.findings), MAX_IN_FULL))


def _first(findings: Iterable[Finding], count: int) -> Iterable[Finding]:
    return islice(dict.fromkeys(findings), count)
