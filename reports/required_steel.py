"""What every report says of members with no bars: what is not verified, and the steel that they need."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

from checks.core.check_specs import Check
from checks.core.required_steel import RequiredSteel
from checks.core.units import SI
from checks.core.wording import counted
from ifc_reader.elements import Element, Kind, Member
from reports.run import Run

TITLE = "Required steel"
BASIS = (
    "These members have no bars in the model, so they are not verified. This is the steel that they need, "
    "and it changes no verdict."
)


class SteelRow(NamedTuple):
    """An entry of required steel, with where it lies."""

    steel: RequiredSteel
    element: Element
    storey: str
    grid: str

    @property
    def kind(self) -> str:
        """Return the kind of member, such as "beam"."""
        return kind_of(self.element)

    @property
    def remark(self) -> str:
        """Return what governs the area, and what it rests on."""
        keys = ", ".join(dict.fromkeys(each.key for each in self.steel.assumed))
        least = (
            "The minimum governs." if self.steel.area else "The concrete suffices, so nominal bars will do."
        )
        return " ".join([least] * bool(self.steel.minimum_governs) + [f"Assumed: {keys}."] * bool(keys))

    def as_data(self) -> dict[str, Any]:
        """Return the entry of the results file, in SI units."""
        steel, place, force = self.steel, self.steel.place, SI.units[self.steel.force_quantity]
        return {
            "check": steel.check,
            "item": place.item or None,
            "element": place.element,
            "related": place.related,
            "label": place.label,
            "location": place.location and [round(each, 1) for each in place.location],
            "storey": self.storey,
            "grid": self.grid,
            "along": [[round(each, 1) for each in point] for point in steel.along],
            "A_s_req": {"value": round(steel.area, 1), "unit": steel.quantity.value},
            steel.force_symbol: {"value": round(steel.force * force.factor, 2), "unit": force.symbol},
            "d": {"value": round(steel.d, 1), "unit": "mm"},
            "minimum_governs": bool(steel.minimum_governs),
            "clause": steel.clause,
            "assumed": [vars(each) for each in steel.assumed],
        }


def kind_of(element: Element) -> str:
    """Return an element's kind as a noun."""
    return element.kind.value if isinstance(element, Member) and element.kind is not Kind.OTHER else "member"


def unverified_text(run: Run, element: Callable[[str], Element]) -> str:
    """Return the sentences on what was checked and what lacks bars, or "" if no member lacks them."""
    if not run.unverified:
        return ""
    kinds: dict[tuple[Check, ...], Counter[str]] = defaultdict(Counter)
    for name, checks in run.unverified.items():
        kinds[checks][kind_of(element(name))] += 1
    parts = [
        f"{_joined(checks)} of {_members(kinds[checks])}"
        for checks in sorted(kinds, key=lambda c: (-len(c), c))
    ]
    given = {result.check for result in run.results if result.utilisation is not None}
    checked = f"Checked: {', '.join(check for check in Check if check in given)}. " if given else ""
    return f"{checked}Not verified, for lack of bars: {'; '.join(parts)}."


def required_text(rows: Sequence[SteelRow]) -> str:
    """Return the line that counts the members for which steel is worked out, or "" if there are none."""
    kinds = Counter({row.element.id: row.kind for row in rows}.values())
    return (
        f"{TITLE}: worked out for {_members(kinds)} with no bars, and listed in the reports." if rows else ""
    )


def _members(kinds: Mapping[str, int]) -> str:
    return _joined([counted(count, kind) for kind, count in sorted(kinds.items())])


def _joined(words: Sequence[str]) -> str:
    return " and ".join(filter(None, (", ".join(words[:-1]), words[-1])))
