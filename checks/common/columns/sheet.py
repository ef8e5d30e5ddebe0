"""The steps of a column's calculation that every design code records alike."""

from __future__ import annotations

import math

from checks.common.columns.cages import cage_name
from checks.common.columns.inputs import ColumnInput
from checks.common.columns.properties import bars_of
from checks.common.columns.rules import ColumnAssessment, ColumnRules
from checks.core.check_specs import Check
from checks.core.formula import Formula
from checks.core.record import Record
from checks.core.units import Quantity
from checks.core.values import Source

AXES = ("y", "z")


def start_record(column: ColumnInput, rules: ColumnRules) -> Record:
    """Return a new record with the column's geometry and what the code derives without bars and forces."""
    record, outline = Record(Check.SLENDERNESS, column.place), column.outline
    member = "wall" if column.is_wall else "column"
    record.step("member", member, clause=rules.cite("member"), text="Checked as")
    record.step("b", outline.size_y, Quantity.LENGTH, text="Size along y", source=Source.MODEL)
    record.step("h", outline.size_z, Quantity.LENGTH, text="Size along z", source=Source.MODEL)
    record.step("A_c", outline.area, Quantity.AREA, text=f"Gross area of the section ({outline.form})")
    if lean := math.degrees(column.lean):
        record.step("lean", lean, Quantity.ANGLE, text="From the vertical", source=Source.MODEL)
    _write_sway(record, column)
    rules.write_column(record, column)
    return record


def _write_sway(record: Record, column: ColumnInput) -> None:
    """Record why a column of an unbraced frame has a braced effective length, and how its foot is taken."""
    if any(span.sway_in_moments for span in column.spans):
        text = (
            "The frame is unbraced. Its sway is in the end moments, which come from a second-order analysis "
            "of the whole frame. Only the deflection between the column's ends is left to add, so the "
            "effective length is that of a braced member"
        )
        record.step("frame", "unbraced", text=text)
    if any(span.foot_fixed_in_analysis for span in column.spans):
        text = (
            "The foundation's stiffness is not stated. The end moments are for a fixed foot, and the "
            "effective length for the softer foot given here. A pass must also hold with the end moments "
            "for a pinned foot, or for soft ground under a footing"
        )
        record.step("foot", "fixed", text=text, source=Source.DEFAULT)


def write_bars(
    record: Record, assessment: ColumnAssessment, f_yd: Formula[float] | None, rules: ColumnRules
) -> None:
    """Record the bars of the governing section. `f_yd` is None where the code counts it as plain concrete."""
    column, bars = assessment.column, bars_of(assessment.column)
    if f_yd is not None:
        record.given("f_yk", column.f_yk, Quantity.STRESS, rules.cite("f_yk"), "Yield strength of the bars")
        record.evaluate("f_yd", f_yd, Quantity.STRESS, rules.cite("f_yd"), "Design strength of the bars")
        if not bars.drawn:
            record.given("cover", column.cover, Quantity.LENGTH, text="Cover to the links, to place the bars")
        text = "Bars that count in the governing section"
        record.step("bars", bars_named(assessment), text=text, source=bars.source)
    record.step("A_s", assessment.cage.area, Quantity.AREA, text="Steel that counts", source=bars.source)
    record.assume(*bars.assumed)


def bars_named(assessment: ColumnAssessment) -> str:
    """Return the bars of the governing section in words, such as "4 Ø20" or "1.5 % steel"."""
    return cage_name(assessment.cage, assessment.column.outline, bars_of(assessment.column).drawn)
