"""Puts the messages of a run that were worded before its units were known into those units."""

from __future__ import annotations

from dataclasses import replace

from checks.core.results import Result
from checks.core.unit_texts import as_printed
from checks.core.units import SI, printed_system
from reports.run import Run


def restated(run: Run) -> Run:
    """Return a run with every message in the units that are printed now."""
    if printed_system() is SI:
        return run
    return replace(
        run,
        results=tuple(map(_restated, run.results)),
        skipped=tuple(replace(each, reason=as_printed(each.reason)) for each in run.skipped),
        notices=tuple(replace(each, message=as_printed(each.message)) for each in run.notices),
    )


def _restated(result: Result) -> Result:
    return replace(
        result,
        message=as_printed(result.message),
        remedy=as_printed(result.remedy),
        assumed=tuple(
            replace(each, what=as_printed(each.what), settle=as_printed(each.settle))
            for each in result.assumed
        ),
        advisories=tuple(replace(each, text=as_printed(each.text)) for each in result.advisories),
    )
