"""Prints the calculations of one element from a results file, step by step."""

from __future__ import annotations

from difflib import get_close_matches
from pathlib import Path
from typing import Any

from rich.console import Console, Group
from rich.table import Table

from checks.core.units import Quantity, printed_in, system_in, unit_of
from checks.core.wording import counted
from reports.calculation.working import units_note
from reports.console_text import STYLES, print_line, printable
from reports.display_status import DisplayStatus
from reports.errors import ReportError
from reports.results_reading import file_bytes, opened_results
from reports.wording import location_text, not_run_text, printed_value, sentence, utilisation_text, value_text

Entry = dict[str, Any]

# A slab can have thousands of results. Beyond the worst few, each gets a line, and then a count.
MAX_IN_FULL, MAX_IN_BRIEF = 6, 30
_MAX_NAMES = 5000  # searched for a near match, which is slow


def explain(results_file: Path, which: str, console: Console) -> None:
    """Print the calculations of the results that `which` names.

    It is a result id, a GlobalId, a tag, a name or a part of one, tried in that order.
    """
    which = which.strip()
    with (
        opened_results(results_file, file_bytes(results_file)) as document,
        printed_in(system_in(document.get("settings") or {})),
    ):
        elements = {_id(each): each for each in document["elements"]}
        results, skipped = [each for each in document["results"] if each["id"] == which], []
        if not results:
            matches = _matching([*document["elements"], *document["skipped"]], which)
            if not matches:
                raise ReportError(_no_match(results_file, which, document["elements"]))
            skipped = [each for each in matches if "reason" in each]
            results = _results_of({_id(m) for m in matches if "reason" not in m}, document)
        for each in skipped[:MAX_IN_BRIEF]:
            print_line(console, f"{_named(each)} was skipped: {sentence(each['reason'])}")
        for result in results[:MAX_IN_FULL]:
            _in_full(result, elements[result["element"]], console)
        _in_brief(results[MAX_IN_FULL:], console)
        if not_run := document.get("summary", {}).get("checks_not_run"):
            print_line(console, not_run_text(not_run), "bold")


def _id(element: Entry) -> str:
    """Return an element's id, which differs from its GlobalId only where the model repeats one."""
    return element.get("id") or element["guid"]


def _matching(elements: list[Entry], which: str) -> list[Entry]:
    """Return the elements that match by GlobalId, or else by tag, by name, or by a part of the name."""
    folded = which.casefold()
    tests = (
        lambda each: which in (each["guid"], each.get("id")),
        lambda each: each["tag"] == which,
        lambda each: each["name"].casefold() == folded,
        lambda each: folded in each["name"].casefold(),
    )
    return next(filter(None, (list(filter(test, elements)) for test in tests)), []) if which else []


def _results_of(names: set[str], document: Entry) -> list[Entry]:
    """Return the results that name these elements, worst first.

    Within a status, those on the elements themselves come before those that only relate to them.
    """
    found = [r for r in document["results"] if r["element"] in names or not names.isdisjoint(r["related"])]
    return sorted(found, key=lambda r: (DisplayStatus(r["standing"]).rank, r["element"] not in names))


def _no_match(path: Path, which: str, elements: list[Entry]) -> str:
    """Return the message for a name that matches nothing, with the nearest names."""
    near = get_close_matches(which, list(dict.fromkeys(each["name"] for each in elements))[:_MAX_NAMES], 3)
    hint = f" Did you mean {' or '.join(map(repr, near))}?" if near else ""
    return f"{path}: no GlobalId, tag, name or result id matches {which!r}.{hint}"


def _named(element: Entry) -> str:
    """Return an element's name, storey and tag as a phrase."""
    tag = element["tag"] and f"id {element['tag']}"
    return ", ".join(filter(None, (element["name"] or element["ifc_class"], element["storey"], tag)))


def _verdict(result: Entry) -> str:
    """Return a result's status and utilisation as a phrase."""
    utilisation = utilisation_text(result["utilisation"])
    return DisplayStatus(result["standing"]).label + (f", utilisation {utilisation}" if utilisation else "")


def _in_full(result: Entry, element: Entry, console: Console) -> None:
    """Print a result with its steps, verdict, remedy, assumptions and advisories."""
    label = f" ({result['label']})" if result["label"] else ""
    print_line(console, f"{result['check'].capitalize()}: {_named(element)}{label}", "bold")
    console.print(printable(console, f"Result id: {result['id']}"), soft_wrap=True)
    if result["location"]:
        unit = unit_of(Quantity.PLAN_LENGTH).symbol
        print_line(console, f"At x, y, z = {location_text(result['location'])} {unit}")
    if result["values"]:
        console.print()
        console.print(_steps(result["values"], console))
    if any("formula" in step for step in result["values"].values()):
        print_line(console, units_note())
    console.print()
    clause = f" ({result['clause']})" if result["clause"] else ""
    print_line(console, _verdict(result) + clause, STYLES[DisplayStatus(result["standing"])])
    print_line(console, result["message"])
    lines = [
        *([f"Accepted: {sentence(result['accepted']['reason'])}"] if result["accepted"] else []),
        *([f"To do: {result['remedy']}"] if result["remedy"] else []),
        *(f"Assumed: {sentence(each['what'])} {sentence(each['settle'])}" for each in result["assumed"]),
        *(f"Advisory {each['id']}: {each['text']}" for each in result["advisories"]),
    ]
    for line in lines:
        print_line(console, line)
    console.print()


def _steps(values: dict[str, Entry], console: Console) -> Table:
    """Return the table of a result's steps, in the units that are printed now."""
    table = Table(box=None, pad_edge=False)
    table.add_column("Step", overflow="fold")
    table.add_column("Value", overflow="fold", max_width=14)
    table.add_column("Source", overflow="fold")
    table.add_column("What it is, its clause and its formula", overflow="fold")
    for name, step in values.items():
        what = step["text"] + (f" [{step['clause']}]" if step["clause"] else "")
        formula = [printable(console, line, "dim") for line in step.get("formula", ())]
        value, unit = printed_value(step["value"], step["unit"])
        cells = (name, f"{value_text(value)} {unit}", step["source"], what.strip())
        style = STYLES[DisplayStatus.REVIEW] if step["source"] == "assumed" else ""
        *first, last = (printable(console, cell, style) for cell in cells)
        table.add_row(*first, Group(last, *formula))
    return table


def _in_brief(results: list[Entry], console: Console) -> None:
    """Print a line for each of the first results, and a count of the rest."""
    if results:
        more = counted(len(results), "more result")
        print_line(console, f"{more}. Give a result id to see its steps.", "bold")
    for result in results[:MAX_IN_BRIEF]:
        console.print(printable(console, f"  {result['id']}  {_verdict(result)}"), soft_wrap=True)
    if len(results) > MAX_IN_BRIEF:
        print_line(console, f"and {len(results) - MAX_IN_BRIEF:,} more, none of them worse", indent=2)
