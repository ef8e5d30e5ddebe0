"""Finds the longitudinal bars that lie in each column's concrete, for all columns at once."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely

from ifc_reader.arrays import Indices, grouped
from mapping.index import BoxIndex
from mapping.inputs.columns.continuous import ContinuousColumn
from mapping.inputs.columns.effective_bars import LongitudinalBar
from mapping.rebar.geometry import BarGeometry
from mapping.rebar.legs import least_of_each
from mapping.rebar.placed import BarRole

_PARALLEL = 0.96  # the cosine of 16°, which admits a crank of 1 in 6
_MINIMUM_RISE = 50.0  # mm: a segment that rises less is horizontal, or part of a bend
_FAR = 3000.0  # mm: how far beyond the clear length a bar's end still matters


class LongitudinalBars(NamedTuple):
    """The longitudinal bars of one column."""

    bars: Indices  # among the building's bars
    placed: tuple[LongitudinalBar, ...]  # in the column's axes, with heights from its foot


def longitudinal_bars_in(
    columns: Sequence[ContinuousColumn], geometry: BarGeometry
) -> dict[int, LongitudinalBars]:
    """Return the bars of each column that has any, by its index in `columns`.

    A bar's place in the section is that of its longest straight segment within the column. For one
    part of a column whose section changes, it is that of the segment nearest to the part.
    """
    placed, bars, shapes = geometry.placed, geometry.placed.bars, [each.geometry for each in columns]
    main = np.isin(placed.role, (BarRole.MAIN, BarRole.UNKNOWN)) & geometry.counted
    first = placed.segments_of(np.flatnonzero(main))
    first = first[np.abs(bars.points[first + 1, 2] - bars.points[first, 2]) > _MINIMUM_RISE]
    if not len(first) or not columns:
        return {}
    start, end = bars.points[first], bars.points[first + 1]
    centre, drift = np.array([each.centre for each in shapes]), np.array([each.drift for each in shapes])
    z0, z1 = np.array([each.heights for each in columns]).T
    outlines = np.array([each.whole or each.outline.polygon for each in shapes], dtype=object)
    radius = np.abs(shapely.bounds(outlines)).max(axis=1) * 1.5  # over √2, for any rotation
    reach = (radius * np.hypot(1, np.hypot(*drift.T)))[:, None] + np.abs(drift) * (z1 - z0)[:, None]
    boxes = np.column_stack([centre[:, :2] - reach, z0]), np.column_stack([centre[:, :2] + reach, z1])
    segment, column = BoxIndex(*boxes).pairs(np.minimum(start, end), np.maximum(start, end))

    start, step = start[segment], (end - start)[segment]
    ends = np.clip([start[:, 2], start[:, 2] + step[:, 2]], z0[column], z1[column])
    own = np.array([e.geometry.heights if e.geometry.whole else e.heights for e in columns]).T[:, column]
    within = np.clip(ends, *own)
    level = np.clip(within.mean(axis=0), ends.min(axis=0), ends.max(axis=0))
    nearness = np.ptp(within, axis=0) - np.abs(level - within.mean(axis=0))
    point = start[:, :2] + step[:, :2] * ((level - start[:, 2]) / step[:, 2])[:, None]
    offset = point - centre[column, :2] - drift[column] * (level - centre[column, 2])[:, None]
    local = np.einsum("ni,nij->nj", offset, np.array([each.to_local for each in shapes])[column])
    axis = np.column_stack([drift, np.ones(len(drift))])[column]
    cosine = np.abs((step * axis).sum(axis=1)) / np.linalg.norm(step, axis=1) / np.linalg.norm(axis, axis=1)
    kept = np.flatnonzero((cosine > _PARALLEL) & shapely.intersects_xy(outlines[column], *local.T))
    bar = bars.bar_of_point[first[segment]]
    kept = kept[least_of_each(column[kept] * len(bars) + bar[kept], -nearness[kept])]

    bar, column = bar[kept], column[kept]
    reaches = np.array([placed.boxes.low[bar, 2], placed.boxes.high[bar, 2]]) - z0[column]
    reaches = np.clip(reaches, -_FAR, (z1 - z0)[column] + _FAR).round()
    table = np.column_stack([local[kept].round(1) + 0.0, bars.diameter[bar].round(1), *reaches])
    return {
        number: LongitudinalBars(bar[rows], tuple(sorted(map(LongitudinalBar._make, table[rows].tolist()))))
        for number, rows in grouped(column)
    }
