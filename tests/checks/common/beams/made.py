"""Spans made by hand. Unless stated: 300 × 600, C30/37, B500, 6 m clear, with d = 550."""

from dataclasses import replace

import numpy as np

from checks.common.beams.inputs import BeamEnd, BeamSection, BeamSpanInput, Beyond, Links, MainBars
from checks.core.actions import BeamLoad, Loading
from checks.core.bars import bar_area
from checks.core.check_specs import Check
from checks.core.results import Place
from checks.core.values import Source, SourcedValue
from tests.calculator import recompute
from tests.checks.verified import code

F_YD = 500 / 1.15
PIN = BeamEnd("A", "A", 0.0, monolithic=False)
INNER = BeamEnd("B", "B", 0.0, Beyond.SPAN)
OUTER = BeamEnd("C", "C", 0.0)


def stated(value):
    return SourcedValue(value, Source.SETTINGS)


def stations(length):
    return np.linspace(0, length, round(length / 50) + 1)


def load(length=6000, q=0.0, ends=(0.0, 0.0), P=0.0, at=0.0, T=0.0, N=0.0, name="ULS"):
    """The statics of a span under q in kN/m and P in kN at a station, with hogging in kNm at its ends."""
    x, (left, right) = stations(length), np.multiply(ends, 1e6)
    R = q * length / 2 + P * 1e3 * (1 - at / length) + (left - right) / length
    M = -left + R * x - q * x**2 / 2 - P * 1e3 * np.maximum(x - at, 0)
    return BeamLoad(
        name,
        N * 1e3 + 0 * x,
        0 * x,
        R - q * x - P * 1e3 * (x > at),
        T * 1e6 * np.sign(length / 2 - x),
        M,
        0 * x,
    )


def bars(count, phi, level, start=-1e5, end=1e5, l_bd=800.0, across=0.0):
    """Bars that build up to f_yd over l_bd from their ends."""
    return [(phi, level, start, end, l_bd, across)] * count


def links(phi, spacing, length=6000, legs=2, lean=0.0, start=50):
    x = np.arange(start, length, spacing, dtype=float)
    one = np.full(len(x), bar_area(phi) / np.hypot(1, lean))
    return Links(x, legs * one, one, lean + 0 * x)


def span(loads, main, stirrups=None, length=6000, b=300, h=600, f_ck=30, slab=None, ends=(PIN, PIN), **more):
    x = stations(length)
    phi, level, start, end, l_bd, across = np.array(main, dtype=float).T[:, None] + 0 * x[:, None]
    reach = np.minimum(x[:, None] - start, end - x[:, None])
    drawn = MainBars(
        level, across, phi, bar_area(phi) * (reach > 0), 1 + 0 * phi, F_YD * reach.clip(0) / l_bd
    )
    made = BeamSpanInput(
        Place("beam", "span 1"),
        (0.0, 0.0),
        (1.0, 0.0),
        x,
        (0, length),
        ends,
        BeamSection(h + 0 * x, 0 * x, b, (b, h), (b, h), slab),
        stated(f_ck),
        stated(500),
        Loading(tuple(loads), Source.TABLE, "a table"),
        stated(40),
        drawn,
        stirrups or links(10, 150, length),
    )
    return replace(made, **more)


def results(made, annex="EN"):
    """The results of both checks, by item and end: "sagging", "hogging end", "shear start"."""
    found = [
        each for check in (Check.BENDING, Check.SHEAR) for each in code("ec2", annex).verify(check, [made])
    ]
    for each in found:
        recompute(each)
    return {each.item + each.place.key.removeprefix("span 1"): each for each in found}


def plain_M_Rd(A_s, d=550, b=300, f_cd=20):
    """In kNm, of a singly reinforced rectangle whose bars yield."""
    return A_s * F_YD * (d - A_s * F_YD / (2 * b * f_cd)) / 1e6
