from dataclasses import replace

import pytest

from checks.core.actions import EXCESS_DEFLECTION
from checks.core.check_specs import Check
from checks.core.values import Assumption, AssumptionOnFailure
from tests.checks.common.columns.made import column, load
from tests.checks.verified import code


def with_assumption(assumption, N, M):
    made = column(load(N, (M, M)))
    return replace(made, forces=replace(made.forces, assumed=(assumption,)))


@pytest.mark.parametrize("name", ["ec2", "ds411", "mc2010", "ec2-2023"])
def test_a_failure_on_the_moments_of_a_sagging_floor_is_not_checked(name):
    """300 × 300 in C30 with 4 Ø20 is crushed by under 2700 + 630 kN, and resists well under 200 kNm."""
    columns = [
        with_assumption(EXCESS_DEFLECTION, N, M) for N, M in ((500, 300), (600, 400), (2500, 20), (500, 5))
    ]
    columns.append(with_assumption(Assumption("live_kN_m2", "A guess", "State it"), 500, 300))
    bent, other, *rest = code(name).verify(Check.SLENDERNESS, columns)
    assert (bent.status, bent.utilisation, bent.values["N_Ed"].value) == ("not_checked", None, 500)
    assert (other.status, other.remedy) == ("not_checked", bent.remedy)
    assert [each.provisional for each in rest] == ["fail", "pass", "fail"]


def test_the_same_holds_where_only_a_failure_rests_on_the_sag():
    columns = [with_assumption(AssumptionOnFailure.of(EXCESS_DEFLECTION), 500, M) for M in (300, 5)]
    assert [each.status for each in code("ec2").verify(Check.SLENDERNESS, columns)] == ["not_checked", "pass"]
