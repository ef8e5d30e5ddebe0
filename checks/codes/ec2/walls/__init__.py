"""Wall piers by 5.8, 12.6 and annex F."""
