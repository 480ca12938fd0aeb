from sojourn.simulation.life_tables.mortality import aged, closed, load_mortality  # noqa: F401  # SWEEP
from sojourn.simulation.life_tables.plausibility import mortality_notices as mortality_doubts  # noqa: F401  # SWEEP
