"""NAME.revit.json: what the IFC exporter drops, and the sizes that its export is compared with."""

from __future__ import division, unicode_literals

from ferrocheck_revit import model_data
from ferrocheck_revit.model_data import BAR, ModelContent, RevitLink, RevitLoad, RevitMember

FORMAT = 1

_MIN_TWICE_AREA = 1  # square mm: three points that span less lie on a line, and define no plane
_KINDS = {
    model_data.COLUMN: "column",
    model_data.ARCHITECTURAL_COLUMN: "column",
    model_data.FLOOR: "slab",
    model_data.ROOF: "slab",
    model_data.FOUNDATION: "footing",
    model_data.BEAM: "beam",
    model_data.WALL: "wall",
}


def side_file(source, content):
    # type: (str, ModelContent) -> dict
    """Return the content of the side file, without links. `source` names the program that it comes from."""
    natures = {name: nature for each in content.combinations for name, nature in each.natures.items()}
    natures.update((load.case, load.nature) for load in content.loads)
    built = [member for member in content.members if member.built]
    return {
        "format": FORMAT,
        "source": source,
        "cases": [{"name": name, "nature": natures[name]} for name in sorted(natures)],
        "combinations": [
            {"name": each.name, "limit_state": each.limit_state, "factors": each.factors}
            for each in content.combinations
        ],
        "loads": [entry for load in content.loads for entry in _load_entries(load)],
        "elements": [_element_entry(member) for member in built if member.kind != BAR],
        # Revit exports no bar that has no body.
        "bars": [_bar_entry(member) for member in built if member.kind == BAR and member.box_mm],
    }


def link_entry(link, file_name):
    # type: (RevitLink, str) -> dict
    """Return a link's entry. `file_name` is that of its export, or empty."""
    entry = {"name": link.name, "file": file_name, "problem": link.problem, "left_out": link.left_out}
    return dict(entry, origin_mm=link.origin_mm, rotation_deg=link.rotation_deg)


def _identity(member):
    # type: (RevitMember) -> dict
    guid = member.guids[-1]  # a stored GlobalId may be a copy of another element's
    return {"tag": member.tag, "guid": guid, "name": member.name, "box_mm": member.box_mm or None}


def _element_entry(member):
    # type: (RevitMember) -> dict
    return dict(
        _identity(member),
        kind=_KINDS.get(member.kind, "other"),
        structural=member.structural,
        volume_m3=member.volume_m3,
        cover_mm=member.cover_mm,
        covers_mm=member.covers_mm,
        concrete_MPa=member.concrete_MPa,
        lightweight=member.lightweight,
    )


def _bar_entry(member):
    # type: (RevitMember) -> dict
    return dict(_identity(member), nominal_diameter_mm=member.nominal_diameter_mm, host=member.host)


def _load_entries(load):
    # type: (RevitLoad) -> list[dict]
    """Return an entry for each separate shape of a load."""
    common = {"case": load.case, "kind": load.kind, "host": load.host, "projected": load.projected}
    shapes = _outlines_with_holes(load.loops) if load.kind == "area" else [(each, []) for each in load.loops]
    if load.problem:
        return [dict(common, problem=load.problem, points_mm=points) for points, _ in shapes or [([], [])]]
    return [
        dict(common, points_mm=points, holes_mm=holes, forces=_forces(load, points), moments=load.moments)
        for points, holes in shapes
    ]


def _outlines_with_holes(loops):
    # type: (list) -> list[tuple[list, list]]
    """Return each outline with its holes.

    Revit gives the loops of a sketch in no order: islands, holes, and islands within holes.
    """
    around = [
        [other for other in loops if other is not loop and all(_inside(point, other) for point in loop)]
        for loop in loops
    ]
    nested = list(zip(loops, around))
    return [
        (loop, [hole for hole, over in nested if len(over) == len(outer) + 1 and loop in over])
        for loop, outer in nested
        if len(outer) % 2 == 0
    ]


def _inside(point, loop):
    # type: (list[float], list[list[float]]) -> bool
    """Return True if a point lies within a loop in plan."""
    x, y = point[:2]
    crossings = sum(
        (a[1] > y) != (b[1] > y) and x < a[0] + (y - a[1]) * (b[0] - a[0]) / (b[1] - a[1])
        for a, b in zip(loop, loop[1:] + loop[:1])
    )
    return crossings % 2 == 1


def _forces(load, outline):
    # type: (RevitLoad, list[list[float]]) -> list[list[float]]
    """Return a load's forces, or the heaviest one if it varies over an area.

    It may be heaviest at a corner beyond its three reference points.
    """
    if len(load.forces_at) < 3:
        return load.forces
    a, b, c = load.forces_at
    whole = _twice_area(a, b, c)
    if abs(whole) < _MIN_TWICE_AREA:
        return load.forces
    at_corners = []
    for p in outline:
        shares = [_twice_area(p, b, c) / whole, _twice_area(a, p, c) / whole, _twice_area(a, b, p) / whole]
        at_corners.append([sum(s * f[axis] for s, f in zip(shares, load.forces)) for axis in range(3)])
    return [min(at_corners, key=lambda force: force[2])]


def _twice_area(a, b, c):
    # type: (list[float], list[float], list[float]) -> float
    """Return twice a triangle's area in plan, positive if its corners run anticlockwise."""
    return (b[0] - a[0]) * (c[1] - a[1]) - (c[0] - a[0]) * (b[1] - a[1])
