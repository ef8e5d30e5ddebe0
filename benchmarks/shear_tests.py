"""Compares the shear resistance of members without links with laboratory tests of beams.

    python -m benchmarks.shear_tests ../shared/experiments/beam_shear_no_links.csv

The 393 tests were compiled by R. Sarkhosh (TU Delft, 2014), mostly from the ACI-DAfStb database. Partial
factors are 1, and the measured cylinder strength stands for f_ck.
"""

from __future__ import annotations

import argparse
import csv
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np

from checks.codes.aci318.shear.rules import AciShear
from checks.codes.ec2.annex import load_annex
from checks.codes.ec2.shear.rules import EN1992Shear
from checks.common.shear.rules import ShearRulesFor
from checks.core.arrays import Floats
from checks.core.values import Source, SourcedValue

MODELS: dict[str, ShearRulesFor] = {
    "EN 1992-1-1:2004": partial(
        EN1992Shear, annex=load_annex("EN").model_copy(update={"gamma_c": 1.0, "f_ck_max_shear": 200.0})
    ),
    "ACI 318-19, with phi = 0.75": AciShear,
}
SELECTIONS: dict[str, Callable[[float], bool]] = {
    "all": lambda d: True,
    "d <= 600 mm": lambda d: d <= 600,
    "d > 600 mm": lambda d: d > 600,
}


def read_beams(path: Path) -> list[dict[str, float]]:
    """Return the figures of each test, under the file's headings."""
    with path.open(encoding="utf-8-sig", newline="") as file:
        return [{name: float(cell) for name, cell in row.items()} for row in csv.DictReader(file)]


def predicted(beams: list[dict[str, float]], rules: ShearRulesFor) -> Floats:
    """Return the resistance of each beam in kN."""
    resistances = (
        rules(SourcedValue(each["fc_MPa"], Source.TABLE), None).V_Rd_c(
            each["bw_mm"], each["d_mm"], each["As_mm2"]
        )
        for each in beams
    )
    return np.array([each.evaluate() / 1e3 for each in resistances])


def main() -> None:
    parser = argparse.ArgumentParser(description="Test over predicted shear at failure.")
    parser.add_argument("tests", type=Path, help="beam_shear_no_links.csv")
    path = parser.parse_args().tests
    if not path.is_file():
        parser.error(f"{path} does not exist")
    beams = read_beams(path)
    print("| Model | Tests | n | Mean | CoV | Minimum |\n" + "|---" * 6 + "|")
    for model, rules in MODELS.items():
        ratios = [each["Vtest_kN"] for each in beams] / predicted(beams, rules)
        for name, chosen in SELECTIONS.items():
            own = ratios[[chosen(each["d_mm"]) for each in beams]]
            cov = own.std(ddof=1) / own.mean()
            print(f"| {model} | {name} | {len(own)} | {own.mean():.3f} | {cov:.3f} | {own.min():.2f} |")


if __name__ == "__main__":
    main()
