"""Notes what each load on the floors is, so that the design basis can list a floor's build-up."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Callable, Iterator
from typing import NamedTuple

from checks.core.analysis_results import FloorLoad, FloorTakedown
from checks.core.loads import Psi
from mapping.loads.drawn_weights import DrawnWeight
from mapping.loads.values import LoadValues

_ACTIONS = {"self_weight": "self_weight", "dead": "permanent", "live": "imposed", "snow": "snow"}
_NEGLIGIBLE = 500.0  # N: less prints as nothing
_PRESSURE_DIGITS = 5  # of MPa: loads that agree to 0.01 kN/m² share a line


class _Entry(NamedTuple):
    what: str
    level: float
    values: LoadValues
    area: float
    even: bool = True  # False where parts of any thickness share a line, with their mean load


class BuildUp:
    """The named loads of a building, as they are applied. It changes none of them."""

    def __init__(self) -> None:
        self._entries: list[_Entry] = []

    def note_drawn(self, weight: DrawnWeight, level: float, total: float, area: float) -> None:
        """Note the part of a drawn weight, in N, that lies on an area of one member."""
        self._entries.append(
            _Entry(_name_of(weight), level, LoadValues(total), area * _covers_a_floor(weight), False)
        )

    def note(self, what: str, level: float, values: LoadValues, area: float = 0.0) -> None:
        """Note a load at a level in mm. `area` in mm² is given for one that lies evenly on it."""
        self._entries.append(_Entry(what, level, values, area))

    def by_floor(
        self, floor_at: Callable[[float], int], totals: list[FloorTakedown]
    ) -> list[list[FloorLoad]]:
        """Return the loads on each floor. They add up to its takedown, since what has no name gets a line."""
        sums: list[dict[tuple[str, str, float, Psi | None, bool], list[float]]] = [
            defaultdict(lambda: [0.0, 0.0]) for _ in totals
        ]
        for what, level, values, area, even in self._entries:
            for action, field in _ACTIONS.items():
                if total := getattr(values, field):
                    pressure = round(total / area, _PRESSURE_DIGITS) if area and even else 0.0
                    key = (
                        action,
                        what,
                        pressure,
                        values.psi if action == "live" else None,
                        bool(values.assumed),
                    )
                    own = sums[floor_at(level)][key]
                    own[:] = own[0] + total, own[1] + area
        lines = (
            [
                FloorLoad(action, what, total, area, psi, assumed)
                for (action, what, _, psi, assumed), (total, area) in own.items()
            ]
            for own in sums
        )
        return [list(_completed(*each)) for each in zip(lines, totals, strict=True)]


def _name_of(weight: DrawnWeight) -> str:
    """Return the words for a drawn weight: its class, with its type where it covers a floor."""
    element = weight.element
    if weight.layer:
        return f"Layer: {weight.layer}"
    kind = re.sub(
        "(?<=[a-z])(?=[A-Z])", " ", element.ifc_class.removeprefix("Ifc").removesuffix("StandardCase")
    ).lower()
    return (
        f"Drawn {kind}: {element.type_name or element.material.name}".rstrip(": ")
        if _covers_a_floor(weight)
        else f"Drawn: {kind}"
    )


def _covers_a_floor(weight: DrawnWeight) -> bool:
    """Return True for a layer, finish or ceiling, whose weight is listed by area."""
    return bool(weight.layer) or weight.element.ifc_class.startswith(("IfcSlab", "IfcCovering", "IfcRoof"))


def _completed(loads: list[FloorLoad], takedown: FloorTakedown) -> Iterator[FloorLoad]:
    """Yield a floor's loads by action, each action with what remains of its total."""
    for action in _ACTIONS:
        own = [each for each in loads if each.action == action and abs(each.total) >= _NEGLIGIBLE]
        yield from sorted(own, key=lambda each: (not each.area, -each.total))
        rest = getattr(takedown, action) - sum(each.total for each in own)
        if abs(rest) >= _NEGLIGIBLE:
            what = (
                "Columns and walls under it"
                if action == "self_weight"
                else "On walls and columns, and from stairs"
            )
            yield FloorLoad(action, what if rest > 0 else "Less what another floor carries", rest)
