"""The nominal cover by 4.4.1, the clear distance between parallel bars by 8.2, and bundles by 8.9.1."""

from __future__ import annotations

from functools import partial

import numpy as np

from checks.codes.ec2 import lightweight
from checks.codes.ec2.annex import Annex
from checks.common.detailing.clear_spacing import verify_clear_spacing
from checks.common.detailing.cover import NO_EXPOSURE, cover_verdict, record_governing_bar, verify_cover
from checks.common.detailing.inputs import BundleInput, ClearSpacingInput, CoverInput, Covers, Surface
from checks.common.detailing.rule_results import Rule, RuleRecord, capped_ratio, rounded_up
from checks.core import units
from checks.core.arrays import Floats
from checks.core.formula import Formula, formula
from checks.core.results import Result
from checks.core.units import Quantity
from checks.core.values import Assumption, Source, SourcedValue

COVER_CLAUSE = "4.4.1"
ON_BLINDING = 40.0  # mm: k1 of 4.4.1.3(4)
PHI_N_MAX = 55.0  # mm, (8.14)
_ROUNDING = 1.0  # mm: the most that rounding up adds to a nominal cover
# MPa, table 4.3N: from these strengths on, the structural class is one lower.
_F_CK_LOWER_CLASS = {"X0": 30, "XC1": 30, "XC2": 35, "XC3": 35, "XC4": 40, "XD1": 40, "XD2": 40, "XS1": 40}
_F_CK_LOWER_CLASS_OTHERS = 45

_NO_CORROSION_CLASS = Assumption(
    "exposure",
    "The exposure names no class for corrosion, which decides the cover; XC1 is assumed",
    'Add the XC, XD or XS class, as in exposure = "XC4, XF1"',
)
_CLASS_S4 = Assumption(
    "structural_class",
    "The structural class is taken as S4, though table 4.3N may allow a lower one",
    'Set structural_class = "S3" (your class) in a rule for these members',
)


def c_min_dur(exposure: str, structural_class: int, annex: Annex) -> float:
    """Return the minimum cover for durability in mm, by table 4.4N: 5 mm more for each class from S4."""
    return max(annex.c_min_dur[exposure] + 5.0 * (structural_class - 4), 10.0)


def lowest_class(exposure: str, f_ck: float, slab: bool) -> int:
    """Return the lowest structural class that table 4.3N allows without special quality control."""
    return 4 - (f_ck >= _F_CK_LOWER_CLASS.get(exposure, _F_CK_LOWER_CLASS_OTHERS)) - slab


def c_min_b(phi: Floats, bundle: Floats, d_g: float) -> Floats:
    """Return the minimum cover for bond in mm, by table 4.2. `bundle` is the number of bars together."""
    return np.minimum(phi * np.sqrt(bundle), np.maximum(phi, PHI_N_MAX)) + (5.0 if d_g > 32 else 0.0)


def c_nom(c_min_b: Floats, c_min_dur: float, delta_c_dev: float) -> Floats:
    """Return the nominal cover in mm, by (4.1) and (4.2)."""
    return np.maximum(c_min_b, max(c_min_dur, 10.0)) + delta_c_dev


def a_min(k1: Floats, phi: Floats, d_g: float, k2: float) -> Floats:
    """Return the minimum clear distance between parallel bars in mm, by 8.2(2)."""
    return np.maximum(k1 * phi, max(d_g + k2, 20.0))


def clear_spacing(pairs: ClearSpacingInput, annex: Annex) -> Result:
    """Return the verdict on the clear distances in a member."""
    k1, k2 = np.where(pairs.layered, annex.spacing_k1_layers, annex.spacing_k1), annex.spacing_k2
    used = annex.advisories("spacing_k1", "spacing_k1_layers", "spacing_k2")

    def of_pair(row: int, d_g: float) -> Formula:
        return formula(a_min, k1[row], pairs.diameter[row], d_g, k2)

    return verify_clear_spacing(
        pairs, lambda d_g: a_min(k1, pairs.diameter, d_g, k2), "8.2(2)", *used, by=of_pair
    )


def bundle_size(bundles: BundleInput) -> Result:
    """Return the verdict on the largest bundle of a member, by 8.9.1(2)."""
    record, clause = RuleRecord(bundles.place, Rule.BUNDLE), "8.9.1(2)"
    most = np.where(bundles.vertical, 4, 3)
    use = np.maximum(bundles.phi_n / PHI_N_MAX, np.where(bundles.count > most, bundles.count / most, 0))
    row = int(np.argmax(use))
    n_b = record.step("n_b", int(bundles.count[row]), text="Bars in the bundle")
    phi_n = record.step("phi_n", bundles.phi_n[row], Quantity.LENGTH, "(8.14)", "Equivalent diameter")
    record.step("phi_n_max", PHI_N_MAX, Quantity.LENGTH, clause, "Largest equivalent diameter")
    message = (
        f"A bundle of {n_b} bars has an equivalent diameter of {units.length(phi_n)}; "
        f"{most[row]} bars and {units.length(PHI_N_MAX)} are allowed."
    )
    if use[row] <= 1:
        return record.verdict(use[row], clause, message)
    bars, at = bundles.locations.bars[use > 1], bundles.locations.at[row]
    return record.failure(use[row], clause, message, "Bundle fewer or thinner bars.", bars, at)


def cover(member: CoverInput, annex: Annex) -> Result:
    """Return the verdict on the cover in a member."""
    return verify_cover(member, partial(_cover_to_surface, annex=annex), COVER_CLAUSE)


def _cover_to_surface(record: RuleRecord, covers: Covers, annex: Annex) -> Result:
    surface = covers.surface
    classes = _record_corrosion_classes(record, surface, annex)
    chosen = surface.structural_class or SourcedValue(4, Source.DEFAULT)
    structural = record.given(
        "structural_class", chosen, clause="4.4.1.2(5)", text="Structural class, S1 to S6"
    )
    durability = max(c_min_dur(each, structural, annex) for each in classes)
    record.step("c_min_dur", durability, Quantity.LENGTH, "table 4.4N", "Minimum cover for durability")
    allowance = surface.deviation or SourcedValue(annex.delta_c_dev, Source.DEFAULT)
    deviation = record.given("delta_c_dev", allowance, Quantity.LENGTH, "4.4.1.3", "Allowance for deviation")
    record.advise(*annex.advisories("c_min_dur", "delta_c_dev"))
    d_g = surface.aggregate.value if surface.aggregate else 0.0
    bond = c_min_b(covers.diameter, covers.bundle, d_g)
    if surface.lightweight:
        text = "Added to the cover for bond in lightweight concrete"
        bond = bond + record.step(
            "delta_c_lightweight", lightweight.EXTRA_COVER, Quantity.LENGTH, "11.4.2", text
        )
        record.advise(lightweight.UNCONFIRMED)

    def nominal(for_durability: float) -> Floats:
        return rounded_up(np.maximum(c_nom(bond, for_durability, deviation), ON_BLINDING * surface.on_ground))

    required = nominal(durability)
    row = record_governing_bar(record, covers, required)
    for_bond = formula(c_min_b, covers.diameter[row], covers.bundle[row], d_g).with_symbols(bundle="n_b")
    text = "Minimum cover for bond"
    record.step("c_min_b", bond[row], Quantity.LENGTH, "table 4.2", text, by=for_bond.if_it_is(bond[row]))
    summed = formula(c_nom, bond[row], durability, deviation).if_it_is(required[row])
    text = "Nominal cover" if summed else "Nominal cover, rounded up or as needed on blinding"
    record.step("c_nom", required[row], Quantity.LENGTH, "(4.1)", text, by=summed)
    reason = "bond" if bond[row] > durability else ", ".join(classes)
    if required[row] > max(bond[row], durability) + deviation + _ROUNDING:
        reason = "casting on blinding"
    utilisation = capped_ratio(required[row], covers.cover[row])
    if utilisation > 1 and surface.structural_class is None:
        lowest = max(c_min_dur(c, lowest_class(c, surface.f_ck, surface.slab), annex) for c in classes)
        if (covers.cover >= nominal(lowest)).all():
            record.assume(_CLASS_S4)
    return cover_verdict(record, covers, required, row, reason, COVER_CLAUSE, utilisation, nominal(0.0))


def _record_corrosion_classes(record: RuleRecord, surface: Surface, annex: Annex) -> list[str]:
    """Return the exposure classes that decide the cover, or XC1 if none does, and record the exposure."""
    exposure = surface.exposure or NO_EXPOSURE
    named = SourcedValue(", ".join(exposure.value), exposure.source, exposure.assumed)
    record.given("exposure", named, clause="table 4.1", text="Exposure classes")
    classes = [each for each in exposure.value if each in annex.c_min_dur]
    if not classes:
        record.assume(_NO_CORROSION_CLASS)
    return classes or ["XC1"]
