"""Columns and walls under axial force and bending, by 6.2.5, 6.6.4 and 22.4."""
