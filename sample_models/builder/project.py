"""Everything in a model but shapes: units, site, storeys, products, materials, types and properties."""

import math
from bisect import bisect_right
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import TypedDict

from sample_models.builder.shapes import Point3, heading
from sample_models.builder.step import Dialect, StepFile, listed, property_value, real, text

Properties = Mapping[str, object]
INPUT_SET = "Ferrocheck_Input"
FIRST_TAG = 300001


class Info(TypedDict, total=False):
    """Keywords that every kind of element takes."""

    material: str | None
    inputs: Properties  # the property set Ferrocheck_Input
    psets: Mapping[str, Properties]
    storey: str  # left out, it is the storey at or below the element
    predefined: str
    object_type: str
    tag: str


class Project:
    """The project, site, building and storeys of a model, and the relationships of its products."""

    def __init__(self, step: StepFile, rotation_deg: float, offset: Point3) -> None:
        self.step = step
        self.tags: dict[str, str] = {}
        self._references: dict[str, str] = {}
        self._uses: Counter[str] = Counter()
        self._tags_issued = 0
        self._storeys: dict[str, tuple[float, str]] = {}
        self._contents: defaultdict[str | float, list[str]] = defaultdict(list)
        self._made_of: defaultdict[str, list[str]] = defaultdict(list)
        self.owner = _owner_history(step) if step.is_2x3 else "$"
        model = step.add(f"IFCGEOMETRICREPRESENTATIONCONTEXT($,'Model',3,1.E-05,{step.axes()},$)")
        self._body = step.add(
            f"IFCGEOMETRICREPRESENTATIONSUBCONTEXT('Body','Model',*,*,*,*,{model},$,.MODEL_VIEW.,$)"
        )
        project = step.add(f"IFCPROJECT({self.root('project', step.name)},$,$,$,({model}),{_units(step)})")
        on_site = step.add(f"IFCLOCALPLACEMENT($,{step.axes(offset, x=heading(rotation_deg))})")
        site = step.add(f"IFCSITE({self.root('site', 'Site')},$,{on_site},$,$,.ELEMENT.,$,$,$,$,$)")
        self._origin = step.add(f"IFCLOCALPLACEMENT({on_site},{step.axes()})")
        self._building = step.add(
            f"IFCBUILDING({self.root('building', step.name)},$,{self._origin},$,$,.ELEMENT.,$,$,$)"
        )
        step.add(f"IFCRELAGGREGATES({self.root('sites')},{project},({site}))")
        step.add(f"IFCRELAGGREGATES({self.root('buildings')},{site},({self._building}))")

    def root(self, key: str, name: str | None = None) -> str:
        """Return the four attributes of IfcRoot; `key` decides the GlobalId."""
        return f"'{self.step.guid(key)}',{self.owner},{text(name)},$"

    def reference(self, guid: str) -> str:
        """Return the STEP reference to the product with a GlobalId."""
        return self._references[guid]

    def new_tag(self) -> str:
        """Return the next unused tag."""
        self._tags_issued += 1
        return str(FIRST_TAG + self._tags_issued - 1)

    def placement(self, axes: str) -> str:
        """Write a local placement within the building, and return its reference."""
        add = self.step.shared if self.step.lean else self.step.add
        return add(f"IFCLOCALPLACEMENT({self._origin},{axes})")

    def storey(self, name: str, z: float) -> str:
        """Add a storey at a level, and return its GlobalId."""
        step, key = self.step, f"storey/{name}"
        placement = self.placement(step.axes((0, 0, z)))
        entity = f"IFCBUILDINGSTOREY({self.root(key, name)},$,{placement},$,$,.ELEMENT.,{step.length(z)})"
        self._storeys[name] = (z, step.add(entity))
        return step.guid(key)

    def grid(self, directions: Sequence[Mapping[str, Sequence[Sequence[float]]]]) -> None:
        """Add a grid, from the points along each named axis in two directions."""
        step = self.step
        u, v = (
            listed(step.add(f"IFCGRIDAXIS({text(n)},{step.polyline(line)},.T.)") for n, line in axes.items())
            for axes in directions
        )
        root, kind = self.root(f"grid/{u}", "Grid"), "" if step.is_2x3 else ",$"
        self._contents[-math.inf].append(
            step.add(f"IFCGRID({root},$,{self.placement(step.axes())},$,{u},{v},${kind})")
        )

    def space(self, name: str, long_name: str | None, body: str, storey: str) -> None:
        """Add a space to a storey, from its body in the building's axes."""
        step, key = self.step, f"space/{storey}/{name}"
        shape = step.add(f"IFCPRODUCTDEFINITIONSHAPE($,$,({body}))")
        where = f"{self.placement(step.axes())},{shape}"
        space = step.add(
            f"IFCSPACE({self.root(key, name)},$,{where},{text(long_name)},.ELEMENT.,.INTERNAL.,$)"
        )
        step.add(f"IFCRELAGGREGATES({self.root(f'has/{key}')},{self._storeys[storey][1]},({space}))")

    def representation(self, kind: str, items: Sequence[str]) -> str:
        """Write a body representation of some items, and return its reference."""
        return self.step.add(f"IFCSHAPEREPRESENTATION({self._body},'Body','{kind}',{listed(items)})")

    def source(self, representation: str) -> str:
        """Write an IfcRepresentationMap, the source of mapped items, and return its reference."""
        return self.step.add(f"IFCREPRESENTATIONMAP({self.step.axes()},{representation})")

    def mapped_item(self, source: str, shift: Sequence[float] = (0, 0, 0)) -> str:
        """Write a shifted instance of a representation map, and return its reference."""
        target = self.step.shared(f"IFCCARTESIANTRANSFORMATIONOPERATOR3D($,$,{self.step.point(shift)},1.,$)")
        return self.step.add(f"IFCMAPPEDITEM({source},{target})")

    def product(
        self, ifc_class: str, name: str, axes: str, body: str, tail: str, z: float | None, info: Info
    ) -> str:
        """Add an element, with the attributes after Tag in `tail`, and return its GlobalId.

        With `z` None it is in no storey. The GlobalId follows from the class and name, so it survives changes
        elsewhere in the model.
        """
        step, key = self.step, f"{ifc_class}/{name}"
        self._uses[key] += 1
        guid = step.guid(f"{key}/{self._uses[key]}")
        tag = self.tags[guid] = info.get("tag") or self.new_tag()
        shape = step.add(f"IFCPRODUCTDEFINITIONSHAPE($,$,({body}))")
        element = self._references[guid] = step.add(
            f"{ifc_class.upper()}('{guid}',{self.owner},{text(name)},$,{text(info.get('object_type'))},"
            f"{self.placement(axes)},{shape},{text(tag)}{tail})"
        )
        if z is not None:
            self._contents[info.get("storey", z)].append(element)
        if material := info.get("material"):
            self._made_of[self.material(material)].append(element)
        if "psets" in info or "inputs" in info:
            for set_name, values in {**info.get("psets", {}), INPUT_SET: info.get("inputs", {})}.items():
                self.properties(guid, set_name, values)
        return guid

    def material(self, name: str) -> str:
        """Return the reference to the material of a name."""
        return self.step.shared(f"IFCMATERIAL({text(name)}{'' if self.step.is_2x3 else ',$,$'})")

    def properties(self, guid: str, name: str, values: Properties) -> None:
        """Add a property set to an element, unless it has no values."""
        if not values:
            return
        step = self.step
        singles = [
            step.shared(f"IFCPROPERTYSINGLEVALUE({text(key)},$,{property_value(value)},$)")
            for key, value in values.items()
        ]
        key = f"{guid}/{name}"
        pset = step.add(f"IFCPROPERTYSET({self.root(key, name)},{listed(singles)})")
        step.add(f"IFCRELDEFINESBYPROPERTIES({self.root(f'has/{key}')},({self.reference(guid)}),{pset})")

    def write(self, path: Path) -> None:
        """Write the file, with the relationships that are known only once all elements are added."""
        self.step.write(path, self._closing_relations())

    def _closing_relations(self) -> Iterator[str]:
        storeys = sorted(self._storeys.values())
        if storeys:
            parts = listed(storey for _, storey in storeys)
            yield f"IFCRELAGGREGATES({self.root('storeys')},{self._building},{parts})"
        levels = [z for z, _ in storeys]
        contained: defaultdict[str, list[str]] = defaultdict(list)
        for where, elements in self._contents.items():
            if isinstance(where, str):
                container = self._storeys[where][1]
            else:
                container = (
                    storeys[max(bisect_right(levels, where + 1) - 1, 0)][1] if storeys else self._building
                )
            contained[container] += elements
        for container, elements in contained.items():
            root = self.root(f"in/{container}")
            yield f"IFCRELCONTAINEDINSPATIALSTRUCTURE({root},{listed(elements)},{container})"
        for material, elements in self._made_of.items():
            yield f"IFCRELASSOCIATESMATERIAL({self.root(f'of/{material}')},{listed(elements)},{material})"


def _owner_history(step: StepFile) -> str:
    person = step.add("IFCPERSON($,'',$,$,$,$,$,$)")
    maker = step.add("IFCORGANIZATION($,'Ferrocheck',$,$,$)")
    user = step.add(f"IFCPERSONANDORGANIZATION({person},{maker},$)")
    application = step.add(f"IFCAPPLICATION({maker},'1','Ferrocheck sample builder','samples')")
    return step.add(f"IFCOWNERHISTORY({user},{application},$,.NOCHANGE.,$,$,$,1735689600)")


def _units(step: StepFile) -> str:
    length = step.add(f"IFCSIUNIT(*,.LENGTHUNIT.,{'.MILLI.' if step.unit == 'mm' else '$'},.METRE.)")
    if step.unit in ("ft", "in"):
        name = "FOOT" if step.unit == "ft" else "INCH"
        length = _converted(step, "LENGTH", name, real(step.unit_mm / 1000), length)
    angle = step.add("IFCSIUNIT(*,.PLANEANGLEUNIT.,$,.RADIAN.)")
    if step.dialect is Dialect.REVIT:
        angle = _converted(step, "PLANEANGLE", "DEGREE", "0.0174532925199433", angle)
    area = step.add("IFCSIUNIT(*,.AREAUNIT.,$,.SQUARE_METRE.)")
    return step.add(f"IFCUNITASSIGNMENT(({length},{area},{angle}))")


def _converted(step: StepFile, kind: str, name: str, factor: str, base: str) -> str:
    exponents = step.add(f"IFCDIMENSIONALEXPONENTS({int(kind == 'LENGTH')},0,0,0,0,0,0)")
    measure = step.add(f"IFCMEASUREWITHUNIT(IFC{kind}MEASURE({factor}),{base})")
    return step.add(f"IFCCONVERSIONBASEDUNIT({exponents},.{kind}UNIT.,'{name}',{measure})")
