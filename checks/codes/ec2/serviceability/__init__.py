"""Stresses, cracking and deflection by section 7."""
