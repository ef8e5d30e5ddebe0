"""Builds the shear inputs of a building, for each kind of member in turn."""

from __future__ import annotations

from mapping.building import Building
from mapping.forces.source import Forces
from mapping.inputs.check_inputs import CheckInputs


def build_inputs(building: Building, forces: Forces) -> CheckInputs:
    """Return the inputs of the shear check."""
    check_inputs = CheckInputs()
    return check_inputs
