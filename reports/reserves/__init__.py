"""The report of `sojourn reserve`."""
