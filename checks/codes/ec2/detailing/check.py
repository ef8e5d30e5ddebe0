"""The detailing check to EN 1992-1-1:2004: which rules verify each kind of input."""

from __future__ import annotations

from collections.abc import Sequence

from checks.codes.ec2.annex import Annex
from checks.codes.ec2.detailing.beams import verify_beam
from checks.codes.ec2.detailing.columns import ColumnDetailing
from checks.codes.ec2.detailing.cover_spacing import bundle_size, clear_spacing, cover
from checks.codes.ec2.detailing.slabs_walls import verify_slab, verify_wall
from checks.common.detailing import inputs
from checks.common.detailing.verify import verify_detailing
from checks.core.results import Result
from checks.core.strengths import covered


def verify(members: Sequence[inputs.DetailingInput], annex: Annex) -> list[Result]:
    """Return one result for each member and each rule that applies to it."""
    verifiers = {
        inputs.CoverInput: lambda member: [cover(member, annex)],
        inputs.ClearSpacingInput: lambda pairs: [clear_spacing(pairs, annex)],
        inputs.BundleInput: lambda bundles: [bundle_size(bundles)],
        inputs.ColumnDetailingInput: ColumnDetailing(annex).verify,
        inputs.BeamInput: lambda beam: verify_beam(beam, annex),
        inputs.SlabInput: lambda slab: verify_slab(slab, annex),
        inputs.WallInput: lambda wall: verify_wall(wall, annex),
    }
    return verify_detailing([covered(each, "materials.f_ck") for each in members], verifiers)
