"""The entry point of EN 1992-1-1:2004, which names its verifier for each check."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from pathlib import Path

from checks.codes.ec2.anchorage import check as anchorage
from checks.codes.ec2.anchorage.development import EN1992Bond
from checks.codes.ec2.annex import load_annex
from checks.codes.ec2.bending.rules import EN1992Bending
from checks.codes.ec2.bending.slabs import slab_rules
from checks.codes.ec2.columns import check as columns
from checks.codes.ec2.detailing import check as detailing
from checks.codes.ec2.fire import check as fire
from checks.codes.ec2.punching import check as punching
from checks.codes.ec2.punching.clauses import M_t_max
from checks.codes.ec2.serviceability.rules import EN1992Service
from checks.codes.ec2.shear.rules import EN1992Shear
from checks.codes.ec2.walls.rules import EN1992Walls
from checks.codes.ec4 import check as composite
from checks.common.beams.design import BareSpan, BareWeb, design_bending, design_shear
from checks.common.beams.inputs import BeamSpanInput
from checks.common.beams.span import BeamRules
from checks.common.beams.verify import bending_along, verify_bending, verify_shear
from checks.common.composite.inputs import CompositeInput
from checks.common.serviceability.beams import verify_beams
from checks.common.shear.column_inputs import ColumnShearInput
from checks.common.shear.columns import design_column_shear, verify_column_shear
from checks.common.slabs.design import slab_designers
from checks.common.slabs.inputs import SlabInput
from checks.common.slabs.verify import slab_bending_along, slab_verifiers
from checks.common.walls.procedures import wall_designers, wall_verifiers
from checks.core.check_specs import Check
from checks.core.concrete import EN_1992_CONCRETE
from checks.core.registry import Code, Designer, SpecialInput, Verifier


def build(annex: str | Path | None) -> Code:
    """Return the code with the values of an annex."""
    values = load_annex(annex or "EN")
    beams = BeamRules(partial(EN1992Bending, annex=values), partial(EN1992Shear, annex=values))
    slabs = slab_rules(values)
    verifiers: dict[Check, Verifier] = {
        Check.SLENDERNESS: partial(columns.verify, annex=values),
        Check.PUNCHING: partial(punching.verify, annex=values),
        Check.BENDING: partial(verify_bending, rules=beams),
        Check.SHEAR: partial(verify_shear, rules=beams),
        Check.SERVICEABILITY: partial(
            verify_beams, ultimate=beams, service=partial(EN1992Service, annex=values)
        ),
        Check.FIRE: partial(fire.verify, annex=values, beams=beams),
        Check.ANCHORAGE: partial(anchorage.verify, annex=values),
        Check.DETAILING: partial(detailing.verify, annex=values),
    }
    walls = EN1992Walls(values)
    special: dict[type[SpecialInput], Verifier] = {
        CompositeInput: partial(composite.verify, annex=values),
        ColumnShearInput: partial(verify_column_shear, rules=walls.shear),
        **wall_verifiers(walls),
    }
    designers: dict[type, Designer] = {
        BareSpan: partial(design_bending, rules=beams),
        BareWeb: partial(design_shear, rules=beams),
        ColumnShearInput: partial(design_column_shear, rules=walls.shear),
        **wall_designers(walls),
    }
    special |= slab_verifiers(slabs)
    return Code(
        "ec2",
        "EN 1992-1-1:2004",
        values.name,
        replace(values.load_rules(), M_t_max=M_t_max),
        EN_1992_CONCRETE,
        verifiers,
        special_verifiers=special,
        bond=EN1992Bond(values),
        factors=values.factors(),
        designers=designers | slab_designers(slabs),
        bending_along={
            BeamSpanInput: partial(bending_along, rules=beams),
            SlabInput: partial(slab_bending_along, rules=slabs),
        },
    )
