"""What a sequential law implies, and how it does on transitions that it was not fitted on. See docs/transitions.md."""

import numpy as np
import pandas as pd

from sojourn.bundle.design import INTERCEPT
from sojourn.bundle.sequential import SequentialLaw, grouped
from sojourn.common.normal import Z95
from sojourn.estimation.careers.sequences import Sample

# Chances are computed for this many transitions at a time, to bound the memory.
_TRANSITIONS_A_BLOCK = 500_000
# Keeps an odds ratio finite, however large its error.
_LARGEST_LOG = 300


def odds_ratios(coefficients: pd.DataFrame) -> pd.DataFrame:
    """The table odds_ratios.csv: each slope as a factor on the odds, with its 95% interval.

        odds ratio = exp(estimate),        interval = exp(estimate ± 1.96 × standard error)

    Each exponent is held between −300 and 300. Intercepts are left out.
    """

    def exp(log_ratios: pd.Series) -> pd.Series:
        return np.exp(np.clip(log_ratios, -_LARGEST_LOG, _LARGEST_LOG))

    slopes = coefficients[coefficients["term"] != INTERCEPT]
    estimate = slopes["estimate"]
    margin = Z95 * slopes["std_error"]
    labels = slopes.drop(columns=["estimate", "std_error"])
    return labels.assign(odds_ratio=exp(estimate), lower=exp(estimate - margin), upper=exp(estimate + margin))


def counts_by_cell(law: SequentialLaw, frame: pd.DataFrame) -> pd.DataFrame:
    """The transitions of a sample against a law, by segment, origin and destination.

    With p the law's chance of the destination, for each transition out of the origin in the segment:

        rows = the number of these transitions        actual = those that end in the destination
        expected = Σ p                                variance = Σ p (1 − p)

    An origin that the law does not have is left out, and so is a destination that is neither seen nor expected.
    """
    table = []
    for segment, origin, rows in law.groups(frame):
        if law.cell_of(segment, origin) < 0:
            continue
        expected, variance = _expected_and_variance(law, frame, rows)
        actual = frame["_outcome"].iloc[rows].value_counts()
        # Later records may have destinations that the law has never seen.
        for destination in dict.fromkeys([*law.outcomes, *actual.index]):
            counts = (int(actual.get(destination, 0)), expected.get(destination, 0.0), variance.get(destination, 0.0))
            if any(counts):
                table.append((*segment, origin, destination, len(rows), *counts))
    segment_columns = [key.name for key in law.keys]
    columns = [*segment_columns, "origin", "destination", "rows", "actual", "expected", "variance"]
    return pd.DataFrame(table, columns=columns)


def _expected_and_variance(
    law: SequentialLaw, frame: pd.DataFrame, rows: np.ndarray
) -> tuple[dict[str, float], dict[str, float]]:
    """For each outcome of the law, the number of these transitions that it expects to end there, and its variance.

        expected = Σ p        variance = Σ p (1 − p)

    p is the law's chance of that outcome in one period, and the sums are over the positions `rows` of `frame`.
    """
    expected = np.zeros(len(law.outcomes))
    variance = np.zeros(len(law.outcomes))
    for start in range(0, len(rows), _TRANSITIONS_A_BLOCK):
        chances = law.probabilities(frame.iloc[rows[start : start + _TRANSITIONS_A_BLOCK]])
        expected += chances.sum(axis=0)
        variance += (chances * (1 - chances)).sum(axis=0)
    return dict(zip(law.outcomes, expected, strict=True)), dict(zip(law.outcomes, variance, strict=True))


def people_by_cell(sample: Sample) -> pd.DataFrame:
    """The number of different `people` who start a transition, by segment and origin."""
    person = sample.frame["_person"].to_numpy()
    cells = grouped(sample.keys, sample.origin, sample.features(), sample.frame)
    rows = [(*segment, origin, len(pd.unique(person[members]))) for segment, origin, members in cells]
    return pd.DataFrame(rows, columns=[*(key.name for key in sample.keys), "origin", "people"])


def matrices(counts: pd.DataFrame) -> pd.DataFrame:
    """The table matrices.csv, from `counts_by_cell`: the observed share of each move, and its mean fitted chance.

        observed = actual / rows,        fitted = expected / rows

    Each is a chance for one period.
    """
    labels = counts.drop(columns=["actual", "expected", "variance"])
    return labels.assign(observed=counts["actual"] / counts["rows"], fitted=counts["expected"] / counts["rows"])


def counted(cells: pd.DataFrame) -> pd.DataFrame:
    """The rows of matrices.csv, with the `actual` and `expected` number of each move."""
    return cells.assign(actual=cells["rows"] * cells["observed"], expected=cells["rows"] * cells["fitted"])


def over_all_segments(cells: pd.DataFrame) -> pd.DataFrame:
    """The rows of matrices.csv, merged by origin and destination, with the `actual` number of each move.

    observed = actual moves / transitions out of the origin,        fitted = expected moves / the same
    """
    counts = counted(cells)
    moves = counts.groupby(["origin", "destination"], sort=False, as_index=False)[["actual", "expected"]].sum()
    at_risk = moves.groupby("origin")["actual"].transform("sum")
    return moves.assign(observed=moves["actual"] / at_risk, fitted=moves["expected"] / at_risk)


def are_consistent(moves: pd.DataFrame) -> pd.Series:
    """For each row of held_out.csv, whether the interval of actual / expected holds 1."""
    return (moves["lower"] <= 1) & (moves["upper"] >= 1)


def moves_of(counts: pd.DataFrame) -> pd.DataFrame:
    """The rows of `counts_by_cell` for a change of state, or for an event that happens."""
    is_stay = counts["origin"] == counts["destination"]
    is_non_event = (counts["origin"] == "") & (counts["destination"] != "yes")
    return counts[~is_stay & ~is_non_event]


def actual_expected(counts: pd.DataFrame) -> pd.DataFrame:
    """The table held_out.csv, from `counts_by_cell`: each move against the law, over all segments together.

    With d = Σ actual, E = Σ expected and V = Σ variance, the 95% interval is Clopper and Pearson's, for the binomial
    count of n trials that has the mean E and the variance V:

        n = max(E² / (E − V), d),  or 10⁹ × (1 + d) if E − V ≤ 10⁻⁹
        ratio = d / E
        lower = the 2.5% quantile of Beta(d, n − d + 1) × n / E,   or 0 if d = 0
        upper = the 97.5% quantile of Beta(d + 1, n − d) × n / E,  or n / E if d = n

    The last three are NaN where nothing is expected.
    """
    # Imported here: SciPy's distributions take longer to load than a small fit takes to run.
    from sojourn.estimation.ratios import pooled_ratios

    sums = moves_of(counts).groupby(["origin", "destination"], sort=False)[["actual", "expected", "variance"]].sum()
    actual, expected, variance = sums.to_numpy(float).T
    return pd.DataFrame(pooled_ratios(actual, expected, variance), sums.index).reset_index()
