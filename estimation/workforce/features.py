"""What a law records of each covariate: its levels, or its range, its centre and its scale."""

import numpy as np
import pandas as pd

from sojourn.bundle.features import Feature

# The latest years share one level of the trend, so that a single year's shock is not frozen for forty.
FROZEN_YEARS = 3


def feature_of(name: str, column: pd.Series) -> Feature:
    """Describe one covariate of a sample: a label by its levels, the commonest first, and a number by these figures:

        decimals = 1 − ⌊log10(greatest − least)⌋
        low, high = the least value rounded down, and the greatest rounded up, to those decimals
        centre = the median, to those decimals
        scale = the standard deviation, to two significant digits
        gaps = whether some values are missing

    A number that does not vary gets an empty range. A law holds a number within its range. That of the year ends at the
    first of the last three years, which is also its centre, so those three and every future year share one level. See
    docs/workforce.md.
    """
    if isinstance(column.dtype, pd.CategoricalDtype):
        commonest_first = column.value_counts().sort_index().sort_values(ascending=False, kind="stable")
        return Feature(name, tuple(commonest_first.index))
    known = column.dropna()
    if known.nunique() < 2:
        return Feature(name)

    if name == "year":
        low = known.min()
        high = max(known.max() - FROZEN_YEARS + 1, low)
        centre = high
    else:
        # Rounded outwards, to two significant digits of the range, so that the bundle keeps nobody's own figure.
        decimals = 1 - int(np.floor(np.log10(known.max() - known.min())))
        low = np.floor(known.min() * 10.0**decimals) / 10.0**decimals
        high = np.ceil(known.max() * 10.0**decimals) / 10.0**decimals
        centre = round(known.median(), decimals)
    return Feature(
        name=name,
        low=float(low),
        high=float(high),
        centre=float(centre),
        scale=float(f"{known.std():.2g}"),
        gaps=len(known) < len(column),
    )
