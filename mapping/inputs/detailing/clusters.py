"""Gathers the links that lie together into sets."""

from __future__ import annotations

import numpy as np

from ifc_reader.arrays import Floats, Indices


def clusters(values: Floats, within: float) -> Indices:
    """Return a number for each value, from the lowest up, shared by those that follow each other closely."""
    order = np.argsort(values, kind="stable")
    number = np.empty(len(values), dtype=np.intp)
    number[order] = np.cumsum(np.diff(values[order], prepend=values[order][:1]) > within)
    return number


def means(number: Indices, values: Floats) -> Floats:
    """Return the mean of the values that share each number."""
    return np.bincount(number, values) / np.bincount(number)
