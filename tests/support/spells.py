from support.claims import SEVEN, any_spells, methods  # noqa: F401  # SWEEP
