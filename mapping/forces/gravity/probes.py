"""Measures the forces in columns, at joints and supports, and in beams, slabs and walls."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable

import numpy as np
import shapely

from ifc_reader.arrays import Floats, Indices
from ifc_reader.elements import Member
from ifc_reader.mesh import area_of
from mapping.forces.gravity.design import Probe
from mapping.idealisation.column_elements import FrameNode
from mapping.idealisation.decks import Deck
from mapping.idealisation.whole_model import WholeModel
from mapping.structure.supports.spans import SpanningMember
from structural_analysis.constraints import SpringConstraint
from structural_analysis.mesh import area_stations
from structural_analysis.model import PartType
from structural_analysis.results import FloorState, Response
from structural_analysis.section_forces import shear_across

_PERIMETER = 1.6  # slab thicknesses from a column's face to the basic control perimeter, at 2d
_STEP = 100.0  # mm between the points at which a perimeter is sampled
_NEAR = 1000.0  # mm; springs within this of a point are the support there


def on_a_floor(model: WholeModel, deck: Deck, count: int, measure: Callable[[FloorState], Floats]) -> Probe:
    """Return the probe of forces that one floor's state gives at so many places."""
    return Probe(
        count, lambda response, _: measure(response.floor(model.floors[deck])), {deck: np.arange(count)}
    )


def columns(model: WholeModel) -> Probe:
    """Return the probe of N at mid-height, My at top and bottom, and Mz at top and bottom of each column."""
    elements = model.skeleton.elements
    sections = [element.lengths[0].section for element in elements]
    axes = np.array([(section.z_axis, section.y_axis) for section in sections]).reshape(-1, 2, 2)

    def measure(response: Response, places: Indices) -> Floats:
        forces = response.members(places)
        top, bottom = axes[places] @ forces.end, axes[places] @ forces.start
        return np.stack([forces.N, top[:, 0], bottom[:, 0], top[:, 1], bottom[:, 1]], axis=1)

    on: dict[Deck, set[int]] = defaultdict(set)
    for number, element in enumerate(elements):
        for node in (each for each in (element.bottom, element.top) if each.spans):
            on[model.skeleton.deck_of[node.spans[0]]].add(number)
    return Probe(len(elements), measure, {deck: np.array(sorted(own)) for deck, own in on.items()})


def nodes(model: WholeModel, deck: Deck) -> Probe:
    """Return the probe of V, and its moments along X and Y, that a deck passes to each of its columns.

    It includes what a wall above takes from the deck, or puts on it, inside the control perimeter.
    """
    floor = model.floors[deck].floor
    weights = np.zeros((3 * len(deck.nodes), floor.kept))
    np.fill_diagonal(weights, 1)
    standing = [
        (s, line)
        for s, line in zip(floor.stations, floor.model.line_supports, strict=True)
        if not line.carries
    ]
    if standing and deck.nodes:
        points = np.concatenate([stations.points for stations, _ in standing])
        dofs, lengths = (
            np.concatenate([s.deflections for s, _ in standing]),
            np.concatenate([line.lengths for _, line in standing]),
        )
        for number, node in enumerate(deck.nodes):
            shares = _inside_perimeter(node, points, lengths) * bool(node.below)
            levers = np.column_stack([np.ones(len(points)), points - floor.nodes[number].centre])
            weights[3 * number : 3 * number + 3, dofs] = (shares[:, None] * levers).T
    return on_a_floor(
        model,
        deck,
        len(deck.nodes),
        lambda state: (weights @ state.reactions).reshape(len(deck.nodes), 3, -1),
    )


def beams_at_nodes(model: WholeModel, deck: Deck) -> tuple[Probe, dict[tuple[int, SpanningMember], int]]:
    """Return the probe of the V and moments that each beam carries across a column's control perimeter.

    With it comes the place of each pair of a node's index and a beam. Where floors of two levels meet at a
    node, what each of their slabs passes to it has a place too.
    """
    floor = model.floors[deck].floor
    stepped = [len({span.floor for span in node.spans if span.floor}) > 1 for node in deck.nodes]
    bearings = [
        c
        for c in floor.springs.constraints
        if c.node is not None and (deck.spans[c.part].kind is PartType.BEAM or stepped[c.node])
    ]

    def measure(state: FloorState) -> Floats:
        found = np.zeros((len(bearings), 3, state.kept.shape[1]))
        for row, bearing in zip(found, bearings, strict=True):
            assert bearing.node is not None
            node, centre = deck.nodes[bearing.node], floor.nodes[bearing.node].centre
            row += _resultant(state, bearing, centre, np.ones(len(bearing.points)))
            is_beam = deck.spans[bearing.part].kind is PartType.BEAM
            for each in floor.constraints_of[bearing.part] if is_beam else ():
                if (
                    each.other is not None
                    and deck.spans[each.part + each.other - bearing.part].kind is not PartType.BEAM
                ):
                    shares = _inside_perimeter(node, each.points, each.length)
                    row -= _resultant(state, each, centre, shares) * (1 if each.other == bearing.part else -1)
        return found

    places = {(each.node or 0, deck.spans[each.part]): number for number, each in enumerate(bearings)}
    return on_a_floor(model, deck, len(bearings), measure), places


def wall_reaction(
    model: WholeModel, wall: Member, span: SpanningMember, point: Floats, reach: float
) -> Probe | None:
    """Return the probe of what a floor lays on a wall within `reach` of a point; None if it is no support."""
    deck = model.skeleton.deck_of[span]
    if deck not in model.floors:
        return None
    floor = model.floors[deck].floor
    weights, found = np.zeros((1, floor.kept)), False
    for contact, stations, line in zip(
        model.contacts[deck], floor.stations, floor.model.line_supports, strict=False
    ):
        if (
            line.carries
            and contact.panel.piece.wall is wall
            and contact.span
            and contact.span.floor is span.floor
        ):
            distances, spacing = np.linalg.norm(stations.points - point, axis=1), contact.lengths.max()
            # A station at an end stands for the half step beside it.
            low = np.maximum(distances - spacing / 2, 0)
            weights[0, stations.deflections] = np.clip((reach - low) / (distances + spacing / 2 - low), 0, 1)
            found = True
    if not found:
        return None
    stretch = shapely.Point(point).buffer(reach)
    at_a_column = any(node.below and node.outline.intersects(stretch) for node in deck.nodes)
    if span.kind is PartType.SLAB and not at_a_column and not stretch.covers(wall.body.footprint):
        return _across_the_perimeter(model, wall, span, point, reach)
    return on_a_floor(model, deck, 1, lambda state: (weights @ state.reactions)[None])


def _across_the_perimeter(
    model: WholeModel, wall: Member, span: SpanningMember, point: Floats, reach: float
) -> Probe:
    """Return the probe of the slab's shear across the control perimeter round a stretch of wall.

    A plate's reaction at the end of a wall grows without limit as the mesh is refined, and this does not.
    The load inside the perimeter is added.
    """
    deck = model.skeleton.deck_of[span]
    part, distance = deck.number[span], _PERIMETER * deck.bare_model.parts[deck.number[span]].depth
    around = shapely.Point(point).buffer(reach + 4 * distance + _NEAR)
    carrying = (
        c
        for c, line in zip(model.contacts[deck], model.floors[deck].floor.model.line_supports, strict=False)
        if line.carries
    )
    pieces = [
        each for each in dict.fromkeys(c.panel.piece for c in carrying) if each.outline.intersects(around)
    ]
    outlines = np.array([each.outline for each in pieces], dtype=object)
    inside = shapely.orient_polygons(shapely.union_all(outlines).buffer(distance).intersection(around))
    corners, ring = shapely.get_coordinates(
        shapely.segmentize(shapely.get_rings(shapely.get_parts(inside)), _STEP), return_index=True
    )
    same = ring[1:] == ring[:-1]
    points, steps = ((corners[1:] + corners[:-1]) / 2)[same], np.diff(corners, axis=0)[same]

    def shares_of(places: Floats, step: float) -> Floats:
        """Return how far each place has its nearest support on the stretch."""
        nearest = shapely.distance(outlines[:, None], shapely.points(places)).round(1).argmin(axis=0)
        shares = np.zeros(len(places))
        for number, piece in enumerate(pieces):
            if piece.wall is wall:
                own = nearest == number
                apart = np.abs(np.clip(piece.along(places[own]), 0, piece.length) - piece.along(point[None]))
                near = piece.outline.distance(shapely.Point(point)) <= reach
                shares[own] = np.clip((reach - apart) / step + 0.5, 0, 1) * near
        return shares

    shares = shares_of(points, _STEP) * shapely.contains_xy(around.buffer(-1), *points.T)
    cells, areas = area_stations(area_of(inside & span.outline), 2 * _STEP)
    of_the_load = shares_of(cells, 2 * _STEP) @ areas / span.outline.area

    def measure(state: FloorState) -> Floats:
        own = state.loads.forces[state.loads.parts == part].sum(axis=0) if state.loads else 0.0
        return (shear_across(state, part, points, steps, shares) + of_the_load * own)[None, None]

    return on_a_floor(model, deck, 1, measure)


def support_shear(model: WholeModel, span: SpanningMember, point: Floats) -> Probe | None:
    """Return the probe of the force at each support near a point: N for a beam, N per mm for a slab."""
    deck = model.skeleton.deck_of[span]
    if deck not in model.floors:
        return None
    floor = model.floors[deck].floor
    carrying = [
        c
        for c in floor.constraints_of[deck.number[span]]
        if c.line is None or floor.model.line_supports[c.line].carries
    ]
    near = [(c, close) for c in carrying if (close := np.linalg.norm(c.points - point, axis=1) < _NEAR).any()]
    if span.kind is PartType.BEAM:
        bearings = [each for each, _ in near if not each.length]
        return (
            on_a_floor(
                model,
                deck,
                len(bearings),
                lambda s: np.array([_at_bearing(s, each) for each in bearings])[:, None],
            )
            if bearings
            else None
        )
    if not near or not all(each.length for each, _ in near):
        return None  # at a column the shear has no width

    def measure(state: FloorState) -> Floats:
        widths = (
            np.array(floor.model.line_supports[c.line].lengths)[at].sum()
            if c.line is not None
            else c.length * at.sum()
            for c, at in near
        )
        return np.array(
            [
                state.spring_forces(c.force)[at].sum(axis=0) / width
                for (c, at), width in zip(near, widths, strict=True)
            ]
        )[:, None]

    return on_a_floor(model, deck, len(near), measure)


def _at_bearing(state: FloorState, bearing: SpringConstraint) -> Floats:
    """Return a beam's reaction.

    At a column the beams also share what the slab passes to it, which lies on the safe side.
    """
    floor, own = state.floor, state.spring_forces(bearing.force).sum(axis=0)
    if bearing.node is None:
        return own
    parts = floor.model.parts
    others = [
        c
        for part in floor.model.nodes[bearing.node].parts
        for c in floor.constraints_of[part]
        if c.node == bearing.node
    ]
    in_slabs = sum(state.spring_forces(c.force).sum(axis=0) for c in others if not parts[c.part].I)
    return own + in_slabs * parts[bearing.part].I / sum(parts[c.part].I for c in others)


def _inside_perimeter(node: FrameNode, points: Floats, lengths: Floats | float) -> Floats:
    """Return the share of the line at each point that lies within a column's control perimeter."""
    slabs = [span for span in node.spans if span.kind is not PartType.BEAM]
    depth = max((span.members[0].body.z1 - span.members[0].body.z0 for span in slabs), default=0.0)
    beyond = shapely.distance(node.outline, shapely.points(points)) - _PERIMETER * depth
    return np.clip(0.5 - beyond / np.maximum(lengths, 1.0), 0, 1)


def _resultant(state: FloorState, springs: SpringConstraint, centre: Floats, shares: Floats) -> Floats:
    """Return the force in shares of some springs, and its moments about a point: (3, cases)."""
    levers = np.column_stack([np.ones(len(shares)), springs.points - centre]) * shares[:, None]
    total = levers.T @ state.spring_forces(springs.force)
    moments = state.spring_forces(springs.moments).reshape(
        len(springs.directions), len(shares), total.shape[1]
    )
    total[1:] += springs.directions.T @ (shares @ moments)
    return total
