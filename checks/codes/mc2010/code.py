"""The entry point of Model Code 2010, which names its verifier for each check."""

from __future__ import annotations

from functools import partial
from pathlib import Path

from checks.codes.mc2010.anchorage import Mc2010LengthRules
from checks.codes.mc2010.annex import TITLE, load_annex
from checks.codes.mc2010.columns import Mc2010ColumnRules
from checks.codes.mc2010.members import Mc2010Bending, Mc2010Shear
from checks.codes.mc2010.punching import punching_rules
from checks.common.anchorage.lengths import verify_lengths
from checks.common.columns.verify import verify_columns
from checks.common.members import with_members
from checks.common.punching.verify import verify_joints
from checks.common.slabs.strips_only import strips_only
from checks.core.check_specs import Check
from checks.core.concrete import EN_1992_CONCRETE
from checks.core.registry import Code, Verifier


def build(annex: str | Path | None) -> Code:
    """Return the code with the values of an annex."""
    values = load_annex(annex or "EN")
    verifiers: dict[Check, Verifier] = {
        Check.SLENDERNESS: partial(verify_columns, rules=Mc2010ColumnRules(values)),
        Check.PUNCHING: partial(verify_joints, rules=punching_rules(values)),
        Check.ANCHORAGE: partial(verify_lengths, rules=Mc2010LengthRules(values)),
    }
    code = Code(
        "mc2010",
        TITLE,
        values.name,
        values.load_rules(),
        EN_1992_CONCRETE,
        verifiers,
        factors=values.factors(),
    )
    members = strips_only(partial(Mc2010Bending, annex=values), partial(Mc2010Shear, annex=values))
    return with_members(code, members)
