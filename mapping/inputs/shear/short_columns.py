"""Bounds the shear of a column that a wall holds over a part of its height, as a spandrel does."""

from __future__ import annotations

import numpy as np
import shapely

from checks.common.shear.column_inputs import NOT_HELD
from checks.core.values import Assumption, Bounds, SourcedValue
from ifc_reader.arrays import Floats
from ifc_reader.elements import Kind, MaterialCategory, Member
from mapping.building import Building
from mapping.materials import material_category
from mapping.structure.parts import ColumnLength
from mapping.tolerances import FLOOR_BUILD_UP, MOVEMENT_JOINT
from structural_analysis.mesh import frame_of

_STIFF = (MaterialCategory.CONCRETE, MaterialCategory.MASONRY, MaterialCategory.UNKNOWN)
_ALONG = 0.3  # the cosine from which a wall holds a column along one of its axes
_HELD = Assumption(
    "forces",
    "A wall holds the column over a part of its height, which draws more shear to it than the analysis finds",
    "Part the wall from the column by a joint, or give the column the links of a short one",
)


def shear_factors(
    length: ColumnLength, sways: bool, building: Building
) -> tuple[SourcedValue[float], SourcedValue[float]]:
    """Return the factor on the shear along y and along z: 1, with bounds where a wall shortens the column.

    Under the same rotation of its end, a column's shear rises with the square of its shortening; under the
    same sway, with the cube. Both movements can only fall as it stiffens.
    """
    section, height = length.section, length.z1 - length.z0
    walls = building.structure.neighbours.near(
        section.outline, length.z0 + FLOOR_BUILD_UP, length.z1 - 1, Kind.WALL, reach=MOVEMENT_JOINT
    )
    walls = [each for each in walls if material_category(each, building.inputs) in _STIFF]
    factors = []
    for axis, depth in ((section.y_axis, section.size_y), (section.z_axis, section.size_z)):
        free = [_free_height(length, wall) for wall in walls if abs(_direction(wall, length) @ axis) > _ALONG]
        # A lower gap than the column is deep leaves it no length to bend over.
        shortest = min((each for each in free if depth < each < height - FLOOR_BUILD_UP), default=None)
        bounds = shortest and Bounds(_HELD, 1.0, round((height / shortest) ** (3 if sways else 2), 2))
        factors.append(SourcedValue(1.0, NOT_HELD.source, bounds=bounds) if bounds else NOT_HELD)
    return factors[0], factors[1]


def _direction(wall: Member, length: ColumnLength) -> Floats:
    """Return the direction in which a wall runs near a column."""
    near = wall.body.footprint & length.section.outline.buffer(2 * length.section.size_z, quad_segs=1)
    return frame_of(max(shapely.get_parts(near), key=lambda each: each.area)).axes[:, 0]


def _free_height(length: ColumnLength, wall: Member) -> float:
    """Return the greatest height over which a wall does not touch a column."""
    beside = (
        each for each in wall.body.prisms if each.outline.dwithin(length.section.outline, MOVEMENT_JOINT)
    )
    free, reached = 0.0, length.z0
    for z0, z1 in np.clip(sorted([*((e.z0, e.z1) for e in beside), (length.z1,) * 2]), length.z0, length.z1):
        free, reached = max(free, z0 - reached), max(reached, z1)
    return float(free)
