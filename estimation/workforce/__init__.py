"""Turnover, salary and promotion laws from yearly censuses. See docs/workforce.md.

`stages.py` runs a fit from end to end, and is the place to start reading:

    targets.py     the rows and the outcome of each law, built by turnover/, salary/ and promotion.py
    families/      the models that compete for a law
    validation/    the folds, losses and measures by which they are compared
    contest/       the comparison itself, and the choice of a model
    evidence/      the tables that show how a law holds

This module imports nothing, so that `sojourn.estimation` loads no machine-learning library.
"""
