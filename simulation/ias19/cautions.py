from sojourn.simulation.ias19.checks.cover import check_cover  # noqa: F401  # SWEEP
from sojourn.simulation.ias19.checks.inputs import input_notices as cautions  # noqa: F401  # SWEEP
