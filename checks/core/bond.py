"""What a design code says of bond, so that a section cut can tell the force that each bar develops."""

from __future__ import annotations

from collections.abc import Hashable
from typing import NamedTuple, Protocol

from checks.core.values import Assumption, SourcedValue

PLAIN_BARS = Assumption(
    "ribbed",
    "The bars are plain, which the code does not cover; the bond stress of fib Bulletin 43 is used",
    "Set ribbed = true if they are ribbed; else check their anchorage by hand and waive the result",
)


class Embedment(NamedTuple):
    """A bar in its concrete. Covers and the spacing are clear distances in mm."""

    phi: float  # of one bar with the area of its bundle
    f_yk: float
    f_ck: SourcedValue[float]
    poor_bond: bool
    cover: float  # in the plane of the bend; for a straight bar, to the top or the soffit
    side_cover: float
    clear_spacing: float
    hooked: bool = False
    welded: bool = False  # it is a wire of a mesh, with cross wires that count
    plain: bool = False  # it has no ribs
    epoxy: bool = False  # it is coated
    in_column_core: bool = False  # it comes from the side, and ends inside a column's links


class BondRules(Hashable, Protocol):
    """The lengths in mm over which a bar develops its design yield strength. No minimum length applies."""

    def f_yd(self, f_yk: float) -> float:
        """Return the design yield strength in MPa."""

    def anchorage_length(self, bar: Embedment) -> float:
        """Return the length that anchors f_yd in tension, along the bar."""

    def lap_length(self, bar: Embedment) -> float:
        """Return the lap that carries f_yd in tension, where all bars lap at one section."""
