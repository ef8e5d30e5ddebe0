"""Measures the concrete of a span: its depth at each station, its web and flanges, and what disturbs it."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import shapely
from scipy import ndimage

from checks.common.beams.inputs import BeamSection, Disturbance, Flange
from checks.core import units
from ifc_reader.arrays import Floats
from ifc_reader.elements import Kind, Member
from mapping.building import Building
from mapping.inputs.beams.spans import ClearSpan
from mapping.materials import concrete_of, is_cast
from mapping.structure.levels import heights_at
from mapping.structure.supports.beam_lines import BeamLine, cast_with
from mapping.tolerances import HEIGHT_GAP, PLAN_GAP
from structural_analysis.mesh import even_lines, frame_of

_INSIDE = 5.0  # mm from a beam's end or side, where it is measured
_THINNEST_BAND = 30.0  # mm; a lower band of the section is a chamfer
_ALIKE = 0.95  # of a flange's width, down to which its bands count
_PARALLEL = 0.9  # the cosine between two webs that share the slab between them
_REACH = 1.2  # of the clear span; a web that lies further away does not narrow the flange
_MOSTLY = 0.8  # of a span's stations, along which a slab must lie to be its flange
_GRID = 40.0  # mm between the points at which a web is searched for openings
_STEP = 0.2  # of the depth; a greater step in the soffit or top is a notch
_DEEP_BEAM, _CORBEL = 3.0, 1.0  # times the depth: the shortest span, and the shortest cantilever


class Web(NamedTuple):
    """A beam's cross-section: the web with its offset to the left of the line, and the two own flanges."""

    b_w: float
    offset: float
    top_flange: tuple[float, float]
    bottom_flange: tuple[float, float]


def web_of(span: ClearSpan) -> Web:
    """Return the section with the thinnest web, of those near the ends and at the middle of a span."""
    stations = np.interp([0.15, 0.5, 0.85], [0, 1], span.x[[0, -1]]).tolist()
    webs = [web for x in stations if (web := _web_at(span.line, span.member_at(x), x))]
    return min(webs, key=lambda web: round(web.b_w))


def _web_at(line: BeamLine, member: Member, x: float) -> Web | None:
    centre = line.points(np.array([x]))[0]
    across = shapely.LineString(centre + np.outer([-1e4, 1e4], line.left))
    bands = []
    for prism in member.body.prisms:
        if (cut := prism.outline.intersection(across)).length > 1:
            sides = (shapely.get_coordinates(cut) - centre) @ line.left
            bands.append((cut.length, (sides.min() + sides.max()) / 2, prism.z1 - prism.z0))
    bands = [band for band in bands if band[2] >= _THINNEST_BAND] or bands
    if not bands:
        return None
    b_w, offset, _ = min(bands)

    def flange(inwards: list[tuple[float, float, float]]) -> tuple[float, float]:
        widths, _, heights = np.array(inwards).T
        alike = np.logical_and.accumulate(widths >= _ALIKE * widths[0])
        return float(widths[alike].min()), float(heights[alike].sum()) if not alike.all() else np.inf

    return Web(b_w, offset, flange(bands[::-1]), flange(bands))


def section_of(span: ClearSpan, web: Web, building: Building) -> BeamSection:
    """Return a span's section, with the depth and the flange of a slab that is cast with it."""
    own = _heights(span, span.x, web)
    points, heights, flange = span.line.points(span.x, web.offset), own.copy(), None
    beams = dict.fromkeys(map(span.member_at, span.x[[0, len(span.x) // 2, -1]].tolist()))
    for slab in dict.fromkeys(slab for beam in beams for slab in cast_with(beam, building.supports)):
        levels, outline = heights_at(slab, points), building.supports.spans.of[slab].outline
        along = shapely.dwithin(slab.body.footprint, shapely.points(points), web.b_w / 2 + PLAN_GAP)
        along &= (levels[:, 0] <= own[:, 1] + HEIGHT_GAP) & (levels[:, 1] >= own[:, 0] - HEIGHT_GAP)
        over = along & shapely.intersects_xy(outline, *points.T)
        heights[over, 0] = np.minimum(heights[:, 0], levels[:, 0])[over]
        heights[over, 1] = np.maximum(heights[:, 1], levels[:, 1])[over]
        if (
            along[len(along) // 2]
            and shapely.dwithin(outline, shapely.points(points), web.b_w).mean() >= _MOSTLY
        ):
            found = _flange(span, web, slab, levels[len(along) // 2], heights[len(along) // 2], building)
            flange = min(filter(None, (flange, found)), key=lambda each: each.h_f, default=None)
    # A cast beam that crosses this one is often cut out of it, and fills that notch.
    filled = np.zeros(len(span.x), bool)
    for each in (each for each in span.carried if is_cast(each.member, building.inputs)):
        filled |= (span.x >= each.start - _INSIDE) & (span.x <= each.end + _INSIDE)
    soffit, top = (
        heights.T if filled.all() else (np.interp(span.x, span.x[~filled], z[~filled]) for z in heights.T)
    )
    h = float((top - soffit).min())
    (b_top, h_top), (b_bottom, h_bottom) = web.top_flange, web.bottom_flange
    return BeamSection(top, soffit, web.b_w, (b_top, min(h_top, h)), (b_bottom, min(h_bottom, h)), flange)


def _heights(span: ClearSpan, x: Floats, web: Web) -> Floats:
    """Return the soffit and the top of the beams themselves, at distances along their line."""
    line, heights = span.line, np.zeros((len(x), 2))
    piece = np.searchsorted([end for _, end in line.ranges[:-1]], x)
    for number in np.unique(piece).tolist():
        start, end = line.ranges[number]
        at = np.clip(x[piece == number], max(start, x[0]) + _INSIDE, min(end, x[-1]) - _INSIDE)
        heights[piece == number] = heights_at(line.members[number], line.points(at, web.offset))
    return heights


def _flange(
    span: ClearSpan, web: Web, slab: Member, levels: Floats, beam: Floats, building: Building
) -> Flange | None:
    """Return a slab as the flange at a beam's top or soffit, or None if it lies at neither."""
    at_top, at_soffit = levels[1] >= beam[1] - HEIGHT_GAP, levels[0] <= beam[0] + HEIGHT_GAP
    if at_top == at_soffit:
        return None
    left, right = (_slab_beside(span, web, side, slab, levels, building) for side in (1, -1))
    own = span.member_at(float(span.x.mean()))
    strength = concrete_of(slab, building.inputs).value / concrete_of(own, building.inputs).value
    return Flange((left, right), float(levels[1] - levels[0]), bool(at_top), min(strength, 1.0))


def _slab_beside(
    span: ClearSpan, web: Web, side: int, slab: Member, levels: Floats, building: Building
) -> float:
    """Return the least width of slab on one side: to its edge or an opening, or half way to the next web."""
    line, graph, reach = span.line, building.supports, _REACH * float(np.ptp(span.x))
    stations = np.interp([0.25, 0.5, 0.75], [0, 1], span.x[[0, -1]])
    starts = line.points(stations, web.offset + side * (web.b_w / 2 + PLAN_GAP))
    rays = shapely.linestrings(np.stack([starts, starts + side * reach * line.left], axis=1))

    def first(met: shapely.Geometry) -> float:
        distances = side * (shapely.get_coordinates(met) - starts[0]) @ line.left
        return float(distances.min()) + PLAN_GAP if len(distances) else reach

    width = min(first(each) for each in shapely.difference(rays, graph.spans.of[slab].outline))
    for other in building.structure.neighbours.near(
        rays[1], levels[0] - HEIGHT_GAP, levels[1], Kind.BEAM, Kind.WALL, reach=0
    ):
        parallel = abs(frame_of(other.body.footprint).axes[:, 0] @ line.axis) > _PARALLEL
        if parallel and other not in line.members and not building.structure.is_flush(other):
            width = min(width, first(other.body.footprint.intersection(rays[1])) / 2)
    return width if width > PLAN_GAP + 1 else 0.0


def disturbances_of(
    span: ClearSpan, web: Web, section: BeamSection, building: Building
) -> Iterator[Disturbance]:
    """Yield the stretches of a span, by its own stations, in which the rules for beams do not hold."""
    x, h = span.x - span.x[0], float(section.h.max())
    supports = [each for each in span.supports if each]
    l_eff = x[-1] + sum(min(h, each.end - each.start) / 2 for each in supports)
    if len(supports) == 2 and l_eff < _DEEP_BEAM * h:
        yield Disturbance(0, x[-1], "the proportions of a deep beam", weakens=False)
    if len(supports) == 1 and x[-1] < _CORBEL * h:
        yield Disturbance(0, x[-1], "the proportions of a corbel", weakens=False)
    for at in x[1:][
        (np.abs(np.diff([section.top, section.soffit])) > _STEP * h + np.diff(x)[0] / 2).any(axis=0)
    ]:
        near_an_end = min(at, x[-1] - at) < h
        yield Disturbance(
            at - h, at + h, "a half joint" if near_an_end else "a step in its depth", not near_an_end, False
        )
    for side, support in enumerate(span.supports):
        if support and not (
            is_cast(support.member, building.inputs)
            and is_cast(span.member_at(span.x[-side]), building.inputs)
        ):
            # The notch may lie wholly over the bearing.
            tip = np.array([min(support.end, span.line.length) if side else max(support.start, 0.0)])
            inside = tip + (-2 if side else 2) * _INSIDE
            soffit = heights_at(span.member_at(inside[0]), span.line.points(inside, web.offset))[0, 0]
            if soffit > section.soffit[-side] + _STEP * h:
                yield Disturbance(x[-side] - h, x[-side] + h, "a half joint", in_bending=False)
    yield from _openings(span, web, h)


def _openings(span: ClearSpan, web: Web, h: float) -> Iterator[Disturbance]:
    """Yield each hole through a span's web, with the depth to either side of it."""
    bodies = [member.body for member in span.line.members]
    if all(
        body.mesh is None and len(body.prisms) == 1 and not shapely.get_num_interior_rings(body.footprint)
        for body in bodies
    ):
        return
    x = span.x[0] + even_lines(float(np.ptp(span.x)), _GRID)[1:-1]
    own = _heights(span, x, web)
    z = own[:, :1] + np.diff(own) * (even_lines(h, _GRID)[1:-1] / h)
    points = np.column_stack([span.line.points(x, web.offset).repeat(z.shape[1], axis=0), z.ravel()])
    solid = np.any([body.contains(points) for body in bodies], axis=0).reshape(z.shape)
    for each in span.carried:
        solid[(x >= each.start - _INSIDE) & (x <= each.end + _INSIDE)] = True
    for _, joint in span.line.ranges[:-1]:
        solid[np.abs(x - joint) <= PLAN_GAP] = True
    for along, up in ndimage.find_objects(*ndimage.label(~solid)) if solid.size else ():
        size = units.size((along.stop - along.start) * _GRID, (up.stop - up.start) * _GRID)
        start, end = x[[along.start, along.stop - 1]] - span.x[0]
        yield Disturbance(
            start - h, end + h, f"an opening of about {size} in the web", (up.stop - up.start) * _GRID > h / 3
        )
