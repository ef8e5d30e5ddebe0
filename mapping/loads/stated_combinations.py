"""Adds to a code's load combinations those of the Revit model that are heavier than any of them."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from checks.core.loads import Combination, LoadRules
from checks.core.results import Notice
from ifc_reader.analysis_model import ActionType, LoadCombination
from ifc_reader.errors import ModelError
from ifc_reader.wording import listed
from mapping.building import Building
from mapping.loads.load_cases import action_type_of

_IMPOSED, _CLIMATIC = (ActionType.IMPOSED, ActionType.UNKNOWN), (ActionType.SNOW, ActionType.WIND)
_ROUNDING = 0.011  # factors such as 0.89 x 1.35 are typed to two decimals


def with_stated_combinations(rules: LoadRules, building: Building) -> LoadRules:
    """Return the rules with each of the model's ultimate combinations that none of theirs covers."""
    heavier = tuple(_heavier(rules, building))
    return replace(rules, combinations=(*rules.combinations, *heavier)) if heavier else rules


def stated_combination_notices(rules: LoadRules, building: Building) -> list[Notice]:
    """Return a notice that names the combinations which are added to the code's, if there are any."""
    names = [each.name for each in _heavier(rules, building)]
    message = f"The model has heavier load combinations than the code, which are used too: {listed(names)}."
    return [Notice(message)] if names else []


def _heavier(rules: LoadRules, building: Building) -> Iterator[Combination]:
    """Yield the combinations that are not covered, each with its largest factor for each type of action."""
    known = list(rules.combinations)
    for stated in building.model.stated_combinations:
        G, Q, climatic = (
            _largest(stated, types, building) for types in ((ActionType.PERMANENT,), _IMPOSED, _CLIMATIC)
        )
        if not any(_covers(each, G, Q, climatic) for each in known):
            try:
                known.append(Combination(stated.name, max(G, 1.0), Q or climatic, False, climatic or None))
            except ValueError as error:
                raise ModelError(f"in Revit's load combinations, {error}") from error
            yield known[-1]


def _largest(combination: LoadCombination, types: tuple[ActionType, ...], building: Building) -> float:
    options = building.settings.forces
    factors = (abs(f) for case, f in combination.factors.items() if action_type_of(case, options) in types)
    return max(factors, default=0.0)


def _covers(rule: Combination, G: float, Q: float, climatic: float) -> bool:
    """Return True if a rule's factors are no smaller. An accompanying action is taken at psi_0 = 0.7."""
    on_climatic = rule.imposed_factor(0.7) if rule.with_psi_0 else rule.gamma_snow_wind or rule.gamma_Q
    margins = rule.gamma_G - G, rule.imposed_factor(0.7) - Q, on_climatic - climatic
    return min(margins) > -_ROUNDING
