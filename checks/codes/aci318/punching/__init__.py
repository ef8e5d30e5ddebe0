"""Two-way shear with moment transfer, by 8.4 and 22.6."""
