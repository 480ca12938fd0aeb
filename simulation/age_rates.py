from sojourn.simulation.life_tables.age_rates import AGES, AgeRates  # noqa: F401  # SWEEP
