"""The long-term balance of any scheme, from its yearly flows."""
