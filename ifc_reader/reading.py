"""The reader's entry point: `read_model` turns IFC files into a `Model`."""

from __future__ import annotations

import gc
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path

import numpy as np

from ifc_reader.analysis.reading import read_analysis
from ifc_reader.arrays import Floats
from ifc_reader.elements import Ignored, Member, Tendon, Unread, Void
from ifc_reader.errors import DAMAGE, ModelError, is_bad_token
from ifc_reader.federation import ModelPart, joined
from ifc_reader.geometry.placement import IDENTITY
from ifc_reader.ifc_file import IfcFile
from ifc_reader.members import read_members
from ifc_reader.model import Model
from ifc_reader.non_structural import read_non_structural
from ifc_reader.rebar.counting import BarCount
from ifc_reader.rebar.fasteners import read_fasteners
from ifc_reader.rebar.reinforcement import read_reinforcement
from ifc_reader.rebar.tendons import read_tendons
from ifc_reader.spatial import read_grids, read_rooms


def read_model(
    path: Path,
    with_parts: Sequence[Path] = (),
    progress: Callable[[str], None] | None = None,
    room_shapes: bool = True,
    origins: Mapping[Path, Floats] | None = None,
) -> Model:
    """Return the model in a file and in the further files that it is delivered in.

    `progress` is called with the name of each stage. Without `room_shapes`, spaces are read by name alone,
    which is quicker. `origins` holds the 4 x 4 matrix of each file whose axes are not the world's.
    ModelError is raised if a file cannot be read.
    """
    report = progress or (lambda stage: None)
    seen: Counter[str] = Counter()
    count = BarCount()
    # Damaged numbers overflow on their way to being refused, element by element.
    with collector_paused(), np.errstate(all="ignore"):
        paths = [Path(one) for one in (path, *with_parts)]
        placed = [(one, (origins or {}).get(one, IDENTITY)) for one in paths]
        return joined(
            [_read_part(*one, part, seen, count, report, room_shapes) for part, one in enumerate(placed)]
        )


def _read_part(
    path: Path,
    origin: Floats,
    part: int,
    seen: Counter[str],
    count: BarCount,
    report: Callable[[str], None],
    room_shapes: bool,
) -> ModelPart:
    """Return the contents of one file. A file with a bad token is read again, with such tokens unset."""
    report(f"Opening {path.name}")
    seen_before, count_before = seen.copy(), (count.bars, count.points)
    try:
        try:
            return _part(path, origin, part, seen, count, report, room_shapes, fix_tokens=False)
        except RuntimeError as error:
            if not is_bad_token(error):
                raise
        seen &= seen_before
        count.bars, count.points = count_before
        return _part(path, origin, part, seen, count, report, room_shapes, fix_tokens=True)
    except MemoryError:
        advice = "Export one building at a time."
        raise ModelError(f"{path}: there is not enough memory to read it. {advice}") from None
    except DAMAGE as error:
        cause = f"the file does not follow its schema ({error})"
        raise ModelError(f"{path}: {cause}. Export it again.") from error


def _part(
    path: Path,
    origin: Floats,
    part: int,
    seen: Counter[str],
    count: BarCount,
    report: Callable[[str], None],
    room_shapes: bool,
    fix_tokens: bool,
) -> ModelPart:
    """Return the contents of one file, from one attempt at reading it."""
    with IfcFile(path, part, seen, fix_tokens, origin) as ifc:
        report("Reading members")
        members = list(read_members(ifc))
        report("Reading bars")
        reinforcement = read_reinforcement(ifc, count)
        tendons = list(read_tendons(ifc))
        analysis = read_analysis(ifc)
        fasteners = list(read_fasteners(ifc, count))
        report("Reading other elements")
        read = [*(one.element if isinstance(one, Unread) else one for one in members), *fasteners]
        others = list(read_non_structural(ifc, {one.step_id for one in read}))
        return ModelPart(
            file=ifc.file_data(),
            storeys=ifc.storeys(),
            members=[one for one in members if isinstance(one, Member)],
            reinforcement=reinforcement,
            tendons=[one for one in tendons if isinstance(one, Tendon)],
            fasteners=fasteners,
            unread=[one for one in (*members, *tendons) if isinstance(one, Unread)],
            analysis=analysis,
            grids=list(read_grids(ifc)),
            rooms=list(read_rooms(ifc, room_shapes)),
            warnings=ifc.all_warnings(),
            non_structural=[one for one in others if isinstance(one, Member)],
            voids=[one for one in others if isinstance(one, Void)],
            ignored=[one for one in others if isinstance(one, Ignored)],
        )


@contextmanager
def collector_paused() -> Iterator[None]:
    """Pause the garbage collector: a run makes millions of objects and next to no cycles."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()
