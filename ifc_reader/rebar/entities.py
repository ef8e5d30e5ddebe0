"""Reads what the file says of each bar entity apart from its shape: identity, steel and inputs."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import suppress
from functools import cache

from ifcopenshell.ifcopenshell_wrapper import decode_spf_string

from ifc_reader.elements import Element, Material
from ifc_reader.errors import DAMAGE, ELEMENT_FAULTS, reason_for_data
from ifc_reader.ifc_file import IfcFile, predefined_type
from ifc_reader.properties import INPUT_SET, Sets
from ifc_reader.relations import is_entity, text
from ifc_reader.step.index import EntityRows
from ifc_reader.strengths import REBAR, names_strength

BAR = (
    r"IFCREINFORCINGBAR\(<text>,<any>,<text>,<any>,<text>,<ref>,<ref>,<text>,<text>,"
    r"<real>,<any>,<any>,<word>,<word>"
)
GUID, NAME, OBJECT_TYPE, PLACEMENT, SHAPE, TAG, GRADE, NOMINAL, ROLE, SURFACE = range(10)
_PLAIN_GRADE = re.compile(
    r"(?<![A-Z0-9])(?:HPB\s?\d{3}|CA\s?-?25|SR\s?2\d5|[AА]\s?-?240)(?!\d)", re.IGNORECASE
)
_SERIAL = re.compile(r":\s*\d+(?=\s*(?::|$))")  # Revit ends a name with the element's id


class BarElements:
    """Reads a file's bar entities. Bars are many and their steels few, so each steel is worked out once."""

    def __init__(self, ifc: IfcFile) -> None:
        self.ifc = ifc
        self._holders = _grade_and_input_sets(ifc)
        self._own: dict[tuple[int, ...], Sets] = {(): {}}
        self._steels: dict[tuple[object, ...], tuple[Material, Sets]] = {}
        self._is_plain_grade = cache(lambda *names: any(map(_PLAIN_GRADE.search, names)))
        self._without_serial = cache(lambda name: _SERIAL.sub("", name))

    def all(self, numbers: list[int], rows: EntityRows, faults: dict[int, str]) -> Iterator[Element]:
        """Yield the element of each STEP id. A steel that cannot be read is noted in `faults`."""
        ifc, relations = self.ifc, self.ifc.relations
        kinds = {id(kind): kind for kind in relations.type.values()}
        described = {key: (text(kind[2]), predefined_type(kind)) for key, kind in kinds.items()}
        columns = [
            _texts(rows.raw(column)) for column in (GUID, NAME, OBJECT_TYPE, TAG, GRADE, ROLE, SURFACE)
        ]
        plain_types = {key for key, kind in kinds.items() if _surface(kind) == "PLAIN"}
        attributes = zip(numbers, rows.found.tolist(), *columns, strict=True)
        for place, (number, plain, *texts) in enumerate(attributes):
            guid, name, object_type, tag, grade, role, surface = texts
            if plain:
                type_name, type_role = described.get(id(relations.type.get(number)), ("", ""))
                type_name = type_name or object_type
                role = type_role if role in ("", "NOTDEFINED") else role
                head = ifc.new_id(guid, number), guid, number, "IfcReinforcingBar", name, type_name, role, tag
            else:
                fields = ifc.identity(product := ifc.file.by_id(number))
                head = tuple(fields.values())[:8]  # in the order of Element, up to the tag
                grade, type_name, name = text(product[8]), fields["type_name"], fields["name"]
                surface = _surface(product)
            try:
                material, sets = self._steel(number, grade, type_name, name)
            except ELEMENT_FAULTS as error:
                faults[place], material, sets = reason_for_data(error), Material(), {}
            is_plain = surface == "PLAIN" or (not surface and id(relations.type.get(number)) in plain_types)
            is_plain = is_plain or self._is_plain_grade(grade, material.name, type_name)
            yield Element(*head, relations.storey(number), material, sets, ifc.part, plain_bar=is_plain)

    def _steel(self, number: int, grade: str, type_name: str, name: str) -> tuple[Material, Sets]:
        """Return a bar's steel and its `Ferrocheck_Input` set."""
        ifc = self.ifc
        kind, association = ifc.relations.type.get(number), ifc.relations.material.get(number)
        names = (self._without_serial(type_name), self._without_serial(name))
        own = self._own_sets(self._holders.get(number, ()))
        key = (id(kind), id(association), grade, names, repr(own) if own else "")
        if key not in self._steels:
            sets = dict(ifc.properties.sets(ifc.inherited(number)))
            sets |= {name: {**sets.get(name, {}), **values} for name, values in own.items()}
            graded = {**sets, "": {"SteelGrade": grade}}
            steel = ifc.materials.of_bar(ifc.first_material(number), graded, names)
            self._steels[key] = steel, {INPUT_SET: sets[INPUT_SET]} if INPUT_SET in sets else {}
        return self._steels[key]

    def _own_sets(self, holders: tuple[int, ...]) -> Sets:
        """Return the inputs and steel grades in some property sets, given by their STEP ids."""
        if holders not in self._own:
            self._own[holders] = {
                name: {k: v for k, v in values.items() if name == INPUT_SET or names_strength(k, REBAR.keys)}
                for name, values in self.ifc.properties.sets(map(self.ifc.file.by_id, holders)).items()
            }
        return self._own[holders]


def _surface(entity: object) -> str:
    """Return the BarSurface of a bar or a bar type, or nothing."""
    with suppress(*DAMAGE):
        return text(getattr(entity, "BarSurface", None))
    return ""


def _texts(raw: list[bytes]) -> list[str]:
    """Return the values of strings and enumerations that are given as STEP text."""
    values = {one: one[1:-1].decode("latin-1") for one in set(raw)}
    for one, value in values.items():
        values[one] = (decode_spf_string(value) if "\\" in value or "'" in value else value).strip()
    return list(map(values.__getitem__, raw))


def _grade_and_input_sets(ifc: IfcFile) -> dict[int, tuple[int, ...]]:
    """Return the ids of each element's sets that hold an input or a steel grade.

    They are found from the properties up, since most sets hold neither.
    """
    file = ifc.file
    grades = [one for one in file.by_type("IfcSimpleProperty") if names_strength(text(one[0]), REBAR.keys)]
    holders = {user.id(): user for one in grades for user in file.get_inverse(one)}
    holders |= {s.id(): s for s in file.by_type("IfcPropertySet") if text(s[2]).lower() == INPUT_SET.lower()}
    of_element: dict[int, tuple[int, ...]] = {}
    for number, holder in sorted(holders.items()):
        for relation in file.get_inverse(holder):
            with suppress(*DAMAGE):
                for element in relation[4] if is_entity(relation, "IfcRelDefinesByProperties") else ():
                    of_element[element.id()] = (*of_element.get(element.id(), ()), number)
    return of_element
