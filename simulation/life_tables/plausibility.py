"""Life tables that can be used, but more likely hold a slip of unit or of layout."""

from collections.abc import Iterator

import numpy as np

from sojourn.common.notices import Notice
from sojourn.simulation.life_tables import messages
from sojourn.simulation.life_tables.age_rates import AgeRates

# Ten times the rate of men in TH-TF-00-02, or more. Percentages that are read as fractions go beyond it.
_HIGHEST_RATE_AT_40 = 0.03
_AGES_40_TO_62 = slice(40, 63)


def mortality_notices(table: AgeRates) -> Iterator[Notice]:
    """Warn if the table's last generation has a rate of death over 3% at 40, or the same rate from 40 to 62."""
    last_generation = table.rates[:, -1]
    rate_at_40 = last_generation[:, 40].max()
    is_flat = np.ptp(last_generation[:, _AGES_40_TO_62], axis=1) == 0
    if rate_at_40 > _HIGHEST_RATE_AT_40:
        yield messages.high_mortality(table.name, rate_at_40)
    elif rate_at_40 > 0 and is_flat.any():
        yield messages.flat_mortality(table.name)
