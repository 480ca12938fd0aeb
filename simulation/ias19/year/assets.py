"""Plan assets: their return over the period, and the ceiling on a surplus. See docs/roll-forward.md."""

from collections.abc import Collection, Iterable

import pandas as pd

from sojourn.settings.ias19_basis import Accounts
from sojourn.simulation.ias19.basis.discounting import period_rate


def are_all_awards(plans: Iterable[str], awards: Collection[str]) -> bool:
    """Whether there is no plan but those of `awards`. Only then do the assets cover them."""
    return all(plan in awards for plan in plans)


def funded_obligation(dbo_by_plan: pd.Series, awards: Collection[str]) -> float:
    """The DBO that the assets stand against. They cover the plans of `awards` only where there is no other plan."""
    if are_all_awards(dbo_by_plan.index, awards):
        return float(dbo_by_plan.sum())
    return float(dbo_by_plan.drop(list(awards), errors="ignore").sum())


def beyond_ceiling(accounts: Accounts, dbo: float, unrecognised_gains: float = 0.0) -> float:
    """The part of a surplus that may not be shown as an asset (IAS 19.64). It is 0 if the basis gives no ceiling.

        max(0, assets − DBO − gains that the corridor has not yet recognised − asset ceiling)

    See docs/roll-forward.md.
    """
    if accounts.asset_ceiling is None:
        return 0.0
    return max(accounts.assets - dbo - max(unrecognised_gains, 0) - accounts.asset_ceiling, 0.0)


def net_cash(accounts: Accounts) -> float:
    """All that came into the fund during the period, less all that left it, other than its return."""
    return accounts.contributions - accounts.benefits_from_assets + accounts.assets_transferred


def expected_income(opening: Accounts, closing: Accounts, rate: float, period: float) -> float:
    """What the assets earn at a yearly rate. Contributions and benefits move at mid-period; transfers earn nothing.

        ((1 + rate)^period − 1) × (opening assets + (contributions − benefits paid by the fund) / 2)

    See docs/roll-forward.md.
    """
    mean_assets = opening.assets + (closing.contributions - closing.benefits_from_assets) / 2
    return period_rate(rate, period) * mean_assets


def assets_table(opening: Accounts, closing: Accounts, discount_rate: float, period: float) -> pd.DataFrame:
    """From the opening assets to the closing ones. The return beyond interest is the remainder.

        interest income        = ((1 + discount rate)^period − 1) × (opening + (contributions − benefits) / 2)
        return beyond interest = closing − (opening + interest income + contributions − benefits + transfers)

    The period is in years. Benefits are those paid by the fund, and transfers the net assets received with staff.
    """
    lines = {
        "opening": opening.assets,
        "interest_income": expected_income(opening, closing, discount_rate, period),
        "contributions": closing.contributions,
        # Written as a subtraction, so that no benefits give 0.0 and not −0.0.
        "benefits_paid": 0.0 - closing.benefits_from_assets,
        "transfers": closing.assets_transferred,
    }
    lines["return_beyond_interest"] = closing.assets - sum(lines.values())
    lines["closing"] = closing.assets
    return pd.DataFrame(lines.items(), columns=["line", "amount"])
