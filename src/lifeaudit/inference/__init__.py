"""Fitting, and what follows from a fit. Knows nothing of papers."""
