"""The totals, tables and summary of a valuation."""
