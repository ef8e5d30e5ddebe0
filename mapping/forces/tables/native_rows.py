"""Reads the rows of Ferrocheck's own table, and finds the column lengths or the beam that each is for."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import product
from typing import Any, NamedTuple

from checks.core.results import Notice
from checks.core.toml_file import nearest
from checks.core.values import Assumption, AssumptionOnPass, Source, SourcedValue
from ifc_reader.elements import Kind, Member
from ifc_reader.selection import wildcards
from ifc_reader.wording import listed
from mapping.building import Building
from mapping.forces.external.matching import ModelMembers
from mapping.forces.labels import key_of, text_of
from mapping.forces.tables.blocks import TableBlock, TableLayout, lone_text
from mapping.forces.tables.cells import FORCE, LENGTH, MOMENT, heading_of
from mapping.forces.tables.export import once_each
from mapping.forces.tables.other_inputs import input_headings, inputs_in
from mapping.forces.tables.sheets import TableRow
from mapping.settings.parameters.forces import MY_BOTTOM, MY_TOP, MZ_BOTTOM, MZ_TOP, N, V
from mapping.settings.parameters.parameter import Parameter
from mapping.structure.parts import ColumnLength

FORCE_PARAMETERS = {
    "N": N,
    "My_top": MY_TOP,
    "My_bottom": MY_BOTTOM,
    "Mz_top": MZ_TOP,
    "Mz_bottom": MZ_BOTTOM,
    "V": V,
}
BEAM_HEADINGS = {"N": "N_kN", "Vy": "Vy_kN", "Vz": "Vz_kN", "T": "T_kNm", "My": "My_kNm", "Mz": "Mz_kNm"}
FOR_THE_READER = ("Size_mm", "Bottom_m", "Top_m")
UNNAMED = "as given"

_KEYS = {"guid": "globalid|guid|ifcguid", "tag": "tag|revitid|elementid", "name": "name|column|beam|mark"}
_OTHERS = {"storey": "store?y|level", "length": "length", "combination": "(load)?comb(ination|o)?"}
_FORCES = {key: key.replace("_", "").lower() + ("(ed)?" if len(key) == 1 else "") for key in FORCE_PARAMETERS}
_OF_BEAMS = {"x": "x|station"} | {key: f"{key.lower()}(ed)?" for key in BEAM_HEADINGS}
_ANY_KEY, _OPTIONAL = {"key": "|".join(_KEYS.values())}, _KEYS | _OTHERS | _FORCES
LAYOUTS = [
    TableLayout(
        _ANY_KEY | {key: _OF_BEAMS[key] for key in ("x", "My")},
        _OPTIONAL | _OF_BEAMS,
        tuple(_FORCES | _OF_BEAMS),
    ),
    *(TableLayout(_ANY_KEY | {key: _FORCES[key]}, _OPTIONAL, tuple(_FORCES)) for key in ("N", "V")),
]
_SUM = re.compile(r"((sub|grand )?totale?|sum(m[ae])?|somme|suma|i alt|gesamt|Σ):?", re.IGNORECASE)
_LIKE_A_FORCE = re.compile(
    r"[mnv]u?|[mv][xyz23].*|m[01].*|.*moment.*|m(top|bot|ed|kopf|fuss|oben|unten).*|(load)?case"
)
_NOT_ZERO = re.compile(r"[-+−]?(?=[0.,' ]*[1-9])[\d.,' ]+(e[-+]?\d+)?\s*(k?n.?m?)?", re.IGNORECASE)


class Entry(NamedTuple):
    """One row of the table."""

    combination: str
    values: dict[str, float]  # N, mm and Nmm; only what is filled in
    origin: str
    called: str  # what the row calls its element
    where: str  # the file, sheet and row
    shared: bool = False  # by several lengths


@dataclass
class NativeRows:
    """The rows that hold forces, by what they are for."""

    columns: dict[ColumnLength, list[Entry]] = field(default_factory=dict)
    beams: dict[Member, list[Entry]] = field(default_factory=dict)
    unmatched: list[Entry] = field(default_factory=list)
    notices: list[Notice] = field(default_factory=list)
    assumed: list[Assumption] = field(default_factory=list)  # about columns of numbers that are not read
    filled: bool = False  # any row holds a force or another input


class NativeReader:
    """Enters tables' rows in `rows`, and states their other inputs. Faults raise SettingsError."""

    def __init__(self, building: Building) -> None:
        self.rows = NativeRows()
        self._structure, self._inputs, options = building.structure, building.inputs, building.settings.forces
        columns = [length.column for length in self._structure.lengths]
        beams = [each for each in self._structure.neighbours.members if each.kind is Kind.BEAM]
        self._columns, self._beams = ModelMembers(building, columns), ModelMembers(building, beams)
        self._others = ModelMembers(
            building, (m for m in building.model.members if m.kind is not Kind.COLUMN)
        )
        self._labels = {key_of(label): name for label, name in options.labels.items()}
        self._ignored = wildcards(options.ignore, False) if options.ignore else lambda _: False
        self._ignored_headings = set(map(key_of, options.ignore or ()))

    def read(self, block: TableBlock) -> None:
        """Enter each row of a table under its column lengths or its beam."""
        headings, rows = input_headings(block), [row for row in block.rows if not lone_text(row)]
        self._note_unread(block, rows)
        figures = _figures(block, rows)
        others = [inputs_in(block, row, headings) for row in rows]
        keys = zip(*(block.texts(rows, key) for key in (*_KEYS, "storey", "length")), strict=True)
        filled = [
            each
            for each in zip(rows, keys, figures, others, block.texts(rows, "combination"), strict=True)
            if each[2] or each[3]
        ]
        self.rows.filled = self.rows.filled or bool(filled)
        named = ((names, "x" in values) for _, names, values, _, _ in filled)
        found = once_each(
            [each[0] for each in filled], named, lambda row, key: self._target(block, row, *key)
        )
        unmatched, unused, sheet, origin = [], [], str(block.sheet), block.sheet.path.name
        for (row, names, values, inputs, name), (members, lengths) in zip(filled, found, strict=True):
            called = next(filter(None, names[:3]))
            entry = Entry(
                name or UNNAMED, values, origin, called, f"{sheet}, row {row.number}", len(lengths) > 1
            )
            self._state_inputs(block, row, members, inputs)
            ignored = _SUM.fullmatch(called) or any(map(self._ignored, filter(None, names[:3])))
            if not members and not ignored:
                unmatched.append(f"row {row.number} ({called})")
                self.rows.unmatched.append(entry)
            elif members and "x" in values and members[0].kind is Kind.BEAM:
                self.rows.beams.setdefault(members[0], []).append(entry)
            elif values and not lengths:
                unused.append(f"row {row.number} ({called})")
            for length in lengths if values else ():
                self.rows.columns.setdefault(length, []).append(entry)
        if unmatched:
            kind = "column or beam" if "x" in block.columns else "column"
            self.rows.notices.append(
                Notice(f"{sheet}: {len(unmatched)} rows match no {kind}: {listed(unmatched)}.")
            )
        if unused:
            self.rows.notices.append(
                Notice(f"{sheet}: ignored, or not of a column or a beam: {listed(unused)}.")
            )

    def _note_unread(self, block: TableBlock, rows: list[TableRow]) -> None:
        """Give a notice of each unread column. One with numbers may hold moments, so it blocks a pass."""
        for index, title in _unread_headings(block, self._ignored_headings):
            self.rows.notices.append(Notice(f"{block.sheet}: the column {title!r} is not read."))
            cells = {row.cells[index] for row in rows if index < len(row.cells)}
            if key_of(title) not in self._ignored_headings and any(
                _NOT_ZERO.fullmatch(text_of(cell)) for cell in cells
            ):
                what = f"{block.sheet}: the column {title!r} holds numbers, and is not read"
                settle = (
                    "Give it a known heading, such as My_top_kNm; "
                    f'if it is no input, write ignore = ["{title}"] under [forces]'
                )
                self.rows.assumed.append(AssumptionOnPass("forces", what, settle))

    def _state_inputs(
        self, block: TableBlock, row: TableRow, members: list[Member], values: dict[Parameter[Any], Any]
    ) -> None:
        """State a row's other inputs for its element. One that differs from an earlier row's is an error."""
        for member, (parameter, value) in product(members, values.items()) if values else ():
            earlier = self._inputs.stated(member, parameter)
            if earlier and earlier.source is Source.TABLE and earlier.value != value:
                cause = f"{parameter.name} differs from an earlier row's; a column takes one value"
                raise block.error(row, cause)
            self._inputs.state(member, parameter, SourcedValue(value, Source.TABLE))

    def _target(
        self, block: TableBlock, row: TableRow, names: Sequence[str], of_beam: bool
    ) -> tuple[list[Member], list[ColumnLength]]:
        """Return the element that a row names, if any, and its column lengths that the row is for."""
        if not any(names[:3]):
            raise block.error(row, "it holds forces, but no GlobalId, Tag or Name")
        members = self._named(self._beams if of_beam else self._columns, *names[:4])
        if len(members) > 1:
            kind = "beams" if of_beam else "columns"
            raise block.error(
                row, f"{names[1] or names[2]!r} fits {len(members)} {kind}; add its Storey or GlobalId"
            )
        if not members:
            if of_beam and self._named(self._columns, *names[:4]):
                raise block.error(
                    row, "a column's row takes no x_m; give its end moments, such as My_top_kNm"
                )
            # A name that is a column's too, on another storey, may have been meant for that.
            other = [] if self._columns.called(names[2]) else self._named(self._others, *names[:4])[:1]
            return ([] if of_beam and self._beams.called(names[2]) else other), []
        lengths = [] if of_beam else self._structure.lengths_of(members[0])
        if of_beam or not names[4]:
            return members, lengths
        if (number := block.number(row, "length")) not in range(1, len(lengths) + 1):
            raise block.error(
                row, f"Length is {number:g}, but this column's lengths count from 1 to {len(lengths)}"
            )
        return members, [lengths[int(number) - 1]]

    def _named(self, among: ModelMembers, guid: str, tag: str, name: str, storey: str) -> list[Member]:
        """Return the members that a row's keys fit. A label in the settings counts first."""
        label = next(
            (self._labels[key_of(each)] for each in (guid, tag, name) if key_of(each) in self._labels), ""
        )
        if label:
            guid, tag, name = (label, "", "") if label in among.by_guid else ("", "", label)
        if guid in among.by_guid:
            return among.by_guid[guid]
        # Revit's id outlasts a new export. A name does not stand in for an id that is gone.
        found = among.by_tag.get(key_of(tag), []) if guid or tag else among.called(name)
        if storey and (len(found) > 1 or not (tag or label)):
            found = [member for member in found if key_of(member.storey) == key_of(storey)]
        return found


def _figures(block: TableBlock, rows: list[TableRow]) -> list[dict[str, float]]:
    """Return the forces that are filled in on each row, in N and Nmm, with a beam's x in mm."""
    keys = [key for key in block.layout.figures if key in block.columns]
    units = (LENGTH if key == "x" else MOMENT if key[0] in "MT" else FORCE for key in keys)
    columns = [block.numbers_or_blanks(rows, key, each) for key, each in zip(keys, units, strict=True)]
    for key, column in zip(keys, columns, strict=True):
        _require_plausible(block, rows, key, column)
    figures = [
        {k: value for k, value in zip(keys, each, strict=True) if value is not None}
        for each in zip(*columns, strict=True)
    ]
    width = max(block.units) + 1
    for row, values in zip(rows, figures, strict=True):
        if values.keys() == {"x"}:
            values.clear()
        elif cause := values and _incomplete(values):
            raise block.error(row, cause)
        if (
            values
            and not block.sheet.name
            and any(row.cells[width:])
            and any(map(text_of, row.cells[width:]))
        ):
            cause = "it has more cells than there are headings; put quotes around a cell with a comma"
            raise block.error(row, cause)
    return figures


def _require_plausible(block: TableBlock, rows: list[TableRow], key: str, column: list[float | None]) -> None:
    filled = [each for each in column if each is not None]
    per_unit = 1e6 if key[0] in "MT" else 1e3
    for extreme in (min(filled), max(filled)) if filled else ():
        try:
            FORCE_PARAMETERS.get(key, N).read(extreme / per_unit)
        except ValueError as error:
            name = FORCE_PARAMETERS[key].name if key in FORCE_PARAMETERS else block.title_of(key)
            raise block.error(rows[column.index(extreme)], f"{name}: {error}") from error


def _incomplete(values: dict[str, float]) -> str:
    """Return what a row's forces lack, or nothing."""
    if "x" in values:
        if not values.keys() <= _OF_BEAMS.keys():
            return "a beam's row takes no V_kN and no end moments; give Vz_kN and My_kNm"
        return (
            "" if "My" in values and "Vz" in values else "a beam's row needs both My_kNm and Vz_kN, even if 0"
        )
    if not values.keys() <= _FORCES.keys():
        return "it holds a beam's forces, but no x_m"
    return "it holds moments, but no N_kN" if "N" not in values and values.keys() - {"V"} else ""


def _unread_headings(block: TableBlock, ignored: set[str]) -> Iterator[tuple[int, str]]:
    """Yield each unread column's index and title. A misspelt moment would be zero, so it stops the run."""
    known = {*block.columns.values(), *input_headings(block)}
    for index, cell in enumerate(block.heading.cells):
        title = text_of(cell)
        name, unit = heading_of(title)
        if index in known or not title or name in (heading_of(each)[0] for each in FOR_THE_READER):
            continue
        if key_of(title) not in ignored and (
            unit in FORCE or unit in MOMENT or _LIKE_A_FORCE.fullmatch(name)
        ):
            names = [*(parameter.name for parameter in FORCE_PARAMETERS.values()), "Combination"]
            names += list(BEAM_HEADINGS.values())[1:] if "x" in block.columns else []
            hint = nearest(title, names) or f"; it takes {', '.join(names)}"
            raise block.error(block.heading, f"unknown heading {title!r}{hint}")
        yield index, title
