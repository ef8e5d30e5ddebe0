"""The size and spacing of a column's links, and their restraint of its main bars, by 9.5.3."""

from __future__ import annotations

import numpy as np

from checks.codes.ec2.annex import Annex
from checks.common.detailing.inputs import ColumnCage, PlacedCage
from checks.common.detailing.links import link_gaps, verify_column_gaps, verify_column_links
from checks.common.detailing.rule_results import Rule, RuleRecord, capped_ratio
from checks.common.detailing.wording import excess
from checks.core import units
from checks.core.formula import formula
from checks.core.results import Place, Result
from checks.core.units import Quantity
from checks.core.wording import counted

CLOSER_SPACING = 0.6  # 9.5.3(4): a share of the maximum spacing
PHI_MAX_LAPPED = 14.0  # mm, 9.5.3(4): laps of thicker bars need closer links
MAX_FROM_RESTRAINED_BAR = 150.0  # mm, 9.5.3(6)


def phi_link_min(phi_max: float) -> float:
    """Return the minimum diameter of a link in mm, by 9.5.3(1)."""
    return max(6.0, phi_max / 4)


def s_cl_tmax(phi_min: float, b_min: float, annex: Annex) -> float:
    """Return the maximum spacing of a column's links in mm, by 9.5.3(3)."""
    return min(annex.column_link_spacing_bars * phi_min, b_min, annex.column_link_spacing_max)


def s_max_close(s_max: float) -> float:
    """Return the maximum spacing of a column's links by a slab or beam and at laps in mm, by 9.5.3(4)."""
    return CLOSER_SPACING * s_max


def link_size(place: Place, length: PlacedCage, annex: Annex) -> Result:
    """Return the verdict on the thinnest link, by 9.5.3(1)."""
    record, cage, clause = RuleRecord(place, Rule.LINK_SIZE), length.cage, "9.5.3(1)"
    main = record.step("phi_max", cage.diameter.max(), Quantity.LENGTH, text="The largest main bar")
    text = "Minimum link size"
    minimum = record.evaluate("phi_link_min", formula(phi_link_min, main), Quantity.LENGTH, clause, text)
    phi = record.step("diameter", cage.link_diameter.min(), Quantity.LENGTH, text="The smallest link")
    size, thin = units.length(minimum, None), cage.link_diameter < minimum
    if phi >= minimum:
        return record.verdict(
            minimum / phi, clause, f"The links are {units.bar(phi)}; the minimum is {size}."
        )
    lack = f"{units.length(minimum - phi, None)} thinner than the {size}"
    message = f"Links of {units.bar(phi)} are {lack} that {units.bar(main)} bars need."
    remedy, at = f"Use links of at least {size}.", length.point(cage.link_level[thin][0])
    return record.failure(minimum / phi, clause, message, remedy, length.links[thin], at)


def link_spacing(place: Place, length: PlacedCage, annex: Annex) -> Result:
    """Return the verdict on the link spacing over the whole length, by 9.5.3(3)."""
    record = RuleRecord(place, Rule.LINK_SPACING)
    return verify_column_links(record, length, _record_s_max(record, length.cage, annex), "9.5.3(3)")


def closer_links(place: Place, length: PlacedCage, annex: Annex) -> Result:
    """Return the verdict on the link spacing next to a slab or beam and along laps, by 9.5.3(4)."""
    record, cage, clause = RuleRecord(place, Rule.CLOSER_LINKS), length.cage, "9.5.3(4)"
    closer = formula(s_max_close, _record_s_max(record, cage, annex))
    text = "Maximum spacing by a slab or beam, and at laps"
    limit = record.evaluate("s_max_close", closer, Quantity.LENGTH, clause, text)
    reach = min(cage.max_size, cage.height)
    ends = ((0.0, reach), (cage.height - reach, cage.height))
    zones = [zone for zone, joined in zip(ends, cage.joined, strict=True) if joined]
    zones += [(start, end) for start, end, phi in cage.laps if phi > PHI_MAX_LAPPED]
    if not zones:
        message = f"No slab, beam or lap of bars above {units.bar(PHI_MAX_LAPPED)} asks for closer links."
        return record.verdict(0.0, clause, message)
    gaps = [link_gaps(cage.stations, *zone) for zone in zones]
    governing = np.argmax([sizes.max() for _, sizes in gaps])
    where = " next to a slab or beam" if governing < sum(cage.joined) else " along a lap"
    return verify_column_gaps(record, length, np.hstack(gaps), limit, clause, where)


def restraint(place: Place, length: PlacedCage, annex: Annex) -> Result:
    """Return the verdict on the main bar that is furthest from a restrained one, by 9.5.3(6)."""
    record, cage, clause = RuleRecord(place, Rule.RESTRAINT), length.cage, "9.5.3(6)"
    bar = int(np.argmax(cage.to_restrained))
    a = record.step("a", cage.to_restrained[bar], Quantity.LENGTH, text="The furthest from a restrained bar")
    limit = record.step("a_max", MAX_FROM_RESTRAINED_BAR, Quantity.LENGTH, clause, "Maximum distance")
    distance, loose = f"{units.length(a)} from a bar in a link's bend", cage.to_restrained > limit
    if a <= limit:
        message = f"No bar is more than {distance}; {units.length(limit)} is allowed."
        return record.verdict(a / limit, clause, message)
    message = f"{counted(int(loose.sum()), 'main bar')} up to {distance}, {excess(a, limit)} allowed."
    if not np.isfinite(a):
        message = "No main bar lies in the bend of a link."
    remedy = "Add ties or inner links round these bars, or move them into the links' bends."
    bars, at = length.bars[cage.section[loose]], length.point(cage.level, cage.plan[bar])
    return record.failure(capped_ratio(a, limit), clause, message, remedy, bars, at)


def _record_s_max(record: RuleRecord, cage: ColumnCage, annex: Annex) -> float:
    """Return the maximum link spacing in mm, and record its steps."""
    phi = record.step("phi_min", cage.diameter.min(), Quantity.LENGTH, text="The smallest main bar")
    b = record.step("b_min", cage.min_size, Quantity.LENGTH, text="The column's lesser size")
    record.advise(*annex.advisories("column_link_spacing_bars", "column_link_spacing_max"))
    maximum = formula(s_cl_tmax, phi, b, annex)
    return record.evaluate("s_max", maximum, Quantity.LENGTH, "9.5.3(3)", "Maximum link spacing")
