"""Wall piers: buckling out of their plane, and bending and shear in it."""
