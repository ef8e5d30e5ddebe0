"""The rows that name a model's floors, materials, types and slabs in the inputs workbook."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from checks.core import units
from ifc_reader.elements import Kind, Material, Member
from mapping.building import Building
from mapping.inputs_workbook import layout
from mapping.inputs_workbook.layout import RuleTable
from mapping.settings_template import material_as_read
from mapping.structure.walls import LoadBearing, marked_bearing, thickness_of

_ROLES = {
    LoadBearing.YES: "taken to carry",
    LoadBearing.LIKELY: "likely to carry",
    LoadBearing.IF_NEEDED: "may be a partition",
    LoadBearing.NO: "taken to carry nothing",
}


class ModelRow(NamedTuple):
    """What a row selects, and how the model has it."""

    key: str
    as_modelled: str
    elements: int


def model_rows(building: Building) -> dict[RuleTable, list[ModelRow]]:
    """Return the rows of each sheet that lists things in the model. What has no name cannot be selected."""
    rows = {
        layout.FLOORS: _floors(building),
        layout.MATERIALS: _materials(building),
        layout.WALL_TYPES: _wall_types(building),
        layout.COLUMN_TYPES: _column_types(building),
        layout.SLABS: _slabs(building),
    }
    return {table: [row for row in each if row.key.strip()] for table, each in rows.items()}


def _floors(building: Building) -> Iterator[ModelRow]:
    """Yield each storey that has a slab, from the top down."""
    storeys: dict[str, list[Member]] = defaultdict(list)
    for slab in sorted(building.structure.of_kind(Kind.SLAB), key=lambda each: -each.body.footprint.area):
        storeys[slab.storey].append(slab)
    for name, slabs in sorted(storeys.items(), key=lambda each: -each[1][0].body.z1):
        levels: dict[float, float] = defaultdict(float)
        for slab in slabs:
            levels[round(slab.body.z1, -1)] += slab.body.footprint.area
        parts = [f"{_area(area)} at {_level(z)}" for z, area in levels.items()]
        yield ModelRow(name, "; ".join(parts[:4]) + "; …" * (len(parts) > 4), len(slabs))


def _materials(building: Building) -> Iterator[ModelRow]:
    """Yield the materials of the structure and its bars, and then those that only weigh."""
    model, structural = building.model, building.structure.neighbours.members
    bodies = (*model.members, *model.non_structural)
    parts = (material for m in bodies for material, _ in (*m.layers, *m.build_up, *m.other_parts))
    every = [*(each.material for each in (*bodies, *model.bars.entities)), *parts]
    counts = Counter(material.name for material in every)
    first: dict[str, Material] = {}
    for material in (*(each.material for each in (*structural, *model.bars.entities)), *every):
        first.setdefault(material.name, material)
    for name, material in first.items():
        yield ModelRow(name, material_as_read(material), counts[name])


def _wall_types(building: Building) -> Iterator[ModelRow]:
    structural = set(building.structure.of_kind(Kind.WALL))
    for name, walls in _by_type([m for m in building.model.members if m.kind is Kind.WALL]).items():
        marks = {marked_bearing(wall) for wall in walls}
        roles = (building.supports.line(w).role if w in structural else LoadBearing.NO for w in walls)
        words = (
            walls[0].material.name or "no material",
            units.length(thickness_of(walls[0])),
            *(["marked as load-bearing"] if marks == {True} else []),
            *(["marked as not load-bearing"] if marks == {False} else []),
            " or ".join(dict.fromkeys(_ROLES[role] for role in roles)),
        )
        yield ModelRow(name, ", ".join(words), len(walls))


def _column_types(building: Building) -> Iterator[ModelRow]:
    for name, columns in _by_type(list(building.structure.of_kind(Kind.COLUMN))).items():
        bare = sum(not len(building.bars.hosted_by(column)) for column in columns)
        bars = f"{bare:,} without bars" if bare else "bars are modelled"
        yield ModelRow(name, f"{columns[0].material.name or 'no material'}, {bars}", len(columns))


def _slabs(building: Building) -> Iterator[ModelRow]:
    grounded = building.supports.spans.grounded
    for slab in sorted(building.structure.of_kind(Kind.SLAB), key=lambda each: -each.body.footprint.area):
        words = (
            slab.name,
            slab.storey,
            f"{_area(slab.body.footprint.area)} at {_level(slab.body.z1)}",
            "taken to lie on the ground" * (slab in grounded),
        )
        yield ModelRow(slab.id, ", ".join(filter(None, words)), 1)


def _by_type(members: list[Member]) -> dict[str, list[Member]]:
    """Return the members by the name of their type. The IFC class stands for those that have none."""
    types: dict[str, list[Member]] = defaultdict(list)
    for member in members:
        types[member.type_name or member.ifc_class].append(member)
    return dict(sorted(types.items(), key=lambda each: (bool(each[1][0].type_name), -len(each[1]))))


def _area(mm2: float) -> str:
    return f"{mm2 / 1e6:,.0f} m²"


def _level(mm: float) -> str:
    return f"{mm / 1e3:+z.2f} m"
