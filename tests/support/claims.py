"""Claims for tests: small sets of spells, strategies that draw them, and claims drawn from simple known laws."""

import numpy as np
import pandas as pd
from hypothesis import strategies as st

from sojourn.common.phrases import Phrase
from sojourn.estimation.maintenance.fit import details_of
from sojourn.fixtures import sofaxis_spells
from sojourn.simulation import reserve
from support import fit, notice

# As (entry, exit, event). They are worked by hand in docs/validation.md.
SEVEN = [(0, 5, 1), (0, 10, 1), (0, 10, 0), (4, 10, 1), (10, 15, 1), (0, 18, 0), (12, 25, 1)]
# The settings that reproduce the tables of the DEXIA Sofaxis paper.
PUBLISHED = {"method": "grouped", "entry_test": False}
# The last day of the extracts that `known_claims.draw_extract` makes, and the settings that fit them.
EXTRACT_DAY = "2025-12-31"
EXTRACT_WINDOW = {"observed_to": EXTRACT_DAY, "max_duration": 1095}


def _spell(entry, days, event, weight):
    return entry, entry + days, event, weight


# Lists of (entry, exit, event, weight), of which some have fractional weights.
any_spells = st.lists(
    st.builds(_spell, st.integers(0, 25), st.integers(1, 25), st.integers(0, 1), st.sampled_from([1, 1, 3, 0.1, 0.7])),
    min_size=1,
    max_size=15,
)
methods = st.sampled_from(["exact", "grouped", "actuarial"])


def hospital_accidents(**settings):
    """A fit of the paper's work accidents in hospitals."""
    claims = sofaxis_spells().query("risk == 'AT' and employer == 'H' and secondary_risks == 'with'")
    return fit(claims, **PUBLISHED, **settings)


def geometric(size, daily, last=10**6, seed=0):
    """Claims that end each day with the chance `daily`, and are censored on day `last`."""
    days = np.random.default_rng(seed).geometric(daily, size)
    return pd.DataFrame({"entry": 0, "exit": np.minimum(days, last), "event": days <= last})


def graduation_of(result):
    """The graduation of the first segment of a fit."""
    return next(iter(details_of(result).graduations.values()))


def reserved(bundle, claims, **settings):
    """The reserve on the day of the extract, at 2%."""
    return reserve(bundle, claims, **{"date": EXTRACT_DAY, "rate": 0.02, **settings})


def figures(result, code):
    """The values that the first notice of this code prints, in its finding or its remedy, by name."""
    found = notice(result, code)
    assert found is not None, f"no notice has the code {code}"
    return (_values_of(found.remedy) if found.remedy else {}) | _values_of(found.text)


def _values_of(phrase):
    values = {}
    for value in phrase.values.values():
        if isinstance(value, Phrase):
            values |= _values_of(value)
    return values | phrase.values
