"""Worked examples on slabs, by EN 1992-1-1:2004."""

import numpy as np
import pytest

from checks.codes.ec2.annex import load_annex
from checks.codes.ec2.bending.slabs import slab_rules
from checks.common.bending.resistance import CompressionZone, required_force
from checks.common.slabs.columns import A_s_band
from checks.common.slabs.shear import concrete_resistance
from checks.core.values import Source, SourcedValue
from tests.checks.published import load_cases, published

UK, C30 = slab_rules(load_annex("UK")), SourcedValue(30.0, Source.SETTINGS)


@pytest.mark.parametrize(
    "name", [name for name, case in load_cases(__file__).items() if "MEd_kNm" in case["inputs"]]
)
def test_the_steel_that_a_strip_needs(name):
    given, agrees = published(__file__, name)
    m, d, rules = given["MEd_kNm"] * 1e3, given["d_mm"], UK.bending(C30)
    [force], _ = required_force(CompressionZone.rectangle(1.0, d), rules.block, d, np.array([m]), d / 2, 50)
    # The examples cap z at 0.95 d, which is practice and no rule of the code.
    agrees(As_mm2=1e3 * max(force, m / (given["z_over_d_max"] * d)) / rules.f_yd(500).evaluate())


def test_the_minimum_in_a_middle_strip():
    given, agrees = published(__file__, "cc-flat-middle-strip-hogging")
    agrees(As_min_mm2=UK.bending(C30).rho_min(500).evaluate() * given["b_mm"] * given["d_mm"])


def test_the_band_over_a_column():
    given, agrees = published(__file__, "cc-flat-top-band")
    A_t = sum(given[f"{strip}_strip_m"] * given[f"{strip}_strip_mm2_m"] for strip in ("column", "middle"))
    agrees(half_At_mm2=A_s_band(UK.slabs(C30).band_share, A_t))


def test_shear_at_an_end_support():
    given, agrees = published(__file__, "cc-slab-shear")
    d, area = np.array([given["d_mm"]]), np.array([given["Asl_mm2"] / given["bw_mm"]])
    agrees(VRdc_kN=concrete_resistance(UK.shear(C30, None), d, area)[0])


def test_the_moment_that_an_edge_column_can_take():
    given, agrees = published(__file__, "own-edge-transfer")
    b_e = given["c_along_edge_mm"] + given["y_mm"]
    agrees(Mt_max_kNm=UK.slabs(C30).M_t_max(b_e, given["d_mm"]).evaluate() / 1e6)
