"""The sheets and headings of the inputs workbook, which its writer and its reader share."""

from __future__ import annotations

from typing import Any, NamedTuple

from mapping.settings.parameters import columns, loads, materials, punching, walls
from mapping.settings.parameters.parameter import Parameter

INPUTS_SUFFIX = ".inputs.xlsx"
QUESTIONS, MORE, ZONES = "Questions", "More settings", "Zones"

# The headings of the sheets with a row for each setting.
QUESTION, SETTING, ANSWER, UNIT, WAITING, WHY = (
    "Question",
    "Setting",
    "Answer",
    "Unit",
    "Open results",
    "Remarks",
)
# Columns that are there for the reader, and are never read back.
ELEMENT, AS_MODELLED, COUNT, NOTE = "Element", "As modelled", "Count", "Notes"
NOT_READ = (ELEMENT, AS_MODELLED, COUNT, NOTE, "Note", "Comment", "Comments", WHY)
TYPE_THE_UNIT = "type the unit"  # starts the entries under Unit in a workbook for US units
UNNAMED = "(no name)"  # stands for the material of elements that have none


class RuleTable(NamedTuple):
    """A sheet on which each row is a rule. `keys` select the elements."""

    name: str
    caption: str
    keys: tuple[str, ...]
    parameters: tuple[Parameter[Any], ...]


FLOORS = RuleTable(
    "Floors",
    "Characteristic loads on each floor's slabs and stairs. Self-weight and drawn finishes are added.",
    ("storey",),
    (loads.DEAD, loads.LIVE, loads.CATEGORY, loads.SNOW, loads.FACADE, loads.WIND_X, loads.WIND_Y),
)
ZONE_TABLE = RuleTable(
    ZONES,
    "Other loads on a part of a floor. Choose a space, or name two or four grid lines, as in A; C; 1; 3.",
    ("space", "grid", "storey"),
    (loads.DEAD, loads.LIVE, loads.CATEGORY, loads.SNOW),
)
MATERIALS = RuleTable(
    "Materials",
    "The model's materials as they were read. An answer overrides the model.",
    ("material",),
    (materials.CONCRETE, materials.STEEL, materials.SUBSTANCE, loads.DENSITY),
)
WALL_TYPES = RuleTable(
    "Wall types",
    "Say which walls carry the floor above them. Left empty, a wall in doubt is tried both ways.",
    ("type",),
    (loads.BEARING, walls.EARTH_PRESSURE, walls.WALL_STEEL, materials.SUBSTANCE, loads.DENSITY),
)
COLUMN_TYPES = RuleTable(
    "Column types",
    "The steel in each type of column and in the slab over it. It counts only where no bars are modelled.",
    ("type",),
    (columns.COLUMN_STEEL, columns.COLUMN_BAR, punching.TOP_STEEL, materials.CONCRETE),
)
SLABS = RuleTable(
    "Slabs",
    "Single slabs, largest first. An answer here outranks the other sheets. A raft needs its own steel.",
    ("guid",),
    (
        materials.ON_GROUND,
        loads.PARTLY_ON_GROUND,
        materials.PRECAST,
        materials.STRUCTURAL,
        punching.TOP_STEEL,
        loads.DEAD,
        loads.LIVE,
    ),
)
RULES = RuleTable(
    "Rules",
    "Values for any selection, with * as a wildcard and ; between entries. Add a column for any setting.",
    ("kind", "storey", "type", "name", "tag"),
    (materials.CONCRETE, materials.EXPOSURE, materials.STRUCTURAL, columns.COLUMN_STEEL, punching.TOP_STEEL),
)
RULE_TABLES = (FLOORS, ZONE_TABLE, MATERIALS, WALL_TYPES, COLUMN_TYPES, SLABS, RULES)
