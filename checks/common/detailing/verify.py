"""Hands each detailing input to a code's rules, and reports the defects of the model that no code allows."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from checks.common.detailing.inputs import BundleInput, DetailingInput, DuplicateInput, StrayInput
from checks.common.detailing.rule_results import Rule, RuleRecord
from checks.common.detailing.uncertainties import RuleAt, detailing_uncertainties
from checks.core import units
from checks.core.bounds import within_bounds
from checks.core.results import Result, Status
from checks.core.units import Quantity
from checks.core.wording import counted

_DEFECT_UTILISATION = 1.01  # a defect has no ratio of its own, and should not outrank a lack of strength
_COINCIDENT = 1.0  # mm: the distance within which an equal bar counts as a copy


def verify_detailing(
    inputs: Sequence[DetailingInput], verifiers: Mapping[type, Callable[[Any], list[Result]]]
) -> list[Result]:
    """Return the results of all inputs. `verifiers` holds a code's rules for each type that is no defect."""
    # A code with no rule on bundles leaves them to its cover and clear spacing.
    verifiers = {
        StrayInput: _stray_bars,
        DuplicateInput: _duplicate_bars,
        BundleInput: lambda _: [],
        **verifiers,
    }
    found = [(each, result) for each in inputs for result in verifiers[type(each)](each)]

    def again(rule: RuleAt) -> Result:
        results = verifiers[type(rule.member)](rule.member)
        # A rule that no longer applies cannot fail.
        lapsed = replace(rule.result, status=Status.PASS)
        return next((each for each in results if each.id == rule.result.id), lapsed)

    rules = [RuleAt(*each) for each in found]
    results = [result for _, result in found]
    return within_bounds(rules, results, detailing_uncertainties, lambda some: list(map(again, some)))


def _stray_bars(strays: StrayInput) -> list[Result]:
    """Return the failure of the bars that leave the concrete."""
    record, row = RuleRecord(strays.place, Rule.OUTSIDE), int(np.argmax(strays.outside))
    outside, length = strays.outside[row], strays.length[row]
    count = record.step("bars", len(strays.outside), text="Bars that leave the concrete")
    record.step("l_outside", outside, Quantity.LENGTH, text="The longest stretch in no concrete")
    record.step("l_bar", length, Quantity.LENGTH, text="That bar's length")
    if strays.starters:
        record.locate(strays.locations.bars, strays.locations.at[row])
        why = f"The footing or the next pour is not in the model: {counted(count, 'bar')} would lie in it."
        return [record.not_checked(why, "Model the concrete that these bars lead to.", defect=True)]
    if strays.assumed_if_failing:
        record.assume(strays.assumed_if_failing)
    extent = f"{units.length(outside)} of {units.length(length)}"
    message = f"{counted(count, 'bar')} outside the concrete, by up to {extent}."
    remedy = "Move or shorten the bars, or model the concrete round them."
    utilisation = _DEFECT_UTILISATION + outside / max(length, outside, 1)
    return [record.failure(utilisation, "", message, remedy, strays.locations.bars, strays.locations.at[row])]


def _duplicate_bars(copies: DuplicateInput) -> list[Result]:
    """Return the failure of the bars that are drawn twice."""
    record, bars, at = RuleRecord(copies.place, Rule.DUPLICATE), copies.locations.bars, copies.locations.at
    count = record.step("bars", len(at), text=f"Copies within {units.length(_COINCIDENT)} of another bar")
    message = (
        f"{counted(count, 'bar')} drawn on top of an equal bar, within {units.length(_COINCIDENT)}. "
        "The checks count each once, but a bar schedule will not."
    )
    return [record.failure(_DEFECT_UTILISATION, "", message, "Delete the copies.", bars, at[0])]
