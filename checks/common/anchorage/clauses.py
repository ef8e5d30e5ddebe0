"""The rules on a bar's position and shape that several codes share. Lengths are in mm, angles in degrees."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from checks.common.anchorage.inputs import Bond, Hook, Pour
from checks.core.arrays import Floats

ANGLE_TOLERANCE = 3.0  # degrees: a bend is drawn a little off its nominal angle
LENGTH_TOLERANCE = 0.5  # mm: arcs and chords come back a little off their true size
MAX_KINK = 20.0  # degrees: a bar that turns by no more than this counts as straight in compression
STEEP = 45.0  # degrees to the horizontal: such a bar has good bond at any height
SHALLOW_POUR = 250.0  # mm: bond is good up to this height in any pour
MAX_LAP_DISTANCE = 50.0  # mm: bars that are further apart than this lap by more


def bond_conditions(pour: Pour) -> Bond:
    """Return the bond conditions: poor near the top of a deep pour, by EN 1992-1-1:2004 figure 8.2."""
    return Bond.GOOD if pour.inclination >= STEEP or has_good_bond(pour.depth, pour.height) else Bond.POOR


def has_good_bond(depth: Floats | float, height: Floats | float) -> NDArray[np.bool_]:
    """Return True for each horizontal bar at a height in a pour that gives it good bond."""
    return (np.minimum(depth, height) <= SHALLOW_POUR) | ((depth > 600) & (depth - height >= 300))


def is_standard_hook(hook: Hook | None, phi: float) -> bool:
    """Return True for a bend of at least a right angle, with 5 diameters after it."""
    return hook is not None and hook.angle >= 90 - ANGLE_TOLERANCE and hook.tail >= 5 * phi - LENGTH_TOLERANCE


def lap_extension(clear_distance: float, phi: float) -> float:
    """Return what is added to a lap: the clear distance of bars more than 4 diameters or 50 mm apart."""
    return clear_distance if clear_distance > min(4 * phi, MAX_LAP_DISTANCE) else 0.0


def needs_transverse_steel(phi: float, share_lapped: float) -> bool:
    """Return True if a lap needs steel of its own across it, by EN 1992-1-1:2004 8.7.4.1(2)."""
    return phi >= 20 and share_lapped >= 0.25
