"""Flexure of beams, slabs and footings, by 22.2 and 22.3."""
