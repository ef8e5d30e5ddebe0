"""Finds the bars at the faces of a flat slab's columns."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from checks.common.slabs.inputs import ColumnHead, Face, Strips
from ifc_reader.arrays import Floats
from mapping.inputs.slabs.bars import CutBars
from mapping.inputs.slabs.layout import StripLayout, column_box
from mapping.inputs.slabs.plan import Bearing, within

_OVERHANG = 2.0  # thicknesses; a slab that reaches no further past a column ends at it
_INNER = 4.0  # thicknesses; a column with so much slab at every side is an inner one
_BAND = 0.125  # of the panel's width, to each side of the column
_STEP = 20.0  # mm, by which the slab's edge is sought


def column_heads(layout: StripLayout, strips: Strips, bars: CutBars) -> Iterator[ColumnHead]:
    """Yield each face of each column under a flat slab that has a section across the strips."""
    plan, grid, x = layout.plan, layout.grid, strips.x
    others = np.array([grid.box(each.outline) for each in plan.supports if each.bearing is not Bearing.LOAD])
    for column in (each for each in plan.supports if each.flat):
        low, high = box = grid.box(column_box(column, grid))
        centre, size = box.mean(axis=0), high - low
        beyond = _overhangs(layout, box)
        # An opening beside the column is no edge, if the strip goes on past it.
        aside = (_overhangs(layout, box + np.array([0, way * plan.strip_width / 2])) for way in (-1, 1))
        ends = beyond < _OVERHANG * plan.h
        ends[:, 0] &= np.all([each[:, 0] < _OVERHANG * plan.h for each in aside], axis=0)
        strip, panel = int(grid.across.cell_of(centre[1:])[0]), _panel(layout, box, others)
        stations = int(x.searchsorted(low[0])) - 1, int(x.searchsorted(high[0]))
        through = min(_bottom_bars(bars, each, *grid.box(column.outline)[:, 1]) for each in stations)
        for side, station in enumerate(stations):
            if ends[side, 0] or not 0 <= station < len(x) or not strips.b[station, strip]:
                continue
            at_edge, reach = bool(ends[1 - side, 0]), 2 * _BAND * np.abs(panel - centre[1])
            if at_edge:
                reach = np.where(ends[:, 1], beyond[:, 1], (size[0] + beyond[1 - side, 0]) / 2) + size[1] / 2
            yield ColumnHead(
                strips.regions[strips.support_region[station, strip]],
                station,
                strip,
                at_edge,
                bool(beyond.min() > _INNER * plan.h),
                (float(panel[0]), float(panel[1])),
                float(reach.sum()),
                _top_bars(bars, station, centre[1] - reach[0], centre[1] + reach[1]),
                through,
            )


def _overhangs(layout: StripLayout, box: Floats) -> Floats:
    """Return how far the slab reaches past a column's faces, as far as that matters: (sides, axes)."""
    steps = np.arange(_STEP / 2, _INNER * layout.plan.h + 2 * _STEP, _STEP)
    local = np.tile(box.mean(axis=0), (2, 2, len(steps), 1))
    for side, axis in np.ndindex(2, 2):
        local[side, axis, :, axis] = box[side, axis] + (2 * side - 1) * steps
    inside = within(layout.plan.outline, layout.grid.world(local[..., 0], local[..., 1]))
    return _STEP * np.cumprod(inside, axis=2).sum(axis=2)


def _panel(layout: StripLayout, box: Floats, others: Floats) -> Floats:
    """Return the middles of the panels to each side of a column; with no support there, a strip away."""
    (x, y), reach = box.mean(axis=0), layout.plan.strip_width
    in_line = others[(others[:, 0, 0] < x + reach) & (others[:, 1, 0] > x - reach), :, 1]
    right, left = (
        in_line[in_line[:, 1] < box[0, 1]].mean(axis=1),
        in_line[in_line[:, 0] > box[1, 1]].mean(axis=1),
    )
    return (y + np.array([max(right, default=y - 2 * reach), min(left, default=y + 2 * reach)])) / 2


def _rows(bars: CutBars, station: int, face: Face) -> np.ndarray:
    rows = np.arange(*bars.crossings.plane.searchsorted([station, station + 1]))
    return rows[bars.layer[rows] == face]


def _top_bars(bars: CutBars, station: int, low: float, high: float) -> float:
    """Return the developed area in mm² of the top bars between two sides, each spread over its spacing."""
    widths = np.diff(np.clip(bars.grid.across.edges, low, high))
    rows = _rows(bars, station, Face.TOP)
    inside = np.abs(bars.crossings.u[rows] - (low + high) / 2) <= (high - low) / 2
    return max(float(bars.per_cell[0, Face.TOP, station] @ widths), float(bars.along[rows][inside].sum()))


def _bottom_bars(bars: CutBars, station: int, low: float, high: float) -> int:
    rows = _rows(bars, station, Face.BOTTOM)
    found = bars.crossings.take(rows)
    return int((np.abs(found.u - (low + high) / 2) <= (high - low + found.diameter) / 2).sum())
