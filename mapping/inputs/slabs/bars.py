"""Counts the bars that cross each section of a slab's strips, with what their bond develops there."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from checks.common.slabs.inputs import Face, Layers
from ifc_reader.arrays import Floats, Indices, Mask
from mapping.inputs.slabs.grid import Grid
from mapping.rebar.section_cut import Crossings, SectionCuts

_FLATTEST = np.cos(np.radians(80.0))  # cosine; a bar at a wider angle to a strip gives it next to nothing
_STEEPEST = 0.35  # the sine of 20°; a steeper leg is a link's, a chair's or a bend
_WIDEST_GAP = 460.0  # mm; bars that lie further apart do not serve the slab between them
_AT_THE_SIDE = 25.0  # mm that the outermost bar of a mat serves beyond itself
# A bar that lies nearer to the compressed face, in thicknesses or in mm, is no tension steel.
_SHALLOWEST, _AT_ITS_COVER = 0.3, 60.0
_COMMON = 3  # bars that end at one station; fewer are trimmers


def _axes(grid: Grid) -> tuple[Floats, Floats, Floats]:
    """Return the origin, normal and u axis of the cuts across a grid's strips. Their v axis is up."""
    return np.append(grid.origin, 0.0), np.append(grid.axis, 0.0), np.append(grid.left, 0.0)


def bar_ends(cuts: SectionCuts, bars: Indices, origin: Floats, axis: Floats) -> Floats:
    """Return the stations just past which several bars that run along an axis stop, the commonest last."""
    points, offsets = cuts.geometry.placed.bars.points, cuts.geometry.placed.bars.offsets
    tips = points[np.concatenate([offsets[bars], offsets[bars + 1] - 1])]
    steps = tips - points[np.concatenate([offsets[bars] + 1, offsets[bars + 1] - 2])]
    along = steps[:, :2] @ axis
    stations = ((tips[:, :2] - origin) @ axis).round() + 2 * np.sign(along)
    places, counts = np.unique(
        stations[np.abs(along) > 0.7 * np.linalg.norm(steps, axis=1)], return_counts=True
    )
    order = np.argsort(counts, kind="stable")
    return places[order][counts[order] >= _COMMON]


@dataclass(frozen=True, eq=False)
class CutBars:
    """The bars that cross the stations of a grid within the slab's depth. Levels are (stations, strips)."""

    cuts: SectionCuts
    grid: Grid
    soffit: Floats
    top: Floats

    @cached_property
    def crossings(self) -> Crossings:
        """Return the legs that lie in the slab's plane."""
        grid, levels = self.grid, (self.soffit.min(), self.top.max())
        sides = grid.across.edges[0], grid.across.edges[-1]
        found = self.cuts.series(*_axes(grid), sides, levels, grid.along.stations, _FLATTEST)
        cell = found.plane, grid.across.cell_of(found.u)
        slope = np.ptp(self.top) / max(np.ptp(grid.along.edges), 1.0)
        level = np.abs(found.direction[:, 2]) < _STEEPEST + slope
        return found.take(level & (found.v > self.soffit[cell]) & (found.v < self.top[cell]))

    @cached_property
    def depths(self) -> tuple[Floats, Floats]:
        """Return each leg's distance below the top and above the soffit."""
        found = self.crossings
        cell = found.plane, self.grid.across.cell_of(found.u)
        return self.top[cell] - found.v, found.v - self.soffit[cell]

    @cached_property
    def layer(self) -> Indices:
        """Return the `Face` that each leg is nearer to."""
        return (self.depths[0] < self.depths[1]).astype(np.intp)

    @cached_property
    def along(self) -> Floats:
        """Return each leg's developed area, resolved along the strips."""
        return self.crossings.developed_area * self.crossings.cosine

    def _in_tension(self) -> Mask:
        """Return which legs are tension steel with each face in tension: (faces, legs).

        One that lies beyond the middle counts, at its real depth, only where the face has no bars of its own.
        """
        found, depths = self.crossings, np.array(self.depths)
        h, place = (
            depths.sum(axis=0),
            found.plane * (np.ptp(self.grid.across.edges) + 2 * _WIDEST_GAP) + found.u,
        )
        counts = depths >= np.minimum(np.maximum(_SHALLOWEST * h, _AT_ITS_COVER), h / 2)
        for face in Face:
            own = np.sort(place[self.layer == face])
            alone = own.searchsorted(place - _WIDEST_GAP / 2) == own.searchsorted(place + _WIDEST_GAP / 2)
            counts[face] &= (self.layer == face) | alone
        return counts

    @cached_property
    def per_cell(self) -> Floats:
        """Return five sums for each mm of each cell's width: (5, faces, stations, strips).

        They are the three areas of `Layers`, the moment of the first about the compressed face, and the
        second over the diameter. Each bar serves the slab half way to its neighbours, so that a strip does
        not depend on where it starts.
        """
        lines, stations = self.grid.across, len(self.grid.along.stations)
        sums, depths = np.zeros((5, len(Face), stations, len(lines.stations))), np.array(self.depths)
        face, rows = np.nonzero(self._in_tension())
        if not len(rows):
            return sums
        found = self.crossings.take(rows)
        drawn = found.area * found.cosine
        weight = self.along[rows] + 1e-6 * drawn  # so that bars have a depth at their very ends, too
        skew = self.along[rows] / found.cosine * (found.direction[:, :2] @ self.grid.left)
        values = np.array([weight, drawn, skew, weight * depths[face, rows], drawn / found.diameter])
        # All cuts are laid end to end on one line, so that one running sum serves them all.
        length = np.ptp(lines.edges) + 2 * _WIDEST_GAP
        place = (face * stations + found.plane) * length + found.u
        order = np.argsort(place, kind="stable")
        gaps = np.diff(place[order], prepend=-np.inf, append=np.inf)
        reach = np.where(gaps <= _WIDEST_GAP, gaps / 2, _AT_THE_SIDE)
        knots = np.column_stack([place[order] - reach[:-1], place[order] + reach[1:]]).ravel()
        edges = np.arange(len(Face) * stations)[:, None] * length + lines.edges
        for total, own in zip(sums, values[:, order], strict=True):
            running = np.repeat(np.concatenate([[0.0], np.cumsum(own)]), 2)[1:-1]
            total[:] = np.diff(np.interp(edges, knots, running)).reshape(total.shape) / lines.widths
        return sums

    def links(self) -> Floats | None:
        """Return the area of upright legs of links for each mm² of plan, or None if there are none."""
        grid, middle = self.grid, float(np.median(self.soffit + self.top)) / 2
        u, v = [(lines.edges[0], lines.edges[-1]) for lines in (grid.along, grid.across)]
        found = self.cuts.at(np.append(grid.origin, middle), (0, 0, 1), np.append(grid.axis, 0.0), u, v)
        found = found.take(found.is_link)
        if not len(found):
            return None
        # The struts cross the links within about a thickness to each side of a section.
        h = float(np.median(self.top - self.soffit))
        x, strip = grid.along.stations, grid.across.cell_of(found.v)
        shares = np.maximum(1 - np.abs(x[:, None] - found.u) / (1.5 * h), 0) / (1.5 * h)
        totals = np.zeros((len(grid.across.stations), len(x)))
        np.add.at(totals, strip, (shares * found.area * found.cosine).T)
        return totals.T / grid.across.widths


def layers_of(per_cell: Floats, mean: Callable[[Floats], Floats]) -> Layers:
    """Return the bars of each strip, from the sums for its cells."""
    area, drawn, skew, moment, girth = mean(per_cell)
    some = (drawn > 1e-4) & (area > 0)
    d, diameter = (np.divide(a, b, out=0 * area, where=some) for a, b in ((moment, area), (drawn, girth)))
    return Layers(area * some, drawn * some, skew * some, d, diameter)
