"""The `compare` command: one model is read once and verified under several codes."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

from rich.console import Console

from checks.core.check_specs import Check
from checks.core.registry import Code, CodeError, load_code
from ferrocheck.console import showing_progress
from ferrocheck.errors import InputError, input_errors
from ferrocheck.fault_isolation import INPUT_FAULTS
from ferrocheck.job import Job, open_building, settings_for, table_beside
from mapping.forces.priority import ForcePriority
from mapping.settings.loading import named_code, with_checks
from mapping.settings.schema import Settings
from reports.comparison.rows import Comparison
from reports.comparison.terminal import print_comparison
from reports.comparison.workbook import write_comparison
from reports.errors import ReportError


def compare_codes(
    model: Path,
    listed: str,
    config: Path | None,
    tables: Sequence[Path],
    parts: Sequence[Path],
    out: Path,
    checks: Sequence[str] | None,
) -> None:
    """Check a model under each listed code, write the comparison workbook and print its summary."""
    with input_errors(*INPUT_FAULTS):
        settings = with_checks(settings_for(model, config), checks)
    with input_errors(*INPUT_FAULTS, ReportError), showing_progress() as progress, settings.printing():
        codes = _listed_codes(listed, settings)
        building = open_building(model, settings, parts, progress)
        job = Job(building, ForcePriority(building, tables, table_beside(model)), progress)
        chosen = [check for check in Check if check in settings.design.checks]
        comparison = Comparison(
            list(codes), [job.run(dict.fromkeys(chosen, code)) for code in codes.values()]
        )
        progress("Writing the workbook")
        written = write_comparison(comparison, out)
    print_comparison(comparison, written, Console())


def _listed_codes(listed: str, settings: Settings) -> dict[str, Code]:
    """Return the codes in `--codes`, by the heading of each one's column."""
    codes: dict[str, Code] = {}
    # PowerShell hands over an unquoted list with spaces for its commas.
    for entry in filter(None, map(str.strip, listed.split("," if "," in listed else None))):
        name, _, annex = (part.strip() for part in entry.partition(":"))
        heading = name.lower() + (f":{Path(annex).stem}" if annex else "")
        if heading.casefold() in map(str.casefold, codes):
            raise InputError(f"--codes names {heading} twice")
        codes[heading] = _code(name.lower(), annex, settings)
    if len(codes) < 2:
        raise InputError("--codes needs two or more, such as --codes ec2:EN,ec2:NO,mc2010")
    return codes


def _code(name: str, annex: str, settings: Settings) -> Code:
    """Return one code. The settings' own code keeps their annex, unless another is named."""
    if not annex and name == (settings.design.code or "ec2").lower():
        return named_code(name, settings.design.annex, settings)
    try:
        return load_code(name, Path(annex) if annex.lower().endswith(".toml") else annex or None)
    except CodeError as error:
        raise InputError(f"--codes: {error}") from error
