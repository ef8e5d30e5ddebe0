"""Builds the inputs of the bending check."""
