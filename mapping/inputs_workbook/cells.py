"""The tables of an inputs workbook as cells by their headings, however people have edited and saved it."""

from __future__ import annotations

import math
import warnings
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import date, time, timedelta
from pathlib import Path
from typing import Any, NamedTuple

from mapping.forces.tables.sheets import TableSheet, read_sheets
from mapping.settings.table import SettingsError


class Percentage(float):
    """A number in a cell that shows it as a percentage: 1.5 % is held as 0.015."""


class Uncalculated(str):
    """A formula whose value the workbook does not hold."""


class Row(NamedTuple):
    """A row's place in words, and its cells that are not empty."""

    place: str
    cells: list[tuple[str, Any]]  # each with its heading, which may be ""


@dataclass(frozen=True)
class Table:
    """The headings of a sheet and the rows under them. Without headings, no table was found on it."""

    sheet: str
    headings: list[str]
    rows: list[Row]


def read_tables(path: Path, is_heading: Callable[[list[str]], bool]) -> Iterator[Table]:
    """Yield the table of each sheet, or raise SettingsError."""
    from openpyxl import load_workbook  # slow to load, and most runs have no workbook

    sheets = read_sheets(path, lambda _: True, lambda _: False, None)
    if not all(sheet.name for sheet in sheets):
        raise SettingsError(f"{path} is not an .xlsx workbook; save it as one")
    with warnings.catch_warnings(action="ignore"):
        formats = load_workbook(path, keep_links=False)
    for sheet in sheets:
        rows = _as_shown(sheet, formats[sheet.name])
        top = next((number for number, cells in rows.items() if is_heading(list(map(text_of, cells)))), None)
        headings = list(map(text_of, rows[top])) if top else []
        body = [
            Row(
                f"{sheet}, row {number}",
                [each for each in zip(headings, cells, strict=True) if text_of(each[1])],
            )
            for number, cells in rows.items()
            if top and number > top and list(map(text_of, cells)) != headings
        ]
        yield Table(sheet.name, headings, body)


def _as_shown(sheet: TableSheet, formats: Any) -> dict[int, list[Any]]:
    """Return the rows by their numbers. A value that is merged down several rows holds in each of them."""
    rows = {number: list(cells) for number, cells in sheet.rows}
    for number, cells in rows.items():
        for index, cell in enumerate(cells):
            written = formats.cell(number, index + 1)
            if type(cell) in (int, float) and "%" in _outside_quotes(written.number_format):
                cells[index] = Percentage(cell)
            elif written.data_type == "f" and cell == written.value:
                cells[index] = Uncalculated(cell)
    for merged in formats.merged_cells.ranges:
        first, index = rows.get(merged.min_row, []), merged.min_col - 1
        for number, cells in rows.items():
            if merged.min_row < number <= merged.max_row and index < len(first):
                cells[index] = first[index]
    return rows


def _outside_quotes(number_format: str) -> str:
    """Return a number format without its literal text, where % scales nothing."""
    return "".join(number_format.replace("\\%", "").split('"')[::2])


def text_of(cell: object) -> str:
    """Return a cell as text, with a whole number as it was typed."""
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    return str(cell).replace("\u00a0", " ").replace("\u200b", "").replace("_x000D_", "").strip()


def value_of(cell: object, name: str) -> Any:
    """Return the value in a cell for the setting `name`. Raises ValueError."""
    if isinstance(cell, float) and math.isnan(cell):
        raise ValueError("the cell shows an error")
    if isinstance(cell, date | time | timedelta):
        raise ValueError(
            "the spreadsheet has made a date of it; set the cell's format to General and retype it"
        )
    if isinstance(cell, Percentage):
        return round(cell * 100, 10) if name.endswith("_percent") else float(cell)
    if isinstance(cell, Uncalculated):
        raise ValueError("its formula has not been calculated; open the workbook and save it again")
    return text_of(cell) if isinstance(cell, str) else cell
