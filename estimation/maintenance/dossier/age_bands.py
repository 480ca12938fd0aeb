"""The bands of age at entry in which a dossier shows and tests its figures."""

import numpy as np

from sojourn.records.cells.text import Labels

_BOUNDS = (30, 40, 50, 60)
_NAMES = ("< 30", "30–39", "40–49", "50–59", "≥ 60", "?")
# The last band is that of unknown ages.
UNKNOWN_BAND = len(_NAMES) - 1


def age_bands(ages: np.ndarray) -> Labels:
    """The band of each age, in years. An unknown age is NaN."""
    return Labels(np.where(np.isnan(ages), UNKNOWN_BAND, np.digitize(ages, _BOUNDS)), _NAMES)
