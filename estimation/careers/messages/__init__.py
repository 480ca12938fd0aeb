"""The errors and notices of a fit of transitions."""
