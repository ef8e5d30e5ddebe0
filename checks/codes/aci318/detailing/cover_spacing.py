"""The specified cover of table 20.5.1.3.1, the clear spacing of 25.2 and bundles. Lengths are in mm."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

import numpy as np

from checks.codes.aci318.anchorage.clauses import UP_TO_5, UP_TO_11
from checks.common.detailing.clear_spacing import verify_clear_spacing
from checks.common.detailing.cover import cover_verdict, record_governing_bar, verify_cover
from checks.common.detailing.inputs import BundleInput, ClearSpacingInput, CoverInput, Covers
from checks.common.detailing.rule_results import Rule, RuleRecord, capped_ratio, ratio
from checks.core.arrays import Floats, Mask
from checks.core.bars import INCH
from checks.core.results import Result
from checks.core.units import Quantity
from checks.core.values import SourcedValue

_CLAUSE = "20.5.1.3.1"
_MOST_IN_BUNDLE = 4  # 25.6.1.1
_NO_EXPOSURE = SourcedValue.guess(
    ("INTERIOR",),
    "exposure",
    "The exposure is not stated; the concrete is taken as neither in the weather nor in the ground",
    'Set exposure = "interior", "weather" or "earth" under [defaults], and in rules for members that differ',
)
_DRY = {"INTERIOR", "X0", "XC1"}  # any other class of EN 206 counts as weather
_REASONS = {
    "interior": "an interior member",
    "weather": "concrete in the weather or the ground",
    "earth": "concrete cast against the ground",
}


def specified_cover(exposure: str, d_b: Floats, slab_or_wall: bool) -> Floats:
    """Return the cover in inches of bars with these diameters in inches, cast in place without prestress."""
    if exposure == "earth":
        return np.full(len(d_b), 3.0)
    if exposure == "weather":
        return np.where(d_b > UP_TO_5, 2.0, 1.5)
    return np.where((d_b <= UP_TO_11) & slab_or_wall, 0.75, 1.5)


def cover(member: CoverInput) -> list[Result]:
    """Return the verdict on the cover in a member."""
    return [verify_cover(member, _cover_to_surface, _CLAUSE)]


def _cover_to_surface(record: RuleRecord, covers: Covers) -> Result:
    surface, stated = covers.surface, covers.surface.exposure or _NO_EXPOSURE
    exposure = "earth" if "EARTH" in stated.value else "interior" if set(stated.value) <= _DRY else "weather"
    if surface.on_ground:
        exposure = record.step("exposure", "earth", clause=_CLAUSE, text="The underside of a foundation")
    else:
        record.given(
            "exposure", SourcedValue(exposure, stated.source, stated.assumed), clause=_CLAUSE, text="Exposure"
        )
    # Covers are measured to whole millimetres, and are drawn to sixteenths of an inch.
    covers = replace(covers, cover=np.round(16 * covers.cover / INCH) / 16 * INCH)
    d_b, flat = covers.diameter / INCH, covers.in_slab or covers.in_wall
    bundled = np.minimum(d_b * np.sqrt(covers.bundle), 2) * (covers.bundle > 1)  # 20.5.1.3.5
    required, floor = (
        np.maximum(specified_cover(each, d_b, flat), bundled) * INCH for each in (exposure, "interior")
    )
    row = record_governing_bar(record, covers, required)
    record.step("c_nom", required[row], Quantity.LENGTH, _CLAUSE, "Specified cover")
    utilisation = ratio(required[row], covers.cover[row])
    return cover_verdict(record, covers, required, row, _REASONS[exposure], _CLAUSE, utilisation, floor)


def a_min(d_b: Floats, layered: Mask, in_column: bool, d_agg: float) -> Floats:
    """Return the minimum clear spacing of 25.2, in the whole millimetres that gaps are measured in."""
    least = np.maximum(np.maximum(d_b, INCH) * (1.5 if in_column else 1), 4 / 3 * d_agg)
    return np.round(least if in_column else np.where(layered, INCH, least)).astype(float)


def clear_spacing(pairs: ClearSpacingInput) -> list[Result]:
    """Return the verdict on the clear distances in a member."""
    return [
        verify_clear_spacing(pairs, partial(a_min, pairs.diameter, pairs.layered, pairs.in_column), "25.2")
    ]


def bundles(member: BundleInput) -> list[Result]:
    """Return the verdict on the number of bars in a member's largest bundle."""
    record, row = RuleRecord(member.place, Rule.BUNDLE), int(member.count.argmax())
    count = record.step("bars", int(member.count[row]), text="Bars in the largest bundle")
    message, clause = f"The largest bundle has {count} bars; {_MOST_IN_BUNDLE} are allowed.", "25.6.1.1"
    if count <= _MOST_IN_BUNDLE:
        return [record.verdict(count / _MOST_IN_BUNDLE, clause, message)]
    bars, at = member.locations.bars[member.count > _MOST_IN_BUNDLE], member.locations.at[row]
    return [
        record.failure(capped_ratio(count, _MOST_IN_BUNDLE), clause, message, "Split the bundle.", bars, at)
    ]
