"""Bending of beams, slabs, walls and footings: the inputs and the procedures that all codes share."""
