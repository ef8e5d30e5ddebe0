"""Fire resistance by the tables of EN 1992-1-2:2004, section 5."""
