"""Builds the inputs of the shear check."""
