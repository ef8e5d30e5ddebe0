"""Works out the studs that pass the concrete its share of a load that enters by the steel, by 6.7.4.2."""

from __future__ import annotations

import math

from checks.codes.ec4 import clauses
from checks.codes.ec4.member import CompositeMember, end_moments
from checks.codes.ec4.scope import cover_to_steel
from checks.common.composite.inputs import CompositeType
from checks.common.composite.profiles import ISection
from checks.core import units
from checks.core.formula import formula
from checks.core.record import Record
from checks.core.results import Advisory
from checks.core.units import Quantity
from checks.section.outline import Outline

_F_U = 450.0  # MPa, of the usual headed stud
_COT_THETA = 1.0  # which gives the strongest struts
# The lever arm between the studs on two sides, over the steel's size: on a tube's walls, else half its size.
_LEVER = {CompositeType.BOX_TUBE: 0.9, CompositeType.ROUND_TUBE: 2 / math.pi}

_WEAK_CASING = Advisory(
    "CMP-9",
    "The concrete beside the flanges cannot pass on the outer concrete's share of the load that enters. "
    "Add studs on the flanges, or an end plate (EN 1994-1-1 6.7.4.2).",
)


def required_studs(record: Record, member: CompositeMember) -> tuple[int, float]:
    """Return the number of studs needed and the introduction length L_E in mm, and record the steps.

    The greatest force and the greatest moments are taken, whether or not they act together.
    """
    section, column, connection = member.section, member.column, member.composite.connection
    length = formula(clauses.L_E, min(column.outline.size_y, column.outline.size_z), column.length)
    text = "Length over which the load is introduced"
    L_E = record.evaluate("L_E", length, Quantity.LENGTH, "6.7.4.2(2)", text)
    N_Ed = max(0.0, *(load.N for load in member.loads))
    N_Ed = N_Ed if connection.N_entering is None else min(N_Ed, connection.N_entering)
    text = "Share of concrete and bars in the load that enters"
    V_L = record.evaluate(
        "V_L_Ed", formula(clauses.V_L_Ed, N_Ed, section.delta), Quantity.FORCE, "6.7.4.2", text
    )
    V_M = max(_moment_force(member, axis) for axis in (0, 1))
    record.step("V_L_M", V_M, Quantity.FORCE, "6.7.4.2", "Their share of the top moment, on all studs")
    bond = _bond_per_length(member) * L_E
    record.step("V_bond", bond, Quantity.FORCE, "table 6.6", "What bond on unpainted steel carries over L_E")
    text = f"Studs 4 d high, f_u = {units.stress(_F_U, None)}"
    d = record.given("d_stud", connection.stud_diameter, Quantity.LENGTH, text=text)
    resistance = formula(clauses.P_Rd, d, _F_U, column.f_ck.value, member.E_cm, member.annex.gamma_v)
    P_Rd = record.evaluate("P_Rd", resistance, Quantity.FORCE, "6.6.3.1", "Resistance of one stud")
    profile = section.profile
    if bond >= V_L + V_M or (connection.end_plate and all(load.N > 0 for load in member.loads)):
        studs = 0
    elif isinstance(profile, ISection) and (per_row := clauses.studs_per_row(profile.h - 2 * profile.t_f)):
        studs = clauses.studs_on_web(V_L + V_M, P_Rd, per_row)
    else:
        studs = clauses.studs_without_friction(V_L + V_M, P_Rd)
    text = "Studs needed" + (", with an end plate on steel and concrete" if connection.end_plate else "")
    record.step("studs_needed", studs, clause="6.7.4.2", text=text)
    if connection.studs:
        record.given("studs", connection.studs, text="Studs provided")
    record.advise(*member.annex.advisories("gamma_v"))
    if studs and isinstance(profile, ISection) and section.kind is CompositeType.ENCASED:
        _write_casing(record, member, profile, V_L, L_E)
    return studs, L_E


def _write_casing(record: Record, member: CompositeMember, profile: ISection, V_L: float, L_E: float) -> None:
    """Record the struts and links that pass load on to the outer concrete, by 6.7.4.2(9).

    All bars, and all concrete outside the flanges' box, are beyond the reach of studs on the web.
    """
    section, outline, clause = member.section, member.column.outline, "6.7.4.2(9)"
    inner = (profile.b * profile.h - section.steel.area) * clauses.kappa(section.kind) * section.f_d.concrete
    V_1 = V_L * (1 - inner / (section.N_pl_Rd * (1 - section.delta)))
    record.step("V_1_Ed", V_1, Quantity.FORCE, clause, "Share of the outer concrete and the bars")
    c_y = ((outline.size_z if profile.strong_axis else outline.size_y) - profile.b) / 2
    struts = formula(clauses.V_Rd_casing, c_y, section.f_k.concrete, section.f_d.concrete, L_E, _COT_THETA)
    text = "What struts at 45° carry past the flanges"
    V_Rd = record.evaluate("V_1_Rd", struts, Quantity.FORCE, clause, text)
    A_sw = 1000 * clauses.links_for_casing(V_1, section.f_d.bars, L_E, _COT_THETA)
    record.step("A_sw", A_sw, Quantity.AREA_PER_WIDTH, clause, "One leg of the links needed within L_E")
    record.advise(*([_WEAK_CASING] if V_Rd < V_1 else ()))


def _moment_force(member: CompositeMember, axis: int) -> float:
    """Return the force on all studs in N from the top moment about an axis, with half on each side."""
    section, polygon = member.section, member.section.polygons[axis]
    M_L = max(abs(end_moments(load, axis)[1]) for load in member.loads) * (1 - polygon.M_pl_a / polygon.M_pl)
    size = section.steel.size_y if axis else section.steel.size_z
    return 2 * M_L / (size * _LEVER.get(section.kind, 0.5))


def _bond_per_length(member: CompositeMember) -> float:
    """Return the force that bond carries per length of column, in N/mm, by 6.7.4.3."""
    section, tau = member.section, clauses.TAU_RD[member.section.kind]
    if not isinstance(section.profile, ISection):
        return tau * Outline(section.steel.rings[1:]).perimeter
    if section.kind is CompositeType.ENCASED:
        return tau * clauses.beta_c(cover_to_steel(member)) * section.steel.perimeter
    return tau * 2 * (section.profile.b - section.profile.t_w)
