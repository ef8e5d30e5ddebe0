"""Gives a code the procedures for beams, slabs, footings and the shear of columns, filled with its rules."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

from checks.common.beams.design import BareSpan, BareWeb, design_bending, design_shear
from checks.common.beams.inputs import BeamSpanInput
from checks.common.beams.span import BeamRules
from checks.common.beams.verify import bending_along, verify_bending, verify_shear
from checks.common.serviceability.beams import verify_beams
from checks.common.serviceability.rules import ServiceRulesFor
from checks.common.serviceability.slabs import SlabInService, verify_slabs
from checks.common.shear.column_inputs import ColumnShearInput
from checks.common.shear.columns import design_column_shear, verify_column_shear
from checks.common.slabs.design import slab_designers
from checks.common.slabs.inputs import SlabInput
from checks.common.slabs.rules import SlabRules
from checks.common.slabs.verify import slab_bending_along, slab_verifiers
from checks.core.check_specs import Check
from checks.core.registry import Code, Designer, SpecialInput, Verifier


def with_members(
    code: Code, slabs: SlabRules, service: ServiceRulesFor | None = None, beams: BeamRules | None = None
) -> Code:
    """Return a code that also checks bending and shear, and serviceability if it has rules for that.

    Without `beams`, they have the rules of slabs.
    """
    beams = beams or BeamRules(slabs.bending, slabs.shear)
    verifiers: dict[Check, Verifier] = {
        Check.BENDING: partial(verify_bending, rules=beams),
        Check.SHEAR: partial(verify_shear, rules=beams),
    }
    special: dict[type[SpecialInput], Verifier] = {
        ColumnShearInput: partial(verify_column_shear, rules=beams.shear),
        **slab_verifiers(slabs),
    }
    if service:
        verifiers[Check.SERVICEABILITY] = partial(verify_beams, ultimate=beams, service=service)
        special[SlabInService] = partial(verify_slabs, ultimate=slabs, service=service)
    designers: dict[type, Designer] = {
        BareSpan: partial(design_bending, rules=beams),
        BareWeb: partial(design_shear, rules=beams),
        ColumnShearInput: partial(design_column_shear, rules=beams.shear),
        **slab_designers(slabs),
    }
    return replace(
        code,
        verifiers={**verifiers, **code.verifiers},
        special_verifiers={**special, **code.special_verifiers},
        designers={**designers, **code.designers},
        bending_along={
            BeamSpanInput: partial(bending_along, rules=beams),
            SlabInput: partial(slab_bending_along, rules=slabs),
        },
    )
