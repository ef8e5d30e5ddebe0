"""Parses strengths in MPa from concrete classes and steel grades as people write them."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import NamedTuple

PSI = 0.006894757  # MPa
# Plausible strengths in MPa. A figure outside its range is a size, a mark or in the wrong unit.
CONCRETE_RANGE = (8.0, 120.0)
REBAR_RANGE = (200.0, 830.0)
STEEL_RANGE = (180.0, 960.0)

# Cube strength to cylinder strength: EN 206, and the Dutch C53/65.
_CUBES: dict[float, int] = {10: 8, 15: 12, 20: 16, 25: 20, 30: 25, 35: 28, 37: 30, 40: 32, 45: 35, 50: 40}
_CUBES |= {55: 45, 60: 50, 65: 53, 67: 55, 75: 60, 85: 70, 95: 80, 105: 90, 115: 100}
_US_GRADES = {40: 276.0, 50: 345.0, 60: 414.0, 75: 517.0, 80: 552.0, 100: 689.0}
_ASTM = {"36": 248.0, "53": 241.0, "500": 290.0, "572": 345.0, "913": 345.0, "992": 345.0, "1085": 345.0}
_GOST = {"I": 240.0, "II": 300.0, "III": 400.0}
_TO_LATIN = str.maketrans("СсАаМ_", "CcAaM ")

_START = r"(?<![A-Za-z0-9.])"
_END = r"(?![0-9]|[.,][0-9]|\s?(?:[x×*]\s?[0-9]|[cm]m))"  # not the start of a size
_NUMBER = r"(\d{1,3}(?:[.,]\d+)?)"
_MPA = rf"(?<![\d.,]){_NUMBER}\s*(?:MPa|МПа|N/mm[2²])"
_KSI = rf"(?<![\d.,]){_NUMBER}\s*ksi"

Notation = tuple[str, Callable[..., float | None]]  # a pattern, and the strength from its numbers


def us_grade(f_yk: float) -> int | None:
    """Return the US grade in ksi that is read as a bar strength in MPa, or None if there is none."""
    return next((grade for grade, strength in _US_GRADES.items() if strength == f_yk), None)


def cylinder(cube: float) -> float:
    """Return the cylinder strength that goes with a cube strength."""
    return float(_CUBES.get(cube, 0.8 * cube))


def _pair(f_ck: float, cube: float) -> float | None:
    """Return the cylinder strength if the two figures are a class of EN 206, or else None."""
    return f_ck if _CUBES.get(cube) == f_ck else None


def _light_pair(f_ck: float, cube: float) -> float | None:
    """Return the cylinder strength if the two figures can be a lightweight class, or else None."""
    # The lightweight classes of EN 206 have cube strengths about a tenth above their cylinder strengths.
    return f_ck if 1.08 <= cube / max(f_ck, 1) <= 1.13 else None


_CONCRETE_CLASSES: Sequence[Notation] = (
    (rf"{_START}[RP]?C\s?-?(\d{{1,3}})\s?[/ -]\s?(\d{{2,3}}){_END}", _pair),
    (rf"{_START}LC\s?-?(\d{{1,2}})\s?/\s?(\d{{1,2}}){_END}", _light_pair),
)
_SPANISH_CLASS: Notation = (rf"{_START}H[AP]\s?-\s?(\d{{2,3}}){_END}", float)
# These mark a cube strength, whether they stand before the figure or after it.
_CUBE_WORD = r"(?:cub[eo]s?|c[uú]bica|cubique|kube?)"
_CUBE = (
    rf"(?:f\s?_?cu(?:,?\s?k)?|R\s?'?[cb]k|(?:f\s?_?ck?|r[eé]sist[^\W\d]+)[,\s]*{_CUBE_WORD}|cube\sstrength|"
    rf"{_CUBE_WORD}(?=\s*[=:]?\s*\d+\s*(?:MPa|N/mm))|"
    r"(?:W(?:ü|ue)rfel|kubus|kub(?:e?fast|håll)|terning|kuutio|кубиков)[^\W\d]*)"
)
_CONCRETE_CERTAIN: Sequence[Notation] = (
    *_CONCRETE_CLASSES,
    (rf"{_START}{_CUBE}\s*[=:≥]?\s*{_NUMBER}{_END}", cylinder),
    (rf"{_MPA}[\s,(-]*(?:{_CUBE}|{_CUBE_WORD})\b(?!\s*[=:]?\s*\d)", cylinder),
)
_CONCRETE_FIGURES: Sequence[Notation] = (
    (_MPA, float),
    (r"(?<![\d.,])(\d{4,5})\s*psi", lambda psi: psi * PSI),
    (r"(?<![\d.,])(\d{1,2}),(\d{3})\s*psi", lambda thousands, psi: (1000 * thousands + psi) * PSI),
    (_KSI, lambda ksi: 1000 * ksi * PSI),
    _SPANISH_CLASS,
    (rf"{_START}f\s?'?ck?\s*[=:]?\s*{_NUMBER}{_END}", float),
)
_CLASS = rf"\s?-?([1-9][05]|100|12|16|28|32|22[.,]5|27[.,]5){_END}"
_CUBE_CLASSES: Sequence[Notation] = (
    # Classes that are cube strengths: Chinese C, and B as Russia, Germany, Poland and the Netherlands use it.
    (rf"\A(?=.*[\u4e00-\u9fff]).*?{_START}C{_CLASS}", cylinder),
    (rf"\A(?=.*(?:beton(?!g)|[б-я])).*?{_START}[BВ]{_CLASS}", cylinder),
)
_CONCRETE_SHORT: Sequence[Notation] = (
    *_CUBE_CLASSES,
    (rf"{_START}RC{_CLASS}(?!\s*(?:MPa|N/mm))", cylinder),  # a British designated concrete
    (rf"{_START}(?:L?C|L?B|H[AMP]?|N){_CLASS}", float),
    # So are Indian M, Finnish K and the British grades. In Norway, M is a durability class.
    (rf"\A(?!.*betong).*?{_START}[MK]{_CLASS}", cylinder),
    (rf"\A(?=.*concrete).*?{_START}G(?:rade)?{_CLASS}", cylinder),
)
_REBAR_STATED: Sequence[Notation] = (
    (rf"{_START}(?:BSt|HRBF?|HPB|RRB|CRB|Fe\s?[BE]?|SD|Ks|NPS|AEH)\s?-?([2-7]\d[05]){_END}", float),
    (rf"{_START}[ABKY]\s?([4-7]\d0)\s?-?(?:[ABCKST]|N[ABC]|SD|HW)(?![A-Za-z0-9])", float),
    (rf"{_START}CA\s?-?(25|50|60){_END}", lambda grade: 10 * grade),
    (r"(?:Grade|Grado|Gr)\.?\s?(\d{2,3})(?!\d)", lambda grade: _US_GRADES.get(int(grade), grade)),
    (rf"{_START}f\s?yk?\s*[=:]?\s*{_NUMBER}{_END}", float),
    (rf"{_START}B(500|550){_END}", float),
    (_MPA, float),
    (_KSI, lambda ksi: 1000 * ksi * PSI),
    (r"(?<![\d.,])(\d{2,3}),?(\d{3})\s*psi", lambda thousands, psi: (1000 * thousands + psi) * PSI),
)
_REBAR_SHORT: Sequence[Notation] = (
    (rf"{_START}(?:[ABВDKRSY]|HA|RB)\s?-?([2-7]\d[05]){_END}", float),
    (rf"{_START}([3-6]\d0)\s?(?:[ABCENW]|N[ABC])(?![A-Za-z0-9])", float),
)
_STEEL: Sequence[Notation] = (
    (rf"{_START}[SQC]\s?-?(235|245|255|275|345|355|390|420|450|460|500|550|620|690){_END}", float),
    (r"(?:Fy|Grade|Gr)\.?\s?[A-D]?(\d{2})(?!\d)", lambda ksi: float(round(1000 * ksi * PSI))),
    (rf"{_START}St\s?(37|44|52){_END}", {37.0: 235.0, 44.0: 275.0, 52.0: 355.0}.get),
    (rf"{_START}Fe\s?(360|430|510){_END}", {360.0: 235.0, 430.0: 275.0, 510.0: 355.0}.get),
    (rf"{_START}A\s?({'|'.join(_ASTM)}){_END}", lambda number: _ASTM[str(int(number))]),
    (_MPA, float),
    (_KSI, lambda ksi: 1000 * ksi * PSI),
)


def _first(text: str, notations: Sequence[Notation], limits: tuple[float, float]) -> float | None:
    """Return the plausible strength in the first notation that occurs; the lowest if it occurs twice."""
    text = text[:500].translate(_TO_LATIN)
    for pattern, strength in notations:
        matches = re.finditer(pattern, text, re.IGNORECASE)
        values = [strength(*(float(part.replace(",", ".")) for part in match.groups())) for match in matches]
        plausible = [value for value in values if value and limits[0] <= value <= limits[1]]
        if plausible:
            return min(plausible)
    return None


@lru_cache(maxsize=4096)
def concrete_strength(text: str) -> float | None:
    """Return f_ck in MPa, or None. "B35" is the Norwegian class, a cylinder strength; "C24" is timber."""
    return stated_concrete_strength(text) or _first(text, _CONCRETE_SHORT, CONCRETE_RANGE)


class LoneClass(NamedTuple):
    """A class of one figure, such as "C30", which some countries measure on cylinders and some on cubes."""

    letter: str  # "B" or "C"
    as_cube: float  # f_ck in MPa if the figure is a cube strength


@lru_cache(maxsize=4096)
def lone_class(text: str) -> LoneClass | None:
    """Return the class that `concrete_strength` reads as a cylinder strength but may be a cube's, or None."""
    found = re.search(rf"{_START}(L?)([BC])\s?-?([1-9][05]|100){_END}", text[:500].translate(_TO_LATIN), re.I)
    if not found or concrete_strength(text) != (figure := float(found[3])) or concrete_class(text):
        return None
    norwegian = found[2].upper() == "B" and "betong" in text.lower()
    if norwegian or re.search(r"\bf\s?'?ck?\s*[=:]?\s*\d|[csz][yi]lind", text, re.IGNORECASE):
        return None
    return LoneClass(found[2].upper(), round(figure / 1.1, 1) if found[1] else cylinder(figure))


def concrete_class(text: str) -> float | None:
    """Return f_ck in MPa, or None, by the classes that only concrete has, such as "C30/37" and "HA-30"."""
    return _first(text, (*_CONCRETE_CLASSES, _SPANISH_CLASS), CONCRETE_RANGE)


@lru_cache(maxsize=4096)
def stated_concrete_strength(text: str) -> float | None:
    """Return f_ck in MPa, or None, by the notations that cannot be an element's mark, as "C30" can."""
    if certain := _first(text, _CONCRETE_CERTAIN, CONCRETE_RANGE):
        return certain
    figure = _first(text, _CONCRETE_FIGURES, CONCRETE_RANGE)
    # In "M30 (30 MPa)" the figure only repeats a class that is a cube strength.
    if figure and _first(text, _CONCRETE_SHORT, CONCRETE_RANGE) == cylinder(figure):
        repeated = re.search(
            rf"{_START}(?:[BВCKM]|RC|G(?:rade)?)\s?-?{figure:g}{_END}", text.translate(_TO_LATIN), re.I
        )
        return cylinder(figure) if repeated else figure
    return figure


@lru_cache(maxsize=4096)
def rebar_strength(text: str) -> float | None:
    """Return f_yk in MPa, or None. "Y" and "K" alone are Danish and Nordic grades; "Y12" is a bar size."""
    if strength := _first(text, (*_REBAR_STATED, *_REBAR_SHORT), REBAR_RANGE):
        return strength
    if gost := re.search(rf"{_START}A-?(I{{1,3}})\b", text.translate(_TO_LATIN)):
        return _GOST[gost[1]]
    return {"Y": 550.0, "K": 500.0}.get(text.strip().upper())


def stated_rebar_strength(text: str) -> float | None:
    """Return f_yk in MPa, or None, by the notations that cannot be a bar's mark or spacing, as "S200" can."""
    return _first(text, _REBAR_STATED, REBAR_RANGE)


def steel_strength(text: str) -> float | None:
    """Return f_y of structural steel in MPa, or None."""
    return _first(text, _STEEL, STEEL_RANGE)
