"""The shear resistance of a section under axial force, and the links that it needs."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from checks.common.shear.rules import ShearRules
from checks.core.formula import Formula, formula
from checks.core.record import Record
from checks.core.units import Quantity

_HALVINGS = 14  # of the range of cot θ


@dataclass(frozen=True)
class Web:
    """A section as it resists shear in one direction, in mm."""

    b_w: float
    d: float
    A_c: float
    A_sl: float  # the longitudinal steel in tension
    A_sw_per_s: float  # of the links, in that direction
    cover: float  # to the bars in compression


class WebResistance(NamedTuple):
    """The resistance of a web to one load, with the clause behind each way in which it may fail."""

    V_Rd: float
    governs: str  # "concrete", "links", "strut", or "chord" for a further limit
    sigma_cp: float
    z: Formula[float]
    cot_theta: float
    parts: dict[str, Formula[float]]  # by the same names


Limit = Callable[[float, float], Formula[float]]  # a further limit on the shear, from z and cot θ

_WITH_CONCRETE = "V_Rd_cs", "Resistance of the concrete and the links together"
_STEPS = {
    "concrete": ("V_Rd_c", "Resistance without links"),
    "links": ("V_Rd_s", "Resistance of the links"),
    "strut": ("V_Rd_max", "Resistance of the struts"),
    "chord": ("V_Rd_v", "Resistance that the axial force and the vertical steel allow"),
}


def V_c_and_V_s(V_Rd_c: float, V_Rd_s: float) -> float:
    """Return the resistance of the concrete and the links together."""
    return V_Rd_c + V_Rd_s


def web_resistance(
    rules: ShearRules, web: Web, f_ywd: float, N_Ed: float, V_Ed: float, limit: Limit | None = None
) -> WebResistance:
    """Return the greater resistance, of the concrete or of the links with the best angle of the struts."""
    sigma_cp, lever_arm = N_Ed / web.A_c, rules.lever_arm(web.d, web.cover)
    z, crushing = lever_arm.evaluate(), rules.V_Ed_max(web.b_w, web.d)
    concrete = min(rules.V_Rd_c(web.b_w, web.d, web.A_sl, sigma_cp), crushing, key=Formula.evaluate)

    share = rules.V_Rd_c_with_links(web.b_w, web.d, web.A_sl, sigma_cp, web.A_sw_per_s * f_ywd)
    concrete = share or concrete

    def truss(cot_theta: float) -> dict[str, Formula[float]]:
        links = rules.V_Rd_s(web.A_sw_per_s, z, f_ywd, cot_theta)
        return {
            "links": formula(V_c_and_V_s, share.evaluate(), links.evaluate()) if share else links,
            "strut": rules.V_Rd_max(web.b_w, z, cot_theta, sigma_cp=sigma_cp),
            **({"chord": limit(z, cot_theta)} if limit else {}),
        }

    def links_govern(cot_theta: float) -> bool:
        links, *others = (each.evaluate() for each in truss(cot_theta).values())
        return links <= min(others)

    least, most = rules.cot_theta_range(V_Ed, web.b_w, z, sigma_cp)
    cot_theta = _flattest(links_govern, least, most) if web.A_sw_per_s else most
    parts = truss(cot_theta) if web.A_sw_per_s else {}
    weakest = min(parts, key=lambda name: parts[name].evaluate(), default="concrete")
    parts = {"concrete": concrete, **parts}
    governs = max("concrete", weakest, key=lambda name: parts[name].evaluate())
    return WebResistance(parts[governs].evaluate(), governs, sigma_cp, lever_arm, cot_theta, parts)


def required_links(
    rules: ShearRules, web: Web, f_ywd: float, N_Ed: float, V_Ed: float
) -> tuple[float, float]:
    """Return the A_sw/s that a shear needs, with cot θ as great as the struts allow; and that cot θ."""
    sigma_cp, z = N_Ed / web.A_c, rules.lever_arm(web.d, web.cover).evaluate()
    least, most = rules.cot_theta_range(V_Ed, web.b_w, z, sigma_cp)
    cot_theta = _flattest(lambda each: rules.V_Rd_max(web.b_w, z, each).evaluate() >= V_Ed, least, most)
    if rules.V_Rd_c(web.b_w, web.d, web.A_sl, sigma_cp).evaluate() >= V_Ed:
        return 0.0, cot_theta
    if share := rules.V_Rd_c_with_links(web.b_w, web.d, web.A_sl, sigma_cp):
        V_Ed = max(V_Ed - share.evaluate(), 0.0)
    return V_Ed / rules.V_Rd_s(1.0, z, f_ywd, cot_theta).evaluate(), cot_theta


def write_web(record: Record, rules: ShearRules, web: Web, found: WebResistance, clause: str = "") -> str:
    """Record a web and its resistance, and return the governing clause. `clause` is that of any limit."""
    clauses = {**rules.clauses, "chord": clause}
    record.step("b_w", web.b_w, Quantity.LENGTH, text="Width of the web")
    record.step("d", web.d, Quantity.LENGTH, text="Effective depth")
    record.step("A_sl", web.A_sl, Quantity.AREA, text="Longitudinal steel in tension")
    record.step("sigma_cp", found.sigma_cp, Quantity.STRESS, clauses["concrete"], "Axial stress")
    record.step("A_sw_per_s", web.A_sw_per_s, Quantity.AREA_PER_SPACING, text="Shear reinforcement")
    if web.A_sw_per_s:
        record.evaluate("z", found.z, Quantity.LENGTH, clauses["links"], "Inner lever arm")
        record.step("cot_theta", found.cot_theta, clause=clauses["links"], text="Inclination of the struts")
    for name, part in found.parts.items():
        step, text = _WITH_CONCRETE if name == "links" and not rules.is_truss else _STEPS[name]
        record.evaluate(step, part, Quantity.FORCE, clauses[name], text)
    record.step("V_Rd", found.V_Rd, Quantity.FORCE, clauses[found.governs], "Shear resistance")
    return clauses[found.governs]


def _flattest(holds: Callable[[float], bool], least: float, most: float) -> float:
    """Return the greatest cot θ in a range at which a condition holds, or the least if it never does."""
    if holds(most):
        return most
    if not holds(least):
        return least
    for _ in range(_HALVINGS):
        middle = (least + most) / 2
        least, most = (middle, most) if holds(middle) else (least, middle)
    return least
