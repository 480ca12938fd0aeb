"""Other names of `ias19_basis` and `ias19_plans`."""  # SWEEP

from sojourn.settings.ias19_basis import Accounts  # noqa: F401, I001  # SWEEP
from sojourn.settings.ias19_basis import Attribution  # noqa: F401  # SWEEP
from sojourn.settings.ias19_basis import Basis  # noqa: F401  # SWEEP
from sojourn.settings.ias19_basis import Funding  # noqa: F401  # SWEEP
from sojourn.settings.ias19_basis import Savings  # noqa: F401  # SWEEP
from sojourn.settings.ias19_basis import Shifts  # noqa: F401  # SWEEP
from sojourn.settings.ias19_plans import AnnuityPlan  # noqa: F401  # SWEEP
from sojourn.settings.ias19_plans import AwardPlan  # noqa: F401  # SWEEP
from sojourn.settings.ias19_plans import IndemnityPlan  # noqa: F401  # SWEEP
from sojourn.settings.ias19_plans import IndemnityTerms  # noqa: F401  # SWEEP
from sojourn.settings.ias19_plans import Plan  # noqa: F401  # SWEEP
