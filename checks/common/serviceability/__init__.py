"""Stresses, cracking and deflection in service: the procedures that all codes share."""
