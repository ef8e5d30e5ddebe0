"""Finds the parts of a wall panel that run from its bottom to its top between the openings."""

from __future__ import annotations

from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise

import numpy as np
import shapely

from ifc_reader.arrays import Floats
from ifc_reader.body import Area

STEP = 450.0  # mm; a sloping edge is drawn in smaller steps, and a greater one ends a pier

_Run = tuple[float, float]


@dataclass(frozen=True, eq=False)
class PierOutline:
    """A solid part of an elevation, in the elevation's axes."""

    slices: Floats  # rows of start, end, bottom and top, in their order along it
    openings: tuple[_Run | None, _Run | None]  # the sill and head of any opening before it, and after it

    @property
    def start(self) -> float:
        """Return the distance along the elevation at which it starts."""
        return float(self.slices[0, 0])

    @property
    def end(self) -> float:
        """Return the distance at which it ends."""
        return float(self.slices[-1, 1])


@lru_cache(maxsize=2048)
def pier_outlines(elevation: Area, thickness: float) -> list[PierOutline]:
    """Return the solid parts of an elevation. A hole or notch no wider than the thickness parts none."""
    edges, height = np.unique(shapely.get_coordinates(elevation)[:, 0]).tolist(), elevation.bounds[3]
    runs = [_runs(elevation, (start + end) / 2) for start, end in pairwise(edges)]
    groups: list[list[int]] = []
    for number in (i for i, own in enumerate(runs) if len(own) == 1):
        near = (i for i, each in enumerate(groups) if edges[number] - edges[each[-1] + 1] <= thickness)
        alike = (i for i in near if np.abs(np.subtract(runs[groups[i][-1]], runs[number])).max() <= STEP)
        if (joined := next(alike, None)) is None:
            groups.append([number])
        else:
            groups[joined:] = [[*groups[joined], number]]

    def opening(number: int, beside: _Run) -> _Run | None:
        """Return the greatest gap in a slice, over the height of the solid one beside it."""
        if not 0 <= number < len(runs):
            return None
        levels = np.clip([0, *np.ravel(runs[number]), height], *beside).reshape(-1, 2)
        low, high = levels[np.diff(levels).argmax()].tolist()
        return (low, high) if high > low else None

    return [
        PierOutline(
            np.array([(edges[i], edges[i + 1], *runs[i][0]) for i in own]),
            (opening(own[0] - 1, runs[own[0]][0]), opening(own[-1] + 1, runs[own[-1]][0])),
        )
        for own in groups
    ]


def _runs(elevation: Area, along: float) -> list[_Run]:
    """Return the bottom and top of each stretch of material on an upright line, lowest first."""
    upright = shapely.LineString([(along, -1), (along, elevation.bounds[3] + 1)])
    levels = np.sort(shapely.get_coordinates(elevation & upright)[:, 1]).tolist()
    return list(zip(levels[::2], levels[1::2], strict=False))
