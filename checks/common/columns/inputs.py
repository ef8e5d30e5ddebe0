"""The input of the slenderness check: a length of column, in its section's axes and in N, mm and MPa."""

from __future__ import annotations

import math
from dataclasses import dataclass
from enum import StrEnum

from checks.common.columns.cages import USUAL_SIZES, BarSizes
from checks.core.actions import ColumnForces, NoForces
from checks.core.results import Place
from checks.core.values import Assumption, Bounds, Source, SourcedValue
from checks.section.outline import Outline
from checks.section.section import Cage

_WALL_RATIO = 4  # EN 1992-1-1 5.3.1(7): a section longer than this times its width is a wall
_SIZE_TOLERANCE = 1  # mm, so that a section drawn at exactly that ratio is a column


def is_wall_section(*sides: float) -> bool:
    """Return True if a section with these sides, in mm, is longer than four times its width."""
    return max(sides) > _WALL_RATIO * min(sides) + _SIZE_TOLERANCE


class Method(StrEnum):
    """How second-order moments are found."""

    CURVATURE = "nominal_curvature"
    STIFFNESS = "nominal_stiffness"
    GENERAL = "general"


class LengthMethod(StrEnum):
    """How the effective length follows from the end restraints."""

    CODE = "code"
    FIXITY = "fixity_factor"


class Cement(StrEnum):
    """The cement class: slow, normal or rapid hardening."""

    S = "S"
    N = "N"
    R = "R"


@dataclass(frozen=True)
class EndRestraint:
    """The rotational restraint of one end, in one plane."""

    restrained_by: str  # in words
    stiffness: float = 0.0  # moment per radian, with cracking allowed for; 0 is a pin or a free end
    neighbour: float = 0.0  # EI/l of the column beyond, which shares the same restraint
    k: SourcedValue[float] | None = None  # a relative flexibility that stands in for the two above
    bounds: Bounds[EndRestraint] | None = None  # of a foot whose stiffness is not stated

    def flexibility(self, EI_over_l: float) -> float:
        """Return the relative flexibility k, where 0 is fixed and infinity a pin."""
        if self.k:
            return self.k.value
        return (EI_over_l + self.neighbour) / self.stiffness if self.stiffness else math.inf


@dataclass(frozen=True)
class BucklingLength:
    """The length that buckles in one plane. It may reach beyond the length that is checked."""

    length: float  # clear, along the column
    braced: SourcedValue[bool]  # false for a cantilever, whatever the building is
    bottom: EndRestraint
    top: EndRestraint
    l0: SourcedValue[float] | None = None  # as the user states it
    method: LengthMethod = LengthMethod.CODE
    # Lengthens l0 where other parts of the span are less stiff than this one, and shortens it where stiffer.
    step_factor: float = 1.0
    assumed: tuple[Assumption, ...] = ()  # about the ends; void where l0 is stated
    # Conservative assumptions about the model: a pass does not rest on them, but a failure may.
    conservative: tuple[Assumption, ...] = ()
    side_factor: float = 1.0  # shortens l0 where a wall is held along its vertical edges too
    sway_in_moments: bool = False  # the frame is unbraced, and `braced` only since its sway is analysed
    foot_fixed_in_analysis: bool = False  # its stiffness is not stated, so `bottom` may be softer


@dataclass(frozen=True)
class BarSegment:
    """Part of the length with the same bars, between two shares of it from the bottom."""

    cage: Cage
    start: float = 0.0
    end: float = 1.0


@dataclass(frozen=True)
class ColumnReinforcement:
    """The bars that count, laps once. One segment with an empty cage is plain concrete."""

    segments: tuple[BarSegment, ...]  # from the bottom up, without gaps between them
    source: Source
    assumed: tuple[Assumption, ...] = ()
    # End sections at which some of those bars stop short of the support: the bars that continue.
    unanchored_ends: tuple[BarSegment, ...] = ()
    drawn: bool = False  # the bars are the model's own, and not a layout for a stated or proposed area
    sizes: SourcedValue[BarSizes] = SourcedValue(USUAL_SIZES, Source.DEFAULT)  # noqa: RUF009

    @property
    def weakest(self) -> Cage:
        """Return the cage with the smallest area."""
        return min((segment.cage for segment in self.segments), key=lambda cage: cage.area)

    @property
    def plain(self) -> bool:
        """Return True if no segment has bars."""
        return not any(segment.cage.bars for segment in self.segments)


@dataclass(frozen=True)
class Creep:
    """The conditions that creep depends on: humidity in per cent, and the age in days."""

    phi_ef: SourcedValue[float] | None = None  # as the user states it
    humidity: SourcedValue[float] = SourcedValue(50.0, Source.DEFAULT)  # noqa: RUF009
    age_at_loading: SourcedValue[float] = SourcedValue(28.0, Source.DEFAULT)  # noqa: RUF009
    cement: SourcedValue[Cement] = SourcedValue(Cement.N, Source.DEFAULT)  # noqa: RUF009
    beta_dns: SourcedValue[float] | None = None  # the sustained share of the factored load, as stated


@dataclass(frozen=True)
class Bracing:
    """The building's walls, as evidence of whether it is braced."""

    storeys: int
    height: float
    load: float  # the whole design vertical load
    EI: float  # of the uncracked walls at their mean modulus, in the weakest direction


@dataclass(frozen=True)
class ColumnInput:
    """One length of column. y is the strong axis, and `span_y` is for bending about it, with deflection along
    z.

    Where a span reaches beyond this length, the forces have its largest moment at both ends.
    """

    place: Place
    outline: Outline  # square to the column's axis, about its centroid
    length: float  # clear, along the column
    span_y: BucklingLength
    span_z: BucklingLength
    f_ck: SourcedValue[float]
    f_yk: SourcedValue[float]
    reinforcement: ColumnReinforcement | None  # None where no bars are modelled or stated
    forces: ColumnForces | NoForces
    cover: SourcedValue[float] = SourcedValue(35.0, Source.DEFAULT)  # noqa: RUF009
    creep: Creep = Creep()
    method: Method = Method.CURVATURE
    lean: float = 0.0  # radians from the vertical
    bracing: Bracing | None = None
    level: int | None = None  # of approximation, for a code that has such levels
    narrowed: bool = False  # the outline is that of a notch or a thin end, and understates the rest
    is_strip: bool = False  # of a wall pier, with y across the wall and its bars in a `Mesh`
    # Where the section changes along the length: each part, with bars over its own share of the length alone.
    parts: tuple[ColumnInput, ...] = ()

    @property
    def spans(self) -> tuple[BucklingLength, BucklingLength]:
        """Return the buckling lengths for bending about y, then about z."""
        return self.span_y, self.span_z

    @property
    def notional_size(self) -> float:
        """Return the notional size for creep and shrinkage, with all faces drying."""
        if self.is_strip:
            return self.outline.size_y
        return 2 * self.outline.area / self.outline.perimeter

    @property
    def is_wall(self) -> bool:
        """Return True for a strip of a wall, or a section that is longer than four times its width."""
        return self.is_strip or is_wall_section(self.outline.size_y, self.outline.size_z)
