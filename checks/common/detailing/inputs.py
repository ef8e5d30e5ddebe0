"""The inputs of the detailing checks: what is measured of one member's bars, in N, mm and MPa.

They are the same under every design code.
"""

from __future__ import annotations

from dataclasses import dataclass
from enum import StrEnum

import numpy as np
from numpy.typing import NDArray

from checks.core.actions import ColumnForces
from checks.core.arrays import Floats, Mask
from checks.core.bars import bar_area
from checks.core.results import Place
from checks.core.values import Assumption, SourcedValue

Ids = NDArray[np.object_]

COVER_REACH = 110.0  # mm from a bar's axis; a bar that lies deeper is not measured
CLEAR_REACH = 70.0  # mm; bars with a wider gap between them may be left out


@dataclass(frozen=True, eq=False)
class BarLocations:
    """The bars and the point that each row of some measurements is about."""

    bars: Ids  # (n,) or, for pairs, (n, 2); an empty id stands for no bar
    at: Floats  # (n, 3)


@dataclass(frozen=True, eq=False)
class MemberMaterials:
    """The characteristic strengths of a member's concrete and bars."""

    f_ck: SourcedValue[float]
    f_yk: SourcedValue[float]


@dataclass(frozen=True)
class Surface:
    """What decides the cover at some faces of the concrete. None stands for a value that is not stated."""

    exposure: SourcedValue[tuple[str, ...]] | None = None
    structural_class: SourcedValue[int] | None = None
    deviation: SourcedValue[float] | None = None
    aggregate: SourcedValue[float] | None = None
    f_ck: float = 25.0
    slab: bool = False
    on_ground: bool = False  # the underside of a footing
    lightweight: bool = False


@dataclass(frozen=True, eq=False)
class Covers:
    """Each bar's smallest cover to the outer faces of one kind."""

    surface: Surface
    cover: Floats
    diameter: Floats
    bundle: Floats  # how many bars lie together
    link: Mask
    facing: Floats  # the upward part of the direction from the bar to the face
    locations: BarLocations
    in_slab: bool = False  # the bars are a slab's, whichever member the face belongs to
    in_wall: bool = False


@dataclass(frozen=True, eq=False)
class CoverInput:
    """The covers of a member's bars, by the kind of face."""

    place: Place
    covers: tuple[Covers, ...]  # empty where every bar lies deeper than COVER_REACH


@dataclass(frozen=True, eq=False)
class StrayInput:
    """Bars whose axis leaves the concrete."""

    place: Place
    outside: Floats  # the length of each that lies in no concrete
    length: Floats
    locations: BarLocations
    assumed_if_failing: Assumption | None = None  # set where the bars may be meant to project
    starters: bool = False  # they lead to a footing or a later pour that is not in the model


@dataclass(frozen=True, eq=False)
class DuplicateInput:
    """Bars that are drawn on top of an equal bar."""

    place: Place
    locations: BarLocations  # per copy: the copy and the bar that it coincides with


@dataclass(frozen=True, eq=False)
class ClearSpacingInput:
    """Bars that run side by side, and are neither lapped with each other nor one bundle."""

    place: Place
    aggregate: SourcedValue[float] | None
    gap: Floats  # negative where they run through each other
    diameter: Floats  # the larger; of a bundle, that of one bar with its area
    layered: Mask  # one lies above the other
    locations: BarLocations
    in_column: bool = False


@dataclass(frozen=True, eq=False)
class BundleInput:
    """The bundles of one member, with one entry for each."""

    place: Place
    count: Floats  # of bars
    phi_n: Floats  # the diameter of one bar with their area
    vertical: Mask
    locations: BarLocations


@dataclass(frozen=True, eq=False)
class ColumnCage:
    """The bars of one column length. Alike columns share one. Heights are above the foot."""

    height: float
    area: float
    min_size: float
    max_size: float
    joined: tuple[bool, bool]  # a slab or beam meets the foot; the head
    diameter: Floats  # of every main bar that runs in this length
    level: float  # of the section with the smallest steel area
    section: NDArray[np.intp]  # the bars of that section, a lapped pair counting once
    plan: Floats  # (section, 2): where they stand, in the section's axes
    to_restrained: Floats  # per bar of the section: to the nearest one in a link's bend; inf if none is
    corners: Floats  # (n, 2)
    corner_offset: Floats  # per corner: how much further off its nearest bar is than one in the corner
    max_steel: float  # outside laps
    max_steel_at_laps: float
    laps: tuple[tuple[float, float, float], ...]  # from, to, and the largest bar
    link_diameter: Floats  # of every link and tie
    link_level: Floats
    stations: Floats  # the levels of the links that go round the bars, rising

    @property
    def steel(self) -> float:
        """Return the area of the bars in `section`, in mm²."""
        return float(bar_area(self.diameter[self.section]).sum())


@dataclass(frozen=True, eq=False)
class PlacedCage:
    """A cage where it stands in one column length, with that length's bars and forces."""

    cage: ColumnCage
    foot: Floats  # the centre
    axes: Floats  # (2, 2): the section's axes, as rows
    bars: Ids  # in the order of `ColumnCage.diameter`
    links: Ids
    forces: ColumnForces | None = None

    def point(self, level: float, plan: Floats | None = None) -> Floats:
        """Return the world point at a height above the foot, on the axis or at `plan` in the section."""
        return self.foot + np.append(np.zeros(2) if plan is None else plan @ self.axes, level)


@dataclass(frozen=True, eq=False)
class ColumnDetailingInput:
    """A column's cages, one for each of its lengths."""

    place: Place
    materials: MemberMaterials
    lengths: tuple[PlacedCage, ...]


@dataclass(frozen=True, eq=False)
class TensionSteel:
    """The bars on the side of a beam's section that is in tension under gravity load."""

    where: str  # such as "in the bottom at mid-span"
    area: float
    d: float
    width: float  # of the tension zone
    bars: Ids
    at: Floats


@dataclass(frozen=True, eq=False)
class BeamSpan:
    """A beam between the faces of its supports. Stations run from its start."""

    start: Floats
    direction: Floats
    length: float
    web: float
    height: float
    d: float
    area: float
    tension: tuple[TensionSteel, ...]
    max_steel: float  # in the top or in the bottom, outside laps
    bars: Ids
    stations: Floats  # of the sets of links, rising
    link_area: Floats  # per set: of all its legs
    leg_spacing: Floats  # per set: the widest across the beam
    links: tuple[Ids, ...]  # per set

    def point(self, station: float) -> Floats:
        """Return the world point at a distance along the span."""
        return self.start + self.direction * station


@dataclass(frozen=True, eq=False)
class BeamInput:
    """A beam's bars, span by span."""

    place: Place
    materials: MemberMaterials
    spans: tuple[BeamSpan, ...]


class Face(StrEnum):
    """The face of a slab or wall at which a layer of bars lies."""

    BOTTOM = "bottom"
    TOP = "top"
    FRONT = "one face"
    BACK = "the other face"
    BOTH = "both faces"  # a central mesh, or a slab on the ground


@dataclass(frozen=True, eq=False)
class PanelLayer:
    """The bars of one direction at one face of a slab or wall. Areas are per mm of width."""

    face: Face
    direction: int  # 0 or 1; in a wall, 0 is vertical
    heading: int  # in plan: degrees from the model's X, from 0 to 179
    d: float
    gap: Floats  # between neighbouring bars, or between a bar and an edge
    # The gap is a wide stretch with bars at the other face only, so it may be meant.
    bare: Mask
    gap_locations: BarLocations
    min_area: float  # over any metre of width
    typical: float  # away from laps and added bars
    max_area: float
    lightest: BarLocations  # the bars of the metre with the smallest area


@dataclass(frozen=True, eq=False)
class SlabInput:
    """A solid slab's layers of bars."""

    place: Place
    materials: MemberMaterials
    thickness: float
    one_way: SourcedValue[bool] | None
    layers: tuple[PanelLayer, ...]


@dataclass(frozen=True, eq=False)
class WallInput:
    """A wall's layers of bars."""

    place: Place
    materials: MemberMaterials
    thickness: float
    layers: tuple[PanelLayer, ...]
    has_links: bool


DetailingInput = (
    CoverInput
    | StrayInput
    | DuplicateInput
    | ClearSpacingInput
    | BundleInput
    | ColumnDetailingInput
    | BeamInput
    | SlabInput
    | WallInput
)
