"""A storey in plan for print. Each member shows the worst of its own results there, by colour and mark."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import shapely

from ifc_reader.arrays import Floats
from ifc_reader.elements import Kind, Member
from reports.colours import COLOURS
from reports.display_status import DisplayStatus, Finding
from reports.drawing import svg
from reports.drawing.marks import mark
from reports.summary import Summary
from reports.wording import utilisation_text

_WIDTH, _MAX_HEIGHT, _MARGIN = 800, 1000, 56  # pixels
_MARK, _BUBBLE = 13, 11  # pixels: the side of a mark, and the radius round a grid line's name
_MIN_EXTENT = 2000.0  # mm
_OPACITY = {
    Kind.SLAB: 0.09,
    Kind.FOOTING: 0.22,
    Kind.OTHER: 0.3,
    Kind.BEAM: 0.45,
    Kind.WALL: 0.45,
    Kind.COLUMN: 1,
}
_GRID_LINE = 'fill="none" stroke="#9aa4b2" stroke-width=".6" stroke-dasharray="10 3 2 3"'
_FAULTS = (DisplayStatus.FAIL, DisplayStatus.PROVISIONAL_FAIL, DisplayStatus.ACCEPTED)


class _View(NamedTuple):
    """Turns world mm into pixels."""

    scale: float
    top_left: Floats

    def at(self, points: Floats) -> Floats:
        """Return the pixels of points in plan."""
        return (points - self.top_left) * (self.scale, -self.scale)

    def outline(self, member: Member) -> str:
        """Return the path data of a member's footprint."""
        rings = shapely.get_rings(shapely.get_parts(member.body.footprint.simplify(0.3 / self.scale)))
        return "".join(svg.line_through(self.at(shapely.get_coordinates(ring)[:-1]), True) for ring in rings)


def storey_plans(summary: Summary) -> Iterator[tuple[str, str]]:
    """Yield the name and the drawing of each storey that has a result, lowest first."""
    members: dict[str, list[Member]] = defaultdict(list)
    for member in summary.run.model.members:
        for storey in summary.storeys_through(member.id) if member.body.footprint.area else ():
            members[storey].append(member)
    findings: dict[str, list[Finding]] = defaultdict(list)
    for finding in summary.findings:
        findings[summary.storey_of(finding)].append(finding)
    for storey in summary.storey_tallies:
        if members[storey]:
            yield storey, _plan(summary, storey, members[storey], findings[storey])


def _plan(summary: Summary, storey: str, members: list[Member], findings: list[Finding]) -> str:
    worst = {finding.result.element: finding for finding in reversed(findings)}
    # The slabs that the columns carry often belong to the storey above.
    related = map(summary.element, dict.fromkeys(each for f in findings for each in f.result.related))
    carried = [e for e in related if isinstance(e, Member) and e.kind is Kind.SLAB and e not in members]
    # Pavements and the like, which no result names, would shrink the building.
    framed = [each for each in (*members, *carried) if each.id in summary.worst] or members
    low, high = shapely.total_bounds([each.body.footprint for each in framed]).reshape(2, 2)
    scale = float(min((np.array([_WIDTH, _MAX_HEIGHT]) - 2 * _MARGIN) / np.maximum(high - low, _MIN_EXTENT)))
    height = (high[1] - low[1]) * scale + 2 * _MARGIN
    view = _View(scale, np.array([(low[0] + high[0] - _WIDTH / scale) / 2, high[1] + _MARGIN / scale]))
    labels, around = svg.Labels(), (_MARGIN - 2 * _BUBBLE) / scale
    dashed = 'fill="#f8f9fb" fill-rule="evenodd" stroke="#9aa4b2" stroke-dasharray="5 3"'
    in_order = sorted(members, key=lambda each: list(_OPACITY).index(each.kind))
    content = [
        *(f'<path d="{view.outline(each)}" {dashed}/>' for each in carried),
        *_grid(summary, storey, view, shapely.box(*(low - around), *(high + around)), labels),
        *(_member(view, each, worst.get(each.id)) for each in in_order),
        *_marks(summary, view, members, findings, worst, labels),
        svg.scales([svg.scale_bar(4, height - 2, scale)]),
    ]
    return svg.document(_WIDTH, height, content, f"Plan of {storey}")


def _member(view: _View, member: Member, worst: Finding | None) -> str:
    colour = COLOURS[worst.standing] if worst else "#aab3c0"
    return (
        f'<path d="{view.outline(member)}" fill="{colour}" fill-opacity="{_OPACITY[member.kind]}" '
        'fill-rule="evenodd" stroke="#566070" stroke-width=".6"/>'
    )


def _grid(
    summary: Summary, storey: str, view: _View, window: shapely.Polygon, labels: svg.Labels
) -> Iterator[str]:
    """Yield the grid lines within a window, each named at its upper or left end."""
    for axis in summary.grid_axes(storey):
        for part in shapely.get_parts(axis.line & window):
            if len(pixels := view.at(shapely.get_coordinates(part))) < 2:
                continue
            yield f'<path d="{svg.line_through(pixels)}" {_GRID_LINE}/>'
            for x, y in sorted(pixels[[0, -1]].tolist(), key=sum):
                if name := labels.place(axis.name, [(x, y)], f'fill="{svg.MUTED}"'):
                    yield f'<circle cx="{x:.1f}" cy="{y:.1f}" r="{_BUBBLE}" fill="#fff" stroke="#9aa4b2"/>'
                    yield name
                    break


def _marks(
    summary: Summary,
    view: _View,
    members: list[Member],
    findings: list[Finding],
    worst: dict[str, Finding],
    labels: svg.Labels,
) -> Iterator[str]:
    """Yield the marks, worst first and each where it covers no other; then utilisations, then names.

    A fault in a slab, wall or beam is marked where it lies, and anything else once for its member.
    """
    drawn, half = {member.id: member for member in members}, _MARK / 2
    pins: list[tuple[Finding, float, float]] = []
    for finding in findings:
        member, location = drawn.get(finding.result.element), finding.result.location
        first = worst[finding.result.element] is finding
        if member and member.kind is Kind.COLUMN:
            pixel = (
                view.at(np.array(member.body.footprint.bounds[2:])) + np.array([half, -half])
                if first
                else None
            )
        elif location and finding.standing in _FAULTS and np.isfinite(location).all():
            pixel = view.at(np.array(location[:2]))
        else:
            pixel = view.at(_inside(member)) if member and first else None
        if pixel is not None and labels.take(*(pixel - half), *(pixel + half)):
            pins.append((finding, float(pixel[0]), float(pixel[1])))
    yield from (mark(finding.standing, x - half, y - half, _MARK) for finding, x, y in pins)
    for finding, x, y in pins:
        if finding.standing in _FAULTS:
            shown = utilisation_text(finding.result.utilisation)
            aside = half + 2 + len(shown) * svg.LETTER_WIDTH / 2
            places = [(x + aside, y), (x, y - _MARK), (x - aside, y), (x, y + _MARK)]
            yield labels.place(shown, places, f'fill="{svg.INK}" font-weight="bold"')
    for member in sorted(members, key=lambda each: each.kind is not Kind.COLUMN):
        if member.id in worst:
            x, y = view.at(_inside(member)).tolist()
            places = [(x, y + 1.2 * _MARK), (x, y - 1.2 * _MARK)]
            yield labels.place(summary.mark(member.id), places, f'fill="{svg.MUTED}"')


def _inside(member: Member) -> Floats:
    """Return a point for a member's mark. A footing's is a corner, since a column stands on its middle."""
    footprint = member.body.footprint
    if member.kind is Kind.FOOTING:
        return np.array(footprint.bounds)[[0, 3]]
    return shapely.get_coordinates(footprint.point_on_surface())[0]
