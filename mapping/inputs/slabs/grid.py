"""Lays a grid of sections over a slab, with lines at its edges and at the faces of its supports."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np
import shapely

from ifc_reader.arrays import Floats

OFF_THE_FACE = 5.0  # mm from a face to the section at it
_CLOSEST = 90.0  # mm between two lines
_STRAIGHT = 0.01  # the sine of the angle up to which an edge lies along the grid


@dataclass(frozen=True, eq=False)
class Lines:
    """The cells along one axis: their `edges`, and the station that stands for each."""

    edges: Floats
    stations: Floats

    @property
    def widths(self) -> Floats:
        """Return the size of each cell."""
        return np.diff(self.edges)

    def mirrored(self) -> Lines:
        """Return the same cells along the opposite direction."""
        return Lines(-self.edges[::-1], -self.stations[::-1])

    def between(self, low: float, high: float) -> slice:
        """Return the cells whose stations lie in a range; if there are none, that which holds its middle."""
        first, last = self.stations.searchsorted([low, high]).tolist()
        if first == last and high > self.edges[0] and low < self.edges[-1]:
            first = int(self.edges[1:-1].searchsorted((low + high) / 2))
            return slice(first, first + 1)
        return slice(first, last)

    def cell_of(self, x: Floats) -> np.ndarray:
        """Return the cell that holds each coordinate, or the nearest."""
        return self.edges[1:-1].searchsorted(x)


@dataclass(frozen=True, eq=False)
class Grid:
    """Stations along `axis` and strips to its left, from an origin in plan."""

    origin: Floats
    axis: Floats
    along: Lines
    across: Lines

    @property
    def left(self) -> Floats:
        """Return the direction in which the strips follow each other."""
        return self.axis[::-1] * (-1, 1)

    @cached_property
    def points(self) -> Floats:
        """Return each section's place in plan: (stations, strips, 2)."""
        return self.world(self.along.stations[:, None], self.across.stations)

    def world(self, x: Floats, y: Floats) -> Floats:
        """Return places in plan, from their coordinates."""
        return self.origin + np.multiply.outer(x, self.axis) + np.multiply.outer(y, self.left)

    def box(self, area: shapely.Geometry) -> Floats:
        """Return the least and the greatest coordinates of a shape, as rows."""
        local = (shapely.get_coordinates(area) - self.origin) @ np.array([self.axis, self.left]).T
        return np.array([local.min(axis=0), local.max(axis=0)])

    def turned(self) -> Grid:
        """Return the same cells with the strips at right angles. See `turned_back`."""
        return Grid(self.origin, self.left, self.across, self.along.mirrored())

    @property
    def name(self) -> str:
        """Return the strips' direction in words."""
        degrees = round(float(np.degrees(np.arctan2(self.axis[1], self.axis[0])))) % 180
        return {0: "along X", 90: "along Y"}.get(degrees, f"at {degrees}° to X")


def faces_of(areas: list[shapely.Geometry], origin: Floats, axis: Floats) -> Floats:
    """Return the edges of some areas that lie across an axis: their coordinate, length and outward sense."""
    rings = shapely.get_rings(shapely.get_parts(shapely.orient_polygons(np.array(areas, dtype=object))))
    points, ring = shapely.get_coordinates(rings, return_index=True)
    steps = np.diff(points, axis=0)
    lengths, outward = np.hypot(*steps.T), steps[:, 1] * axis[0] - steps[:, 0] * axis[1]
    kept = (ring[1:] == ring[:-1]) & (np.abs(steps @ axis) < _STRAIGHT * lengths)
    return np.column_stack([((points[1:] + points[:-1]) / 2 - origin) @ axis, lengths, np.sign(outward)])[
        kept
    ]


def lines_through(extent: Floats, edges: Floats, faces: Floats, bar_ends: Floats, step: float) -> Lines:
    """Return cells of up to `step` between the edges and faces, of which the longest prevail where close.

    The cell outside each face has its station at that face. Other cells have theirs where bars end.
    """
    hard = np.concatenate([edges, faces])
    places, index = np.unique(hard[:, 0].round(), return_inverse=True)
    fixed = extent.tolist()
    for place in places[np.argsort(-np.bincount(index, hard[:, 1]).round(), kind="stable")].tolist():
        if extent[0] < place < extent[1] and min(abs(place - each) for each in fixed) >= _CLOSEST:
            fixed.append(place)
    fixed.sort()
    parts = (np.linspace(a, b, int(np.ceil((b - a) / step - 0.013)) + 1)[1:] for a, b in pairwise(fixed))
    bounds = np.concatenate([fixed[:1], *parts])
    lines = Lines(bounds, (bounds[:-1] + bounds[1:]) / 2)
    # The last to be set prevails, so the longest faces come last.
    faces = faces[np.argsort(faces[:, 1].round(), kind="stable")]
    at_faces = faces[:, 0] + OFF_THE_FACE * faces[:, 2]
    # A face that has no line of its own may lie at the far side of a cell, which is then over the support.
    at_faces = at_faces[(lines.stations[lines.cell_of(at_faces)] - at_faces) * faces[:, 2] > 0]
    for wanted in (bar_ends, at_faces):
        inside = wanted[(wanted > extent[0]) & (wanted < extent[1])]
        lines.stations[lines.cell_of(inside)] = inside
    return lines
