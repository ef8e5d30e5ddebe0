"""Formulas printed from their source. The samples' own are worked out again in ferrocheck/test_steps.py."""

import math
import tomllib

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import ferrocheck
from checks.core.check_specs import Check
from checks.core.formula import formula
from checks.core.record import Record
from checks.core.results import Place
from checks.core.units import Quantity
from reports.calculation.notation import IN_SENTENCE, runs, symbol
from reports.calculation.sheet import rows
from reports.calculation.working import utilisation_ratio, workings
from tests.calculator import recompute
from tests.outside import SAMPLES

CAP = 2.0


def size_factor(d):
    return min(1 + math.sqrt(200 / d), CAP)


def f_cm(f_ck):
    return f_ck + 8


def resistance(d, f_ck, sigma_cp=0.0):
    k = size_factor(d)
    return 0.035 * k**1.5 * np.sqrt(f_cm(f_ck)) + sigma_cp


def eta_2(phi):
    if phi <= 32:
        return 1.0
    return (132 - phi) / 100


def magnified(M, N, N_B):
    return M * N / max(N_B - N, 1e-9)


def from_table(c):
    return float(np.interp(c, (0.5, 1.0, 2.0), (0.45, 0.6, 0.7)))


def summed(count):
    total = 0
    for each in range(count):
        total += each
    return total


def nested(a, b, c):
    x = -a / (b / c) - (a - -b) * (b - c) ** 2
    x *= abs(a) ** (1 / 3) / (b * c)
    return max(x, -(a - c), math.hypot(a, b) / b / c) + (a + b) ** -2


def result_of(clause, name="x", quantity=Quantity.NONE, before=()):
    record = Record(Check.PUNCHING, Place("C1"))
    for each in before:
        record.step(*each)
    record.evaluate(name, clause, quantity)
    return record.verdict(0.5, "", "")


def lines(clause, name="x", before=()):
    worked = workings(result_of(clause, name, before=before))
    return "\n".join(worked[name].lines()).replace("\n= ", " = ").split("\n") if worked else None


def test_a_symbol_gets_a_line_of_its_own_and_a_word_is_written_out():
    assert lines(formula(resistance, 800.0, 28), "v_min") == [
        "k = min(1 + √(200/d), 2) = min(1 + √(200/800), 2) = 1.5",
        "f_cm = f_ck + 8 = 28 + 8 = 36",
        "v_min = 0.035·k^1.5·√(f_cm) = 0.035·1.5^1.5·√(36)",
    ]


def test_a_symbol_that_the_sheet_has_is_not_worked_out_twice_unless_its_value_differs():
    printed = lines(formula(resistance, 800.0, 28, 0.2), before=[("k", 1.5), ("f_cm", 38.0)])
    assert [line.split(" = ")[0] for line in printed] == ["f_cm", "x"]
    assert printed[-1].endswith("+ σ_cp = 0.035·1.5^1.5·√(36) + 0.2")


def test_the_branch_taken_prints_with_its_condition():
    assert lines(formula(eta_2, 20), "eta_2") == ["η_2 = 1, for φ = 20 ≤ 32"]
    assert lines(formula(eta_2, 40), "eta_2") == ["η_2 = (132 − φ)/100 = (132 − 40)/100, for φ = 40 > 32"]


def test_a_small_difference_gets_the_digits_that_it_needs_and_a_guard_is_left_out():
    printed = lines(formula(magnified, 2e7, 1_000_040.0, 1_000_470.0).with_symbols(M="M_0Ed"))
    assert printed == ["x = M_0Ed·N/(N_B − N) = 20×10^6·1.00004×10^6/(1.00047×10^6 − 1.00004×10^6)"]


def test_a_table_prints_as_the_line_between_two_rows():
    assert lines(formula(from_table, 1.5)) == [
        "x = 0.6 + (0.7 − 0.6)·(c − 1)/(2 − 1) = 0.6 + (0.7 − 0.6)·(1.5 − 1)/(2 − 1)"
    ]
    assert lines(formula(from_table, 3.0)) == ["x = 0.7, for c = 3 > 2"]


def test_what_is_no_arithmetic_prints_no_formula():
    assert lines(formula(summed, 4)) is None
    assert lines(formula(lambda d: 2 * d, 4)) is None
    assert lines(formula(math.sqrt, 4)) is None


def test_a_formula_that_misses_the_value_used_is_never_printed():
    record = Record(Check.PUNCHING, Place("C1"))
    record.step("f_cm", 39.0, by=formula(f_cm, 30))
    assert workings(record.verdict(0.5, "", "")) == {}


_SIZES = st.floats(1e-5, 1e9).flatmap(lambda size: st.sampled_from([size, -size]))


@settings(max_examples=100, derandomize=True, deadline=None)
@given(_SIZES, st.floats(1e-5, 1e9), _SIZES)
def test_brackets_and_digits_let_a_calculator_reach_any_value(a, b, c):
    if abs(a + b) > 1e-4 * b and abs(b - c) > 1e-4 * b and abs(a - c) > 1e-4 * abs(a):
        assert recompute(result_of(formula(nested, a, b, c), "y", Quantity.MOMENT)) >= 1


def test_a_sheet_ends_with_the_quotient_that_is_its_utilisation():
    record = Record(Check.PUNCHING, Place("C1"))
    for name, value in (("h", 300.0), ("h_0", 200.0), ("v_Ed", 0.9), ("v_Rd_c", 0.6), ("v_Rd_max", 4.0)):
        record.step(name, value)
    *_, last = rows(record.verdict(1.5, "6.4.4", ""))
    assert (last.head.what, last.lines, last.value) == ("Utilisation", ("v_Ed/v_Rd,c = 0.9/0.6",), "1.50")
    assert utilisation_ratio(record.verdict(1.4, "", "")) == ""


def test_names_become_the_standards_symbols():
    expected = {
        "lambda_lim_y": "λ_lim,y",
        "u1": "u_1",
        "cot_theta": "cot θ",
        "d_over_s_r": "d/s_r",
        "cover": None,
    }
    assert {name: symbol(name) for name in expected} == expected
    assert [each.text for each in runs("v_Rd,c, not d_mm or N_kN", IN_SENTENCE)] == [
        "v",
        "Rd,c",
        ", not d_mm or N_kN",
    ]


@pytest.mark.parametrize(
    "design",
    [{"annex": "SE"}, {"code": "ec2-2023"}, {"code": "mc2010"}, {"code": "ds411"}],
    ids=str,
)
def test_every_code_prints_formulas_that_a_calculator_confirms(design):
    config = tomllib.loads((SAMPLES / "car_park.toml").read_text(encoding="utf-8"))
    config["design"] = design | {"checks": ["slenderness", "punching"]}
    results = ferrocheck.check(SAMPLES / "car_park.ifc", config=config).results
    assert all(recompute(each) >= 3 for each in results if each.utilisation is not None)
    assert any(each.utilisation for each in results)
