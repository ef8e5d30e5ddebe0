"""The one procedure, under every code. The column is 300 × 300 in C30 with 4 Ø20, and 3 m long."""

import re
from dataclasses import replace

import pytest

from checks.codes.ec2.annex import load_annex
from checks.codes.ec2.columns.check import Ec2ColumnRules
from checks.common.columns.inputs import BarSegment, Bracing, BucklingLength, EndRestraint
from checks.common.columns.verify import verify_columns
from checks.core import units
from checks.core.actions import NoForces
from checks.core.check_specs import Check
from checks.core.concrete import ConcreteRules
from checks.core.registry import load_code
from checks.core.results import Place
from checks.core.units import US
from checks.section.outline import circle
from checks.section.section import Cage
from tests.checks.common.columns.made import bars, column, load, ring, stated
from tests.other_units import METRIC

every_code = pytest.mark.parametrize("name", ["ec2", "ec2-2023", "mc2010", "ds411"])


def verified(name, *columns):
    return load_code(name, None).verify(Check.SLENDERNESS, columns)


@every_code
def test_each_column_keeps_its_place_whatever_becomes_of_it(name):
    """Concrete and bars together are crushed by under 2700 + 630 kN."""
    columns = [column(load(500)), column(load(500), f_ck=120), column(load(4000)), column(load(500))]
    results = verified(name, *(replace(each, place=Place(str(i))) for i, each in enumerate(columns)))
    assert [each.element for each in results] == ["0", "1", "2", "3"]
    assert [each.status for each in results] == ["pass", "not_checked", "fail", "pass"]


@every_code
def test_the_class_and_the_size_in_a_remedy_pass(name):
    """At f_cd = 20 MPa and f_yd = 435 MPa the section carries 1800 + 546 kN, and no code allows more."""
    [failed] = verified(name, column(load(2400)))
    f_ck, side = (int(re.search(pattern, failed.remedy)[1]) for pattern in (r"C(\d+)/", r"of (\d+) ×"))
    larger = column(load(2400), b=side, h=side, reinforcement=bars(ring(side, side, 2, 2, 20, side / 6)))
    assert failed.status == "fail"
    assert [each.status for each in verified(name, column(load(2400), f_ck=f_ck), larger)] == ["pass", "pass"]


@every_code
def test_a_pass_on_bars_that_stop_at_the_support_assumes_starters(name):
    """50 kNm at 100 kN puts the load 500 mm off the axis, where plain concrete cannot carry it."""
    unanchored = bars(ring(300, 300, 2, 2, 20, 50), unanchored_ends=(BarSegment(Cage(), 0, 0),))
    [result] = verified(name, column(load(100, (5, 50)), reinforcement=unanchored))
    assert (result.provisional, [each.key for each in result.assumed]) == ("pass", ["starter bars"])


def test_the_modulus_and_the_classes_are_those_of_the_code():
    class OtherConcrete(Ec2ColumnRules):
        concrete = ConcreteRules(lambda f_ck: 20_000.0, {60: "grade 60"})

    span = BucklingLength(3000, stated(True), EndRestraint("beam", 1e10), EndRestraint("beam", 1e10))
    [result] = verify_columns([column(load(2400), span_y=span)], OtherConcrete(load_annex("EN")))
    assert result.values["k_top_y"].value == pytest.approx(20_000 * 300**4 / 12 / 3000 / 1e10)
    assert "concrete grade 60" in result.remedy


@every_code
def test_every_quantity_is_printed_in_the_chosen_units(name):
    cage, light = ring(300, 300, 2, 2, 22, 51), ring(300, 300, 2, 2, 9, 51)
    columns = [
        column(load(500, (20, 0)), reinforcement=bars(cage), bracing=Bracing(4, 12_000, 1e9, 1e15)),
        column(load(100, (80, 0)), reinforcement=bars(BarSegment(cage, 0, 0.7), BarSegment(light, 0.7, 1))),
        column(load(3000), outline=circle(371), reinforcement=bars(cage)),
        column(load(1500), b=311, reinforcement=bars(Cage())),
        column(b=311, reinforcement=None, forces=NoForces("No forces.", "Give them.")),
        column(load(500), f_ck=120),
    ]
    with units.printed_in(US):
        results = verified(name, *columns)
    for result in results:
        texts = [result.message, result.remedy, *(each.text for each in result.advisories)]
        texts += [f"{step.value} {step.text}" for step in result.steps]
        texts += [shape.label for figure in result.figures for shape in figure.shapes]
        assert not [text for text in texts if METRIC.search(text)]
        assert all(figure.axes is None or figure.axes[1] == "N (kip)" for figure in result.figures)
