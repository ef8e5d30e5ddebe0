"""The straight or curved axes of a grid, and where an IfcGridPlacement lies on them."""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product

import numpy as np

from ifc_reader.arrays import Floats
from ifc_reader.errors import ShapeError
from ifc_reader.geometry.curves import FINE_ARC, JOIN_GAP, Curves, circles_through
from ifc_reader.geometry.placement import frame, xyz
from ifc_reader.limits import require_shallow
from ifc_reader.units import Entity

_PARALLEL = 1e-9  # the sine of the angle between two axes that never cross
_SAME_POINT = 1.0  # mm between two crossings that are one
_MAX_PAIRS = 10_000  # of segments, one from each axis; an ellipse has 96


@dataclass(frozen=True)
class _Line:
    """A straight segment of an axis. Points in the grid's plane are complex numbers, in mm."""

    start: complex
    direction: complex  # of unit length
    length: float

    def offset(self, left: float) -> _Line:
        return _Line(self.start + 1j * self.direction * left, self.direction, self.length)

    def reversed(self) -> _Line:
        return _Line(self.start + self.direction * self.length, -self.direction, self.length)

    def tangent(self, point: complex) -> complex:
        return self.direction

    def beyond(self, point: complex) -> float:
        """Return how far past the segment's ends a point of its line lies."""
        along = ((point - self.start) / self.direction).real
        return max(-along, along - self.length, 0.0)


@dataclass(frozen=True)
class _Arc:
    """A circular segment of an axis, from the angle `start` through `sweep`, anticlockwise positive."""

    centre: complex
    radius: float
    start: float
    sweep: float

    def offset(self, left: float) -> _Arc:
        return _Arc(self.centre, self.radius - left * math.copysign(1, self.sweep), self.start, self.sweep)

    def reversed(self) -> _Arc:
        return _Arc(self.centre, self.radius, self.start + self.sweep, -self.sweep)

    def tangent(self, point: complex) -> complex:
        return 1j * (point - self.centre) / math.copysign(self.radius, self.sweep)

    def beyond(self, point: complex) -> float:
        """Return how far past the segment's ends a point of its circle lies."""
        from_middle = cmath.phase((point - self.centre) / cmath.rect(1, self.start + self.sweep / 2))
        return max(abs(from_middle) - abs(self.sweep) / 2, 0.0) * self.radius


_Segment = _Line | _Arc


def on_grid(placement: Entity, curves: Curves) -> tuple[Entity | None, Floats]:
    """Return the placement of an IfcGridPlacement's grid, and its own matrix within that, in mm."""
    intersection, towards = placement.PlacementLocation, placement.PlacementRefDirection
    origin, height, x = _intersection(intersection, curves)
    if towards is not None and towards.is_a() == "IfcDirection":
        x = complex(*towards[0][:2])
    elif towards is not None:
        x = _intersection(towards, curves)[0] - origin
    axis = intersection[0][0]
    grids = (*axis.PartOfU, *axis.PartOfV, *axis.PartOfW)
    parent = grids[0][5] if grids else getattr(placement, "PlacementRelTo", None)
    if not grids and parent is None:
        raise ShapeError("it is placed on an axis that belongs to no grid")
    return parent, frame((origin.real, origin.imag, height), None, (x.real, x.imag))


def axis_points(curve: Entity, curves: Curves) -> Floats:
    """Return points (n, 3) along an axis in its grid's plane, in mm. An endless line gives a metre of it."""
    points: list[complex] = []
    for each in _segments(curve, curves):
        if isinstance(each, _Line):
            points += [each.start, each.start + each.direction * (each.length or 1000.0)]
        else:
            angles = np.linspace(0, each.sweep, math.ceil(abs(each.sweep) / FINE_ARC) + 1) + each.start
            points += (each.centre + each.radius * np.exp(1j * angles)).tolist()
    return np.array([(point.real, point.imag, 0.0) for point in points])


def _intersection(intersection: Entity, curves: Curves) -> tuple[complex, float, complex]:
    """Return where two axes cross, each offset to its left, the height, and the first axis's tangent."""
    *offsets, height = (one * curves.placements.unit_mm for one in xyz(intersection[1] or (0.0, 0.0)))
    first, second = (
        _offset(_in_sense(_segments(axis[1], curves), axis[2] is not False), offset)
        for axis, offset in zip(intersection[0], offsets, strict=True)
    )
    names = " and ".join(str(axis[0] or f"#{axis.id()}") for axis in intersection[0])
    if len(first) * len(second) > _MAX_PAIRS:
        raise ShapeError(f"it is placed on the grid axes {names}, which have too many segments to be read")
    # Axes are often drawn short of where they meet, so the crossing nearest to what is drawn counts.
    crossings = [
        (a.beyond(point) + b.beyond(point), point, a.tangent(point))
        for a, b in product(first, second)
        for point in _crossings(a, b)
    ]
    if not crossings:
        raise ShapeError(f"it is placed on the grid axes {names}, which do not cross")
    least, point, tangent = min(crossings, key=lambda crossing: crossing[0])
    if any(beyond < least + JOIN_GAP and abs(other - point) > _SAME_POINT for beyond, other, _ in crossings):
        raise ShapeError(f"it is placed on the grid axes {names}, which cross more than once")
    return point, height, tangent


def _in_sense(segments: list[_Segment], forwards: bool) -> list[_Segment]:
    return segments if forwards else [segment.reversed() for segment in segments]


def _offset(segments: list[_Segment], left: float) -> list[_Segment]:
    """Return the segments moved to their left, without any arc that is moved past its centre."""
    moved = [segment.offset(left) for segment in segments]
    return [segment for segment in moved if isinstance(segment, _Line) or segment.radius > 0]


def _segments(curve: Entity, curves: Curves, depth: int = 0) -> list[_Segment]:
    """Return the segments of an axis's curve."""
    require_shallow(depth, "one of its grid axes")
    if curve.is_a() == "IfcOffsetCurve2D":
        return _offset(_segments(curve[0], curves, depth + 1), curve[1] * curves.placements.unit_mm)
    if curve.is_a() == "IfcLine":
        direction = complex(*curve[1][0][0][:2])
        return [_Line(complex(*curves.placements.point(curve[0])[:2]), direction / abs(direction), 0.0)]
    points, mids, _ = curves.read(curve)
    segments: list[_Segment] = []
    for first in sorted(set(range(len(points) - 1)) - set(mids)):
        last = first + (2 if first + 1 in mids else 1)
        start, end = complex(*points[first, :2]), complex(*points[last, :2])
        (centre,), (normal,), (angle,) = circles_through(*points[[first, first + 1, last], np.newaxis])
        if last - first == 2 and angle:
            radius, phase = cmath.polar(start - complex(*centre[:2]))
            segments.append(_Arc(complex(*centre[:2]), radius, phase, math.copysign(angle, normal[2])))
        elif (length := abs(end - start)) > JOIN_GAP:
            segments.append(_Line(start, (end - start) / length, length))
    return segments


def _crossings(a: _Segment, b: _Segment) -> Iterator[complex]:
    """Yield the points where the whole lines or circles of two segments meet."""
    if isinstance(a, _Line) and isinstance(b, _Line):
        if abs(sine := (a.direction / b.direction).imag) > _PARALLEL:
            yield a.start + a.direction * ((b.start - a.start) / b.direction).imag / sine
    elif isinstance(a, _Line):
        yield from _crossings(b, a)
    elif isinstance(b, _Line):
        foot = b.start + b.direction * ((a.centre - b.start) / b.direction).real
        if (distance := abs(foot - a.centre)) <= a.radius + JOIN_GAP:
            half_chord = math.sqrt(max(a.radius**2 - distance**2, 0.0))
            yield from (foot + b.direction * half_chord, foot - b.direction * half_chord)
    elif (apart := abs(b.centre - a.centre)) > JOIN_GAP:
        towards = (b.centre - a.centre) / apart
        to_chord = (apart**2 + a.radius**2 - b.radius**2) / (2 * apart)
        yield from _crossings(a, _Line(a.centre + towards * to_chord, 1j * towards, 0.0))
