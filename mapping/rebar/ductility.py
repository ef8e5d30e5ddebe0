"""Reads the ductility class of bars from the name of their grade."""

from __future__ import annotations

import re

import numpy as np

from checks.core.values import SourcedValue
from ifc_reader.arrays import Indices
from mapping import strengths
from mapping.rebar.placed import PlacedBars

_DUCTILE = re.compile(r"(?<![A-Z])[BKY]?\s?\d{3}\s?(?:N?[BC]|SD)(?![A-Z])", re.IGNORECASE)


def is_ductile(bars: Indices, f_yk: SourcedValue[float], placed: PlacedBars) -> bool:
    """Return True if the grade is named as one of ductility class B or C."""
    materials = {placed.entity_of(bar).material for bar in np.unique(bars).tolist()}
    named = [f"{each.name} {each.grade}" for each in materials if each.f_y] or [strengths.words_of(f_yk)]
    return all(_DUCTILE.search(each) for each in named)
