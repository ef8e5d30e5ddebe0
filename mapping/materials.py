"""Each element's material category and strengths, and what had to be assumed about them."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace

from checks.core.values import Assumption, Bounds, SourcedValue
from ifc_reader import grades
from ifc_reader.analysis.revit_sidecar import PROPERTY_SET as REVIT_SET
from ifc_reader.elements import Element, Material, MaterialCategory, StatedStrength
from ifc_reader.material_category import is_lightweight
from mapping import strengths
from mapping.settings.inputs import ParameterValues
from mapping.settings.parameters.composite import STRUCTURAL_STEEL
from mapping.settings.parameters.materials import CONCRETE, COVER, DRY_DENSITY, PRECAST, STEEL, SUBSTANCE
from mapping.settings.parameters.parameter import Parameter

# Structure that carries and restrains, and is not checked.
FOREIGN = (MaterialCategory.STEEL, MaterialCategory.TIMBER, MaterialCategory.MASONRY)

_UNNAMED = Assumption(
    "substance",
    "The material is not named as concrete, and is taken to be so",
    'Name the material in the model, or set substance = "concrete" under [defaults]',
)
_TWO_COVERS = Assumption(
    "cover_mm",
    "The cover in the model differs from that under [defaults], and the verdict depends on which is right",
    "State cover_mm in a rule for these elements, or correct their cover in the model",
)
# The letters of the lone classes that are cylinder strengths, by the annex or code of a country.
_CYLINDER_LETTERS = {"NO": "B", "DK": "BC", "DS411": "BC"}
_NO_CLASS: SourcedValue[float] = SourcedValue.guess(
    25.0,
    "concrete",
    "The concrete class is not stated; C25/30 is assumed",
    'Set concrete = "C30/37" (your class) under [defaults], or name it in the material',
)
_NO_GRADE: SourcedValue[float] = SourcedValue.guess(
    500.0,
    "steel",
    "The grade of the bars is not stated; B500B is assumed",
    'Set steel = "B500B" (your grade) under [defaults], or name it in the bars\' material',
)


def material_category(element: Element, inputs: ParameterValues) -> MaterialCategory:
    """Return what an element is made of, by the settings and the name of its material."""
    named = element.material.category
    given = inputs.get(element, SUBSTANCE, None if named is MaterialCategory.UNKNOWN else named)
    if given:
        return given.value
    return MaterialCategory.CONCRETE if inputs.stated(element, CONCRETE) else MaterialCategory.UNKNOWN


def is_named(element: Element, inputs: ParameterValues) -> bool:
    """Return True if the model or a rule, and not a default alone, says what an element is made of."""
    stated = any(inputs.stated(element, each) for each in (SUBSTANCE, CONCRETE))
    return stated or element.material.category is not MaterialCategory.UNKNOWN


def is_of_another_material(element: Element, other: Element, inputs: ParameterValues) -> bool:
    """Return True if an element's material has a name that is not known, and is not that of another's."""
    return element.material.name not in ("", other.material.name) and not is_named(element, inputs)


def concrete_of(element: Element, inputs: ParameterValues) -> SourcedValue[float]:
    """Return the element's f_ck in MPa, with its assumptions and bounds, and any lightweight density."""
    material, stated = element.material, inputs.stated(element, CONCRETE)
    f_ck = _strength(CONCRETE, stated, material if material.f_ck else None, inputs) or _NO_CLASS
    if material_category(element, inputs) is MaterialCategory.UNKNOWN:
        f_ck = replace(f_ck, assumed=(*f_ck.assumed, _UNNAMED))
    written = strengths.words_of(
        stated or (inputs.default(CONCRETE) if strengths.counts_beside(material) else None)
    )
    # Only a rule that names a class of normal weight overrules the model.
    overruled = stated and grades.concrete_class(written)
    if (
        is_lightweight(written)
        or (material.lightweight and not overruled)
        or inputs.stated(element, DRY_DENSITY)
    ):
        words = written, material.name, material.grade
        density = inputs.get(element, DRY_DENSITY)
        return strengths.as_lightweight(f_ck, density, material, words)
    return f_ck


def steel_of(bar: Element | None, host: Element | None, inputs: ParameterValues) -> SourcedValue[float]:
    """Return a bar's f_yk in MPa; without a bar, that of the bars which the host would hold."""
    stated = next(filter(None, (inputs.stated(each, STEEL) for each in (bar, host) if each)), None)
    return _strength(STEEL, stated, bar.material if bar and bar.material.f_y else None, inputs) or _NO_GRADE


def structural_steel_of(
    member: Element, part: Material, inputs: ParameterValues
) -> SourcedValue[float] | None:
    """Return f_y in MPa of the steel in a composite column, or None if nothing states it."""
    return _strength(
        STRUCTURAL_STEEL, inputs.stated(member, STRUCTURAL_STEEL), part if part.f_y else None, inputs
    )


def _strength(
    parameter: Parameter[float],
    stated: SourcedValue[float] | None,
    material: Material | None,
    inputs: ParameterValues,
) -> SourcedValue[float] | None:
    """Return the strength that a rule has `stated`, or else that of a `material` with one, or the default."""
    design, default = inputs.design, inputs.default(parameter)
    cylinders = "".join(
        _CYLINDER_LETTERS.get((each or "").upper(), "") for each in (design.annex, design.code)
    )
    if material and not stated:
        general = default and StatedStrength(
            float(default.value), strengths.words_of(default) or f"{default.value:g}"
        )
        return strengths.from_model(parameter.name, material, general, cylinders)
    given = stated or default
    return given and strengths.from_settings(parameter.name, given, strengths.words_of(given), cylinders)


def cover_of(element: Element, inputs: ParameterValues, face: str = "") -> SourcedValue[float] | None:
    """Return the cover in mm, or None. Where the model and `[defaults]` differ, both are its bounds.

    `face` is top, bottom, exterior, interior or other. It counts where Revit gives a cover for each face.
    """
    given, default = inputs.get(element, COVER), inputs.default(COVER)
    in_revit = element.properties.get(REVIT_SET, {})
    if given and face in in_revit and given.value == in_revit["ConcreteCover"]:
        with suppress(ValueError):  # an implausible cover leaves the largest in force
            given = inputs.get(element, COVER, COVER.read(in_revit[face]))
    if not given or not default or inputs.stated(element, COVER) or abs(given.value - default.value) < 1:
        return given
    shallow, deep = sorted((given, default), key=lambda each: each.value)
    return replace(deep, bounds=Bounds(_TWO_COVERS, shallow.value, deep.value))


def is_precast(element: Element, inputs: ParameterValues) -> bool:
    """Return True if the settings or the material say that the element is precast."""
    given = inputs.get(element, PRECAST, element.material.precast or None)
    return bool(given and given.value)


def is_cast(element: Element, inputs: ParameterValues) -> bool:
    """Return True if an element is of concrete cast in place, or of no known material."""
    return material_category(element, inputs) not in FOREIGN and not is_precast(element, inputs)
