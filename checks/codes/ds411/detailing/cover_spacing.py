"""The cover, and the clear distance between parallel bars, by 6.2.2."""

from __future__ import annotations

from functools import partial

import numpy as np

from checks.codes.ds411.annex import Annex
from checks.common.detailing.clear_spacing import verify_clear_spacing
from checks.common.detailing.cover import NO_EXPOSURE, cover_verdict, record_governing_bar, verify_cover
from checks.common.detailing.inputs import ClearSpacingInput, CoverInput, Covers
from checks.common.detailing.rule_results import ROUNDING_TOLERANCE, RuleRecord, ratio, rounded_up
from checks.core.arrays import Floats, Mask
from checks.core.results import Result
from checks.core.units import Quantity
from checks.core.values import Assumption, Source, SourcedValue

CLAUSE = "6.2.2"
C_MIN = {"passive": 10.0, "moderate": 20.0, "aggressive": 30.0, "extra aggressive": 40.0}  # mm, table 6.2-1
RELAXED_CONTROL = 5.0  # mm more cover in the relaxed control class
# The exposure classes of each environment class, by DS 2426.
_EXPOSURES = {
    "passive": {"X0", "XC1"},
    "moderate": {"XC2", "XC3", "XC4", "XF1", "XA1"},
    "aggressive": {"XD1", "XS1", "XS2", "XF2", "XF3", "XA2"},
    "extra aggressive": {"XD2", "XD3", "XS3", "XF4", "XA3"},
}
_NO_ENVIRONMENT = Assumption(
    "exposure",
    "The exposure names no class that belongs to an environment class; passive is assumed",
    'Add such a class, as in exposure = "XC3, XM1"',
)


def c_min_bar(phi: Floats, bundle: Floats, allowance: float) -> Floats:
    """Return the cover in mm that a main bar or a bundle of two or three needs for its size, by 6.2.2."""
    bundled = np.select([bundle >= 3, bundle >= 2], [40 + allowance, 30 + allowance])
    return np.maximum(1.5 * phi * np.sqrt(bundle), bundled)


def a_min(phi: Floats, layered: Mask, d_g: float) -> Floats:
    """Return the minimum clear distance in mm between layers or within one, by 6.2.2."""
    return np.where(layered, np.maximum(phi, d_g), np.maximum(2 * phi, d_g + 10))


def clear_spacing(pairs: ClearSpacingInput) -> Result:
    """Return the verdict on the clear distances in a member."""
    return verify_clear_spacing(pairs, partial(a_min, pairs.diameter, pairs.layered), CLAUSE)


def cover(member: CoverInput, annex: Annex) -> Result:
    """Return the verdict on the cover in a member."""
    return verify_cover(member, partial(_cover_to_surface, annex=annex), CLAUSE)


def _cover_to_surface(record: RuleRecord, covers: Covers, annex: Annex) -> Result:
    environment = _record_environment(record, covers.surface.exposure or NO_EXPOSURE)
    c_min = C_MIN[environment]
    record.step("c_min", c_min, Quantity.LENGTH, "table 6.2-1", "Minimum cover, links included")
    allowance = _record_allowance(record, covers.surface.deviation, annex)
    # The textbook gives this rule for beams. It is asked of everything but slabs.
    by_bar = c_min_bar(covers.diameter, covers.bundle, allowance) * ~covers.link * (not covers.in_slab)
    required = rounded_up(np.maximum(by_bar, c_min + allowance))
    row = record_governing_bar(record, covers, required)
    record.step("c_nom", required[row], Quantity.LENGTH, CLAUSE, "Cover to be specified")
    reason = "its size" if by_bar[row] > c_min + allowance else f"the {environment} class"
    utilisation = ratio(required[row], covers.cover[row])
    floor = np.maximum(by_bar, C_MIN["passive"] + allowance) - ROUNDING_TOLERANCE
    return cover_verdict(record, covers, required, row, reason, CLAUSE, utilisation, floor)


def environment_of(exposure: tuple[str, ...]) -> str | None:
    """Return the harshest environment class among some exposure classes, if any of them has one."""
    return next((name for name in reversed(_EXPOSURES) if _EXPOSURES[name].intersection(exposure)), None)


def _record_environment(record: RuleRecord, exposure: SourcedValue[tuple[str, ...]]) -> str:
    """Return the harshest environment class among the exposure classes, and record it."""
    named = environment_of(exposure.value)
    assumed = exposure.assumed if named else (_NO_ENVIRONMENT,)
    environment = SourcedValue(named or "passive", exposure.source, assumed)
    return record.given(
        "environment", environment, clause="DS 2426", text=f"From {', '.join(exposure.value)}"
    )


def _record_allowance(record: RuleRecord, stated: SourcedValue[float] | None, annex: Annex) -> float:
    """Return what tolerance and the control class add to the minimum cover in mm, and record it."""
    if not stated:
        record.advise(*annex.advisories("cover_allowance"))
    usual = stated or SourcedValue(annex.cover_allowance, Source.DEFAULT)
    total = record.given("delta_c_dev", usual, Quantity.LENGTH, CLAUSE, "Allowance for tolerance")
    if annex.control_class == "relaxed":
        total += record.step(
            "delta_c_control", RELAXED_CONTROL, Quantity.LENGTH, CLAUSE, "For relaxed control"
        )
    return total
