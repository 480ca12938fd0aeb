"""The yearly flows of a scheme, for its long-term balance."""
