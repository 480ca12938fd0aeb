"""The report of `sojourn follow-up`."""
