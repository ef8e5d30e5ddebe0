"""The piers of the analysed concrete walls: each is one storey of wall between openings or ends.

Walls that are cast end to end in one line form one pier, so it does not matter where the model parts them.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from ifc_reader.arrays import Floats, connected
from ifc_reader.body import Area
from ifc_reader.elements import Kind, MaterialCategory, Member
from mapping.building import Building
from mapping.idealisation.pier_outlines import STEP, PierOutline, pier_outlines
from mapping.idealisation.wall_lines import THROUGH_A_FLOOR, WallContact, WallLayout
from mapping.idealisation.wall_panels import WallPanel
from mapping.materials import is_cast
from mapping.structure.supports.spans import span_heights
from mapping.tolerances import HEIGHT_GAP, PLAN_GAP

STRIP = 1000.0  # mm; the width of a strip. A pier of under twice this is one strip
_SAME_PLANE = 5.0  # mm by which the faces of two parts of one pier may differ
_PARALLEL = 0.9999  # the cosine between them
_SLIVER = 50.0  # mm; a shorter part beside an opening is a fault of the export
_NIB = 2.0  # thicknesses; a shorter pier that adjoins another member is a nib on it
_INSIDE = 2.0  # mm from an edge to a cut, which must lie in the material


@dataclass(frozen=True, eq=False)
class PierPart:
    """The part of a pier that lies in one panel."""

    panel: WallPanel
    outline: PierOutline
    foot: float  # the level of the top of the floor under it, or of its own bottom
    soffit: float  # the same for the floor over it
    spans: float  # the greatest length in mm over which no wall, column or foundation lies under it

    @cached_property
    def thickness(self) -> float:
        """Return the thickness in mm. Where the body holds several layers, that of the concrete."""
        layers = self.panel.piece.wall.build_up
        concrete = [t for material, t in layers if material.category is MaterialCategory.CONCRETE]
        return min(_thickness(self.panel), max(concrete, default=np.inf))

    @cached_property
    def ends(self) -> Floats:
        """Return the two ends of its axis in plan."""
        return self.panel.piece.at(np.array([self.outline.start, self.outline.end]))


@dataclass(frozen=True, eq=False)
class Pier:
    """A pier. Distances along it are in mm from `origin` along `axis`, and levels are the world's."""

    parts: tuple[PierPart, ...]
    origin: Floats
    axis: Floats
    length: float

    @cached_property
    def walls(self) -> list[Member]:
        """Return the elements that it lies in."""
        return list(dict.fromkeys(part.panel.piece.wall for part in self.parts))

    @property
    def thickness(self) -> float:
        """Return the thickness in mm."""
        return min(part.thickness for part in self.parts)

    @property
    def normal(self) -> Floats:
        """Return the direction across it in plan, to the left of its axis."""
        return np.array([-self.axis[1], self.axis[0]])

    @property
    def foot(self) -> float:
        """Return the level at which its clear height starts."""
        return min(part.foot for part in self.parts)

    @property
    def soffit(self) -> float:
        """Return the level at which its clear height ends."""
        return max(part.soffit for part in self.parts)

    @cached_property
    def outline(self) -> Area:
        """Return its section in plan."""
        line = shapely.LineString(self.at(np.array([0, self.length])))
        return line.buffer(self.thickness / 2, cap_style="flat")

    def at(self, distances: Floats) -> Floats:
        """Return the points in plan at some distances along it."""
        return self.origin + np.outer(distances, self.axis)

    def along(self, points: Floats) -> Floats:
        """Return the distance of each point along it."""
        return (points[:, :2] - self.origin) @ self.axis

    @cached_property
    def strips(self) -> Floats:
        """Return the start and end of each vertical strip. They overlap by about half."""
        if self.length < 2 * STRIP:
            return np.array([[0.0, self.length]])
        starts = np.linspace(0, self.length - STRIP, round(2 * self.length / STRIP) - 1)
        return np.column_stack([starts, starts + STRIP])

    @cached_property
    def slices(self) -> Floats:
        """Return its elevation within the clear height, as rows of start, end, bottom and top."""
        found = []
        for part in self.parts:
            own, piece = part.outline.slices, part.panel.piece
            ends = np.sort([self.along(piece.at(own[:, side])) for side in (0, 1)], axis=0)
            found.append(
                np.column_stack([*ends, np.clip(own[:, 2:] + part.panel.z0, part.foot, part.soffit)])
            )
        slices = np.concatenate(found)
        return slices[slices[:, 0].argsort()]

    @cached_property
    def openings(self) -> list[tuple[float, float] | None]:
        """Return the levels of the sill and head of any opening before it, and of any after it."""
        beside = [
            (distance, each and (each[0] + part.panel.z0, each[1] + part.panel.z0))
            for part in self.parts
            for distance, each in zip(self.along(part.ends).tolist(), part.outline.openings, strict=True)
        ]
        return [pick(beside, key=lambda each: each[0])[1] for pick in (min, max)]

    def levels(self, start: float, end: float) -> Floats:
        """Return the levels of the foot, sill, head and soffit of a stretch, which are solid all along it.

        Where no opening adjoins the pier, the sill is the foot and the head is the soffit.
        """
        slices = self.slices[(self.slices[:, 1] > start + 1) & (self.slices[:, 0] < end - 1)]
        bottom, top = (slices[:, 2].max(), slices[:, 3].min()) if len(slices) else (self.foot, self.soffit)
        sills, heads = zip(*(each or (bottom, top) for each in self.openings), strict=True)
        low = bottom + _INSIDE
        return np.clip(
            [bottom, max(sills) + _INSIDE, min(heads) - _INSIDE, top], low, max(top - _INSIDE, low)
        )


def piers_of(building: Building, layout: WallLayout) -> list[Pier]:
    """Return the piers of the concrete walls in a layout, lowest first."""
    carried: dict[WallPanel, list[WallContact]] = defaultdict(list)
    standing: dict[WallPanel, list[WallContact]] = defaultdict(list)
    for contacts, own in ((layout.carried, carried), (layout.standing, standing)):
        for contact in contacts:
            own[contact.panel].append(contact)
    parts = [
        part
        for wall, panels in layout.panels.items()
        if building.structure.is_concrete(wall)
        for panel in panels
        for part in _parts(panel, carried[panel], standing[panel], building)
    ]
    piers = [_pier(each) for each in _in_line(parts, building)]
    return sorted(_without_nibs(piers, building), key=lambda each: (round(each.foot), *each.origin.round()))


def _without_nibs(piers: Sequence[Pier], building: Building) -> Iterator[Pier]:
    """Yield the piers, but for short ends of wall on a column or a longer pier, of which they are a part."""
    long = [pier for pier in piers if pier.length > _NIB * pier.thickness]
    tree = shapely.STRtree([pier.outline for pier in long])
    yield from long
    for pier in (each for each in piers if each.length <= _NIB * each.thickness):
        middle = (pier.foot + pier.soffit) / 2
        beside = (long[i] for i in tree.query(pier.outline, "dwithin", PLAN_GAP))
        columns = building.structure.neighbours.near(pier.outline, middle, middle, Kind.COLUMN)
        if not columns and not any(each.foot < middle < each.soffit for each in beside):
            yield pier


def _thickness(panel: WallPanel) -> float:
    """Return a panel's thickness in mm without regard to mitred ends."""
    piece = panel.piece
    across = shapely.get_coordinates(piece.outline) @ np.array([-piece.axis[1], piece.axis[0]])
    width = float(np.ptp(across))
    mitred = piece.outline.area >= width * (piece.length - width) and piece.length > 2 * width
    return float(round(width if mitred else piece.outline.area / piece.length))


def _parts(
    panel: WallPanel, carried: Sequence[WallContact], standing: Sequence[WallContact], building: Building
) -> Iterator[PierPart]:
    """Yield the parts of a panel that carry, which lintels and spandrels do not."""
    thickness = _thickness(panel)

    def reaches(outline: PierOutline, level: float, edge: float, contacts: Sequence[WallContact]) -> bool:
        """Return True if a level of an outline is that of the panel's edge, or has a contact."""
        points = np.concatenate([np.zeros((0, 3)), *(each.points for each in contacts)])
        along = panel.piece.along(points)
        within = (along > outline.start + 1) & (along < outline.end - 1)
        return abs(level - edge) <= STEP or bool((np.abs(points[within, 2] - level) <= STEP).any())

    for outline in pier_outlines(panel.elevation, thickness):
        bottom, top = (
            float(panel.z0 + outline.slices[:, 2].min()),
            float(panel.z0 + outline.slices[:, 3].max()),
        )
        if reaches(outline, bottom, panel.z0, standing) and reaches(outline, top, panel.z1, carried):
            foot, soffit = _clear_height(panel, outline, bottom, top, building)
            if soffit - foot > thickness and outline.end - outline.start > _SLIVER:
                yield PierPart(panel, outline, foot, soffit, _free_length(panel, outline, standing))


def _clear_height(
    panel: WallPanel, outline: PierOutline, bottom: float, top: float, building: Building
) -> tuple[float, float]:
    """Return the levels between which a part of a panel is clear of the slabs at its ends."""
    ends = panel.piece.at(np.array([outline.start, outline.end]))
    line, body = shapely.LineString(ends), panel.piece.wall.body
    reach, spans = _thickness(panel) / 2 + PLAN_GAP, building.supports.spans
    tops, soffits = [], []
    for slab in building.structure.neighbours.near(line, bottom, top, Kind.SLAB, reach=reach):
        span = spans.of.get(slab)
        heights = span_heights(slab, span, ends) if span else np.array([[slab.body.z0, slab.body.z1]])
        low, high = float(heights[:, 0].max()), float(heights[:, 1].min())
        tops += [high] * (low <= bottom + HEIGHT_GAP and high < bottom + THROUGH_A_FLOOR)
        soffits += [low] * (high >= top - HEIGHT_GAP and low > top - THROUGH_A_FLOOR)
    return max(min(tops, default=bottom), bottom, body.z0), min(max(soffits, default=top), top, body.z1)


def _free_length(panel: WallPanel, outline: PierOutline, standing: Sequence[WallContact]) -> float:
    """Return the greatest length of a part that stands on nothing, or on a slab or beam alone."""
    firm = [panel.piece.along(each.points) for each in standing if not each.span]
    along = np.clip(np.concatenate([[outline.start, outline.end], *firm]), outline.start, outline.end)
    return float(np.diff(np.sort(along)).max())


def _in_line(parts: Sequence[PierPart], building: Building) -> list[list[PierPart]]:
    """Return the parts in sets that are cast end to end, in one plane and one storey."""
    points = shapely.points(np.array([part.ends for part in parts]).reshape(-1, 2))
    first, second = shapely.STRtree(points).query(points, "dwithin", PLAN_GAP) // 2

    def continues(one: PierPart, other: PierPart) -> bool:
        a, b = one.panel.piece, other.panel.piece
        return bool(
            max(abs(one.foot - other.foot), abs(one.soffit - other.soffit)) <= STEP
            and abs(a.axis @ b.axis) > _PARALLEL
            and abs((other.ends[0] - one.ends[0]) @ (-a.axis[1], a.axis[0])) <= _SAME_PLANE
            and abs(one.thickness - other.thickness) <= _SAME_PLANE
            and all(is_cast(each.wall, building.inputs) for each in (a, b))
        )

    joined = np.array(
        [i < j and continues(parts[i], parts[j]) for i, j in zip(first, second, strict=True)], bool
    )
    sets = defaultdict(list)
    for part, label in zip(parts, connected(len(parts), first[joined], second[joined]), strict=True):
        sets[label].append(part)
    return list(sets.values())


def _pier(parts: Sequence[PierPart]) -> Pier:
    axis, ends = parts[0].panel.piece.axis, np.concatenate([part.ends for part in parts])
    along = ends @ axis
    return Pier(tuple(parts), ends[along.argmin()], axis, round(float(np.ptp(along)), 1))
