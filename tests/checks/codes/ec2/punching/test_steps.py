"""The steps by which a checker follows d, u0 and beta."""

import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from checks.codes.ec2.annex import load_annex
from checks.codes.ec2.punching.check import verify
from checks.core.values import Source
from reports.calculation.working import workings
from tests.calculator import recompute
from tests.checks.common.punching.joints import joint, plan, slab, stated
from tests.checks.verified import values


def result_at(where, moment):
    floor = slab(where, h=240, d=None, cover=stated(30), bar=stated(16))
    return verify([joint(400, floor, None, moment)], load_annex("EN"))[0]


@pytest.fixture(scope="module")
def edge():
    return result_at(plan(350, 350, south=325), (10, 160))


def test_the_depth_follows_from_the_stated_cover_and_bar(edge):
    sources = [edge.values[name].source for name in ("cover", "bar_diameter", "d")]
    assert sources == [Source.SETTINGS, Source.SETTINGS, Source.DERIVED]
    assert workings(edge)["d"].lines() == ["d = h − cover − diameter = 240 − 30 − 16"]


def test_u0_is_interpolated_between_the_two_values_of_the_clause(edge):
    w, at_edge, interior = 325 / 194 - 1, 350 + 3 * 194, 4 * 350
    found = [values(edge)[name] for name in ("w_1", "u0_edge", "u0_interior", "u0")]
    assert found == pytest.approx([w, at_edge, interior, (1 - w) * at_edge + w * interior])
    assert {"w_1", "u0_edge", "u0_interior", "u0", "beta_edge", "beta_interior"} <= workings(edge).keys()


def test_the_eccentricity_is_measured_from_the_centroid_of_the_perimeter(edge):
    # Two sides from the edge at -500 to the inner face at 175, two quarter circles, and the inner side.
    r = 2 * 194
    parts = [(2 * 675, -162.5), (math.pi * r, 175 + 2 * r / math.pi), (350, 175 + r)]
    centroid = sum(length * at for length, at in parts) / sum(length for length, _ in parts)
    found = [values(edge)[name] for name in ("M_Ed_1", "M_Ed_2", "e_c_1", "e_1")]
    assert found == pytest.approx([160, 10, centroid, 160e3 / 400 - centroid], rel=1e-3)


@settings(max_examples=25, derandomize=True, deadline=None)
@given(
    st.sampled_from([(350, 350), (300, 900), (900, 300)]),
    st.sampled_from([None, 0, 250, 330, 450]),
    st.sampled_from([None, 0, 300, 450]),
    st.sampled_from([(10, 160), (-80, 30), (60, 0)]),
)
def test_every_number_in_these_formulas_stands_on_the_sheet(sides, west, south, moment):
    result = result_at(plan(*sides, west, south), moment)
    assert recompute(result) and {"d", "u0"} <= workings(result).keys()
    for name, formula in result.formulas.items():
        if name.startswith(("u0", "w", "e_", "beta")):
            for parameter, value in formula.arguments.items():
                step = result.values.get(dict(formula.symbols).get(parameter, parameter))
                factor = {"kN": 1e3, "kNm": 1e6}.get(step.unit, 1) if step else 1
                assert (step.value * factor if step else 0) == pytest.approx(value), (name, parameter)
