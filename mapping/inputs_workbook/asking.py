"""How the inputs workbook asks for each setting: in which words, in which unit, and from which list."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from checks.core.registry import CODES
from checks.core.unit_texts import as_printed, us_unit_of
from checks.core.units import SI, SYSTEMS, printed_system
from checks.core.wind import TERRAINS
from mapping.inputs_workbook.layout import TYPE_THE_UNIT
from mapping.settings.examples import example_of
from mapping.settings.parameters import loads, materials, walls
from mapping.settings.parameters.parameter import Choice, Parameter, flag

# One answer for the whole model would be wrong for most of it.
FOR_EACH_ELEMENT = (
    *(loads.BEARING, loads.PARTLY_ON_GROUND, loads.DENSITY),
    *(materials.ON_GROUND, materials.STRUCTURAL, walls.EARTH_PRESSURE),
)

_YES_NO = ("yes", "no")
_CLASSES = (
    (20, 25),
    (25, 30),
    (28, 35),
    (30, 37),
    (32, 40),
    (35, 45),
    (40, 50),
    (45, 55),
    (50, 60),
    (60, 75),
)
_USUAL: dict[Parameter[Any], tuple[str, ...]] = {
    materials.CONCRETE: tuple(f"C{cylinder}/{cube}" for cylinder, cube in _CLASSES),
    materials.STEEL: ("B500A", "B500B", "B500C", "B500NC", "B550B"),
    materials.EXPOSURE: ("X0", "XC1", "XC2", "XC3", "XC4", "XD1", "XD2", "XD3", "XS1", "XS2", "XS3"),
}
_USUAL_IN_THE_US: dict[Parameter[Any], tuple[str, ...]] = {
    materials.CONCRETE: tuple(f"{f_c} psi" for f_c in (3000, 4000, 5000, 6000, 8000)),
    materials.STEEL: ("Grade 40", "Grade 60", "Grade 80", "Grade 100"),
    materials.EXPOSURE: ("interior", "weather", "earth"),
}
_UNITS = {
    **{"_kN_m2": "kN/m²", "_kN_m3": "kN/m³", "_kN_m": "kN/m", "_MN_m3": "MN/m³", "_kg_m3": "kg/m³"},
    **{"_kN": "kN", "_kNm": "kNm", "_mm": "mm", "_MPa": "MPa", "_m_s": "m/s"},
    **{"_percent": "%", "_days": "days", "_minutes": "min"},
}


@dataclass(frozen=True)
class Asked:
    """A setting as a cell to fill in."""

    name: str
    question: str
    remark: str = ""
    choices: tuple[str, ...] = ()
    is_text: bool = False

    @property
    def unit(self) -> str:
        """Return the unit that ends the name, or "". In US units a value is typed with its unit."""
        if printed_system() is not SI and (unit := us_unit_of(self.name)):
            return f"{TYPE_THE_UNIT}, such as {unit}"
        return next((unit for ending, unit in _UNITS.items() if self.name.endswith(ending)), "")


def asked_for(parameter: Parameter[Any]) -> Asked:
    """Return how a parameter is asked for."""
    usual = _USUAL if printed_system() is SI else _USUAL_IN_THE_US
    choices = usual.get(parameter, _YES_NO if parameter.reader is flag else ())
    if isinstance(parameter.reader, Choice):
        choices = tuple(str(each) for each in parameter.reader.options if each != "unknown")
    example = "" if choices else f"For example {example_of(parameter).strip(chr(34))}"
    return Asked(parameter.name, as_printed(parameter.help), example, choices)


# The keys of other tables, named as TOML's dotted keys. The reader takes any such key.
_OPTIONS = (
    Asked("project.name", "Name of the project", "These five fill the title block.", is_text=True),
    Asked("project.number", "Its number", is_text=True),
    Asked("project.revision", "Revision of the calculation", is_text=True),
    Asked("project.author", "Made by", is_text=True),
    Asked("project.checker", "Checked by", is_text=True),
    Asked("design.code", "Design code", "Without it, ec2: EN 1992-1-1:2004.", tuple(CODES)),
    Asked(
        "design.annex",
        "National annex",
        "Without it, the recommended values.",
        ("EN", "NO", "UK", "DK", "DE", "SE"),
    ),
    Asked("design.units", "Units of the reports", "Without it, SI.", tuple(SYSTEMS)),
    Asked("wind.basic_velocity_m_s", "Fundamental basic wind velocity", "Without it, wind is left out."),
    Asked("wind.terrain", "Terrain category", "From 0 (open sea) to IV (city).", tuple(TERRAINS), True),
    Asked("wind.ground_level_mm", "Level of the ground", "Without it, the foot of the structure."),
    Asked(
        "analysis.stiffness",
        "Stiffness of the sections",
        "Without it, gross for gravity and cracked for sway.",
        ("gross", "cracked"),
    ),
    Asked("analysis.foundations", "Whether foundations settle", "Without it, fixed.", ("fixed", "springs")),
    Asked("analysis.load_reduction", "Reduce the imposed load from several storeys", "", _YES_NO),
)
OPTIONS = {each.name: each for each in _OPTIONS}
