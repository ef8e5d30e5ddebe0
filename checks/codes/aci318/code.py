"""The entry point of ACI 318-19, which names its verifier for each check."""

from __future__ import annotations

from functools import partial
from pathlib import Path

from checks.codes.aci318.anchorage import check as anchorage
from checks.codes.aci318.anchorage.lengths import AciBond
from checks.codes.aci318.bending.rules import AciBending
from checks.codes.aci318.bending.slabs import SLABS
from checks.codes.aci318.columns import rules as columns
from checks.codes.aci318.detailing import check as detailing
from checks.codes.aci318.loads import LOADS
from checks.codes.aci318.materials import CONCRETE, PHI_COMPRESSION, PHI_SHEAR, PHI_TENSION, TITLE
from checks.codes.aci318.punching import rules as punching
from checks.codes.aci318.serviceability.beams import verify_beams
from checks.codes.aci318.serviceability.slabs import verify_slabs
from checks.codes.aci318.shear.rules import AciShear
from checks.codes.aci318.walls import AciWalls
from checks.common.beams.span import BeamRules
from checks.common.members import with_members
from checks.common.serviceability.slabs import SlabInService
from checks.common.walls.procedures import wall_designers, wall_verifiers
from checks.core.bars import INCH, US_BARS
from checks.core.check_specs import Check
from checks.core.registry import Code, CodeError, Factor, Verifier
from checks.core.results import Notice

_NOTICES = (
    Notice("Seismic design (chapter 18 of ACI 318-19) is out of scope, and is not checked.", prominent=True),
    Notice(
        "The built-in analysis combines loads by ASCE 7-16, with stated wind forces at strength level. "
        "It does not reduce live load."
    ),
)
_BEAMS = BeamRules(
    AciBending,
    AciShear,
    main_bars=tuple(US_BARS[number] for number in range(4, 12)),
    links=tuple(US_BARS[number] for number in (3, 4, 5)),
    spacings=tuple(inches * INCH for inches in (18, 15, 12, 10, 8, 7, 6, 5, 4, 3)),
)
_FACTORS = (
    Factor("phi_c", "Strength reduction, compression-controlled with ties", PHI_COMPRESSION, "table 21.2.2"),
    Factor("phi_t", "Strength reduction, tension-controlled", PHI_TENSION, "table 21.2.2"),
    Factor("phi_v", "Strength reduction for shear and torsion", PHI_SHEAR, "table 21.2.1"),
)


def build(annex: str | Path | None) -> Code:
    """Return the code. It has no annexes; "EN", which stands for none in the other codes, is let through."""
    if annex and str(annex).upper() != "EN":
        raise CodeError(f"{TITLE} has no annexes; take out annex = {str(annex)!r}")
    verifiers: dict[Check, Verifier] = {
        Check.SLENDERNESS: columns.verify,
        Check.PUNCHING: punching.verify,
        Check.SERVICEABILITY: partial(verify_beams, ultimate=_BEAMS),
        Check.ANCHORAGE: anchorage.verify,
        Check.DETAILING: detailing.verify,
    }
    walls = AciWalls()
    code = Code(
        "aci318",
        TITLE,
        "",
        LOADS,
        CONCRETE,
        verifiers,
        special_verifiers={**wall_verifiers(walls), SlabInService: partial(verify_slabs, ultimate=SLABS)},
        designers=wall_designers(walls),
        bond=AciBond(),
        notices=_NOTICES,
        factors=_FACTORS,
    )
    return with_members(code, SLABS, beams=_BEAMS)
