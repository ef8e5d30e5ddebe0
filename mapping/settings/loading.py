"""Finds and reads a settings file, and loads the design codes that it names."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, get_args

from pydantic import BaseModel, TypeAdapter, ValidationError

from checks.core.check_specs import Check
from checks.core.registry import CODES, Code, CodeError, load_code
from checks.core.toml_file import nearest, read_toml
from mapping.files_beside import file_beside
from mapping.settings.parameters import all_parameters
from mapping.settings.schema import CheckList, Settings
from mapping.settings.table import SettingsError


def settings_beside(model: Path) -> Path | None:
    """Return NAME.toml or else ferrocheck.toml beside the model, if there is one."""
    return file_beside(model, ".toml", "ferrocheck.toml")


def load_settings(path: Path) -> Settings:
    """Return the settings in a file. Raises SettingsError."""
    try:
        written = read_toml(path)
    except ValueError as error:
        raise SettingsError(f"{path} {error}") from error
    return settings_from(written, path)


def settings_from(
    written: Mapping[str, Any], path: Path | None = None, rows: Mapping[str, str] | None = None
) -> Settings:
    """Return the settings in a dictionary. Raises SettingsError.

    `rows` has the place in the inputs workbook of each dotted key that comes from there.
    """
    try:
        settings = Settings.model_validate(dict(written))
    except ValidationError as error:
        for fault in error.errors():
            if row := _row_of(fault, rows or {}):
                raise SettingsError(f"{row}: {_worded(fault)}") from error
        faults = "\n  ".join(dict.fromkeys(_worded(fault) for fault in error.errors()[:10]))
        raise SettingsError(f"{path or 'settings'}: {faults}") from error
    settings._path = path
    return settings


def with_checks(settings: Settings, checks: str | Sequence[str] | None) -> Settings:
    """Return the settings with these checks in place of their own list; None leaves them as they are."""
    if checks is None:
        return settings
    try:
        chosen = TypeAdapter(CheckList).validate_python(checks)
    except ValidationError as error:
        raise SettingsError(f"--checks: {error.errors()[0]['msg'].removeprefix('Value error, ')}") from error
    return settings.model_copy(update={"design": settings.design.model_copy(update={"checks": chosen})})


def chosen_codes(settings: Settings) -> dict[Check, Code]:
    """Return the code of each check that is to run, in the order of the checks."""
    choices = {check: settings.design.choice_for(check) for check in Check if check in settings.design.checks}
    codes = {choice: named_code(*choice, settings) for choice in dict.fromkeys(choices.values())}
    return {check: codes[choice] for check, choice in choices.items()}


def named_code(name: str, annex: str | None, settings: Settings) -> Code:
    """Return a design code with its annex, which may be a file beside the settings."""
    try:
        return load_code(name, settings.beside(annex) if annex and annex.lower().endswith(".toml") else annex)
    except CodeError as error:
        at_fault = annex if annex and name in CODES else name
        raise SettingsError(f"{settings.where_chosen(at_fault)}: {error}") from error


def _row_of(fault: Mapping[str, Any], rows: Mapping[str, str]) -> str:
    """Return the first row that gives the key at fault, a part of it, or a key in the table at fault."""
    at_fault = "".join(f"{part}." for part in fault["loc"])
    return next(
        (
            row
            for key, row in rows.items()
            if f"{key}.".startswith(at_fault) or at_fault.startswith(f"{key}.")
        ),
        "",
    )


def _worded(fault: Mapping[str, Any]) -> str:
    """Return one of pydantic's errors in plain words."""
    *tables, last = fault["loc"]
    if fault["type"] != "extra_forbidden":
        return f"{_place(fault['loc'])}: {fault['msg'].removeprefix('Value error, ')}"
    if str(last).lower() in all_parameters():
        return f"{_place(tables)}: {last!r} belongs under [defaults] or in a rule"
    known = _keys_of(tables)
    return f"{_place(tables)}: unknown key {last!r}{nearest(last, known) or '; it takes ' + ', '.join(known)}"


def _place(location: list[str | int]) -> str:
    words = [f"no. {part + 1}" if isinstance(part, int) else part for part in location if part != "values"]
    return " ".join([f"[{words[0]}]", *words[1:]]) if words else "top level"


def _keys_of(tables: list[str | int]) -> list[str]:
    table: type[BaseModel] = Settings
    for name in tables:
        field = table.model_fields.get(str(name))
        kinds = (field.annotation, *get_args(field.annotation)) if field else ()
        table = next(
            (kind for kind in kinds if isinstance(kind, type) and issubclass(kind, BaseModel)), table
        )
    return list(table.model_fields)
