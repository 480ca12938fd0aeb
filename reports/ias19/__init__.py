"""The report of an IAS 19 valuation."""
