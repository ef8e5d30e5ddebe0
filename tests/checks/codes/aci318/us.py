"""Inputs and figures in US units, for tests."""

from checks.core import units
from checks.core.values import Source, SourcedValue
from tests.calculator import recompute
from tests.checks.verified import under

IN, LB = 25.4, 4.4482216152605
KIP, PSI = 1000 * LB, LB / IN**2
KIP_FT = 12 * KIP * IN


def stated(value):
    return SourcedValue(value, Source.SETTINGS)


def verified(each):
    """Returns the result under ACI 318, having worked its printed formulas out again."""
    with units.printed_in(units.US):
        result = under("aci318", each)
        recompute(result)
    return result


def us(result):
    """Returns a result's steps in in, psi, kip and kip-ft."""
    with units.printed_in(units.US):
        return {step.name: units.restated(step.value, step.unit)[0] for step in result.steps}
