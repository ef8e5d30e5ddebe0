"""Beams drawn along X with their tops at 3,000: 300 × 600 of C30/37 on 400 mm columns, with d = 550."""

import tempfile
from pathlib import Path

import ferrocheck
from sample_models.builder import Builder, Rectangle, closed_link, copies

CONCRETE = {"material": "C30/37"}
DEFAULTS = {"steel": "B500B", "braced": True, "dead_kN_m2": 1.5, "live_kN_m2": 3.0}
TOP, WEIGHT = 3000, 4.5  # mm; kN/m


def builder(**options):
    b = Builder(**options)
    b.storey("Ground", 0)
    return b


def columns(b, *places, top=TOP - 600):
    for x, y in places:
        b.column(f"C {x} {y}", x, y, 0, top, Rectangle(400, 400), **CONCRETE)


def cage(b, start, end, bottom=(3, 20), top=(2, 12), links=(8, 200), y=0, depth=600, hook=350):
    """Main bars with legs at both ends, and closed links."""
    for (count, phi), z, leg in ((bottom, TOP - depth + 50, hook), (top, TOP - 50, -hook)):
        a, c = start + 45 + 30 * (leg > 0), end - 45 - 30 * (leg > 0)
        line = [(a, y, z + leg), (a, y, z), (c, y, z), (c, y, z + leg)] if hook else [(a, y, z), (c, y, z)]
        b.bars("main", copies(line, [(0, 200 * i / (count - 1) - 100, 0) for i in range(count)]), phi)
    link = closed_link(240, depth - 60, links[0])[:, [2, 0, 1]]
    b.bars(
        "links",
        copies(link, [(x, y, TOP - depth / 2) for x in range(start + 150, end - 100, links[1])]),
        links[0],
        as_set=True,
    )


def checked(b, *rules, forces=None, checks=("bending", "shear"), **settings):
    with tempfile.TemporaryDirectory() as folder:
        tables = [Path(folder) / "forces.csv"] if forces else []
        for table in tables:
            table.write_text(forces, encoding="utf-8")
        config = {"defaults": DEFAULTS, "rules": list(rules)} | settings
        return ferrocheck.check(b.write(Path(folder) / "model.ifc"), config, tables, checks=checks)


def by_place(report, name="B"):
    """The results of one beam, by their item and key."""
    [guid] = [each.id for each in report.digest.run.model.members if each.name == name]
    return {f"{each.item} {each.place.key}": each for each in report.results if each.element == guid}


def loaded(dead, live=0, name="B*", **more):
    return {"where": {"name": name}, "dead_kN_m": dead, "live_kN_m": live, **more}
