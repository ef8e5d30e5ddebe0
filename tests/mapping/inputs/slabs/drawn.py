"""Slabs of C30/37 with their tops at 3,000. One of 200 mm carries 1.35 × 6.5 + 1.5 × 3 = 13.275 kN/m²."""

import math
import tempfile
from pathlib import Path

import numpy as np
import shapely

import ferrocheck
from sample_models.builder import Builder, Rectangle, bar_mat, box

CONCRETE = {"material": "C30/37"}
DEFAULTS = {"steel": "B500B", "braced": True, "dead_kN_m2": 1.5, "live_kN_m2": 3.0, "cover_mm": 25}
BEARING = {"where": {"kind": "wall"}, "bearing": True}
TOP, W, F_YD = 3000, 13.275, 500 / 1.15


def m_Rd(diameter, spacing, d):
    """In kNm/m, with the block at 20 MPa."""
    force = math.pi * diameter**2 / 4 / spacing * F_YD
    return force * (d - force / 40) / 1e3


def builder(**options):
    b = Builder(**options)
    b.storey("Ground", 0)
    return b


def on_walls(xs, end=None, h=200, width=3000, wall="Masonry", **options):
    """A slab on 200 mm walls along Y. Masonry ones are hinged."""
    b = builder(**options)
    for x in xs:
        b.wall(f"W{x}", (x, 0), (x, width), 0, TOP - h, 200, material=wall)
    b.slab("Slab", box(xs[0] - 100, 0, end or xs[-1] + 100, width), TOP, h, **CONCRETE)
    return b


def layer(b, x0, x1, level, diameter, spacing, along="x", leg=0, width=3000):
    """Bars `level` below the top, at an even spacing that starts half a space from each side."""
    y0, y1 = (spacing / 2, width - spacing / 2) if along == "x" else (30, width - 30)
    b.bars("bars", bar_mat(x0, y0, x1, y1, TOP - level, spacing, along, leg), diameter, as_set=True)


def bottom_mat(b, x0, x1, diameter=12, spacing=150, h=200, **more):
    """The bars along X have d = h - 30, and are bent up at their ends."""
    layer(b, x0 - 65, x1 + 65, h - 30, diameter, spacing, leg=h - 70, **more)
    layer(b, x0, x1, h - 42, 10, 250, "y", **more)


def lines_in(outline, degrees, spacing, z):
    """Straight bars at an angle to X that fill an outline."""
    area = shapely.Polygon(outline).buffer(-25, join_style="mitre")
    way = np.array([math.cos(math.radians(degrees)), math.sin(math.radians(degrees))])
    middles = np.outer(np.arange(-100, 100) * spacing + 37, way[::-1] * (-1, 1))
    lines = shapely.intersection(shapely.linestrings(middles[:, None] + np.outer([-5e4, 5e4], way)), area)
    return [[(*point, z) for point in line.coords] for line in lines if line.length > 300]


def flat_slab(top=(12, 200), extra=(16, 200), **options):
    """250 mm on nine 400 mm columns at 5 m, flush with the outer ones. `extra` lies over the inner one."""
    b = builder(**options)
    for x in (-5000, 0, 5000):
        for y in (-5000, 0, 5000):
            b.column(f"C {x} {y}", x, y, 0, TOP - 250, Rectangle(400, 400), **CONCRETE)
    b.slab("Slab", box(-5200, -5200, 5200, 5200), TOP, 250, **CONCRETE)
    for along, inner in (("x", 0), ("y", 16)):
        ends = (5165, 5100) if along == "x" else (5100, 5165)

        def add(x, y, level, bars, leg=0, along=along):
            b.bars("bars", bar_mat(-x, -y, x, y, TOP - level, bars[1], along, leg), bars[0], as_set=True)

        add(*ends, 215 - inner, (12, 200), 150)
        if top:
            add(*ends, 35 + inner, top, -150)
        if extra:
            add(*((1800, 600) if along == "x" else (600, 1800)), 35 + inner, extra)
    return b


def run_of(b, *rules, checks=("bending", "shear"), defaults=None, **settings):
    with tempfile.TemporaryDirectory() as folder:
        config = {"defaults": DEFAULTS | (defaults or {}), "rules": [BEARING, *rules], **settings}
        return ferrocheck.check(b.write(Path(folder) / "m.ifc"), config, checks=checks).digest.run


def results_of(run, item=None, label="", name=None):
    """Those of slabs and footings, the worst first."""
    own = {e.id for e in run.model.members if e.kind in ("slab", "footing") and name in (None, e.name)}
    found = (e for e in run.results if e.element in own and item in (None, e.item) and label in e.place.label)
    return sorted(found, key=lambda each: -(each.utilisation or 0))


def per_metre(result, name):
    return result.values[name].value / result.values["b"].value * 1e3
