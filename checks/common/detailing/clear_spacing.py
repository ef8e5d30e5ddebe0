"""The comparison of the clear distance between parallel bars with the minimum that a code gives."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from checks.common.detailing.inputs import CLEAR_REACH, ClearSpacingInput
from checks.common.detailing.rule_results import Rule, RuleRecord, capped_ratio, rounded_up
from checks.common.detailing.wording import rounded_bar, shortfall
from checks.core import units
from checks.core.arrays import Floats
from checks.core.formula import Formula
from checks.core.results import Advisory, Result
from checks.core.units import Quantity
from checks.core.values import Source, SourcedValue
from checks.core.wording import counted

_MAX_AGGREGATE = 32.0  # mm: the coarsest in ordinary building concrete
_NO_AGGREGATE: SourcedValue[float] = SourcedValue.guess(
    16.0,
    "aggregate_mm",
    "The largest aggregate size is not stated; 16 mm is assumed",
    "Set aggregate_mm = 16 (your size) under [defaults]",
)


def verify_clear_spacing(
    pairs: ClearSpacingInput,
    a_min: Callable[[float], Floats],
    clause: str,
    *advisories: Advisory,
    by: Callable[[int, float], Formula] | None = None,
) -> Result:
    """Return the verdict on the closest pair. `a_min` gives the minimum gaps for an aggregate size.

    `by` gives the clause for one pair and that size.
    """
    record = RuleRecord(pairs.place, Rule.CLEAR_SPACING)
    if not len(pairs.gap):
        message = f"Laps and bundles apart, no two parallel bars are within {units.length(CLEAR_REACH)}."
        return record.verdict(0.0, clause, message)
    suits_any = (pairs.gap >= rounded_up(a_min(_MAX_AGGREGATE))).all()
    d_g = pairs.aggregate or (SourcedValue(_MAX_AGGREGATE, Source.DEFAULT) if suits_any else _NO_AGGREGATE)
    minima = rounded_up(a_min(record.given("d_g", d_g, Quantity.LENGTH, text="Largest aggregate size")))
    record.advise(*advisories)
    row = int(np.argmin(pairs.gap / minima))
    phi = record.step("diameter", pairs.diameter[row], Quantity.LENGTH, text="The larger bar or bundle")
    exact = by(row, d_g.value).if_it_is(minima[row]) if by else None
    minimum = record.step("a_min", minima[row], Quantity.LENGTH, clause, "Minimum clear distance", by=exact)
    gap = record.step("a", pairs.gap[row], Quantity.LENGTH, text="Measured between the bars")
    apart = f"{units.length(gap)} clear" if gap >= 0 else f"{units.length(-gap)} into each other"
    if gap >= minimum:
        message = f"The closest parallel bars are {apart}; {units.length(minimum)} is needed."
        return record.verdict(minimum / gap, clause, message)
    close, final = pairs.gap < minima, bool((pairs.gap < rounded_up(a_min(0.0))).any())
    message = (
        f"Parallel bars of up to {rounded_bar(phi)} lie {apart}, {shortfall(gap, minimum)} gap that is "
        f"needed ({counted(int(close.sum()), 'pair')} too close)."
    )
    remedy = "Move the bars apart, bundle them, or use fewer and larger bars."
    bars, at = pairs.locations.bars[close], pairs.locations.at[row]
    return record.failure(capped_ratio(minimum, gap), clause, message, remedy, bars, at, final)
