"""Writes the inputs workbook for one model, with every answer left empty."""

from __future__ import annotations

import io
import re
import textwrap
from collections.abc import Iterator, Sequence
from typing import Any

from openpyxl import Workbook
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.properties import PageSetupProperties

from checks.core.results import Status
from ifc_reader.elements import Kind
from ifc_reader.wording import listed
from mapping.building import Building
from mapping.inputs_workbook import layout
from mapping.inputs_workbook.asking import FOR_EACH_ELEMENT, OPTIONS, Asked, asked_for
from mapping.inputs_workbook.layout import RuleTable
from mapping.inputs_workbook.model_rows import ModelRow, model_rows
from mapping.inputs_workbook.questions import Question
from mapping.settings.parameters import GROUPS, parameters_of

_NAVY, _GREY, _YELLOW = "1F3552", "595959", "FFF8D6"
_RULE = Side("thin", color="D0D5DD")
_BORDER = Border(left=_RULE, right=_RULE, top=_RULE, bottom=_RULE)
_CONTROL_CHARACTERS = re.compile(r"[\x00-\x1f\ufffe\uffff\ud800-\udfff]")
_LISTS = "Lists"
_EMPTY_ROWS = 12
_FIRST = ("design.code", "design.annex")  # every result rests on these
_QUESTION_COLUMNS = {
    **{layout.QUESTION: 44, layout.SETTING: 25, layout.ANSWER: 16, layout.UNIT: 8},
    **{layout.WAITING: 9, layout.WHY: 62},
}


def workbook_bytes(building: Building, questions: Sequence[Question]) -> bytes:
    """Return the .xlsx file."""
    book, rows = _Book(building.model.files[0].path.name), model_rows(building)
    tables = [table for table in layout.RULE_TABLES if rows.get(table, True)]
    _questions(book, building, questions, tables)
    for table in tables:
        if table in rows:
            _listing(book, table, rows[table])
        else:
            _empty_table(book, table, building)
    _more(book, {question.parameter.name for question in questions if question.parameter})
    return book.content()


class _Reference(str):
    """A text that is read back but not by people, so that it gives its row no height."""


class _Book:
    """A workbook that is filled sheet by sheet and row by row."""

    def __init__(self, model_name: str) -> None:
        self._book, self._model_name = Workbook(), model_name
        self._lists = self._book.active
        self._lists.title, self._lists.sheet_state = _LISTS, "hidden"
        self._ranges: dict[tuple[str, ...], str] = {}
        self._widths: Sequence[float] = ()
        self._row = 0

    def start(self, name: str, caption: str, widths: Sequence[float]) -> None:
        """Begin a sheet, with its title and caption."""
        self._sheet = sheet = self._book.create_sheet(name, len(self._book.worksheets) - 1)
        self._widths, self._row = widths, 2
        self._validations: dict[tuple[str, ...], DataValidation] = {}
        sheet.sheet_view.showGridLines = False
        sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
        sheet.page_setup.orientation, sheet.page_setup.fitToHeight = "landscape", 0
        sheet.page_setup.paperSize = sheet.PAPERSIZE_A4
        for number, width in enumerate(widths, 1):
            sheet.column_dimensions[get_column_letter(number)].width = width
        _put(sheet, 1, 1, f"{name}: {self._model_name}").font = Font("Arial", 14, bold=True, color=_NAVY)
        _put(sheet, 2, 1, caption).font = Font("Arial", 10, color=_GREY)
        sheet.row_dimensions[1].height = 22

    def headings(self, names: Sequence[str]) -> None:
        """Add the row of headings, which stays in view."""
        for cell in self.row(names):
            cell.font = Font("Arial", 10, bold=True, color="FFFFFF")
            cell.fill = PatternFill("solid", start_color=_NAVY)
        self._sheet.freeze_panes = f"B{self._row + 1}"

    def band(self, title: str) -> None:
        """Add the title of a group of rows."""
        for cell in self.row([title, *[None] * (len(self._widths) - 1)]):
            cell.font = Font("Arial", 10, bold=True, color=_NAVY)
            cell.fill, cell.border = PatternFill("solid", start_color="DFE6F0"), Border()

    def row(self, values: Sequence[str | int | Asked | None], colour: str = "000000") -> list[Any]:
        """Add a row and return its cells. What is `Asked` becomes an empty cell to fill in."""
        self._row += 1
        cells, lines = [], 1
        for number, (value, width) in enumerate(zip(values, self._widths, strict=True), 1):
            cell = _put(self._sheet, self._row, number, None if isinstance(value, Asked) else value)
            cell.font, cell.border = Font("Arial", 10, color=colour), _BORDER
            cell.alignment = Alignment("center" if isinstance(value, int) else "left", "top", wrap_text=True)
            if isinstance(value, Asked):
                self._ask(cell, value)
            elif isinstance(value, _Reference):
                cell.font, cell.alignment = Font("Arial", 8, color=_GREY), Alignment("fill", "top")
            elif isinstance(value, str):
                lines = max(lines, len(textwrap.wrap(value, int(1.15 * width))))
            cells.append(cell)
        self._sheet.row_dimensions[self._row].height = min(13 * lines + 5, 409)
        return cells

    def _ask(self, cell: Any, asked: Asked) -> None:
        cell.fill = PatternFill("solid", start_color=_YELLOW)
        if not asked.unit:
            cell.number_format = "@" if asked.is_text else "General"  # Excel would take 1/2 for a date
        if asked.choices:
            if asked.choices not in self._validations:
                # Other spellings and classes are read too, so a value that is not listed is let through.
                dropdown = DataValidation("list", self._range(asked.choices), allow_blank=True)
                self._validations[asked.choices] = dropdown
                self._sheet.add_data_validation(dropdown)
            self._validations[asked.choices].add(cell)

    def _range(self, choices: tuple[str, ...]) -> str:
        """Return the cells that hold a drop-down's entries, which may be too long for its own formula."""
        if choices not in self._ranges:
            number = len(self._ranges) + 1
            for row, choice in enumerate(choices, 1):
                _put(self._lists, row, number, choice)
            letter = get_column_letter(number)
            self._ranges[choices] = f"{_LISTS}!${letter}$1:${letter}${len(choices)}"
        return self._ranges[choices]

    def content(self) -> bytes:
        """Return the file."""
        self._book.active, self._book.properties.creator = 0, "Ferrocheck"
        content = io.BytesIO()
        self._book.save(content)
        return content.getvalue()


def _put(sheet: Any, row: int, column: int, value: str | int | None) -> Any:
    """Return a cell that is given a value. A name that starts with = stays text."""
    if not isinstance(value, str):
        return sheet.cell(row, column, value)
    cell = sheet.cell(row, column, _CONTROL_CHARACTERS.sub(" ", value) or None)
    cell.data_type, cell.number_format = "s", "@"
    return cell


def _questions(
    book: _Book, building: Building, questions: Sequence[Question], tables: Sequence[RuleTable]
) -> None:
    caption = (
        "Fill in the yellow cells, save beside the model, and check. The most decisive come first. An answer "
        "fills what the model does not say; the other sheets state exceptions."
    )
    book.start(layout.QUESTIONS, caption, list(_QUESTION_COLUMNS.values()))
    book.headings(list(_QUESTION_COLUMNS))
    for name in _FIRST:
        if getattr(building.settings.design, name.partition(".")[2]) is None:
            book.row(_setting(OPTIONS[name], None, ""))
    for question in questions:
        if parameter := question.parameter:
            sheets = [table.name for table in tables if parameter in table.parameters]
            asked, waiting = asked_for(parameter), len(question.waiting) or None
            if parameter in FOR_EACH_ELEMENT:
                sheet = sheets[0] if sheets else layout.RULES.name
                where = f"Answer on the sheet {sheet}{_slabs_named(building, question)}."
                book.row([asked.question, parameter.name, None, None, waiting, f"{question.why} {where}"])
            else:
                where = f" Exceptions go on: {', '.join(sheets)}." if sheets else ""
                book.row(_setting(asked, waiting, question.why + where))
    if others := [question for question in questions if question.parameter is None]:
        book.band("No value settles these")
        for question in others:
            book.row(
                ["Change the model or the design", None, None, None, len(question.waiting), question.why]
            )


def _slabs_named(building: Building, question: Question) -> str:
    """Return the words that name the slabs at which results could not be checked for want of an answer."""
    unchecked = (each for each in question.waiting if each.status is Status.NOT_CHECKED)
    ids = {name for result in unchecked for name in (result.element, *result.related[:1])}
    names = [slab.name or slab.id for slab in building.structure.of_kind(Kind.SLAB) if slab.id in ids]
    return f", for {listed(names)}" if names and question.parameter in layout.SLABS.parameters else ""


def _setting(asked: Asked, waiting: int | None, why: str) -> list[str | int | Asked | None]:
    return [asked.question, asked.name, asked, asked.unit, waiting, why or asked.remark]


def _listing(book: _Book, table: RuleTable, rows: Sequence[ModelRow]) -> None:
    """Add a sheet with a row for each floor, material, type or slab."""
    first = {table.keys[0]: 30, layout.AS_MODELLED: 44, layout.COUNT: 8}
    narrowed = any(row.guids for row in rows)
    asked = _start_table(book, table, first, ["guid"] * narrowed)
    for row in rows:
        book.row([row.key, row.as_modelled, row.elements, *asked, *[_Reference(row.guids)] * narrowed])


def _empty_table(book: _Book, table: RuleTable, building: Building) -> None:
    """Add a sheet on which users make their own selections."""
    model = building.model
    rooms = (name for room in model.rooms for name in (room.long_name, f"{room.name} {room.long_name}"))
    choices = {
        "storey": [storey.name for storey in model.storeys],
        "space": sorted({name.strip() for name in rooms} - {""}),
        "kind": [*sorted({member.kind.value for member in model.members}), "bar"],
        "type": sorted({member.type_name for member in model.members} - {""}),
    }
    keys = [Asked(key, "", choices=tuple(choices.get(key, ())), is_text=True) for key in table.keys]
    asked = _start_table(book, table, dict.fromkeys(table.keys, 20))
    for _ in range(_EMPTY_ROWS):
        book.row([*keys, *asked])


def _start_table(
    book: _Book, table: RuleTable, first: dict[str, int], last: Sequence[str] = ()
) -> list[Asked]:
    """Begin a sheet of rules, and return what each of its rows asks for."""
    asked = [*map(asked_for, table.parameters), Asked(layout.NOTE, "", is_text=True)]
    book.start(
        table.name,
        table.caption,
        [*first.values(), *(max(len(a.name) + 3, 17) for a in asked), *[26] * len(last)],
    )
    meanings = (f"{each.question} ({each.unit})" if each.unit else each.question for each in asked)
    book.row([*[None] * len(first), *meanings, *[None] * len(last)], _GREY)
    book.headings([*first, *(each.name for each in asked), *last])
    return asked


def _more(book: _Book, asked_already: set[str]) -> None:
    caption = "All optional. An answer holds for the whole model, wherever the model itself says nothing."
    book.start(layout.MORE, caption, [w for name, w in _QUESTION_COLUMNS.items() if name != layout.WAITING])
    book.headings([name for name in _QUESTION_COLUMNS if name != layout.WAITING])
    for title, group in _groups():
        if rest := [each for each in group if each.name not in asked_already]:
            book.band(title)
            for each in rest:
                book.row([each.question, each.name, each, each.unit, each.remark])


def _groups() -> Iterator[tuple[str, list[Asked]]]:
    """Yield the title and the settings of each group."""
    options = [each for name, each in OPTIONS.items() if name not in _FIRST]
    for table in dict.fromkeys(each.name.partition(".")[0] for each in options):
        yield table.capitalize(), [each for each in options if each.name.startswith(f"{table}.")]
    for group, title in GROUPS.items():
        if group != "forces":  # they have a table of their own
            yield title, [asked_for(each) for each in parameters_of(group) if each not in FOR_EACH_ELEMENT]
