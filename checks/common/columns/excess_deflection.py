"""A column is not failed on end moments from a floor that deflects implausibly, which is a model defect."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from checks.common.columns.deduplicate import ColumnVerifier
from checks.common.columns.inputs import ColumnInput
from checks.common.columns.properties import with_scaled_moments
from checks.core.actions import EXCESS_DEFLECTION
from checks.core.record import Record
from checks.core.results import Result, Status

_WHY = (
    "It fails only on end moments from a slab or beam that sags implausibly in the gravity analysis, "
    "and carries its axial force without them."
)
_SUPPLY = (
    "Give the slabs and beams named in the notice on sag their supports, above all under the columns that "
    "stand on them, or give the forces with --forces."
)


def verify_with_excess_deflection(columns: Sequence[ColumnInput], verify: ColumnVerifier) -> list[Result]:
    """Return the results of `verify`, with `not_checked` for a failure that rests on such moments alone."""
    results = verify(columns)
    failing = (number for number, result in enumerate(results) if result.provisional is Status.FAIL)
    affected = [i for i in failing if EXCESS_DEFLECTION in results[i].assumed]
    centric = verify([with_scaled_moments(columns[number], 0.0) for number in affected])
    for number, relieved in zip(affected, centric, strict=True):
        if Status.PASS in (relieved.status, relieved.provisional):
            failed = results[number]
            unchecked = Record(failed.check, failed.place).not_checked(
                _WHY, _SUPPLY, failed.clause, defect=True
            )
            results[number] = replace(unchecked, steps=failed.steps, formulas=failed.formulas)
    return results
