"""Turns the force and the moments at the foot of a column or wall into vertical loads at points."""

from __future__ import annotations

import numpy as np

from ifc_reader.arrays import Floats

_CORNERS = 50.0 * np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)])  # mm: within any column or wall


def patch_around(points: Floats) -> Floats:
    """Return four points around each of some, so that they can pass a moment in any direction."""
    return (points[:, None] + _CORNERS).reshape(-1, 2)


def as_point_loads(patch: Floats, total: Floats) -> Floats:
    """Return loads that vary linearly over a patch. `total` is V, and V times its offset along X and Y."""
    terms = np.column_stack([np.ones(len(patch)), patch - patch.mean(axis=0)])
    return terms @ np.linalg.solve(terms.T @ terms, total)
