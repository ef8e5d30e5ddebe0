"""Scans one layer of a slab or wall, along lines across its bars, for gaps and for the steel per width."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from checks.core.bars import bar_area
from ifc_reader.arrays import Floats, Indices, Mask, ranges
from ifc_reader.body import Area
from mapping.rebar.ray_casting import outline_edges

WIDTH = 1000.0  # mm; steel is averaged over this, and a wider gap is a zone without bars
_LINE_SPACING = 500.0  # mm; fine enough to meet a zone of one `WIDTH`
_MAX_LINES = 40  # bounds the time for a large panel
_APART = 1e7  # mm; keeps the positions on one line apart from those on the next


class ScanLines:
    """Lines along the second coordinate, cut to a region. Positions on them all lie on one scale."""

    def __init__(self, region: Area) -> None:
        u0, _, u1, _ = region.bounds
        count = int(np.clip((u1 - u0) / _LINE_SPACING, 3, _MAX_LINES)) | 1
        # Off the round figures at which bars end.
        self.u: Floats = u0 + (u1 - u0) * (np.arange(count) + 0.5) / count + 0.37
        start, end = outline_edges(region)[:2]
        first = np.searchsorted(self.u, np.minimum(start[:, 0], end[:, 0]))
        met = np.searchsorted(self.u, np.maximum(start[:, 0], end[:, 0])) - first
        line, start, step = (
            ranges(first, met),
            np.repeat(start, met, axis=0),
            np.repeat(end - start, met, axis=0),
        )
        across = start[:, 1] + step[:, 1] * (self.u[line] - start[:, 0]) / step[:, 0]
        self.start, self.end = np.sort(self.positions(line, across)).reshape(-1, 2).T

    def positions(self, line: Indices, across: Floats) -> Floats:
        """Return the positions of points, given by their line and their second coordinate."""
        return line * _APART + across

    def points(self, positions: Floats) -> Floats:
        """Return the panel coordinates of positions on the lines."""
        line = np.rint(positions / _APART).astype(np.intp)
        return np.column_stack([self.u[line], positions - line * _APART])


@dataclass(frozen=True, eq=False)
class LayerScan:
    """The gaps along all the lines, and the bars between them."""

    position: Floats  # per crossing
    area: Floats
    bar: Indices
    start: Floats  # per gap
    size: Floats
    after: Indices  # per gap: the crossing that follows it
    whole: Mask  # it runs from bar to bar, and meets no edge

    @staticmethod
    def of(lines: ScanLines, position: Floats, diameter: Floats, bar: Indices) -> LayerScan:
        """Return the scan of the bars that cross the lines at some positions, in rising order."""
        first = np.searchsorted(position, lines.start)
        count = np.searchsorted(position, lines.end) - first + 1
        piece, after = np.repeat(np.arange(len(first)), count), ranges(first, count)
        padded = np.concatenate([[-np.inf], position, [np.inf]])
        low = np.maximum(padded[after], lines.start[piece])
        high = np.minimum(padded[after + 1], lines.end[piece])
        whole = (low == padded[after]) & (high == padded[after + 1])
        return LayerScan(position, bar_area(diameter), bar, low, high - low, after, whole)

    @cached_property
    def middle(self) -> Floats:
        """Return the position of the middle of each gap."""
        return self.start + self.size / 2

    def size_at(self, positions: Floats) -> Floats:
        """Return the size in mm of the gap at each position."""
        return self.size[np.searchsorted(self.start, positions, side="right") - 1]

    def beside(self, gaps: Indices) -> Indices:
        """Return the bars on either side of each gap (n, 2), or -1 where the line ends first."""
        crossing = self.after[gaps, None] + (-1, 0)
        position, bar = np.append(self.position, np.inf)[crossing], np.append(self.bar, -1)[crossing]
        return np.where(np.abs(position - self.middle[gaps, None]) < _APART / 2, bar, -1)

    def densities(self, usable: Mask) -> tuple[Floats, Indices, Indices]:
        """Return the steel in mm²/mm from each bar to the first one a metre on, and those two crossings.

        A row of bars that is narrower than a metre counts as a whole.
        """
        joined = np.zeros(len(self.position), dtype=bool)
        joined[self.after[usable & self.whole]] = True
        row = np.cumsum(~joined) - 1
        row_starts = np.flatnonzero(~joined)
        row_ends = np.append(row_starts[1:], len(joined))[row] - 1
        first = np.arange(len(joined))
        last = np.searchsorted(self.position, self.position + WIDTH - 0.5)
        narrow = ~joined & (last > row_ends)
        last = np.minimum(last, row_ends + ~narrow)
        first = first[(last <= row_ends)]
        first = first[self.position[last[first]] - self.position[first] > 0.1 * WIDTH]
        last, total = last[first], np.cumsum(self.area)
        steel = total[last] - total[first] + (self.area[first] - self.area[last]) / 2
        return steel / np.round(self.position[last] - self.position[first], 1), first, last
