"""The results as a pandas table."""

from __future__ import annotations

from typing import Any

import pandas

from reports.display_status import Finding
from reports.summary import Summary

COLUMNS = (
    *("id", "check", "item", "element"),
    *("name", "tag", "storey", "label"),
    *("status", "provisional", "accepted"),
    *("utilisation", "clause", "message", "remedy", "assumed", "x_mm", "y_mm", "z_mm"),
)


def to_dataframe(summary: Summary) -> pandas.DataFrame:
    """Return a row per result, worst first, with a column per step after the common ones. Units are SI."""
    results = [finding.result for finding in summary.findings]
    common = pandas.DataFrame([_row(summary, finding) for finding in summary.findings], columns=list(COLUMNS))
    steps = pandas.DataFrame([{step.name: step.value for step in result.steps} for result in results])
    common = common.astype(dict.fromkeys(("utilisation", "x_mm", "y_mm", "z_mm"), float))
    frame = common.join(steps.rename(columns={name: f"{name}_step" for name in COLUMNS}))
    frame.attrs["units"] = {step.name: step.unit for result in results for step in result.steps}
    return frame


def _row(summary: Summary, finding: Finding) -> tuple[Any, ...]:
    result = finding.result
    element = summary.element(result.element)
    return (
        *(finding.id, result.check.value, result.item, result.element),
        *(element.name, element.tag, element.storey and summary.storey_of(finding), result.place.label),
        *(result.status.value, result.provisional and result.provisional.value, bool(finding.waiver)),
        *(result.utilisation, result.clause, result.message, result.remedy),
        ", ".join(dict.fromkeys(assumption.key for assumption in result.assumed)),
        *((None,) * 3 if result.location is None else result.location),
    )
