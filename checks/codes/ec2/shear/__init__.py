"""Shear and torsion by 6.2 and 6.3."""
