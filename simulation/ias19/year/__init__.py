"""What the roll-forward needs to know of the year, and the accounts that follow from it."""
