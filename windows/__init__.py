"""Builds the zip from which Ferrocheck runs on Windows with no Python installed."""
