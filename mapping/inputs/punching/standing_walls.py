"""Finds the short concrete walls that stand free on a pad, a raft or a transfer slab, and so can punch it."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import Any, cast

from checks.common.punching.inputs import Bearing
from checks.core.actions import JointForces, JointLoad, Loading, NoForces, PierLoad
from ifc_reader.arrays import Floats
from ifc_reader.elements import Kind, Member
from mapping.building import Building
from mapping.forces.source import Forces
from mapping.inputs.punching.critical_location import CriticalLocation
from mapping.inputs.punching.foundations import base_location
from mapping.inputs.punching.joint_location import joint_location
from mapping.inputs.punching.walls import LONGEST_PIER
from mapping.materials import is_precast
from mapping.structure.parts import Joint
from mapping.structure.section import section_of
from mapping.structure.supports.walls import WallLine
from mapping.tolerances import FLOOR_BUILD_UP, HEIGHT_GAP


def standing_wall_locations(building: Building, forces: Forces) -> Iterator[CriticalLocation]:
    """Yield the foot of each such wall that carries a floor in the analysis."""
    found = ((line.member, _base_of(line, building)) for line in building.supports.bases.walls)
    bases = {wall: base for wall, base in found if base}
    if not bases or not (source := forces.walls()):
        return
    for wall, base in bases.items():
        piers = [each for each in source.piers if wall in each.walls]
        lowest = [each for each in piers if each.foot < wall.body.z0 + FLOOR_BUILD_UP]
        if len(lowest) != 1 or isinstance(loading := source.in_plane(lowest[0]), NoForces):
            continue
        change = partial(_on_the_base, axis=lowest[0].axis)
        at_foot = cast(JointForces, cast(Loading[Any], loading).mapped(change))
        floor = building.structure.floor_of.get(base)
        joint = Joint(wall, base, floor, None, None, section_of(lowest[0].outline), ())
        found_at = (
            base_location(joint, building, at_foot)
            if base in building.supports.spans.grounded
            else joint_location(joint, Bearing.TRANSFER, at_foot)
        )
        if isinstance(found_at, CriticalLocation):
            yield replace(found_at, place=replace(found_at.place, key=f"{base.id}:base"))


def _base_of(line: WallLine, building: Building) -> Member | None:
    """Return the cast slab or footing on which a short wall stands free, with no support under it."""
    wall, structure = line.member, building.structure
    body, neighbours = wall.body, structure.neighbours
    if not line.bases or not structure.is_concrete(wall) or body.footprint.length > 4 * LONGEST_PIER:
        return None
    base = max(line.bases, key=lambda each: each[1].sum())[0]
    in_situ = structure.is_concrete(base) and not is_precast(base, building.inputs)
    if not in_situ or not (base.kind is Kind.FOOTING or base in structure.floor_of):
        return None
    level, soffit = body.z0 + FLOOR_BUILD_UP, base.body.z0
    beside = neighbours.near(body.footprint, level, level, Kind.WALL, Kind.COLUMN)
    under = neighbours.near(
        body.footprint, soffit - HEIGHT_GAP, soffit - 1, Kind.WALL, Kind.COLUMN, Kind.BEAM
    )
    held = any(each is not wall and building.supports.is_structural(each) for each in (*beside, *under))
    return None if held or section_of(body.footprint).size_z > LONGEST_PIER else base


def _on_the_base(loads: tuple[PierLoad, ...], axis: Floats) -> Iterator[JointLoad]:
    """Yield the loads at a pier's foot with their moment in its plane, and the greatest with none.

    That one takes the fixed beta, which stands for the moment across the wall.
    """
    at_foot = [load for load in loads if not load.at_top]
    for load in at_foot:
        x, y = (load.M * axis).tolist()
        yield JointLoad(load.combination, load.N, (x, y))
    greatest = max(at_foot, key=lambda load: load.N)
    yield JointLoad(greatest.combination, greatest.N)
