"""The stiffness of single members."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ifc_reader.elements import MaterialCategory, Member
from mapping.building import Building
from mapping.materials import concrete_of, material_category
from mapping.structure.levels import slopes
from mapping.structure.selection import mean_thickness

_COVERED = 0.25  # of a beam's plan
E_STEEL = 210_000.0  # MPa, as are the moduli below
_MODULI = {MaterialCategory.STEEL: E_STEEL, MaterialCategory.TIMBER: 11e3, MaterialCategory.MASONRY: 5e3}


def modulus_of(member: Member, building: Building) -> float:
    """Return a member's modulus of elasticity in MPa. The design code gives that of concrete."""
    modulus = _MODULI.get(material_category(member, building.inputs))
    return modulus or building.concrete_rules.modulus(concrete_of(member, building.inputs))


def beam_section(member: Member, length: float, slabs: Sequence[Member] = ()) -> tuple[float, float]:
    """Return a beam's I and J in mm⁴, from its mean width in each band of height.

    Its web runs on through the `slabs` that it is cast with, whether or not it is drawn so.
    """
    body = member.body
    if slopes(member):
        depths = np.array([mean_thickness(member)])
        widths, levels = np.array([body.footprint.area / length]), np.zeros(1)
    else:
        depths = np.array([prism.z1 - prism.z0 for prism in body.prisms])
        widths = np.array([prism.outline.area / length for prism in body.prisms])
        levels = np.array([(prism.z1 + prism.z0) / 2 - body.z0 for prism in body.prisms])
        level = [slab.body for slab in slabs if not slopes(slab) and _lies_along(slab, member)]
        above = min((s.z1 - body.z1 for s in level if s.z1 >= body.z1), default=0.0)
        below = min((body.z0 - s.z0 for s in level if s.z0 <= body.z0), default=0.0)
        depths, widths = np.append(depths, [below, above]), np.append(widths, widths[[0, -1]])
        levels = np.append(levels, [-below / 2, body.z1 - body.z0 + above / 2])
    areas = widths * depths
    I = float(areas @ (depths**2 / 12 + (levels - np.average(levels, weights=areas)) ** 2))
    return I, torsion_constant(float(areas.sum()), I + float(areas @ widths**2 / 12))


def _lies_along(slab: Member, beam: Member) -> bool:
    """Return True if a slab covers much of a beam's plan, and not only its end."""
    return bool(
        slab.body.footprint.intersection(beam.body.footprint).area > _COVERED * beam.body.footprint.area
    )


def torsion_constant(area: float, polar: float) -> float:
    """Return J in mm⁴ from a section's area and polar second moment, by Saint-Venant's approximation."""
    return area**4 / (40 * polar)
