"""A sheet of a workbook as plain data: its columns, rows and layout."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from reports.workbook.styles import CAPTION, CENTRED_HEADING, HEADING, TEXT, TITLE, CellStyle

MAX_ROWS = 1_048_576  # Excel's limit for a sheet
HEADING_ROW = 3

Value = str | float | int | None
CellContent = Value | tuple[Value, CellStyle]  # a bare value takes its column's style
Row = Sequence[CellContent]


class SheetColumn(NamedTuple):
    """A column of a sheet. Its width is in digits."""

    heading: str
    width: float
    style: CellStyle = TEXT
    printed: bool = True  # those that are not come last
    shrinks: bool = False  # narrower where all its text is short
    hidden: bool = False


@dataclass(frozen=True)
class Sheet:
    """A sheet's name, cells and layout."""

    name: str
    columns: Sequence[SheetColumn]
    rows: Sequence[Row]
    is_table: bool = False  # with filters and a frozen heading
    frozen_columns: int = 0
    merged: Sequence[str] = ()
    heights: dict[int, float] = field(default_factory=dict)  # by row, from 1; others fit their text
    details: frozenset[int] = frozenset()  # the rows that are grouped under the row above them
    folded: bool = False  # the details start hidden


def table(
    name: str, caption: str, columns: Sequence[SheetColumn], body: Iterable[Row], frozen_columns: int = 0
) -> Sheet:
    """Return a sheet with a title, a caption, headings and as many of the rows as Excel can hold."""
    rows = list(body)
    if len(rows) > MAX_ROWS - HEADING_ROW:
        caption = (
            f"Only {MAX_ROWS - HEADING_ROW:,} of {len(rows):,} rows fit; the results file has all. {caption}"
        )
        del rows[MAX_ROWS - HEADING_ROW :]
    columns = [_narrowed(each, index, rows) if each.shrinks else each for index, each in enumerate(columns)]
    headings = [
        (each.heading, CENTRED_HEADING if each.style.align == "center" else HEADING) for each in columns
    ]
    top: list[Row] = [[(name, TITLE)], [(caption, CAPTION)], headings]
    return Sheet(name, columns, top + rows, True, frozen_columns, heights={1: 24, 2: 18, HEADING_ROW: 32})


def _narrowed(column: SheetColumn, index: int, rows: Sequence[Row]) -> SheetColumn:
    """Return a column that is no wider than its longest text needs."""
    texts = (cell[0] if isinstance(cell, tuple) else cell for cell in {row[index] for row in rows})
    longest = max((len(str(text or "")) for text in texts), default=0)
    # Room for capitals, and for the filter's button beside the heading.
    return column._replace(width=min(column.width, max(1.15 * longest + 3, len(column.heading) + 5)))
