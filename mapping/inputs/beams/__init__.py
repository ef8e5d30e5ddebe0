"""Builds the input of each span of each beam, for bending and shear alike."""
