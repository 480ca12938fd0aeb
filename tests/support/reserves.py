"""A small law and open claims to reserve for."""

import pandas as pd

from sojourn.simulation import reserve
from support import fit

TODAY = pd.Timestamp("2025-12-31")


LAW = [(0, 2, 1), (0, 4, 1), (0, 400, 1), (0, 400, 1)]


def open_claims(*seniorities, **columns):
    start = [TODAY - pd.Timedelta(days=days - 1) for days in seniorities]
    ids = [f"{number:03}" for number in range(len(start))]
    return pd.DataFrame({"claim_id": ids, "start_date": start, "daily_benefit": 10.0, **columns})


def valued(claims, law=LAW, **settings):
    return reserve(fit(law).bundle, claims, **{"date": TODAY, "rate": 0, **settings})
