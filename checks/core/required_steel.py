"""The reinforcement that a member with no bars needs. It is reported apart from the verdicts."""

from __future__ import annotations

from dataclasses import dataclass

from checks.core.check_specs import Check
from checks.core.results import Place
from checks.core.units import Quantity
from checks.core.values import Assumption

_BY_ITEM = {"sagging": "bottom bars", "hogging": "top bars", "shear": "links", "torsion": "steel for torsion"}
_IN_WALLS = {Check.BENDING: "vertical bars of both faces", Check.SHEAR: "bars for shear, of both faces"}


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

    @property
    def force_symbol(self) -> str:
        """Return the symbol of the design force."""
        return "M_Ed" if self.check is Check.BENDING else "T_Ed" if self.place.item == "torsion" else "V_Ed"

    def bars_in(self, kind: str) -> str:
        """Return which bars these are in a kind of member, in words."""
        return _IN_WALLS[self.check] if kind == "wall" else _BY_ITEM.get(self.place.item, self.place.item)
