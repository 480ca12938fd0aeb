from sojourn.simulation.ias19.basis.loading import BasisSource, load_basis  # noqa: F401  # SWEEP
