"""Groups the bar ends that share one result, and gives each group its key, label and location."""

from __future__ import annotations

import math

import numpy as np

from checks.core import units
from checks.core.results import Place
from ifc_reader.arrays import Floats, Indices
from mapping.inputs.anchorage.classify_ends import BarEndClassifier
from mapping.inputs.anchorage.end_roles import OFF_ROUND, PURPOSES, EndRole
from mapping.inputs.anchorage.groups import BarGroups, group
from mapping.rebar.ends import NONE
from mapping.rebar.legs import dot

# Bars of one place whose lengths, in diameters, fall on two sides of one of these get a result each.
_LENGTH_CLASSES = (10, 15, 25, 40, 60)
_LAP_ZONE = 400.0  # mm; laps whose middles are closer along the bars are at one place


def is_lap(role: np.ndarray) -> np.ndarray:
    """Return True for each role that is a lap, drawn or missing."""
    return (role == EndRole.LAP) | (role == EndRole.MISSING_LAP)


def group_ends(classifier: BarEndClassifier) -> tuple[BarGroups, list[Place]]:
    """Return the groups of the ends that get a result, and the place of each group."""
    ends, roles = classifier.ends, classifier.roles
    rows = np.flatnonzero(roles.checked)
    role, member, lap = roles.role[rows], roles.member[rows], is_lap(roles.role[rows])
    other = np.where(roles.partner[rows] == NONE, rows, roles.partner[rows])
    phi = np.round(lapped_diameter(classifier, rows), 1)
    middle = ends.at(rows, np.where(lap, -roles.length[rows] / 2, 0))
    heading, zone = np.zeros((2, len(rows)), dtype=np.intp)
    top = roles.top[rows] & lap
    alike = [member[lap], top[lap], phi[lap]]
    heading[lap], zone[lap] = _lap_zones(classifier, rows[lap], middle[lap], alike)
    kind = np.where(lap, EndRole.LAP, role)
    location = np.where(lap | (role == EndRole.KNEE), NONE, roles.location[rows])
    length = np.minimum(roles.length[rows], roles.length[other]).round(1)
    length_class = np.digitize(length / phi, _LENGTH_CLASSES) + (length > 0)
    length_class = np.where(role == EndRole.INNER_SUPPORT, np.minimum(length_class, 2), length_class)
    hooked = (ends.bend[rows] != NONE) & (ends.bend[other] != NONE) & (role != EndRole.MISSING_LAP)
    bar_kind = classifier.properties.kind[ends.bar[[rows, other]]].max(axis=0)
    bar_kind[role == EndRole.MISSING_LAP] = 0
    variant = [length_class, hooked, bar_kind]
    groups = group(rows, [member, kind, location, top, phi, heading, zone], variant, length)

    order = np.searchsorted(rows, groups.rows)
    related, counts = groups.entities(classifier.placed, ends.bar[groups.rows])
    columns = (each[order[groups.starts]].tolist() for each in (rows, phi, heading, zone))
    names = [_name(classifier, *each) for each in zip(*columns, counts, strict=True)]
    elements = np.where(roles.role == EndRole.STARTER, roles.anchored_in, roles.member)[groups.first].tolist()
    keys = _distinct(elements, groups.keys([key for key, _ in names]))
    points, items = groups.middles(middle[order]), np.where(is_lap(roles.role[groups.first]), "lap", "end")
    return groups, [
        Place(classifier.members.all[number].id, keys[i], related[i], points[i], str(items[i]), names[i][1])
        for i, number in enumerate(elements)
    ]


def lapped_diameter(classifier: BarEndClassifier, rows: Indices) -> Floats:
    """Return the diameter in mm that limits each end's force: in a lap, that of the thinner bar.

    Bars that lack a lap at one joint count as one set.
    """
    ends, roles = classifier.ends, classifier.roles
    phi = np.minimum(ends.diameter[rows], np.append(ends.diameter, np.inf)[roles.partner[rows]])
    unlapped = (roles.role == EndRole.MISSING_LAP) & ends.vertical & (roles.partner == NONE)
    thinnest = np.full(len(classifier.segments.member), np.inf)
    np.minimum.at(thinnest, roles.location[unlapped], ends.diameter[unlapped])
    phi[unlapped[rows]] = thinnest[roles.location[rows[unlapped[rows]]]]
    return phi


def _lap_zones(
    classifier: BarEndClassifier, rows: Indices, middle: Floats, alike: list[np.ndarray]
) -> tuple[Indices, Indices]:
    """Return the heading of each lap in plan, in steps of 5°, and the number of its zone along the member."""
    ends, roles = classifier.ends, classifier.roles
    direction, vertical = ends.direction[rows], ends.vertical[rows]
    degrees = np.degrees(np.arctan2(direction[:, 1], direction[:, 0]))
    step = np.floor(degrees / 5 + 0.5 + OFF_ROUND).astype(np.intp) % 36
    angle = np.radians(5 * step)
    along = direction * np.sign(direction[:, 0] * np.cos(angle) + direction[:, 1] * np.sin(angle))[:, None]
    station = np.where(vertical, middle[:, 2], dot(middle - middle[:1], along))
    unlapped = vertical & (roles.partner[rows] == NONE)
    levels = classifier.segments.levels[roles.location[rows[unlapped]]]
    station[unlapped] = np.where(roles.no_next_bars[rows[unlapped]], levels[:, 1], levels[:, 0])
    heading = np.where(vertical, NONE, 5 * step)
    sets = group(np.arange(len(rows)), [*alike, heading], [], station)
    zones = np.cumsum(np.diff(station[sets.rows], prepend=-np.inf) > _LAP_ZONE)
    zone = np.zeros(len(rows), dtype=np.intp)
    zone[sets.rows] = zones - zones[sets.starts][sets.of_row] + 1
    return heading, zone


def _name(
    classifier: BarEndClassifier, end: int, phi: float, heading: int, zone: int, bars: int
) -> tuple[str, str]:
    """Return a place's key and label. Members are named by where they stand, since exports renumber them."""
    roles, role = classifier.roles, EndRole(classifier.roles.role[end])
    size, location = f"d{phi:g}", roles.location[end]
    if role in (EndRole.LAP, EndRole.MISSING_LAP):
        layer = ("top" if roles.top[end] else "bottom") if classifier.layered[end] else "horizontal"
        layer = "vertical" if heading == NONE else layer
        prefix = "" if heading == NONE else f"{heading}-"
        if role is EndRole.MISSING_LAP:
            return f"{layer}-{prefix}{size}-at{zone}", f"{bars} {layer} {units.bar(phi)} with no lap"
        return f"{layer}-{prefix}{size}-at{zone}", f"{max(bars // 2, 1)} laps of {layer} {units.bar(phi)}"
    key = role.name.lower().replace("_", "-")
    label = f"{bars} {units.bar(phi)}, {PURPOSES.get(role, 'bend in a span')}"
    if location == NONE or role is EndRole.KNEE:
        return f"{key}-{size}", label
    middle, member, supports = classifier.members.middle, roles.member[end], classifier.supports
    if role is EndRole.STARTER:  # reported on the footing or floor that anchors it
        offset, other = middle[member] - middle[roles.anchored_in[end]], classifier.members.all[member]
    elif classifier.ends.vertical[end]:
        return f"{key}-{classifier.segments.all[location].number}-{size}", label
    else:
        offset, other = supports.middle[location] - middle[member], supports.members[location]
    x, y = (math.floor(each / 100 + 0.5 + OFF_ROUND) for each in offset.tolist())
    return f"{key}-x{x}y{y}-{size}", f"{label} ({other.name.strip() or 'unnamed'})"


def _distinct(members: list[int], keys: list[str]) -> list[str]:
    """Return the keys made unique per member, since a column in a wall makes two supports at one spot."""
    seen: dict[tuple[int, str], int] = {}
    distinct = []
    for each in zip(members, keys, strict=True):
        seen[each] = seen.get(each, 0) + 1
        distinct.append(each[1] + "b" * (seen[each] - 1))
    return distinct
