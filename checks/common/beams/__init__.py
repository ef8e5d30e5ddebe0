"""Bending, shear and torsion along the spans of beams, under any code."""
