"""What was checked, against what and when: the lines at the head of a report."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from datetime import date

from checks.core.wording import counted
from reports.summary import Summary
from reports.wording import printed_value, value_text

NOT_RUN = "Checks not run"  # a workbook is read back by it
_PROJECT = {
    "name": "Project",
    "number": "Project number",
    "revision": "Revision",
    "author": "Author",
    "checker": "Checker",
}


def _project_lines(summary: Summary) -> Iterator[tuple[str, str]]:
    """Yield the name and text of each line that `[project]` states."""
    project = summary.run.project
    return ((heading, project[key]) for key, heading in _PROJECT.items() if key in project)


def signatories(summary: Summary) -> list[tuple[str, str]]:
    """Return each role that signs the report, with the name that `[project]` gives it or ""."""
    project = summary.run.project
    return [
        ("Prepared", project.get("author", "")),
        ("Checked", project.get("checker", "")),
        ("Approved", ""),
    ]


def title_block(summary: Summary) -> Iterator[tuple[str, str]]:
    """Yield the name and text of each line, from the project and the model to the date and counts."""
    run = summary.run
    yield from _project_lines(summary)
    yield "Model", ", ".join(f"{file.path.name} ({file.schema})" for file in run.model.files)
    yield "Design code", "; ".join(summary.codes) or "None"
    if run.checks_not_run:
        yield NOT_RUN, ", ".join(run.checks_not_run)
    files = ", ".join(filter(None, (run.settings_file, run.inputs_file)))
    yield "Settings", files or ("Given by the calling program" if run.settings else "None")
    yield "Checked", f"{date.today().isoformat()}, with Ferrocheck {run.version}"
    read = f"{counted(len(run.model.members), 'member')} and {counted(len(run.model.bars), 'bar')}"
    yield "Read", f"{read}; {counted(len(run.skipped), 'element')} skipped"


def since_baseline(summary: Summary) -> Iterator[tuple[str, str]]:
    """Yield the line on the changes since the baseline, if there is one."""
    if summary.changes and summary.baseline:
        yield "Since the baseline", f"{summary.changes.text} ({summary.baseline.name})"


def run_figures(summary: Summary) -> Iterator[tuple[str, str]]:
    """Yield the name and text of each of the run's facts, such as the balance of loads."""
    for name, value in _named(summary.run.facts):
        yield name[:1].upper() + name[1:], _in_words(value)


def _named(facts: Mapping[str, object]) -> Iterator[tuple[str, object]]:
    """Yield each fact's name in words, with its value. One whose name ends in a unit is restated."""
    for name, fact in facts.items():
        *words, last = str(name).split("_")
        value, unit = printed_value(fact, last)
        yield " ".join([*words, unit]), value


def _in_words(value: object) -> str:
    """Return a fact as text, with any that are nested in it."""
    if isinstance(value, Mapping):
        return "; ".join(
            f"{name} ({_in_words(each)})" if isinstance(each, Mapping) else f"{name}: {_in_words(each)}"
            for name, each in _named(value)
        )
    return ", ".join(map(_in_words, value)) if isinstance(value, list | tuple) else value_text(value)
