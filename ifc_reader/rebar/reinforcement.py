"""Reads a file's bars and welded meshes, and joins those of all files into the model's `Bars`."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from ifc_reader.arrays import Floats, ranges
from ifc_reader.bars import Bars
from ifc_reader.elements import Element, Unread
from ifc_reader.errors import DAMAGE, ELEMENT_FAULTS, ModelError, reason_for
from ifc_reader.ifc_file import IfcFile
from ifc_reader.limits import MAX_COORDINATE, MAX_EXTENT
from ifc_reader.rebar.bends import with_bends
from ifc_reader.rebar.bulk import bulk_lines
from ifc_reader.rebar.counting import BarCount
from ifc_reader.rebar.duplicates import originals
from ifc_reader.rebar.entities import BAR, NOMINAL, PLACEMENT, SHAPE, BarElements
from ifc_reader.rebar.lines import MIN_LENGTH, CentreLines, concatenated, lines_of
from ifc_reader.rebar.representation import BarRepresentations

_DIAMETERS = (0.5, 100.0)  # mm; a solid outside these is no bar, or is in the wrong unit


@dataclass(frozen=True)
class FileReinforcement:
    """The bar entities of one file and their centre lines, before bends and duplicates are found."""

    entities: list[Element]
    lines: CentreLines
    faults: dict[int, str]  # entity: why it has no lines
    nominal: Floats  # per entity: its NominalDiameter in mm, or NaN


def read_reinforcement(ifc: IfcFile, count: BarCount) -> FileReinforcement:
    """Return a file's reinforcement. Plain bars are read in bulk, and the rest entity by entity.

    ModelError is raised if `count` has no room for the bars.
    """
    numbers = ifc.ids_of_class("IfcReinforcingBar", "IfcReinforcingMesh")
    if not numbers:
        return FileReinforcement([], lines_of([]), {}, np.zeros(0))
    rows = ifc.index.rows(np.array(numbers), BAR)
    shapes = np.where(np.isin(numbers, list(ifc.damaged)), 0, rows.refs(SHAPE))
    lines, read = bulk_lines(ifc, rows.refs(PLACEMENT), shapes, count)
    others = {entity: ifc.file.by_id(numbers[entity]) for entity in np.flatnonzero(~read).tolist()}
    count.require_room(ifc.path, sum(map(ifc.placements.body_count, others.values())))
    representations, faults = BarRepresentations(ifc, count), {}
    for entity, product in others.items():
        try:
            representations.add(product, entity)
        except ModelError:
            raise
        except ELEMENT_FAULTS as error:
            faults[entity] = reason_for(error)
    lines = concatenated([lines, representations.lines()])
    lines = lines.take(np.argsort(lines.entity, kind="stable"))
    nominal = rows.reals(NOMINAL)
    for entity in np.flatnonzero(~rows.found).tolist():
        product = ifc.file.by_id(numbers[entity])
        with suppress(*DAMAGE):
            nominal[entity] = product[9] if product.is_a("IfcReinforcingBar") and product[9] else np.nan
    entities = list(BarElements(ifc).all(numbers, rows, faults))
    return FileReinforcement(entities, lines, faults, nominal * ifc.units.length)


def nominal_diameters(bars: Bars, parts: Sequence[FileReinforcement]) -> Floats:
    """Return the NominalDiameter in mm, or NaN, of each entity of the bars joined from the parts."""
    stated = np.concatenate([part.nominal for part in parts])
    if len(stated) == len(bars.entities):
        return stated
    kept = set(bars.entities)
    return stated[np.array([entity in kept for part in parts for entity in part.entities], dtype=bool)]


def joined_bars(parts: Sequence[FileReinforcement]) -> tuple[Bars, list[Unread]]:
    """Return the bars of all the files, and the entities that cannot be used."""
    entities: list[Element] = []
    faults: dict[int, str] = {}
    shifted = []
    for part in parts:
        shifted.append(replace(part.lines, entity=part.lines.entity + len(entities)))
        faults |= {len(entities) + entity: reason for entity, reason in part.faults.items()}
        entities += part.entities
    lines = concatenated(shifted)
    if len(lines.counts):
        faults |= _implausible(lines)
    if faults:
        lines = lines.take(np.flatnonzero(~np.isin(lines.entity, list(faults))))
    unread = [Unread(entities[entity], None, faults[entity]) for entity in sorted(faults)]
    if not len(lines.counts):
        return Bars(), unread
    points, bend_radius, offsets = with_bends(lines)
    every = Bars(points, offsets, bend_radius, lines.diameter, lines.entity, tuple(entities))
    return _without_copies(every, lines), unread


def _implausible(lines: CentreLines) -> dict[int, str]:
    """Return the reason for each entity whose line has an impossible length, position or diameter."""
    low, high = (extreme.reduceat(lines.points, lines.starts) for extreme in (np.minimum, np.maximum))
    size = (high - low).max(axis=1)
    near = np.maximum(-low, high).max(axis=1) < MAX_COORDINATE
    faults = dict.fromkeys(lines.entity[size < MIN_LENGTH].tolist(), "its centre line has no length")
    for entity in lines.entity[~(near & (size < MAX_EXTENT))].tolist():
        faults[entity] = "it is impossibly long, or impossibly far from the origin"
    for line in np.flatnonzero(~((lines.diameter >= _DIAMETERS[0]) & (lines.diameter <= _DIAMETERS[1]))):
        faults[int(lines.entity[line])] = f"its diameter of {lines.diameter[line]:g} mm is not a bar's"
    return faults


def _without_copies(every: Bars, lines: CentreLines) -> Bars:
    """Return the bars with coincident ones stored once, and the others listed as copies."""
    original = originals(every)
    is_first = original == np.arange(len(every))
    kept, copies = np.flatnonzero(is_first), np.flatnonzero(~is_first)
    if len({element.part for element in (every.entities[0], every.entities[-1])}) > 1:
        # An element that two files of the model both hold is one element, not a copy.
        pairs = zip(every.entity[copies].tolist(), every.entity[original[copies]].tolist(), strict=True)
        both = [(every.entities[a], every.entities[b]) for a, b in pairs]
        copies = copies[np.array([a.guid != b.guid or a.part == b.part for a, b in both], dtype=bool)]
    used = np.flatnonzero(np.bincount(every.entity[np.concatenate([kept, copies])]))
    counts = np.diff(every.offsets)[kept]
    points = slice(None) if len(kept) == len(every) else ranges(every.offsets[kept], counts)
    return Bars(
        points=every.points[points],
        offsets=np.concatenate([[0], np.cumsum(counts)]),
        bend_radius=every.bend_radius[points],
        diameter=every.diameter[kept].round(6),
        entity=np.searchsorted(used, every.entity[kept]),
        entities=tuple(every.entities[entity] for entity in used.tolist()),
        copy_entity=np.searchsorted(used, every.entity[copies]),
        copy_of=np.searchsorted(kept, original[copies]),
        ambiguous=np.flatnonzero(lines.ambiguous[kept]),
    )
