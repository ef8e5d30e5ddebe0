"""Builds the inputs of the punching check from a building, and says why a slab has none."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import cache

from checks.common.punching.inputs import SlabSpan
from checks.core.actions import NoForces
from checks.core.registry import Input
from checks.core.results import Notice, Place, Result, Skipped
from ifc_reader.elements import Kind, Member
from mapping.building import Building
from mapping.forces.source import Forces
from mapping.inputs.check_inputs import CheckInputs
from mapping.inputs.punching.columns import column_location, gap_under_slab
from mapping.inputs.punching.critical_location import CriticalLocation
from mapping.inputs.punching.edges import edges_of
from mapping.inputs.punching.foundations import sharing_the_soil
from mapping.inputs.punching.joint_inputs import JointInputBuilder
from mapping.inputs.punching.joint_location import joint_place
from mapping.inputs.punching.standing_walls import standing_wall_locations
from mapping.inputs.punching.support_account import account_for_supports
from mapping.inputs.punching.supports import line_supports, spans_at
from mapping.inputs.punching.walls import wall_locations
from mapping.settings.parameters.forces import V
from mapping.structure.parts import Floor, Joint

_NO_COLUMN = "no column bears on it or stands on it, so there is no punching to check"


def build_inputs(building: Building, forces: Forces) -> CheckInputs:
    """Return an input for each column, wall end and wall corner that can punch a slab or footing."""
    structure, built = building.structure, CheckInputs()
    of_outline = cache(edges_of)
    edges = cache(lambda base: of_outline(base.outline if isinstance(base, Floor) else base.body.footprint))
    locations: dict[Floor | Member, list[CriticalLocation]] = defaultdict(list)
    carrying: dict[Floor | None, list[Joint]] = defaultdict(list)
    reasons: dict[str, Skipped] = {}
    excused: dict[Joint, str] = {}
    for joint in structure.joints:
        carrying[joint.floor] += [joint] if joint.below else []
        with built.isolating(joint_place(joint)):
            outcome = column_location(joint, edges(joint.floor or joint.slab).slab, building, forces)
            if isinstance(outcome, CriticalLocation):
                locations[outcome.floor or outcome.slab].append(outcome)
            elif isinstance(outcome, Result):
                built.unchecked.append(outcome)
            else:
                reasons.setdefault(outcome.element, outcome)
                excused[joint] = outcome.reason
    built.unchecked += filter(None, (gap_under_slab(length, structure) for length in structure.lengths))
    spans: dict[CriticalLocation, tuple[SlabSpan, ...]] = {}
    unloaded = 0
    for floor in (each for each in structure.floors if not each.on_ground and not each.precast):
        with built.isolating(Place(floor.slabs[0].id, "walls", label="wall ends and corners")):
            supports, columns = line_supports(floor, building), [joint.section for joint in carrying[floor]]
            at_walls = wall_locations(floor, supports, [each.outline for each in columns], structure, forces)
            loaded = [each for each in at_walls if not isinstance(each.forces, NoForces)]
            unloaded += len(at_walls) - len(loaded)
            locations[floor] += loaded
            spans |= spans_at(locations[floor], columns, supports.everything)
    with built.isolating(
        *(Place(each.id, "walls", label="feet of walls") for each in structure.concrete[:1])
    ):
        for location in standing_wall_locations(building, forces):
            locations[location.floor or location.slab].append(location)
    builder = JointInputBuilder(building, forces)
    try:
        groups = [(edges(base), sharing_the_soil(own)) for base, own in locations.items() if own]
        built.inputs += builder.build(groups, spans)
    except Exception:
        for base, own in locations.items():
            _add_isolating_faults(
                built, lambda some, base=base: builder.build([(edges(base), some)], spans), own
            )
    account_for_supports(built, excused, building)
    for member in structure.of_kind(Kind.SLAB, Kind.FOOTING):
        built.skipped.append(reasons.get(member.id, Skipped(member.id, _NO_COLUMN)))
    if unloaded:
        why = "were not checked for punching: their loads are not known."
        built.notices.append(Notice(f"{unloaded} wall ends and corners {why}"))
    built.notices += _partly_checked(built, building)
    return built


def _add_isolating_faults(
    built: CheckInputs, build: Callable[..., Sequence[Input]], locations: list[CriticalLocation]
) -> None:
    """Add the inputs of one floor's locations, without those that raise an error even when alone."""
    sound = []
    for location in locations:
        with built.isolating(location.place):
            build([location])
            sound.append(location)
    # The soil is shared among all, since a column that is left out still stands on its part.
    places = [each.place for each in sound]
    with built.isolating(*places):
        built.inputs += (
            build([each for each in sharing_the_soil(locations) if each.place in places]) if sound else []
        )


def _partly_checked(built: CheckInputs, building: Building) -> list[Notice]:
    """Return notices on the columns whose pass says less than their user would take it to."""
    places = [each.place for each in (*built.inputs, *built.unchecked)]
    punched = {each for place in places for each in (place.element, *place.related)}
    structure = building.structure
    concrete = {*structure.concrete, *(m for each in structure.composites.values() for m in each.elements)}
    columns = [m for m in building.model.members if m.kind is Kind.COLUMN and m not in structure.floor_of]
    loaded = [c for c in columns if (shear := building.inputs.stated(c, V)) and shear.value]
    groups = {
        "Only the slab's punching is checked at columns that are not of concrete": (
            c.id for c in columns if c.id in punched and c not in concrete
        ),
        "V_kN is stated for columns that carry no slab directly, and is not used": (
            c.id for c in loaded if c in concrete and c.id not in punched
        ),
    }
    return [Notice(f"{what}.", ids) for what, group in groups.items() if (ids := tuple(group))]
