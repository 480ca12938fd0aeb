"""What a contest between models leaves: each model's laws, their scores, and the choice."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from sojourn.bundle.yearly import YearlyLaw
from sojourn.common.notices import Notice
from sojourn.estimation.workforce.contest.comparison import Comparison
from sojourn.estimation.workforce.samples import Sample
from sojourn.estimation.workforce.validation.folds import Split


class OutOfSample(NamedTuple):
    """Some `rows` that a model was not fitted on, and what it `predicted` for them."""

    rows: Sample
    predicted: np.ndarray


@dataclass(frozen=True)
class Entrant:
    """One model in a contest, such as "glm" or "boosting+smote". It is fitted several times.

    Attributes:
        law: The fit on all the years, which goes into the bundle.
        earliest: The fit on the years before the validation years, if validation is in time order.
        tested: The fit on the years before the one held out, if one is.
        validation: The predictions for the validation rows, each by the fit of its own fold.
        parameters: The settings that tuning found, or the names of a GLM's `terms`.
        tables: The tables that describe this model, by file name.
    """

    law: YearlyLaw
    earliest: YearlyLaw | None = None
    tested: YearlyLaw | None = None
    validation: np.ndarray | None = None
    parameters: Mapping[str, object] = field(default_factory=dict)
    tables: Mapping[str, pd.DataFrame] = field(default_factory=dict)


@dataclass(frozen=True)
class Contest:
    """The contest for one law.

    Attributes:
        sample: The rows of the law.
        entrants: The models, by name, the simplest first.
        winner: The model that the rule chooses.
        retained: The winner, unless `--select` names another model.
        scores: By model, then by metric.
        tables: The tables of the entrants and of their comparison, by file name.
        notices: What the contest has to tell.
        split: The folds. None if the sample is too small to compare models on.
        comparison: The models on the validation rows. None in the same case.
        last_year: The model that the parent bundle retained, if there is one.
    """

    sample: Sample
    entrants: Mapping[str, Entrant]
    winner: str
    retained: str
    scores: Mapping[str, Mapping[str, float]]
    tables: Mapping[str, pd.DataFrame] = field(default_factory=dict)
    notices: tuple[Notice, ...] = ()
    split: Split | None = None
    comparison: Comparison | None = None
    last_year: str | None = None

    @property
    def retained_law(self) -> YearlyLaw:
        return self.entrants[self.retained].law

    def with_notices(self, *notices: Notice) -> "Contest":
        return replace(self, notices=(*self.notices, *notices))

    def out_of_sample(self, model: str) -> OutOfSample:
        """A model's predictions for the year held out; or, failing one, for the validation rows. It needs a `split`."""
        assert self.split is not None
        entrant = self.entrants[model]
        if self.split.held_out and entrant.tested:
            rows = self.split.held_out.test
            return OutOfSample(rows, rows.predicted(entrant.tested))
        assert entrant.validation is not None
        return OutOfSample(self.split.validation_rows, entrant.validation)

    def alike(self) -> list[str]:
        """The other models that the data cannot tell from the retained one."""
        return self.comparison.alike(self.retained) if self.comparison else []
