"""The report of the pension calculators, and the section on legislation that a projection shares with it."""
