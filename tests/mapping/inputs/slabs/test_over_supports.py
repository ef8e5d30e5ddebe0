"""The bars that carry a slab's moment across a support, against statics and the bond of 8.4."""

import math
import re

import pytest

from sample_models.builder import bar_mat, box
from tests.calculator import recompute
from tests.mapping.inputs.slabs.drawn import (
    CONCRETE,
    TOP,
    W,
    bottom_mat,
    builder,
    flat_slab,
    layer,
    m_Rd,
    per_metre,
    results_of,
    run_of,
)

F_BD = 2.25 * 0.7 * 0.3 * 30 ** (2 / 3) / 1.5  # MPa, in good bond
ALPHA_2 = 1 - 0.15 * (25 - 10) / 10  # Ø10 under 25 mm of cover
ALPHA_6 = 1.5  # all the bars lap at one section, Table 8.3
AT_THE_ROOT = W * 1.5**2 / 2  # kNm/m


def cantilever(wall="Masonry"):
    """A span, and 1.5 m past a 500 mm wall whose middle lies at x = 4,000. It has no top bars yet."""
    b = builder()
    b.wall("End", (0, 0), (0, 3000), 0, TOP - 200, 200, material="Masonry")
    b.wall("Root", (4000, 0), (4000, 3000), 0, TOP - 200, 500, material=wall)
    b.slab("Slab", box(-100, 0, 5750, 3000), TOP, 200, **CONCRETE)
    bottom_mat(b, 0, 5650)
    return b


def two_sets(b, end, start, leg=0):
    """Ø10 at 150 from the span up to `end`, and from `start` to the tip, 20 mm to their side."""
    for x0, x1, y in ((1000, end, 65), (start, 5720, 85)):
        b.bars("top", bar_mat(x0, y, x1, y + 2850, TOP - 30, 150, "x", leg), 10, as_set=True)
    return b


def hogging(b):
    return results_of(run_of(b, checks=["bending"]), "hogging", "along X")


@pytest.mark.parametrize("wall", ["Masonry", "C30/37"])
@pytest.mark.parametrize("leg", [0, -130])
def test_top_bars_that_stop_short_of_each_other_resist_nothing(wall, leg):
    worst = hogging(two_sets(cantilever(wall), 3935, 3965, leg))[0]
    assert worst.status == "fail" and "cross the support" in worst.message
    assert worst.values["M_Rd"].value == 0


def test_a_short_lap_resists_what_its_bond_develops_and_passes_with_its_remedy():
    """At any section of a lap, the two bars have its length of bond between them."""
    force = 100 * math.pi * 10 * F_BD / (ALPHA_2 * ALPHA_6) / 150  # N/mm
    worst = hogging(two_sets(cantilever(), 4050, 3950))[0]
    assert worst.status == "fail" and recompute(worst)
    assert per_metre(worst, "M_Rd") == pytest.approx(force * (170 - force / 40) / 1e3, rel=0.03)
    assert per_metre(worst, "M_Ed") == pytest.approx(AT_THE_ROOT, rel=0.04)
    diameter, spacing = map(int, re.search(r"Ø(\d+) at (\d+)", worst.remedy).groups())
    mended = two_sets(cantilever(), 4050, 3950)
    layer(mended, 3000, 5000, 30, diameter, spacing)
    assert {str(each.status) for each in hogging(mended)} == {"pass"}


def test_a_full_lap_resists_as_much_as_continuous_bars():
    continuous = cantilever()
    layer(continuous, 1000, 5720, 30, 10, 150)
    for b in (continuous, two_sets(cantilever(), 4230, 3770)):
        worst = hogging(b)[0]
        assert worst.status == "pass"
        assert per_metre(worst, "M_Rd") == pytest.approx(m_Rd(10, 150, 170), rel=0.01)


@pytest.mark.parametrize(("wall", "status"), [("C30/37", "pass"), ("Masonry", "fail")])
def test_only_a_cast_wall_takes_the_difference_of_the_moments(wall, status):
    """Half of the bars stop before the middle of the wall. Ø8 at 200 go on, and resist 18 kNm/m.

    2 m of cantilever need 13.275 × 2² / 2 = 26.6 kNm/m. The span of 3 m needs at most w l² / 8 = 14.9 when it
    is fixed in the wall.
    """
    b = builder()
    b.wall("End", (1000, 0), (1000, 3000), 0, TOP - 200, 200, material="Masonry")
    b.wall("Root", (4000, 0), (4000, 3000), 0, TOP - 200, 500, material=wall)
    b.slab("Slab", box(900, 0, 6250, 3000), TOP, 200, **CONCRETE)
    bottom_mat(b, 1000, 6150)
    layer(b, 935, 6220, 30, 8, 200)
    for x0, x1, y in ((935, 3980, 40), (4020, 6220, 60)):
        b.bars("top", bar_mat(x0, y, x1, y + 2800, TOP - 30, 200, "x", -130), 8, as_set=True)
    worst = hogging(b)[0]
    assert worst.status == status
    if status == "fail":
        assert per_metre(worst, "M_Rd") == pytest.approx(m_Rd(8, 200, 170), rel=0.02)


def test_top_bars_must_cross_a_column():
    b = flat_slab(top=None, extra=None)
    b.bars("top", bar_mat(-5100, -5165, 5100, 5165, TOP - 51, 100, "y", -150), 16, as_set=True)
    for x0, x1 in ((-5165, -20), (20, 5165)):
        b.bars("top", bar_mat(x0, -5100, x1, 5100, TOP - 35, 100, "x", -150), 16, as_set=True)
    (inner,) = (each for each in hogging(b) if "C 0 0," in each.place.label)
    assert inner.status == "fail" and inner.values["M_Rd"].value == 0
