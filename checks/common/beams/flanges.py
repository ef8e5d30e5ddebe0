"""The effective width of a beam's flanges, which the shear between web and flange may limit."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from checks.common.beams.diagrams import HOGGING, SAGGING
from checks.common.beams.inputs import BeamSpanInput, Beyond
from checks.common.bending.resistance import CompressionZone
from checks.common.bending.rules import BendingRules, FlangeSizes
from checks.common.shear.rules import ShearRules

_HOGGING_LENGTH = 0.15  # of a span, from a continuous support to the point of zero moment
_COT_THETA_F = {True: 2.0, False: 1.25}  # the flattest struts in a flange that is, or is not, compressed
_SPARE = 0.5  # of the slab's bars across the web; the rest are for its own bending


def l_0(span: BeamSpanInput, sense: int) -> float:
    """Return the distance between the points of zero moment, in the span or over a support."""
    if span.is_cantilever:
        return span.l_eff
    if sense == HOGGING:
        return 2 * _HOGGING_LENGTH * span.l_eff
    continuous = sum(end is not None and end.beyond is not Beyond.NOTHING for end in span.ends)
    return (1 - _HOGGING_LENGTH * continuous) * span.l_eff


def sizes_of(span: BeamSpanInput, sense: int) -> FlangeSizes:
    """Return what the effective width of a span's slab may depend on."""
    slab = span.section.slab
    return FlangeSizes(
        l_0(span, sense), span.length, slab.h_f if slab else 0.0, not slab or min(slab.b_i) < slab.h_f
    )


def overhangs(span: BeamSpanInput, sense: int, rules: BendingRules) -> tuple[float, float]:
    """Return the effective width of the slab to the left and to the right of the web."""
    slab = span.section.slab
    left, right = (
        rules.b_eff_i(b_i, sizes_of(span, sense)).evaluate() for b_i in (slab.b_i if slab else (0, 0))
    )
    return left, right


def with_slab(span: BeamSpanInput, rules: BendingRules) -> float:
    """Return the forces in a beam and its flange, which bend alike, over those in the beam alone."""
    slab = span.section.slab
    return 1 + slab.stiffness * (span.section.b_w + sum(overhangs(span, SAGGING, rules))) if slab else 1.0


class FlangeShear(NamedTuple):
    """The shear stress between the web and one overhang, if that took the whole force of the chord."""

    v_whole: float
    v_Rd: float

    @property
    def most(self) -> float:
        """Return the greatest share of the chord's force that one overhang can be given."""
        return min(self.v_Rd / self.v_whole, 1.0) if self.v_whole > 0 else 1.0


def flange_shear(
    span: BeamSpanInput, V_Ed: float, z: float, f_yd: float, compressed: bool, rules: ShearRules
) -> FlangeShear:
    """Return the shear at the joint of web and slab, where the chord's force changes at the rate V_Ed / z."""
    slab = span.section.slab
    assert slab
    angles = np.linspace(1, _COT_THETA_F[compressed], 5).tolist()
    with_bars = max(
        min(
            _SPARE * slab.transverse * f_yd * cot / slab.h_f,
            slab.strength * rules.v_flange_max(cot).evaluate(),
        )
        for cot in angles
    )
    plain = slab.strength * rules.v_flange_plain().evaluate()
    return FlangeShear(V_Ed / (z * slab.h_f), max(plain, with_bars))


def usable_overhangs(widths: tuple[float, float], b_w: float, most: float) -> tuple[float, float]:
    """Return overhangs that are cut back until neither takes more than a share of the flange's force."""
    narrow, wide = sorted(widths)
    if wide <= most * (b_w + narrow + wide):
        return widths
    alone = most * (b_w + narrow) / (1 - most)
    limit = alone if alone >= narrow else most * b_w / (1 - 2 * most)
    return min(widths[0], limit), min(widths[1], limit)


def compression_zone(span: BeamSpanInput, sense: int, slab_width: float) -> CompressionZone:
    """Return the concrete that a moment of one sense compresses, with so much of the slab beside the web."""
    section = span.section
    b, h_f = section.top_flange if sense == SAGGING else section.bottom_flange
    if section.slab and slab_width > 0:
        b, h_f = b + section.slab.strength * slab_width, min(h_f, section.slab.h_f)
    return CompressionZone(b, section.b_w, h_f, section.h)
