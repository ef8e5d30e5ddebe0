"""Shear and torsion of members: the inputs and the procedures that all codes share."""
