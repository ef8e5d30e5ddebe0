"""Sheets to an .xlsx file.

openpyxl makes the workbook, with its styles, filters and page set-up. The cells are put in as text, since a
cell object apiece takes ten times as long.
"""

from __future__ import annotations

import io
import re
import zipfile
from collections.abc import Sequence
from functools import cache

from openpyxl import Workbook
from openpyxl.cell import Cell
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.properties import PageSetupProperties
from openpyxl.worksheet.worksheet import Worksheet

from reports.workbook.cells import rows_xml
from reports.workbook.sheet import HEADING_ROW, Sheet
from reports.workbook.styles import CellStyle
from reports.xml_text import NOT_XML

_WIDEST_ON_A4 = 190  # characters
_NO_CELLS = re.compile(rb"<sheetData\s*/>|<sheetData>.*</sheetData>", re.DOTALL)
_DIMENSION = re.compile(rb'(?<=<dimension ref=")[^"]*')


def workbook_bytes(sheets: Sequence[Sheet], title: str) -> bytes:
    """Return the .xlsx file of the sheets."""
    book = Workbook()
    book.remove(book.active)
    book.properties.creator, book.properties.title = "Ferrocheck", NOT_XML.sub(" ", title)
    cells = {}
    for number, sheet in enumerate(sheets, 1):
        page = book.create_sheet(sheet.name)
        _lay_out(page, sheet, title)
        cells[f"xl/worksheets/sheet{number}.xml"] = sheet, _cells(page, sheet)
    empty, full = io.BytesIO(), io.BytesIO()
    book.save(empty)
    with (
        zipfile.ZipFile(empty) as unfilled,
        zipfile.ZipFile(full, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as out,
    ):
        for name in unfilled.namelist():
            content = unfilled.read(name)
            out.writestr(name, _filled(content, *cells[name]) if name in cells else content)
    return full.getvalue()


def _filled(empty: bytes, sheet: Sheet, cells: bytes) -> bytes:
    """Return the XML of an empty sheet with its cells put in."""
    before, after = _NO_CELLS.split(empty)
    extent = f"A1:{get_column_letter(len(sheet.columns))}{len(sheet.rows)}"
    return b"".join((_DIMENSION.sub(extent.encode(), before), b"<sheetData>", cells, b"</sheetData>", after))


def _lay_out(page: Worksheet, sheet: Sheet, title: str) -> None:
    """Set a sheet's column widths, filter, frozen panes and page set-up."""
    page.sheet_view.showGridLines = False
    for number, column in enumerate(sheet.columns, 1):
        dimension = page.column_dimensions[get_column_letter(number)]
        dimension.width, dimension.hidden = column.width, column.hidden
    for cells in sheet.merged:
        page.merge_cells(cells)
    if sheet.is_table:
        page.freeze_panes = f"{get_column_letter(sheet.frozen_columns + 1)}{HEADING_ROW + 1}"
        page.auto_filter.ref = f"A{HEADING_ROW}:{get_column_letter(len(sheet.columns))}{len(sheet.rows)}"
        page.print_title_rows = f"{HEADING_ROW}:{HEADING_ROW}"
    if sheet.details:
        page.sheet_properties.outlinePr.summaryBelow = False
        page.sheet_format.outlineLevelRow = 1
    printed = [column.width for column in sheet.columns if column.printed]
    page.print_area = f"A1:{get_column_letter(len(printed))}{len(sheet.rows)}"
    page.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
    page.page_setup.fitToHeight = 0
    page.page_setup.orientation = "landscape" if sheet.is_table else "portrait"
    page.page_setup.paperSize = page.PAPERSIZE_A4 if sum(printed) <= _WIDEST_ON_A4 else page.PAPERSIZE_A3
    page.page_margins.bottom = 0.8
    page.page_margins.left = page.page_margins.right = page.page_margins.top = 0.5
    page.oddFooter.left.text = "Ferrocheck: " + NOT_XML.sub(" ", title)[:80].replace("&", "&&")
    page.oddFooter.right.text = "&A, page &P of &N"


def _cells(page: Worksheet, sheet: Sheet) -> bytes:
    """Return the XML of a sheet's rows, and register their styles with the workbook."""

    @cache
    def style_id(style: CellStyle) -> int:
        cell = Cell(page)
        style.apply(cell)
        return cell.style_id

    return b"".join(row.encode() for row in rows_xml(sheet, style_id))
