"""ACI 318-19. Its clauses are in lb, in and psi, as their constants are; the rules convert at the edge."""
