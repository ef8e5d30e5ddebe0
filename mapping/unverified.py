"""Finds the members whose bending or shear is not verified, because they have no bars."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence

from checks.core.check_specs import Check
from checks.core.registry import Input
from checks.core.results import Result
from ifc_reader.elements import Kind
from mapping.building import Building

_NEED_BARS = (Check.BENDING, Check.SHEAR)


def unverified_members(
    building: Building, without_bars: Mapping[Check, Sequence[Input]], results: Iterable[Result]
) -> dict[str, tuple[Check, ...]]:
    """Return the checks that could not verify each member, by its id.

    `without_bars` holds the inputs that each check was given to design. A beam, slab or footing with no bars
    counts whether or not it has one.
    """
    verified = {(each.check, each.element, each.place.key) for each in results if each.check in _NEED_BARS}
    with_result = {each[:2] for each in verified}
    structure, grounded = building.structure, building.supports.spans.grounded
    bare = [
        member.id
        for member in structure.of_kind(Kind.BEAM, Kind.SLAB, Kind.FOOTING)
        if structure.is_concrete(member)
        and (member.kind is not Kind.SLAB or member not in grounded)
        and not len(building.bars.hosted_by(member))
    ]
    found: dict[str, list[Check]] = defaultdict(list)
    for check in (each for each in _NEED_BARS if each in without_bars):
        places = (each.place for each in without_bars[check])
        designed = [each.element for each in places if (check, each.element, each.key) not in verified]
        for element in dict.fromkeys(
            [*designed, *(each for each in bare if (check, each) not in with_result)]
        ):
            found[element].append(check)
    return {element: tuple(checks) for element, checks in found.items()}
