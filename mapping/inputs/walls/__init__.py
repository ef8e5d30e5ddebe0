"""Builds the inputs of wall piers for the slenderness, bending and shear checks."""
