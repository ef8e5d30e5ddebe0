"""The wall procedures by the class of their input, as a code lists them."""

from __future__ import annotations

from functools import partial

from checks.common.walls.bending import design_bending, verify_bending
from checks.common.walls.inputs import PierBendingInput, PierShearInput, PierSlendernessInput
from checks.common.walls.rules import WallRules
from checks.common.walls.shear import design_shear, verify_shear
from checks.common.walls.slenderness import verify_slenderness
from checks.core.registry import Designer, SpecialInput, Verifier


def wall_verifiers(rules: WallRules) -> dict[type[SpecialInput], Verifier]:
    """Return the verifiers of wall piers."""
    return {
        PierSlendernessInput: partial(verify_slenderness, rules=rules),
        PierBendingInput: partial(verify_bending, rules=rules),
        PierShearInput: partial(verify_shear, rules=rules),
    }


def wall_designers(rules: WallRules) -> dict[type, Designer]:
    """Return the designers of wall piers that have no bars."""
    return {
        PierBendingInput: partial(design_bending, rules=rules),
        PierShearInput: partial(design_shear, rules=rules),
    }
