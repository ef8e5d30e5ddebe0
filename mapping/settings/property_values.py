"""Reads a value of `Ferrocheck_Input`: a number, a text with its unit, or a typed IFC measure."""

from __future__ import annotations

import math
import re
from typing import Any, NamedTuple

from ifc_reader.elements import Measure
from mapping.settings.parameters.parameter import Parameter


class _Unit(NamedTuple):
    spelling: str  # a regular expression
    size: float = 0.0  # in N, mm and MPa
    kinds: tuple[str, ...] = ()  # the unit types of the measures that can hold it
    most: float = math.inf  # no building has more, so a greater figure is in a smaller unit


_STRESSES = ("PRESSUREUNIT", "PLANARFORCEUNIT", "MODULUSOFELASTICITYUNIT")
_UNITS = {
    "_mm": _Unit("mm", 1.0, ("LENGTHUNIT",)),
    "_kN": _Unit("kN", 1e3, ("FORCEUNIT",), 50_000),
    "_kNm": _Unit("kN[ ·.*-]?m", 1e6, ("TORQUEUNIT",), 5_000),
    "_MPa": _Unit("MPa|N/mm[2²]", 1.0, _STRESSES),
    "_kN_m2": _Unit("kN/m[2²]|kPa", 1e-3, _STRESSES),
    "_kN_m": _Unit("kN/m"),
    "_kN_m3": _Unit("kN/m[3³]"),
    "_percent": _Unit("%"),
    "_m_s": _Unit("m/s"),
    "_days": _Unit("days?|d"),
    "_minutes": _Unit("min(?:utes)?"),
}


def read_property(parameter: Parameter[Any], value: object) -> tuple[Any, str]:
    """Return the value in N, mm and MPa, and why it is ambiguous, if it is. Raises ValueError."""
    unit, value = _unit_of(parameter.name), without_unit(parameter.name, value)
    if unit and isinstance(value, Measure) and value.kind in unit.kinds:
        return _read_measure(parameter, value, unit)
    return parameter.read(value), ""


def without_unit(name: str, value: object) -> object:
    """Return a value without the unit of the setting `name`, if it is a text that ends in that."""
    if (unit := _unit_of(name)) and isinstance(value, str):
        return re.sub(rf"(?<=[\d.])\s*(?:{unit.spelling})$", "", value, flags=re.IGNORECASE)
    return value


def _unit_of(name: str) -> _Unit | None:
    return next((unit for ending, unit in _UNITS.items() if name.endswith(ending)), None)


def _read_measure(parameter: Parameter[Any], measure: Measure, unit: _Unit) -> tuple[Any, str]:
    """Return a typed measure, which Revit writes in the file's unit and people in the name's unit."""
    named, converted = float(measure), measure.converted / unit.size
    if math.isclose(named, converted) or not _is_plausible(parameter, converted):
        return parameter.read(named), ""
    if abs(converted) > abs(named) and measure.declared:
        return parameter.read(converted), ""
    if abs(named) <= unit.most and _is_plausible(parameter, named):
        ambiguity = f"it is {converted:g} in the file's unit, and {named:g} is used"
        return parameter.read(named), ambiguity if measure.declared else ""
    # Where a file names no unit for it, only a force is sure to be in newtons.
    return parameter.read(converted if measure.declared or measure.kind == "FORCEUNIT" else named), ""


def _is_plausible(parameter: Parameter[Any], figure: float) -> bool:
    try:
        parameter.read(figure)
    except ValueError:
        return False
    return True
