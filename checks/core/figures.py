"""Drawings that a check hands to the reports, as plain shapes."""

from __future__ import annotations

from dataclasses import dataclass
from enum import StrEnum

import numpy as np
from numpy.typing import NDArray


class Pen(StrEnum):
    """What a shape stands for. The report chooses how it looks."""

    CONCRETE = "concrete"  # a filled outline
    SUPPORT = "support"  # a filled outline: the column, wall or footing that bears
    STEEL = "steel"  # a filled outline: structural steel
    OPENING = "opening"  # a void, painted over what came before
    EDGE = "edge"  # a line
    BAR = "bar"  # a line, or dots where `radius` is set
    OTHER_BAR = "other_bar"  # likewise: one that the result is not about
    BAR_AT_FAULT = "bar_at_fault"
    PROVIDED = "provided"  # a line: what there is, such as a length, a perimeter or a resistance curve
    REQUIRED = "required"  # a line: what is needed
    GUIDE = "guide"  # a thin line
    LOAD = "load"  # markers
    FIELD = "field"  # an outline filled by its `shade`, such as a zone of required steel
    TEXT = "text"  # the label, written at each point


@dataclass(frozen=True, eq=False)
class Shape:
    """One outline, line or set of markers in a figure."""

    pen: Pen
    points: NDArray[np.float64]  # (n, 2)
    label: str = ""
    radius: float = 0.0  # if set, a circle at each point
    shade: float = 0.0  # of a field: 0 is the lightest and 1 the darkest
    width: float = 0.0  # of a line that is drawn to scale, such as a bar, in mm


@dataclass(frozen=True, eq=False)
class Figure:
    """A drawing to scale in mm or, where the axes have titles, a chart. Shapes are painted in order."""

    title: str
    shapes: tuple[Shape, ...]
    axes: tuple[str, str] | None = None
