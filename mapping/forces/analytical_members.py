"""An analysis program's members and supports with their results, whichever program they come from."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import NamedTuple

import numpy as np

from ifc_reader.arrays import Floats
from ifc_reader.wording import listed

Point = tuple[float, float, float]

GLOBAL_SIDES = np.array([[1.0, 0.0, 0.0], [0.0, 1.0, 0.0]])


class LimitState(Enum):
    """What a set of results is for, as far as its source says."""

    CASE = auto()  # unfactored
    UNSTATED = auto()  # a case or a combination
    COMBINATION = auto()  # of an unstated limit state
    ULTIMATE = auto()
    SERVICE = auto()

    @staticmethod
    def of_combination(ultimate: object, service: object) -> LimitState:
        """Return a combination's limit state from what marks it as either. A mark of service counts first."""
        return LimitState.SERVICE if service else LimitState.ULTIMATE if ultimate else LimitState.COMBINATION


class ResultCase(NamedTuple):
    """A load case or combination for which there are results."""

    name: str
    limit_state: LimitState
    envelope: bool = False  # its values do not occur together


class Station(NamedTuple):
    """The forces at a section, in N and Nmm.

    Compression is positive; My compresses the local +z side and Mz the local +y side. Vz = dMy/dx and
    Vy = dMz/dx; T is right-handed about x. The torsion is read for beams.
    """

    x: float  # mm from the start
    N: float
    My: float = 0.0
    Mz: float = 0.0
    Vy: float = 0.0
    Vz: float = 0.0
    T: float = 0.0


@dataclass(eq=False)
class AnalyticalMember:
    """A straight member, or a support: one station, whose N is the upward reaction."""

    labels: tuple[str, ...]  # the one to show comes first
    origin: str  # the file that it is from
    results: dict[ResultCase, list[Station]] = field(default_factory=dict)
    storey: str = ""  # at its top
    ends: Floats | None = None  # (2, 3)
    sides: Floats | None = None  # (2, 3): the local y and z axes
    signed: bool = False  # the signs of the moments are known to follow `Station`
    major_is_Mz: bool = False
    rising: bool | None = None  # for a member without `ends`: whether it starts at the bottom
    is_support: bool = False
    is_beam: bool | None = None  # where its table says which it is
    has_shears: bool = False
    to_scale: bool = True  # False where x gives only the order of the stations
    base_only: bool = False  # a support of a whole building, never one under a single floor
    in_model: bool = False  # from the IFC file itself, so the settings for matching tables do not apply
    on: tuple[str, ...] = ()  # GlobalIds of the elements that it stands for

    @property
    def title(self) -> str:
        """Return the member's name for messages."""
        return f"{self.labels[0]} ({self.storey})" if self.storey else self.labels[0]


def named_in_words(members: Sequence[AnalyticalMember]) -> str:
    """Return the files and the members that forces come from."""
    files = ", ".join(dict.fromkeys(member.origin for member in members))
    return f"{files}: {listed(list(dict.fromkeys(member.title for member in members)))}"


def reaction_station(Fz: float, Mx: float, My: float) -> Station:
    """Return a support's station from what it exerts in global axes.

    A force up at (x, y) has Mx = Fz y and My = -Fz x.
    """
    return Station(0.0, Fz, Mx, -My)
