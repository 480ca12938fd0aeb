from sojourn.estimation.workforce.salary.levels import exceptional_years  # noqa: F401  # SWEEP
