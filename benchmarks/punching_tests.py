"""Compares the punching models with laboratory tests of slabs on interior columns.

    python -m benchmarks.punching_tests ../shared/experiments/punching_siburg.csv

The 336 tests were compiled by C. Siburg (RWTH Aachen, 2014). Partial factors are 1, and the measured
cylinder strength stands for f_ck. To add a code, give it an entry in `MODELS`.
"""

from __future__ import annotations

import argparse
import csv
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np
import shapely

from checks.codes.aci318.materials import PHI_SHEAR
from checks.codes.aci318.punching.rules import AciPunchingRules
from checks.codes.ec2.annex import load_annex
from checks.codes.ec2.punching.check import verify
from checks.codes.ec2_2023 import annex as annex_2023
from checks.codes.ec2_2023 import punching as punching_2023
from checks.codes.mc2010 import annex as annex_mc2010
from checks.codes.mc2010 import punching as punching_mc2010
from checks.common.punching.assessment import at_capacity
from checks.common.punching.inputs import Plan, PunchingInput, Slab
from checks.common.punching.rules import PunchingRules
from checks.common.punching.shapes import circle
from checks.core.actions import JointLoad, Loading
from checks.core.results import Place
from checks.core.values import Source, SourcedValue

# A specimen is held on a ring, so its own edges are no free edges.
_ENDLESS = shapely.box(-1e5, -1e5, 1e5, 1e5)


class Specimen(NamedTuple):
    joint: PunchingInput  # under its failure load
    V_test: float
    d: float
    f_c: float
    load_ring: float  # the diameter on which it was held


class Scatter(NamedTuple):
    """Of test over predicted."""

    slabs: int
    mean: float
    cov: float
    quantile_5: float
    least: float
    most: float


def ec2_2004(specimens: Sequence[Specimen]) -> list[float]:
    """(6.47) on u1 alone: neither the column face nor bending is checked."""
    annex = load_annex("EN").model_copy(update={"gamma_c": 1.0, "gamma_s": 1.0, "f_ck_max_shear": 200.0})
    values = (result.values for result in verify([each.joint for each in specimens], annex))
    return [float(each["v_Rd_c"].value) * float(each["u1"].value) * float(each["d"].value) for each in values]


def _capacities(specimens: Sequence[Specimen], rules: PunchingRules, level: int | None = None) -> list[float]:
    """The radial moment is nil on the ring. Aggregate of unknown size is taken as 16 mm."""
    stated = None if level is None else SourcedValue(level, Source.TABLE)
    joints = (
        replace(each.joint, r_s=SourcedValue(each.load_ring / 2, Source.TABLE), level=stated)
        for each in specimens
    )
    return [min(check.V for check in at_capacity(joint, rules)) for joint in joints]


def ec2_2023(specimens: Sequence[Specimen]) -> list[float]:
    annex = annex_2023.load_annex("EN").model_copy(update={"gamma_V": 1.0, "gamma_s": 1.0})
    return _capacities(specimens, punching_2023.punching_rules(annex))


def mc2010(specimens: Sequence[Specimen], level: int) -> list[float]:
    """The load at which the resistance, at that load's rotation, equals it."""
    annex = annex_mc2010.load_annex("EN").model_copy(update={"gamma_c": 1.0, "gamma_s": 1.0})
    return _capacities(specimens, punching_mc2010.punching_rules(annex), level)


def aci318(specimens: Sequence[Specimen]) -> list[float]:
    """The nominal strength of 22.6.5.2, without phi."""
    return [each / PHI_SHEAR for each in _capacities(specimens, AciPunchingRules())]


# Each gives the predicted failure loads, in N.
MODELS: dict[str, Callable[[Sequence[Specimen]], list[float]]] = {
    "EN 1992-1-1:2004": ec2_2004,
    "EN 1992-1-1:2023": ec2_2023,
    "Model Code 2010, level I": partial(mc2010, level=1),
    "Model Code 2010, level II": partial(mc2010, level=2),
    "ACI 318-19": aci318,
}

SELECTIONS: dict[str, Callable[[Specimen], bool]] = {
    "all": lambda each: True,
    "d >= 100 mm, 12 to 90 MPa": lambda each: each.d >= 100 and 12 <= each.f_c <= 90,
}


def read_specimens(path: Path) -> list[Specimen]:
    with path.open(encoding="utf-8-sig", newline="") as file:
        return [_specimen(row) for row in csv.DictReader(file)]


def _specimen(row: dict[str, str]) -> Specimen:
    def measured(name: str, scale: float = 1.0) -> SourcedValue[float]:
        return SourcedValue(float(row[name]) * scale, Source.TABLE)

    c1 = float(row["c1_mm"])
    c2 = float(row["c2_mm"]) if row["column_shape"] == "R" else c1
    column = circle(c1) if row["column_shape"] == "C" else shapely.box(-c1 / 2, -c2 / 2, c1 / 2, c2 / 2)
    d, f_c, V_test = measured("d_mm"), measured("fc_cyl_MPa"), float(row["V_test_MN"]) * 1e6
    slab = Slab(
        Plan(column, _ENDLESS),
        # h enters no formula, and some specimens have less cover than a building is allowed.
        max(float(row["h_mm"]), d.value + 20),
        f_c,
        measured("fy_MPa"),
        ratio=measured("rho_percent", 0.01),
        d=d,
        aggregate=measured("dg_mm") if row["dg_mm"] else None,
    )
    forces = Loading((JointLoad("failure", V_test),), Source.TABLE, row["authors"])
    joint = PunchingInput(Place(row["number"]), slab, forces, beta=SourcedValue(1.0, Source.TABLE))
    return Specimen(joint, V_test, d.value, f_c.value, float(row["load_ring_m"]) * 1e3)


def compare(specimens: Sequence[Specimen], model: str) -> dict[str, Scatter]:
    ratios = np.divide([each.V_test for each in specimens], MODELS[model](specimens))
    found = {}
    for name, chosen in SELECTIONS.items():
        own = ratios[[chosen(each) for each in specimens]]
        cov = own.std(ddof=1) / own.mean()
        found[name] = Scatter(len(own), own.mean(), cov, np.quantile(own, 0.05), own.min(), own.max())
    return found


def main() -> None:
    parser = argparse.ArgumentParser(description="Test over predicted punching load.")
    parser.add_argument("tests", type=Path, help="punching_siburg.csv")
    path = parser.parse_args().tests
    if not path.is_file():
        parser.error(f"{path} does not exist")
    specimens = read_specimens(path)
    print("| Model | Tests | n | Mean | CoV | 5 % | Minimum | Maximum |\n" + "|---" * 8 + "|")
    for model in MODELS:
        for name, (slabs, mean, cov, *tails) in compare(specimens, model).items():
            rest = " | ".join(f"{each:.2f}" for each in tails)
            print(f"| {model} | {name} | {slabs} | {mean:.3f} | {cov:.3f} | {rest} |")


if __name__ == "__main__":
    main()
