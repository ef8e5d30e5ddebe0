"""The model's bars with their host members and roles, behind a spatial index."""

from __future__ import annotations

from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from checks.core.values import Assumption
from ifc_reader.arrays import Indices, grouped, ranges
from ifc_reader.bars import Bars
from ifc_reader.elements import Element, Kind, Member
from mapping.index import BoxIndex

NO_HOST = -1
AMBIGUOUS_LENGTH = Assumption(
    "bar length",
    "The file gives the length of some bars in two readings, and the longer is used",
    "Export the bars again, or check their length in the model",
)


class BarRole(IntEnum):
    """What a bar is for, as far as its shape and position show."""

    UNKNOWN = 0
    MAIN = 1  # runs up a column or wall; also a starter, whichever member hosts it
    LINK = 2  # a link, stirrup or tie, or shear reinforcement in a slab
    TOP = 3  # in the upper half of a slab, beam or footing
    BOTTOM = 4
    HORIZONTAL = 5  # runs along a wall


@dataclass(frozen=True, eq=False)
class PlacedBars:
    """All bars of a model, each with its host member and its role."""

    bars: Bars
    boxes: BoxIndex  # of each bar's centre line
    hosts: tuple[Member, ...]  # `Structure.concrete`
    host: Indices  # per bar: the member that contains most of it, as its index in `hosts`, or NO_HOST
    role: NDArray[np.int8]
    longest: Indices  # per bar: the first point of its longest segment

    def host_of(self, bar: int) -> Member | None:
        """Return the member that hosts a bar, or None."""
        return None if self.host[bar] == NO_HOST else self.hosts[self.host[bar]]

    def entity_of(self, bar: int) -> Element:
        """Return the IFC element that draws a bar."""
        return self.bars.entities[self.bars.entity[bar]]

    def ids_of(self, bars: Indices) -> tuple[str, ...]:
        """Return the ids of the entities that draw these bars, each once."""
        return tuple(self.entity_ids[np.unique(self.bars.entity[bars])])

    def hosted_by(self, member: Member) -> Indices:
        """Return the indices of a member's bars."""
        return self._hosted.get(member, np.zeros(0, dtype=np.intp))

    def segments_of(self, bars: Indices) -> Indices:
        """Return the first point of each segment of these bars, as an index into `Bars.points`."""
        offsets = self.bars.offsets
        return ranges(offsets[bars], offsets[bars + 1] - offsets[bars] - 1)

    @property
    def in_columns_alone(self) -> bool:
        """Return True if the model has only columns, so that what they stand on and carry is not drawn."""
        return bool(self.hosts) and all(member.kind is Kind.COLUMN for member in self.hosts)

    @cached_property
    def entity_ids(self) -> NDArray[np.object_]:
        """Return the id of every entity in `Bars.entities`."""
        return np.array([entity.id for entity in self.bars.entities], dtype=object)

    @cached_property
    def _hosted(self) -> dict[Member, Indices]:
        return {self.hosts[host]: bars for host, bars in grouped(self.host) if host != NO_HOST}
