"""A section with shear reinforcement: (6.52), the outer perimeter, and the layout rules of 9.4.3."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from checks.codes.ec2.annex import Annex
from checks.codes.ec2.punching import clauses
from checks.codes.ec2.punching.sections import Ec2Section
from checks.common.punching.criterion import Criterion, spacing_violation, stress_criterion
from checks.common.punching.inputs import LegKind, ShearLayout, ShearLegs
from checks.common.punching.perimeter import perimeter
from checks.common.punching.rings import ROUNDING, LegRing, radial_spacing, tangential_spacing
from checks.common.punching.section_check import SectionCheck
from checks.core import units
from checks.core.arrays import first_largest
from checks.core.formula import Formula, formula
from checks.core.units import Quantity

MIN_THICKNESS = 200.0  # mm, by 9.3.2(1)
_THICKNESS_ROUNDING = 0.5  # mm: a slab drawn at the minimum may be exported just under it
_ONE_LINE_D_OVER_S_R = 0.67  # 6.4.5(1)

_Check = SectionCheck[Annex, Ec2Section]
_Steel = ShearLegs | ShearLayout


@dataclass(frozen=True)
class ReinforcementDemand:
    """What the shear reinforcement has to provide."""

    v_Ed: float
    v_concrete: float  # the concrete's term in (6.52)
    u_out: float
    f_ck: float
    note: str = ""  # why the concrete's term is left out, if it is


def verify_reinforcement(check: _Check, steel: _Steel, demand: ReinforcementDemand) -> list[Criterion]:
    """Return the conditions on a check's rings, and set its `outer_perimeter`."""
    record, section, rings, d, k_out = check.record, check.section, check.rings, check.d, check.annex.k_out
    lines = [perimeter(section.plan, ring.distance + k_out * d, section.opening_reach) for ring in rings]
    # u_out,ef of figure 6.22: of a gap between legs, no more than 2d counts.
    between_legs = (float(np.maximum(ring.gaps - 2 * d, 0).sum()) for ring in rings)
    lengths = [line.length - lost for line, lost in zip(lines, between_legs, strict=True)]
    enough = next(
        (i for i, length in enumerate(lengths) if length >= demand.u_out),
        int(first_largest(np.array(lengths))),
    )
    # The rings that the crack crosses, and any more that the outer perimeter needs.
    crossed = sum(ring.distance < rings[0].distance + 1.5 * d - ROUNDING for ring in rings)
    used = rings[: max(enough + 1, crossed, 2)]
    last = int(first_largest(np.array(lengths[: len(used)])))
    check.outer_perimeter, u_out_ef = lines[last], lengths[last]
    record.step("shear_steel", steel.kind, text="Kind of shear reinforcement")
    record.step("rings", len(used), text=f"Rings that count, of {len(rings)}")
    strength = _strength_criterion(check, steel, used, demand)
    label = f"Perimeter {k_out:g} d beyond the last ring"
    record.step("u_out_ef", u_out_ef, Quantity.LENGTH, "6.4.5(4)", label)
    record.advise(*check.annex.advisories("k_out", "C_Rd_c_outer", "gamma_s"))
    verb = "end too soon" if demand.u_out > u_out_ef else "reach far enough"
    needed, given = units.length(demand.u_out), units.length(u_out_ef)
    text = f"the {steel.kind} {verb}: u_out = {needed} is needed and {given} given"
    outer = Criterion(demand.u_out / max(u_out_ef, 1.0), "6.4.5(4)", text, stepped=True)
    return [strength, outer, *_layout_violations(check, steel, used, demand.f_ck)]


def _strength_criterion(
    check: _Check, steel: _Steel, rings: tuple[LegRing, ...], demand: ReinforcementDemand
) -> Criterion:
    """Return the condition of (6.52), on the weakest ring and the widest spacing."""
    record, annex, d, s_r = check.record, check.annex, check.d, radial_spacing(rings)
    factors = (*annex.first_rings_factors, *[1.0] * len(rings))
    if annex.first_rings_factors:
        record.advise(*annex.advisories("first_rings_factors"))
    area = min(ring.area / factor for ring, factor in zip(rings, factors, strict=False))
    record.step("A_sw", area, Quantity.AREA, "(6.52)", "Area of the weakest ring, times sin α")
    if s_r:
        record.step("s_r", s_r, Quantity.LENGTH, "9.4.3(1)", "Largest spacing of the rings")
    # 1.5 d/s_r stands for the number of rings that the crack crosses, and cannot exceed those there are.
    d_over_s_r = min(d / s_r, len(rings) / 1.5) if s_r else _ONE_LINE_D_OVER_S_R
    f_ywk = record.given("f_ywk", steel.f_yk, Quantity.STRESS, text="Strength of the shear reinforcement")
    f_ywd_ef = clauses.f_ywd_ef(d, f_ywk, annex)
    resistance = formula(
        clauses.v_Rd_cs, demand.v_concrete, d_over_s_r, area, f_ywd_ef, check.section.length, d
    )
    text = "Resistance with shear reinforcement"
    v_Rd_cs = record.evaluate("v_Rd_cs", resistance, Quantity.STRESS, "(6.52)", text)
    criterion = stress_criterion(demand.v_Ed, "on u1", "v_Rd,cs", v_Rd_cs, "6.4.5(1)")
    return criterion._replace(text=criterion.text + demand.note)


def _layout_violations(
    check: _Check, steel: _Steel, rings: tuple[LegRing, ...], f_ck: float
) -> Iterator[Criterion]:
    """Yield the rules of 9.3.2(1) and 9.4.3 that the slab and the rings break."""
    record, d, h, first, s_r = check.record, check.d, check.section.h, rings[0], radial_spacing(rings)
    vertical = steel.kind is not LegKind.BENT_UP
    # A bent-up bar is placed by its bend at the tension face, which lies nearer than its middle.
    s_0 = first.distance - (0.0 if vertical else 0.5 * d / math.tan(first.angle))
    record.step("s_0", s_0, Quantity.LENGTH, "9.4.3(4)", "From the face to the first ring")
    spacings = spacing_violation(s_0, 0.5, d, "9.4.3(4)", "the first ring lies {} from the face")
    spacings += spacing_violation(s_r, 0.75, d, "9.4.3(1)", "the rings are {} apart")
    if h < MIN_THICKNESS - _THICKNESS_ROUNDING:
        text = f"a slab with shear reinforcement must be {units.length(MIN_THICKNESS)} thick"
        yield Criterion(MIN_THICKNESS / h, "9.3.2(1)", f"{text}, not {units.length(h)}")
    if vertical:
        s_t = tangential_spacing(rings, d)
        record.step("s_t", s_t, Quantity.LENGTH, "9.4.3(1)", "Largest spacing along a ring inside u1")
        words = f"the {steel.kind} are {{}} apart along a ring"
        spacings += spacing_violation(s_t, 1.5, d, "9.4.3(1)", words)
        if len(rings) < 2:
            yield Criterion(2.0, "9.4.3(1)", f"there is one ring of {steel.kind}, and two are needed")

        def minimum_area(ring: LegRing) -> Formula[float]:
            gap = min(ring.gaps.max(), 2 * d)
            return formula(clauses.A_sw_min, f_ck, steel.f_yk.value, s_r, gap, ring.angle)

        ring = max(rings, key=lambda each: minimum_area(each).evaluate() / each.leg_area)
        minimum = record.evaluate("A_sw_min", minimum_area(ring), Quantity.AREA, "(9.11)", "Minimum leg area")
        if minimum > ring.leg_area:
            text = f"a leg has {units.area(ring.leg_area)}, and {units.area(minimum)} is the minimum"
            yield Criterion(minimum / ring.leg_area, "9.4.3(2)", text)
    yield from spacings
