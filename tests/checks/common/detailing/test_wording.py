"""The phrases and labels of the detailing results, in SI and in other units."""

import pytest

from checks.common.detailing.rule_results import Rule, RuleRecord
from checks.common.detailing.wording import coordinates, excess, rounded_bar, shortfall
from checks.core.results import Place
from checks.core.units import US, printed_in
from tests.checks.codes.ec2.detailing.test_beams import beam
from tests.checks.codes.ec2.detailing.test_columns import column
from tests.checks.codes.ec2.detailing.test_slabs_walls import slab, wall
from tests.detailed import detailing, failing
from tests.other_units import METRIC


def test_phrases():
    assert excess(591, 320) == "271 mm more than the 320 mm"
    assert shortfall(175, 283) == "108 mm less than the 283 mm"
    assert rounded_bar(20 * 2**0.5) == "Ø28.3"


def test_coordinates_have_no_negative_zero_and_follow_the_units():
    place = Place("member", location=(-1.0, 7620.0, -15240.0))
    assert coordinates(place) == "(0.00, 7.62, -15.24) m"
    with printed_in(US):
        assert coordinates(place) == "(0.00, 25.00, -50.00) ft"


def test_a_rule_keeps_its_item_and_is_labelled_in_the_code_s_words():
    place = RuleRecord(Place("member"), Rule.MIN_REINFORCEMENT).place
    assert (place.item, place.label) == ("least_steel", "minimum reinforcement")


@pytest.mark.parametrize(
    "model",
    [
        lambda: beam(width=600, bottom=8, spacing=500),
        lambda: column(diameter=32, link=6, cover=10, spacing=480),
        lambda: slab(x=(8, 500)),
        lambda: wall(vertical=(25, 100), horizontal=(8, 500)),
    ],
    ids=["beam", "column", "slab", "wall"],
)
def test_no_text_keeps_a_metric_unit(model):
    with printed_in(US):
        results = detailing(model())
    assert failing(results)
    for result in results.values():
        texts = [result.message, result.remedy, *(each.text for each in (*result.steps, *result.advisories))]
        assert [text for text in texts if METRIC.search(text)] == []
