"""Drawings as SVG, which the page and the PDF both show."""
