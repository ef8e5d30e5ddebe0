"""The entry point of EN 1992-1-1:2023, which names its verifier for each check."""

from __future__ import annotations

from functools import partial
from pathlib import Path

from checks.codes.ec2_2023.anchorage import Ec2023LengthRules
from checks.codes.ec2_2023.annex import TITLE, load_annex
from checks.codes.ec2_2023.columns import Ec2023ColumnRules
from checks.codes.ec2_2023.members import Ec2023Bending, Ec2023Shear
from checks.codes.ec2_2023.punching import punching_rules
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
        Check.SLENDERNESS: partial(verify_columns, rules=Ec2023ColumnRules(values)),
        Check.PUNCHING: partial(verify_joints, rules=punching_rules(values)),
        Check.ANCHORAGE: partial(verify_lengths, rules=Ec2023LengthRules(values)),
    }
    code = Code(
        "ec2-2023",
        TITLE,
        values.name,
        values.load_rules(),
        EN_1992_CONCRETE,
        verifiers,
        factors=values.factors(),
    )
    members = strips_only(partial(Ec2023Bending, annex=values), partial(Ec2023Shear, annex=values))
    return with_members(code, members)
