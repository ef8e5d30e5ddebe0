"""Bending and one-way shear of slabs and footings, by strips: the inputs and procedures of all codes."""
