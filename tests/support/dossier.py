"""Claims with ages and passages into invalidity, and the results of a dossier's checks."""

import numpy as np
import pandas as pd

DAY = "2025-12-31"
SIZE = 12_000
DOSSIER = {"observed_to": DAY, "dossier": True, "max_duration": 720, "min_age": 38, "max_age": 52}


def claims_of_two_ages(passing=lambda age, end: 0.1, daily=lambda age: 0.008, old=lambda start: 0.5, seed=0):
    """Claimants are 38 or 52. `passing` is the share of exits that go to invalidity, `daily` the daily chance of
    exit, and `old` the share of claimants who are 52.
    """
    random = np.random.default_rng(seed)
    start = pd.Series(pd.Timestamp("2018-01-01") + pd.to_timedelta(random.integers(0, 2922, SIZE), "D"))
    age = np.where(random.random(SIZE) < old(start), 52, 38)
    end = start + pd.to_timedelta(np.minimum(random.geometric(daily(age), SIZE), 720) - 1, "D")
    reasons = np.where(random.random(SIZE) < passing(age, end), "invalidité", "reprise")
    return pd.DataFrame(
        {
            "claim_id": range(SIZE),
            "birth_date": start - pd.to_timedelta((age + 0.5) * 365.25, "D").round("D"),
            "start_date": start,
            "end_date": end.where(end <= DAY),
            "exit_reason": np.where(end <= DAY, reasons, ""),
            "daily_benefit": 1,
        }
    )


def results(result):
    """The result of each check, by its code."""
    return dict(result.tables["checks"][["check", "result"]].to_numpy())
