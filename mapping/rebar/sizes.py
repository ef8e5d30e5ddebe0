"""Gives bars that are drawn in inches the nominal diameters of their US sizes."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from checks.core.bars import standard_diameter
from ifc_reader.model import Model


def with_standard_sizes(model: Model) -> Model:
    """Return the model with each bar that is drawn at about a US size at exactly that size."""
    drawn, size = np.unique(model.bars.diameter, return_inverse=True)
    standard = np.array([standard_diameter(each) for each in drawn.tolist()])
    if np.array_equal(standard, drawn):
        return model
    return replace(model, bars=replace(model.bars, diameter=standard[size]))
