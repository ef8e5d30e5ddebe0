"""Reads our own workbook back by its headings, after people have sorted, extended and saved it."""

from __future__ import annotations

import io
import math
import re
import warnings
import zipfile
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import datetime
from itertools import islice, zip_longest
from pathlib import Path
from typing import Any

from openpyxl import load_workbook

from checks.core.check_specs import Check
from reports.baseline_data import Baseline, EarlierIssue, Note
from reports.display_status import DisplayStatus
from reports.errors import ReportError
from reports.issues import IssueKind
from reports.required_steel import TITLE as REQUIRED_STEEL
from reports.run import Waiver
from reports.title_block import NOT_RUN
from reports.workbook import columns as c
from reports.workbook.cause_sheet import CAUSES
from reports.workbook.issue_sheets import CLOSED, ISSUES
from reports.workbook.result_sheets import ASSUMPTIONS, IGNORED, NOTICES, SKIPPED
from reports.workbook.summary_sheet import SUMMARY
from reports.workbook.waiver_sheet import WAIVERS, typed_waiver

MAX_UNPACKED_BYTES = 1_000_000_000  # a larger archive could exhaust the memory
_MAX_ROWS_ABOVE_HEADINGS = 30  # room for a title that a user has added
_MIN_OWN_HEADINGS = 3  # a row with fewer may be a title or data
_OUR_SHEETS = {
    *(SUMMARY, CAUSES, ISSUES, CLOSED, WAIVERS, ASSUMPTIONS, SKIPPED, IGNORED, NOTICES, REQUIRED_STEEL),
    *map(str.capitalize, Check),
}
_NOTES_AND_PICTURES = re.compile(r"comment|/media/|/charts/", re.IGNORECASE)
_STATUS_BY_LABEL = {standing.label.casefold(): standing for standing in DisplayStatus}

RowText = dict[str, str]  # heading to text


@dataclass(frozen=True)
class OldWorkbook:
    """A workbook of an earlier run, as it was read back."""

    baseline: Baseline
    has_additions: bool  # sheets, columns, rows, notes or pictures that a new workbook would lack


def read_workbook(path: Path, content: bytes, with_results: bool = True) -> OldWorkbook:
    """Return what a workbook holds, or raise a `ReportError`.

    The sheets of the checks are long, and only a baseline needs their results.
    """
    reader = _Reader(with_results)
    try:
        reader.read(path, content)
    except (ReportError, MemoryError):
        raise
    except Exception as error:  # openpyxl passes on whatever its zip and XML readers raise
        raise ReportError(
            f"{path}: the workbook is damaged, has a password, or is not .xlsx. Save it again as .xlsx, or "
            "name the NAME.results.json of that run."
        ) from error
    if not reader.has_issue_list:
        raise ReportError(f"{path}: no sheet has the column {c.ISSUE_ID.heading!r}. Name a NAME.issues.xlsx.")
    return OldWorkbook(reader.baseline(path.name), reader.has_additions)


class _Reader:
    """Collects the issues, notes, waivers and result ids of a workbook, and notices what users have added."""

    def __init__(self, with_results: bool) -> None:
        self.with_results = with_results
        self.has_issue_list = self.has_additions = False
        self.issues: dict[str, EarlierIssue] = {}
        self.closed: dict[str, EarlierIssue] = {}
        self.notes: dict[str, Note] = {}
        self.results: set[str] = set()
        self.sharing: dict[str, set[str]] = defaultdict(set)
        self.checks_not_run: tuple[str, ...] = ()
        self.edited: dict[str, tuple[Note, str]] = {}  # on the sheet Causes, with the fingerprint as written
        self.unedited: dict[str, Note] = {}
        self.waivers: list[Waiver] = []
        self.beside_rows: set[Waiver] = set()
        self.waiver_faults: list[str] = []

    def baseline(self, name: str) -> Baseline:
        """Return what was read, under the name of its file."""
        issues = {}
        for key, issue in self.issues.items():
            results = {key} if IssueKind.of(key) is IssueKind.RESULT else self.sharing[key]
            issues[key] = replace(issue, results=frozenset(results))
        # What is typed beside a cause is newer than the sheet Waivers, which comes after it.
        waivers = tuple(sorted(self.waivers, key=self.beside_rows.__contains__))
        known, faults = frozenset(self.results), tuple(self.waiver_faults)
        return Baseline(name, issues, known, self._notes(), self.closed, self.checks_not_run, waivers, faults)

    def _notes(self) -> dict[str, Note]:
        """Return the notes. That of a result stands on two sheets, and the copy that was edited counts."""
        notes = {key: note for key, note in self.unedited.items() if key not in self.issues} | self.notes
        for key, (note, as_written) in self.edited.items():
            other = self.notes.get(key, Note())
            notes[key] = note if other.fingerprint == as_written else other.joined(note)
        return {key: note for key, note in notes.items() if note}

    def read(self, path: Path, content: bytes) -> None:
        """Read every sheet."""
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_BYTES:
                raise ReportError(f"{path}: it unpacks to more than {MAX_UNPACKED_BYTES / 1e6:,.0f} MB.")
            self.has_additions = any(map(_NOTES_AND_PICTURES.search, archive.namelist()))
        with warnings.catch_warnings(action="ignore"):
            book = load_workbook(io.BytesIO(content), read_only=True, keep_links=False)
            for sheet in book.worksheets:
                self.has_additions |= sheet.title not in _OUR_SHEETS
                width = sheet.max_column or 0
                sheet.reset_dimensions()  # some programs state them wrongly
                if sheet.title == SUMMARY:
                    facts = dict(sheet.iter_rows(max_col=2, values_only=True))
                    self.checks_not_run = tuple(re.findall(r"\w+", _text(facts.get(NOT_RUN))))
                else:
                    self._read_sheet(f"{path}, sheet {sheet.title}", sheet.iter_rows(values_only=True), width)

    def _read_sheet(self, name: str, rows: Iterator[tuple[Any, ...]], width: int) -> None:
        """Read a table, which is known by its headings and not by its sheet's name."""
        top = ([_text(cell) for cell in row] for row in islice(rows, _MAX_ROWS_ABOVE_HEADINGS))
        ours = (each for each in enumerate(top, 1) if sum(map(c.is_ours, each[1])) >= _MIN_OWN_HEADINGS)
        above, headings = next(ours, (0, []))
        named = list(filter(None, headings))
        self.has_additions |= not named or not all(map(c.is_ours, named)) or len(set(named)) < width
        if c.ROW_ID.heading in headings:
            for number, row in enumerate(rows, above + 1):
                for record in self._records(headings, iter([row])):
                    self._read_waiver(f"{name}, row {number}", record, c.CAUSE.heading in headings)
                    self._read_note(record)
            return
        if c.ISSUE_ID.heading in headings:
            is_closed = c.OUTCOME.heading in headings
            self.has_issue_list |= not is_closed
            for record in self._records(headings, rows):
                self._read_issue(record, self.closed if is_closed else self.issues)
            return
        self.has_additions |= c.COMMENT.heading in headings or c.ASSIGNEE.heading in headings
        if self.with_results and c.RESULT_ID.heading in headings:
            for record in self._records(headings, rows):
                result = record.get(c.RESULT_ID.heading, "")
                self.results.add(result)
                for issue in record.get(c.SHARED_ISSUES.heading, "").split():
                    self.sharing[issue].add(result)

    def _records(self, headings: list[str], rows: Iterator[tuple[Any, ...]]) -> Iterator[RowText]:
        """Yield each row that is not empty, as its texts by heading."""
        for row in rows:
            record = {h or "": text for h, cell in zip_longest(headings, row) if (text := _text(cell))}
            self.has_additions |= "" in record
            if record:
                yield record

    def _read_waiver(self, place: str, record: RowText, beside_row: bool) -> None:
        try:
            if waiver := typed_waiver(record):
                self.waivers.append(waiver)
                self.beside_rows.update([waiver] if beside_row else [])
        except ValueError as error:
            self.waiver_faults.append(f"{place}: {error}.")

    def _read_note(self, record: RowText) -> None:
        """Read the note in a row of the sheet Causes."""
        columns = (c.ROW_ID, c.ASSIGNEE, c.COMMENT, c.NOTE_AS_WRITTEN, c.CAUSE, c.WRONG)
        key, assignee, comment, as_written, title, message = (record.get(x.heading, "") for x in columns)
        note = Note(assignee, comment)
        self.has_additions |= bool(note and not key)
        if not (key and title):
            return
        if note.fingerprint == as_written:
            self.unedited[key] = note
        else:
            self.edited[key] = note, as_written
        if note:
            self.closed.setdefault(key, EarlierIssue(key, None, None, title, "", message))

    def _read_issue(self, record: RowText, issues: dict[str, EarlierIssue]) -> None:
        columns = (c.ISSUE_ID, c.STATUS, c.UTILISATION, c.ELEMENT, c.STOREY, c.WRONG, c.ASSIGNEE, c.COMMENT)
        cells = (record.get(column.heading, "") for column in columns)
        key, status, utilisation, element, storey, message, assignee, comment = cells
        standing = _STATUS_BY_LABEL.get(status.casefold())
        self.has_additions |= not key or bool(status and not standing)
        if key:
            issues[key] = EarlierIssue(key, standing, _number(utilisation), element, storey, message)
            if note := Note(assignee, comment):
                self.notes[key] = self.notes.get(key, Note()).joined(note)


def _text(cell: object) -> str:
    """Return a cell as text, also where Excel took it for a date or a number."""
    if isinstance(cell, datetime):
        return cell.isoformat(" ", "minutes").removesuffix(" 00:00")
    text = "" if cell is None else str(getattr(cell, "text", cell))
    return text.replace("_x000D_", "").replace("_x005F_", "_").strip()


def _number(text: str) -> float | None:
    """Return the finite number in a text, which may have a decimal comma, or None."""
    try:
        number = float(text.replace(",", "."))
    except ValueError:
        return None
    return number if math.isfinite(number) else None
