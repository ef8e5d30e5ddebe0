"""Small buildings on walls, whose forces follow from statics."""

from itertools import pairwise

import numpy as np

from sample_models.builder import Builder, Prism, Rectangle, box
from tests.ferrocheck.small_models import report_on

CHECKS = "slenderness,bending,shear"
HEIGHT, SLAB = 3000, 200


def checked(builder, *rules, checks=CHECKS, **defaults):
    loads = {"dead_kN_m2": 1.0, "live_kN_m2": 2.0, "concrete": "C30/37", "bearing": True}
    return report_on(builder, checks, *rules, **loads | defaults)


def results_of(report, name, check="slenderness"):
    return [r for r in report.results if report.digest.title(r.element) == name and r.check == check]


def one(report, name, check="slenderness"):
    [result] = results_of(report, name, check)
    return result


def rule(name, **values):
    return {"where": {"name": name}, **values}


def single_wall(thickness=200, length=4000, height=HEIGHT, z0=0, cuts=(), reach=(1000, 1000), **options):
    """Return a wall along X under a slab that reaches out to both sides. `cuts` part it into elements."""
    builder = Builder(**options)
    builder.storey("Ground", z0)
    edges = [0, *cuts, length]
    builder.guids = [
        builder.wall("W", (start, 0), (end, 0), z0, z0 + height, thickness) for start, end in pairwise(edges)
    ]
    builder.slab("S", box(0, -reach[0], length, reach[1]), z0 + height + SLAB, SLAB)
    return builder


def room(thickness=200, width=5000, depth=4000, z0=0, cut=None, **options):
    """Return four walls under a slab. The south one, "W", may be parted into two elements."""
    builder, top, half = Builder(**options), z0 + HEIGHT, thickness / 2
    builder.storey("Ground", z0)
    edges = [-half, *([cut] if cut else []), width + half]
    builder.guids = [
        builder.wall("W", (start, 0), (end, 0), z0, top, thickness) for start, end in pairwise(edges)
    ]
    builder.wall("North", (-half, depth), (width + half, depth), z0, top, thickness)
    for name, x in (("West", 0), ("East", width)):
        builder.wall(name, (x, half), (x, depth - half), z0, top, thickness)
    builder.slab("S", box(-half, -half, width + half, depth + half), top + SLAB, SLAB)
    return builder


def add_door(builder, x, width=1000, height=2100):
    builder.opening(builder.guids[0], Prism(Rectangle(width, 1000), -10, height, (x, 0)))


def add_mesh(builder, vertical, horizontal=(8, 200), thickness=200, length=4000, starters=True):
    """Add bars at both faces of the wall along X, each as diameter and spacing. They run into a footing."""
    builder.footing("F", length / 2, 0, 0, 900, Rectangle(length + 600, 1200))
    for side in (-1, 1):
        y, (phi, s) = side * (thickness / 2 - 45), vertical
        foot, top = -800 if starters else 30, HEIGHT + SLAB - 40
        lines = [[(x, y, foot), (x, y, top), (x, y + side * 700, top)] for x in np.arange(s / 2, length, s)]
        builder.bars("Vertical", lines, phi)
        if horizontal:
            y, (phi, s) = side * (thickness / 2 - 31), horizontal
            lines = [[(30, y, z), (length - 30, y, z)] for z in np.arange(s / 2, HEIGHT, s)]
            builder.bars("Horizontal", lines, phi)
    return builder
