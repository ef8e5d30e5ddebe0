"""The `Builder`, which has one method for adding each kind of element to a model."""

import math
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Unpack

import numpy as np

from sample_models.builder.bends import Mandrel, Segments, minimum_mandrel
from sample_models.builder.project import Info, Project, Properties
from sample_models.builder.shapes import (
    Circle,
    Frustum,
    Outline,
    Point2,
    Point3,
    Polygon,
    Prism,
    Profile,
    Rectangle,
    Solid,
)
from sample_models.builder.solids import Form, extrude, write_solid
from sample_models.builder.step import Dialect, StepFile, enum
from sample_models.builder.sweeps import Line, Placed, bend_all, swept_disk

CONCRETE: Info = {"material": "C30/37"}
REINFORCEMENT: Info = {"material": "B500B"}
ORIGIN = (0.0, 0.0, 0.0)


class Builder:
    """Builds one model. Lengths are in mm whatever the file's `unit`, and each method returns the GlobalId.

    `rotation_deg` and `offset` go into the site's placement. Every element takes the keywords of `Info`.
    Concrete is C30/37 and reinforcement B500B unless `material` names another, or is None.
    Parts of one building that go into separate files need different `name`s, which seed the GlobalIds.
    A `lean` file shares equal placements, and has lengths to a tenth of a millimetre.
    """

    def __init__(
        self,
        schema: str = "IFC4",
        unit: str = "mm",
        rotation_deg: float = 0,
        offset: Point3 = ORIGIN,
        dialect: Dialect = Dialect.REVIT,
        name: str = "Sample",
        lean: bool = False,
    ) -> None:
        self.step = StepFile(schema, unit, dialect, name, lean)
        self.project = Project(self.step, rotation_deg, offset)
        self.bar_count = 0
        self._maps: dict[object, str] = {}

    def write(self, path: str | Path) -> Path:
        """Write the model as an IFC file, and return its path."""
        self.project.write(Path(path))
        return Path(path)

    def tag(self, guid: str) -> str:
        """Return the tag of the element with a GlobalId."""
        return self.project.tags[guid]

    def storey(self, name: str, z: float) -> str:
        """Add a storey at a level."""
        return self.project.storey(name, z)

    def grid(self, *directions: Mapping[str, Sequence[Point2]]) -> None:
        """Add a grid, from the points along each named axis in two directions."""
        self.project.grid(directions)

    def space(self, name: str, outline: Outline, z: float, storey: str, long_name: str | None = None) -> None:
        """Add a room 2.5 m high, with its floor at a level."""
        solid = write_solid(self.step, Prism(Polygon(outline), z, z + 2500), Form.EXTRUSION, ORIGIN)
        self.project.space(name, long_name, self.project.representation("SweptSolid", [solid]), storey)

    def properties(self, guid: str, set_name: str, values: Properties) -> None:
        """Add a property set to an element that is already there."""
        self.project.properties(guid, set_name, values)

    def element(
        self,
        ifc_class: str,
        name: str,
        solids: Sequence[Solid],
        form: Form | None = None,
        **info: Unpack[Info],
    ) -> str:
        """Add any element, from prisms and frustums: a column with a head, a slab with drop panels."""
        is_column = ifc_class == "IfcColumn"
        if form is None:
            faceted = is_column and self.step.dialect is Dialect.TEKLA
            form = Form.BREP if faceted else Form.EXTRUSION
        if form is Form.EXTRUSION and any(isinstance(solid, Frustum) for solid in solids):
            form = Form.BREP
        origin = (*solids[0].at, solids[0].z0)
        items = [write_solid(self.step, solid, form, origin) for solid in solids]
        body = self.project.representation(form.value, items)
        if is_column and self.step.dialect is Dialect.REVIT:
            item = self.project.mapped_item(self.project.source(body))
            body = self.project.representation("MappedRepresentation", [item])
        z = max(s.z1 for s in solids) if ifc_class == "IfcSlab" else min(s.z0 for s in solids)
        return self._member(ifc_class, name, self.step.axes(origin), body, z, info)

    def column(
        self,
        name: str,
        x: float,
        y: float,
        z0: float,
        z1: float,
        profile: Profile,
        rotation_deg: float = 0,
        top_xy: Point2 | None = None,
        form: Form | None = None,
        **info: Unpack[Info],
    ) -> str:
        """Add a column. With `top_xy` it leans; its horizontal sections stay `profile`."""
        prism = Prism(profile, z0, z1, (x, y), rotation_deg, top_xy)
        return self.element("IfcColumn", name, [prism], form, **info)

    def slab(
        self,
        name: str,
        outline: Outline,
        top: float,
        thickness: float,
        holes: Sequence[Outline] = (),
        openings: Sequence[Outline] = (),
        form: Form | None = None,
        **info: Unpack[Info],
    ) -> str:
        """Add a slab. `holes` are voids in the profile; `openings` are opening elements."""
        info.setdefault("predefined", "FLOOR")
        prism = Prism(Polygon(outline, holes), top - thickness, top)
        guid = self.element("IfcSlab", name, [prism], form, **info)
        for opening in openings:
            self.opening(guid, Prism(Polygon(opening), top - thickness, top))
        return guid

    def opening(self, host: str, solid: Prism) -> str:
        """Add an opening element that cuts its host: a door, a shaft, a recess."""
        step, project = self.step, self.project
        body = project.representation("SweptSolid", [write_solid(step, solid, Form.EXTRUSION, ORIGIN)])
        tail = "" if step.is_2x3 else ",.OPENING."
        guid = project.product("IfcOpeningElement", "Opening", step.axes(), body, tail, None, {})
        ends = f"{project.reference(host)},{project.reference(guid)}"
        step.add(f"IFCRELVOIDSELEMENT({project.root(f'voids/{guid}')},{ends})")
        return guid

    def beam(
        self,
        name: str,
        start: Point2,
        end: Point2,
        top: float,
        width: float,
        depth: float,
        **info: Unpack[Info],
    ) -> str:
        """Add a horizontal rectangular beam, extruded along its axis."""
        z = top - depth / 2
        axes, body = self._along(
            (*start, z), (*end, z), [(Rectangle(width, depth), 0, math.dist(start, end))]
        )
        return self._member("IfcBeam", name, axes, body, top, info)

    def wall(
        self,
        name: str,
        start: Point2,
        end: Point2,
        z0: float,
        z1: float,
        thickness: float,
        **info: Unpack[Info],
    ) -> str:
        """Add a wall. `start` and `end` lie on its centre line."""
        middle = ((start[0] + end[0]) / 2, (start[1] + end[1]) / 2)
        angle = math.degrees(math.atan2(end[1] - start[1], end[0] - start[0]))
        prism = Prism(Rectangle(math.dist(start, end), thickness), z0, z1, middle, angle)
        return self.element("IfcWall", name, [prism], **info)

    def footing(
        self,
        name: str,
        x: float,
        y: float,
        top: float,
        thickness: float,
        profile: Profile,
        **info: Unpack[Info],
    ) -> str:
        """Add a pad footing, centred at (x, y)."""
        info.setdefault("predefined", "PAD_FOOTING")
        return self.element("IfcFooting", name, [Prism(profile, top - thickness, top, (x, y))], **info)

    def bars(
        self,
        name: str,
        lines: Iterable[Line],
        diameter: float,
        mandrel: Mandrel | None = None,
        as_set: bool = False,
        mapped: bool = False,
        **info: Unpack[Info],
    ) -> list[str]:
        """Add a set of bars, each given by the corners where its straight centre lines would meet.

        Bends are rounded to `mandrel`: by default 4 diameters up to 16 mm and 7 above; 0 leaves them sharp.
        The Revit dialect gives one GlobalId for each bar; the others, and `as_set`, one for the set.
        `mapped` bars share one drawing of their shape, as those of a set always do.
        """
        step = self.step
        placed = bend_all(lines, diameter, minimum_mandrel(diameter) if mandrel is None else mandrel)
        self.bar_count += len(placed)
        if not placed:
            return []
        info = REINFORCEMENT | {"tag": self.project.new_tag()} | info
        z = float(min(shift[2] for _, shift in placed))
        # Allplan writes the diameter in mm whatever the file's unit, and Revit's IFC4 leaves it out.
        nominal = f"{diameter:.1f}" if step.dialect is Dialect.ALLPLAN else step.length(diameter)
        if step.dialect is Dialect.REVIT and not step.is_2x3:
            tail = f",$,$,$,$,{enum(info.get('predefined'))},$"
        else:
            tail = f",$,{nominal},{_area(diameter)},$,{enum(info.get('predefined', 'NOTDEFINED'))},$"
        each = step.dialect is Dialect.REVIT and not as_set
        if each and not mapped:
            bodies = [self._swept([bar], diameter) for bar in placed]
        else:
            items = [
                self.project.mapped_item(self._representation_map(s, diameter), at.tolist())
                for s, at in placed
            ]
            groups = [[item] for item in items] if each else [items]
            bodies = [self.project.representation("MappedRepresentation", group) for group in groups]
        axes = step.axes()
        return [self.project.product("IfcReinforcingBar", name, axes, body, tail, z, info) for body in bodies]

    def mesh(
        self, name: str, lines: Iterable[Line], diameter: float, spacing: float = 150, **info: Unpack[Info]
    ) -> str:
        """Add a welded mesh: one element with a swept disk for each wire. `bar_mat` makes the lines."""
        placed = bend_all(lines, diameter, minimum_mandrel(diameter))
        self.bar_count += len(placed)
        size, area = self.step.length(diameter), _area(diameter)
        pitch, kind = self.step.length(spacing), "" if self.step.is_2x3 else ",$"
        tail = f",$,$,$,{size},{size},{area},{area},{pitch},{pitch}{kind}"
        return self._wires("IfcReinforcingMesh", name, placed, diameter, tail, REINFORCEMENT | info)

    def tendon(self, name: str, line: Line, diameter: float, **info: Unpack[Info]) -> str:
        """Add a tendon along a polyline."""
        info.setdefault("material", "Y1860S7")
        sizes = f"{self.step.length(diameter)},{_area(diameter)}"
        tail = f",$,.STRAND.,{sizes},$,$,$,$,$"
        return self._wires("IfcTendon", name, bend_all([line], diameter, 0), diameter, tail, info)

    def stud(self, name: str, foot: Point3, height: float, diameter: float, **info: Unpack[Info]) -> str:
        """Add a vertical punching stud with a head of three diameters at each end."""
        head, rise = Circle(3 * diameter), diameter / 2
        parts = [(head, 0, rise), (Circle(diameter), rise, height - rise), (head, height - rise, height)]
        info = REINFORCEMENT | {"predefined": "STUDSHEARCONNECTOR", "object_type": "Punching stud"} | info
        return self._fastener(name, foot, (foot[0], foot[1], foot[2] + height), diameter, parts, info)

    def coupler(self, name: str, start: Point3, end: Point3, diameter: float, **info: Unpack[Info]) -> str:
        """Add a coupler: a sleeve of outer `diameter` between two points."""
        kind = "COUPLER" if self.step.schema == "IFC4X3_ADD2" else "USERDEFINED"
        info = REINFORCEMENT | {"predefined": kind, "object_type": "Coupler"} | info
        return self._fastener(
            name, start, end, diameter, [(Circle(diameter), 0, math.dist(start, end))], info
        )

    def _member(self, ifc_class: str, name: str, axes: str, body: str, z: float, info: Info) -> str:
        has_type = not self.step.is_2x3 or ifc_class not in ("IfcColumn", "IfcBeam", "IfcWall", "IfcMember")
        tail = f",{enum(info.get('predefined'))}" if has_type else ""
        return self.project.product(ifc_class, name, axes, body, tail, z, CONCRETE | info)

    def _along(
        self, start: Point3, end: Point3, parts: Sequence[tuple[Profile, float, float]]
    ) -> tuple[str, str]:
        """Return the axes and body of sections extruded between distances on a line, with x horizontal."""
        axis = np.subtract(end, start) / math.dist(start, end)
        horizontal = math.hypot(axis[0], axis[1])
        across = (-axis[1] / horizontal, axis[0] / horizontal, 0) if horizontal else (1, 0, 0)
        items = [extrude(self.step, part, self.step.axes((0, 0, a)), (0, 0, b - a)) for part, a, b in parts]
        return self.step.axes(start, axis, across), self.project.representation("SweptSolid", items)

    def _fastener(
        self,
        name: str,
        start: Point3,
        end: Point3,
        diameter: float,
        parts: Sequence[tuple[Profile, float, float]],
        info: Info,
    ) -> str:
        axes, body = self._along(start, end, parts)
        tail = f",{self.step.length(diameter)},{self.step.length(math.dist(start, end))}"
        tail += "" if self.step.is_2x3 else f",{enum(info['predefined'])}"
        return self.project.product("IfcMechanicalFastener", name, axes, body, tail, start[2], info)

    def _wires(
        self, ifc_class: str, name: str, wires: list[Placed], diameter: float, tail: str, info: Info
    ) -> str:
        body, z = self._swept(wires, diameter), float(wires[0][1][2])
        return self.project.product(ifc_class, name, self.step.axes(), body, tail, z, info)

    def _swept(self, bars: list[Placed], diameter: float) -> str:
        items = [swept_disk(self.step, shape, shift, diameter) for shape, shift in bars]
        return self.project.representation("AdvancedSweptSolid", items)

    def _representation_map(self, shape: Segments, diameter: float) -> str:
        if (shape, diameter) not in self._maps:
            self._maps[shape, diameter] = self.project.source(self._swept([(shape, np.zeros(3))], diameter))
        return self._maps[shape, diameter]


def _area(diameter: float) -> str:
    """Return a bar's area in square metres, as STEP text."""
    return f"{math.pi * diameter**2 / 4e6:.8f}"
