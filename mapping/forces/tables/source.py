"""Turns the files of force tables into one source of design forces."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from pathlib import Path

from checks.core.actions import BeamForces, ColumnForces, JointForces, NoForces
from checks.core.results import Notice
from checks.core.values import Assumption, AssumptionOnPass, Source
from ifc_reader.arrays import Floats
from ifc_reader.elements import Member
from ifc_reader.selection import wildcards
from ifc_reader.wording import listed
from mapping.building import Building
from mapping.files_beside import file_beside
from mapping.forces.analytical_members import Point
from mapping.forces.combinations import cases_of, choose
from mapping.forces.external.alignment import Alignment, to_model_axes
from mapping.forces.external.source import ExternalForces
from mapping.forces.labels import text_of
from mapping.forces.source import GivenSource
from mapping.forces.tables.blocks import TableBlock, TableLayout, blocks_of, layout_of
from mapping.forces.tables.etabs import Etabs, is_wanted
from mapping.forces.tables.export import ProgramExport
from mapping.forces.tables.fem_design import FemDesign
from mapping.forces.tables.native_rows import LAYOUTS, NativeReader
from mapping.forces.tables.native_table import NativeTableForces
from mapping.forces.tables.nodes import NODES, names_nodes, read_nodes
from mapping.forces.tables.other_inputs import input_headings
from mapping.forces.tables.rfem import Rfem
from mapping.forces.tables.robot import Robot
from mapping.forces.tables.saf import Saf
from mapping.forces.tables.sheets import TableSheet, read_sheets
from mapping.settings.forces import ForceOptions
from mapping.settings.table import SettingsError
from mapping.structure.parts import ColumnLength, Joint

_FORCE_KEYS = {"N", "V", "My", "Fz"}


def table_forces(paths: Sequence[Path], building: Building, beside: Path | None = None) -> TableForces:
    """Return the files' forces as a source, or raise SettingsError. Our own table outranks an export.

    `beside` is the table beside the model. It is read if no other is named, and may be an unfilled template.
    """
    options = building.settings.forces
    chosen = list(paths) or ([beside] if beside else [])
    tables, reader = read_tables(chosen, options), NativeReader(building)
    sources: list[GivenSource] = []
    for block in tables.native_blocks:
        reader.read(block)
    if reader.rows.filled:
        origin = ", ".join(dict.fromkeys(block.sheet.path.name for block in tables.native_blocks))
        sources.append(NativeTableForces(reader.rows, building, origin))
    sources += [_export_forces(export, building) for export in tables.exports if export.by_key]
    not_read = _csv_beside(building, chosen)
    if not sources and not paths:
        return TableForces([], not_read, None)
    if not sources and not tables.native_blocks:
        raise SettingsError(f"{', '.join(map(str, paths))}: there are no forces of columns or supports in it")
    if empty := [
        path.name for path in tables.without_figures if not sources or path != (beside and beside.resolve())
    ]:
        sources.append(
            _Unread(f"{listed(empty)} holds no forces", "Fill it in and save it, or leave out --forces")
        )
    if hidden := list(map(str, tables.hidden)):
        sources.append(
            _Unread(f"{listed(hidden)} is hidden, and holds forces", "Show the sheet, or delete it")
        )
    if (
        beside
        and beside.resolve() not in {Path(each).resolve() for each in chosen}
        and _is_filled(beside, options)
    ):
        tables.notices.append(
            Notice(f"{beside.name} is filled in, but was not read, since other tables are named.")
        )
    return TableForces(sources, [*tables.notices, *not_read], building)


def _csv_beside(building: Building, chosen: Sequence[Path]) -> list[Notice]:
    """Return a notice if NAME.forces.csv lies beside the model, and is not among the tables that are read."""
    read = {Path(each).resolve() for each in chosen}
    return [
        Notice(f"{path.name} lies beside the model, but was not read. To use it, name it with --forces.")
        for model in (each.path for each in building.model.files[:1])
        if (path := file_beside(model, ".forces.csv")) and path.resolve() not in read
    ]


def _is_filled(path: Path, options: ForceOptions) -> bool:
    try:
        return not read_tables([path], options).without_figures
    except SettingsError:
        return True


class ForceTables:
    """What the files hold, before it is matched to a model."""

    def __init__(self, options: ForceOptions) -> None:
        self.options = options
        self.nodes: dict[str, Point] = {}
        programs = (Etabs, Saf, FemDesign, Rfem, Robot)
        self.exports: list[ProgramExport] = [program(options, self.nodes) for program in programs]
        self.native_blocks: list[TableBlock] = []
        self.notices: list[Notice] = []
        self._blocks: list[TableBlock] = []
        self.without_figures: list[Path] = []  # files whose tables of forces are empty
        self.hidden: list[TableSheet] = []  # sheets with forces
        self._readers: dict[TableLayout, Callable[[TableBlock], None]] = {}
        for export in self.exports:
            self._readers |= export.readers()
        self._readers |= dict.fromkeys(LAYOUTS, self.native_blocks.append)
        self._readers[NODES] = lambda block: read_nodes(block, self.nodes)

    def read(self, path: Path) -> None:
        """Find the tables in a file."""
        layouts, encoding = list(self._readers), self.options.encoding
        found: list[TableBlock] = []
        sheets = read_sheets(path, is_wanted, lambda cells: bool(layout_of(cells, layouts)), encoding)
        for sheet in sheets:
            if sheet.code_page_guessed:
                advice = 'If its names come out wrong, set encoding under [forces], such as "cp1251".'
                self.notices.append(Notice(f"{sheet} is not Unicode, and was read as Windows-1252. {advice}"))
            blocks = list(blocks_of(sheet, layouts, self.options.decimal))
            if blocks and sheet.hidden:
                self.notices.append(Notice(f"{sheet} is hidden, and was not read."))
                self.hidden += [sheet] if any(map(_holds_forces, blocks)) else []
                continue
            if not blocks and not sheet.hidden:
                _refuse_forces_without_keys(sheet)
            self._blocks += blocks
            found += [block for block in blocks if block.layout is not NODES or names_nodes(block)]
        of_forces = [block for block in found if not _FORCE_KEYS.isdisjoint(block.columns)]
        if of_forces and not any(map(_holds_forces, of_forces)):
            self.without_figures.append(path.resolve())
        if not found:
            raise SettingsError(
                f"{path}: no force table was found in it. It needs the headings GlobalId (or Tag, or Name) "
                "and N_kN or V_kN, or those of an ETABS, SAF, Robot, RFEM or FEM-Design export"
            )

    def finish(self) -> None:
        """Hand each table to the reader of its layout. One program's tables share their decimal mark."""
        exported = [block for block in self._blocks if block.layout not in LAYOUTS]
        if len(marks := {block.mark for block in exported} - {None}) == 1:
            for block in exported:
                block.mark = next(iter(marks))
        for block in self._blocks:
            self._readers[block.layout](block)
        for export in self.exports:
            export.finish()
            self.notices += [
                Notice(f"{count} {what} were not used.") for what, count in export.left_out.items()
            ]


def _holds_forces(block: TableBlock) -> bool:
    """Return True if any row of a table has a force, or in our own table another input."""
    indices = [index for key, index in block.columns.items() if key in _FORCE_KEYS]
    indices += list(input_headings(block)) if block.layout in LAYOUTS else []
    return any(text_of(row.cells[index]) for row in block.rows for index in indices)


def _refuse_forces_without_keys(sheet: TableSheet) -> None:
    """Raise SettingsError for a sheet with our own headings of force, whose elements cannot be told."""
    for row in sheet.rows[:10]:
        if any(isinstance(cell, str) and cell.strip() in ("N_kN", "V_kN") for cell in row.cells[1:]):
            raise SettingsError(f"{sheet}, row {row.number}: it needs the heading GlobalId, Tag or Name too")


def read_tables(paths: Sequence[Path], options: ForceOptions) -> ForceTables:
    """Return the contents of the files, each of which is read once."""
    tables = ForceTables(options)
    for path in {Path(each).resolve(): Path(each) for each in paths}.values():
        tables.read(path)
    tables.finish()
    return tables


def _export_forces(export: ProgramExport, building: Building) -> ExternalForces:
    """Return one program's members as a source, with its ultimate combinations chosen."""
    options, members = building.settings.forces, list(export.by_key.values())
    origin = listed(list(dict.fromkeys(member.origin for member in members)))
    cases = cases_of(members)
    choice = choose(cases, options.combinations, origin)
    choice.add_stated(members, options.factors, origin)
    if not choice.used:
        raise SettingsError(
            f"{origin} holds no ultimate combination, only {listed([case.name for case in cases])}. Load "
            "cases are never design forces: export the combinations and name them in combinations under "
            "[forces], or make one under [forces.factors], such as ULS = { Dead = 1.35, Live = 1.5 }"
        )
    for pattern in options.combinations or ():
        if not any(wildcards((pattern,), False)(case.name.partition(" step ")[0]) for case in choice.used):
            choice.notices.append(Notice(f"{origin}: no combination is called {pattern!r}."))
    alignment = Alignment(
        options.z_down and not export.turned_upright, options.rotation_deg, options.offset_mm
    )
    to_model_axes(members, alignment, options.local_axes)
    forces = ExternalForces(building, members, choice, Source.TABLE, origin, alignment)
    if words := forces.tension():
        raise SettingsError(
            f"{origin}: {words}. Check the combinations; if the signs are reversed, set compression (for "
            'reactions: gravity_reaction) to "positive" or "negative" under [forces]'
        )
    return forces


class _Unread(GivenSource):
    """A table that was meant to give forces and gives none. Nothing passes on forces that it outranks."""

    def __init__(self, what: str, settle: str) -> None:
        self._assumption = AssumptionOnPass("forces", what, settle)

    def left_over(self, place: ColumnLength | Joint | Member) -> tuple[Assumption, ...]:
        return (self._assumption,)

    def notices(self) -> list[Notice]:
        return [Notice(f"{self._assumption.what}.")]


class TableForces(GivenSource):
    """The sources of all tables in their order, with a notice of the column lengths that they leave out."""

    def __init__(
        self, sources: Sequence[GivenSource], notices: list[Notice], building: Building | None
    ) -> None:
        self.sources, self._notices, self._building = sources, notices, building

    def column(self, length: ColumnLength) -> ColumnForces | NoForces | None:
        """Return a column length's forces from the first table that has them."""
        return next(filter(None, (source.column(length) for source in self.sources)), None)

    def joint(self, joint: Joint) -> JointForces | NoForces | None:
        """Return a joint's forces from the first table that has them."""
        return next(filter(None, (source.joint(joint) for source in self.sources)), None)

    def beam(self, beam: Member, points: Floats) -> BeamForces | NoForces | None:
        """Return a beam's forces from the first table that has them."""
        return next(filter(None, (source.beam(beam, points) for source in self.sources)), None)

    def notices(self) -> list[Notice]:
        """Return the notices of all tables."""
        notices = [*self._notices, *(notice for source in self.sources for notice in source.notices())]
        if self._building is None:
            return notices
        structure = self._building.structure
        lengths = [length for length in structure.lengths if structure.is_concrete(length.column)]
        if missing := [each for each in lengths if not any(source.covers(each) for source in self.sources)]:
            message = f"The force tables leave out {len(missing)} of {len(lengths)} column lengths."
            notices.append(Notice(message, tuple(dict.fromkeys(each.column.id for each in missing))))
        return notices
