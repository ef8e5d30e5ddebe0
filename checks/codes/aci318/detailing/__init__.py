"""Cover, spacing, ties and minimum reinforcement."""
