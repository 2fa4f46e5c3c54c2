"""Runs, opened for analysis."""
