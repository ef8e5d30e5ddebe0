"""Finds the bars that would mend a failing region, by verifying it again with them."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from checks.common.slabs.inputs import Face, Strips, of_strips
from checks.common.slabs.state import StripState
from checks.core import units
from checks.core.arrays import Floats, Mask
from checks.core.bars import bar_area
from checks.core.units import Quantity

_ROUNDING = 1e-9


def with_bars(
    strips: Strips, face: Face, where: Mask, diameter: float, spacing: float, cover: float
) -> Strips:
    """Return the strips with more bars at one face, anchored beyond `where`, inside any bars across them."""
    bars, added = strips.bars, bar_area(diameter) / spacing
    assert bars
    layer = where & (np.arange(2) == face)[:, None, None]
    # They join the bars that are there, unless those lie far too deep.
    new_d = strips.h - cover - 1.5 * diameter
    new_d = np.where(bars.d[face] > strips.h / 2, bars.d[face], new_d)
    area = bars.area + added * layer
    d = np.divide(bars.area * bars.d + added * new_d, area, out=bars.d.copy(), where=layer)
    more = replace(bars, area=area, drawn=bars.drawn + added * layer, d=d)
    heads = (
        each._replace(A_s=each.A_s + added * each.b * (face and where[each.station, each.strip]))
        for each in strips.heads
    )
    if (over := strips.over_supports) and face is strips.face_at_supports:
        area = over.area + added * where
        d = np.divide(over.area * over.d + added * new_d, area, out=over.d.copy(), where=where)
        over = replace(over, area=area, d=d)
    return replace(strips, bars=more, over_supports=over, heads=tuple(heads))


def added_bars(state: StripState, face: Face, region: Mask, use: Callable[[StripState], Floats]) -> str:
    """Return the lightest added bars with which every section of a region passes."""
    strips = state.strips
    failing = region & (use(state) > 1 + _ROUNDING)
    # The strips beside those that fail share moment with them, so they are verified too.
    y, reach = strips.y[failing.any(axis=0)], strips.b.max()
    rows = np.flatnonzero((strips.y >= y[0] - 1.2 * reach) & (strips.y <= y[-1] + 1.2 * reach))
    own = StripState(of_strips(strips, rows), of_strips(state.load, rows), state.materials)
    mended_rows = (own.strips.y >= y[0]) & (own.strips.y <= y[-1])
    # A support that gains bars sheds less, so they must reach as far as the elastic moment needs them.
    short = region & (state.elastic > np.maximum(state.m_Rd, state.neglected))[face]
    stations = np.flatnonzero((failing | short)[:, rows[mended_rows]].any(axis=1))
    if strips.over_supports and face is strips.face_at_supports:
        # Bars that mend a section over a support must reach its other face.
        crossing = failing & np.isfinite(state.over_support.m_Rd)
        stations = np.union1d(stations, strips.over_supports.opposite[crossing])
    where = np.zeros(own.strips.b.shape, dtype=bool)
    where[max(stations[0] - 1, 0) : stations[-1] + 2] = mended_rows

    def passes(bars: tuple[float, float]) -> bool:
        mended = with_bars(own.strips, face, where, *bars, state.materials.slab.cover.value)
        return bool(use(own.with_strips(mended))[region[:, rows] & mended_rows].max() <= 1 + _ROUNDING)

    if (first := bisect_left(state.materials.rules.added_bars, True, key=passes)) == len(
        state.materials.rules.added_bars
    ):
        return ""
    (diameter, spacing), x = state.materials.rules.added_bars[first], strips.x[where.any(axis=1)]
    length, width = np.ptp(x), min(np.ptp(y) + strips.b[failing].max(), strips.widths.sum())
    extent = " by ".join(
        units.text(np.ceil(each / 100) * 100, Quantity.PLAN_LENGTH, 1) for each in (length, width)
    )
    return (
        f"Add {units.bar(diameter)} at {units.length(spacing)} at the {face.name.lower()}, "
        f"{own.strips.name}, over {extent} across, and anchor them beyond that."
    )
