"""The report of `sojourn bundle diff`."""
