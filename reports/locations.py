"""Says where a result lies as people on site would: by storey, grid reference and mark."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Sequence
from functools import cache
from math import isfinite

import numpy as np
import shapely

from ifc_reader.arrays import Floats
from ifc_reader.elements import Element, Kind, Member
from ifc_reader.model import Grid, GridAxis, Model

_UPRIGHT = (Kind.COLUMN, Kind.WALL)
_END_ZONE = 500.0  # mm by which a column or wall may reach into the floor above or below its storey
_SAME_LEVEL = 1000.0  # mm; two levels so near are one floor's, such as its structural and its finished level
_FAR_FROM_STOREY = 6000.0  # mm
_ON_AXIS = 400.0  # mm; a column flush with a facade stands about this far from its grid line
# Revit's parameter in several languages, then Tekla's.
_MARKS = (
    "mark",
    "marca",
    "marque",
    "kennzeichen",
    "cast unit mark",
    "assembly/cast unit mark",
    "cast_unit_pos",
)
_LONGEST_MARK = 12


class Storeys:
    """Finds the storey in which a part of a column or wall stands, whichever the model files it under."""

    def __init__(self, model: Model) -> None:
        # A storey that holds nothing is a reference level.
        holding = {member.storey for member in model.members}
        storeys = [each for each in model.storeys if each.name in holding]
        self._level = {each.name: each.elevation for each in storeys}
        far = [
            not m.body.z0 - _FAR_FROM_STOREY < self._level[m.storey] < m.body.z1 + _FAR_FROM_STOREY
            for m in model.members
            if m.storey in self._level
        ]
        # Some exports measure the storeys and the members from different datums.
        self._storeys = storeys if 2 * sum(far) < len(far) else []
        self._elevations = [each.elevation for each in self._storeys]

    def at(self, element: Element, z: float | None) -> str:
        """Return the storey of an element at a height in mm. A floor's level counts to the one below."""
        if not (self._storeys and isinstance(element, Member) and element.kind in _UPRIGHT):
            return element.storey
        body = element.body
        margin = min(_END_ZONE, (body.z1 - body.z0) / 2)
        z = min(max(z if z is not None and isfinite(z) else body.z0, body.z0 + margin), body.z1 - margin)
        found = self._storeys[max(bisect_left(self._elevations, z - 1) - 1, 0)]
        own = self._level.get(element.storey)
        return element.storey if own is not None and abs(found.elevation - own) < _SAME_LEVEL else found.name

    def through(self, element: Element) -> list[str]:
        """Return the storeys that an element stands in, lowest first."""
        levels = [None, *(each + _END_ZONE for each in self._elevations)]
        return list(dict.fromkeys(self.at(element, z) for z in levels))


class GridReferences:
    """Names a point in plan by the grid lines that it lies on or between."""

    def __init__(self, model: Model) -> None:
        self._extent = {
            grid: shapely.convex_hull(shapely.multilinestrings([axis.line for axis in grid.axes]))
            for grid in model.grids
        }
        self._of_storey = cache(model.grids_of)
        self._segments = cache(_segments)
        self.at = cache(self._reference)

    def axes(self, storey: str) -> list[GridAxis]:
        """Return the grid lines that belong on a storey's plan."""
        return list(dict.fromkeys(axis for grid in self._of_storey(storey) for axis in grid.axes))

    def _reference(self, x: float, y: float, storey: str) -> str:
        """Return a reference such as "B/2", "B–C/2" or "beyond C/2", or "" in a model without grids."""
        grids = self._of_storey(storey)
        if not grids or not isfinite(x + y):
            return ""
        if len(grids) > 1:
            point = shapely.Point(x, y)
            grids = [min(grids, key=lambda grid: self._remoteness(grid, point))]
        parts = [self._between(axes, np.array((x, y))) for axes in grids[0].directions[:2]]
        return "/".join(sorted(parts, key=lambda part: part.removeprefix("beyond ")[:1].isdigit()))

    def _remoteness(self, grid: Grid, point: shapely.Point) -> tuple[bool, float, float]:
        """Return a key that puts first a grid of two directions that covers a point, with lines near it."""
        nearest = (min(axis.line.distance(point) for axis in axes) for axes in grid.directions[:2])
        return len(grid.directions) < 2, self._extent[grid].distance(point), sum(nearest)

    def _between(self, axes: tuple[GridAxis, ...], point: Floats) -> str:
        """Return the name of the line that a point is on, or the names of the two on either side of it."""
        owner, start, along, low, high = self._segments(axes)
        share = np.clip(((point - start) * along).sum(axis=1), low, high)
        towards = start + share[:, None] * along - point
        distance = np.hypot(*towards.T)
        order = np.argsort(distance, kind="stable")
        nearest = order[0]
        if distance[nearest] <= _ON_AXIS:
            return axes[owner[nearest]].name
        feet = order[np.sort(np.unique(owner[order], return_index=True)[1])]
        opposite = feet[towards[feet] @ towards[nearest] < 0]
        if not len(opposite):
            return f"beyond {axes[owner[nearest]].name}"
        names = (axes[owner[each]].name for each in (nearest, opposite[0]))
        return "–".join(sorted(names, key=lambda name: (len(name.partition(".")[0]), name)))


def _segments(axes: Sequence[GridAxis]) -> tuple[Floats, Floats, Floats, Floats, Floats]:
    """Return each segment's axis, start, direction and range. A straight axis runs on past its ends."""
    points, owner = shapely.get_coordinates([axis.line for axis in axes], return_index=True)
    step = np.diff(points, axis=0)
    length = np.hypot(*step.T)
    kept = (owner[1:] == owner[:-1]) & (length > 0)
    owner, length = owner[:-1][kept], length[kept]
    straight = np.bincount(owner)[owner] == 1
    low, high = np.where(straight, -np.inf, 0), np.where(straight, np.inf, length)
    return owner, points[:-1][kept], step[kept] / length[:, None], low, high


def mark_of(element: Element) -> str:
    """Return what labels an element on a plan: its mark, or else a short name, or else its tag."""
    stated = {key.lower(): value for values in element.properties.values() for key, value in values.items()}
    name = element.name.removesuffix(f" {element.storey}")
    name = name if any(map(str.isdigit, name)) else ""  # a bare "Column" marks nothing
    candidates = (*(str(stated.get(key, "")).strip() for key in _MARKS), name, element.tag)
    # Tekla puts (?) behind a mark whose numbering is out of date.
    return next((each for each in candidates if 0 < len(each) <= _LONGEST_MARK and "(?)" not in each), "")
