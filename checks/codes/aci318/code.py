"""The entry point of ACI 318-19, which names its verifier for each check."""

from __future__ import annotations

from pathlib import Path

from checks.codes.aci318.columns import rules as columns
from checks.codes.aci318.loads import LOADS
from checks.codes.aci318.materials import CONCRETE, PHI_COMPRESSION, PHI_SHEAR, PHI_TENSION, TITLE
from checks.codes.aci318.punching import rules as punching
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
    }
    return Code("aci318", TITLE, "", LOADS, CONCRETE, verifiers, notices=_NOTICES, factors=_FACTORS)
