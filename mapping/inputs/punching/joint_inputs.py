"""Turns each critical location in the model into a plain input of the punching check.

Alike joints get the same objects, and so one calculation.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np
import shapely

from checks.common.punching.inputs import (
    Bearing,
    Neighbour,
    Plan,
    PunchingInput,
    ShearLayout,
    ShearLegs,
    Slab,
    SlabSpan,
    Thickening,
)
from checks.core.values import Assumption, SourcedValue
from ifc_reader.arrays import Indices
from ifc_reader.elements import Member
from mapping.building import Building
from mapping.forces.source import Forces
from mapping.inputs.columns.bracing import braced
from mapping.inputs.punching.critical_location import CriticalLocation
from mapping.inputs.punching.defaults import (
    with_default_depth,
    with_depth_bounded_by_cover,
    with_minimum_steel,
)
from mapping.inputs.punching.edges import SlabEdges
from mapping.inputs.punching.inserts import CAST_IN, Inserts
from mapping.inputs.punching.pours import Pours, concrete_assumptions, weakest_concrete
from mapping.inputs.punching.stated import StatedJointValues
from mapping.inputs.punching.steel import JointSteel
from mapping.inputs.punching.thickness import SlabProfile, profile_at
from mapping.materials import concrete_of, cover_of
from mapping.settings.parameters.materials import AGGREGATE, COVER
from mapping.settings.parameters.punching import BETA, DEPTH, PUNCHING_LEVEL, R_S, TOP_BAR, TOP_STEEL
from mapping.tolerances import PLAN_GAP

# In thicknesses from the outermost loaded area: how far bars, openings and other columns can matter.
_BARS_REACH, _OPENINGS_REACH, _COLUMNS_REACH = 7.0, 9.0, 4.0
_SAME_DEPTH = 5.0  # mm: a stated depth this little over the drawn one agrees with it
_SLIVER = 100.0  # mm²: a support with no more of its area under the slab only touches its edge

_DEEPER_THAN_DRAWN = Assumption(
    DEPTH.name,
    "The stated d_mm is greater than the depth of any bar that is drawn at the column",
    "Take d_mm off this column, or correct the bars",
)


class JointInputBuilder:
    """Gathers the slab, the steel and the stated values at each of a building's critical locations."""

    def __init__(self, building: Building, forces: Forces) -> None:
        self._building, self._forces = building, forces
        self._steel, self._pours = JointSteel(building), Pours(building)
        self._inserts = Inserts(building)
        self._carrying = {
            length.column
            for length in building.structure.lengths
            if any(not (each.floor and each.floor.on_ground) for each in length.top)
        }
        self._placed_plans: dict[tuple, Plan] = {}  # alike storeys repeat these
        self._plans: dict[tuple, Plan] = {}

    def build(
        self,
        groups: list[tuple[SlabEdges, list[CriticalLocation]]],
        spans: dict[CriticalLocation, tuple[SlabSpan, ...]],
    ) -> list[PunchingInput]:
        """Return an input for each location in cast concrete.

        A group is the edges and locations of one floor or footing.
        """
        cast = [
            {each: found for each in group if (found := self._pours.cast_at(each, edges))}
            for edges, group in groups
        ]
        profiles = {each: profile_at(each, self._building) for group in cast for each, _ in group.values()}
        searches = [(each, profile, _reach(each, profile, _BARS_REACH)) for each, profile in profiles.items()]
        near = dict(zip(profiles, self._steel.near(searches), strict=True))
        inputs = []
        for group in filter(None, cast):
            locations = [each for each, _ in group.values()]
            close = _neighbours(locations, [profiles[each] for each in locations])
            for given, (each, edges) in group.items():
                around = spans.get(given, ()), close.get(each, ())
                inputs.append(self._bounded(each, edges, profiles[each], near[each], *around))
        return inputs

    def _bounded(
        self,
        location: CriticalLocation,
        edges: SlabEdges,
        profile: SlabProfile,
        near: Indices,
        spans: tuple[SlabSpan, ...],
        neighbours: tuple[Neighbour, ...],
    ) -> PunchingInput:
        """Return a location's input, and that at the unfavourable bound if it has one.

        There, a thickening whose concrete is only assumed is left out, and each insert is an opening.
        """

        def joint(of: SlabProfile, within: SlabEdges) -> PunchingInput:
            return replace(self._joint(location, within, of, near), spans=spans, neighbours=neighbours)

        building, inserts = self._building, self._inserts.near(location, edges.slab)
        assumed = {m: own for m in profile.added if (own := concrete_assumptions(m, location.slab, building))}
        if not assumed and not inserts:
            return joint(profile, edges)
        # At the favourable bound the thickenings are of the slab's own concrete.
        counted = joint(replace(profile, added=tuple(m for m in profile.added if m not in assumed)), edges)
        pierced = SlabEdges(edges.slab, (*edges.openings, *inserts)) if inserts else edges
        confirmed = joint(profile_at(location, building, without=assumed), pierced)
        unconfirmed = (*(each for own in assumed.values() for each in own), *([CAST_IN] if inserts else ()))
        return replace(counted, confirmed=confirmed, unconfirmed=unconfirmed)

    def _joint(
        self, location: CriticalLocation, edges: SlabEdges, profile: SlabProfile, near: Indices
    ) -> PunchingInput:
        inputs = self._building.inputs
        stated = StatedJointValues(
            location, inputs, location.sense > 0 or location.support not in self._carrying
        )
        legs = self._steel.shear_legs(location, profile, near, _reach(location, profile, _BARS_REACH))
        layout, part_layout = stated.layout(modelled=legs is not None)
        prestress, unused_tendons = stated.prestress(self._steel.tendons(location, profile))
        slab = with_default_depth(self._slab(stated, edges, profile, near), location.bearing)
        slab = replace(slab, f_ck=self._concrete(location, profile, slab, layout or legs))
        # The defaults say that there are bars, though their amount is for the floors on columns alone.
        unstated = slab.bars is None and not slab.ratio and inputs.default(TOP_STEEL)
        return PunchingInput(
            location.place,
            slab,
            location.forces,
            location.bearing,
            beta=stated.get(BETA),
            level=stated.own(PUNCHING_LEVEL) or inputs.get(location.slab, PUNCHING_LEVEL),
            r_s=stated.get(R_S),
            braced=braced(location.support, None, self._building, self._forces),
            shear_steel=layout or legs,
            prestress=prestress,
            soil=location.soil and location.local(location.soil),
            assumed=profile.assumed + (() if slab.d else _thickness_assumptions(location.slab)),
            uncounted=location.uncounted + profile.uncounted + part_layout + unused_tendons,
            wall_like=location.wall_like,
            moment_in_force=location.moment_in_force,
            doubt=location.doubt,
            lightest=with_minimum_steel(slab, location.bearing) if unstated and unstated.value else None,
        )

    def _slab(self, stated: StatedJointValues, edges: SlabEdges, profile: SlabProfile, near: Indices) -> Slab:
        """Return the slab at a joint, with its depth and its tension steel as drawn or as stated."""
        location, inputs = stated.location, self._building.inputs
        has_mats = self._has_mats(location)
        bars, own = self._steel.tension_bars(location, profile, near) if has_mats else (None, near[:0])
        drawn = bars is not None and len(own) > 0
        # A slab with bars, but none here, is not filled in from the defaults.
        ratio = None if drawn else stated.get(TOP_STEEL) if bars is None else stated.own(TOP_STEEL)
        d = stated.own(DEPTH) if drawn else stated.get(DEPTH)
        thickenings = tuple(_local(location, each) for each in profile.thickenings)
        if d and not (location.bands and d.value < profile.h):
            # A stated depth is that of the floor at the column, even where a thinner part lies near.
            step = next((each.below + each.above for each in thickenings if not each.local), 0.0)
            d = replace(d, value=d.value - step)
        if d and bars and drawn and d.value > bars.level.max() + _SAME_DEPTH:
            d = replace(d, assumed=(*d.assumed, _DEEPER_THAN_DRAWN))
        slab = Slab(
            self._plan(location, edges, profile),
            round(profile.h, 2),
            concrete_of(location.slab, inputs),
            self._steel.strength(own, location.slab),
            thickenings,
            bars,
            ratio,
            d,
            cover_of(location.slab, inputs, location.bearing.tension_face)
            or inputs.stated(location.support, COVER),
            inputs.get(location.slab, AGGREGATE),
            stated.get(TOP_BAR),
        )
        return slab if drawn else with_depth_bounded_by_cover(slab, location.bearing)

    def _concrete(
        self,
        location: CriticalLocation,
        profile: SlabProfile,
        slab: Slab,
        steel: ShearLayout | ShearLegs | None,
    ) -> SourcedValue[float]:
        """Return f_ck in MPa of the weakest pour within the outermost control perimeter."""
        added = [each for each in profile.added if self._building.structure.is_concrete(each)]
        if not profile.slabs and not added:
            return slab.f_ck
        d = slab.d.value if slab.d else profile.h
        loaded = [location.loaded, *(each.outline for each in profile.thickenings if each.local)]
        reach = 2 * d
        if isinstance(steel, ShearLayout):
            reach += steel.first + (steel.per_rail - 1) * steel.spacing
        elif steel:
            loaded.append(shapely.multipoints(steel.points + location.centre))
        inside = shapely.GeometryCollection(loaded).convex_hull.buffer(reach)
        inside = inside.union(location.loaded.buffer(2 * (d + profile.deepest - profile.h)))
        pours = [each for each in profile.slabs if each.body.footprint.intersects(inside)]
        return weakest_concrete([location.slab, *pours, *added], self._building)

    def _has_mats(self, location: CriticalLocation) -> bool:
        """Return True if any piece of the floor at a support has top or bottom bars."""
        floor = location.floor
        touching = self._building.structure.neighbours.touching(location.support) if floor else []
        pieces = [
            location.slab,
            *(each for each in touching if floor and (each in floor.slabs or each in floor.thickenings)),
        ]
        return any(map(self._steel.has_mats, pieces))

    def _plan(self, location: CriticalLocation, edges: SlabEdges, profile: SlabProfile) -> Plan:
        """Return the plan around a support, which is worked out once for storeys that repeat it."""
        reach = _reach(location, profile, _OPENINGS_REACH)
        key = (edges, location.loaded, location.behind, round(reach))
        if key not in self._placed_plans:
            self._placed_plans[key] = self._new_plan(location, edges, reach)
        return self._placed_plans[key]

    def _new_plan(self, location: CriticalLocation, edges: SlabEdges, reach: float) -> Plan:
        """Return the loaded area, the slab and the openings about a support's centre."""
        slab = edges.slab if location.behind is None else edges.slab.difference(location.behind)
        loaded = location.loaded
        if not slab.covers(loaded):
            inside = loaded.intersection(slab)
            inside = inside if inside.area > _SLIVER else loaded.buffer(2 * PLAN_GAP).intersection(slab)
            loaded = inside.convex_hull if inside.area > _SLIVER else loaded
        openings = edges.openings_near(location.loaded, reach)
        shapes = location.local(np.array([loaded, slab, *openings], dtype=object))
        x, y = (location.axis.round(9) + 0.0).tolist()
        key = (*shapely.to_wkb(shapes), x, y)
        if key not in self._plans:
            shapes = shapely.make_valid(shapes, method="structure", keep_collapsed=False)
            holes = tuple(shapely.get_parts(shapes[2:]))
            self._plans[key] = Plan(shapes[0].convex_hull, shapes[1], holes, (x, y))
        return self._plans[key]


def _thickness_assumptions(slab: Member) -> tuple[Assumption, ...]:
    if not slab.thickness_assumption:
        return ()
    what = f"The slab's thickness may include finishes: {slab.thickness_assumption}"
    return (Assumption(DEPTH.name, what, "State d_mm, or model the structural layer apart"),)


def _reach(location: CriticalLocation, profile: SlabProfile, thicknesses: float) -> float:
    """Return the distance in mm from the centre to so many thicknesses past the outermost loaded area."""
    outlines = [location.loaded, *(each.outline for each in profile.thickenings if each.local)]
    radius = float(np.hypot(*(shapely.get_coordinates(outlines) - location.centre).T).max())
    return radius + thicknesses * profile.deepest


def _local(location: CriticalLocation, zone: Thickening) -> Thickening:
    """Return a thickening about the support's centre, rounded so that alike joints get equal figures."""
    outline = location.local(zone.outline).buffer(0)
    return replace(zone, outline=outline, below=round(zone.below, 2), above=round(zone.above, 2))


def _neighbours(
    locations: list[CriticalLocation], profiles: list[SlabProfile]
) -> dict[CriticalLocation, tuple[Neighbour, ...]]:
    """Return the other columns that stand near each column, or near its head or panel."""
    widest = [
        next((zone.outline for zone in profile.thickenings[::-1] if zone.local), location.loaded)
        for location, profile in zip(locations, profiles, strict=True)
    ]
    reaches = [_COLUMNS_REACH * profile.deepest for profile in profiles]
    pairs = shapely.STRtree([location.loaded for location in locations]).query(widest, "dwithin", reaches)
    neighbours: dict[CriticalLocation, tuple[Neighbour, ...]] = {}
    for location, other in ((locations[i], locations[j]) for i, j in pairs.T.tolist() if i != j):
        if location.bearing is other.bearing and location.bearing not in (
            Bearing.WALL_END,
            Bearing.WALL_CORNER,
        ):
            x, y = location.local_points(other.centre).tolist()
            soil = other.soil and location.local(other.soil)
            neighbour = Neighbour(location.local(other.loaded), (x, y), other.forces, soil)
            neighbours[location] = (*neighbours.get(location, ()), neighbour)
    return neighbours
