"""Builds the inputs of the serviceability check."""
