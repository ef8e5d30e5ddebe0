"""What a calculation sheet says, whichever report prints it: its steps, and their formulas worked out."""
