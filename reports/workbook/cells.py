"""A sheet's cells as XML: numbers and inline strings only, so that nothing can become a formula."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Iterator
from functools import cache, partial
from operator import call

from openpyxl.utils import get_column_letter

from reports.workbook.sheet import CellContent, Sheet, SheetColumn
from reports.workbook.styles import CellStyle
from reports.xml_text import NOT_XML

MAX_CHARACTERS = 32_767  # Excel's limit for a cell
_READ_AS_ESCAPE = re.compile("_(?=x[0-9A-Fa-f]{4}_)")
_ROW_NUMBER = "\0"  # stands in for it, so that a cell that repeats is encoded once
_LINE, _PADDING, _TALLEST = 12.5, 4, 409  # points


def rows_xml(sheet: Sheet, style_id: Callable[[CellStyle], int]) -> Iterator[str]:
    """Yield the XML of each row.

    Heights are estimated for programs that do not fit them, and left free to follow what is typed.
    """
    encoders = [
        cache(partial(_cell, get_column_letter(number), column, style_id))
        for number, column in enumerate(sheet.columns, 1)
    ]
    for number, row in enumerate(sheet.rows, 1):
        cells, lines = zip(*map(call, encoders, row), strict=True)
        if number in sheet.heights:
            layout = f'ht="{sheet.heights[number]}" customHeight="1"'
        else:
            layout = f'ht="{row_height(max(lines))}"'
        if number in sheet.details:
            layout += ' outlineLevel="1"' + ' hidden="1"' * sheet.folded
        elif sheet.folded and number + 1 in sheet.details:
            layout += ' collapsed="1"'
        yield f'<row r="{number}" {layout}>{"".join(cells).replace(_ROW_NUMBER, str(number))}</row>'


def row_height(lines: int) -> float:
    """Return the height in points of a row with this many lines."""
    return min(lines * _LINE + _PADDING, _TALLEST)


def line_count(text: str, width: float, style: CellStyle) -> int:
    """Return the number of lines that a text takes in a column.

    Its width is in digits of 7 pixels, less its indent; a letter is about 0.62 of its size wide.
    """
    room = max(int((7 * width - 12) / (0.62 * style.size)), 1)
    if len(text) <= room and "\n" not in text:
        return 1
    return sum(len(_line_of(room).findall(paragraph)) or 1 for paragraph in text.split("\n"))


@cache
def _line_of(room: int) -> re.Pattern[str]:
    """Return the pattern of one wrapped line of at most `room` letters."""
    return re.compile(rf"\S.{{0,{room - 1}}}(?!\S)|\S{{{room}}}")


def _cell(
    letter: str,
    column: SheetColumn,
    style_id: Callable[[CellStyle], int],
    cell: CellContent,
) -> tuple[str, int]:
    """Return the XML of a cell, and the number of lines that it takes."""
    value, style = cell if isinstance(cell, tuple) else (cell, column.style)
    start = f'<c r="{letter}{_ROW_NUMBER}" s="{style_id(style)}"'
    if not isinstance(value, str):
        is_number = value is not None and math.isfinite(value)
        return f"{start}><v>{value:.15g}</v></c>" if is_number else f"{start}/>", 1
    if not value:
        return f"{start}/>", 1
    lines = line_count(value, column.width, style) if style.wrap else 1
    return f'{start} t="inlineStr"><is><t xml:space="preserve">{_escaped(value)}</t></is></c>', lines


def _escaped(text: str) -> str:
    """Return a text as a cell's XML holds it, cut to Excel's limit."""
    if not text.isprintable():
        text = NOT_XML.sub(" ", text.replace("\r\n", "\n"))
    # Excel counts a letter beyond 16 bits as two.
    if len(text) > MAX_CHARACTERS // 2 and len(units := text.encode("utf-16-le")) > 2 * MAX_CHARACTERS:
        text = units[: 2 * MAX_CHARACTERS - 2].decode("utf-16-le", "ignore") + "…"
    if "_x" in text:
        text = _READ_AS_ESCAPE.sub("_x005F_", text)
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
