"""The Python interface: `check()` and the report that it returns."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING

from checks.core.required_steel import RequiredSteel
from checks.core.results import Notice, Result, Skipped
from checks.core.units import printed_in
from ferrocheck.errors import input_errors
from ferrocheck.fault_isolation import INPUT_FAULTS
from ferrocheck.job import Config, Job, Progress, open_building, settings_for, table_beside
from ferrocheck.library_warnings import library_warnings_hidden
from ifc_reader.reading import collector_paused
from mapping.forces.priority import ForcePriority
from mapping.settings.loading import chosen_codes, with_checks
from reports.baseline import read_baseline, typed_waivers
from reports.errors import ReportError
from reports.naming import WORKBOOK
from reports.summary import Summary
from reports.writing import DEFAULT_FORMATS, format_names, write_reports

if TYPE_CHECKING:
    import pandas

Paths = str | Path | Sequence[str | Path]


@dataclass(frozen=True, repr=False)
class Report:
    """The results of checking one model."""

    path: Path
    digest: Summary

    @property
    def results(self) -> tuple[Result, ...]:
        """Return every result of the run."""
        return self.digest.run.results

    @property
    def required_steel(self) -> tuple[RequiredSteel, ...]:
        """Return the steel that the members with no bars need. It changes no verdict."""
        return self.digest.run.required_steel

    @property
    def skipped(self) -> tuple[Skipped, ...]:
        """Return the elements that have no result, each with the reason."""
        return self.digest.run.skipped

    @property
    def notices(self) -> tuple[Notice, ...]:
        """Return the warnings about the model and the run."""
        return self.digest.run.notices

    @property
    def exit_code(self) -> int:
        """Return 0 if all passed, 1 for a failure, and 3 if something is open or nothing was checked."""
        return self.digest.exit_code

    def to_dataframe(self) -> pandas.DataFrame:
        """Return a table with one row per result."""
        with library_warnings_hidden():
            from reports.dataframe import to_dataframe

            return to_dataframe(self.digest)

    def write(
        self, out: str | Path | None = None, formats: str | Sequence[str] = DEFAULT_FORMATS
    ) -> list[Path]:
        """Write the reports into a folder, by default the model's own, and return their paths."""
        with (
            input_errors(ReportError),
            collector_paused(),
            library_warnings_hidden(),
            printed_in(self.digest.run.units),
        ):
            return write_reports(self.digest, Path(out or self.path.parent), format_names(formats))

    def __repr__(self) -> str:
        return f"<Report of {self.path.name}: {len(self.results)} results, exit code {self.exit_code}>"


def check(
    path: str | Path,
    config: Config = None,
    forces: Paths = (),
    *,
    baseline: str | Path | None = None,
    with_parts: Paths = (),
    progress: Progress | None = None,
    checks: str | Sequence[str] | None = None,
    workbook: str | Path | None = None,
) -> Report:
    """Return the report on one model. Nothing is written until `Report.write`.

    `config` is a settings file, or the same as a dictionary. Without it, NAME.toml or else ferrocheck.toml
    beside the model is used; without `forces`, NAME.forces.xlsx. `checks` names the checks to run, in place
    of those in the settings. `workbook` is the issue list in which waivers may have been typed; without it,
    NAME.issues.xlsx beside the model. Bad input raises `InputError`.
    """
    path, progress = Path(path), progress or (lambda _: None)
    with input_errors(*INPUT_FAULTS, ReportError), collector_paused(), library_warnings_hidden():
        settings = with_checks(settings_for(path, config), checks)
        codes = chosen_codes(settings)
        earlier = read_baseline(Path(baseline)) if baseline else None
        typed = typed_waivers(Path(workbook or path.with_name(path.stem + WORKBOOK)), earlier)
        with settings.printing():
            building = open_building(path, settings, as_paths(with_parts), progress)
            run = Job(building, ForcePriority(building, as_paths(forces), table_beside(path)), progress).run(
                codes
            )
            return Report(path, Summary(replace(run, waivers=(*run.waivers, *typed)), earlier))


def as_paths(paths: Paths) -> list[Path]:
    """Return one path or several as a list."""
    return [Path(each) for each in ([paths] if isinstance(paths, str | Path) else paths)]
