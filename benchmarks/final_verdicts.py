"""The share of column and joint results that are pass or fail on real models, and what holds back the rest.

    python -m benchmarks.final_verdicts FOLDER_OR_MODEL... [--causes N]

Every model gets the same ten values under [defaults], and nothing else.
"""

from __future__ import annotations

import argparse
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

import ferrocheck
from checks.core.results import Result, Status
from ifc_reader.elements import Kind, Member

DEFAULTS = {
    "concrete": "C30/37",
    "steel": "B500B",
    "substance": "concrete",
    "braced": True,
    "dead_kN_m2": 1.5,
    "live_kN_m2": 3.0,
    "cover_mm": 30,
    "exposure": "XC1",
    "column_steel_percent": 2.0,
    "top_steel_percent": 1.0,
}
CHECKS = ["slenderness", "punching"]


def is_of_a_wall(result: Result, report: ferrocheck.Report) -> bool:
    """Return True for the slenderness of a wall pier."""
    element = report.digest.element(result.element)
    return result.check == "slenderness" and isinstance(element, Member) and element.kind is Kind.WALL


def causes_of(result: Result) -> set[str]:
    """Return what a result waits for: the inputs that a review names, or what must be supplied."""
    if result.status is Status.REVIEW:
        return {f"review: {each.key}" for each in result.assumed}
    return {f"not checked: {result.remedy}"} if result.status is Status.NOT_CHECKED else set()


def row(name: str, results: Sequence[Result]) -> str:
    """Return a row of a Markdown table with the count of each status, and the share that is final."""
    counts = Counter(result.status for result in results)
    share = (counts[Status.PASS] + counts[Status.FAIL]) / len(results)
    return f"| {name} | {' | '.join(str(counts[status]) for status in Status)} | {100 * share:.0f} % |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("paths", nargs="+", type=Path)
    parser.add_argument("--causes", type=int, default=12, help="how many causes to list")
    arguments = parser.parse_args()
    models = [
        each for path in arguments.paths for each in (sorted(path.glob("*.ifc")) if path.is_dir() else [path])
    ]
    print("| Model | Pass | Fail | Review | Not checked | Final |\n|---|---|---|---|---|---|")
    everything: list[Result] = []
    for model in models:
        report = ferrocheck.check(model, {"defaults": DEFAULTS}, checks=CHECKS)
        if results := [each for each in report.results if not is_of_a_wall(each, report)]:
            print(row(model.stem, results), flush=True)
            everything += results
    if not everything:
        parser.error("no model there has a column or a joint")
    print(row("All", everything), "\n\n| Results | Wait for |\n|---|---|", sep="")
    for cause, count in Counter(c for result in everything for c in causes_of(result)).most_common(
        arguments.causes
    ):
        print(f"| {count} | {cause} |")


if __name__ == "__main__":
    main()
