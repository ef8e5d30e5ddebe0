"""The mark of each status. Each has a shape and a sign of its own, so that none rests on colour."""

from __future__ import annotations

from reports.colours import COLOURS
from reports.display_status import DisplayStatus
from reports.drawing import svg

SIDE = 16  # pixels, of the square that the paths are drawn in
# The outline, and the sign in it.
MARKS = {
    DisplayStatus.FAIL: ("M2 1h12l1 1v12l-1 1H2l-1-1V2z", "M5 5l6 6M11 5l-6 6"),
    DisplayStatus.PROVISIONAL_FAIL: ("M8 0l8 15H0z", "M8 6v3.4M8 12.4v.1"),
    DisplayStatus.NOT_CHECKED: ("M5 1h6l4 4v6l-4 4H5l-4-4V5z", "M5 8h6"),
    DisplayStatus.REVIEW: (
        "M8-.5L16.5 8 8 16.5-.5 8z",
        "M6.2 6.3a1.8 1.8 0 1 1 2.7 1.5Q8 8.3 8 9.2M8 11.6v.1",
    ),
    DisplayStatus.ACCEPTED: ("M8 0l7 4v8l-7 4-7-4V4z", "M5.2 11L8 4.5l2.8 6.5M6.3 9.4h3.4"),
    DisplayStatus.PASS: ("M1 8a7 7 0 1 0 14 0A7 7 0 1 0 1 8z", "M4.7 8.3l2.3 2.3 4.3-4.8"),
}


def paths(standing: DisplayStatus) -> str:
    """Return a mark's outline and sign, in a square of `SIDE` pixels."""
    outline, sign = MARKS[standing]
    ink = svg.INK if standing is DisplayStatus.REVIEW else "#fff"
    return (
        f'<path d="{outline}" fill="{COLOURS[standing]}"/><path d="{sign}" fill="none" stroke="{ink}" '
        'stroke-width="1.8" stroke-linecap="round" stroke-linejoin="round"/>'
    )


def mark(standing: DisplayStatus, left: float, top: float, side: float) -> str:
    """Return a mark with its corner at a pixel."""
    return f'<g transform="translate({left:.1f} {top:.1f}) scale({side / SIDE:.3f})">{paths(standing)}</g>'
