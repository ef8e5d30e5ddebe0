"""Changes that would fix a failing joint. Each is offered only once the check has passed on it."""

from __future__ import annotations

import math
from bisect import bisect_left
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from shapely import Polygon

from checks.common.punching.assessment import all_pass, assess, passes
from checks.common.punching.depth import NO_BARS, depth_without_bars
from checks.common.punching.inputs import Bearing, PunchingInput, Slab, Thickening
from checks.common.punching.rules import PunchingRules
from checks.common.punching.section_check import SectionCheck
from checks.common.punching.shapes import across, extent, width
from checks.core import units
from checks.core.values import Source, SourcedValue


class JointRemedy(NamedTuple):
    """A change to a joint in words, and the joint with the change made."""

    text: str
    joint: PunchingInput


def remedies(joint: PunchingInput, checks: list[SectionCheck], rules: PunchingRules) -> list[JointRemedy]:
    """Return those of studs, more tension steel, a drop panel and a thicker slab that make the joint pass."""
    options = [_first_passing(_with_studs(joint, checks, rules), rules)]
    if joint.slab.ratio or joint.slab.bars:
        options.append(required_steel(joint, checks, rules))
    thicker = _required_thickness(joint, rules)
    if thicker and joint.bearing is Bearing.COLUMN and not joint.slab.thickenings:
        extra = thicker.joint.slab.h - joint.slab.h
        reaches = (margin * (checks[0].d + extra) for margin in rules.drop_panel_margins)
        options.append(
            _first_passing(
                (_with_drop_panel(joint, reach, extra, rules.panel_step) for reach in reaches), rules
            )
        )
    return [each for each in (*options, thicker) if each]


def required_steel(
    joint: PunchingInput, checks: list[SectionCheck], rules: PunchingRules
) -> JointRemedy | None:
    """Return the lowest ratio of tension steel with which the joint passes, or None if there is none."""

    def with_ratio(ratio: float) -> JointRemedy:
        return _with_steel(joint, SourcedValue(ratio, Source.DERIVED), rules)

    ratios = rules.steel_ratios(joint, checks)
    index = bisect_left(ratios, True, key=lambda ratio: passes(with_ratio(ratio).joint, rules))
    return with_ratio(ratios[index]) if index < len(ratios) else None


def proposed_reinforcement(
    joint: PunchingInput, checks: list[SectionCheck], rules: PunchingRules
) -> tuple[JointRemedy, list[SectionCheck]] | None:
    """Return the steel, and any studs, that a joint with no bars needs, and its checks with them."""
    if max(check.best_utilisation for check in checks) > 1:
        return None
    for ratio in rules.proposed_ratios(joint, checks):
        steel = _with_steel(joint, SourcedValue(ratio, Source.ASSUMED, (NO_BARS,)), rules)
        if all_pass(steel_checks := assess(steel.joint, rules)):
            return steel, steel_checks
        for studs in () if joint.shear_steel else _with_studs(steel.joint, steel_checks, rules):
            if all_pass(stud_checks := assess(studs.joint, rules)):
                return JointRemedy(f"{steel.text} and {studs.text}", studs.joint), stud_checks
    return None


def _first_passing(candidates: Iterable[JointRemedy], rules: PunchingRules) -> JointRemedy | None:
    return next((each for each in candidates if passes(each.joint, rules)), None)


def _with_steel(joint: PunchingInput, ratio: SourcedValue[float], rules: PunchingRules) -> JointRemedy:
    """Return the joint with a ratio of tension steel each way, on the depth outside any thickening."""
    d = rules.sections(joint)[-1].steel.d
    area = units.text(ratio.value * d.value * 1000, units.Quantity.AREA_PER_WIDTH)
    text = f"{area} of {joint.bearing.tension_face} steel each way ({100 * ratio.value:.2f} %)"
    return JointRemedy(text, replace(joint, slab=replace(joint.slab, ratio=ratio, d=d)))


def _with_studs(
    joint: PunchingInput, checks: list[SectionCheck], rules: PunchingRules
) -> Iterator[JointRemedy]:
    """Yield the joint with each of the code's stud layouts, unless no shear reinforcement could be enough."""
    if max(check.best_utilisation for check in checks) > 1:
        return
    # 0.45 d, rounded down to 5 mm: far enough from the face to cross the crack, and within 0.5 d.
    first = 5 * math.floor(0.09 * checks[0].d)
    for layout in rules.stud_layouts(joint, checks[0], first):
        studs = f"{layout.rails} even rails of {layout.per_rail} studs {units.bar(layout.diameter)}"
        inset, spacing = units.length(layout.first, None), units.length(layout.spacing, None)
        where = f"{inset} from the face and then at {spacing}"
        yield JointRemedy(f"{studs}, the first {where}", replace(joint, shear_steel=layout))


def _with_drop_panel(joint: PunchingInput, reach: float, depth: float, step: float) -> JointRemedy:
    """Return the joint with a rectangular drop panel that extends `reach` or more from each face, in mm."""
    plan = joint.slab.plan
    axes = np.array([plan.axis, across(plan.axis)])
    middle = np.array([sum(extent(plan.loaded, axis)) / 2 for axis in axes]) @ axes
    sides = [step * math.ceil((width(plan.loaded, axis) + 2 * reach) / step) for axis in axes]
    corners = np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)]) * sides / 2 @ axes + middle
    panel = Thickening(Polygon(corners).intersection(plan.slab).convex_hull, depth)
    text = f"a drop panel {units.size(*sides, between=' x ')}, {units.length(depth)} deep"
    return JointRemedy(text, replace(joint, slab=replace(joint.slab, thickenings=(panel,))))


def _required_thickness(joint: PunchingInput, rules: PunchingRules) -> JointRemedy | None:
    """Return the thinnest slab that passes, with up to twice its thickness added in whole steps."""
    noun = "footing" if joint.bearing is Bearing.PAD else "slab"
    low, high, best = 0, math.ceil(2 * joint.slab.h / rules.thickness_step) + 1, None
    while high - low > 1:
        # Most joints need little, so the search starts low.
        middle = (low + high) // 2 if best else min(2 * low + 2, high - 1)
        thicker = replace(joint, slab=_thickened(joint.slab, joint.bearing, middle * rules.thickness_step))
        if passes(thicker, rules):
            high, best = middle, thicker
        else:
            low = middle
    return JointRemedy(f"a {units.length(best.slab.h)} {noun} at the same force", best) if best else None


@lru_cache(maxsize=1024)
def _thickened(slab: Slab, bearing: Bearing, extra: float) -> Slab:
    """Return the slab made thicker by `extra` mm, with the same bars at the same cover."""
    d = (slab.d or depth_without_bars(slab, bearing)).value
    return replace(
        slab,
        h=slab.h + extra,
        bar=slab.bar if slab.bar and slab.bar.source is not Source.DEFAULT else None,
        bars=slab.bars and replace(slab.bars, level=slab.bars.level + extra),
        ratio=slab.ratio and replace(slab.ratio, value=slab.ratio.value * d / (d + extra)),
        d=slab.d and replace(slab.d, value=slab.d.value + extra),
    )
