"""What is uncertain about a column but has bounds: its forces, materials, foot, creep and stated steel."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

from checks.common.columns.cages import spread_cage
from checks.common.columns.inputs import BucklingLength, ColumnInput
from checks.common.columns.meshes import stated_mesh
from checks.core.bounds import Change, Uncertainty, of_forces, of_values

_MATERIALS = "f_ck", "f_ck.density", "f_yk"
_CREEP = "creep.age_at_loading", "creep.cement", "creep.humidity"


def column_uncertainties(column: ColumnInput) -> list[Uncertainty[ColumnInput]]:
    """Return the uncertainties of a column, those that usually matter most first."""
    creep = [] if column.creep.phi_ef else of_values(column, *_CREEP)
    return [
        *of_forces(column, "forces"),
        *of_values(column, *_MATERIALS),
        *_of_foot(column),
        *_of_stated_steel(column),
        *creep,
    ]


def _of_foot(column: ColumnInput) -> list[Uncertainty[ColumnInput]]:
    """Return the uncertainty of the foot's restraint, which moves in both planes at once."""
    bounds = [span.bottom.bounds for span in column.spans if span.bottom.bounds and not span.l0]

    def change(side: str) -> Change[ColumnInput]:
        def moved(span: BucklingLength) -> BucklingLength:
            return replace(span, bottom=getattr(span.bottom.bounds, side)) if span.bottom.bounds else span

        return lambda each: replace(each, span_y=moved(each.span_y), span_z=moved(each.span_z))

    if not bounds:
        return []
    at_the_worst = all(
        replace(span.bottom, bounds=None) == span.bottom.bounds.unfavourable
        for span in column.spans
        if span.bottom.bounds
    )
    return [
        Uncertainty(
            bounds[0].assumption, change("favourable"), None if at_the_worst else change("unfavourable")
        )
    ]


def _of_stated_steel(column: ColumnInput) -> list[Uncertainty[ColumnInput]]:
    """Return the uncertainties of where the bars lie, if only their area is stated."""
    bars = column.reinforcement
    if not bars or bars.drawn or bars.plain:
        return []

    def laid_out(change: Callable[[ColumnInput], ColumnInput] | None) -> Change[ColumnInput] | None:
        return change and (lambda each: _laid_out(change(each)))

    return [
        replace(each, favourable=laid_out(each.favourable), unfavourable=laid_out(each.unfavourable))
        for each in of_values(column, "cover", "reinforcement.sizes")
    ]


def _laid_out(column: ColumnInput) -> ColumnInput:
    """Return the column with its stated steel placed anew, for its cover and its sizes of bar and link."""
    bars = column.reinforcement
    assert bars is not None
    place = column.outline, column.cover.value, bars.weakest.area
    cage = stated_mesh(*place) if column.is_strip else spread_cage(*place, bars.sizes.value)
    segments = tuple(replace(each, cage=cage) for each in bars.segments)
    return replace(column, reinforcement=replace(bars, segments=segments))
