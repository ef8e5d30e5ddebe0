"""The members' shapes for the plans and the 3D view, in whole millimetres from a corner of the model."""

from __future__ import annotations

import numpy as np
import shapely

from ifc_reader.body import Area, Body
from ifc_reader.model import Model
from reports.html.intern_table import InternTable

_DRAWN_WITHIN = 5.0  # mm: an outline is simplified by this much, which no plan shows
# A finer mesh is drawn as its slices.
_MAX_TRIANGLES = 300


class PageGeometry:
    """Makes the members' shapes for the page. Equal outlines are stored once, in `outlines`."""

    def __init__(self, model: Model) -> None:
        # Graphics cards work in single precision, which survey coordinates would use up.
        corner = model.members[0].body.prisms[0].outline.bounds[:2] if model.members else (0.0, 0.0)
        self.origin = np.nan_to_num(corner).round()
        self.outlines = InternTable(self._outline, shapely.to_wkb)

    def of(self, body: Body) -> dict[str, object]:
        """Return a body's plan and levels, with its mesh or its prisms."""
        footprint = body.prisms[0].outline if len(body.prisms) == 1 and not body.mesh else body.footprint
        shape: dict[str, object] = {"plan": self.outlines(footprint), "z": [round(body.z0), round(body.z1)]}
        if body.mesh is not None and len(body.mesh.triangles) <= _MAX_TRIANGLES:
            vertices = body.mesh.vertices - (*self.origin, 0)
            return shape | {"mesh": [_whole(vertices), body.mesh.triangles.ravel().tolist()]}
        return shape | {"prisms": [[self.outlines(p.outline), round(p.z0), round(p.z1)] for p in body.prisms]}

    def line(self, line: shapely.LineString) -> list[int]:
        """Return the coordinates of a line in plan."""
        return _whole(shapely.get_coordinates(line) - self.origin)

    def _outline(self, area: Area) -> dict[str, object]:
        """Return an outline's rings, the triangles that fill it, and a point inside it."""
        area = shapely.simplify(area, _DRAWN_WITHIN)
        rings = shapely.get_rings(shapely.get_parts(area))
        if not len(rings):
            return {"rings": [], "cap": [], "inside": []}
        return {
            "rings": [_whole(shapely.get_coordinates(ring)[:-1] - self.origin) for ring in rings],
            "cap": _whole(_triangles(area) - self.origin),
            "inside": _whole(shapely.get_coordinates(shapely.point_on_surface(area)) - self.origin),
        }


def _triangles(area: Area) -> np.ndarray:
    """Return the triangles of an outline. One that cannot be triangulated is drawn with its sides alone."""
    try:
        return shapely.get_coordinates(shapely.constrained_delaunay_triangles(area)).reshape(-1, 4, 2)[:, :3]
    except shapely.errors.GEOSException:
        return np.zeros((0, 3, 2))


def _whole(points: np.ndarray) -> list[int]:
    """Return coordinates as a flat list of whole millimetres."""
    return points.round().astype(np.int64).ravel().tolist()
