"""The names and properties of the result sets in a checked IFC file."""

from __future__ import annotations

import re
from functools import lru_cache

from checks.core import units
from checks.core.check_specs import Check
from checks.core.results import Step
from reports.display_status import DisplayStatus, Finding
from reports.ifc.step_text import label, real, string
from reports.run import Run

SUMMARY_SET = "Ferrocheck_Summary"
CHECK_SETS = {check: f"Ferrocheck_{check.capitalize()}" for check in Check}

Property = tuple[str, str]  # its name, and its typed value as STEP text

_PASSED = {DisplayStatus.PASS: "IFCBOOLEAN(.T.)", DisplayStatus.FAIL: "IFCBOOLEAN(.F.)"}


def check_properties(finding: Finding) -> tuple[Property, ...]:
    """Return the properties of a check's set: the verdict and the check's key values."""
    return (
        *_verdict(finding),
        *(_key_value(each, units.printed_system()) for each in finding.result.key_steps),
    )


def summary_properties(finding: Finding, run: Run) -> tuple[Property, ...]:
    """Return the properties of the summary set: the verdict, its code, and any checks not run."""
    check = finding.result.check
    code = run.codes.get(check)
    labels = {
        "Check": check.value,
        "Code": code and code.title,
        "Annex": code and code.annex,
        "Version": run.version,
        "ChecksNotRun": ", ".join(run.checks_not_run),
    }
    return (*_verdict(finding), *((name, _label(text)) for name, text in labels.items() if text))


def _verdict(finding: Finding) -> list[Property]:
    """Return the properties that every set has, without those that are empty."""
    result, waiver = finding.result, finding.waiver
    values = (
        ("Status", _label(finding.status)),
        ("Passed", _PASSED.get(finding.standing)),
        ("Provisional", result.provisional and _label(result.provisional.value)),
        ("Utilisation", None if result.utilisation is None else f"IFCREAL({real(result.utilisation)})"),
        ("Clause", result.clause and _label(result.clause)),
        ("Message", _text(result.message)),
        ("Remedy", result.remedy and _text(result.remedy)),
        ("AcceptedBecause", waiver and _text(waiver.reason)),
    )
    return [(name, value) for name, value in values if value]


@lru_cache(maxsize=4096)
def _key_value(stored: Step, system: units.UnitSystem) -> Property:
    """Return a step as a plain number with its unit in its name, which no viewer converts."""
    with units.printed_in(system):
        value, symbol = units.restated(stored.value, stored.unit)
    step = stored._replace(value=value, unit=symbol)  # type: ignore[arg-type]
    unit = re.sub(r"\W+", "_", step.unit.replace("²", "2").replace("%", "percent"), flags=re.ASCII)
    name = f"{step.name}_{unit}".rstrip("_")
    if isinstance(step.value, bool):
        return name, _PASSED[DisplayStatus.PASS if step.value else DisplayStatus.FAIL]
    return name, _label(step.value) if isinstance(step.value, str) else f"IFCREAL({real(step.value)})"


@lru_cache(maxsize=256)
def _label(text: str) -> str:
    return f"IFCLABEL({label(text)})"


@lru_cache(maxsize=4096)
def _text(text: str) -> str:
    return f"IFCTEXT({string(text)})"
