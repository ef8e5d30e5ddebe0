"""Drawings of a wall pier."""

from __future__ import annotations

import numpy as np
import shapely

from checks.common.walls.inputs import PierShape
from checks.core.figures import Figure, Pen, Shape


def with_strip(shape: PierShape, number: int | None) -> Figure:
    """Return a pier's elevation, with its governing strip."""
    shapes = _concrete(shape)
    if number is not None:
        (start, end), top = shape.strips[number], shape.slices[:, 3].max()
        corners = np.array([(start, 0), (end, 0), (end, top), (start, top), (start, 0)])
        shapes.append(Shape(Pen.REQUIRED, corners, f"Strip {number + 1}, which governs"))
    return Figure("The pier in elevation", tuple(shapes))


def with_section(shape: PierShape, at_top: bool, *others: Shape) -> Figure:
    """Return a pier's elevation, with its governing section."""
    height = shape.sections[at_top]
    section = Shape(Pen.REQUIRED, np.array([(0, height), (shape.length, height)]), "Governing section")
    return Figure("The pier in elevation", (*_concrete(shape), *others, section))


def _concrete(shape: PierShape) -> list[Shape]:
    start, end, bottom, top = shape.slices.round().T
    parts = shapely.get_parts(shapely.union_all(shapely.box(start, bottom, end, top)).simplify(0))
    return [Shape(Pen.CONCRETE, shapely.get_coordinates(shapely.get_exterior_ring(each))) for each in parts]
