"""The kinds of array that the checks pass around, and the choice of a governing value among them."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Indices = NDArray[np.intp]
Mask = NDArray[np.bool_]

_TIE = 1e-8  # machines differ by less than this share in what they solve for


def ties_with(values: Floats, largest: Floats) -> Mask:
    """Return which values equal the largest, but for rounding noise. NaN counts as the largest."""
    return ~(values < largest * (1 - _TIE * np.sign(largest))) & (np.isnan(values) | ~np.isnan(largest))


def first_largest(values: Floats, axis: int = 0) -> Any:
    """Return the index of the largest value along an axis. Of those that tie, it is the first."""
    return ties_with(values, values.max(axis=axis, keepdims=True)).argmax(axis=axis)
