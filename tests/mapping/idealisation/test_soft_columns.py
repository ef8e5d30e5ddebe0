"""The nominal stiffness (5.21) of a column of 400 x 400 in C30/37, whose E_cm is 32,837 MPa."""

import math

import pytest

from checks.core.registry import load_code
from mapping.idealisation.soft_columns import least_stiffness
from mapping.idealisation.whole_model import Skeleton
from tests.building import mapped
from tests.mapping.forces.gravity.analysed import table

MODULAR = 200_000 / 32_837


def stiffness(builder, N, annex="EN", **stated):
    building = mapped(builder, {"defaults": {"column_steel_percent": 1.0, **stated}})
    element = next(each for each in Skeleton(building).elements if each.lengths[0].column.name == "A00")
    return least_stiffness(element, N, building, load_code("ec2", annex).loads)


@pytest.mark.parametrize(("stated", "cover"), [({}, 55), ({"cover_mm": 70}, 70), ({"cover_mm": 25}, 25)])
def test_stated_steel_lies_as_deep_as_its_cover_allows(stated, cover):
    """1600 mm² is about 8 bars of 16 mm. Six of them lie at the faces, inside links of up to 12 mm."""
    I_s = 0.75 * 1600 * (200 - cover - 12 - 8) ** 2
    found = stiffness(table(), 0, column_bar_mm=16, **stated)
    assert found == pytest.approx(MODULAR * I_s / (400**4 / 12), rel=1e-3)
    assert stiffness(table(), 0, **stated) <= found


def test_drawn_bars_count_where_they_lie():
    b = table()
    b.bars("Main", [[(x, y, 0), (x, y, 3000)] for x in (-150, 150) for y in (-100, 100)], 20)
    assert stiffness(b, 0) == pytest.approx(MODULAR * 400 * math.pi * 100**2 / (400**4 / 12), rel=1e-3)


@pytest.mark.parametrize(("annex", "gamma_c", "gamma_cE"), [("EN", 1.5, 1.2), ("DK", 1.45, 1.45)])
def test_the_concrete_has_the_factors_of_the_annex(annex, gamma_c, gamma_cE):
    K_c = math.sqrt(30 / 20) * 0.3 * 1e6 / (160_000 * 30 / gamma_c)
    assert stiffness(table(), 1e6, annex) - stiffness(table(), 0, annex) == pytest.approx(K_c / gamma_cE)
