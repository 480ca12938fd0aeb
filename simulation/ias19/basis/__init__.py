"""The assumptions and plans of a valuation, once the files that its basis names are read."""
