"""The forces at stations of beams and across strips of slabs. Arrays end in an axis of cases."""

from __future__ import annotations

import numpy as np
import shapely

from structural_analysis.arrays import Floats
from structural_analysis.plate import Plate
from structural_analysis.results import FloorState

_STEP = 100.0  # mm between the points at which a strip is sampled
_AT_THE_END = 40.0  # mm
_SLOPE_OVER = 150.0  # mm to each side, over which a shear is taken from the change in the moments


def beam_forces(state: FloorState, part: int, points: Floats, axis: Floats) -> Floats:
    """Return V, T and M at points of a beam that runs along `axis`: (points, 3, cases).

    They follow by statics from all that acts on the beam before each point. Sagging is positive, V is
    dM/dx, and T is right-handed about the axis on the face that looks along it.
    """
    across, cases = np.array([-axis[1], axis[0]]), state.kept.shape[1]
    places: list[Floats] = []
    widths: list[Floats] = []
    down: list[Floats] = []
    couples: list[Floats] = []

    def add(at: Floats, width: Floats | float, forces: Floats, moments: Floats | None = None) -> None:
        places.append(at)
        widths.append(np.broadcast_to(width, len(at)))
        down.append(forces)
        couples.append(np.zeros((len(at), 2, cases)) if moments is None else moments)

    add(np.zeros((0, 2)), 0.0, np.zeros((0, cases)))
    plate = state.floor.parts[part]
    assert isinstance(plate, Plate)
    if state.loads:
        own = state.loads.parts == part
        at = state.loads.points[own]
        lines = plate.grid.us
        cell = np.clip(lines.searchsorted(plate.frame.local(at)[:, 0]) - 1, 0, len(lines) - 2)
        spread = np.abs(plate.frame.local(at)[:, 0] - (lines[cell] + lines[cell + 1]) / 2) < 1
        add(at, np.diff(lines)[cell] * spread, state.loads.forces[own])
    columns = []
    for each in state.floor.constraints_of[part]:
        if each.node is not None and np.ptp(each.points @ axis) > _AT_THE_END:
            columns.append(len(places))
        sign = 1.0 if each.other == part else -1.0
        moments = state.spring_forces(each.moments).reshape(len(each.directions), len(each.points), cases)
        in_plan = np.einsum("dx,dnc->nxc", each.directions, moments)
        add(each.points, each.length, sign * state.spring_forces(each.force), sign * in_plan)
    add(*_from_planks(state, plate, *map(np.concatenate, (places, down, couples))))
    for i in columns:
        # Between its springs a rigid column takes a share of the moment, which the beam's bars must carry.
        centre, reach = places[i].mean(axis=0), np.ptp(places[i] @ axis, keepdims=True)
        couples[i] = (couples[i].sum(axis=0) + (places[i] - centre).T @ down[i])[None]
        places[i], widths[i], down[i] = centre[None], reach, down[i].sum(axis=0, keepdims=True)
    at, width, force, couple = (np.concatenate(each) for each in (places, widths, down, couples))
    behind = (points @ axis)[:, None] - at @ axis
    share = np.clip(behind / np.maximum(width, 1e-6) + 0.5, 0, 1)
    # A bearing at the very end acts on the whole beam, though its springs lie just inside it.
    ends = np.sort(plate.frame.world(np.array([[0.0, 0.0], plate.frame.size])) @ axis)
    share[:, (width == 0) & (at @ axis < ends[0] + _AT_THE_END)] = 1
    share[:, (width == 0) & (at @ axis > ends[1] - _AT_THE_END)] = 0
    lever = behind + (1 - share) * width / 2
    beside = (at @ across) - (points @ across)[:, None]
    M = share @ np.einsum("x,nxc->nc", axis, couple) - (share * lever) @ force
    T = share @ np.einsum("x,nxc->nc", across, couple) + (share * beside) @ force
    return np.stack([-share @ force, T, M], axis=1)


def _from_planks(
    state: FloorState, beam: Plate, points: Floats, forces: Floats, couples: Floats
) -> tuple[Floats, Floats, Floats]:
    """Return the points, widths and forces of what bends a beam beyond the given forces and couples.

    That is the load of one-way planks, which bear on it without springs.
    """
    floor, own = state.floor, slice(beam.first, beam.first + beam.grid.count)
    dofs, matrices = beam.stiffness(state.factors)
    rest = np.zeros((beam.grid.count, forces.shape[1]))
    np.add.at(rest, dofs - beam.first, matrices @ state.displacements[dofs])
    known = floor.matrix([beam.deflection(points), beam.slopes(points, np.eye(2))])[:, own]
    rest -= known.T @ np.concatenate([forces, couples[:, 0], couples[:, 1]])
    peaks = np.unique(beam.grid.peaks[:, 0])
    to_the_ends = 2 * np.minimum(beam.grid.peaks[:, 0], peaks[-1] - beam.grid.peaks[:, 0])
    widths = np.minimum(np.gradient(peaks)[peaks.searchsorted(beam.grid.peaks[:, 0])], to_the_ends)
    return beam.frame.world(beam.grid.peaks), widths, rest


def slab_moments(state: FloorState, part: int, points: Floats) -> Floats:
    """Return m_xx, m_yy and m_xy in Nmm/mm at points of a slab, sagging positive: (points, 3, cases)."""
    plate = state.floor.parts[part]
    assert isinstance(plate, Plate)
    return plate.moments(points, state.displacements, state.factors)


def slab_strip_forces(state: FloorState, part: int, start: Floats, end: Floats) -> Floats:
    """Return V, the twisting moment and M across a cut through a slab: (3, cases), in N and Nmm.

    The strip spans to the right of the cut, seen from its start; the signs are those of a beam along it.
    """
    points, step = _sampled(start, end)
    along = (end - start) / np.hypot(*(end - start))
    normal = np.array([along[1], -along[0]])
    V = shear_across(state, part, points, np.tile(step * along, (len(points), 1)), np.ones(len(points)))
    points = points[shapely.intersects_xy(state.floor.model.parts[part].outline, *points.T)]
    moments = step * slab_moments(state, part, points).sum(axis=0)
    return np.array([V, _component(normal, along) @ moments, _component(normal, normal) @ moments])


def shear_across(state: FloorState, part: int, points: Floats, steps: Floats, shares: Floats) -> Floats:
    """Return the shear in N that a slab carries across a curve, from its right to its left.

    The curve is given by the middles of its steps and their vectors, and a share of each step counts.
    """
    outline, lengths = state.floor.model.parts[part].outline, np.hypot(*steps.T)[:, None]
    inside = shapely.intersects_xy(outline, *points.T) & (shares > 0)
    points, along, weights = points[inside], (steps / lengths)[inside], (shares[:, None] * lengths)[inside]
    normal = along[:, ::-1] * (1, -1)
    total = np.zeros(state.kept.shape[1])
    if not len(points):
        return total
    for way in (normal, along):
        before, after = (slab_moments(state, part, points + side * _SLOPE_OVER * way) for side in (-1, 1))
        total += np.einsum("nm,nmc->c", weights * _component(normal, way), after - before) / (2 * _SLOPE_OVER)
    # Where the curve ends at a free edge, the twisting moment there runs along the edge as a force.
    starts, ends = (~shapely.intersects_xy(outline, *(points + side * steps[inside]).T) for side in (-1, 1))
    at_edges = (starts * shares[inside] - ends * shares[inside])[:, None] * _component(normal, along)
    return total + np.einsum("nm,nmc->c", at_edges, slab_moments(state, part, points))


def _component(one: Floats, other: Floats) -> Floats:
    """Return the weights on m_xx, m_yy and m_xy that give the moment between two directions."""
    (a, b), (c, d) = np.moveaxis(one, -1, 0), np.moveaxis(other, -1, 0)
    return np.stack([a * c, b * d, a * d + b * c], axis=-1)


def _sampled(start: Floats, end: Floats) -> tuple[Floats, float]:
    """Return the middles of equal steps along a line, and the length of a step."""
    length = float(np.hypot(*(end - start)))
    count = max(int(np.ceil(length / _STEP)), 4)
    return start + np.outer((np.arange(count) + 0.5) / count, end - start), length / count
