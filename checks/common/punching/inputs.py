"""The input to the punching check: one slab-column joint, whatever the design code.

Plan coordinates are in mm from the column's centre, along the model's X and Y. Levels are measured from the
slab's compression face towards its tension face, so a slab under a standing column is seen upside down.
"""

from __future__ import annotations

from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from shapely import MultiPolygon, Polygon

from checks.core.actions import JointForces, NoForces
from checks.core.arrays import Floats
from checks.core.results import Place
from checks.core.values import Assumption, SourcedValue

Vector = tuple[float, float]


class Bearing(StrEnum):
    """The kind of joint: what bears on what."""

    COLUMN = "column"  # the slab rests on a column
    WALL_END = "wall end"
    WALL_CORNER = "wall corner"
    TRANSFER = "transfer slab"  # a column stands on a suspended slab
    RAFT = "raft"
    PAD = "footing"

    @property
    def on_ground(self) -> bool:
        """Return True for a column on a foundation."""
        return self in (Bearing.RAFT, Bearing.PAD)

    @property
    def at_wall(self) -> bool:
        """Return True if the support is a stretch of wall."""
        return self in (Bearing.WALL_END, Bearing.WALL_CORNER)

    @property
    def tension_face(self) -> str:
        """Return "top" or "bottom": the face of the slab that is in tension at the joint."""
        return "bottom" if self.on_ground or self is Bearing.TRANSFER else "top"


@dataclass(frozen=True, eq=False)
class Plan:
    """The joint in plan. Joints of the same shape share one of these, and with it their perimeters."""

    loaded: Polygon  # convex; at a wall, the stretch that is taken to carry the load
    slab: Polygon | MultiPolygon  # every boundary is a free edge; behind a wall's stretch it is cut away
    openings: tuple[Polygon, ...] = ()
    axis: Vector = (1.0, 0.0)  # along a side of the loaded area
    straight_sides: bool = False  # perimeters have square corners, and shadows lie between plain tangents


@dataclass(frozen=True)
class Thickening:
    """A head, a drop panel, or the thick side of a step, around the loaded area."""

    outline: Polygon  # where it meets the slab
    below: float  # the depth added at the compression face
    above: float = 0.0  # and at the tension face
    tapered: bool = False  # `below` is reached only at the column
    local: bool = True  # False if it runs on across the floor


@dataclass(frozen=True, eq=False)
class TensionBars:
    """The straight stretches of the bars near the tension face."""

    start: Floats  # (n, 2)
    end: Floats
    level: Floats
    diameter: Floats
    onward: Floats  # (n, 2): the length of bar before `start` and after `end`, bends included

    def only(self, chosen: NDArray[np.bool_]) -> TensionBars:
        """Return the bars that a mask selects."""
        return TensionBars(*(each[chosen] for each in vars(self).values()))


@dataclass(frozen=True)
class Slab:
    """The slab or footing at a joint: its shape, its materials and its tension steel."""

    plan: Plan
    h: float  # outside every thickening
    f_ck: SourcedValue[float]
    f_yk: SourcedValue[float]
    thickenings: tuple[Thickening, ...] = ()  # from the column outwards, each thinner than the last
    bars: TensionBars | None = None  # None if none are modelled; empty if the slab has bars, but none here
    ratio: SourcedValue[float] | None = None  # of tension steel, outside any thickening; replaces `bars`
    d: SourcedValue[float] | None = None  # outside any thickening; replaces the levels of `bars`
    cover: SourcedValue[float] | None = None
    aggregate: SourcedValue[float] | None = None
    bar: SourcedValue[float] | None = None  # the diameter of tension bars that are not modelled


class LegKind(StrEnum):
    """The kind of shear reinforcement."""

    STUDS = "studs"
    LINKS = "links"
    BENT_UP = "bent-up bars"


@dataclass(frozen=True, eq=False)
class ShearLegs:
    """Shear reinforcement as modelled."""

    kind: LegKind
    f_yk: SourcedValue[float]
    points: Floats  # (n, 2), at mid-height
    diameter: Floats
    angle: Floats  # to the slab's plane, in radians


@dataclass(frozen=True)
class ShearLayout:
    """Vertical shear reinforcement as stated: rails spread evenly around the loaded area."""

    kind: LegKind
    f_yk: SourcedValue[float]
    rails: int
    per_rail: int
    diameter: float
    first: float  # from the face of the loaded area
    spacing: float


@dataclass(frozen=True, eq=False)
class JointTendon:
    """A tendon that passes near the joint."""

    line: Floats  # (n, 3): plan and level
    force: SourcedValue[float]  # after all losses


@dataclass(frozen=True)
class Prestress:
    """The prestress at a joint. A stated value replaces the one that the tendons would give."""

    sigma_cp: SourcedValue[float] | None = None
    uplift: SourcedValue[float] | None = None
    tendons: tuple[JointTendon, ...] = ()
    in_forces: bool = True  # the design forces include, or may include, the tendons' uplift already


class SlabSpan(NamedTuple):
    """The distances to the next supports along one grid line; None where there is no support."""

    direction: Vector
    behind: float | None
    ahead: float | None


class Neighbour(NamedTuple):
    """Another column on the same face of the slab, so close that the perimeters may merge."""

    loaded: Polygon
    centre: Vector
    forces: JointForces | NoForces
    soil: Polygon | MultiPolygon | None = None


@dataclass(frozen=True, eq=False)
class PunchingInput:
    """Everything that the punching check knows about one joint."""

    place: Place
    slab: Slab
    forces: JointForces | NoForces
    bearing: Bearing = Bearing.COLUMN
    beta: SourcedValue[float] | None = None
    braced: SourcedValue[bool] | None = None
    spans: tuple[SlabSpan, ...] = ()
    shear_steel: ShearLegs | ShearLayout | None = None
    prestress: Prestress = Prestress()
    neighbours: tuple[Neighbour, ...] = ()
    soil: Polygon | MultiPolygon | None = None  # the ground that bears this column; None if piles do
    assumed: tuple[Assumption, ...] = ()  # these keep any verdict from being final
    uncounted: tuple[Assumption, ...] = ()  # help that is left out; these keep a failure from being final
    level: SourcedValue[int] | None = None  # of approximation, for a code that has such levels
    r_s: SourcedValue[float] | None = None  # from the column's axis to where the radial moment is zero
    wall_like: bool = False  # the column's section is that of a wall, so its ends are checked too
    moment_in_force: bool = False  # the loads on the ends of a blade or wall allow for its moments
    # The same joint without those heads, panels and toppings whose concrete is only assumed.
    confirmed: PunchingInput | None = None
    unconfirmed: tuple[Assumption, ...] = ()  # what is assumed of them
    # Where the slab is said to be reinforced, but not how much: the same slab with the minimum reinforcement.
    lightest: Slab | None = None
    # Where the slab may not punch here at all: why that is not known, and what to supply unless it passes.
    doubt: tuple[str, str] | None = None
