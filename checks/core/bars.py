"""The sizes and the cross-sectional area of reinforcing bars."""

import math
from typing import TypeVar

import numpy as np

from checks.core.arrays import Floats

Size = TypeVar("Size", float, Floats)

INCH = 25.4  # mm
# ASTM A615: the nominal diameter in inches and the nominal area in in², by bar number.
_US_SIZES = {3: (0.375, 0.11), 4: (0.5, 0.20), 5: (0.625, 0.31), 6: (0.75, 0.44), 7: (0.875, 0.60)}
_US_SIZES |= {8: (1.0, 0.79), 9: (1.128, 1.00), 10: (1.27, 1.27), 11: (1.41, 1.56)}
_US_SIZES |= {14: (1.693, 2.25), 18: (2.257, 4.00)}
US_BARS = {number: round(d_b * INCH, 4) for number, (d_b, _) in _US_SIZES.items()}  # diameters in mm
# Equal bars are found by diameters that are rounded to a tenth or a hundredth of a mm.
_US_AREAS = {
    diameter: area * INCH**2
    for number, (_, area) in _US_SIZES.items()
    for decimals in (1, 2, 4)
    if (diameter := float(np.round(US_BARS[number], decimals))) % 1
}
_DIAMETERS, _AREAS = np.array(sorted(_US_AREAS.items())).T
_AS_DRAWN = 0.005  # the share by which a file's rounding may change a diameter
_SAME_NAME = 0.025  # within this share a bar goes by a US bar's number, as 16 mm does by No. 5


def bar_area(diameter: Size) -> Size:
    """Return the area of a bar in mm²: that of the circle, or the tabulated one of a US bar."""
    area = math.pi * diameter**2 / 4
    if not isinstance(diameter, np.ndarray):
        return _US_AREAS.get(diameter, area)
    nearest = np.searchsorted(_DIAMETERS[:-1], diameter)
    return np.where(_DIAMETERS[nearest] == diameter, _AREAS[nearest], area)


def bar_number(diameter: float) -> int | None:
    """Return the number of the US bar with about this diameter in mm, or None."""
    return next((n for n, d_b in US_BARS.items() if abs(diameter - d_b) <= _SAME_NAME * d_b), None)


def standard_diameter(drawn: float) -> float:
    """Return the nominal diameter in mm of the US bar that is drawn so, or else the drawn diameter.

    Bars above No. 8 are often drawn as so many eighths of an inch. A whole number of mm is a metric bar.
    """
    for number, d_b in US_BARS.items():
        near = abs(drawn - d_b) <= _AS_DRAWN * d_b or abs(drawn - number * INCH / 8) <= 0.02
        if near and abs(drawn - round(drawn)) > 1e-3:
            return d_b
    return drawn
