"""Minimum thickness, deflection and crack control."""
