"""The inputs of the anchorage checks: bar ends, laps, bends and link ends as measured, in N, mm and degrees.

One input stands for a group of alike bars, and holds the worst of each fact among them. Inputs that differ
only in their place and forces are equal, so that a code verifies them once.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from enum import StrEnum

from checks.core.bars import bar_area
from checks.core.results import Place
from checks.core.values import Assumption, Bounds, Source, SourcedValue


class Purpose(StrEnum):
    """Why a bar end must be anchored, which also says where its length is measured from."""

    END_SUPPORT = "bottom bar at an end support"  # from the support's face
    INNER_SUPPORT = "bottom bar at an inner support"
    TOP_IN_SUPPORT = "top bar anchored in a support"
    TOP_OVER_SUPPORT = "top bar over a support"  # from the face, into the span
    CANTILEVER = "cantilever bar"  # from the cantilever's root
    FOOTING_MAT = "bottom bar of a footing"  # from half the footing's depth inside its edge
    FOOTING_TOE = "bottom bar in a footing"  # the same, from the face of the column or wall
    STARTER = "column or wall bar anchored below"  # from the top of the footing or floor
    HEAD = "column or wall bar anchored above"  # from the soffit
    DOWEL = "bar that projects into a column or wall"

    @property
    def critical_section(self) -> str:
        """Return in words the section from which the length is measured."""
        return {
            Purpose.FOOTING_MAT: "the section half a depth inside the edge",
            Purpose.STARTER: "the top of the footing or floor",
            Purpose.HEAD: "the soffit",
            Purpose.DOWEL: "the joint",
            Purpose.CANTILEVER: "the cantilever's root",
        }.get(self, "the support's face")


class MemberType(StrEnum):
    """The kind of member in which a bar is anchored."""

    BEAM = "beam"
    SLAB = "slab"  # and footings
    COLUMN = "column"
    WALL = "wall"


class Bond(StrEnum):
    """The bond conditions, which follow from a bar's position in the pour."""

    GOOD = "good"
    POOR = "poor"


class Confinement(StrEnum):
    """Where the transverse bars lie."""

    CORNER = "in the corner of a link"
    OUTSIDE = "between the bar and the face"
    INSIDE = "inside the bar, or not known"


@dataclass(frozen=True)
class Bar:
    """A bar, bundle or wire with its materials."""

    diameter: float
    f_yk: SourcedValue[float]
    f_ck: SourcedValue[float]  # of the concrete round it
    stress_ratio: SourcedValue[float] | None = None
    reversible: bool = False  # may be in compression as well as in tension, as a column's bar may
    bundle: int = 1  # bars that touch and end together; 2 for the double wires of a mesh
    mesh: bool = False
    plain: bool = False  # it has no ribs
    epoxy: bool = False  # it is coated
    headed: bool = False  # its straight ends have heads

    @property
    def area(self) -> float:
        """Return the area of one bar in mm²."""
        return bar_area(self.diameter)

    @property
    def phi_n(self) -> float:
        """Return the diameter in mm of one bar with the area of the bundle, which counts in bond."""
        return self.diameter * math.sqrt(self.bundle)


@dataclass(frozen=True)
class Pour:
    """The bar's position as the concrete is cast."""

    depth: float = 0.0  # of the pour
    height: float = 0.0  # of the bar above its bottom
    inclination: float = 90.0  # of the bar to the horizontal
    precast: bool = False  # a precast column or wall is taken as cast horizontally, with this bar on top
    stated: SourcedValue[Bond] | None = None


@dataclass(frozen=True)
class Transverse:
    """The bars or link legs that cross the anchorage or lap."""

    diameter: float = 0.0  # the smallest
    stations: tuple[float, ...] = ()  # from the critical section, or from the start of the lap; rising
    confinement: Confinement = Confinement.INSIDE
    links: bool = False
    welded: bool = False  # the cross wires of the same mesh

    @property
    def leg_area(self) -> float:
        """Return the area of one transverse bar or link leg in mm²."""
        return bar_area(self.diameter)


@dataclass(frozen=True)
class Surroundings:
    """The concrete and the other bars round a bar.

    Covers and the spacing are clear distances. Each is measured up to 250 mm from the bar's axis.
    """

    member: MemberType
    cover: float  # in the plane of the bend; for a straight bar, to the top or the soffit
    side_cover: float  # across that
    clear_spacing: float  # to the next bar, or the next lap
    pour: Pour = Pour()
    transverse: Transverse = Transverse()
    min_size: float = 0.0  # of the member's section
    in_column_core: bool = False  # the bar comes from the side, and ends inside a column's links


@dataclass(frozen=True)
class Hook:
    """What follows the straight part of an end."""

    angle: float  # of the first bend
    mandrel: float | None  # None where it is drawn as a sharp corner
    tail: float  # all of the bar beyond that bend

    def arc(self, diameter: float) -> float:
        """Return the length of the bend along the bar's axis in mm, which is 0 for a sharp corner."""
        return 0.0 if self.mandrel is None else math.radians(self.angle) * (self.mandrel + diameter) / 2


@dataclass(frozen=True)
class SupportShear:
    """The shear at an end support, and the bottom steel that ties it."""

    shear: SourcedValue[float]  # on the width that `steel_area` serves
    steel_area: float  # of the bottom bars that enter the support
    has_links: bool
    cot_theta: SourcedValue[float] | None = None
    bearing_area: float | None = None  # of a direct support


@dataclass(frozen=True)
class ColumnSection:
    """The end of a braced column or strip of wall, in the section's axes."""

    outline: tuple[tuple[float, float], ...]
    bars: tuple[tuple[float, float, float], ...]  # y, z and diameter
    f_ck: SourcedValue[float]
    length: float
    loads: tuple[tuple[float, float, float], ...]  # N, My and Mz of first order; either sign of moment
    source: Source
    assumed: tuple[Assumption, ...] = ()
    composite: bool = False  # a steel section, which is left out here, carries a share of the loads
    bounds: Bounds[tuple[tuple[float, float, float], ...]] | None = None  # of `loads`


@dataclass(frozen=True)
class SectionStress:
    """The tension in a bar in MPa, as the bending check of its member finds it."""

    sigma: float
    assumed: tuple[Assumption, ...] = ()
    bound: Assumption | None = None  # set where it is the unfavourable bound of this assumption


BarForces = SupportShear | ColumnSection | SectionStress

# Few places need their forces, so these are fetched on demand. None means that they are not known.
Demand = Callable[[], BarForces | None]


@dataclass(frozen=True, kw_only=True)
class _Input:
    """What the inputs for ends, laps, bends and links have in common."""

    place: Place = field(compare=False)
    # Reasons why the drawn length may not be there. They keep a pass from being final.
    assumed_if_passing: tuple[Assumption, ...] = ()
    demand: Demand | None = field(default=None, compare=False)


@dataclass(frozen=True, kw_only=True)
class EndInput(_Input):
    """A bar end that must be anchored."""

    purpose: Purpose
    bar: Bar
    around: Surroundings
    length: float  # along the centre line, from the critical section; negative if the bar stops short of it
    hook: Hook | None = None
    peak_share: float = 1.0  # the force at the critical section over the bar's largest force
    to_face: float = 0.0  # in a footing: from the critical section on to the column or wall
    curtailment_verified: bool = False  # by the bending check of its member

    @property
    def straight(self) -> float:
        """Return the length in mm from the critical section to the start of the bend."""
        if self.hook is None:
            return self.length
        return max(self.length - self.hook.tail - self.hook.arc(self.bar.diameter), 0.0)


@dataclass(frozen=True, kw_only=True)
class LapInput(_Input):
    """A lap of two bars, or the place where one is missing."""

    bar: Bar  # the thinner of the two
    around: Surroundings
    length: float  # zero or negative where the bars do not meet
    clear_distance: float = 0.0  # between the two bars
    share_lapped: float = 1.0  # of the steel, within 0.65 lap lengths of this lap's middle
    hook: Hook | None = None  # set if both bars have one
    # Set where a lap that is missing may not be needed. It keeps a failure from being final.
    assumed_if_failing: Assumption | None = None


@dataclass(frozen=True)
class BendLoad:
    """A bend that a main bar's force goes round."""

    bar: Bar
    around: Surroundings
    lead: float  # bonded length between the critical section and the bend
    beyond: float  # all of the bar past the bend
    cross_bar: float = 0.0  # the diameter of a bar inside the bend


@dataclass(frozen=True, kw_only=True)
class BendInput(_Input):
    """A bend in any bar."""

    diameter: float
    mandrel: float | None  # None where it is drawn as a sharp corner
    angle: float
    load: BendLoad | None = None  # None for links, cranks and ends that anchor nothing
    lightweight: bool = False  # the concrete in the bend is


@dataclass(frozen=True, kw_only=True)
class LinkInput(_Input):
    """The end of a link."""

    diameter: float
    hook: Hook | None  # None where the link just stops


AnchorageInput = EndInput | LapInput | BendInput | LinkInput
