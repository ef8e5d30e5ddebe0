"""Bending and curtailment by 5.3, 5.5, 6.1 and 9.2."""
