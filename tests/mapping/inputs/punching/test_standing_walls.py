"""Blade walls of 1200 x 200 in place of the four columns under a slab of 6.4 m x 6.4 m x 200 mm."""

import pytest

from sample_models.builder import Rectangle, box
from tests.checks.verified import values
from tests.ferrocheck.small_models import checked
from tests.mapping.forces.gravity.analysed import columns, empty

LOADS = {"dead_kN_m2": 1.5, "live_kN_m2": 0.0, "concrete": "C30/37"}  # no pattern, so each has a quarter
BEARING = {"where": {"kind": "wall"}, "bearing": True}
FEET = [(x, y) for x in (600, 5400) for y in (0, 6000)]
N_ED = 1.35 * (6.4**2 / 4 * 6.5 + 1.2 * 0.2 * 3 * 25)


def blades(z):
    b = empty()
    for x, y in FEET:
        b.wall("Blade", (x - 600, y), (x + 600, y), z, z + 3000, 200)
    b.slab("Roof", box(-200, -200, 6200, 6200), z + 3200, 200)
    return b


def at_the_feet(b):
    return [values(each) for each in checked(b, "punching", BEARING, **LOADS) if each.id.endswith(":base")]


def test_a_blade_wall_punches_its_pad():
    b = blades(0)
    for x, y in FEET:
        b.footing("Pad", x, y, 0, 400, Rectangle(2600, 2000))
    assert [(v["bearing"], v["V_Ed"]) for v in at_the_feet(b)] == [
        ("footing", pytest.approx(N_ED, rel=0.03))
    ] * 4


@pytest.mark.parametrize("over_walls", [False, True])
def test_a_blade_wall_punches_a_transfer_slab_unless_a_wall_lies_under_it(over_walls):
    b = blades(3400)
    columns(b, (600, 5400), (-600, 6600))
    b.slab("Transfer", box(-800, -800, 6800, 6800), 3400, 400)
    for y in (0, 6000) if over_walls else ():
        b.wall("Under", (0, y), (6000, y), 0, 3000, 200)
    expected = [] if over_walls else [("transfer slab", pytest.approx(N_ED, rel=0.03))] * 4
    assert [(v["bearing"], v["V_Ed"]) for v in at_the_feet(b)] == expected
