"""The amounts of US Social Security that follow its wage index, against those that were announced."""

import numpy as np
import pandas as pd
import pytest

from sojourn.simulation.legislation.us import UsSeries, published
from sojourn.simulation.legislation.year_axis import YEARS, year_index


def test_amounts_follow_the_wage_index():
    amounts = pd.DataFrame(UsSeries.extended().amounts._asdict(), YEARS)
    assert amounts.loc[2010].filter(like="bend").tolist() == [761, 4586, 972, 1403, 1830]
    assert amounts.loc[2024:2026, "second_bend"].tolist() == [7078, 7391, 7749]
    assert amounts.loc[2025:2027, "credit"].tolist() == [1810, 1890, 1970]
    assert (12 * amounts.loc[2009:2010, ["lower_exempt", "higher_exempt"]]).to_numpy().tolist() == [
        [14_160, 37_680]
    ] * 2
    known = UsSeries.extended()
    np.testing.assert_array_equal(
        UsSeries(known.wage_index, known.cola, 1995).amounts.wage_base, published("wage_base")
    )


def test_prices_make_up_for_a_fall_before_the_next_cola():
    inflation = np.where(YEARS == 2030, -0.03, 0.02)
    cola = UsSeries.extended(0.03, inflation).cola[year_index(np.arange(2029, 2034))]
    assert cola.tolist() == pytest.approx([0.02, 0, 0, 0.97 * 1.02**2 - 1, 0.02])
