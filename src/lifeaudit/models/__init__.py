"""Baselines, generators and their compiled functions. Knows nothing of data."""
