"""The `analyse` command: one model's analysis, written as a workbook and as JSON."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

from rich.console import Console

from ferrocheck.console import showing_progress
from ferrocheck.errors import InputError, input_errors
from ferrocheck.fault_isolation import INPUT_FAULTS
from ferrocheck.job import open_building, settings_for
from ferrocheck.version import __version__
from ifc_reader.reading import collector_paused
from mapping.coverage import model_notices
from mapping.export_faults import export_notices
from mapping.forces.gravity.results import analysis_results
from mapping.settings.loading import named_code
from mapping.settings.schema import Settings
from reports.analysis.analysis_file import analysis_file
from reports.analysis.run import AnalysisRun
from reports.analysis.terminal import print_analysis
from reports.analysis.workbook import analysis_workbook
from reports.atomic import write_files
from reports.errors import ReportError
from reports.naming import ANALYSIS_FILE, ANALYSIS_WORKBOOK, refuse_input
from reports.run import CodeUsed

_UNSTABLE = 3


def analyse_model(model: Path, config: Path | None, parts: Sequence[Path], out: Path) -> int:
    """Analyse a model, write both files, print the summary and return the exit code."""
    with input_errors(*INPUT_FAULTS):
        settings = settings_for(model, config)
    with settings.printing():
        return _analyse(model, settings, parts, out)


def _analyse(model: Path, settings: Settings, parts: Sequence[Path], out: Path) -> int:
    with input_errors(*INPUT_FAULTS, ReportError), collector_paused(), showing_progress() as progress:
        code = named_code((settings.design.code or "ec2").lower(), settings.design.annex, settings)
        building = open_building(model, settings, parts, progress)
        progress("Analysing")
        if (results := analysis_results(building.under(code.concrete), code.loads)) is None:
            raise InputError(f"{model}: nothing to analyse: it has no column, and no slab or beam that spans")
        run = AnalysisRun(
            building.model,
            __version__,
            CodeUsed(code.name, code.title, code.annex),
            settings.path.name if settings.path else "",
            results,
            (*export_notices(building), *model_notices(building)),
        )
        progress("Writing the results")
        contents = {
            out / (model.stem + ANALYSIS_WORKBOOK): analysis_workbook(run),
            out / (model.stem + ANALYSIS_FILE): analysis_file(run),
        }
        for path in contents:
            refuse_input(path, building.model)
        written = write_files(contents)
    print_analysis(run, written, Console())
    return 0 if results.stable else _UNSTABLE
