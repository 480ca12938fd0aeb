"""The expense that IAS 19 expects of the twelve months after the valuation. See docs/ias19-report.md."""

from collections.abc import Collection

import numpy as np
import pandas as pd

from sojourn.settings.ias19_basis import Accounts
from sojourn.simulation.ias19.year.assets import beyond_ceiling, funded_obligation


def next_year_table(plans: pd.DataFrame, accounts: Accounts, rate: float, awards: Collection[str]) -> pd.DataFrame:
    """next_year.csv, from plans.csv and the single discount rate. Costs are positive, and income is negative.

        return on assets    = −rate × (assets + (expected contributions − benefits expected of the fund) / 2)
        cost of the ceiling = rate × the surplus beyond the asset ceiling
        net interest        = interest cost + return on assets + cost of the ceiling
        expense             = service cost + net interest

    The fund's cash moves at mid-year, and counts as 0 where the basis does not give it. The last two lines are cash,
    and are not in the expense.
    """
    contributions = accounts.expected_contributions
    net_cash = (contributions or 0.0) - accounts.expected_benefits_from_assets
    excess = beyond_ceiling(accounts, funded_obligation(plans.set_index("plan")["dbo"], awards))
    interest = {
        "interest_cost": plans["interest_cost"].sum(),
        # Written as a subtraction, so that no assets give 0.0 and not −0.0.
        "return_on_assets": 0.0 - rate * (accounts.assets + net_cash / 2),
        "asset_ceiling_cost": rate * excess,
    }
    service_cost = plans["service_cost"].sum()
    net_interest = sum(interest.values())
    lines = {
        "service_cost": service_cost,
        **interest,
        "net_interest": net_interest,
        "expense": service_cost + net_interest,
        "expected_benefits": plans["expected_benefits"].sum(),
        "expected_contributions": np.nan if contributions is None else contributions,
    }
    return pd.DataFrame(lines.items(), columns=["line", "amount"])
