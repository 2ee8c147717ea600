"""Checks, causes, verdicts and claims. Nothing here knows one paper from another."""
