"""What a settings file may hold."""

from __future__ import annotations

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
from mapping.settings.forces import ForceOptions
from mapping.settings.gravity import AnalysisOptions, GravityOptions
from mapping.settings.parameters import all_parameters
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


class GeneralDesign(CodeChoice):
    """The keys of `[design]` itself."""

    checks: CheckList = tuple(Check)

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

    @model_validator(mode="before")
    @classmethod
    def _gather_values(cls, written: Any) -> Any:
        if not isinstance(written, dict):
            return written
        if "where" not in written:
            raise ValueError('it needs where = { name = "..." }; values for all elements go under [defaults]')
        return {"where": written["where"], "values": {k: v for k, v in written.items() if k != "where"}}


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

    design: Design = Design()
    defaults: Values = Field(default_factory=dict)
    rules: tuple[SettingsRule, ...] = ()
    forces: ForceOptions = ForceOptions()
    gravity: GravityOptions = GravityOptions()
    analysis: AnalysisOptions = AnalysisOptions()
    wind: WindOptions | None = None
    waivers: tuple[WaiverEntry, ...] = ()

    _path: Path | None = PrivateAttr(None)

    @property
    def path(self) -> Path | None:
        """Return the file that the settings were read from, if any."""
        return self._path

    def beside(self, name: str) -> Path:
        """Return a path that is written in the settings, which is relative to their file."""
        return (self._path.parent if self._path else Path()) / name

    def as_written(self) -> dict[str, Any]:
        """Return only what the user set, in the shape of the file."""
        written = self.model_dump(mode="json", exclude_unset=True)
        if self.rules:
            written["rules"] = [{"where": rule["where"], **rule["values"]} for rule in written["rules"]]
        return written
