"""The detailing check to ACI 318-19: which rules verify each kind of input."""

from __future__ import annotations

from collections.abc import Sequence

from checks.codes.aci318.detailing.beams_columns import verify_beam, verify_column
from checks.codes.aci318.detailing.cover_spacing import bundles, clear_spacing, cover
from checks.codes.aci318.detailing.slabs_walls import verify_slab, verify_wall
from checks.common.detailing import inputs
from checks.common.detailing.verify import verify_detailing
from checks.core.results import Result


def verify(members: Sequence[inputs.DetailingInput]) -> list[Result]:
    """Return one result for each member and each rule that applies to it."""
    verifiers = {
        inputs.CoverInput: cover,
        inputs.ClearSpacingInput: clear_spacing,
        inputs.BundleInput: bundles,
        inputs.ColumnDetailingInput: verify_column,
        inputs.BeamInput: verify_beam,
        inputs.SlabInput: verify_slab,
        inputs.WallInput: verify_wall,
    }
    return verify_detailing(members, verifiers)  # type: ignore[arg-type]
