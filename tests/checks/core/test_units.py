import pytest
from hypothesis import given
from hypothesis import strategies as st

from checks.core import units
from checks.core.check_specs import Check
from checks.core.formula import formula
from checks.core.record import Record
from checks.core.results import Place
from checks.core.units import US, Quantity


def test_figures_are_printed_in_si_by_default():
    texts = units.force(4448), units.moment(12.34e6, 1), units.size(400, 300), units.bar(20.0)
    assert texts == ("4 kN", "12.3 kNm", "400 × 300 mm", "Ø20")


def test_other_units_hold_only_within_their_block():
    with units.printed_in(US):
        # 1 kip is 4448.2 N, 1 in is 25.4 mm, and 1 MPa is 145.04 psi.
        assert (units.force(4448), units.length(38.1), units.stress(10)) == ("1.0 kip", "1.50 in", "1450 psi")
        assert units.restated(4.4482216, "kN") == (pytest.approx(1), "kip")
        assert units.restated("unbounded", "kN") == ("unbounded", "kip")
    assert units.length(38.1) == "38 mm"


@given(st.floats(-1e9, 1e9, allow_subnormal=False), st.sampled_from(Quantity))
def test_a_step_is_stored_alike_whatever_is_printed(value, quantity):
    def stored():
        record = Record(Check.PUNCHING, Place("slab"))
        record.step("x", value, quantity)
        return record.verdict(0.5, "", "").values["x"]

    with units.printed_in(US):
        other = stored()
    assert (other, other.quantity) == (stored(), quantity)


def M_Ed(N_Ed, e, factor=1.0):
    return factor * N_Ed * e


def test_a_step_keeps_its_clause_and_arguments_until_it_is_replaced():
    record = Record(Check.SLENDERNESS, Place("column"))
    assert record.evaluate("M_Ed", formula(M_Ed, 500e3, e=20), Quantity.MOMENT, "6.1(4)") == 500e3 * 20
    result = record.verdict(0.5, "", "")
    assert result.values["M_Ed"][1:3] == (10, "kNm")
    assert result.formulas["M_Ed"].function is M_Ed
    assert result.formulas["M_Ed"].arguments == {"N_Ed": 500e3, "e": 20, "factor": 1.0}
    record.step("M_Ed", 12e6, Quantity.MOMENT)
    assert not record.verdict(0.5, "", "").formulas
