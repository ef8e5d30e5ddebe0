"""The layers of bars in slabs and walls: which are main bars, and their minimum area and maximum spacing."""

from __future__ import annotations

import numpy as np

from checks.common.detailing.inputs import Face, PanelLayer, SlabInput
from checks.common.detailing.reinforcement_limits import verify_minimum
from checks.common.detailing.rule_results import RuleRecord
from checks.common.detailing.wording import excess
from checks.core import units
from checks.core.formula import Formula
from checks.core.results import Result
from checks.core.units import Quantity
from checks.core.values import Assumption

METRE = 1000.0  # mm: a layer's areas are per mm of width, and are reported per metre

_ONE_WAY = Assumption(
    "one_way",
    "The slab is taken to span one way, so that its lighter bars are secondary",
    "Set one_way = true or false in a rule for these slabs",
)
_BOTTOM_IN_TENSION = Assumption(
    "a waiver",
    "A stretch of slab with top bars only is taken to need bottom bars too",
    "Add bottom bars, or waive the result if the slab only hogs there",
)


def spanning_layers(slab: SlabInput) -> tuple[list[PanelLayer], PanelLayer]:
    """Return the layers that need the minimum reinforcement, and the heaviest of them: the main bars.

    They are the bottom layers, or the top ones in a slab that has no others.
    """
    spanning = [each for each in slab.layers if each.face is not Face.TOP] or list(slab.layers)
    return spanning, max(spanning, key=lambda each: round(each.typical, 3))


def is_secondary(
    record: RuleRecord, slab: SlabInput, layer: PanelLayer, main: PanelLayer, fit_as_main: bool
) -> bool:
    """Return True for secondary bars. Unless it is stated, they are those that would not do as main bars."""
    if layer.direction == main.direction:
        return False
    if slab.one_way:
        return record.given("one_way", slab.one_way, text="The slab spans one way")
    if not fit_as_main:
        record.assume(_ONE_WAY)
    return not fit_as_main


def verify_layer_minimum(
    record: RuleRecord,
    layer: PanelLayer,
    minimum: float,
    clause: str,
    where: str,
    floor: float = 0.0,
    by: Formula | None = None,
) -> Result:
    """Return the verdict on a layer's lightest metre of width. `minimum` and `floor` are in mm² per mm.

    `by` gives the minimum for a metre.
    """
    areas, bars, at = (layer.min_area * METRE, minimum * METRE), layer.lightest.bars, layer.lightest.at[0]
    return verify_minimum(record, areas, clause, where, bars, at, floor * METRE, Quantity.AREA_PER_WIDTH, by)


def verify_layer_spacing(
    record: RuleRecord, layer: PanelLayer, limit: float, clause: str, where: str, by: Formula | None = None
) -> Result:
    """Return the verdict on a layer's widest gap, against the spacing `limit` in mm, which `by` gives."""
    limit = round(record.step("s_max", limit, Quantity.LENGTH, clause, "Maximum bar spacing", by=by))
    wide = layer.gap > limit
    if (wide & ~layer.bare).any():
        wide &= ~layer.bare
    elif wide.any():
        record.assume(_BOTTOM_IN_TENSION)
    row = int(np.argmax(layer.gap * wide if wide.any() else layer.gap))
    s = record.step("s", layer.gap[row], Quantity.LENGTH, text="The widest stretch without a bar")
    if s <= limit:
        message = f"Gaps {where} are up to {units.length(s)}; {units.length(limit)} is allowed."
        return record.verdict(s / limit, clause, message)
    message = f"There is a gap of {units.length(s)} {where}, {excess(s, limit)} allowed."
    remedy, gaps = f"Space the bars at {units.length(limit)} or closer.", layer.gap_locations
    return record.failure(s / limit, clause, message, remedy, gaps.bars[wide], gaps.at[row])


def named_in_slab(layer: PanelLayer) -> str:
    """Return a slab's layer in words, such as "in the bottom bars along X"."""
    bars = "bars" if layer.face is Face.BOTH else f"{layer.face} bars"
    skew = f"at {units.text(layer.heading, Quantity.ANGLE)} to X"
    return f"in the {bars} " + {0: "along X", 90: "along Y"}.get(layer.heading, skew)


def named_in_wall(layer: PanelLayer) -> str:
    """Return a wall's layer in words, such as "in the vertical bars at one face"."""
    bars = "vertical bars" if layer.direction == 0 else "horizontal bars"
    return f"in the {bars}" if layer.face is Face.BOTH else f"in the {bars} at one face"
