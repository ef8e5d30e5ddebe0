"""Assumptions whose effect has a size: an implausible sag, a slight assumed load, and floors at a step."""

import pytest

from checks.core.actions import EXCESS_DEFLECTION
from checks.core.check_specs import Check
from checks.core.record import Record
from checks.core.results import Place
from checks.core.values import AssumptionOnFailure
from sample_models.builder import box
from tests.mapping.forces.gravity.analysed import Analysed, columns, empty, table

BOUNDED_SAG = AssumptionOnFailure.of(EXCESS_DEFLECTION)


@pytest.mark.parametrize(
    ("assumed", "utilisation", "status"),
    [
        ([BOUNDED_SAG], 0.5, "pass"),
        ([BOUNDED_SAG], 1.5, "review"),
        ([BOUNDED_SAG, EXCESS_DEFLECTION], 0.5, "review"),
        ([EXCESS_DEFLECTION, BOUNDED_SAG], 0.5, "review"),
    ],
)
def test_only_a_failure_rests_on_an_assumption_that_the_forces_bound(assumed, utilisation, status):
    record = Record(Check.SLENDERNESS, Place("C"))
    record.assume(*assumed)
    result = record.verdict(utilisation, "", "")
    assert (result.status, result.assumed) == (status, (EXCESS_DEFLECTION,) * (status == "review"))


def test_a_column_at_a_sag_is_bounded_with_all_the_load_on_it_and_with_none():
    """100 mm cannot span 12 m. The slab weighs 12.4² x 7 = 1076 kN with its loads."""
    b = empty()
    columns(b, (0, 12_000), (0, 12_000))
    b.slab("Slab", box(-200, -200, 12_200, 12_200), 3100, 100)
    analysed = Analysed(b)
    key, least, most = analysed.bound("C00")
    assert analysed.column("C00").assumed == (BOUNDED_SAG,) and key == "supports"
    assert least < 12 + 1076 / 16 and most > 12 + 1076 / 2


def test_an_assumed_load_too_slight_to_count_is_still_bounded():
    """The slab's imposed load is stated; that on a piece of 0.64 m² is not: 1.9 kN on four columns."""
    b = table()
    b.slab("Piece", box(6200, 2600, 7000, 3400), 3200, 200)
    rules = [{"where": {"name": "Slab 1"}, "live_kN_m2": 3.0}]
    analysed = Analysed(b, {"braced": True, "dead_kN_m2": 1.5}, rules)
    key, least, most = analysed.bound("A00")
    assert not analysed.keys("A00") and key == "live_kN_m2" and least < most < 1.02 * least


def test_floors_at_two_levels_of_one_joint_each_punch_with_their_own_load():
    b = empty()
    columns(b, (0, 6000, 9000), (0, 6000), z1=3600)
    b.slab("Low", box(-200, -200, 6000, 6200), 3200, 200)
    b.slab("High", box(6000, -200, 9200, 6200), 3600, 200)
    analysed = Analysed(b)
    joints = [each for each in analysed.building.structure.joints if each.column.name == "C10"]
    V = {each.slab.name: analysed.source.joint(each).loads[0].V / 1e3 for each in joints}
    assert pytest.approx({"Low": 6.2 * 6.4 * 9.5 / 4, "High": 3.2 * 6.4 * 9.5 / 4}, rel=0.15) == V
