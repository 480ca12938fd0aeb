"""Small laws, tables and open claims to reserve for."""

import pandas as pd

from sojourn.simulation import reserve
from support import age_table, fit

TODAY = pd.Timestamp("2025-12-31")
# Aged exactly 60 at the end of TODAY.
BORN = pd.Timestamp("1966-01-01")
# A quarter of claims last 2 days, a quarter 4, and half 400.
LAW = [(0, 2, 1), (0, 4, 1), (0, 400, 1), (0, 400, 1)]


def open_claims(*seniorities, **columns):
    """Claims that have lasted so many days at the end of TODAY, at 10 a day."""
    start = [TODAY - pd.Timedelta(days=days - 1) for days in seniorities]
    ids = [f"{number:03}" for number in range(len(start))]
    return pd.DataFrame({"claim_id": ids, "start_date": start, "daily_benefit": 10.0, **columns})


def valued(claims, law=LAW, **settings):
    """The reserve on TODAY, undiscounted, under the raw law of these (entry, exit, event) spells."""
    return reserve(fit(law).bundle, claims, **{"date": TODAY, "rate": 0, **settings})


def table_with_no_exit(folder):
    """Write an invalidity table that nobody leaves, padded with zeros past age 62."""
    rows = {}
    for age in range(55, 62):
        rows[age] = [10_000 if age + year <= 62 else 0 for year in range(8)]
    return age_table(folder / "invalidity.csv", rows, "y")


def half_pass_bundle():
    """Every claim ends on day 100, half of them in invalidity."""
    claims = pd.DataFrame(
        {"entry": 0, "exit": 100, "event": 1, "weight": 500, "exit_reason": ["reprise", "invalidité"]}
    )
    return fit(claims, causes=True).bundle
