"""The input of the composite column check, in the section's axes and in N, mm and MPa."""

from __future__ import annotations

from dataclasses import dataclass
from enum import StrEnum
from typing import ClassVar

from checks.common.columns.inputs import ColumnInput
from checks.common.composite.profiles import ISection, RoundTube, SteelProfile
from checks.core.registry import SpecialInput
from checks.core.results import Place
from checks.core.values import Source, SourcedValue
from checks.section.outline import Outline

_FLUSH = 5.0  # mm: a flange with no more cover than this is exposed


class CompositeType(StrEnum):
    """The types of composite cross-section, in the words that results use."""

    ROUND_TUBE = "filled round tube"
    BOX_TUBE = "filled rectangular tube"
    ENCASED = "fully encased I section"
    PARTLY_ENCASED = "partly encased I section"

    @property
    def filled(self) -> bool:
        """Return True for a concrete-filled tube."""
        return self in (CompositeType.ROUND_TUBE, CompositeType.BOX_TUBE)


def composite_type(profile: SteelProfile, outline: Outline) -> CompositeType:
    """Return the type of a section with this steel and this whole outline."""
    if isinstance(profile, ISection):
        depth = outline.size_y if profile.strong_axis else outline.size_z
        return CompositeType.ENCASED if (depth - profile.h) / 2 > _FLUSH else CompositeType.PARTLY_ENCASED
    return CompositeType.ROUND_TUBE if isinstance(profile, RoundTube) else CompositeType.BOX_TUBE


@dataclass(frozen=True)
class ShearConnection:
    """How the load at a column's top is introduced into its steel and concrete."""

    end_plate: bool = False  # it bears on steel and concrete alike
    studs: SourcedValue[int] | None = None  # those provided, where the user says
    stud_diameter: SourcedValue[float] = SourcedValue(19.0, Source.DEFAULT)  # noqa: RUF009
    N_entering: float | None = None  # where a composite column above brings the rest already shared


@dataclass(frozen=True)
class CompositeInput(SpecialInput):
    """One length of composite column."""

    plural: ClassVar[str] = "composite columns"
    said_once: ClassVar[bool] = False

    column: ColumnInput  # all but the steel; its outline is that of the whole section
    profile: SteelProfile
    f_y: SourcedValue[float]  # of the grade, whatever the thickness
    connection: ShearConnection = ShearConnection()

    @property
    def place(self) -> Place:
        """Return the place that the result belongs to."""
        return self.column.place

    @property
    def kind(self) -> CompositeType:
        """Return the type of the cross-section."""
        return composite_type(self.profile, self.column.outline)
