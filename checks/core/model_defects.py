"""Reports a defect of the model in place of the implausible utilisation that it causes."""

from __future__ import annotations

from checks.core.record import Record
from checks.core.results import Result, Status
from checks.core.values import ModelDefect

# Partial factors and an ordinary slip of design together stay below this.
IMPLAUSIBLE_UTILISATION = 3.0


def defect_for_implausible(result: Result) -> Result:
    """Return the result, or `not_checked` if it is implausibly high and rests on a defect of the model.

    All results on one defect ask for the same, and so share a row in the issue list.
    """
    if result.provisional is not Status.FAIL or (result.utilisation or 0) <= IMPLAUSIBLE_UTILISATION:
        return result
    defect = next((each for each in result.assumed if isinstance(each, ModelDefect)), None)
    if defect is None:
        return result
    why = f"{defect.what}. As drawn it would fail several times over, so no figure is given."
    return Record(result.check, result.place).not_checked(
        why, f"{defect.settle}.", result.clause, defect=True
    )
