"""The sheet Causes: one row per cause, with its elements folded under it."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import groupby

from checks.core.wording import counted
from reports.baseline_data import Note
from reports.causes import Cause, CauseCategory
from reports.changes import Change
from reports.display_status import Finding
from reports.issues import Issue, IssueKind
from reports.summary import Summary
from reports.workbook import columns as c
from reports.workbook.sheet import HEADING_ROW, CellContent, Row, Sheet, SheetColumn, table
from reports.workbook.styles import BAND, CHANGES, STATUS_STYLES, STRONG, TEXT, UNDER

CAUSES = "Causes"

_CAPTION = (
    "One row per cause; + in the margin shows its elements. The yellow cells are yours, and are kept from "
    "run to run. To accept a row, fill in its last two and check again."
)
_ADVICE = {CauseCategory.TO_STATE: ", in the inputs workbook or the settings"}
_MOST_UNFOLDED = 30  # rows of elements; more start folded
_MOST_PER_ASSUMPTION = 500  # elements; the sheet of each check has them all
_MAX_STOREYS = 2
_TYPED = (c.ASSIGNEE, c.COMMENT, c.ACCEPT_UP_TO, c.ACCEPTED_BECAUSE)

Cells = dict[SheetColumn, CellContent]


def cause_sheet(summary: Summary, notes: Mapping[str, Note]) -> Sheet:
    """Return the sheet Causes. `notes` is keyed by the id of a cause, an issue or a result."""
    columns = (
        *(c.NUMBER, c.STATUS, c.CAUSE, *([c.CHANGE] if summary.changes else []), c.STOREY),
        *([c.GRID] if summary.run.model.grids else []),
        *(c.TAG, c.UTILISATION, c.WRONG, c.REMEDY, *_TYPED, c.ROW_ID, c.NOTE_AS_WRITTEN),
    )
    rows: list[Row] = []
    under: list[int] = []
    for category, numbered in groupby(enumerate(summary.causes, 1), key=lambda each: each[1].category):
        causes = list(numbered)
        title = f"{category.label} ({len(causes):,}){_ADVICE.get(category, '')}"
        rows.append([(title, BAND), *[(None, BAND)] * (len(columns) - 1)])
        for number, cause in causes:
            head = {c.NUMBER: number, **_head(summary, cause, notes)}
            for cells in (head, *_elements(summary, cause, notes)):
                rows.append([cells.get(column, (None, TEXT)) for column in columns])
                under += [] if cells is head else [HEADING_ROW + len(rows)]
    sheet = table(CAUSES, _CAPTION if rows else f"No issues. {summary.verdict}", columns, rows, 3)
    return replace(sheet, details=frozenset(under), folded=len(under) > _MOST_UNFOLDED)


def ids_on_sheet(summary: Summary) -> set[str]:
    """Return the ids of the rows that have cells for a note."""
    unchecked = (f.id for i in summary.issues if i.kind is IssueKind.SUPPLY for f in i.findings)
    return {*(cause.id for cause in summary.causes), *unchecked}


def _head(summary: Summary, cause: Cause, notes: Mapping[str, Note]) -> Cells:
    """Return the row of a cause. Its change is the worst among its issues."""
    changes = {summary.change(issue) for issue in cause.issues}
    change = changes.pop() if len(changes) == 1 else Change.WORSE
    clause = f" [{cause.clause}]" if cause.clause else ""
    can_be_accepted = cause.category not in (CauseCategory.TO_STATE, CauseCategory.ACCEPTED)
    storeys = summary.storeys_of(cause)
    return {
        **(_where(summary, cause.findings[0], "") if len(cause.findings) == 1 else {}),
        c.STATUS: (cause.standing.label, STATUS_STYLES[cause.standing]),
        c.CAUSE: (f"{cause.title}{clause}\n{cause.extent}", STRONG),
        c.CHANGE: change and (change.label, CHANGES[change]),
        c.STOREY: "\n".join(storeys) if len(storeys) <= _MAX_STOREYS else counted(len(storeys), "storey"),
        c.UTILISATION: c.utilisation_cell(cause.utilisation),
        c.WRONG: cause.message,
        c.REMEDY: cause.remedy,
        **_typed(cause.id, notes, can_be_accepted),
    }


def _elements(summary: Summary, cause: Cause, notes: Mapping[str, Note]) -> Iterator[Cells]:
    """Yield the rows under a cause: one per result, or for an assumption one per element."""
    for issue in cause.issues:
        if issue.kind is IssueKind.ASSUMED:
            yield from _resting_on(summary, issue, named=len(cause.issues) > 1)
            continue
        change = summary.change(issue)
        for finding in issue.findings:
            result = finding.result
            yield {
                **_where(summary, finding, result.place.label),
                c.CHANGE: change and (change.label, CHANGES[change]),
                c.UTILISATION: c.utilisation_cell(result.utilisation),
                **({c.WRONG: result.message, c.REMEDY: issue.remedy} if len(cause.findings) > 1 else {}),
                **_typed(finding.id, notes, can_be_accepted=True),
            }


def _resting_on(summary: Summary, issue: Issue, named: bool) -> Iterator[Cells]:
    """Yield a row for each element that rests on an assumption, which is `named` among several."""
    worst = {finding.result.element: finding for finding in reversed(issue.findings)}
    for number, name in enumerate(issue.elements[:_MOST_PER_ASSUMPTION]):
        words: Cells = {c.WRONG: issue.message, c.REMEDY: issue.remedy} if named and not number else {}
        utilisation = c.utilisation_cell(worst[name].result.utilisation)
        yield {**_where(summary, worst[name], ""), c.UTILISATION: utilisation, **words}
    if (more := len(issue.elements) - _MOST_PER_ASSUMPTION) > 0:
        yield {c.CAUSE: (f"and {counted(more, 'more element')}, on the sheets of the checks", UNDER)}


def _where(summary: Summary, finding: Finding, label: str) -> Cells:
    name = finding.result.element
    return {
        c.STATUS: (finding.standing.label, UNDER),
        c.CAUSE: (summary.title(name) + (f" ({label})" if label else ""), UNDER),
        c.STOREY: summary.storey_of(finding),
        c.GRID: summary.grid_of(finding),
        c.TAG: summary.element(name).tag,
    }


def _typed(name: str, notes: Mapping[str, Note], can_be_accepted: bool) -> Cells:
    """Return the cells that people type into, and the id by which they are read back."""
    note = notes.get(name, Note())
    waiver: Cells = {c.ACCEPT_UP_TO: None, c.ACCEPTED_BECAUSE: None} if can_be_accepted else {}
    return {
        c.ASSIGNEE: note.assignee,
        c.COMMENT: note.comment,
        c.ROW_ID: name,
        c.NOTE_AS_WRITTEN: note.fingerprint,
        **waiver,
    }
