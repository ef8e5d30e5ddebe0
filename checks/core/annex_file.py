"""Reads a national annex from a data file, in which each value names its source or is unconfirmed."""

from __future__ import annotations

from pathlib import Path
from typing import Any, TypeVar

from pydantic import BaseModel, ConfigDict, ValidationError

from checks.core.registry import UNCONFIRMED, CodeError, Factor
from checks.core.results import Advisory
from checks.core.toml_file import nearest, read_toml

_IN_DESIGN_BASIS = {
    "gamma_c": "Partial factor for concrete",
    "gamma_c_plain": "Partial factor for plain concrete",
    "gamma_s": "Partial factor for reinforcement",
    "gamma_V": "Partial factor for shear",
    "gamma_cE": "Partial factor for the modulus of concrete",
    "class_factor": "Factor on these for the safety and control classes",
    "alpha_cc": "Long-term effects on the compressive strength",
    "alpha_ct": "Long-term effects on the tensile strength",
    "k_tc": "Long-term effects on the compressive strength",
    "theta_0": "Basic inclination for imperfections",
}


class NationalValues(BaseModel):
    """The base class of each code's `Annex`."""

    model_config = ConfigDict(frozen=True, extra="forbid")

    name: str
    title: str
    sources: dict[str, str]
    unconfirmed: frozenset[str]

    def __hash__(self) -> int:
        return hash(self.name)

    def factors(self) -> tuple[Factor, ...]:
        """Return those of the annex's values that a design basis states."""
        sources = self.sources | dict.fromkeys(self.unconfirmed, "Unconfirmed")
        return tuple(
            Factor(name, what, getattr(self, name), sources.get(name, ""))
            for name, what in _IN_DESIGN_BASIS.items()
            if hasattr(self, name)
        )

    def advisories(self, *used: str) -> tuple[Advisory, ...]:
        """Return an advisory for each of the named values that is unconfirmed."""
        return tuple(
            Advisory(
                f"{UNCONFIRMED}{key}", f"{key} of annex {self.name} is unconfirmed: see the printed annex."
            )
            for key in used
            if key in self.unconfirmed
        )


def unconfirmed_rule(name: str, what: str) -> Advisory:
    """Return the advisory on a rule that was seen neither in the code's text nor in a source quoting it."""
    return Advisory(f"{UNCONFIRMED}{name}", f"{what}: this is unconfirmed, so see the printed code.")


A = TypeVar("A", bound=NationalValues)


def shipped(folder: Path) -> list[str]:
    """Return the names of the annexes in a folder."""
    return sorted(path.stem for path in folder.glob("*.toml"))


def read_annex(kind: type[A], folder: Path, annex: str | Path) -> A:
    """Return an annex. `annex` names a file in `folder`, or is the path of the user's own."""
    path = annex if isinstance(annex, Path) else _shipped_path(folder, annex)
    try:
        document = read_toml(path)
        known = set(kind.model_fields) - set(NationalValues.model_fields)
        entries = _entries(document, folder, known)
        name = str(document.get("name", path.stem))
        return kind(
            name=name,
            title=str(document.get("title", name)),
            sources={key: str(entry["source"]) for key, entry in entries.items() if "source" in entry},
            unconfirmed=frozenset(key for key in known if key not in entries or entries[key]["unconfirmed"]),
            **{key: entry["value"] for key, entry in entries.items()},
        )
    except ValidationError as error:
        faults = "; ".join(f"{fault['loc'][0]}: {fault['msg']}" for fault in error.errors()[:5])
        raise CodeError(f"{path}: {faults}") from error
    except ValueError as error:
        raise CodeError(f"{path}: {error}") from error


def _shipped_path(folder: Path, name: str) -> Path:
    names = shipped(folder)
    if name.upper() not in names:
        raise CodeError(f"unknown annex {name!r}; choose from {', '.join(names)}, or name a .toml file")
    return folder / f"{name.upper()}.toml"


def _entries(document: dict[str, Any], folder: Path, known: set[str]) -> dict[str, dict[str, Any]]:
    for key in document.keys() - {"name", "title", "extends", "values"}:
        raise ValueError(f"unknown key {key!r}; national values go under [values]")
    entries: dict[str, dict[str, Any]] = {}
    if "extends" in document:
        if str(document["extends"]).upper() not in shipped(folder):
            raise ValueError(f"extends must name one of {', '.join(shipped(folder))}")
        entries = _entries(read_toml(_shipped_path(folder, document["extends"])), folder, known)
    values = document.get("values", {})
    if not isinstance(values, dict):
        raise ValueError("values must be a table")
    for key, entry in values.items():
        if key not in known:
            raise ValueError(f"unknown value {key!r}{nearest(key, known)}")
        entries[key] = _entry(key, entry)
    return entries


def _entry(key: str, entry: object) -> dict[str, Any]:
    """Return one value with its source. A value that names no source counts as unconfirmed."""
    if not isinstance(entry, dict) or not entry.keys() & {"value", "source", "unconfirmed"}:
        return {"value": entry, "unconfirmed": True}
    if "value" not in entry or entry.keys() - {"value", "source", "unconfirmed"}:
        raise ValueError(f'{key} must read {{ value = ..., source = "..." }}')
    return {**entry, "unconfirmed": entry.get("unconfirmed", False) or "source" not in entry}
