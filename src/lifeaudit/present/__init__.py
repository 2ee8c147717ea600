"""Tables, figures and the report. Nothing here computes a result."""
