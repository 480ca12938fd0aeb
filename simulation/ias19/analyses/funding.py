"""The funded ratio on smoothed assets, and the contributions that pay off a shortfall. See docs/valuation.md."""

import numpy as np
import pandas as pd

from sojourn.settings.ias19_basis import Accounts, Funding
from sojourn.simulation.ias19.year.assets import net_cash


def funding_tables(
    terms: Funding, accounts: Accounts, dbo: float, service_cost: float, discount_rate: float
) -> dict[str, pd.DataFrame]:
    """The tables "funding" and "amortisation", for the DBO and the service cost of the plans that the assets cover.

        expected     = last year's smoothed assets × (1 + r) + the year's net cash into the fund × √(1 + r)
        smoothed     = expected + smoothing × (market − expected),  kept within market × (1 ± corridor), if any
        shortfall    = DBO − smoothed
        amortisation = max(0, shortfall) / Σ (1 + g)^k / (1 + i)^(k + ½),  for k from 0 to `terms.years` − 1
        normal cost  = service cost × √(1 + i),  since it is paid at mid-year
        contribution = normal cost + amortisation

    i is the discount rate, r the expected return or else i, and g the yearly growth of the payments. Without last
    year's smoothed assets, the expected ones are the market value. A surplus earns no credit.
    """
    expected = expected_assets(terms, accounts, discount_rate)
    smoothed = smoothed_assets(terms, expected, market=accounts.assets)
    shortfall = dbo - smoothed
    schedule = amortisation_schedule(terms, max(shortfall, 0), discount_rate)
    first_payment = schedule["payment"].iloc[0]
    normal_cost = service_cost * (1 + discount_rate) ** 0.5
    lines = {
        "dbo": dbo,
        "market_assets": accounts.assets,
        "expected_assets": expected,
        "smoothed_assets": smoothed,
        "shortfall": shortfall,
        "normal_cost": normal_cost,
        "amortisation": first_payment,
        "contribution": normal_cost + first_payment,
        "funded_ratio": smoothed / dbo if dbo else np.nan,
        "market_funded_ratio": accounts.assets / dbo if dbo else np.nan,
    }
    return {"funding": pd.DataFrame(lines.items(), columns=["line", "amount"]), "amortisation": schedule}


def expected_assets(terms: Funding, accounts: Accounts, discount_rate: float) -> float:
    """What last year's smoothed assets should have become. Without them, it is the market value.

        expected = last year's smoothed assets × (1 + r) + the year's net cash × √(1 + r)

    r is the expected return, or else the discount rate. Cash moves at mid-year.

    Net cash is contributions − benefits paid by the fund + assets transferred in, net.
    """
    if terms.opening_assets is None:
        return accounts.assets
    expected_return = discount_rate if terms.expected_return is None else terms.expected_return
    return terms.opening_assets * (1 + expected_return) + net_cash(accounts) * (1 + expected_return) ** 0.5


def smoothed_assets(terms: Funding, expected: float, market: float) -> float:
    """The expected value, moved part of the way to the market value.

        smoothed = expected + smoothing × (market − expected),  kept within market × (1 ± corridor)

    `smoothing` is the share of the gap that is taken in each year, and `corridor` a share of the market value. With no
    corridor there are no bounds. See docs/valuation.md.
    """
    smoothed = expected + terms.smoothing * (market - expected)
    if terms.corridor is None:
        return smoothed
    lowest = market * (1 - terms.corridor)
    highest = market * (1 + terms.corridor)
    return min(max(smoothed, lowest), highest)


def amortisation_schedule(terms: Funding, shortfall: float, discount_rate: float) -> pd.DataFrame:
    """Yearly payments, made at mid-year and growing by g, whose present value at the discount rate i is the shortfall.

        annuity            = Σ over the years k from 0 of (1 + g)^k / (1 + i)^(k + ½)
        payment(k)         = shortfall / annuity × (1 + g)^k
        opening balance(k) = the value, at the start of year k, of the payments still to make
        interest(k)        = closing balance − opening balance + payment

    See docs/valuation.md.
    """
    years = np.arange(terms.years)
    growth = (1 + terms.growth) ** years
    present_values = growth * (1 + discount_rate) ** -(years + 0.5)
    annuity = present_values.sum()
    payments = shortfall / annuity * growth
    still_to_make = np.flip(np.flip(present_values).cumsum())
    opening = shortfall * still_to_make / annuity * (1 + discount_rate) ** years
    closing = np.append(opening[1:], 0)
    return pd.DataFrame(
        {
            "year": years + 1,
            "opening": opening,
            "interest": closing - opening + payments,
            "payment": payments,
            "closing": closing,
        }
    )
