"""The reinforcement that a member with no bars needs. It is reported apart from the verdicts."""

from __future__ import annotations

from dataclasses import dataclass

from checks.core.check_specs import Check
from checks.core.results import Place
from checks.core.units import Quantity
from checks.core.values import Assumption


@dataclass(frozen=True, eq=False, slots=True)
class RequiredSteel:
    """The area that one face of one span or support region needs, at its governing section."""

    check: Check
    place: Place  # its item is that of the check, and its label says where the steel goes
    area: float  # with the code's minimum: mm², or mm² per metre of width or of length
    quantity: Quantity  # AREA or AREA_PER_WIDTH
    clause: str
    force: float  # the design moment or shear that needs it, in N and mm
    force_quantity: Quantity
    d: float  # the effective depth that was taken, mm
    minimum_governs: bool = False
    along: tuple[tuple[float, float], ...] = ()  # in plan, world mm: the ends of the region, along the bars
    assumed: tuple[Assumption, ...] = ()
