"""Compares the exported members and bars with the volumes and boxes that Revit gives for them.

Revit's box may be larger than an element, so only what lies outside it shows a fault.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cached_property

import numpy as np
import shapely

from ifc_reader.arrays import Floats
from ifc_reader.body import Body
from ifc_reader.elements import ONLY_A_GROUP, Element, ExportFault, Fault, Ignored, Kind, Member, Unread, Void
from ifc_reader.errors import ELEMENT_FAULTS
from ifc_reader.geometry.booleans import bounds, corner_points, without
from ifc_reader.geometry.placement import transformed
from ifc_reader.model import Model
from ifc_reader.revit.matching import Exported
from ifc_reader.revit.side_file import BarEntry, ElementEntry, Identified, PlacedSideFile

_OUTSIDE = 5.0  # mm by which a point may lie outside its box
_EDGE = 0.2  # mm by which the export may round the position of an edge
_MAX_CHORD_TURN = np.radians(31)  # a curve is drawn with at least twelve chords to the circle
_MESH_SHARE = 0.01  # of the volume of a shape that is no stack of prisms, for its facets
_LOAD_SHARE = 0.05  # of a member's volume: less does not change the loads on other members noticeably


class ExportComparison:
    """One side file held against the elements of the files that it describes."""

    def __init__(self, model: Model, side: PlacedSideFile) -> None:
        self._model, self._side, content = model, side, side.content
        self._to_own_axes: Floats = np.linalg.inv(side.matrix).astype(float)
        others: list[Unread | Void | Ignored] = [*model.unread, *model.voids, *model.ignored]
        every = (*model.members, *model.non_structural, *(each.element for each in others))
        self._elements = Exported([each for each in every if each.part in side.parts], content.elements)
        self._bars = Exported([each for each in model.bars.entities if each.part in side.parts], content.bars)
        self._groups = {each.element for each in model.unread if each.reason == ONLY_A_GROUP}
        self._hosts = {entry.tag: entry for entry in content.elements}

    def faults(self) -> Iterator[ExportFault]:
        """Yield each member and each set of bars that the export has changed or left out."""
        content = self._side.content
        yield from filter(None, map(self._member_fault, content.elements))
        yield from filter(None, map(self._bar_fault, content.bars))

    def _member_fault(self, entry: ElementEntry) -> ExportFault | None:
        found = [each for each in self._elements.of(entry) if each not in self._groups]
        top = entry.box_mm[1][2] + self._side.matrix[2, 3] if entry.box_mm else np.inf
        if not found and entry.structural and entry.volume_m3:
            guid = entry.guid or entry.label
            return ExportFault(Fault.MISSING, entry.label, loads_below=top, guid=guid, kind=entry.kind)
        pieces = [each for each in found if isinstance(each, Member)]
        if not pieces or len(pieces) < len(found) or not (entry.box_mm or entry.volume_m3):
            return None  # an unreadable piece is reported as such
        ids, top = tuple(each.id for each in pieces), max(top, *(each.body.z1 for each in pieces))
        points = np.concatenate([corner_points(each.body) for each in pieces])
        if (distance := self._outside(points, entry)) > _OUTSIDE:
            detail = f"reaches {distance:.0f} mm beyond its place in Revit"
            return ExportFault(Fault.CHANGED, entry.label, detail, ids, top)
        if not entry.volume_m3:
            return None
        exported, in_revit = sum(each.drawn_volume for each in pieces), entry.volume_m3 * 1e9
        difference = abs(exported - in_revit)
        tolerance = sum(_tolerance(body) for each in pieces for body in each.bodies)
        if difference > tolerance and exported > in_revit:
            difference -= sum(map(self._shared_volume, pieces))
        if difference <= tolerance:
            return None
        detail = f"has {exported / 1e9:.3f} m³, against {in_revit / 1e9:.3f} m³ in Revit"
        weighs = difference > _LOAD_SHARE * in_revit
        return ExportFault(Fault.CHANGED, entry.label, detail, ids, top if weighs else None)

    def _bar_fault(self, entry: BarEntry) -> ExportFault | None:
        found: Sequence[Element] = self._bars.of(entry)
        detail = "is missing" if not found and not self._elements.of(entry) else ""
        corners = [self._bar_corners[each] for each in found if each in self._bar_corners]
        if corners and (distance := self._outside(np.concatenate(corners), entry)) > _OUTSIDE:
            detail = f"lies {distance:.0f} mm beyond its place in Revit"
        if not detail:
            return None
        hosts = self._elements.of(self._hosts.get(entry.host) or Identified(tag=entry.host))
        return ExportFault(Fault.BARS, entry.label, detail, tuple(each.id for each in (*found, *hosts)))

    def _outside(self, points: Floats, entry: Identified) -> float:
        """Return how far in mm any of the world's points lies outside an entry's box; zero without a box."""
        if entry.box_mm is None:
            return 0.0
        own, (low, high) = transformed(points, self._to_own_axes), np.array(entry.box_mm)
        return float(np.maximum(low - own, own - high).max())

    @cached_property
    def _bar_corners(self) -> dict[Element, Floats]:
        """Return two opposite corners of the box, along Revit's axes, round each entity's centre lines."""
        bars = self._model.bars
        own = transformed(bars.points, self._to_own_axes)
        low, high = (np.full((len(bars.entities), 3), start) for start in (np.inf, -np.inf))
        np.minimum.at(low, bars.entity, np.minimum.reduceat(own, bars.offsets[:-1]))
        np.maximum.at(high, bars.entity, np.maximum.reduceat(own, bars.offsets[:-1]))
        drawn = np.unique(bars.entity)
        corners = transformed(np.stack([low[drawn], high[drawn]], axis=1), self._side.matrix)
        return dict(zip(map(bars.entities.__getitem__, drawn.tolist()), corners, strict=True))

    def _shared_volume(self, member: Member) -> float:
        """Return the volume in mm³ that a member shares with others, which Revit's joins give to one of them.

        A floor cuts what it is joined to, and so keeps all of its own.
        """
        if member.kind is Kind.SLAB:
            return 0.0
        low, high = bounds(member.body)
        meets = ((self._boxes[:, 0] < high) & (self._boxes[:, 1] > low)).all(axis=1)
        others = [self._model.members[number] for number in np.flatnonzero(meets).tolist()]
        with suppress(ELEMENT_FAULTS):
            rest = without(member.body, [each.body for each in others if each is not member])
            return member.body.volume - (rest.volume if rest.prisms else 0.0)
        return 0.0

    @cached_property
    def _boxes(self) -> Floats:
        return np.array([bounds(member.body) for member in self._model.members])


def _tolerance(body: Body) -> float:
    """Return the volume in mm³ by which a faithful export of a body may differ from Revit's."""
    rounded = sum(
        (prism.z1 - prism.z0) * (_EDGE * ring.length + 2 * _segments(shapely.get_coordinates(ring)))
        for prism in body.prisms
        for ring in shapely.get_rings(shapely.get_parts(prism.outline))
    )
    return rounded + (_MESH_SHARE * body.volume if body.mesh is not None else 0.0)


def _segments(ring: Floats) -> float:
    """Return the area in mm² between the chords of a closed ring and the curves that they may stand for.

    A chord of length c, on an arc that turns by θ, cuts off c² θ / 12.
    """
    edges = np.diff(ring, axis=0)
    length, heading = np.linalg.norm(edges, axis=1), np.arctan2(edges[:, 1], edges[:, 0])
    turn = np.abs((np.roll(heading, -1) - heading + np.pi) % (2 * np.pi) - np.pi)
    gentle = turn < _MAX_CHORD_TURN
    on_a_curve = gentle & (np.roll(gentle, 1) | np.roll(gentle, -1))  # a single kink is no curve
    chord = np.minimum(length, np.roll(length, -1))
    return float((chord**2 * turn / 12)[on_a_curve].sum())
