"""Accounts for every element with a body: it is structure, load or void, or is ignored with a reason."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass

import shapely

from checks.core.check_specs import Check
from checks.core.results import Notice, Result, Status
from checks.core.values import Assumption
from ifc_reader.body import Body
from ifc_reader.elements import Ignored, Kind, Member
from mapping.building import Building
from mapping.settings.parameters.materials import STRUCTURAL

_NOT_ANALYSED = "it only weighs, and the gravity analysis did not run: the given forces must include it"
_NOT_CARRIED = "it stands on the ground, lies within other elements, or has nothing under or beside it"
_SWITCHED_OFF = "marked structural = false"
_OPENING_REACH = 6.0  # slab depths; EN 1992-1-1 6.4.2(3) counts an opening within 6 d of the column
_COMMONEST = 3  # reasons that the notice names
OPENING_MISSES = Assumption(
    "geometry",
    "An opening nearby lies clear of the member that it belongs to, so its hole is missing",
    "Move the opening into its member, or delete it",
)


@dataclass(frozen=True)
class Bodies:
    """The ids of the elements that count, by what they count as, and the elements that do not."""

    structure: tuple[str, ...]
    load: tuple[str, ...]
    void: tuple[str, ...]
    ignored: tuple[Ignored, ...]

    def notices(self) -> list[Notice]:
        """Return a notice that sums up the ignored elements; none if there are none."""
        reasons = Counter(each.reason for each in self.ignored).most_common()
        named = [f"{count:,} ({reason})" for reason, count in reasons[:_COMMONEST]]
        rest = sum(count for _, count in reasons[_COMMONEST:])
        message = (
            f"Ignored, as neither structure, load nor void: {_elements(len(self.ignored))}. "
            f"They are {'; '.join(named)}{f'; and {rest:,} for other reasons' if rest else ''}. "
            "The workbook and the results file list each."
        )
        return [Notice(message)] if reasons else []


def account_for_bodies(building: Building, weighed: Collection[str] | None) -> Bodies:
    """Return what each element counts as. `weighed` is None if the gravity analysis did not run."""
    model, found = building.model, building.structure
    in_structure = {each.id for each in (*found.concrete, *found.foreign)}
    in_structure.update(part.id for composite in found.composites.values() for part in composite.elements)
    reinforcement = (*model.bars.entities, *model.tendons, *model.fasteners)
    structure = [*(each for each in model.members if each.id in in_structure), *reinforcement]
    others = [each for each in (*model.members, *model.non_structural) if each.id not in in_structure]

    def reason(element: Member) -> str:
        if not building.inputs.get_or_default(element, STRUCTURAL, True).value:
            return _SWITCHED_OFF
        return _NOT_ANALYSED if weighed is None else _NOT_CARRIED

    unweighed = {each.id: each for each in others if each.id not in (weighed or ())}
    ignored = [Ignored(each, reason(each)) for each in unweighed.values()]
    unread = (each for each in model.unread if not each.reason.startswith("no body"))
    ignored += [Ignored(each.element, f"its shape could not be read: {each.reason}", True) for each in unread]
    return Bodies(
        structure=tuple(dict.fromkeys(each.id for each in structure)),
        load=tuple(dict.fromkeys(each.id for each in others if each.id in (weighed or ()))),
        void=tuple(each.element.id for each in model.voids),
        ignored=(*ignored, *model.ignored),
    )


def missed_opening_notices(building: Building) -> list[Notice]:
    """Return one notice for all the openings that miss their hosts."""
    hosts = _hosts_with_misses(building)
    message = (
        f"Openings of {_elements(len(hosts))} lie clear of them, or cannot be cut from them. "
        "Nothing near those openings passes. Move each into its member, or delete it."
    )
    return [Notice(message, tuple(host.id for host in hosts))] if hosts else []


def blocked_by_missed_openings(building: Building, results: Iterable[Result]) -> Iterator[Result]:
    """Yield the results, with each pass near an opening that misses its host as `review`."""
    misses = [(host, each) for host in _hosts_with_misses(building) for each in host.missed_openings]
    columns = {each.id: each for each in building.structure.of_kind(Kind.COLUMN)} if misses else {}
    for result in results:
        passes = misses and Status.PASS in (result.status, result.provisional)
        near = passes and any(_is_near(result, columns.get(result.element), *miss) for miss in misses)
        yield result.with_assumption(OPENING_MISSES) if near else result


def _hosts_with_misses(building: Building) -> list[Member]:
    return [member for member in building.structure.concrete if member.missed_openings]


def _is_near(result: Result, column: Member | None, host: Member, opening: Body) -> bool:
    """Return True if a result would feel the opening, were it cut where it lies in plan."""
    own = host.id in (result.element, *result.related)
    if host.kind is Kind.COLUMN or result.location is None:
        return own
    x, y, z = result.location
    body = host.body
    if not (own or (host.kind is Kind.SLAB and body.z0 - 1 <= z <= body.z1 + 1)):
        return False
    footprint = body.footprint
    thickness = min(body.z1 - body.z0, 2 * footprint.area / footprint.length)
    of_a_pier = host.kind is Kind.WALL and result.check in (Check.SLENDERNESS, Check.BENDING, Check.SHEAR)
    place = column.body.footprint if column else footprint if of_a_pier else shapely.Point(x, y)
    return bool(place.dwithin(opening.footprint, _OPENING_REACH * thickness))


def _elements(count: int) -> str:
    return f"{count:,} element{'s' * (count != 1)}"
