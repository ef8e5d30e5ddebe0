"""Builds the detailing input of each wall: its vertical and horizontal bars at each face."""

from __future__ import annotations

import numpy as np
import shapely

from checks.common.detailing.inputs import Face, PanelLayer, WallInput
from ifc_reader.arrays import Floats
from ifc_reader.elements import Member
from mapping.inputs.check_inputs import CheckInputs
from mapping.inputs.detailing.context import DetailingContext
from mapping.inputs.detailing.layers import LayerScan
from mapping.inputs.detailing.panels import EDGE_ZONE, SOLID_SHARE, BarLayer, Panel, is_partly_reinforced
from mapping.structure.section import section_of

_BY_HAND = "Check the steel areas and bar spacing of these walls by hand."
_AT_FACE = 0.1  # of the thickness; the faces of a wall are seldom quite parallel
_STRAIGHT = 0.85  # of its plan rectangle, that a straight wall fills although its ends are mitred


def add_walls(context: DetailingContext, walls: dict[int, Member], check_inputs: CheckInputs) -> None:
    """Add the input of each wall to `check_inputs`, or the reason why it is not checked."""
    for host, wall in walls.items():
        panel = _panel(wall)
        if panel is None:
            check_inputs.unchecked.append(
                context.unchecked(host, "The wall is not straight and even.", _BY_HAND)
            )
            continue
        layers, scans = zip(*_layers(context, panel), strict=True)
        if is_partly_reinforced(scans):
            why = "Bars are modelled in only a part of it."
            check_inputs.unchecked.append(context.unchecked(host, why, _BY_HAND))
            continue
        has_links = bool(context.is_link[context.placed.hosted_by(wall)].any())
        place, materials = context.place(host, "wall"), context.materials(wall)
        check_inputs.inputs.append(WallInput(place, materials, panel.thickness, layers, has_links))


def _layers(context: DetailingContext, panel: Panel) -> list[tuple[PanelLayer, LayerScan]]:
    """Return the vertical and the horizontal bars of each face, or of a central mesh, with their scans."""
    directions = BarLayer(context, panel.turned(np.pi / 2), 0), BarLayer(context, panel, 1)
    faced = np.concatenate([each.upper | each.lower for each in directions])
    two_faces, layers = 2 * faced.sum() > len(faced), []
    for bars in directions:
        front = bars.offset > 0
        faces = {Face.FRONT: front, Face.BACK: ~front} if two_faces else {Face.BOTH: front | ~front}
        layers += [bars.full_layer(face, which) for face, which in faces.items()]
    return layers


def _panel(wall: Member) -> Panel | None:
    """Return the wall in elevation without its openings, or None if it is not straight and even."""
    body, section = wall.body, section_of(wall.body.footprint)
    if section.outline.area < _STRAIGHT * section.size_y * section.size_z:
        return None
    origin = np.append(section.centre, body.z0)
    axes = np.array([[*section.z_axis, 0], [0, 0, 1], [*section.y_axis, 0]])
    if body.mesh is not None:
        faces = shapely.polygons((body.mesh.corners - origin) @ axes[:2].T)
        pieces = list(faces[shapely.area(faces) > 1])
    else:
        pieces = []
        for prism in body.prisms:
            for part in shapely.get_parts(prism.outline):
                start, end = _with_both_faces(section.local(shapely.get_coordinates(part)))
                pieces.append(shapely.box(start, prism.z0 - body.z0, end, prism.z1 - body.z0))
    elevation = shapely.union_all(pieces, grid_size=0.01)
    region = elevation.buffer(-EDGE_ZONE, join_style="mitre")
    if region.is_empty or body.volume < SOLID_SHARE * elevation.area * section.size_y:
        return None
    return Panel(origin, axes, round(section.size_y), region)


def _with_both_faces(corners: Floats) -> tuple[float, float]:
    """Return the start and end of a piece of wall without its mitres, from its corners (across, along)."""
    across, along = corners.T
    near = _AT_FACE * np.ptp(across)
    faces = along[across <= across.min() + near], along[across >= across.max() - near]
    start, end = max(face.min() for face in faces), min(face.max() for face in faces)
    return (start, end) if end - start > np.ptp(along) / 2 else (along.min(), along.max())
