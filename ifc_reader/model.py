"""The model as the reader returns it: plain data, in world millimetres."""

from __future__ import annotations

from dataclasses import dataclass, field
from pathlib import Path

from shapely import LineString

from ifc_reader.analysis_model import Analysis, LoadCombination
from ifc_reader.bars import Bars
from ifc_reader.body import Area
from ifc_reader.elements import ExportFault, Fastener, Ignored, Member, Tendon, Unread, Void


@dataclass(frozen=True, eq=False)
class ModelFile:
    """One IFC file of the model, with what is needed to write results back into it."""

    path: Path
    schema: str = "IFC4"  # as the parser names it: IFC2X3, IFC4 or IFC4X3_ADD2
    exporter: str = ""
    unit_mm: float = 1.0
    max_step_id: int = 0
    owner_history_id: int | None = None
    project_guid: str = ""
    # The STEP text with every original line as it was; unzipped, without a byte-order mark, never UTF-16.
    content: bytes = field(default=b"", repr=False)


@dataclass(frozen=True)
class Storey:
    """A building storey and its elevation in mm."""

    name: str
    elevation: float


@dataclass(frozen=True)
class GridAxis:
    """A grid line, as it is drawn in plan."""

    name: str
    line: LineString


@dataclass(frozen=True, eq=False)
class Grid:
    """A grid's axes in each of its directions, and its storey if it belongs to one."""

    directions: tuple[tuple[GridAxis, ...], ...]
    storey: str = ""

    @property
    def axes(self) -> tuple[GridAxis, ...]:
        """Return the axes of all directions."""
        return tuple(axis for axes in self.directions for axis in axes)


@dataclass(frozen=True, eq=False)
class Room:
    """An IfcSpace. Revit and ArchiCAD write a room's number as its name, and its name as its long name."""

    name: str
    long_name: str
    storey: str
    outline: Area  # empty if its shape was not read
    z: float  # of its floor


@dataclass(frozen=True, eq=False)
class Model:
    """Everything that was read from the IFC files of one building."""

    files: tuple[ModelFile, ...]
    storeys: tuple[Storey, ...] = ()  # lowest first
    members: tuple[Member, ...] = ()
    bars: Bars = field(default_factory=Bars)
    tendons: tuple[Tendon, ...] = ()
    fasteners: tuple[Fastener, ...] = ()
    analysis: Analysis = field(default_factory=Analysis)
    unread: tuple[Unread, ...] = ()
    warnings: tuple[str, ...] = ()  # about the file, worded for its user
    non_structural: tuple[Member, ...] = ()  # roofs, coverings, soil, panels, plant and the like
    voids: tuple[Void, ...] = ()  # already cut from the members
    ignored: tuple[Ignored, ...] = ()
    grids: tuple[Grid, ...] = ()
    rooms: tuple[Room, ...] = ()
    export_faults: tuple[ExportFault, ...] = ()
    # The ultimate load combinations that the user has set up in Revit.
    stated_combinations: tuple[LoadCombination, ...] = ()

    def grids_of(self, storey: str) -> list[Grid]:
        """Return a storey's own grids, or else all. Revit repeats each grid on every storey that it cuts."""
        own = [grid for grid in self.grids if grid.storey == storey]
        return list({grid.directions: grid for grid in own or self.grids}.values())
