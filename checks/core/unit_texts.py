"""Figures with their units in text: reads those that people write, and restates those in fixed messages."""

from __future__ import annotations

import math
import re
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from checks.core.bars import INCH, US_BARS
from checks.core.units import FOOT, KIP, POUND, PSI, SI, printed_system


class _Measure(NamedTuple):
    """A metric unit in which settings are named, and the others in which the same may be written."""

    symbol: str
    us: str  # the US unit in which it is written
    sizes: dict[str, float]  # of each unit, in a unit that they share


_LENGTHS = {"mm": 1.0, "cm": 10.0, "m": 1e3} | dict.fromkeys(("in", "inch", "inches", '"'), INCH)
_LENGTHS |= dict.fromkeys(("ft", "foot", "feet", "'"), FOOT)
_AREAS = {"mm2": 1.0, "cm2": 100.0, "m2": 1e6, "in2": INCH**2, "ft2": FOOT**2}
_FORCES = {"n": 1.0, "kn": 1e3, "mn": 1e6} | dict.fromkeys(("lb", "lbs", "lbf"), POUND)
_FORCES |= dict.fromkeys(("kip", "kips", "k"), KIP)
_MOMENTS = {
    name: force * _LENGTHS[length]
    for word, force in _FORCES.items()
    for length in ("mm", "m", "in", "ft")
    for name in (word + length, length + word)
    if name != "mn"
}
_STRESSES = {"mpa": 1.0, "n/mm2": 1.0, "kpa": 1e-3, "kn/m2": 1e-3, "psi": PSI, "ksi": 1e3 * PSI}
_STRESSES |= {"psf": PSI / 144, "lb/ft2": PSI / 144, "ksf": PSI / 0.144}
_LINE_LOADS = {"kn/m": 1.0} | dict.fromkeys(("plf", "lb/ft"), POUND / FOOT)
_LINE_LOADS |= dict.fromkeys(("klf", "kip/ft", "k/ft"), KIP / FOOT)
_WEIGHTS = {"kn/m3": 1e-6, "mn/m3": 1e-3, "pci": POUND / INCH**3, "kcf": KIP / FOOT**3}
_WEIGHTS |= dict.fromkeys(("pcf", "lb/ft3"), POUND / FOOT**3)
_DENSITIES = {"kg/m3": 1.0} | dict.fromkeys(("pcf", "lb/ft3"), 16.018463)
# By the ending of a setting's name. An ending that is the end of another comes after it.
_MEASURES = {
    "_kN_m2": _Measure("kN/m²", "psf", _STRESSES),
    "_kN_m3": _Measure("kN/m³", "pcf", _WEIGHTS),
    "_MN_m3": _Measure("MN/m³", "pci", _WEIGHTS),
    "_kg_m3": _Measure("kg/m³", "pcf", _DENSITIES),
    "_kN_m": _Measure("kN/m", "plf", _LINE_LOADS),
    "_kNm": _Measure("kNm", "kip-ft", _MOMENTS),
    "_kN": _Measure("kN", "kip", _FORCES),
    "_MPa": _Measure("MPa", "psi", _STRESSES),
    "_mm2": _Measure("mm²", "in²", _AREAS),
    "_mm": _Measure("mm", "in", _LENGTHS),
    "_m2": _Measure("m²", "ft²", _AREAS),
    "_m": _Measure("m", "ft", _LENGTHS),
}
_BY_SYMBOL = {each.symbol: each for each in _MEASURES.values()}
_US_WORDING = {
    'concrete = "C30/37"': 'concrete = "4000 psi"',
    'steel = "B500B"': 'steel = "Grade 60"',
    "lightweight concrete, such as LC30/33": "lightweight concrete",
    # The figures of these two are then converted.
    "C25/30 is assumed": "f'c = 25 MPa is assumed",
    "B500B is assumed": "f_y = 500 MPa is assumed",
}

_PLAIN = str.maketrans({"−": "-", "″": '"', "”": '"', "′": "'", "’": "'", "²": "2", "³": "3", "\xa0": " "})
_FIGURE = r"(?:\d{1,9}[ -])?\d{1,3}/[1-9]\d?|[1-9]\d{0,2}(?:,\d{3})+(?:\.\d*)?|\d+[.,]?\d*|\.\d+"
_WITH_UNIT = re.compile(rf"([-+]?)({_FIGURE})\s*([a-z\"'][a-z23\"'/ ·.*-]*)")
_FEET_AND_INCHES = re.compile(rf"(-?)(\d{{1,6}})\s*(?:'|ft)[\s-]*({_FIGURE})\s*(?:\"|in)")
_NUMBER = r"\d+(?:\.\d+)?"
_IN_MESSAGE = re.compile(
    rf'(?P<key>\b\w+_(?:mm|kN|kNm|MPa|m[23]?)) = (?P<value>-?{_NUMBER})|"[^"]*"'
    rf"|(?<![\w.,])(?P<figures>{_NUMBER}(?:(?: and | to | × ){_NUMBER})*) "
    rf"(?P<unit>{'|'.join(_BY_SYMBOL)})(?![\w/²³])"
)


def _measure_of(name: str) -> _Measure | None:
    return next((each for ending, each in _MEASURES.items() if name.endswith(ending)), None)


def _size(measure: _Measure, unit: str) -> float | None:
    return measure.sizes.get(re.sub(r"[\s·.*-]", "", unit.translate(_PLAIN).lower()))


def _converted(figure: float, measure: _Measure, unit: str, to: str) -> float:
    return figure * (_size(measure, unit) or math.nan) / (_size(measure, to) or math.nan)


def _number(text: str, written: str, metric: bool = False) -> float:
    """Return a figure, which may be a mixed fraction. A comma groups thousands only before a US unit."""
    if "/" in text:
        return float(sum(map(Fraction, re.split("[ -]", text))))
    if not re.fullmatch(r"[1-9]\d{0,2}(,\d{3})+(\.\d*)?", text):
        return float(text.replace(",", "."))
    if metric:
        raise ValueError(f"{written!r} is ambiguous: write it with a decimal point or without the comma")
    return float(text.replace(",", ""))


def in_unit_of(name: str, value: object) -> object:
    """Return a text such as "1.5 in" or "#5" as a number in the unit that a setting's name ends with.

    Any other value is returned as it is. Raises ValueError if the unit measures something else.
    """
    if not isinstance(value, str) or len(value) > 50 or not (measure := _measure_of(name)):
        return value
    text = value.translate(_PLAIN).strip().lower()
    if measure.symbol == "mm" and (bar := re.fullmatch(r"(?:#|no\.?)\s*(\d+)", text)):
        if int(bar[1]) not in US_BARS:
            raise ValueError(f"{value!r} is no bar size; choose from #{', #'.join(map(str, US_BARS))}")
        return US_BARS[int(bar[1])]
    if found := _FEET_AND_INCHES.fullmatch(text):
        sign, figure, unit = found[1], 12 * int(found[2]) + _number(found[3], value), "in"
    elif found := _WITH_UNIT.fullmatch(text):
        sign, unit = found[1], found[3]
        figure = _number(found[2], value, metric=bool(re.search("m|pa|^k?n", unit)))
    else:
        return value
    if not _size(measure, unit):
        raise ValueError(f"{value!r} is not a number in a unit such as {measure.us} or {measure.symbol}")
    return round((-1 if sign == "-" else 1) * _converted(figure, measure, unit, measure.symbol), 9)


def _in_us_unit(figure: str, measure: _Measure) -> str:
    """Return a metric figure in the US unit, to three digits."""
    return f"{float(f'{_converted(float(figure), measure, measure.symbol, measure.us):.3g}'):.12g}"


def us_unit_of(name: str) -> str:
    """Return the US unit for a setting whose name ends in a metric one, or else ""."""
    measure = _measure_of(name)
    return measure.us if measure else ""


def name_as_printed(name: str) -> str:
    """Return a heading such as "N_kN" with the unit that is printed now, as in "N_kip"."""
    if printed_system() is SI or not (measure := _measure_of(name)):
        return name
    stem = next(name.removesuffix(ending) for ending in _MEASURES if name.endswith(ending))
    return f"{stem}_{measure.us.replace('-', '').replace('²', '2')}"


def as_printed(message: str) -> str:
    """Return a message with its metric figures in the units that are printed now. Quotations are kept.

    It is for messages that are worded before the units are known, such as those of the IFC reader.
    """
    return message if printed_system() is SI else _in_us_units(message)


@lru_cache(maxsize=4096)
def _in_us_units(message: str) -> str:
    def restated(found: re.Match[str]) -> str:
        if found["key"] and (named := _measure_of(found["key"])):
            return f'{found["key"]} = "{_in_us_unit(found["value"], named)} {named.us}"'
        if not (measure := _BY_SYMBOL.get(found["unit"])):
            return found[0]
        return f"{re.sub(_NUMBER, lambda each: _in_us_unit(each[0], measure), found['figures'])} {measure.us}"

    for metric, us in _US_WORDING.items():
        message = message.replace(metric, us)
    return _IN_MESSAGE.sub(restated, message)
