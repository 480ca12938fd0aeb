"""Actual against expected, by hand."""

import numpy as np
import pandas as pd
import pytest
from support.censuses import (
    rows_at,
)

from sojourn.estimation.workforce.evidence.actual_expected import compare_events, compare_growth, missed_groups


def test_events_by_head_and_by_salary():
    """Of 100 employees who each have a chance of 10%, five on 20,000 and three on 60,000 resign."""
    group = rows_at([40] * 100, [1] * 5 + [0] * 45 + [1] * 3 + [0] * 47)
    predicted = np.full(100, 0.1)
    heads = compare_events(group, predicted, np.ones(100), by_salary=False)
    assert [heads.actual, heads.expected, heads.ratio] == pytest.approx([8, 10, 0.8])
    assert heads.credibility == pytest.approx(np.sqrt(8 / 1082))
    # The Clopper-Pearson interval of 8 in 100 is 0.0352 to 0.1516.
    assert [heads.lower, heads.upper] == pytest.approx([0.352, 1.516], abs=0.001)

    salaries = compare_events(group, predicted, np.repeat([20_000.0, 60_000.0], 50), by_salary=True)
    assert [salaries.actual, salaries.expected, salaries.ratio] == pytest.approx([280_000, 400_000, 0.7])
    # A typical event weighs (20,000² + 60,000²) / 80,000 = 50,000.
    assert salaries.credibility == pytest.approx(np.sqrt(280_000 / 50_000 / 1082))


def test_the_pay_of_a_few_leavers_is_hidden():
    figures = compare_events(rows_at([40] * 10, [1] + [0] * 9), np.full(10, 0.1), np.full(10, 3e4), by_salary=True)
    assert pd.Series(figures._asdict()).dropna().to_dict() == {"expected": pytest.approx(30_000)}


def test_growth_is_compared_as_rates():
    """Rises of 1% and 3%, against 2.5%. Each is one point from their mean, so its error is 0.01 / √100."""
    group = rows_at([40] * 100, [1.01, 1.03] * 50, law="salary")
    figures = compare_growth(group, np.full(100, 1.025), np.ones(100))
    assert [figures.actual, figures.expected, figures.ratio, figures.gap] == pytest.approx([0.02, 0.025, 0.8, -0.005])
    assert figures.gap_upper == pytest.approx(-0.005 + 1.96 * 0.001, abs=1e-6)
    assert figures.credibility == pytest.approx(1 / 1.645)


@pytest.mark.parametrize(("missed", "expected"), [(6, []), (7, ["groups-missed"])])
def test_more_groups_are_missed_than_by_chance(missed, expected):
    """Of 20 groups that are each missed one time in ten, 6 or more are with a chance of 1.1%, and 7 or more of 0.2%."""
    lower = [1.1] * missed + [0.9] * (20 - missed)
    table = pd.DataFrame({"by": "company", "level": range(20), "basis": "head", "lower": lower, "upper": 1.5})
    assert [found.code for found in missed_groups(rows_at([40], [0]), table)] == expected
