"""The results of a building's analysis as plain data for the reports, in N, mm and the model's axes."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple

from checks.core.arrays import Floats
from checks.core.loads import LoadFactors, LoadNotation, Psi
from checks.core.results import Notice
from checks.core.values import Source


def actions_left_out(wind_is_stated: bool) -> tuple[str, ...]:
    """Return the actions that the analysis does not include."""
    return ("earthquake",) if wind_is_stated else ("wind", "earthquake")


class FloorTakedown(NamedTuple):
    """The characteristic load on one floor, with that of the columns and walls under it."""

    name: str
    level: float
    area: float  # of its slabs
    self_weight: float
    dead: float
    live: float
    snow: float
    wind_x: float
    wind_y: float


class FloorLoad(NamedTuple):
    """One line of a floor's build-up: a characteristic load in N."""

    action: str  # the field of `FloorTakedown` that it is part of
    what: str
    total: float
    area: float = 0.0  # that it lies evenly on, if it does
    psi: Psi | None = None  # of an imposed load
    assumed: bool = False


class Symbol(StrEnum):
    """What a line or point of the idealised structure stands for, in the order of drawing."""

    FOUNDATION = "foundation"
    WALL = "wall"
    COLUMN = "column"
    BRACED = "braced"  # a column that only the stated bracing holds
    SLAB = "slab"
    PRECAST = "precast"  # a slab or plank that is simply supported
    BEAM = "beam"
    UNSUPPORTED = "unsupported"
    SUPPORT = "support"
    HINGE = "hinge"
    TRANSFER = "transfer"


class DeflectedShape(NamedTuple):
    """Lines (points, 3) through a structure, with the displacement of each point."""

    lines: Sequence[Floats]
    displacements: Sequence[Floats]
    greatest: float


class FloorDrawing(NamedTuple):
    """A floor with what stands under it, and its shape under the quasi-permanent load."""

    loads: FloorTakedown
    symbols: dict[Symbol, list[Floats]]  # each a point, a line or a ring: (points, 3)
    deflected: DeflectedShape
    build_up: Sequence[FloorLoad] = ()


class Condition(NamedTuple):
    """A fact about the wind or the bracing on which the analysis rests, in words."""

    what: str
    value: str
    source: Source


@dataclass(frozen=True, eq=False)
class AnalysisOverview:
    """What the analysis assumed, to be drawn."""

    floors: Sequence[FloorDrawing]  # lowest first
    under_wind: dict[int, DeflectedShape]  # by the axis along which it blows: 0 for X and 1 for Y
    basis: Sequence[str]
    combinations: Sequence[LoadFactors] = ()  # the ultimate ones
    notation: LoadNotation = LoadNotation.EN_1990
    wind_and_bracing: Sequence[Condition] = ()


class ColumnResult(NamedTuple):
    """A column length's axial force at mid-height, compression positive, and its end moments.

    A moment is what the part above exerts on the part below, by the right-hand rule.
    """

    element: str
    z_bottom: float
    z_top: float
    N: float
    Mx_bottom: float
    My_bottom: float
    Mx_top: float
    My_top: float


class StoreyResult(NamedTuple):
    """The displacement of a storey at the centroid of its outline, and its anticlockwise rotation."""

    name: str
    level: float
    ux: float
    uy: float
    rz: float


class Reaction(NamedTuple):
    """What a foundation puts on the structure at a point: forces along X, Y and Z, then moments."""

    element: str
    point: Sequence[float]
    forces: Sequence[float]
    in_the_air: bool  # nothing is drawn under the column, which is held all the same


class CaseResults(NamedTuple):
    """One characteristic load case, to first order. Its totals are along X, Y and Z, with Z up."""

    name: str
    columns: Sequence[ColumnResult]
    storeys: Sequence[StoreyResult]
    reactions: Sequence[Reaction]
    load: Sequence[float]
    reaction: Sequence[float]
    on_the_ground: float  # the part of both that reaches the ground through no analysed member

    @property
    def difference(self) -> float:
        """Return the share of the load by which the reactions fail to balance it."""
        unbalanced = math.hypot(*(a + b for a, b in zip(self.load, self.reaction, strict=True)))
        return unbalanced / max(math.hypot(*self.load), 1.0)


class Drift(NamedTuple):
    """How far a storey moves over the one below it, along X and Y."""

    loading: str
    storey: str
    level: float
    height: float
    x: float
    y: float
    greatest: float  # at any corner of the storey, in any direction
    ratio: float  # of the greatest to the height


class Amplification(NamedTuple):
    """A storey's greatest ratio of second-order to first-order drift. It has none where it is unstable."""

    storey: str
    level: float
    direction: str
    combination: str
    factor: float | None


class Deflection(NamedTuple):
    """The greatest downward deflection of a floor in one combination."""

    floor: str
    level: float
    combination: str
    from_supports: float  # from the level of the nearest column or wall
    point: Sequence[float]  # of that, in plan
    element: str
    total: float  # from the level at which the floor was cast


@dataclass(frozen=True, eq=False)
class AnalysisResults:
    """All that `ferrocheck analyse` writes."""

    cases: Sequence[CaseResults]
    ultimate: Sequence[LoadFactors]
    service: Sequence[LoadFactors]
    floors: Sequence[FloorTakedown]  # lowest first
    # The least and greatest design axial force of each column in the cases, unless it gets none.
    design_forces: Sequence[tuple[float, float] | None]
    drifts: Sequence[Drift]
    amplifications: Sequence[Amplification]
    deflections: Sequence[Deflection]
    notices: Sequence[Notice]
    left_out: Sequence[str]
    stable: bool
    without_support: float  # the load on what has no way to the ground
