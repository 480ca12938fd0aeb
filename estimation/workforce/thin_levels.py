"""The levels of a covariate, such as a small company, that have too little data to stand on their own."""

import numpy as np
import pandas as pd

from sojourn.estimation.workforce.samples import Sample

_FEWEST_OUTCOMES = 5
_LARGE_SHARE = 0.1


def thin_levels(sample: Sample, covariate: str) -> pd.Series:
    """The levels with fewer than five events, or fewer than five rows without one, and the events of each.

    For salaries, they are the levels with fewer than five rows, and the rows of each. A category whose probability is
    set to zero is not thin, as nothing is estimated for it. See docs/workforce.md.
    """
    by_level = pd.Series(sample.y, sample.frame.index).groupby(sample.frame[covariate], observed=False)
    rows = by_level.size()
    if sample.binary:
        counts = by_level.sum()
        is_thin = np.minimum(counts, rows - counts) < _FEWEST_OUTCOMES
    else:
        counts = rows
        is_thin = rows < _FEWEST_OUTCOMES
    if covariate == "category":
        is_thin &= ~counts.index.isin(sample.never)
    return counts[is_thin]


def weighs_much(sample: Sample, is_thin: np.ndarray) -> bool:
    """Whether these rows carry over a tenth of the exposure, or of the rights.

    A few executives can hold much of an obligation, so their number alone does not tell what their rate could change.
    """
    return any(weights @ is_thin > _LARGE_SHARE * weights.sum() for weights in (sample.weight, sample.rights()))
