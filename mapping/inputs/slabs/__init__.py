"""Builds the inputs of slabs and footings for the bending and the shear check."""
