"""Works printed formulas out again from their printed numbers, as a checker with a calculator would."""

import math
import re

import pytest

from checks.core import units
from reports.calculation.working import workings

_KEYS = {"π": math.pi, "min": min, "max": max, "abs": abs, "round": round, "ln": math.log, "log": math.log10}
_KEYS |= {
    name: getattr(math, name)
    for name in ("sqrt", "exp", "ceil", "floor", "sin", "cos", "tan", "asin", "acos", "atan")
}
# The printer keeps within 0.2 %, and a result of four figures is rounded by up to 0.05 %.
TOLERANCE = 2.5e-3


def keyed_in(numbers):
    for sign, python in {"·": "*", "×": "*", "−": "-", "^": "**", "√": "sqrt", "∞": "1e999"}.items():
        numbers = numbers.replace(sign, python)
    return eval(numbers, {"__builtins__": {}}, _KEYS)


def recompute(result):
    """Asserts that each printed formula of a result gives its printed value, and returns their number."""
    worked, count = workings(result), 0
    for name, formula in result.formulas.items():
        step = result.values[name]
        if not isinstance(step.value, str):
            in_N_and_mm = step.value / units.SI.units[step.quantity].factor
            assert formula.evaluate() == pytest.approx(in_N_and_mm, rel=1e-6, abs=1e-9), (result.id, name)
    for name, working in worked.items():
        step = result.values[name]
        *where, last = "\n".join(working.lines()).replace("\n= ", " = ").split("\n")
        for line in (*where, last):
            equation, _, conditions = line.partition(", for ")
            forms = equation.split(" = ")
            value = (
                step.value / units.SI.units[step.quantity].factor / (result.formulas[name].unit or 1)
                if line is last
                else keyed_in(forms.pop())
            )
            if len(forms) > 2:
                assert keyed_in(forms[2]) == pytest.approx(value, rel=TOLERANCE, abs=1e-9), (result.id, line)
                count += 1
            for condition in filter(None, conditions.split(" and ")):
                left, relation, right = (
                    re.split(" ([<>≤≥]) ", condition) if re.search("[<>≤≥]", condition) else ("0", "≤", "0")
                )
                low, high = (keyed_in(side.split(" = ")[-1]) for side in (left, right))
                assert low <= high if relation in "<≤" else low >= high, (result.id, line)
    return count
