"""The steel that a slab or footing with no bars needs, and a failure where none could make it work."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from checks.common.bending.resistance import CompressionZone, required_force
from checks.common.punching.depth import usual_bar
from checks.common.slabs import figures
from checks.common.slabs.inputs import Action, Face, Layers, SlabInput, StripLoad, Strips
from checks.common.slabs.rules import SlabRules
from checks.common.slabs.sections import SHEAR, Section, governing, record_section, regions_for, started
from checks.common.slabs.shear import concrete_resistance, design_shear
from checks.common.slabs.state import Materials, StripState
from checks.common.slabs.verify import bounded
from checks.common.slabs.yield_condition import wood_armer
from checks.core import units
from checks.core.arrays import Floats
from checks.core.check_specs import Check
from checks.core.registry import Designer
from checks.core.required_steel import RequiredSteel
from checks.core.results import Place, Result
from checks.core.units import Quantity
from checks.core.values import Assumption

_METRE = 1000.0
_THINNEST_BAR = 10.0  # mm, which leaves the greatest depth
_THICKER = "No reinforcement is enough: make it thicker, or shorten its span."


@dataclass(frozen=True, eq=False)
class BareSlab:
    """A slab or footing with no bars in the bending check, with the other slabs that it stands for."""

    slab: SlabInput
    # For each identical floor, its ids in place of this one's, and its height above it in mm.
    twins: tuple[tuple[dict[str, str], float], ...] = ()

    @property
    def place(self) -> Place:
        """Return what the input is about."""
        return self.slab.place


class BareSlabShear(BareSlab):
    """A slab or footing with no bars in the shear check."""


def _moved(place: Place, ids: dict[str, str], rise: float) -> Place:
    assert place.location
    x, y, z = place.location
    key = " ".join(ids.get(word, word) for word in place.key.split(" "))
    related = tuple(ids[each] for each in place.related)
    return replace(place, element=ids[place.element], key=key, related=related, location=(x, y, z + rise))


def slab_designers(rules: SlabRules) -> dict[type, Designer]:
    """Return a code's designers: of the steel at each face, and of links where the concrete is not enough."""
    return {
        BareSlab: lambda slabs: [found for each in slabs for found in _designed(each, rules, _bending)],
        BareSlabShear: lambda slabs: [found for each in slabs for found in _designed(each, rules, _shear)],
    }


def _designed(
    bare: BareSlab, rules: SlabRules, design: Callable[[Materials], Iterator[Result | RequiredSteel]]
) -> list[Result | RequiredSteel]:
    """Return what a slab and its twins need. A failure is final only if it holds at the bounds too."""

    def failures(slab: SlabInput, _: bool) -> list[Result]:
        return [each for each in design(Materials(slab, rules)) if isinstance(each, Result)]

    found = list(design(Materials(bare.slab, rules)))
    if any(isinstance(each, Result) for each in found):
        found = [each for each in found if isinstance(each, RequiredSteel)]
        found += [each for each in bounded(bare.slab, failures) if each.fails]
    return found + [replace(each, place=_moved(each.place, *twin)) for twin in bare.twins for each in found]


def _depth(strips: Strips, slab: SlabInput) -> Floats:
    """Return the mean effective depth of two layers of the usual bars."""
    return np.maximum(strips.h - slab.cover.value - usual_bar(float(np.median(strips.h))), strips.h / 2)


def _assumed(slab: SlabInput) -> tuple[Assumption, ...]:
    return tuple(dict.fromkeys((*slab.forces.assumed, *slab.f_ck.assumed, *slab.f_yk.assumed)))


def _bending(materials: Materials) -> Iterator[Result | RequiredSteel]:
    slab, rules, worst = materials.slab, materials.bending, None
    for strips, load in zip(slab.strips, slab.forces.loads, strict=True):
        neglected, d = StripState(strips, load, materials).neglected, _depth(strips, slab)
        for face in Face:
            m_Ed = wood_armer(*load.moments[face].swapaxes(0, 1)).max(axis=0) * (strips.b > 0)
            regions, pulled = regions_for(strips, face), m_Ed > neglected[face]
            sections = list(governing(strips, regions, m_Ed / d * pulled))
            at = tuple(np.array([each.at for each in sections], dtype=np.intp).reshape(-1, 2).T)
            needed, least = (
                _area(materials, m_Ed[at], d[at], strips.h[at]),
                materials.rho_min * materials.minimum_depth(d[at], strips.h[at]),
            )
            for section, area, minimum in zip(sections, needed.tolist(), least.tolist(), strict=True):
                yield RequiredSteel(
                    Check.BENDING,
                    section.place(strips, face.item),
                    _METRE * max(area, minimum),
                    Quantity.AREA_PER_WIDTH,
                    materials.slabs.clauses["minimum"] if minimum > area else rules.clauses["bending"],
                    float(m_Ed[section.at]),
                    Quantity.MOMENT_PER_WIDTH,
                    float(d[section.at]),
                    minimum > area,
                    _extent(strips, section, pulled & (regions == section.number)),
                    _assumed(slab),
                )
            # At best the supports shed all that they may, and the thinnest bars leave the greatest depth.
            h, deepest = strips.h[at], _greatest_depth(strips, slab)
            most, m_least = rules.rho_max * h, m_Ed
            use = _area(materials, m_Ed[at], deepest[at], h) / most
            if use.max(initial=0) > 1 and face and slab.action is Action.SLAB:
                m_least = _after_shedding(StripState(strips, load, materials), m_Ed, deepest)
                use = _area(materials, m_least[at], deepest[at], h) / most
            if use.max(initial=0) > (worst[0] if worst else 1):
                worst = float(use.max()), strips, load, face, sections[int(use.argmax())], m_least
    if worst:
        yield _too_thin(materials, *worst)


def _after_shedding(bare: StripState, m_Ed: Floats, d: Floats) -> Floats:
    """Return the least hogging moments: those that are left where the top bars are the minimum."""
    area = np.array([bare.materials.rho_min * d] * len(Face))
    bars = Layers(area, area, 0 * area, np.array([d] * len(Face)), np.full_like(area, _THINNEST_BAR))
    state = bare.with_strips(replace(bare.strips, bars=bars, across=bars))
    return np.minimum(m_Ed - state.added, bare.materials.bending.delta_min(0.0, True).evaluate() * m_Ed)


def _greatest_depth(strips: Strips, slab: SlabInput) -> Floats:
    return np.maximum(strips.h - slab.cover.value - _THINNEST_BAR, strips.h / 2)


def _area(materials: Materials, m_Ed: Floats, d: Floats, h: Floats) -> Floats:
    """Return the tension steel for each mm of width, with compression bars where those are needed."""
    rules, d = materials.bending, np.maximum(d, h / 2 + 1)
    zone = CompressionZone.rectangle(1.0, h)
    return required_force(zone, rules.block, d, m_Ed, rules.x_u_over_d_max * d, h - d)[0] / materials.f_yd


def _extent(strips: Strips, section: Section, region: np.ndarray) -> tuple[tuple[float, float], ...]:
    """Return the ends of a region in plan, along the strip of its governing section."""
    stations = np.flatnonzero(region[:, section.at[1]])
    return tuple(strips.point(int(i), section.at[1])[:2] for i in stations[[0, -1]])


def _too_thin(
    materials: Materials,
    use: float,
    strips: Strips,
    load: StripLoad,
    face: Face,
    section: Section,
    m_Ed: Floats,
) -> Result:
    record = started(Check.BENDING, replace(section.place(strips, face.item), key="depth"), materials.slab)
    materials.bending.record_concrete(record)
    b, clause = record_section(record, strips, load, section.at, face), materials.bending.clauses["maximum"]
    M_Ed = record.step("M_Ed", m_Ed[section.at] * b, Quantity.MOMENT, text="Least design moment")
    most = materials.bending.rho_max * b * strips.h[section.at]
    record.step("A_s_max", most, Quantity.AREA, clause, "Maximum reinforcement")
    record.step("A_s", use * most, Quantity.AREA, text="Steel that the moment needs")
    record.draw(figures.elevation(strips, section.at))
    message = (
        f"A strip {units.text(b, Quantity.PLAN_LENGTH, 1)} wide {strips.name} needs {units.area(use * most)} "
        f"for a {face.item} moment of {units.moment(M_Ed)}, and may have {units.area(most)}."
    )
    return record.verdict(use, clause, message, _THICKER)


def _shear(materials: Materials) -> Iterator[Result | RequiredSteel]:
    slab, failures = materials.slab, []
    rules, f_yk = materials.shear, slab.f_yk.value
    for strips, load in zip(slab.strips, slab.forces.loads, strict=True):
        d = _greatest_depth(strips, slab)
        v_Ed, v_Rd_c = (
            design_shear(strips, load, d),
            concrete_resistance(rules, d, materials.bending.rho_max * d),
        )
        for section in governing(strips, strips.support_region, v_Ed / v_Rd_c * (v_Ed > v_Rd_c)):
            at, place = section.at, section.place(strips, "shear")
            z = rules.lever_arm(d[at], slab.cover.value).evaluate()
            angles = np.linspace(*rules.cot_theta_range(v_Ed[at], 1.0, z), 7).tolist()
            struts = {cot: rules.V_Rd_max(1.0, z, cot).evaluate() for cot in angles}
            takes_links = strips.h[at] >= materials.slabs.thinnest_with_links
            if takes_links and (enough := [cot for cot in angles if struts[cot] >= v_Ed[at]]):
                share = rules.V_Rd_c_with_links(1.0, d[at], 0.0)
                rho_w = (v_Ed[at] - (share.evaluate() if share else 0.0)) / rules.V_Rd_s(
                    1.0, z, rules.f_ywd(f_yk).evaluate(), max(enough)
                ).evaluate()
                least, width = rules.rho_w_min(f_yk).evaluate(), units.text(_METRE, Quantity.PLAN_LENGTH, 1)
                yield RequiredSteel(
                    Check.SHEAR,
                    replace(
                        place,
                        label=f"{place.label}, links in each {width} of width",
                    ),
                    _METRE**2 * max(rho_w, least),
                    Quantity.AREA_PER_WIDTH,
                    materials.slabs.clauses["links"],
                    float(v_Ed[at]),
                    Quantity.LINE_LOAD,
                    float(d[at]),
                    least > rho_w,
                    _extent(strips, section, (v_Ed > v_Rd_c) & (strips.support_region == section.number)),
                    _assumed(slab),
                )
                continue
            record = started(Check.SHEAR, replace(place, key="depth"), slab)
            rules.record_concrete(record)
            b, clause = (
                record_section(record, strips, load, at, SHEAR),
                rules.clauses["strut" if takes_links else "concrete"],
            )
            V_Ed = record.step("V_Ed", v_Ed[at] * b, Quantity.FORCE, text="Design shear on the strip")
            most = b * (max(struts.values()) if takes_links else v_Rd_c[at])
            record.step("V_Rd", most, Quantity.FORCE, clause, "Greatest resistance with any reinforcement")
            record.draw(figures.elevation(strips, at))
            message = (
                f"A strip {units.text(b, Quantity.PLAN_LENGTH, 1)} wide {strips.name} has a shear of "
                f"{units.force(V_Ed)}. With any reinforcement it resists at most {units.force(most)}."
            )
            failures.append(record.verdict(V_Ed / most, clause, message, _THICKER))
    yield from sorted(failures, key=lambda each: each.utilisation or 0)[-1:]
