"""Bar layouts for columns whose bars are not modelled, or do not suffice."""

from __future__ import annotations

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import shapely

from checks.common.columns.meshes import Mesh
from checks.core import units
from checks.core.bars import US_BARS, bar_area
from checks.section.outline import Outline, OutlineShape
from checks.section.section import Cage

LINK = 10.0  # mm: the diameter allowed for between the cover and the bars
MIN_COVER = 15.0  # mm: the most favourable that an unknown cover could be
MAX_COVER = 55.0  # mm, which the harshest exposure asks for

DIAMETERS = (12.0, 16.0, 20.0, 25.0, 32.0)  # mm
_SPACINGS = (320.0, 250.0, 200.0, 160.0, 125.0, 100.0)  # mm
_MAX_CORNERS = 12  # an outline with more is a curve, along which the bars are spaced evenly
_MIN_SPACING_TIMES_DIAMETER = 2400  # mm²: nobody crowds thin bars where fewer thick ones would do
_MIN_GAP = 32  # mm between bars, and at least two diameters, so that the concrete can pass
_AREA_STEP = 1.04  # a cage with less than this times the area of the one before adds no real choice
_USUAL_RADIUS, _USUAL_SPACING = 10, 200.0  # mm, of the bars that a stated area is spread as
_MIN_INSET = 12  # mm from the cover to a bar's centre, with the thinnest link and bar
_LINKS = (8.0, 12.0)  # mm: the thinnest and the thickest link that is usual
_ANY_SPACING = (math.inf, 400.0, *_SPACINGS, 80.0)  # mm
_AREA_TOLERANCE = 1.3  # bars of one size stand for a stated area if their own is within this factor of it

Points = tuple[tuple[float, float], ...]


class BarSizes(NamedTuple):
    """The diameters in mm with which a stated area of steel is laid out."""

    bar: float | None  # None for bars at the usual spacing, of whatever size that takes
    link: float


USUAL_SIZES = BarSizes(None, LINK)


@lru_cache(maxsize=1024)
def buildable_cages(
    outline: Outline, cover: float, diameters: tuple[float, ...] = DIAMETERS
) -> tuple[Cage, ...]:
    """Return cages of one bar size, with a bar in each corner and room between them, lightest first."""
    cages: dict[Cage, None] = {}
    for diameter in diameters:
        for spacing in (each for each in _SPACINGS if each * diameter >= _MIN_SPACING_TIMES_DIAMETER):
            points = _layout(outline, cover + LINK + diameter / 2, spacing)
            if points and _has_room(points, diameter):
                cages[Cage(tuple((y, z, diameter) for y, z in points))] = None
    kept: list[Cage] = []
    for cage in sorted(cages, key=lambda each: (round(each.area), len(each.bars))):
        if not kept or cage.area > _AREA_STEP * kept[-1].area:
            kept.append(cage)
    return tuple(kept)


@lru_cache(maxsize=1024)
def spread_cage(outline: Outline, cover: float, area: float, sizes: BarSizes = USUAL_SIZES) -> Cage:
    """Return equal bars of exactly this area round the faces: about as many as bars of the given size."""
    if not area:
        return Cage()
    if sizes.bar is None:
        points = _layout(outline, cover + sizes.link + _USUAL_RADIUS, _USUAL_SPACING)
    else:
        count, inset = area / bar_area(sizes.bar), cover + sizes.link + sizes.bar / 2
        layouts = (_layout(outline, inset, spacing) for spacing in _ANY_SPACING)
        points = min(layouts, key=lambda each: abs(math.log(max(len(each), 1) / count)))
    return _equal_bars(area, points or ((0.0, 0.0),))


@lru_cache(maxsize=1024)
def extreme_sizes(
    outline: Outline, cover: float, area: float, bar: float | None, link: float | None
) -> tuple[BarSizes, BarSizes]:
    """Return the sizes that put a stated area furthest from the centroid, and those that put it nearest.

    A `bar` or `link` that is None may have any usual size with which the area can be built.
    """

    def cage(size: float | None) -> Cage:
        return spread_cage(outline, cover, area, BarSizes(size, link or LINK))

    def can_be_built(size: float) -> bool:
        bars = cage(size).bars
        fits = abs(math.log(len(bars) * bar_area(size) / area)) <= math.log(_AREA_TOLERANCE)
        return fits and len(bars) > 1 and _has_room(tuple(each[:2] for each in bars), size)

    def spread(size: float | None) -> float:
        return cage(size).I_y / outline.I_y + cage(size).I_z / outline.I_z

    sizes = [bar] if bar else list(filter(can_be_built, DIAMETERS)) or list(DIAMETERS)
    # The usual layout gains bars as the cover shrinks, so it cannot stand for the favourable bound.
    nearest = bar or min([*sizes, None], key=spread)
    return BarSizes(max(sizes, key=spread), link or _LINKS[0]), BarSizes(nearest, link or _LINKS[1])


@lru_cache(maxsize=1024)
def strongest_cage(outline: Outline, cover: float, area: float) -> Cage:
    """Return a bound on what this area can do: all of it in the corners, as far out as a bar can lie."""
    return _equal_bars(area, _layout(outline, cover + _MIN_INSET, math.inf) or ((0.0, 0.0),))


def cage_name(cage: Cage, outline: Outline, drawn: bool) -> str:
    """Return the bars in words. A cage that only stands for an area has no real bar size, so gets a
    percentage.
    """
    if isinstance(cage, Mesh):
        return cage.label
    real = drawn or all(diameter in (*DIAMETERS, *US_BARS.values()) for _, _, diameter in cage.bars)
    return cage.label if real else f"{100 * cage.area / outline.area:.2g} % steel"


def describe_cage(cage: Cage, outline: Outline) -> str:
    """Return the bars in words, with their area and their share of the section."""
    if isinstance(cage, Mesh):
        return f"{cage.label} ({100 * cage.area / outline.area:.2f} %)"
    return f"{cage.label} ({units.area(cage.area)}, {100 * cage.area / outline.area:.1f} %)"


def _equal_bars(area: float, points: Points) -> Cage:
    """Return a cage of this area with an equal bar at each point."""
    diameter = math.sqrt(4 * area / len(points) / math.pi)
    return Cage(tuple((y, z, diameter) for y, z in points))


def _has_room(points: Points, diameter: float) -> bool:
    """Return True if concrete can pass between bars of a diameter at these points."""
    gaps = np.linalg.norm(np.array(points)[:, None] - np.array(points), axis=2)
    return float(np.sort(gaps, axis=1)[:, 1].min()) >= diameter + max(2 * diameter, _MIN_GAP)


@lru_cache(maxsize=4096)
def _layout(outline: Outline, inset: float, spacing: float) -> Points:
    """Return bar centres at `inset` from the faces, or none where the section is too thin for that."""
    if outline.form is OutlineShape.CIRCLE:
        radius = outline.size_y / 2 - inset
        count = max(6, 2 * math.ceil(math.pi * radius / spacing))
        angles = np.arange(count if radius > 0 else 0) * 2 * math.pi / count
        points = radius * np.column_stack([np.cos(angles), np.sin(angles)])
    else:
        rings = [
            _clear_of_holes(_along(ring, spacing), ring, outline) for ring in _inset_rings(outline, inset)
        ]
        points = np.vstack(rings) if rings else np.zeros((0, 2))
    return tuple((y, z) for y, z in points.round(1).tolist())


@lru_cache(maxsize=1024)
def _inset_rings(outline: Outline, inset: float) -> tuple[shapely.LinearRing, ...]:
    """Return the lines on which the bars lie. Round a hole, they lie in the outer face alone."""
    exteriors = shapely.get_exterior_ring(shapely.get_parts(outline.polygon))
    core = shapely.union_all(shapely.polygons(exteriors)).buffer(-inset, join_style="mitre").simplify(1.0)
    rings = (part.exterior for part in shapely.get_parts(core) if not part.is_empty)
    return tuple(ring for ring in rings if _in_concrete(ring, outline).length > ring.length / 2)


def _in_concrete(ring: shapely.LinearRing, outline: Outline) -> shapely.Geometry:
    """Return the part of a line of bars that passes no hole."""
    return ring if outline.polygon.covers(ring) else ring & outline.polygon.buffer(-_USUAL_RADIUS)


def _clear_of_holes(points: np.ndarray, ring: shapely.LinearRing, outline: Outline) -> np.ndarray:
    """Return the points, with those that fall in a duct or pipe moved along the ring to its side."""
    if (free := _in_concrete(ring, outline)) is ring:
        return points
    return shapely.get_coordinates(shapely.shortest_line(free, shapely.points(points)))[::2]


def _along(ring: shapely.LinearRing, spacing: float) -> np.ndarray:
    """Return points at a ring's corners and at up to `spacing` between them, or evenly along a curve."""
    if len(ring.coords) > _MAX_CORNERS + 1:
        count = 4 * max(2, math.ceil(ring.length / spacing / 4))
        places = shapely.line_interpolate_point(ring, np.arange(count) / count, normalized=True)
        return shapely.get_coordinates(places)
    return shapely.get_coordinates(shapely.segmentize(ring, min(spacing, ring.length)))[:-1]
