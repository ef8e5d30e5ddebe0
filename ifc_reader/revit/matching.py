"""Finds the exported elements that each entry of a side file stands for."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Generic, TypeVar

from ifc_reader.elements import Element
from ifc_reader.revit.side_file import Identified

E = TypeVar("E", bound=Element)


class Exported(Generic[E]):
    """Exported elements by their Tag, which is their id in Revit unless a parameter replaces it."""

    def __init__(self, elements: Iterable[E], entries: Sequence[Identified]) -> None:
        self._by_tag: dict[str, list[E]] = {}
        self._by_guid: dict[str, list[E]] = {}
        for element in elements:
            self._by_tag.setdefault(element.tag, []).append(element)
            self._by_guid.setdefault(element.guid, []).append(element)
        for unnamed in (self._by_tag, self._by_guid):
            unnamed.pop("", None)
        self._guids = {entry.guid for entry in entries}

    def named(self, key: str | None) -> list[E]:
        """Return the elements with a tag, or else with a GlobalId."""
        return self._by_tag.get(key or "") or self._by_guid.get(key or "", [])

    def of(self, entry: Identified) -> list[E]:
        """Return the pieces of an entry's element.

        Where its Tag is replaced, only the first piece has a known GlobalId. The others share its name.
        """
        if tagged := self._by_tag.get(entry.tag or ""):
            return tagged
        first = self._by_guid.get(entry.guid or "", [])
        alike = (
            other for each in first[:1] for other in self._by_tag.get(each.tag, ()) if other.name == each.name
        )
        return [*first, *(each for each in alike if each.guid not in self._guids)]
