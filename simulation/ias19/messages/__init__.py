"""The errors and warnings of a valuation, in English and in French, with a module for each topic."""
