"""Turns the joint of a column with a slab or footing into a place that can punch."""

from __future__ import annotations

import shapely

from checks.common.punching.inputs import Bearing
from checks.common.punching.shapes import circle
from checks.core.actions import JointForces, NoForces
from checks.core.check_specs import Check
from checks.core.record import Record
from checks.core.results import Place, Result, Skipped
from mapping.inputs.punching.critical_location import CriticalLocation
from mapping.inputs.punching.thickness import HEAD_AREA
from mapping.structure.parts import Joint
from mapping.structure.section import PlanSection, PlanShape

JointOutcome = CriticalLocation | Result | Skipped


def unchecked_joint(joint: Joint, why: str, supply: str) -> Result:
    return Record(Check.PUNCHING, joint_place(joint)).not_checked(why, supply)


def joint_place(joint: Joint) -> Place:
    pieces = (each.member.id for each in joint.restraints if each.floor and each.floor is joint.floor)
    level = joint.below.z1 if joint.below else joint.above.z0 if joint.above else joint.slab.body.z1
    related = tuple(dict.fromkeys((joint.slab.id, *pieces)))
    x, y = joint.section.centre.tolist()
    label = "slab at its top" if joint.below else "base"
    return Place(joint.column.id, joint.slab.id, related, (x, y, level), label=label)


def joint_location(joint: Joint, bearing: Bearing, loading: JointForces | NoForces) -> CriticalLocation:
    section = loaded_section(joint)
    loaded = section.outline.convex_hull
    if section.shape is PlanShape.CIRCLE:
        loaded = shapely.transform(circle(section.size_y), lambda points: points + section.centre)
    members = joint.column, joint.slab, joint.floor
    loaded_area = loaded, section.centre, section.y_axis
    return CriticalLocation(
        joint_place(joint), *members, bearing, *loaded_area, loading, wall_like=section.is_wall_like
    )


def loaded_section(joint: Joint) -> PlanSection:
    """Return the column's section at a joint, without a head in its own body."""
    length = joint.below or joint.above
    if length is None:  # the foot of a wall
        return joint.section
    widened = joint.section.outline.area > HEAD_AREA * length.section.outline.area
    return length.section if widened else joint.section
