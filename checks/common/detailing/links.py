"""The comparison of the link spacing in columns and beams with the maximum that a code gives."""

from __future__ import annotations

import numpy as np

from checks.common.detailing.inputs import BeamSpan, PlacedCage
from checks.common.detailing.rule_results import MAX_DETAIL_UTILISATION, RuleRecord, whole_mm
from checks.common.detailing.wording import excess
from checks.core import units
from checks.core.arrays import Floats
from checks.core.formula import Value, formula
from checks.core.results import Result
from checks.core.units import Quantity
from checks.core.wording import counted

_PAST_LINK = 0.5  # mm: a point this far into a gap is clear of the link at its start


def link_gaps(stations: Floats, start: float, end: float) -> Floats:
    """Return two rows: the start of each gap that links leave in a stretch, and its length in whole mm."""
    marks = np.concatenate([[start], stations[(stations > start) & (stations < end)], [end]])
    return np.array([marks[:-1], whole_mm(np.diff(marks))])


def s_max(A_sw: Value, rho_w_min: float, b_w: float, s_l_max: float) -> Value:
    """Return the link spacing in whole mm that the minimum shear reinforcement and the depth allow."""
    return np.minimum(np.round(A_sw / (rho_w_min * b_w)), s_l_max)


def verify_column_links(record: RuleRecord, length: PlacedCage, limit: float, clause: str) -> Result:
    """Return the verdict on the links over a whole column length, whose maximum spacing is `limit` in mm."""
    cage = length.cage
    if len(cage.stations):
        return verify_column_gaps(record, length, link_gaps(cage.stations, 0, cage.height), limit, clause)
    message, remedy = _no_links(cage.height, limit), f"Add links at {units.length(limit)} or closer."
    return record.failure(cage.height / limit, clause, message, remedy, length.bars, length.point(cage.level))


def verify_column_gaps(
    record: RuleRecord, length: PlacedCage, gaps: Floats, limit: float, clause: str, where: str = ""
) -> Result:
    """Return the verdict on the widest of some gaps between a column's links, as `link_gaps` gives them."""
    starts, sizes = gaps
    limit, widest = round(limit), int(np.argmax(sizes))
    s = record.step("s", sizes[widest], Quantity.LENGTH, text="The longest stretch without a link")
    if s <= limit:
        message = f"Links{where} are up to {units.length(s)} apart; {units.length(limit)} is allowed."
        return record.verdict(s / limit, clause, message)
    wide = sizes > limit
    message = (
        f"No link for {units.length(s)}{where}, from {units.length(starts[widest])} above the foot: "
        f"{excess(s, limit)} allowed ({counted(int(wide.sum()), 'such gap')})."
    )
    remedy = f"Space the links{where} at {units.length(limit)} or closer."
    gap_ends = np.concatenate([starts[wide], starts[wide] + sizes[wide]])
    links = length.links[np.unique(np.abs(length.cage.link_level[:, None] - gap_ends).argmin(axis=0))]
    return record.failure(s / limit, clause, message, remedy, links, length.point(starts[widest] + s / 2))


def no_beam_links(record: RuleRecord, span: BeamSpan, by_depth: int, clause: str) -> Result:
    """Return the failure of a span without links. `by_depth` is the spacing in mm that its depth allows."""
    utilisation, middle = max(span.length / by_depth, MAX_DETAIL_UTILISATION), span.point(span.length / 2)
    message = _no_links(span.length, by_depth)
    return record.failure(utilisation, clause, message, "Add links.", span.bars, middle)


def verify_beam_links(
    record: RuleRecord, span: BeamSpan, by_depth: int, rho: float, clauses: tuple[str, str]
) -> Result:
    """Return the verdict on a span's link spacing.

    It is limited by the depth, to `by_depth` in mm, and by the minimum ratio of shear reinforcement `rho`.
    `clauses` are those of the two limits.
    """
    b_w = record.step("b_w", span.web, Quantity.LENGTH, text="Width of the web")
    starts, sizes = link_gaps(span.stations, 0, span.length)
    after = np.searchsorted(span.stations, starts + _PAST_LINK)
    sets = np.clip(np.column_stack([after - 1, after]), 0, len(span.stations) - 1)
    A_sw = span.link_area[sets].mean(axis=1)
    limits = s_max(A_sw, rho, b_w, by_depth)
    row = int(np.argmax(sizes / limits))
    record.step("A_sw", A_sw[row], Quantity.AREA, text="Legs of one set of links")
    spacing, text = formula(s_max, A_sw[row], rho, b_w, by_depth), "Maximum link spacing"
    limit = record.step("s_max", limits[row], Quantity.LENGTH, clauses[1], text, by=spacing)
    s = record.step("s", sizes[row], Quantity.LENGTH, text="The governing stretch without a link")
    clause, why = (clauses[0], "depth") if limit == by_depth else (clauses[1], "minimum shear reinforcement")
    if s <= limit:
        message = f"Links are {units.length(s)} apart; the {why} allows {units.length(limit)}."
        return record.verdict(s / limit, clause, message)
    wide, at = sizes > limits, span.point(starts[row] + s / 2)
    message = (
        f"No link for {units.length(s)}, from {units.length(starts[row])} into the span: "
        f"{excess(s, limit)} that the {why} allows ({counted(int(wide.sum()), 'such gap')})."
    )
    remedy = f"Space the links at {units.length(limit)} or closer."
    links = np.concatenate([span.links[each] for each in np.unique(sets[wide])])
    return record.failure(s / limit, clause, message, remedy, links, at, final=bool(sizes.max() > by_depth))


def _no_links(length: float, limit: float) -> str:
    """Return the message for a column length or a span without links."""
    return f"There are no links over {units.length(length)}; they may be {units.length(limit)} apart at most."
