"""The experience behind each law of a workforce fit, for explore.html. See docs/explorer.md."""

from functools import partial

import numpy as np
import pandas as pd

from sojourn.bundle.archive import Bundle, provenance_of
from sojourn.bundle.yearly import YearlyLaw
from sojourn.common.phrases import Text
from sojourn.estimation.exploration.observations import (
    OTHERS,
    UNKNOWN,
    Expectation,
    Observations,
    Variable,
    largest_levels,
)
from sojourn.estimation.workforce.contest.results import Contest
from sojourn.estimation.workforce.evidence.actual_expected import employee_groups
from sojourn.estimation.workforce.samples import Sample

FITTED = "fitted"
PARENT = "parent"
# The retained model as it was fitted without the rows that it is tested on, as in actual_expected.csv.
HELD_OUT = "held_out"
_BANDED = ("age", "service")
_MOST_LEVELS = 50


def census_observations(contest: Contest, parent: Bundle | None) -> Observations:
    """A row for each employee and census. With w its exposure in years, and p a law's rate:

                    turnover or promotion       salary
        actual      w × 1 or 0 for the event    w × the growth of pay
        expected    w × p                       w × p

    The growth of pay, and each law's, are at the general level of rises of their own year.
    """
    sample = contest.sample
    predictions = {FITTED: sample.predicted(contest.retained_law)}
    if parent is not None:
        predictions[PARENT] = _parents_predictions(sample, parent)
    if contest.split is not None:
        tested = contest.out_of_sample(contest.retained)
        predictions[HELD_OUT] = np.full(len(sample), np.nan)
        predictions[HELD_OUT][sample.frame.index.get_indexer(tested.rows.frame.index)] = tested.predicted

    observed, _ = sample.as_observed(predictions[FITTED])
    actual = sample.weight * sample.as_rate(observed.y)
    headcount = partial(_different_people, pd.factorize(sample.frame["_person"])[0])
    variables = [_years(sample)]
    bands = employee_groups(sample.frame)
    for name in _BANDED:
        if name in bands:
            variables.append(_bands(name, bands[name]))
    for name in sample.frame[list(sample.names)].select_dtypes("category"):
        variables.append(_categories(name, sample))
    return Observations(
        variables=variables,
        exposure=sample.weight,
        actual=actual,
        laws={name: _expectation(sample, actual, p) for name, p in predictions.items() if np.isfinite(p).any()},
        headcount=headcount,
        squares=None if sample.binary else actual**2,
    )


def _parents_predictions(sample: Sample, parent: Bundle) -> np.ndarray:
    """What the parent's retained law expects of each row, on the scale of `y`; NaN where it cannot say.

    It can score no row if it reads a column that is now missing, or if only one of the two laws is net of inflation.
    Nor can it score a row of a company, or any other level, that it was not fitted on.
    """
    predicted = np.full(len(sample), np.nan)
    law = parent.laws.get(provenance_of(parent).retained.get(sample.law, ""))
    if not isinstance(law, YearlyLaw) or law.real != sample.real:
        return predicted
    needed = {feature.name for feature in law.features}
    if law.never:
        needed.add("category")
    if not needed <= set(sample.frame):
        return predicted

    is_scored = np.ones(len(sample), dtype=bool)
    for feature in law.features:
        if feature.levels:
            is_scored &= feature.codes(sample.frame) >= 0
        elif not pd.api.types.is_numeric_dtype(sample.frame[feature.name]):
            return predicted
    if is_scored.any():
        predicted[is_scored] = sample.where(is_scored).predicted(law)
    return predicted


def _expectation(sample: Sample, actual: np.ndarray, predicted: np.ndarray) -> Expectation:
    is_scored = np.isfinite(predicted)
    _, predicted = sample.as_observed(predicted)
    rates = sample.as_rate(predicted)
    expected = sample.weight * rates
    squares = expected * rates if sample.binary else (actual - expected) ** 2
    return Expectation(is_scored, np.nan_to_num(expected), np.nan_to_num(squares))


def _different_people(person: np.ndarray, cell_of_row: np.ndarray, cells: int) -> np.ndarray:
    """The employees of each cell. One who is there in several years counts once."""
    people = person.max() + 1
    # Short integers sort faster.
    kind = np.int32 if cells * people < np.iinfo(np.int32).max else np.int64
    pairs = np.sort((cell_of_row * people + person).astype(kind))
    different = pairs[np.append(True, pairs[1:] != pairs[:-1])]
    return np.diff(np.searchsorted(different, people * np.arange(cells + 1)))


def _years(sample: Sample) -> Variable:
    """The year of the outcome, which follows that of the census."""
    years, codes = np.unique(sample.frame["year"].to_numpy(int) + 1, return_inverse=True)
    return Variable("year", [str(year) for year in years], codes, is_ordered=True)


def _bands(name: str, bands: pd.Series) -> Variable:
    levels = [*bands.cat.categories, UNKNOWN]
    codes = np.where(bands.isna(), len(levels) - 1, bands.cat.codes)
    return Variable(name, levels, codes, is_ordered=True)


def _categories(name: str, sample: Sample) -> Variable:
    """The levels that have under five employees, and those beyond the 50 largest, are pooled as OTHERS."""
    column = sample.frame[name]
    levels: list[Text] = [*map(str, column.cat.categories), UNKNOWN]
    codes = np.where(column.isna(), len(levels) - 1, column.cat.codes.to_numpy(int))
    people = _different_people(pd.factorize(sample.frame["_person"])[0], codes, len(levels))
    codes = np.where(largest_levels(people, _MOST_LEVELS)[codes], codes, len(levels))
    # The headcounts of the levels add up to the whole only if nobody ever changes level.
    is_lasting = people.sum() == sample.frame["_person"].nunique()
    return Variable(name, [*levels, OTHERS], codes, is_lasting=is_lasting)
