"""The status that reports show for a result, which also says how a `review` leans and what is accepted."""

from __future__ import annotations

from dataclasses import dataclass
from enum import StrEnum

from checks.core.results import Result, Status
from reports.run import Waiver


class DisplayStatus(StrEnum):
    """The statuses in reports, worst first. The results file and attributes call one a `standing`."""

    FAIL = "fail"
    PROVISIONAL_FAIL = "provisional_fail"
    NOT_CHECKED = "not_checked"
    REVIEW = "review"
    ACCEPTED = "accepted"
    PASS = "pass"

    @property
    def rank(self) -> int:
        """Return the place in the order, from 0 for the worst."""
        return _RANKS[self]

    @property
    def label(self) -> str:
        """Return the words that people read."""
        return _LABELS[self]


_RANKS = {standing: rank for rank, standing in enumerate(DisplayStatus)}
_LABELS = {
    DisplayStatus.FAIL: "Fail",
    DisplayStatus.PROVISIONAL_FAIL: "Review: may fail",
    DisplayStatus.NOT_CHECKED: "Not checked",
    DisplayStatus.REVIEW: "Review",
    DisplayStatus.ACCEPTED: "Accepted",
    DisplayStatus.PASS: "Pass",
}
_OF_STATUS = {status: DisplayStatus(status.value) for status in Status}

MEANINGS = {
    DisplayStatus.FAIL: "Breaks the code.",
    DisplayStatus.PROVISIONAL_FAIL: "Breaks the code if the assumed values are right.",
    DisplayStatus.NOT_CHECKED: "Could not be computed. The issue says what to supply.",
    DisplayStatus.REVIEW: "Meets the code if the assumed values are right.",
    DisplayStatus.ACCEPTED: "Not a pass, but accepted by a waiver.",
    DisplayStatus.PASS: "Meets the code, and rests on no assumed value.",
}


@dataclass(frozen=True, eq=False, slots=True)
class Finding:
    """A result with the status that the reports show for it, and the waiver that accepts it."""

    id: str
    result: Result
    standing: DisplayStatus
    waiver: Waiver | None = None  # only one that applies

    @staticmethod
    def of(result: Result) -> Finding:
        """Return the finding of a result, before any waiver."""
        leans_to_fail = result.status is Status.REVIEW and result.fails
        status = DisplayStatus.PROVISIONAL_FAIL if leans_to_fail else _OF_STATUS[result.status]
        return Finding(result.id, result, status)

    @property
    def status(self) -> str:
        """Return the result's status, or `accepted`."""
        return DisplayStatus.ACCEPTED.value if self.waiver else self.result.status.value

    def accepted_by(self, waiver: Waiver) -> Finding:
        """Return this finding as accepted by a waiver."""
        return Finding(self.id, self.result, DisplayStatus.ACCEPTED, waiver)

    def worst_first(self) -> tuple[int, float, str]:
        """Return a key that sorts by status, then by falling utilisation."""
        # Rounded, so that the last digits of a machine's arithmetic never order alike results.
        return _RANKS[self.standing], -round(self.result.utilisation or 0.0, 6), self.id
