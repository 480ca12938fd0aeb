"""The steps of Sojourn, and the one list of them.

The command line, `run`, `check`, `init` and the index page all loop over `STEPS`. See docs/architecture.md.
"""

from importlib import import_module
from typing import Any

from sojourn.workbench.steps.step import Step

# Each of these modules declares a `STEP`. A run does the fits first, then the other steps, both in this order.
_MODULES = (
    "maintenance",
    "workforce_fit",
    "careers_fit",
    "reserves",
    "workforce_predictions",
    "ias19",
    "careers_simulation",
    "cnracl",
    "oasdi",
    "projection",
    "solvency",
)

STEPS: tuple[Step[Any], ...] = tuple(import_module(f"{__name__}.{module}").STEP for module in _MODULES)
STEP_NAMED = {step.name: step for step in STEPS}
