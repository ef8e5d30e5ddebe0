"""What is shown of an issue and from where. The viewpoint and its snapshot share it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely

from ifc_reader.arrays import Floats
from ifc_reader.elements import Element, Kind, Member
from reports.display_status import DisplayStatus
from reports.drawing.bar_sections import REACH, is_about_bars
from reports.drawing.model_index import ModelIndex
from reports.issues import Issue
from reports.summary import Summary

# A place in a member that is larger than this is framed by itself.
_LARGEST_FRAMED = 10_000.0  # mm
_AROUND_A_PLACE = 2500.0  # mm, the radius of that frame
_MIN_RADIUS = 500.0  # mm, so that a small element is seen with its surroundings
_FRAME_MARGIN = 1.15  # the frame's radius over that of what it frames
_SHARP_COSINE = 0.85  # faces that meet at more than 32° have an edge; the facets of a round column do not
_MAX_CONTEXT, _MAX_BARS = 150, 600  # more would slow the snapshot and add nothing to it
_FROM_ABOVE = np.array([-0.48, 0.8, -0.36])  # of unit length


@dataclass(frozen=True, eq=False)
class MemberMesh:
    """The triangles of a member, as a snapshot draws them."""

    member: Member

    @cached_property
    def corners(self) -> Floats:
        """Return the corners of each triangle in mm, with shape (n, 3, 3)."""
        return self.member.body.surface.corners

    @cached_property
    def normals(self) -> Floats:
        """Return the unit normal of each triangle."""
        first, second, third = self.corners.transpose(1, 0, 2)
        normals = np.cross(second - first, third - first)
        return normals / np.maximum(np.linalg.norm(normals, axis=1, keepdims=True), 1e-9)

    @cached_property
    def sharp_edges(self) -> Floats:
        """Return both ends of each edge where the surface turns sharply."""
        surface = self.member.body.surface
        edges = np.sort(surface.triangles[:, [[0, 1], [1, 2], [2, 0]]].reshape(-1, 2), axis=1)
        order = np.lexsort(edges.T)
        edges, normals = edges[order], self.normals[order // 3]
        shared = (edges[1:] == edges[:-1]).all(axis=1)
        sharp = np.abs((normals[1:] * normals[:-1]).sum(axis=1)) < _SHARP_COSINE
        return surface.vertices[edges[1:][shared & sharp]]


class Bar(NamedTuple):
    """A bar's centre line and diameter, in mm."""

    line: Floats
    diameter: float


@dataclass(frozen=True)
class Scene:
    """The elements of an issue and their neighbours, with the camera's target and direction, in world mm."""

    standing: DisplayStatus
    selected: list[Element]
    solids: list[MemberMesh]  # of the selected members
    bars: list[Bar]  # those that are selected
    other_bars: list[Bar]  # round the place of an issue on bars
    context: list[MemberMesh]
    place: Floats | None
    centre: Floats
    radius: float
    direction: Floats

    @property
    def right(self) -> Floats:
        """Return the horizontal unit vector to the camera's right."""
        right = np.cross(self.direction, (0.0, 0.0, 1.0))
        return right / np.linalg.norm(right)

    @property
    def up(self) -> Floats:
        """Return the camera's upward unit vector."""
        return np.cross(self.right, self.direction)


class SceneIndex:
    """A model, indexed for the scenes of its issues."""

    def __init__(self, summary: Summary) -> None:
        self._summary, model = summary, summary.run.model
        self._solids = [MemberMesh(member) for member in model.members]
        self._member_number = {member.id: number for number, member in enumerate(model.members)}
        self._model = ModelIndex(model)
        self._boxes = self._model.member_boxes
        self._index = shapely.STRtree(shapely.box(*self._boxes[:, :, :2].reshape(-1, 4).T))
        self._bars_of: dict[str, list[int]] = {}
        for bar, entity in enumerate(model.bars.entity.tolist()):
            self._bars_of.setdefault(model.bars.entities[entity].id, []).append(bar)

    def scene(self, issue: Issue) -> Scene:
        """Return the scene of an issue."""
        ids = list(dict.fromkeys([*issue.elements, *issue.related]))
        located = issue.location is not None and np.isfinite(issue.location).all()
        place = np.array(issue.location) if located else None
        own = [bar for each in ids for bar in self._bars_of.get(each, ())]
        if place is not None and is_about_bars(self._model, issue.findings[0].result):
            centre, radius = place, REACH
            near = self._model.bars_near(place, 2 * REACH).tolist()
            own, others = sorted(set(own).intersection(near)) or own, sorted(set(near).difference(own))
        else:
            (centre, radius), others = self._frame(issue, place), []
        numbers = self._members(ids)
        # A slab that the issue names, over the column that it names, would hide the joint.
        from_below = any(self._is_floor_above(each, centre) for each in self._members(issue.related))
        return Scene(
            standing=issue.standing,
            selected=[self._summary.element(each) for each in ids],
            solids=[self._solids[number] for number in numbers],
            bars=self._bars(own),
            other_bars=self._bars(others),
            context=self._context(centre, radius, set(numbers), from_below=from_below),
            place=place,
            centre=centre,
            radius=radius,
            direction=_FROM_ABOVE * (1, 1, -1 if from_below else 1),
        )

    def _members(self, ids: Sequence[str]) -> list[int]:
        """Return the indices of those elements that are members."""
        return [self._member_number[each] for each in ids if each in self._member_number]

    def _bars(self, numbers: list[int]) -> list[Bar]:
        bars = self._model.bars
        return [Bar(bars.line(each), float(bars.diameter[each])) for each in numbers[:_MAX_BARS]]

    def _lines(self, ids: Sequence[str]) -> list[Floats]:
        """Return the centre lines of those elements that are bars."""
        return [self._summary.run.model.bars.line(bar) for each in ids for bar in self._bars_of.get(each, ())]

    def _frame(self, issue: Issue, place: Floats | None) -> tuple[Floats, float]:
        """Return the centre and radius of a ball round the elements or, if they have no shape, the model."""
        ids = issue.elements
        points = np.concatenate([self._boxes[self._members(ids)].reshape(-1, 3), *self._lines(ids)])
        if place is not None:
            if not len(points) or np.linalg.norm(np.ptp(points, axis=0)) > _LARGEST_FRAMED:
                return place, _AROUND_A_PLACE
            points = np.vstack([points, place])
        if not len(points):
            points = self._boxes.reshape(-1, 3) if len(self._boxes) else np.zeros((1, 3))
        low, high = points.min(axis=0), points.max(axis=0)
        return (low + high) / 2, max(_FRAME_MARGIN * float(np.linalg.norm(high - low)) / 2, _MIN_RADIUS)

    def _is_floor_above(self, number: int, centre: Floats) -> bool:
        """Return True if a member is a slab over the centre. A joint's middle is under its slab."""
        return self._solids[number].member.kind is Kind.SLAB and self._boxes[number, 1, 2] > centre[2]

    def _context(self, centre: Floats, radius: float, chosen: set[int], from_below: bool) -> list[MemberMesh]:
        """Return the nearest members, without the floors on the camera's side."""
        near = self._index.query(shapely.box(*(centre[:2] - radius), *(centre[:2] + radius)))
        gaps = np.linalg.norm(np.clip(centre, self._boxes[near, 0], self._boxes[near, 1]) - centre, axis=1)
        nearest = near[np.argsort(gaps, kind="stable")[: np.count_nonzero(gaps < radius)]].tolist()
        return [
            self._solids[number]
            for number in nearest
            if number not in chosen
            and (
                self._solids[number].member.kind is not Kind.SLAB
                or self._is_floor_above(number, centre) == from_below
            )
        ][:_MAX_CONTEXT]
