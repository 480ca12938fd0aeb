from sojourn.records.reserves.benefit_levels import read_benefits  # noqa: F401  # SWEEP
