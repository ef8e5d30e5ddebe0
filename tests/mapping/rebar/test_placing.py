"""The host and the role of each bar, and the bars in a section."""

from collections import Counter

import numpy as np
import pytest

from mapping.rebar.placed import BarRole
from sample_models.builder import Builder, Dialect, Rectangle, bar_mat, box, closed_link, column_cage, copies
from tests.building import mapped, named


def frame(**options):
    b = Builder(**options)
    b.footing("Pad", 0, 0, 0, 600, Rectangle(2000, 2000))
    b.column("Column", 0, 0, 0, 2800, Rectangle(400, 400))
    b.slab("Slab", box(-3000, -3000, 3000, 3000), 3000, 200)
    b.beam("Beam", (200, 0), (3000, 0), 2800, 300, 300)
    b.wall("Wall", (-2800, -2000), (-2800, 2000), 0, 2800, 200)
    cage = column_cage(0, 0, 0, 2980, Rectangle(400, 400), count=4)
    b.bars("main", cage.main, 20)
    b.bars("links", cage.links, 8)
    b.bars("starter", [[(400, 100, -520), (100, 100, -520), (100, 100, 500)]], 20)
    b.bars("slab top", bar_mat(-2000, 500, 2000, 1500, 2960, 250), 12)
    b.bars("slab bottom", bar_mat(-2000, -2000, 2000, 2000, 2840, 500, "y"), 12)
    b.bars("shear", [[(600, 600, 2830), (600, 600, 2970)]], 10)
    stirrup = closed_link(240, 440, 8)[:, [2, 0, 1]] + (500, 0, 2750)
    b.bars("stirrups", copies(stirrup, [(200 * i, 0, 0) for i in range(5)]), 8)
    b.bars("beam top", [[(0, 80, 2945), (2950, 80, 2945)]], 16)
    b.bars("beam bottom", [[(0, 80, 2555), (2950, 80, 2555)]], 16)
    b.bars("wall up", [[(-2850, 0, 0), (-2850, 0, 3400)]], 10)
    b.bars("wall along", [[(-2840, -1900, 500), (-2840, 1900, 500)]], 10)
    b.bars("stray", [[(9000, 0, 0), (9000, 0, 2000)]], 10)
    return mapped(b)


@pytest.mark.parametrize(
    "options",
    [{}, {"dialect": Dialect.ALLPLAN, "unit": "m", "rotation_deg": 35.7, "offset": (9e7, 1e8, 2e6)}],
)
def test_every_bar_gets_its_host_and_role(options):
    placed = frame(**options).bars
    actual = {
        (placed.entity_of(i).name, getattr(placed.host_of(i), "name", None), BarRole(placed.role[i]))
        for i in range(len(placed.bars))
    }
    assert actual == {
        ("main", "Column", BarRole.MAIN),
        ("links", "Column", BarRole.LINK),
        ("starter", "Pad", BarRole.MAIN),
        ("slab top", "Slab", BarRole.TOP),
        ("slab bottom", "Slab", BarRole.BOTTOM),
        ("shear", "Slab", BarRole.LINK),
        ("stirrups", "Beam", BarRole.LINK),
        ("beam top", "Beam", BarRole.TOP),
        ("beam bottom", "Beam", BarRole.BOTTOM),
        ("wall up", "Wall", BarRole.MAIN),
        ("wall along", "Wall", BarRole.HORIZONTAL),
        ("stray", None, BarRole.UNKNOWN),
    }


@pytest.mark.parametrize(("z", "expected"), [(250, {"main": 4, "starter": 1}), (1400, {"main": 4})])
def test_the_bars_in_a_section_depend_on_its_height(z, expected):
    building = frame()
    crossings = building.section_cuts.in_plan(named(building, "Column").body.footprint, [z])
    assert Counter(building.bars.entity_of(bar).name for bar in crossings.bar) == expected
    assert np.allclose(crossings.point[:, 2], z)
