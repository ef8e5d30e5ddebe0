"""The input of a column's shear check, in its section's axes and in N, mm and MPa."""

from __future__ import annotations

from dataclasses import dataclass

from checks.core.actions import ColumnForces, NoForces
from checks.core.registry import SpecialInput
from checks.core.results import Place
from checks.core.values import Source, SourcedValue
from checks.section.outline import Outline
from checks.section.section import Cage

NOT_HELD = SourcedValue(1.0, Source.DERIVED)


@dataclass(frozen=True)
class ColumnShearInput(SpecialInput):
    """One length of column. Pairs are for shear along y, and then along z."""

    plural = "columns"

    place: Place
    outline: Outline
    length: float  # clear
    forces: ColumnForces | NoForces
    f_ck: SourcedValue[float]
    f_yk: SourcedValue[float]
    cover: SourcedValue[float]
    cage: Cage | None  # the longitudinal bars, or None if none are drawn
    links: tuple[float, float] = (0.0, 0.0)  # A_sw/s where it is least, of the legs that run that way
    link_heights: tuple[float, ...] = ()  # above its foot, for the drawing
    aggregate: SourcedValue[float] | None = None
    # The factor on the shear. Its bounds are what a wall that holds a part of the column's height may add.
    held_y: SourcedValue[float] = NOT_HELD
    held_z: SourcedValue[float] = NOT_HELD
