"""The errors and warnings of a projection."""
