"""The bodies that only weigh: layers, finishes, soil, roofs, panels and plant, each with its density."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np
import shapely

from ifc_reader.body import Body, Prism
from ifc_reader.elements import Kind, Material, MaterialCategory, Member
from ifc_reader.errors import DAMAGE
from ifc_reader.geometry.booleans import EMPTY, Operation, bounds, combined, without
from ifc_reader.material_category import SOIL_NAME
from ifc_reader.mesh import area_of
from mapping.building import Building
from mapping.index import BoxIndex
from mapping.loads import densities
from mapping.loads.densities import Density
from mapping.loads.self_weight import KN_M3, mean_density, part_density, stated_density
from mapping.materials import material_category
from mapping.settings.inputs import ParameterValues
from mapping.settings.parameters.materials import STRUCTURAL
from mapping.tolerances import SOLID_GAP

_SHEETS = ("IfcCovering", "IfcRoof", "IfcCurtainWall", "IfcPlate", "IfcWall", "IfcSlab")
_NOT_PLANT = (
    *_SHEETS,
    "IfcBuilding",
    "IfcMember",
    "IfcGeographic",
    "IfcSite",
    "IfcElementAssembly",
    "IfcStair",
)
_TREE = re.compile(r"(?i)\b(?:trees?|shrubs?|rpc|arbre|[aá]rbol|boom|træ|träd)\b|baum\b|strauch")
_TANKS = ("IfcTank", "IfcFlowStorageDevice")
_STOUTEST_METAL = 60.0  # mm of mean thickness; a stouter body of metal is the envelope of something hollow
_LARGEST_PLANTER = 2e9  # mm³; less soil than this may hang on a facade
_WORTH_CUTTING = 2000.0  # N; a lighter body is weighed whole, even where it overlaps another


@dataclass(frozen=True, eq=False)
class DrawnWeight:
    """One body of one material, or of layers with a mean density."""

    element: Member
    body: Body
    density: Density
    is_ground: bool = False  # soil or terrain, which weighs only where it lies on the structure
    on_element: bool = False  # a layer of a member that carries it
    is_whole: bool = False  # the element's own body, and no layer or part of it
    layer: str = ""  # the material's name, if it is a layer


def drawn_weights(
    building: Building, elements: Sequence[Member], carriers: Sequence[Member]
) -> list[DrawnWeight]:
    """Return the weights of some elements, and of the layers of the `carriers`.

    Space that is drawn twice counts once: for the carrier, or else for the denser body.
    """
    inputs, finishes = building.inputs, set(building.structure.finishes)
    weights = [each for member in carriers for each in _layers(member, inputs, on_element=True)]
    for element in elements:
        if inputs.get_or_default(element, STRUCTURAL, True).value:
            weights += _weights_of(element, inputs, element in finishes)
    weights.sort(key=lambda each: (-each.density.nominal, -each.density.heavy, not each.on_element))
    if not weights:
        return []
    bodies = [*(member.body for member in carriers), *(each.body for each in weights)]
    boxes = np.array([bounds(body) for body in bodies])
    index, net = BoxIndex(boxes[:, 0] + SOLID_GAP / 2, boxes[:, 1] - SOLID_GAP / 2), []
    for number, weight in enumerate(weights, len(carriers)):
        body = weight.body
        if body.volume * weight.density.heavy * KN_M3 > _WORTH_CUTTING:
            met = [i for i in index.pairs(*boxes[number])[1].tolist() if i < number]
            if weight.is_ground:
                body = _over_the_roof(body, carriers)
            # Sloping shapes are slow to cut from one another, so only the structure is cut from them.
            cheap = [bodies[i] for i in met if i < len(carriers) or not (body.mesh or bodies[i].mesh)]
            body = _attempted(without, body, cheap)
        net.append(replace(weight, body=body))
    return net


def is_ground(element: Member) -> bool:
    """Return True for drawn soil or terrain."""
    named = _is_named_as_soil(element) or SOIL_NAME.search(element.material.name)
    return (
        bool(element.ifc_class == "IfcGeographicElement" or named) and element.body.volume > _LARGEST_PLANTER
    )


def _is_named_as_soil(element: Member) -> bool:
    is_terrain = element.ifc_class == "IfcSite" or element.predefined_type == "TERRAIN"
    names = f"{element.name} {element.type_name}"
    return is_terrain or bool(SOIL_NAME.search(names) and not _TREE.search(names))


def _weights_of(element: Member, inputs: ParameterValues, is_finish: bool) -> Iterator[DrawnWeight]:
    """Yield the weight of an element's own body, and those of its other parts and layers."""
    material = replace(element.material, category=material_category(element, inputs))
    density = _density(element, material, element.body)
    if element.build_up:
        density = mean_density(element, inputs)
    elif density == densities.UNKNOWN and is_finish:
        density = density._replace(nominal=densities.CONCRETE_DENSITY)
    elif density == densities.UNKNOWN and _is_named_as_soil(element):
        density = density._replace(nominal=densities.SOIL.nominal)
    density = stated_density(element, inputs) or density
    yield DrawnWeight(element, element.body, density, is_ground(element), is_whole=True)
    if element.ifc_class in _TANKS and density != densities.PLANT:
        envelope = Prism(element.body.footprint.convex_hull, element.body.z0, element.body.z1)
        yield DrawnWeight(element, Body((envelope,)), densities.PLANT)  # its contents are not drawn
    for material, body in element.other_parts:
        density = part_density(material, inputs)
        stated = density != densities.density_of(material)
        yield DrawnWeight(
            element, body, density if stated else _density(element, material, body), is_ground(element)
        )
    yield from _layers(element, inputs, on_element=False)


def _layers(member: Member, inputs: ParameterValues, on_element: bool) -> Iterator[DrawnWeight]:
    for material, body in member.layers:
        density = part_density(material, inputs, _thickness(body) if densities.is_metal(material) else 0.0)
        yield DrawnWeight(member, body, density, on_element=on_element, layer=material.name)


def _density(element: Member, material: Material, body: Body) -> Density:
    """Return the density of a body of one material, which may be only the envelope of what it stands for."""
    density = densities.density_of(material)
    is_plant = element.kind is Kind.OTHER and not element.ifc_class.startswith(_NOT_PLANT)
    if not densities.is_metal(material):
        return densities.PLANT if is_plant and material.category is MaterialCategory.UNKNOWN else density
    if element.ifc_class.startswith(_SHEETS):
        return densities.layer_density(material, _thickness(body))
    if _thickness(body) > _STOUTEST_METAL:
        return densities.PLANT if is_plant else Density(0.0, 0.0, density.heavy)
    return density


def _thickness(body: Body) -> float:
    """Return twice the volume over the surface in mm, which for a sheet is its thickness."""
    return 4 * body.volume / float(np.linalg.norm(body.surface.normals, axis=1).sum())


def _over_the_roof(ground: Body, members: Sequence[Member]) -> Body:
    """Return the ground without the rooms of a building that has not been cut out of it."""
    slabs = [each.body for each in members if each.kind is Kind.SLAB and ground.z0 < each.body.z0]
    covered, above, buried = shapely.Polygon(), [], False
    for slab in sorted(slabs, key=lambda body: -body.z1):
        if not slab.footprint.intersects(ground.footprint):
            continue
        at = slab.footprint.representative_point()
        # A floor that stands out of the ground has rooms under it as well.
        outline, covered = area_of(slab.footprint - covered), covered | slab.footprint
        if ground.contains(np.array([[at.x, at.y, (slab.z0 + slab.z1) / 2]]))[0]:
            buried = True
            above += [Body((Prism(outline, slab.z0, ground.z1 + 1),))] if outline.area else []
    if not buried:
        return ground
    # What lies beside the basement may still lie on a lower deck.
    beside = area_of(ground.footprint - covered.convex_hull)
    above += [Body((Prism(beside, ground.z0, ground.z1),))] if beside.area and not ground.mesh else []
    if not above:
        return EMPTY
    return _attempted(lambda body, tools: combined(body, tools, Operation.INTERSECTION), ground, above)


def _attempted(operation: Callable[[Body, list[Body]], Body], body: Body, tools: list[Body]) -> Body:
    """Return the result of a boolean operation, or the whole body if a surface is not closed."""
    with suppress(*DAMAGE, shapely.errors.GEOSException):
        return operation(body, tools)
    return body
