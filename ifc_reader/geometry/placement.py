"""Reads placements and mapped items as 4 x 4 matrices, with translations in millimetres."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence

import numpy as np

from ifc_reader.arrays import Floats
from ifc_reader.errors import ELEMENT_FAULTS, ShapeError
from ifc_reader.limits import MAX_SOLIDS, require_shallow
from ifc_reader.units import Entity

IDENTITY = np.eye(4)
IDENTITY.flags.writeable = False
_NOT_BODIES = {"axis", "box", "footprint", "profile", "annotation", "clearance", "cog", "lighting", "plan"}


def xyz(values: Sequence[float]) -> tuple[float, float, float]:
    """Return two or three coordinates as three, with z zero where it is missing."""
    return (values[0], values[1], values[2] if len(values) > 2 else 0.0)


def transformed(points: Floats, matrix: Floats) -> Floats:
    """Return points (..., 3) transformed by a 4 x 4 matrix."""
    return points @ matrix[:3, :3].T + matrix[:3, 3]


def frame(origin: Sequence[float], z: Sequence[float] | None, x: Sequence[float] | None) -> Floats:
    """Return a right-handed frame whose first axis is the part of x that is perpendicular to z."""
    zx, zy, zz = _unit(z or (0.0, 0.0, 1.0))
    for xx, xy, xz in (_unit(x or (1.0, 0.0, 0.0)), (1.0, 0.0, 0.0), (0.0, 1.0, 0.0)):
        y = (zy * xz - zz * xy, zz * xx - zx * xz, zx * xy - zy * xx)
        if math.hypot(*y) > 1e-9:
            break
    yx, yy, yz = _unit(y)
    xx, xy, xz = yy * zz - yz * zy, yz * zx - yx * zz, yx * zy - yy * zx
    return np.array([[xx, yx, zx, origin[0]], [xy, yy, zy, origin[1]], [xz, yz, zz, origin[2]], [0, 0, 0, 1]])


def _unit(vector: Sequence[float]) -> tuple[float, float, float]:
    x, y, z = xyz(vector)
    size = math.hypot(x, y, z)
    if not size > 0:
        raise ShapeError("a direction in its geometry has no length")
    return x / size, y / size, z / size


def _ratios(direction: Entity | None) -> Sequence[float] | None:
    return None if direction is None else direction[0]


def body_representation(product: Entity) -> Entity | None:
    """Return the representation that draws a product's solid, or None."""
    shape = product[6]
    others = []
    for representation in shape[2] if shape is not None else ():
        name = (representation[1] or "").lower()
        if name == "body":
            return representation
        if name not in _NOT_BODIES and representation.is_a("IfcShapeRepresentation"):
            others.append(representation)
    return others[0] if others else None


class Placements:
    """Reads the placements and mapped items of one file."""

    def __init__(
        self,
        unit_mm: float,
        on_grid: Callable[[Entity], tuple[Entity | None, Floats]],
        origin: Floats = IDENTITY,
    ) -> None:
        """`on_grid` gives the placement of an IfcGridPlacement's grid, and its matrix within that.

        `origin` places the file's own axes in the world, as for a linked model.
        """
        self.unit_mm, self._on_grid, self._origin = unit_mm, on_grid, origin
        self._counts: dict[int, int] = {}
        self._world: dict[int, Floats] = {}
        self._maps: dict[int, list[tuple[Entity, Floats]]] = {}

    def point(self, point: Entity) -> tuple[float, float, float]:
        """Return an IfcCartesianPoint in mm."""
        if point.is_a() != "IfcCartesianPoint":
            raise ShapeError(f"its geometry has {point.is_a()} where a point is expected")
        x, y, z = xyz(point[0])
        return x * self.unit_mm, y * self.unit_mm, z * self.unit_mm

    def axes(self, placement: Entity | None) -> Floats:
        """Return the matrix of an IfcAxis2Placement2D or 3D."""
        if placement is None:
            return IDENTITY
        if placement.is_a() == "IfcAxis2Placement2D":
            return frame(self.point(placement[0]), None, _ratios(placement[1]))
        return frame(self.point(placement[0]), _ratios(placement[1]), _ratios(placement[2]))

    def world(self, placement: Entity | None, depth: int = 0) -> Floats:
        """Return the world matrix of a product's ObjectPlacement."""
        if placement is None:
            return self._origin
        require_shallow(depth, "its placement")
        key = placement.id()
        if key not in self._world:
            if placement.is_a() == "IfcLocalPlacement":
                matrix = self.world(placement[0], depth + 1) @ self.axes(placement[1])
            elif placement.is_a() == "IfcGridPlacement":
                grid, local = self._on_grid(placement)
                matrix = self.world(grid, depth + 1) @ local
            elif (position := getattr(placement, "CartesianPosition", None)) is not None:
                matrix = self.world(placement.PlacementRelTo, depth + 1) @ self.axes(position)
            elif placement.is_a() == "IfcLinearPlacement":
                raise ShapeError("it is placed only by its distance along an alignment, which is not read")
            else:
                raise ShapeError(f"it is placed by {placement.is_a()}, which is not read")
            self._world[key] = matrix
        return self._world[key]

    def operator(self, operator: Entity) -> Floats:
        """Return the matrix of an IfcCartesianTransformationOperator, which may scale and mirror."""
        kind = operator.is_a()
        is_3d = "3D" in kind
        matrix = frame(self.point(operator[2]), _ratios(operator[4]) if is_3d else None, _ratios(operator[0]))
        if operator[1] is not None and matrix[:3, 1] @ xyz(operator[1][0]) < 0:
            matrix[:3, 1] *= -1
        scales = [operator[3] or 1.0] * 3
        if kind.endswith("nonUniform"):
            scales[1] = operator.Scale2 or scales[0]
            scales[2] = (is_3d and operator.Scale3) or scales[0]
        matrix[:3, :3] *= scales
        return matrix

    def items(self, representation: Entity) -> list[tuple[Entity, Floats]]:
        """Return each item with its matrix in the product's frame, with mapped items expanded."""
        self.count(representation)
        items: list[tuple[Entity, Floats]] = []
        for item in representation[3]:
            items += self._mapped(item) if item.is_a() == "IfcMappedItem" else [(item, IDENTITY)]
        return items

    def count(self, representation: Entity, depth: int = 0) -> int:
        """Return how many items `items` gives, without expanding them. Raise ShapeError if too many."""
        require_shallow(depth, "its mapped shape")
        if (key := representation.id()) not in self._counts:
            self._counts[key] = sum(
                self.count(item[0][1], depth + 1) if item.is_a() == "IfcMappedItem" else 1
                for item in representation[3]
            )
        if self._counts[key] > MAX_SOLIDS:
            raise ShapeError(f"it is drawn with more than {MAX_SOLIDS:,} solids")
        return self._counts[key]

    def body_count(self, product: Entity) -> int:
        """Return how many items `body_items` gives; none if it would raise."""
        try:
            representation = body_representation(product)
            return 0 if representation is None else self.count(representation)
        except ELEMENT_FAULTS:
            return 0

    def body_items(self, product: Entity) -> list[tuple[Entity, Floats]]:
        """Return the items of a product's body, as `items` does; none if it has no body."""
        representation = body_representation(product)
        return [] if representation is None else self.items(representation)

    def _mapped(self, item: Entity) -> Iterator[tuple[Entity, Floats]]:
        representation_map, key = item[0], item[0].id()
        if key not in self._maps:
            origin, items = self.axes(representation_map[0]), self.items(representation_map[1])
            self._maps[key] = [(inner, origin @ matrix) for inner, matrix in items]
        target = self.operator(item[1])
        return ((inner, target @ matrix) for inner, matrix in self._maps[key])
