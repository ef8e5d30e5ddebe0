"""Cuts a slab between the faces of its supports, for the bars that carry the moment across them."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from checks.common.slabs.inputs import OverSupports, Strips
from ifc_reader.arrays import Floats, Indices, ranges
from mapping.inputs.slabs.bars import CutBars
from mapping.inputs.slabs.grid import Lines
from mapping.inputs.slabs.layout import StripLayout

_PAST_THE_END = 5.0  # mm from the end of a bar to the section past it, at most
_HIGHEST_STEP = 0.5  # thicknesses; at a higher step in level, a cast support carries the moment round


def over_supports(layout: StripLayout, strips: Strips, bars: CutBars) -> OverSupports | None:
    """Return the weakest sections over the supports that the strips cross, or None if they cross none."""
    assert strips.bars
    face, x = strips.face_at_supports, strips.x
    first, last, j, hinged = layout.crossed_supports()
    step = np.abs(strips.top[first, j] - strips.top[last, j])
    kept = hinged | (step <= _HIGHEST_STEP * np.minimum(strips.h[first, j], strips.h[last, j]))
    first, last, j, hinged = first[kept], last[kept], j[kept], hinged[kept]
    if not len(j):
        return None
    cut = _cut_between(bars, first, last, j)
    stations, sums = cut.grid.along.stations, cut.per_cell[[0, 3], face]
    opposite = np.full(strips.b.shape, -1)
    area, d, at = np.full((3, 2, *strips.b.shape), np.nan)
    for pair in np.unique(np.column_stack([first, last]), axis=0).tolist():
        chosen = (first == pair[0]) & (last == pair[1])
        own, between = j[chosen], slice(*stations.searchsorted(x[pair]))
        # The slab beside the support must take the compression, so a step in level adds no depth.
        deepest = strips.bars.d[face, pair][:, own].max(axis=0)
        for here, there in (pair, pair[::-1]):
            # Where the slab ends at the support, as at an opening, no moment has to cross it.
            values = np.where(
                layout.in_slab[there], sums[:, between], bars.per_cell[[0, 3], face, here][:, None]
            )
            areas, moments = layout.mean(values, np.full(values.shape[1], here))[..., own]
            depths = np.minimum(moments / np.maximum(areas, 1e-9), deepest)
            near = np.abs(stations[between] - x[here]) <= np.ptp(x[pair]) / 2 + _PAST_THE_END
            for row, strength in enumerate((areas * depths, np.where(near[:, None], areas * depths, np.inf))):
                weakest = strength.argmin(axis=0), np.arange(len(own))
                area[row, here, own], d[row, here, own] = areas[weakest], depths[weakest]
                at[row, here, own] = stations[between][weakest[0]]
            opposite[here, own] = there
    at_a_hinge = np.zeros(strips.b.shape, dtype=bool)
    at_a_hinge[first, j] = at_a_hinge[last, j] = hinged
    return OverSupports(opposite, at_a_hinge, np.nan_to_num(area), np.nan_to_num(d), np.nan_to_num(at))


def _cut_between(bars: CutBars, first: Indices, last: Indices, j: Indices) -> CutBars:
    """Return the bars at the middle of each support, and just past each bar that stops over one.

    The force that bond develops is least at such places. The levels are those of the slab at both faces.
    """
    grid, x = bars.grid, bars.grid.along.stations
    soffit, top = bars.soffit.copy(), bars.top.copy()
    over = np.zeros(soffit.shape, dtype=bool)  # between a station and the next
    for a, b, strip in zip(first.tolist(), last.tolist(), j.tolist(), strict=True):
        soffit[a:b, strip] = min(bars.soffit[a, strip], bars.soffit[b, strip])
        top[a:b, strip] = max(bars.top[a, strip], bars.top[b, strip])
        over[a:b, strip] = True
    ends, beside = _past_the_ends(bars)
    ends = ends[over[np.maximum(x.searchsorted(ends) - 1, 0), grid.across.cell_of(beside)] & (ends > x[0])]
    stations = np.unique(np.concatenate([ends, (x[first] + x[last]) / 2]))
    edges = np.concatenate([grid.along.edges[:1], (stations[:-1] + stations[1:]) / 2, grid.along.edges[-1:]])
    rows = x.searchsorted(stations) - 1
    return CutBars(bars.cuts, replace(grid, along=Lines(edges, stations)), soffit[rows], top[rows])


def _past_the_ends(bars: CutBars) -> tuple[Floats, Floats]:
    """Return the coordinates, along and across, just past the furthest points of each bar that is cut.

    Those of a bar with a hook lie in its bend.
    """
    placed, grid, own = bars.cuts.geometry.placed.bars, bars.grid, np.unique(bars.crossings.bar)
    counts = placed.offsets[own + 1] - placed.offsets[own]
    points = placed.points[ranges(placed.offsets[own], counts), :2] - grid.origin
    along, stops = points @ grid.axis, np.cumsum(counts)
    order = np.lexsort((along, np.repeat(own, counts)))
    low, high = order[stops - counts], order[stops - 1]
    steps = np.ceil(along[low] / _PAST_THE_END - 1.1), np.floor(along[high] / _PAST_THE_END + 1.1)
    return _PAST_THE_END * np.concatenate(steps), points[np.concatenate([low, high])] @ grid.left
