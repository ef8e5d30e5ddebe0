"""The rule that a column has a bar in each corner, or enough of them round a circle."""

from __future__ import annotations

import numpy as np

from checks.common.detailing.inputs import PlacedCage
from checks.common.detailing.rule_results import Rule, RuleRecord, ratio
from checks.core import units
from checks.core.results import Place, Result
from checks.core.units import Quantity
from checks.core.wording import counted

_MAX_CORNER_OFFSET = 50.0  # mm: a bar that stands further from where a corner bar would is not in the corner


def verify_corner_bars(place: Place, length: PlacedCage, in_circle: int, clause: str) -> Result:
    """Return the verdict on a bar in each corner, or on the number of bars in a round column."""
    record, cage = RuleRecord(place, Rule.CORNER_BARS), length.cage
    count = record.step("bars", len(cage.section), text="Main bars in the section")
    bars, corners = length.bars[cage.section], len(cage.corners)
    if not corners:
        message = f"The round column has {counted(count, 'main bar')}; the minimum is {in_circle}."
        utilisation = ratio(in_circle, count)
        if utilisation <= 1:
            return record.verdict(utilisation, clause, message)
        return record.failure(utilisation, clause, message, "Add bars.", bars, length.point(cage.level))
    corner = int(np.argmax(cage.corner_offset))
    offset = record.step(
        "offset", cage.corner_offset[corner], Quantity.LENGTH, "", "Of a corner's nearest bar"
    )
    if offset <= _MAX_CORNER_OFFSET:
        return record.verdict(corners / max(count, corners), clause, "Each corner has a bar.")
    empty = f"{(cage.corner_offset > _MAX_CORNER_OFFSET).sum()} of the {corners} corners"
    message = f"No main bar stands in {empty}; the nearest is {units.length(offset)} too far off."
    at = length.point(cage.level, cage.corners[corner])
    return record.failure(offset / _MAX_CORNER_OFFSET, clause, message, "Put a bar in each corner.", bars, at)
