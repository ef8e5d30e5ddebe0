"""What each bar end does, which decides where its length is measured from."""

from __future__ import annotations

from enum import IntEnum

import numpy as np

from checks.common.anchorage.inputs import Purpose
from ifc_reader.arrays import Floats, Indices, Mask
from mapping.rebar.ends import NONE, BarEnds
from mapping.rebar.laps import LapPairs

OFF_ROUND = 0.13  # added before rounding, to keep round dimensions clear of the steps at which a key changes


class EndRole(IntEnum):
    """What a bar end does. The names appear in result keys and in the facts of the summary."""

    UNKNOWN = 0
    NO_CONCRETE = 1
    OUTSIDE = 2
    NO_FOOTING = 3
    PRECAST_JOINT = 4
    DISTANT_STARTERS = 5
    OPEN_LINK = 6
    LAST_BAR = 7
    FEW_ENTER = 8
    NO_TOP_BARS = 9
    CLOSED_RING = 10
    # From here on the end is understood.
    FREE_EDGE = 11
    EDGE_BAR = 12
    CURTAILED = 13
    DISTRIBUTION = 14
    COUPLED = 15
    LINK = 16
    # From here on it gets a result.
    KNEE = 17  # the corner where a leg turns into the back of a U-bar
    LAP = 20
    MISSING_LAP = 21
    END_SUPPORT = 30
    INNER_SUPPORT = 31
    TOP_IN_SUPPORT = 32
    TOP_OVER_SUPPORT = 33
    CANTILEVER = 34
    FOOTING_MAT = 35
    STARTER = 36
    HEAD = 37  # a column or wall bar that is anchored above
    DOWEL = 38


PURPOSES = {EndRole[each.name]: each for each in Purpose if each is not Purpose.FOOTING_TOE}


class EndRoles:
    """The role of each end and what belongs to it. The classification fills these arrays in."""

    def __init__(self, ends: BarEnds, member: Indices) -> None:
        count = len(ends)
        self.role = np.zeros(count, dtype=np.int8)
        self.member = member  # that the result is about
        self.anchored_in = self.member.copy()  # whose concrete anchors it
        self.location = np.full(count, NONE)  # its support, or its storey segment of a column or wall
        self.length = np.zeros(count)  # of anchorage or lap
        self.partner = np.full(count, NONE)
        self.distance = np.zeros(count)  # from the partner, between axes
        self.top = np.zeros(count, dtype=bool)
        self.peak_share = np.ones(count)  # the force at the critical section over the bar's largest
        self.to_face = np.zeros(count)  # in a footing: from the critical section on to the column or wall
        self.lap_optional = np.zeros(count, dtype=bool)  # a missing lap that may not be needed
        self.links_cross = np.zeros(count, dtype=bool)  # legs of links cross its joint, and may be starters
        self.verified = np.zeros(count, dtype=bool)  # it stops in a span whose bending is verified
        self.no_next_bars = np.zeros(count, dtype=bool)  # it leads to a column or wall that has no bars
        self.steel = np.zeros(count)  # the area that enters the support with it

    @property
    def checked(self) -> Mask:
        """Return True for each end that gets a result."""
        return self.role >= EndRole.KNEE

    @property
    def unassigned(self) -> Mask:
        """Return True for each end that has no role yet."""
        return self.role == EndRole.UNKNOWN

    def mark(self, chosen: Mask, role: EndRole) -> None:
        """Assign a role to those of the chosen ends that have none yet."""
        self.role[chosen & self.unassigned] = role

    def assign(self, which: Indices, role: EndRole, length: Floats | None = None) -> None:
        """Assign a role, and a length of anchorage or lap in mm, to those of these ends that have no role."""
        free = self.role[which] == EndRole.UNKNOWN
        self.role[which[free]] = role
        if length is not None:
            self.length[which[free]] = length[free]

    def lap(self, laps: LapPairs) -> None:
        """Record these laps, whose ends have no role yet."""
        self.assign(laps.end, EndRole.LAP, laps.length)
        self.partner[laps.end], self.distance[laps.end] = laps.other, laps.distance
