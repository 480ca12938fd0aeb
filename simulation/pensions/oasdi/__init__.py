"""US Social Security."""
