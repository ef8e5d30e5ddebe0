"""Reads bars that are plain swept disks, direct or mapped, many at once from the STEP text."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from ifc_reader import limits
from ifc_reader.arrays import Floats, Indices, Mask, ranges, starts_of
from ifc_reader.errors import DAMAGE, ELEMENT_FAULTS, ModelError
from ifc_reader.geometry.curves import is_ring
from ifc_reader.ifc_file import IfcFile
from ifc_reader.rebar.bulk_curves import BulkGeometry, all_of
from ifc_reader.rebar.counting import BarCount
from ifc_reader.rebar.lines import BATCH_SIZE, CentreLines, concatenated, lines_of
from ifc_reader.rebar.swept_disks import is_trimmed, sweeps_whole


@dataclass(frozen=True)
class _Batch:
    """The representation items of some products, with mapped ones not yet expanded."""

    counts: Indices  # of items, per product
    matrices: Floats  # per item, as are the next two
    first: Indices  # where its solids start in `solids`
    per_item: Indices  # how many it has
    solids: Indices  # STEP ids


def bulk_lines(
    ifc: IfcFile, placements: Indices, shapes: Indices, count: BarCount
) -> tuple[CentreLines, Mask]:
    """Return the centre lines of products, and which products were wholly read.

    Each product is given by the STEP ids of its placement and its shape. ModelError is raised if `count` has
    no room for their bars.
    """
    # A batch that fails stays unread, so its bars are read one by one and the fault costs one bar.
    batches = {}
    for first in range(0, len(shapes), BATCH_SIZE):
        with suppress(ELEMENT_FAULTS):
            batches[first] = _batch(ifc, placements[first:][:BATCH_SIZE], shapes[first:][:BATCH_SIZE])
    count.require_room(ifc.path, sum(int(batch.per_item.sum()) for batch in batches.values()))
    parts = [lines_of([])]
    read = np.zeros(len(shapes), dtype=bool)
    for first in list(batches):
        try:
            lines, read[first : first + BATCH_SIZE] = _expanded(ifc, batches.pop(first), count)
        except ModelError:
            raise
        except ELEMENT_FAULTS:
            continue
        parts.append(replace(lines, entity=lines.entity + first))
    return concatenated(parts), read


def _batch(ifc: IfcFile, placements: Indices, shapes: Indices) -> _Batch:
    """Return the items of the products that have the given placements and shapes."""
    index, geometry = ifc.index, BulkGeometry(ifc.index, ifc.units)
    bodies = index.rows(shapes, r"IFCPRODUCTDEFINITIONSHAPE\(<any>,<any>,\(<ref>\)\)").refs(0)
    items, counts = _items(ifc, bodies)
    owner = np.repeat(np.arange(len(shapes)), counts)
    matrices = _worlds(ifc, geometry, placements)[owner]
    solids, first, per_item = items, np.arange(len(items)), np.ones(len(items), dtype=np.intp)
    mapped = index.rows(items, r"IFCMAPPEDITEM\(<ref>,<ref>\)")
    if mapped.found.any():
        maps, back = np.unique(mapped.refs(0)[mapped.found], return_inverse=True)
        map_rows = index.rows(maps, r"IFCREPRESENTATIONMAP\(<ref>,<ref>\)")
        inner, sizes = _items(ifc, map_rows.refs(1))
        target = geometry.operators(mapped.refs(1)[mapped.found])
        matrices[mapped.found] = matrices[mapped.found] @ target @ geometry.axes(map_rows.refs(0))[back]
        first[mapped.found], per_item[mapped.found] = len(items) + starts_of(sizes)[back], sizes[back]
        per_item[np.bincount(owner, per_item)[owner] > limits.MAX_SOLIDS] = 0
        solids = np.concatenate([items, inner])
    return _Batch(counts, matrices, first, per_item, solids)


def _expanded(ifc: IfcFile, batch: _Batch, count: BarCount) -> tuple[CentreLines, Mask]:
    """Return the same as `bulk_lines` for one batch."""
    distinct, back = np.unique(batch.solids[ranges(batch.first, batch.per_item)], return_inverse=True)
    lines, readable = _disks(ifc, BulkGeometry(ifc.index, ifc.units), distinct)
    item_read = all_of(readable[back], batch.per_item) & np.isfinite(batch.matrices).all(axis=(1, 2))
    read = all_of(item_read, batch.counts)
    owner = np.repeat(np.arange(len(batch.counts)), batch.counts)
    item = np.repeat(np.arange(len(owner)), batch.per_item)
    wanted = read[owner[item]]
    count.add(ifc.path, int(wanted.sum()), int(lines.counts[back[wanted]].sum()))
    return lines.take(back[wanted]).placed(batch.matrices[item[wanted]], owner[item[wanted]]), read


def _items(ifc: IfcFile, representations: Indices) -> tuple[Indices, Indices]:
    """Return the items of body representations, one list after another, and the length of each list."""
    return ifc.index.rows(representations, r"IFCSHAPEREPRESENTATION\(<any>,'Body',<any>,<refs>\)").lists(0)


def _worlds(ifc: IfcFile, geometry: BulkGeometry, placements: Indices) -> Floats:
    """Return the world matrix of each local placement; NaN where it cannot be read."""
    rows = ifc.index.rows(placements, r"IFCLOCALPLACEMENT\(<ref>,<ref>\)")
    parents, back = np.unique(rows.refs(0), return_inverse=True)
    above = np.full((len(parents), 4, 4), np.nan)
    for place, parent in enumerate(parents.tolist()):
        with suppress(*DAMAGE):
            above[place] = ifc.placements.world(ifc.file.by_id(parent) if parent else None)

    return above[back] @ geometry.axes(rows.refs(1))


def _disks(ifc: IfcFile, geometry: BulkGeometry, ids: Indices) -> tuple[CentreLines, Mask]:
    """Return the centre lines of swept disks, and which of them were read."""
    rows = ifc.index.rows(ids, r"IFCSWEPTDISKSOLID\(<ref>,<real>,<any>,<real>,<real>\)")
    paths = geometry.directrices(rows.refs(0))
    line = np.repeat(np.arange(len(ids)), paths.counts)
    steps = np.linalg.norm(np.diff(paths.points, axis=0), axis=1)
    within = line[1:] == line[:-1]
    length = np.bincount(line[1:][within], steps[within], len(ids)) / ifc.units.length
    bent = np.bincount(line[paths.is_mid], minlength=len(ids)) > 0
    start, end = np.nan_to_num(rows.reals(2)), np.nan_to_num(rows.reals(3), nan=np.inf)
    ambiguous = is_trimmed(start, end, paths.segments, paths.counts, bent, length)
    ambiguous &= not sweeps_whole(ifc.exporter)
    diameter = 2 * rows.reals(1) * ifc.units.length
    lines = CentreLines(paths.points, paths.is_mid, paths.counts, diameter, ambiguous, np.zeros_like(ids))
    readable = (paths.counts > 1) & np.isfinite(length + diameter)
    mids = np.flatnonzero(paths.is_mid)
    readable[line[mids[is_ring(paths.points, mids)]]] = False
    return lines, readable
