"""The quantiles of the total."""

import numpy as np
import pytest
from support.reserves import BORN, LAW, TODAY, half_pass_bundle, open_claims, table_with_no_exit, valued

from sojourn.simulation import reserve


@pytest.fixture
def nobody_leaves(tmp_path):
    return table_with_no_exit(tmp_path)


@pytest.fixture
def half_pass():
    return half_pass_bundle()


def test_quantiles_against_the_binomial():
    """100 claims, each with 2 or 398 days left, the latter two times in three. The law rests on 300 claims."""
    result = valued(open_claims(*[2] * 100), [(*row, 100) for row in LAW], quantiles="0.5,0.95", simulations=20_000)
    step = 10 * 396
    assert result.summary["process_error"] == pytest.approx(step * np.sqrt(100 * 2 / 9), rel=0.02)
    assert result.summary["estimation_error"] == pytest.approx(100 * step * np.sqrt(2 / 9 / 300), rel=0.1)
    table = result.tables["quantiles"].set_index("quantile")
    assert table["process"].tolist() == pytest.approx([2000 + 67 * step, 2000 + 74 * step], abs=0.1 * step)
    assert table.loc[0.95, "total"] - result.total == pytest.approx(
        1.645 * step * np.sqrt(200 / 9 + 200 / 27), rel=0.05
    )


def test_quantiles_cover_pending_invalidity(half_pass, nobody_leaves):
    claims = open_claims(*[10] * 100, birth_date=BORN)
    summary = reserve(half_pass, claims, date=TODAY, rate=0, invalidity=nobody_leaves, quantiles=0.9).summary
    annuity = summary["pending_invalidity"] / 50
    assert summary["process_error"] == pytest.approx(annuity * np.sqrt(100 / 4), rel=0.05)
    assert summary["estimation_error"] == pytest.approx(100 * annuity * np.sqrt(1 / 4 / 1000), rel=0.1)
