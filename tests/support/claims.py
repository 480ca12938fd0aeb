"""Claims drawn from simple known laws."""

import numpy as np
import pandas as pd

from sojourn.fixtures import sofaxis_spells
from support import fit

PUBLISHED = {"method": "grouped", "entry_test": False}


def hospital_accidents(**settings):
    return fit(
        sofaxis_spells().query("risk == 'AT' and employer == 'H' and secondary_risks == 'with'"),
        **PUBLISHED,
        **settings,
    )


def geometric(size, daily, last=10**6, seed=0):
    days = np.random.default_rng(seed).geometric(daily, size)
    return pd.DataFrame({"entry": 0, "exit": np.minimum(days, last), "event": days <= last})
