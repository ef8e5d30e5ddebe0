"""What a settings file may hold."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import AbstractContextManager
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from pydantic import (
    AfterValidator,
    BeforeValidator,
    Field,
    PrivateAttr,
    StringConstraints,
    create_model,
    model_validator,
)

from checks.core.check_specs import Check
from checks.core.toml_file import nearest
from checks.core.units import SYSTEMS, printed_in, system_in
from mapping.settings.forces import ForceOptions
from mapping.settings.gravity import AnalysisOptions, GravityOptions
from mapping.settings.parameters import all_parameters, loads
from mapping.settings.table import Patterns, Table
from mapping.settings.wind import WindOptions


def _checked(values: dict[str, Any]) -> dict[str, Any]:
    """Return the values as written, under the parameters' own spelling of their names."""
    parameters = all_parameters()
    checked: dict[str, Any] = {}
    for key, value in values.items():
        parameter = parameters.get(key.lower())
        if parameter is None:
            raise ValueError(
                f"unknown key {key!r}{nearest(key, (each.name for each in parameters.values()))}"
            )
        if parameter.name in checked:
            raise ValueError(f"{parameter.name} is given twice")
        try:
            parameter.read(value)
        except ValueError as error:
            raise ValueError(f"{key}: {error}") from error
        checked[parameter.name] = value
    return checked


Word = Annotated[str, StringConstraints(strip_whitespace=True, min_length=1)]
Values = Annotated[dict[str, Any], AfterValidator(_checked)]


def _as_text(written: object) -> object:
    """Return a number or a date as text, since a project's number and revision are often typed as such."""
    return str(written) if type(written) in (int, float, date) else written


Line = Annotated[str, BeforeValidator(_as_text), StringConstraints(strip_whitespace=True, max_length=200)]


class Project(Table):
    """The title block of the reports."""

    name: Line = ""
    number: Line = ""
    revision: Line = ""
    author: Line = ""
    checker: Line = ""


class CodeChoice(Table):
    """A design code and its national annex."""

    code: Word | None = None
    annex: Word | None = None


def _check_names(written: object) -> object:
    """Return the names in a list of checks, which may also be one text such as "slenderness,punching"."""
    listed = [written] if isinstance(written, str) else written
    if not isinstance(listed, list | tuple):
        raise ValueError('write a list, such as ["slenderness", "punching"]')
    # PowerShell hands over an unquoted list with spaces for its commas.
    names = [name for entry in listed for name in str(entry).lower().replace(",", " ").split()]
    for name in names:
        if name not in list(Check):
            raise ValueError(f"unknown check {name!r}; choose from {', '.join(Check)}")
    if not names:
        raise ValueError(f"no check is named; choose from {', '.join(Check)}")
    return names


CheckList = Annotated[tuple[Check, ...], BeforeValidator(_check_names)]


def _units_name(name: str) -> str:
    if name.strip().upper() not in SYSTEMS:
        raise ValueError(f"unknown units {name!r}; choose from {', '.join(SYSTEMS)}")
    return name.strip().upper()


class GeneralDesign(CodeChoice):
    """The keys of `[design]` itself."""

    checks: CheckList = tuple(Check)
    units: Annotated[str, AfterValidator(_units_name)] = "SI"  # of what people read

    def choice_for(self, check: Check) -> tuple[str, str | None]:
        """Return a check's code and annex. A check with another code does not inherit the general annex."""
        own: CodeChoice = getattr(self, check.value)
        general = (self.code or "ec2").lower()
        code = (own.code or general).lower()
        return code, own.annex or (self.annex if code == general else None)


if TYPE_CHECKING:
    Design = GeneralDesign
else:
    # Each check has a table of its own, such as [design.punching].
    _TABLES = {check.value: (CodeChoice, CodeChoice()) for check in Check}
    Design = create_model("Design", __base__=GeneralDesign, **_TABLES)


class Where(Table):
    """The elements that a rule matches. Every key must match, and a list matches if any entry does."""

    guid: Patterns | None = None
    tag: Patterns | None = None
    name: Patterns | None = None
    type: Patterns | None = None
    material: Patterns | None = None
    storey: Patterns | None = None
    kind: Patterns | None = None


class SettingsRule(Table):
    """One `[[rules]]` entry: values for the elements that it matches."""

    where: Where
    values: Values
    origin: str = Field("", exclude=True)  # its row, if it is from the inputs workbook

    @model_validator(mode="before")
    @classmethod
    def _gather_values(cls, written: Any) -> Any:
        if not isinstance(written, dict):
            return written
        if "where" not in written:
            raise ValueError('it needs where = { name = "..." }; values for all elements go under [defaults]')
        return {"where": written["where"], "values": {k: v for k, v in written.items() if k != "where"}}


_ZONE_LOADS = (loads.DEAD.name, loads.LIVE.name, loads.CATEGORY.name, loads.SNOW.name)


class ZoneEntry(Table):
    """One `[[zones]]` entry: the loads under some spaces, or between grid lines."""

    space: Patterns | None = None
    grid: Patterns | None = None
    storey: Patterns | None = None
    values: Values
    origin: str = Field("", exclude=True)  # its row, if it is from the inputs workbook

    @model_validator(mode="before")
    @classmethod
    def _gather_values(cls, written: Any) -> Any:
        if not isinstance(written, dict):
            return written
        place = {key: written[key] for key in ("space", "grid", "storey") if key in written}
        return place | {"values": {key: value for key, value in written.items() if key not in place}}

    @model_validator(mode="after")
    def _has_a_place_and_a_load(self) -> ZoneEntry:
        if (self.space is None) == (self.grid is None):
            raise ValueError("a zone needs either a space or grid lines")
        if self.grid and len(self.grid) not in (2, 4):
            raise ValueError("grid takes two lines, or two in each direction, such as A, C, 1 and 3")
        if not self.values or not self.values.keys() <= set(_ZONE_LOADS):
            raise ValueError(f"a zone states one or more of {', '.join(_ZONE_LOADS)}, and nothing else")
        return self

    @property
    def described(self) -> str:
        """Return where the zone lies, in words."""
        place = f"space {' or '.join(self.space)}" if self.space else f"grid {', '.join(self.grid or ())}"
        return f"{place} in {' or '.join(self.storey)}" if self.storey else place


def _one_check(name: str) -> str:
    if name.lower() not in list(Check):
        raise ValueError(f"unknown check {name!r}; choose from {', '.join(Check)}")
    return name.lower()


class WaiverEntry(Table):
    """One `[[waivers]]` entry: a result, or a rule on some elements, that is accepted up to a utilisation."""

    result: Word = ""
    cause: Word = ""
    check: Annotated[Word, AfterValidator(_one_check)] = ""
    item: Word = ""
    clause: Word = ""
    where: Where = Where()
    reason: Word
    utilisation: Annotated[float, Field(ge=0)] | None = None

    @model_validator(mode="after")
    def _has_one_scope(self) -> WaiverEntry:
        if not (self.result or self.cause or self.check):
            raise ValueError('it needs result = "an issue id", or check = "..." for many results')
        if self.result and self.model_fields_set - {"result", "reason", "utilisation"}:
            raise ValueError("a waiver for one result takes no cause, check, item, clause or where")
        return self


class Settings(Table):
    """A whole settings file."""

    project: Project = Project()
    design: Design = Design()
    defaults: Values = Field(default_factory=dict)
    rules: tuple[SettingsRule, ...] = ()
    zones: tuple[ZoneEntry, ...] = ()
    forces: ForceOptions = ForceOptions()
    gravity: GravityOptions = GravityOptions()
    analysis: AnalysisOptions = AnalysisOptions()
    wind: WindOptions | None = None
    waivers: tuple[WaiverEntry, ...] = ()

    _path: Path | None = PrivateAttr(None)
    _workbook: Path | None = PrivateAttr(None)
    _answers: Mapping[str, tuple[Any, str]] = PrivateAttr(default_factory=dict)

    @property
    def path(self) -> Path | None:
        """Return the file that the settings were read from, if any."""
        return self._path

    @property
    def workbook(self) -> Path | None:
        """Return the inputs workbook whose answers are among the settings, if any."""
        return self._workbook

    def read_from(
        self, path: Path | None, workbook: Path, answers: Mapping[str, tuple[Any, str]]
    ) -> Settings:
        """Return the same settings, noting their files, and the workbook's values and rows by dotted key."""
        settings = self.model_copy()
        settings._path, settings._workbook, settings._answers = path, workbook, answers
        return settings

    def where_chosen(self, name: str) -> str:
        """Return the row of the workbook that names a code or an annex, or else the file of the settings."""
        rows = (
            row
            for key, (value, row) in self._answers.items()
            if key.startswith("design.") and value.lower() == name.lower()
        )
        return next(rows, str(self._path or self._workbook or "settings"))

    def printing(self) -> AbstractContextManager[None]:
        """Return a block within which every quantity is printed in the chosen units."""
        return printed_in(system_in({"design": self.design.model_dump(exclude_unset=True)}))

    def beside(self, name: str) -> Path:
        """Return a path that is written in the settings, which is relative to their file."""
        file = self._path or self._workbook
        return (file.parent if file else Path()) / name

    def as_written(self) -> dict[str, Any]:
        """Return only what the user set, in the shape of the file."""
        written = self.model_dump(mode="json", exclude_unset=True)
        for entry in (*written.get("rules", ()), *written.get("zones", ())):
            entry.update(entry.pop("values"))
        return written
