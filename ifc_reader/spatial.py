"""Reads what people find their way by in a model: its grids and its spaces."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
from shapely import LineString, Polygon

from ifc_reader.arrays import Floats
from ifc_reader.body import Body
from ifc_reader.errors import ELEMENT_FAULTS, ShapeError
from ifc_reader.geometry.booleans import placed
from ifc_reader.geometry.grids import axis_points
from ifc_reader.geometry.placement import transformed
from ifc_reader.ifc_file import IfcFile
from ifc_reader.model import Grid, GridAxis, Room
from ifc_reader.relations import text
from ifc_reader.representation_items import RepresentationItems, plan_frame
from ifc_reader.units import Entity


def read_grids(ifc: IfcFile) -> Iterator[Grid]:
    """Yield each grid that has an axis with a name. A grid that cannot be read gives a warning."""
    for grid in ifc.of_class("IfcGrid"):
        try:
            matrix = ifc.world(grid)
            directions = [
                tuple(_axis(ifc, axis, matrix) for axis in axes or () if text(axis.AxisTag))
                for axes in (grid.UAxes, grid.VAxes, grid.WAxes)
            ]
        except ELEMENT_FAULTS:
            ifc.warn(f"The grid #{grid.id()} cannot be read, so no location refers to it.")
            continue
        if any(directions):
            yield Grid(tuple(filter(None, directions)), ifc.relations.storey(grid.id()))


def _axis(ifc: IfcFile, axis: Entity, matrix: Floats) -> GridAxis:
    points = transformed(axis_points(axis.AxisCurve, ifc.curves), matrix)[:, :2]
    if not np.isfinite(points).all() or not np.ptp(points, axis=0).any():
        raise ShapeError("an axis has no length")
    return GridAxis(text(axis.AxisTag), LineString(points))


def read_rooms(ifc: IfcFile, with_shapes: bool) -> Iterator[Room]:
    """Yield each space. Its outline is empty if it is not asked for or cannot be read."""
    for space in ifc.of_class("IfcSpace"):
        try:
            names = text(space.Name), text(space.LongName), ifc.relations.storey(space.id())
        except ELEMENT_FAULTS:
            continue
        try:
            body = space_body(ifc, space) if with_shapes else None
            room = Room(*names, body.footprint, body.z0) if body else Room(*names, Polygon(), 0.0)
        except ELEMENT_FAULTS:
            room = Room(*names, Polygon(), 0.0)
        yield room


def space_body(ifc: IfcFile, space: Entity) -> Body:
    """Return the body of a space in world mm."""
    plan = plan_frame(ifc.world(space))
    return placed(RepresentationItems(ifc).body(space, plan), plan)
