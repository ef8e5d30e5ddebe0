"""The rows that name a model's floors, materials, types and slabs in the inputs workbook."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from checks.core import units
from checks.core.unit_texts import as_printed
from checks.core.units import FOOT, SI, Quantity
from ifc_reader.elements import Kind, Material, Member
from ifc_reader.wording import listed
from mapping.building import Building
from mapping.inputs_workbook import layout
from mapping.inputs_workbook.layout import RuleTable
from mapping.loads.densities import density_of
from mapping.loads.weight_supports import is_stair
from mapping.settings_template import material_as_read
from mapping.structure.walls import LoadBearing, marked_bearing, thickness_of

_LARGEST_LANDING = 20e6  # mm²
_LOWEST_STOREY = 1800.0  # mm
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
    guids: str = ""  # where the key selects more than is meant


def model_rows(building: Building) -> dict[RuleTable, list[ModelRow]]:
    """Return the rows of each sheet that lists things in the model. What has no name cannot be selected."""
    rows = {
        layout.FLOORS: _floors(building),
        layout.MATERIALS: _materials(building),
        layout.WALL_TYPES: _wall_types(building),
        layout.COLUMN_TYPES: _column_types(building),
        layout.SLABS: _slabs(building),
    }
    return {table: [row for row in each if row.key.strip() or row.guids] for table, each in rows.items()}


def _floors(building: Building) -> Iterator[ModelRow]:
    """Yield each floor, from the top down. Where a storey holds several, as a roof, each names its slabs."""
    storeys: dict[str, list[Member]] = defaultdict(list)
    for slab in building.structure.of_kind(Kind.SLAB):
        storeys[slab.storey].append(slab)
    stairs = [each for each in (*building.model.members, *building.model.non_structural) if is_stair(each)]
    rows = []
    for name, slabs in storeys.items():
        levels = _floor_levels(slabs)
        floors: dict[float, list[Member]] = defaultdict(list)
        for each in (*slabs, *(stair for stair in stairs if stair.storey == name)):
            floors[min(levels, key=lambda level: abs(level - each.body.z0))].append(each)
        for level, members in floors.items():
            area = sum(each.body.footprint.area for each in members if each.kind is Kind.SLAB)
            ids = "; ".join(each.id for each in members) if len(floors) > 1 or not name else ""
            rows.append((level, ModelRow(name, f"{_area(area)} at {_level(level)}", len(members), ids)))
    yield from (row for _, row in sorted(rows, key=lambda each: -each[0]))


def _floor_levels(slabs: list[Member]) -> list[float]:
    """Return the levels of the floors that some slabs form. Steps and landings belong to the nearest."""
    areas: Counter[float] = Counter()
    as_drawn: dict[float, float] = {}  # the first level among those that round alike
    for slab in slabs:
        areas[as_drawn.setdefault(round(slab.body.z1, -1), slab.body.z1)] += round(slab.body.footprint.area)
    levels: list[float] = []
    for level, area in areas.most_common():
        if not levels or (area > _LARGEST_LANDING and all(abs(level - z) > _LOWEST_STOREY for z in levels)):
            levels.append(level)
    return levels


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
        light, _, heavy = density_of(material)
        weight = as_printed(f"; weighed at both {light:g} and {heavy:g} kN/m³") if heavy > light else ""
        holders = (each for each in (*bodies, *model.bars.entities) if not each.material.name)
        words = material_as_read(material) if name else listed([*dict.fromkeys(e.ifc_class for e in holders)])
        yield ModelRow(name or layout.UNNAMED, words + weight, counts[name])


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
    partly = {slab for span in building.supports.soil for slab in span.members}
    for slab in sorted(building.structure.of_kind(Kind.SLAB), key=lambda each: -each.body.footprint.area):
        words = (
            slab.name,
            slab.storey,
            f"{_area(slab.body.footprint.area)} at {_level(slab.body.z1)}",
            "taken to lie on the ground" * (slab in grounded),
            "taken to lie partly on the ground" * (slab in partly),
        )
        yield ModelRow(slab.id, ", ".join(filter(None, words)), 1)


def _by_type(members: list[Member]) -> dict[str, list[Member]]:
    """Return the members by the name of their type. The IFC class stands for those that have none."""
    types: dict[str, list[Member]] = defaultdict(list)
    for member in members:
        types[member.type_name or member.ifc_class].append(member)
    return dict(sorted(types.items(), key=lambda each: (bool(each[1][0].type_name), -len(each[1]))))


def _area(mm2: float) -> str:
    return f"{mm2 / 1e6:,.0f} m²" if units.printed_system() is SI else f"{mm2 / FOOT**2:,.0f} ft²"


def _level(mm: float) -> str:
    unit = units.unit_of(Quantity.PLAN_LENGTH)
    return f"{mm * unit.factor:+z.2f} {unit.symbol}".replace("-", "−")
