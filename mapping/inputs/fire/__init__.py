"""Builds the inputs of the fire check."""
