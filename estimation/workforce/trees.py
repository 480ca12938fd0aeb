import sys

from sojourn.estimation.workforce.families import boosting

sys.modules[__name__] = boosting  # SWEEP
