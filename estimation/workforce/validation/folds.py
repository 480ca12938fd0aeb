"""Which rows a model is fitted on, and which it is then tested on. See docs/workforce.md."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from sojourn.estimation.workforce.samples import Sample

_MOST_FOLDS = 3


@dataclass(frozen=True)
class Fold:
    """A model that is fitted on `train` is tested on `test`. The two have no row in common."""

    train: Sample
    test: Sample


@dataclass(frozen=True)
class Split:
    """All the folds of one law.

    Attributes:
        folds: The validation folds, on which models are compared.
        tuning: The one fold on which the settings of a forest or of boosting are sought.
        held_out: The last year, against all the earlier ones. It plays no part in tuning or comparing the models,
            though it counts in the test of a trend and in the usual level of pay rises. None with a single year.
        in_time: Whether the validation folds are years, as opposed to groups of employees.
    """

    folds: tuple[Fold, ...]
    tuning: Fold
    held_out: Fold | None
    in_time: bool

    @cached_property
    def validation_rows(self) -> Sample:
        """The test rows of the validation folds, one fold after the other.

        Nothing is summed. The covariates (`frame`), the outcomes (`y`) and the exposures (`weight`) are each joined end
        to end, and all else is as in the first fold.
        """
        tests = [fold.test for fold in self.folds]
        return replace(
            tests[0],
            frame=pd.concat([test.frame for test in tests]),
            y=np.concatenate([test.y for test in tests]),
            weight=np.concatenate([test.weight for test in tests]),
        )


def split_sample(sample: Sample, seed: int) -> Split:
    """Hold out the last year, and validate on the years before it, each predicted from the years before itself.

        validation years = min(3, half of the years before the last, rounded down)

    The tuning fold tests on all of them at once. With one or two years in all, the first year is cut into three groups
    of employees instead, each predicted from the two others.
    """
    year = sample.frame["year"].to_numpy()
    years = np.unique(year)

    def fold(train: np.ndarray, test: np.ndarray) -> Fold:
        return Fold(train=sample.where(train), test=sample.where(test))

    held_out = fold(year < years[-1], year == years[-1]) if len(years) > 1 else None
    earlier_years = years[:-1]
    fold_count = min(_MOST_FOLDS, len(earlier_years) // 2)
    if fold_count > 0:
        validation_years = earlier_years[-fold_count:]
        folds = tuple(fold(year < tested, year == tested) for tested in validation_years)
        tuning = fold(year < validation_years[0], np.isin(year, validation_years))
        return Split(folds=folds, tuning=tuning, held_out=held_out, in_time=True)

    group = employee_groups(sample, _MOST_FOLDS, seed)
    first_year = year == years[0]
    folds = tuple(fold(first_year & (group != tested), first_year & (group == tested)) for tested in range(_MOST_FOLDS))
    return Split(folds=folds, tuning=folds[0], held_out=held_out, in_time=False)


def employee_groups(sample: Sample, count: int, seed: int) -> np.ndarray:
    """The group of each row, from 0 to count − 1. Groups are random and even, and keep an employee's years together.

        group = the employee's rank in a random order of all the employees, modulo count

    A row is one employee, its `_person`, at one census.
    """
    people, person_of_row = np.unique(sample.frame["_person"], return_inverse=True)
    rank_of_person = np.random.default_rng(seed).permutation(len(people))
    return rank_of_person[person_of_row] % count
