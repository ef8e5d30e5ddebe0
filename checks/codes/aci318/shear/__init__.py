"""One-way shear and torsion, by 22.5 and 22.7."""
