"""The sheet of the steel that members with no bars need."""

from __future__ import annotations

from checks.core.units import Quantity, unit_of
from reports.required_steel import BASIS, TITLE, SteelRow
from reports.summary import Summary
from reports.wording import location_text
from reports.workbook import columns as c
from reports.workbook.sheet import Row, Sheet, table


def steel_sheet(summary: Summary) -> Sheet | None:
    """Return a row for each entry of required steel, or None if there is none."""
    if not summary.required_steel:
        return None
    grids = bool(summary.run.model.grids)
    columns = (
        *(
            c.ELEMENT,
            c.PLACE._replace(width=44),
            c.KIND,
            c.TAG,
            c.STOREY,
            *[c.GRID] * grids,
            c.location_column(),
        ),
        *(c.REQUIRED, c.AREA_UNIT, c.FOR_FORCE, c.FORCE, c.FORCE_UNIT, c.value_column("d", Quantity.LENGTH)),
        *(c.CLAUSE, c.REMARK, c.GUID),
    )
    return table(TITLE, BASIS, columns, (_row(summary, row, grids) for row in summary.required_steel), 2)


def _row(summary: Summary, row: SteelRow, grids: bool) -> Row:
    steel, element = row.steel, row.element
    return (
        *(
            summary.title(element.id),
            steel.place.label,
            row.kind,
            element.tag,
            row.storey,
            *[row.grid] * grids,
        ),
        location_text(steel.place.location),
        *(_figure(steel.area, steel.quantity), unit_of(steel.quantity).symbol, steel.force_symbol),
        *(_figure(steel.force, steel.force_quantity), unit_of(steel.force_quantity).symbol),
        *(_figure(steel.d, Quantity.LENGTH), steel.clause, row.remark, element.guid),
    )


def _figure(value: float, quantity: Quantity) -> float:
    printed = value * unit_of(quantity).factor
    return round(printed) if abs(printed) >= 100 else float(f"{printed:.3g}")
