"""Reads the answers in an inputs workbook, and joins them to those of the settings file."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from copy import deepcopy
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from checks.core.toml_file import nearest
from checks.core.unit_texts import us_unit_of
from checks.core.units import US, printed_in
from ifc_reader.elements import Element
from ifc_reader.selection import SUBJECTS, ExactName, matcher
from mapping.inputs_workbook import layout
from mapping.inputs_workbook.asking import OPTIONS
from mapping.inputs_workbook.cells import Row, Table, read_tables, text_of, value_of
from mapping.settings.examples import example_of
from mapping.settings.loading import settings_from
from mapping.settings.parameters import all_parameters, materials
from mapping.settings.property_values import without_unit
from mapping.settings.schema import Settings, SettingsRule, Where, ZoneEntry
from mapping.settings.table import SettingsError

_ZONE_KEYS = ("space", "grid")
# Of two rules for one element, the one that selects by a later key counts.
_WIDEST_FIRST = ("kind", "material", "storey", "type", "name", "tag", "guid")
_SETTING, _ANSWER = layout.SETTING.lower(), layout.ANSWER.lower()
_NOT_READ = {heading.lower() for heading in layout.NOT_READ}
_OUR_SHEETS = {layout.QUESTIONS, layout.MORE, *(table.name for table in layout.RULE_TABLES)}
_NO_ANSWER = ("-", "–", "—")
_STRENGTHS = (materials.CONCRETE, materials.STEEL)  # a bare number is in MPa, though the name does not say so


def with_workbook(settings: Settings, path: Path) -> Settings:
    """Return the settings together with the answers in a workbook.

    Raises SettingsError for an answer that cannot be used, or that the settings state otherwise.
    """
    tables = list(read_tables(path, _is_heading))
    answers = _Answers(needs_units=settings.design.units == "US" or _is_for_us_units(tables))
    for table in tables:
        if table.headings:
            answers.add(table)
        elif table.sheet in _OUR_SHEETS:
            raise SettingsError(
                f"{path.name}, sheet {table.sheet!r}: its row of headings is missing or changed"
            )
    if not any(table.headings for table in tables):
        raise SettingsError(f"{path} has none of the tables that init writes")
    joined = _with_settings(settings, answers.settings, path)
    rules = sorted(answers.rules, key=_narrowness)
    lists = {"rules": (*settings.rules, *rules), "zones": (*settings.zones, *answers.zones)}
    joined = joined.model_copy(update={name: each for name, each in lists.items() if each})
    return joined.read_from(settings.path, path, answers.settings)


def refuse_clashing_rules(settings: Settings, elements: Iterable[Element]) -> None:
    """Raise SettingsError if the workbook and a rule of the settings give an element different values."""
    rules = [(number, rule, matcher(rule.where)) for number, rule in enumerate(settings.rules, 1)]
    for element in elements if len({bool(rule.origin) for rule in settings.rules}) > 1 else ():
        matching = [(number, rule) for number, rule, fits in rules if fits(element)]
        in_file = {name: (n, value) for n, r in matching if not r.origin for name, value in r.values.items()}
        answered = {
            name: (r.origin, value) for _, r in matching if r.origin for name, value in r.values.items()
        }
        for name, (origin, value) in answered.items():
            if name in in_file and not _same(name, value, in_file[name][1]):
                raise SettingsError(
                    f"{origin} gives {element.name or element.guid} {name} = {value}, and rule "
                    f"{in_file[name][0]} of {settings.path or 'the settings'} gives it {in_file[name][1]}. "
                    "Keep one of them."
                )


def _is_heading(cells: list[str]) -> bool:
    names = set(map(_key, cells))
    selects = not names.isdisjoint((*SUBJECTS, *_ZONE_KEYS))
    return {_SETTING, _ANSWER} <= names or (selects and not names.isdisjoint(all_parameters()))


def _key(heading: str) -> str:
    """Return a heading or a setting's name in small letters, without a unit in brackets behind it."""
    return "_".join(re.sub(r"[(\[].*", "", heading, flags=re.DOTALL).lower().split())


def _is_for_us_units(tables: Iterable[Table]) -> bool:
    """Return True if a workbook was written for US units, or chooses them in an answer."""
    for row in (row for table in tables for row in table.rows):
        cells = {_key(heading): text_of(cell).lower() for heading, cell in row.cells}
        chooses = _key(cells.get(_SETTING, "")) == "design.units" and cells.get(_ANSWER) == "us"
        if chooses or cells.get(layout.UNIT.lower(), "").startswith(layout.TYPE_THE_UNIT):
            return True
    return False


class _Answers:
    """Gathers the answers of every table."""

    def __init__(self, needs_units: bool) -> None:
        self._needs_units = needs_units
        self.settings: dict[str, tuple[Any, str]] = {}  # by dotted key, with the place
        self.rules: list[SettingsRule] = []
        self.zones: list[ZoneEntry] = []

    def add(self, table: Table) -> None:
        """Read a table, which is known by its headings and not by its sheet's name."""
        keys = set(map(_key, table.headings))
        for row in table.rows:
            cells = [(heading, cell) for heading, cell in row.cells if text_of(cell) not in _NO_ANSWER]
            with _at(row.place):
                if {_SETTING, _ANSWER} <= keys:
                    self._add_setting(Row(row.place, cells))
                else:
                    self._add_rule(Row(row.place, cells), keys)

    def _add_setting(self, row: Row) -> None:
        cells = {_key(heading): cell for heading, cell in row.cells}
        if _ANSWER not in cells:
            return
        written = text_of(cells.get(_SETTING, ""))
        key = _key(written).removeprefix("defaults.")
        if self._needs_units:
            _refuse_bare_number(key, cells[_ANSWER])
        if parameter := all_parameters().get(key):
            name, value = f"defaults.{parameter.name}", _parameter_value(key, cells[_ANSWER])
        elif key.partition(".")[0] in Settings.model_fields and "." in key:
            name, value = key, _option_value(key, cells[_ANSWER])
        else:
            known = (*OPTIONS, *(each.name for each in all_parameters().values()))
            raise ValueError(f"unknown setting {written!r}{nearest(written, known)}")
        earlier, place = self.settings.setdefault(name, (value, row.place))
        if not _same(name.removeprefix("defaults."), earlier, value):
            raise ValueError(f"{written} is {value} here, and {earlier} in {place}. Keep one of them")

    def _add_rule(self, row: Row, keys: set[str]) -> None:
        is_zone = not keys.isdisjoint(_ZONE_KEYS)
        selecting = keys & ({*_ZONE_KEYS, "storey"} if is_zone else SUBJECTS.keys())
        where: dict[str, tuple[str, ...]] = {}
        values: dict[str, Any] = {}
        for heading, cell in row.cells:
            key = _key(heading)
            if key in selecting:
                where[key] = _patterns(
                    key, text_of(value_of(cell, key)), exact=_key(layout.AS_MODELLED) in keys
                )
            elif key in all_parameters():
                if self._needs_units:
                    _refuse_bare_number(key, cell)
                name, value = all_parameters()[key].name, _parameter_value(key, cell)
                if not _same(name, values.setdefault(name, value), value):
                    raise ValueError(f"{name} is given twice")
            elif not key:
                raise ValueError(
                    f"{text_of(cell)!r} stands under no heading; put remarks under {layout.NOTE}"
                )
            elif key.replace("_", " ") not in _NOT_READ:
                known = (each.name for each in all_parameters().values())
                hint = nearest(heading, known) or f"; put remarks under {layout.NOTE}"
                raise ValueError(f"unknown heading {heading!r}{hint}")
        if is_zone and (where or values):
            self.zones.append(
                ZoneEntry.model_validate(where | values).model_copy(update={"origin": row.place})
            )
        elif values:
            self._keep_rule(where, values, row.place, selecting)

    def _keep_rule(
        self, where: dict[str, tuple[str, ...]], values: dict[str, Any], place: str, selecting: set[str]
    ) -> None:
        if not where:
            raise ValueError(f"it needs a {' or '.join(sorted(selecting))} to say what its values are for")
        # Not validated again, which would make plain text of the exact names.
        selection = Where.model_construct(None, **where)
        for other in (each for each in self.rules if each.where == selection):
            for name in values.keys() & other.values.keys():
                if not _same(name, values[name], other.values[name]):
                    raise ValueError(
                        f"{other.origin} gives the same elements another {name}. Keep one of them"
                    )
        self.rules.append(SettingsRule.model_construct(where=selection, values=values, origin=place))


@contextmanager
def _at(place: str) -> Iterator[None]:
    """Turn a faulty value into a SettingsError that names its row."""
    try:
        yield
    except ValidationError as error:
        raise SettingsError(f"{place}: {error.errors()[0]['msg'].removeprefix('Value error, ')}") from error
    except ValueError as error:
        raise SettingsError(f"{place}: {error}") from error


def _patterns(key: str, text: str, exact: bool) -> tuple[str, ...]:
    """Return the entries of a cell. On a sheet that lists the model's own names, it holds one such name."""
    if exact and key != "guid":
        return (ExactName("" if text == layout.UNNAMED else text),)
    entries = re.split(r"[;,\n]" if key in ("grid", "tag", "guid") else r"[;\n]", text)
    return tuple(filter(None, map(str.strip, entries))) or (text,)


def _refuse_bare_number(key: str, cell: object) -> None:
    """Raise ValueError for a number without its unit, which would be read as metric. Zero needs none."""
    parameter, text = all_parameters().get(key), text_of(cell)
    name = parameter.name if parameter else key
    is_bare = re.fullmatch(r"[-+−]?[\d.,]+([eE][-+]?\d+)?", text) and text.strip("+-−0.,")
    if is_bare and (us_unit_of(name) or parameter in _STRENGTHS):
        with printed_in(US):
            example = example_of(parameter) if parameter else f'"{text} {us_unit_of(name)}"'
        raise ValueError(f"{name}: {text} has no unit. With US units, type the unit too, as in {example}")


def _parameter_value(key: str, cell: object) -> Any:
    """Return a parameter's value as it would stand in a settings file. Raises ValueError."""
    parameter = all_parameters()[key]
    try:
        value = without_unit(parameter.name, value_of(cell, parameter.name))
        parameter.read(value)
    except ValueError as error:
        raise ValueError(f"{parameter.name}: {error}") from error
    return value


def _option_value(key: str, cell: object) -> Any:
    """Return the value of another table's key as text, from which its own type is read."""
    text = text_of(without_unit(key, value_of(cell, key)))
    return (
        text.replace(",", ".")
        if key in OPTIONS and OPTIONS[key].unit and re.fullmatch(r"-?\d+,\d\d?", text)
        else text
    )


def _same(name: str, first: Any, second: Any) -> bool:
    if parameter := all_parameters().get(name.lower()):
        return bool(parameter.read(first) == parameter.read(second))
    return str(first).casefold() == str(second).casefold()


def _with_settings(settings: Settings, answers: dict[str, tuple[Any, str]], path: Path) -> Settings:
    """Return the settings with the answers that hold for the whole model."""
    before = settings.as_written()
    document = deepcopy(before)
    for name, (value, place) in answers.items():
        *tables, key = name.split(".")
        table = document
        for inner in tables:
            if not isinstance(table := table.setdefault(inner, {}), dict):
                raise SettingsError(f"{place}: {name} is no single setting")
        table[key] = value
    joined = settings_from(document, path, {name: place for name, (_, place) in answers.items()})
    after = joined.as_written()
    for name, (value, place) in answers.items():
        stated = _looked_up(before, name)
        if stated is not None and not _same(name.removeprefix("defaults."), stated, _looked_up(after, name)):
            raise SettingsError(
                f"{place} gives {name.removeprefix('defaults.')} = {value}, and "
                f"{settings.path or 'the settings'} has {stated}. Keep one of them."
            )
    return joined


def _looked_up(document: Any, name: str) -> Any:
    """Return the value of a dotted key, or None."""
    for key in name.split("."):
        document = (document or {}).get(key)
    return document


def _narrowness(rule: SettingsRule) -> tuple[int, int]:
    """Return a key that sorts first the rules which others outrank."""
    ranks = [_WIDEST_FIRST.index(key) for key, patterns in rule.where if patterns]
    return max(ranks), -len(rule.where.guid) if rule.where.guid else len(ranks)
