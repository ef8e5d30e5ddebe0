"""Steel that is stated as an area must keep the code's limits, as drawn bars must in the detailing check."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

from checks.common.columns.inputs import ColumnInput
from checks.common.columns.rules import ColumnRules
from checks.core import units
from checks.core.actions import Loading, NoForces
from checks.core.record import Record
from checks.core.results import Result
from checks.core.units import Quantity
from checks.core.values import Source

_ROUNDING = 1 + 1e-6  # of an area that is stated at exactly a limit


class Breach(NamedTuple):
    """A column's stated steel, and the limit on reinforcement that it breaks, in mm²."""

    column: ColumnInput
    area: float
    limit: float
    certain: bool  # it is broken whatever is assumed

    @property
    def too_much(self) -> bool:
        """Return True if it is the maximum that is broken."""
        return self.area > self.limit


def outside_limits(column: ColumnInput, rules: ColumnRules) -> Breach | None:
    """Return the limit that a column's stated steel breaks, or None."""
    bars = column.reinforcement
    if not bars or bars.drawn or bars.plain or bars.source is Source.ASSUMED:
        return None
    area, (minimum, maximum) = bars.weakest.area, rules.limits_on_stated_steel(column)
    if area > maximum * _ROUNDING:
        return Breach(column, area, maximum, certain=True)
    if area * _ROUNDING >= minimum:
        return None
    # A part of the minimum is a share of the section. The rest follows from N_Ed and the strengths.
    unloaded, _ = rules.limits_on_stated_steel(replace(column, forces=NoForces("", "")))
    N_is_known = isinstance(column.forces, Loading) and not column.forces.assumed
    all_known = N_is_known and not (column.f_ck.assumed or column.f_yk.assumed)
    return Breach(column, area, minimum, certain=all_known or area * _ROUNDING < unloaded)


def verdict_on_limits(record: Record, breach: Breach, resistance: str, rules: ColumnRules) -> Result:
    """Return the failure of stated steel. `resistance` is what the check of the column itself found."""
    column, area, limit, certain = breach
    clause = rules.cite("wall_limits" if column.is_wall else "limits") or rules.cite("check")
    name, side, most = (
        ("max", "above the maximum", "most") if breach.too_much else ("min", "below the minimum", "least")
    )
    record.step(f"A_s_{name}", limit, Quantity.AREA, clause, "The limit on reinforcement")
    stated, allowed = (f"{100 * each / column.outline.area:.3g} %" for each in (area, limit))
    message = f"The stated steel, {stated}, is {side} reinforcement of {allowed}. {resistance}"
    setting = "wall_steel_percent" if column.is_strip else "column_steel_percent"
    remedy = f"Provide at {most} {units.area(limit)} ({allowed}), and correct {setting}."
    ratio = max(area / limit, limit / area)
    return record.verdict(ratio, clause, message, remedy, fails_whatever_is_assumed=certain)
