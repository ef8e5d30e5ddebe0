"""A commented settings file for one model. Nothing is set that the user has not chosen."""

from __future__ import annotations

import json
from collections import Counter
from collections.abc import Iterable
from typing import Any

from checks.core.registry import CODES
from checks.core.unit_texts import as_printed
from checks.core.units import SI, printed_system, stress
from ifc_reader.elements import Element, Kind, Material, MaterialCategory
from mapping.building import Building
from mapping.materials import material_category
from mapping.settings.examples import example_of
from mapping.settings.parameters import GROUPS, all_parameters, parameters_of
from mapping.settings.parameters.parameter import Parameter

_MOST_MATERIALS = 20
_WIND = """
# The site, from which EN 1991-1-4 gives the wind on each storey. It needs its heading and first two values.
# [wind]
# basic_velocity_m_s = 24          # The fundamental value, from the national map
# terrain = "II"                   # From 0 (open sea) to IV (city)
# ground_level_mm = 0              # In the model's axes. Without it, the foot of the structure
# c_dir = 1.0                      # Directional factor
# c_season = 1.0                   # Season factor
# c_o = 1.0                        # Orography factor
# c_s_c_d = 1.0                    # Structural factor
"""
_ANALYSIS = """
# [analysis]
# stiffness = "cracked"            # Or "gross". Without it, gross for gravity and cracked for sway
# foundations = "springs"          # They settle on subgrade_MN_m3. Without it, "fixed"
# load_reduction = true            # Of the imposed load that a column takes from several storeys
"""


def settings_template(building: Building) -> str:
    """Return the text of the settings file that `init` writes.

    `[defaults]` follows the rules, so that none can swallow its lines. A line of a rule that is used without
    its heading is an error: it lands before the first table, in `[design]`, or beside the same key.
    """
    name = _quoted(building.model.files[0].path.name)
    needed = needed_parameters(building)
    lines = [
        f"# Ferrocheck settings for {name}. Take the # off a line to use it, and put in your own value.",
        "# Start with the first lines of the table [defaults], further down.",
        "# [forces] (docs/forces.md), [[zones]] (docs/loads.md) and [[waivers]] (docs/reports.md) go last.",
        "",
        "# A rule overrides the model for the elements that it matches, by guid, tag, name, type, material,",
        "# storey or kind, with * and ? as wildcards. The last rule that matches wins. Use all its lines.",
        *_storey_rules(building),
        "",
        "[design]",
        *_design_lines(),
        *_material_rules(building),
        "",
        "[defaults]",
        "# Fills what the model does not say. While one of these is missing, what rests on it cannot pass.",
        *(_line(all_parameters()[key.lower()], why) for key, why in needed.items()),
        "",
        "# The other names. Each may stand here, in a rule, or in Ferrocheck_Input.",
    ]
    for group, title in GROUPS.items():
        rest = [_line(parameter) for parameter in parameters_of(group) if parameter.name not in needed]
        lines += ["#", f"# {title}", *rest] if rest else []
    return "\n".join([*lines, (_WIND if printed_system() is SI else "") + _ANALYSIS])


def _design_lines() -> list[str]:
    if printed_system() is not SI:
        return [
            f'# code = "aci318"   # {", ".join(CODES)}',
            'units = "US"   # Write each value with its unit. A bare number is in the unit of its name',
        ]
    return [
        f'# code = "ec2"   # {", ".join(CODES)}',
        '# annex = "EN"   # EN, NO, UK, DK, DE, SE, or the path of your own annex file',
    ]


def needed_parameters(building: Building) -> dict[str, str]:
    """Return the parameters that this model leaves open, each with the reason."""
    structure, bars = building.structure, building.model.bars
    members = structure.of_kind(Kind.COLUMN, Kind.SLAB, Kind.BEAM, Kind.WALL, Kind.FOOTING)
    columns = structure.of_kind(Kind.COLUMN)
    joints = [(joint.below.column, joint.slab) for joint in structure.joints if joint.below]
    hosted = building.bars.hosted_by
    lacking: dict[str, tuple[Iterable[Element], str]] = {
        "concrete": ((m for m in members if m.material.f_ck is None), "members with no class"),
        "substance": (
            (m for m in members if material_category(m, building.inputs) is MaterialCategory.UNKNOWN),
            "members that do not say",
        ),
        "steel": ((bar for bar in bars.entities if bar.material.f_y is None), "bars with no grade"),
        "column_steel_percent": ((c for c in columns if not len(hosted(c))), "columns with none"),
        "top_steel_percent": ((c for c, slab in joints if not len(hosted(slab))), "joints with none"),
    }
    needed = {
        key: f"{why}: {count}"
        for key, (elements, why) in lacking.items()
        if (count := sum(not building.inputs.stated(each, all_parameters()[key]) for each in elements))
    }
    always = ["braced", "dead_kN_m2", "live_kN_m2", *(["exposure"] if len(bars) else ["steel", "cover_mm"])]
    return dict.fromkeys(always, "") | needed


def _line(parameter: Parameter[Any], why: str = "") -> str:
    setting = f"{parameter.name} = {example_of(parameter)}"
    return f"# {setting:<32} # {parameter.help}{f' ({why})' if why else ''}"


def _storey_rules(building: Building) -> list[str]:
    storeys = list(dict.fromkeys(floor.slabs[0].storey for floor in building.structure.floors))
    named = [storey for storey in storeys if storey]
    if not named:
        return []
    return [
        f"# Storeys with a floor: {', '.join(map(_quoted, named))}",
        "#",
        *_rule("storey", named[-1], as_printed("live_kN_m2 = 1.0")),
    ]


def _material_rules(building: Building) -> list[str]:
    checked = (m for m in building.model.members if m.kind is not Kind.OTHER)
    materials = Counter(member.material for member in checked).most_common(_MOST_MATERIALS)
    lines = ["", "# Materials as they were read:"] if materials else []
    lines += [f"#   {_quoted(each.name)}: {material_as_read(each)} ({count})" for each, count in materials]
    for material, _ in materials:
        if material.name and material.category is MaterialCategory.CONCRETE and material.f_ck is None:
            example = "LC30/33" if material.lightweight else "C30/37"
            lines += ["#", *_rule("material", material.name, as_printed(f'concrete = "{example}"'))]
    return lines


def material_as_read(material: Material) -> str:
    """Return what a material was taken for, with its strength."""
    if material.category is not MaterialCategory.CONCRETE:
        return (
            f"{material.category}, f_y = {stress(material.f_y, None)}"
            if material.f_y
            else str(material.category)
        )
    kind = "lightweight concrete" if material.lightweight else "concrete"
    return f"{kind}, f_ck = {stress(material.f_ck, None)}" if material.f_ck else f"{kind} of no stated class"


def _rule(key: str, pattern: str, setting: str) -> list[str]:
    return ["# [[rules]]", f"# where = {{ {key} = {_quoted(pattern)} }}", f"# {setting}"]


def _quoted(text: str) -> str:
    """Return a TOML string on one line. JSON's escapes are TOML's too."""
    printable = "".join(letter if letter.isprintable() else "?" for letter in text)
    return json.dumps(printable, ensure_ascii=False)
