from sojourn.estimation.workforce.stages import fit_laws as work_out  # noqa: F401  # SWEEP
