"""The report of `sojourn solvency`."""
