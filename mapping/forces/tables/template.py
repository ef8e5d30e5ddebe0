"""Writes our own force table, empty, with a row for each column length and rows for each beam."""

from __future__ import annotations

import io
import re
from collections.abc import Iterable, Sequence
from typing import Any

from checks.core import units
from checks.core.unit_texts import name_as_printed
from checks.core.units import Quantity
from ifc_reader.elements import Kind, Member
from mapping.building import Building
from mapping.forces.beam_diagrams import axis_of
from mapping.forces.tables.native_rows import BEAM_HEADINGS, FOR_THE_READER, FORCE_PARAMETERS
from mapping.structure.parts import ColumnLength
from mapping.structure.section import PlanShape

_HEADINGS = ("GlobalId", "Tag", "Name", "Storey", "Length", *FOR_THE_READER, "Combination")
_BEAM_HEADINGS = ("GlobalId", "Tag", "Name", "Storey", "x_m", "Combination")
_WIDTHS = {"GlobalId": 26, "Name": 30, "Storey": 16, "Combination": 16}
_CONTROL_CHARACTERS = re.compile(r"[\x00-\x1f\ufffe\uffff\ud800-\udfff]")
_HELP = (
    "Fill in design forces, with their load factors, and save. The check reads this file beside the model.",
    "A row left empty gives no forces. In a row with N_kN, a moment left empty is zero.",
    "Copy a row for each further combination, and name it under Combination.",
    "Length counts a column's lengths between floors, from the bottom.",
    "y is the strong axis. For square and round sections it is the axis nearest the model's X.",
    "Without V_kN, punching takes N below less N above within each named combination.",
    'Name a row of extremes "envelope": it is then never subtracted.',
    "On the sheet Beams, x_m runs in plan from the end with the lower X, or the lower Y for a beam along Y.",
    "A beam's row needs My_kNm, positive in sagging, and Vz_kN, positive where My grows with x.",
    "Add a row at each support and point load, and two where the shear steps.",
)


def template_bytes(building: Building) -> bytes:
    """Return the table as an .xlsx file, with a sheet of help."""
    from openpyxl import Workbook

    structure = building.structure
    lengths = [length for length in structure.lengths if structure.is_concrete(length.column)]
    lengths.sort(key=lambda each: (round(each.z1, -3), _natural(each.column.name), each.column.id))
    beams = sorted(
        structure.of_kind(Kind.BEAM), key=lambda each: (round(each.body.z1, -3), _natural(each.name), each.id)
    )
    book = Workbook()
    book.active.title = "Forces"
    _fill(
        book.active,
        _HEADINGS,
        [parameter.name for parameter in FORCE_PARAMETERS.values()],
        map(_row, lengths),
    )
    if beams:
        rows = (row for beam in beams for row in _beam_rows(beam))
        _fill(book.create_sheet("Beams"), _BEAM_HEADINGS, list(BEAM_HEADINGS.values()), rows)
    notes = book.create_sheet("Help")
    notes.column_dimensions["A"].width = 110
    meanings = (f"{parameter.name}: {parameter.help}." for parameter in FORCE_PARAMETERS.values())
    for line in (*_HELP, *meanings):
        notes.append([re.sub(r"\w+", lambda word: name_as_printed(word[0]), line)])
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def _fill(sheet: Any, headings: Sequence[str], forces: Sequence[str], rows: Iterable[list[Any]]) -> None:
    """Write a sheet's headings, and the rows that name its elements."""
    from openpyxl.styles import Font, PatternFill

    forces = list(map(name_as_printed, forces))
    sheet.append([*map(name_as_printed, headings), *forces])
    for number, row in enumerate(rows, 2):
        for index, value in enumerate(row, 1):
            if isinstance(value, str):
                cell = sheet.cell(number, index, _CONTROL_CHARACTERS.sub(" ", value) or None)
                cell.data_type, cell.number_format = "s", "@"  # a name that starts with = is no formula
            else:
                sheet.cell(number, index, value)
    for index, cell in enumerate(sheet[1]):
        cell.font = Font(bold=True)
        cell.fill = PatternFill("solid", fgColor="FFF2CC" if index >= len(headings) - 1 else "D9D9D9")
        sheet.column_dimensions[cell.column_letter].width = _WIDTHS.get(
            cell.value, 18 if cell.value in forces else 11
        )
    sheet.freeze_panes, sheet.auto_filter.ref = "D2", sheet.dimensions


def _beam_rows(beam: Member) -> list[list[Any]]:
    """Return the cells that name a beam, at each of its quarter points."""
    length = axis_of(beam).length * units.unit_of(Quantity.PLAN_LENGTH).factor
    return [[beam.id, beam.tag, beam.name, beam.storey, round(k * length / 4, 3), ""] for k in range(5)]


def _row(length: ColumnLength) -> list[Any]:
    """Return the cells that name and describe a column length."""
    column, section = length.column, length.section
    y, z = (units.figure(each, Quantity.LENGTH) for each in (section.size_y, section.size_z))
    levels = (round(each * units.unit_of(Quantity.PLAN_LENGTH).factor, 2) for each in (length.z0, length.z1))
    size = f"Ø{y}" if section.shape is PlanShape.CIRCLE else f"{y} x {z}"
    texts = (column.id, column.tag, column.name, column.storey)
    return [*texts, length.number + 1, size, *levels, ""]


def _natural(name: str) -> str:
    """Return a key that sorts C2 before C10."""
    return re.sub(r"\d+", lambda digits: digits[0].zfill(12), name.casefold())
