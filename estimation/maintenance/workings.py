from sojourn.estimation.maintenance.details import FitDetails as Workings  # noqa: F401  # SWEEP
