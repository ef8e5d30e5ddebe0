"""The parameters for materials, cover and exposure."""

from __future__ import annotations

import re
from collections.abc import Callable

from ifc_reader.elements import MaterialCategory
from ifc_reader.grades import concrete_strength, rebar_strength
from mapping.settings.parameters.parameter import Parameter, choice, flag, number


class Grade(float):
    """A strength in MPa, with the words in which it was written."""

    words: str


def grade(
    strength: Callable[[str], float | None], low: float, high: float, like: str
) -> Callable[[object], float]:
    """Return a reader of a strength in MPa, written as its class or as a bare number."""

    def read(value: object) -> float:
        named = isinstance(value, str) and any(letter.isalpha() for letter in value)
        found = strength(str(value)) if named else value
        if found is None:
            raise ValueError(f"{value!r} names no strength; write it like {like}")
        strength_read = Grade(number(low, high)(found))
        strength_read.words = str(value) if named else ""
        return strength_read

    return read


def _exposure(value: object) -> tuple[str, ...]:
    classes = tuple(re.split(r"[\s,;+/]+", str(value).strip().upper()))
    if not all(
        re.fullmatch(r"X0|XC[1-4]|X[DSAM][1-3]|XF[1-4]|INTERIOR|WEATHER|EARTH", each) for each in classes
    ):
        raise ValueError(
            f'{value!r} is no exposure class; write it like "XC1", "XC4, XD1" or, for ACI 318, "interior"'
        )
    return classes


CONCRETE = Parameter("concrete", grade(concrete_strength, 8, 120, '"C30/37"'), "Concrete class", '"C30/37"')
DRY_DENSITY = Parameter(
    "dry_density_kg_m3",
    number(800, 2200),
    "Oven-dry density of lightweight concrete, such as LC30/33",
    "1800",
)
STEEL = Parameter("steel", grade(rebar_strength, 200, 800, '"B500B"'), "Grade of the bars", '"B500B"')
SUBSTANCE = Parameter(
    "substance",
    choice(MaterialCategory),
    "What an element is made of, where its material does not say: concrete, steel, timber, masonry, finish",
    '"concrete"',
)
STRUCTURAL = Parameter("structural", flag, "False leaves an element out, and lists it as skipped", "false")
PRECAST = Parameter("precast", flag, "The element is precast; precast floors span one way", "true")
ON_GROUND = Parameter("on_ground", flag, "The slab bears on the ground", "true")
COVER = Parameter(
    "cover_mm",
    number(5, 200),
    "Cover to the outermost bars, used where no bars are modelled",
    "35",
    model_properties=("ConcreteCoverAtLinks", "ConcreteCover"),
)
EXPOSURE = Parameter("exposure", _exposure, "Exposure classes", '"XC1"', model_properties=("ExposureClass",))
AGGREGATE = Parameter("aggregate_mm", number(4, 63), "Largest aggregate size", "16")
