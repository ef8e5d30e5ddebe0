"""Everything that one run found: the one thing that every report is written from."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from checks.core.analysis_results import AnalysisOverview, actions_left_out
from checks.core.check_specs import Check
from checks.core.registry import Factor
from checks.core.required_steel import RequiredSteel
from checks.core.results import Notice, Result, Skipped
from checks.core.units import UnitSystem, system_in
from ifc_reader.elements import Ignored
from ifc_reader.model import Model
from ifc_reader.selection import described


@dataclass(frozen=True)
class CodeUsed:
    """The design code and annex to which a check was made."""

    name: str  # as in the settings
    title: str
    annex: str

    @property
    def label(self) -> str:
        """Return the code's title with its annex."""
        return self.title + (f", annex {self.annex}" if self.annex else "")


@dataclass(frozen=True)
class Waiver:
    """The user's acceptance, up to a utilisation, of one result or else of a rule on some elements."""

    result: str  # its id
    reason: str
    utilisation: float | None = None
    cause: str = ""  # its id
    check: str = ""
    item: str = ""
    clause: str = ""
    where: tuple[tuple[str, tuple[str, ...]], ...] = ()  # each key with its patterns
    typed: bool = False  # in the workbook, and not in the settings

    @property
    def scope(self) -> str:
        """Return what the waiver covers, in words."""
        rule = " ".join(filter(None, (self.result.strip(), self.cause, self.check, self.item, self.clause)))
        return f"{rule} where {described(self.where)}" if self.where else rule

    @property
    def subject(self) -> str:
        """Return a text that begins with the waiver's check, as a result id does."""
        return self.result or self.check or self.cause.partition(":")[2]


@dataclass(frozen=True, eq=False)
class Run:
    """The results of checking one model, with the settings and codes that gave them."""

    model: Model
    version: str
    codes: Mapping[Check, CodeUsed]  # of the checks that ran, and no others
    results: tuple[Result, ...]
    skipped: tuple[Skipped, ...] = ()
    notices: tuple[Notice, ...] = ()
    settings: Mapping[str, Any] = field(default_factory=dict)  # as written
    settings_file: str = ""
    inputs_file: str = ""  # the workbook whose answers are among the settings
    # By element id. A column has shape, size_mm and length_mm; a slab has thickness_mm.
    sizes: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)
    facts: Mapping[str, Any] = field(default_factory=dict)  # plain figures, such as the balance of loads
    waivers: tuple[Waiver, ...] = ()
    # The ids of the elements that count as "structure", "load" and "void", and the elements that do not.
    bodies: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    ignored: tuple[Ignored, ...] = ()
    analysis: AnalysisOverview | None = None  # if the built-in analysis gave any force
    project: Mapping[str, str] = field(default_factory=dict)  # what `[project]` states
    factors: Mapping[str, tuple[Factor, ...]] = field(default_factory=dict)  # by the label of each code
    required_steel: tuple[RequiredSteel, ...] = ()  # of the members that have no bars
    # By element id: the checks that could not verify a member, because it has no bars.
    unverified: Mapping[str, tuple[Check, ...]] = field(default_factory=dict)

    @property
    def units(self) -> UnitSystem:
        """Return the units in which people read this run."""
        return system_in(self.settings)

    @property
    def left_out(self) -> tuple[str, ...]:
        """Return the actions that the built-in analysis left out, if it has run."""
        figures = self.facts.get("gravity")
        return actions_left_out(bool(figures.get("wind"))) if figures else ()

    @cached_property
    def checks_not_run(self) -> tuple[Check, ...]:
        """Return the checks that the user left out."""
        return tuple(check for check in Check if check not in self.codes)

    def omits(self, result_id: str) -> bool:
        """Return True if a result id is of a check that was not run."""
        return result_id.strip().partition(":")[0] in self.checks_not_run
