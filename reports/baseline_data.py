"""What is kept of an earlier run: its issues, and what people typed beside them."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass, field

from reports.display_status import DisplayStatus
from reports.fingerprint import fingerprint
from reports.run import Waiver


@dataclass(frozen=True)
class Note:
    """The assignee and the comment that people typed beside an issue in the workbook."""

    assignee: str = ""
    comment: str = ""

    def __bool__(self) -> bool:
        return bool(self.assignee or self.comment)

    @property
    def fingerprint(self) -> str:
        """Return a short text that changes with the note, by which an edited copy is told from the other."""
        return f"n{fingerprint(repr((self.assignee.split(), self.comment.split())))}"

    def joined(self, other: Note) -> Note:
        """Return a note with the words of both, and neither's twice."""
        return Note(_joined(self.assignee, other.assignee), _joined(self.comment, other.comment))


@dataclass(frozen=True)
class EarlierIssue:
    """An issue as an earlier report listed it."""

    id: str
    standing: DisplayStatus | None  # None where someone typed over it
    utilisation: float | None = None
    element: str = ""  # in words
    storey: str = ""
    message: str = ""
    results: frozenset[str] = frozenset()  # empty where they are not known


@dataclass(frozen=True)
class Baseline:
    """An earlier run. Its issues and notes are keyed by issue id, and `results` holds its result ids."""

    name: str  # of its file
    issues: Mapping[str, EarlierIssue] = field(default_factory=dict)
    results: frozenset[str] = frozenset()
    notes: Mapping[str, Note] = field(default_factory=dict)
    closed: Mapping[str, EarlierIssue] = field(default_factory=dict)  # issues that were already gone then
    checks_not_run: tuple[str, ...] = ()
    waivers: tuple[Waiver, ...] = ()  # those typed in its workbook
    waiver_faults: tuple[str, ...] = ()  # why others there cannot be read


def _joined(first: str, second: str) -> str:
    """Return the text that contains the other in whole words, or else both on separate lines."""
    for whole, part in ((first, second), (second, first)):
        if not part or re.search(rf"(?<!\w){re.escape(part)}(?!\w)", whole):
            return whole
    return f"{first}\n{second}"
