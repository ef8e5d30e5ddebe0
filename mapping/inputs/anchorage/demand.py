"""Fetches the design forces behind a bar end, for the few ends that cannot anchor f_yd."""

from __future__ import annotations

import math

import numpy as np
import shapely

from checks.common.anchorage.inputs import BarForces, ColumnSection, SupportShear
from checks.core.actions import ColumnLoad, Loading, NoForces
from checks.core.bars import bar_area
from checks.core.values import Assumption, Bounds, Source, SourcedValue
from ifc_reader.arrays import Floats, Indices
from ifc_reader.elements import Kind, Member
from mapping.forces.source import Forces
from mapping.inputs.anchorage.bending_stress import section_stress
from mapping.inputs.anchorage.classify_ends import BarEndClassifier
from mapping.inputs.anchorage.end_roles import EndRole
from mapping.materials import concrete_of
from mapping.rebar.ends import NONE
from mapping.settings.parameters.bars import COT_THETA
from mapping.settings.parameters.columns import BRACED
from mapping.structure.parts import ColumnLength

_YIELD_CURVATURE = 0.0022 / (0.45 * 0.8)  # times the section's depth h: a strain over 0.45 d, with d = 0.8 h
_INSIDE = 50.0  # mm from a support's face, where a plate's shear is read
_CUTS = (0.5, 0.85)  # of the clear height, where bars are counted; the cut with fewer is used
_BRACED = Assumption(
    "braced",
    "The bar stress leaves out sway, and the column is not stated to be braced",
    "Set braced = true under [defaults] if walls or cores hold the building",
)


def demand_of(classifier: BarEndClassifier, forces: Forces, own: Indices) -> BarForces | None:
    """Return the forces on a group of ends, or None if not known. `own` lists the worst end first."""
    end = int(own[0])
    location, role = classifier.roles.location[end], classifier.roles.role[end]
    if classifier.ends.vertical[end]:
        length = classifier.segments.all[location].length if location != NONE else None
        return _column(classifier, forces, length, end) if length and role != EndRole.KNEE else None
    if role == EndRole.END_SUPPORT:
        # A tie over a pile, or one whose shear is not known, carries more than the moment there shows.
        return _support(classifier, forces, own) if location != NONE else None
    return section_stress(classifier, forces, own)


def _support(classifier: BarEndClassifier, forces: Forces, own: Indices) -> SupportShear | None:
    """Return the shear at an end support and the steel that enters it: per mm of width in a slab."""
    ends, roles, end = classifier.ends, classifier.roles, own[:1]
    supports, location = classifier.supports, roles.location[end[0]]
    member, support = classifier.members.all[roles.member[end[0]]], supports.members[location]
    if member.kind is not Kind.BEAM and support.kind is Kind.COLUMN:
        return None
    faces = ends.point[own] + ends.direction[own] * (ends.tail[own] - roles.length[own])[:, None]
    # Along a slab's edge the shear varies, so it is asked for at several bars.
    spread = faces[np.unique(np.linspace(0, len(own) - 1, 1 if member.kind is Kind.BEAM else 9).astype(int))]
    shears = [forces.support_shear(member, x, y) for x, y, _ in spread.tolist()]
    known = [each for each in shears if each]
    if len(known) < len(shears):
        # Beside a column the reaction has no width, so the plate's own shear is read there.
        inside = spread[[each is None for each in shears], :2] - _INSIDE * ends.direction[end, :2]
        in_plate = _plate_shear(forces, member, inside, ends.direction[end[0]])
        if in_plate is None:
            return None
        known.append(in_plate)
    shear = max(known, key=lambda each: abs(each.value))
    if member.kind is Kind.BEAM:
        cot_theta = classifier.building.inputs.get(member, COT_THETA)
        # A wall or a crossing beam gives no pressure that can be counted on.
        bearing_area = supports.prisms[location].outline.area if support.kind is Kind.COLUMN else None
        return SupportShear(shear, float(roles.steel[end[0]]), True, cot_theta, bearing_area)
    direction = ends.direction[end[0]]
    gaps = np.diff(np.sort(faces[:, :2] @ (-direction[1], direction[0])))
    if not len(gaps) or np.median(gaps) < 1:
        return None
    spacing = float(np.median((gaps[1:] + gaps[:-1]) / 2) if len(gaps) > 1 else gaps[0])
    return SupportShear(shear, bar_area(float(ends.diameter[end[0]])) / spacing, has_links=False)


def _plate_shear(forces: Forces, slab: Member, points: Floats, way: Floats) -> SourcedValue[float] | None:
    """Return a slab's largest shear in N/mm along a direction at some points, at its unfavourable bounds."""
    loading = forces.slab(slab, points) if slab.kind is Kind.SLAB else None
    if not isinstance(loading, Loading):
        return None
    loads = (*loading.loads, *(load for bound in loading.bounds for load in bound.unfavourable))
    aim = np.array([0, 0, 0, *way[:2]])
    shear = max(float((load.greatest(each) @ each).max()) for load in loads for each in (aim, -aim))
    return SourcedValue(shear, loading.source, loading.assumed)


def joint_shares(length: ColumnLength) -> tuple[float, float]:
    """Return the shares of a column's height between the middles of two floors that lie in each joint."""
    if not (length.bottom and length.top):
        return 0.0, 0.0
    middles = [
        [(each.z0 + each.z1) / 2 for each in end if each.floor and not each.floor.on_ground]
        for end in (length.bottom, length.top)
    ]
    low, high = (
        min(max(middles[0], default=length.z0), length.z0),
        max(min(middles[1], default=length.z1), length.z1),
    )
    return (length.z0 - low) / (high - low), (high - length.z1) / (high - low)


def _column(
    classifier: BarEndClassifier, forces: Forces, length: ColumnLength, end: int
) -> ColumnSection | None:
    """Return the section and the loads of the column at a bar end, or None.

    They are given only in the outer thirds of a braced column, where second-order moments are small enough to
    bound.
    """
    inputs, section, clear = classifier.building.inputs, length.section, length.z1 - length.z0
    ends, roles = classifier.ends, classifier.roles
    to_middle = roles.length[end] / 2 if roles.partner[end] != NONE else 0
    z = ends.point[end, 2] - ends.direction[end, 2] * to_middle
    share = float(np.clip((z - length.z0) / clear, 0, 1))
    braced, loading = inputs.get(length.column, BRACED), forces.column(length)
    if 1 / 3 < share < 2 / 3 or (braced and not braced.value) or isinstance(loading, NoForces):
        return None
    cuts = classifier.building.section_cuts.in_plan(section.outline, length.z0 + np.array(_CUTS) * clear)
    cuts = cuts.take(cuts.lapped_once)
    cut = cuts.take(cuts.plane == np.argmin(np.bincount(cuts.plane, minlength=len(_CUTS))))
    if len(cut.bar) < 3 or not isinstance(section.outline, shapely.Polygon) or section.outline.interiors:
        return None

    below, above = joint_shares(length) if loading.source is Source.DERIVED else (0.0, 0.0)

    def moment(top: float, bottom: float) -> float:
        # The analysis gives the moments at its nodes, which lie inside the joints.
        top, bottom = top - (top - bottom) * above, bottom + (top - bottom) * below
        near, far = (top, bottom) if share > 0.5 else (bottom, top)
        return max(abs(near), abs(2 * near + far) / 3)

    # The bow of the column at yield, as in the method of nominal curvature, adds to a lap's moments.
    bow = _YIELD_CURVATURE * clear**2 / 10 * math.sin(math.pi * share)

    def at_the_end(combinations: tuple[ColumnLoad, ...]) -> tuple[tuple[float, float, float], ...]:
        loads = set()
        for load in combinations:
            pairs = (load.My_top, load.My_bottom), (load.Mz_top, load.Mz_bottom)
            My, Mz = (max(map(abs, pair)) if load.envelope else moment(*pair) for pair in pairs)
            N = max(load.N, 0.0)
            loads.add((load.N, My + N * bow / section.size_z, Mz + N * bow / section.size_y))
            if load.envelope:
                loads.add((min(load.N, 0.0), My, Mz))
        return tuple(sorted(loads))

    bounds = None
    if loading.bounds:
        worst = at_the_end(tuple(load for each in loading.bounds for load in each.unfavourable))
        bounds = Bounds(loading.bounds[0].assumption, at_the_end(loading.bounds[0].favourable), worst)
    bars = np.column_stack([section.local(cut.point), cut.diameter]).round(1)
    return ColumnSection(
        tuple((y, z) for y, z in shapely.get_coordinates(section.local_outline).round(1).tolist()),
        tuple(sorted((y, z, size) for y, z, size in bars.tolist())),
        concrete_of(length.column, inputs),
        clear,
        at_the_end(loading.loads),
        loading.source,
        loading.assumed + (() if braced or forces.braced(length) else (_BRACED,)),
        length.column in classifier.building.structure.composites,
        bounds,
    )
