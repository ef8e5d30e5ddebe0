"""The sources of force in their order: a table, stated forces, results in the IFC, defaults, our analysis."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from checks.core.actions import Loading
from checks.core.concrete import ConcreteRules
from checks.core.loads import LoadRules
from mapping.building import Building
from mapping.forces.comparison.compared import ComparedForces, Comparison
from mapping.forces.comparison.drawn_weight import DrawnWeight
from mapping.forces.comparison.given import GivenForces
from mapping.forces.comparison.own_analysis import OwnAnalysis
from mapping.forces.gravity.analysis import GravityAnalysis
from mapping.forces.ifc_results import result_forces
from mapping.forces.source import Forces, ForceSource
from mapping.forces.stated import ElementForces, InputSetForces, StatedForces
from mapping.forces.tables.source import table_forces
from mapping.loads.applied import ModelLoads
from mapping.loads.model_loads import model_loads


class ForcePriority:
    """A building's sources of design force, which are read once and shared between the codes."""

    def __init__(self, building: Building, tables: Sequence[Path], beside: Path | None = None) -> None:
        """`beside` is the table beside the model, which is read if no others are named."""
        self._building = building
        self._tables = table_forces(tables, building, beside)
        inputs = building.inputs
        self._given = [*self._tables.sources, ElementForces(inputs), InputSetForces(inputs)]
        self._weight = DrawnWeight(building)
        self._model_loads = self._loads() if building.settings.gravity.enabled else None
        self._analyses: dict[ConcreteRules, GravityAnalysis] = {}
        self._by_rules: dict[tuple[LoadRules, ConcreteRules], Forces] = {}
        self._in_use: list[tuple[GravityAnalysis, ForceSource]] = []

    def under(self, rules: LoadRules, concrete: ConcreteRules | None = None) -> Forces:
        """Return the design forces under one code's load factors and its modulus of concrete."""
        building, concrete = self._building, concrete or self._building.concrete_rules
        rules = rules.with_service_level_wind() if building.settings.wind else rules
        if (rules, concrete) not in self._by_rules:
            given = GivenForces([*self._given, result_forces(building, rules)], StatedForces(building.inputs))
            sources, second_opinion = [*given.sources, given.defaults], None
            if self._model_loads:
                analysis = GravityAnalysis(building.under(concrete), self._model_loads)
                analysis = self._analyses.setdefault(concrete, analysis)
                sources.append(analysis.under(rules))
                self._in_use.append((analysis, sources[-1]))
                # A source of its own, so that an analysis which gives no forces adds no notices.
                second_opinion = analysis.as_second_opinion
            comparison = Comparison(building, given, self._weight, OwnAnalysis(second_opinion, rules))
            self._by_rules[rules, concrete] = ComparedForces([*sources, self._tables, comparison], comparison)
        return self._by_rules[rules, concrete]

    def analysis_in_use(self) -> tuple[GravityAnalysis, ForceSource] | None:
        """Return the first analysis that has given any forces, with the source that it gave them as."""
        return next((each for each in self._in_use if each[1].facts()), None)

    def weighed(self) -> set[str] | None:
        """Return the ids of the elements that weigh in the analysis; None if it has given no forces."""
        used = self.analysis_in_use()
        return {element.id for element in used[0].solution.loads.weighed} if used else None

    def _loads(self) -> ModelLoads:
        """Return the model's loads, with the axial forces that a table or a rule gives to columns."""
        better = Forces(self._given)
        found = ((length, better.column(length)) for length in self._building.structure.lengths)
        given = {at: max(load.N for load in each.loads) for at, each in found if isinstance(each, Loading)}
        return replace(model_loads(self._building), given=given)
