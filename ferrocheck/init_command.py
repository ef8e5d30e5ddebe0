"""The `init` command: writes the inputs workbook, a settings file and a force table to fill in."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

from checks.core.bars import INCH
from checks.core.units import SYSTEMS, printed_in
from ferrocheck.errors import InputError, input_errors
from ferrocheck.fault_isolation import INPUT_FAULTS
from ferrocheck.job import Job, Progress, open_building, settings_for, table_beside
from ifc_reader.reading import collector_paused
from mapping.building import Building
from mapping.forces.priority import ForcePriority
from mapping.forces.tables.template import template_bytes
from mapping.inputs_workbook.layout import INPUTS_SUFFIX
from mapping.inputs_workbook.questions import open_questions
from mapping.inputs_workbook.writing import workbook_bytes
from mapping.settings.loading import chosen_codes
from mapping.settings.schema import Settings
from mapping.settings_template import settings_template
from reports.errors import ReportError
from reports.writing import write_files


def write_starter_files(
    model: Path, parts: Sequence[Path], folder: Path, progress: Progress, units: str | None = None
) -> list[str]:
    """Write the three files and return what to tell the user. An existing file is never replaced.

    Without `units`, they are those of the settings, or US units for a model that is drawn in feet or inches.
    """
    if units and units.upper() not in SYSTEMS:
        raise InputError(f"--units: unknown units {units!r}; choose from {', '.join(SYSTEMS)}")
    inputs, settings, table = (
        folder / (model.stem + end) for end in (INPUTS_SUFFIX, ".toml", ".forces.xlsx")
    )
    advice = {
        inputs: "Answer its questions, then check the model.",
        settings: "It takes the same values as text, if you prefer that.",
        table: "If you have design forces, fill it in. It is read when it lies beside the model.",
    }
    missing = [path for path in advice if not path.exists()]
    if not missing:
        raise InputError(f"{inputs}, {settings} and {table} exist already; move them away to start afresh")
    with input_errors(*INPUT_FAULTS, ReportError), collector_paused():
        # What is stated already is not asked again.
        stated = settings_for(model, None) if inputs in missing else Settings()
        building = open_building(model, stated, parts, progress)
        makers = {
            settings: lambda: settings_template(building).encode("utf-8"),
            table: lambda: template_bytes(building),
            inputs: lambda: _inputs_workbook(model, building, progress),
        }
        with printed_in(SYSTEMS[units.upper() if units else _usual_units(building)]):
            write_files({path: make() for path, make in makers.items() if path in missing})
    return [f"Wrote {path}. {text}" if path in missing else f"Kept {path}." for path, text in advice.items()]


def _usual_units(building: Building) -> str:
    design, inches = building.settings.design, round(building.model.files[0].unit_mm / INCH, 3)
    return "US" if inches in (1, 12) and "units" not in design.model_fields_set else design.units


def _inputs_workbook(model: Path, building: Building, progress: Progress) -> bytes:
    """Return the workbook, with the questions that a check of the model leaves open."""
    job = Job(building, ForcePriority(building, (), table_beside(model)), progress)
    run = job.run(chosen_codes(building.settings))
    return workbook_bytes(building, open_questions(building, run.results, run.notices))
