"""Resampling for rare events. It distorts probabilities, so each model is recalibrated on rows that it never saw.

See docs/workforce.md.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd
from imblearn.over_sampling import SMOTE, SMOTENC, RandomOverSampler
from imblearn.under_sampling import RandomUnderSampler
from sklearn.linear_model import LogisticRegression

from sojourn.bundle.features import Feature
from sojourn.bundle.yearly import YearlyLaw, log_odds
from sojourn.estimation.workforce.samples import Sample
from sojourn.estimation.workforce.validation.folds import employee_groups

# After resampling, there is one event for two other rows.
_EVENTS_A_ROW = 0.5
# SMOTE draws a row between a real one and one of its five nearest.
_NEIGHBOURS = 5
# One group of employees in four is kept for the recalibration.
_GROUPS = 4
# scikit-learn's C, the inverse of a ridge. This one is as good as none.
_NO_RIDGE = 1e4


def fit_resampled(sample: Sample, kind: str, fit: Callable[[Sample], YearlyLaw], seed: int) -> YearlyLaw:
    """Fit a model on three quarters of the employees, resampled by `kind`: "under", "over" or "smote".

    Platt's scaling is then fitted on the last quarter, as they are:

        logit(calibrated probability) = intercept + slope × logit(the model's probability)

    If either part has five events or fewer, the model is fitted on the whole sample, without resampling.
    """
    for_calibration = employee_groups(sample, _GROUPS, seed) == 0
    training = sample.where(~for_calibration)
    calibration = sample.where(for_calibration)
    if min(training.effective_size, calibration.effective_size) <= _NEIGHBOURS:
        law = fit(sample)
    else:
        law = fit(resampled(training, kind, seed))
        logits = log_odds(calibration.predicted(law))
        platt = LogisticRegression(C=_NO_RIDGE, tol=1e-8)
        platt.fit(logits[:, None], calibration.y, sample_weight=calibration.weight)
        law = replace(law, calibration=(platt.intercept_.item(), platt.coef_.item()))
    return replace(law, family=f"{law.family}+{kind}")


def resampled(sample: Sample, kind: str, seed: int) -> Sample:
    """The sample with one event for two other rows, unless it has about as many already.

        the sample is left as it is if events + 1 ≥ ½ × (rows − events)

    "under" drops rows without an event, "over" repeats rows with one, and "smote" makes up new ones.

    `effective_size` counts the rows of the rarer outcome, which are the events here.
    """
    events = sample.effective_size
    if events + 1 >= _EVENTS_A_ROW * (len(sample) - events):
        return sample
    if kind == "smote":
        return _with_made_up_rows(sample, seed)
    sampler_class = RandomUnderSampler if kind == "under" else RandomOverSampler
    sampler = sampler_class(sampling_strategy=_EVENTS_A_ROW, random_state=seed)
    # The library resamples a table. Here its one column holds the positions of the rows.
    positions, _ = sampler.fit_resample(np.arange(len(sample))[:, None], sample.y)
    return sample.take(positions.ravel())


def _with_made_up_rows(sample: Sample, seed: int) -> Sample:
    """The sample with more rows of its rarer outcome, made by SMOTE. Each has an exposure of one year.

    SMOTE is run apart on the rows that have the same blanks. A blank may itself tell of the outcome, so the made-up
    rows must have it as often as the real ones.

    A made-up row lies between a real one and one of its five nearest. There are enough to give one row of the rarer
    outcome for two of the other:

        new rows for each real one = ½ × rows of the other outcome / rows of the rarer one − 1
    """
    rarer_outcome = 1.0 if sample.y.mean() < 0.5 else 0.0
    originals = sample.frame[sample.y == rarer_outcome]
    new_rows_an_original = _EVENTS_A_ROW * (len(sample) - len(originals)) / len(originals) - 1
    blanks = pd.DataFrame({feature.name: _is_blank(feature, originals) for feature in sample.features})
    made_up = []
    for positions in blanks.groupby(list(blanks)).indices.values():
        count = round(new_rows_an_original * len(positions))
        made_up.append(_between_neighbours(originals.iloc[positions], sample.features, count, seed))

    frame = pd.concat([sample.frame, *made_up], ignore_index=True)
    added = len(frame) - len(sample)
    y = np.append(sample.y, np.full(added, rarer_outcome))
    return replace(sample, frame=frame, y=y, weight=np.append(sample.weight, np.ones(added)))


def _is_blank(feature: Feature, rows: pd.DataFrame) -> np.ndarray:
    column = rows[feature.name]
    return (column == "").to_numpy() if feature.levels else column.isna().to_numpy()


def _between_neighbours(rows: pd.DataFrame, features: Sequence[Feature], count: int, seed: int) -> pd.DataFrame:
    """Make up `count` rows, each between one of these and one of its nearest.

        new number = a row's + u × (its neighbour's − the row's),   where u is uniform between 0 and 1

    Rows that are too few to have five neighbours, or that have no number to move along, are merely repeated.

    The neighbour is one of the five nearest, with each number measured as (value − median) / standard deviation, which
    are its `centre` and its `scale`. A label, which has `levels`, takes the commonest value among the neighbours.
    Covariates with blanks are copied from the real rows in turn.
    """
    filled = [feature for feature in features if not _is_blank(feature, rows).any()]
    has_a_number = any(not feature.levels for feature in filled)
    made_up = rows.iloc[np.arange(count) % len(rows)].copy()
    if len(rows) <= _NEIGHBOURS or not has_a_number or not count:
        return made_up

    real = np.column_stack([_coordinate(feature, rows) for feature in filled])
    label_columns = [position for position, feature in enumerate(filled) if feature.levels]
    drawn = _smote(real, label_columns, count, seed)
    for feature, coordinates in zip(filled, drawn.T, strict=True):
        if feature.levels:
            levels = np.array(feature.levels)[coordinates.astype(int)]
            made_up[feature.name] = pd.Categorical(levels, dtype=made_up[feature.name].dtype)
        else:
            made_up[feature.name] = feature.centre + feature.scale * coordinates
    return made_up


def _coordinate(feature: Feature, rows: pd.DataFrame) -> np.ndarray:
    """A label's code; or a number in standard deviations, so that all numbers count alike in a distance.

        label:   the position of its value among its `levels`
        number:  (value − centre) / scale

    The centre is the sample's median (for the year, the first of the last three), and the scale its standard deviation.
    Both are rounded.
    """
    if feature.levels:
        return feature.codes(rows)
    return ((rows[feature.name] - feature.centre) / feature.scale).to_numpy()


def _smote(real: np.ndarray, label_columns: Sequence[int], count: int, seed: int) -> np.ndarray:
    """`count` new rows among the `real` ones, both [row, covariate].

        new row = a real row + u × (one of its five nearest − that row),   where u is uniform between 0 and 1

    In the `label_columns`, it takes the commonest value among those neighbours instead. The library puts the new rows
    last.
    """
    options = {"sampling_strategy": {1: len(real) + count}, "k_neighbors": _NEIGHBOURS, "random_state": seed}
    sampler = SMOTENC(label_columns, **options) if label_columns else SMOTE(**options)
    # The library wants to see a second class, which it does not read: a copy of the first row stands for it.
    classes = np.append(0, np.ones(len(real), dtype=int))
    all_rows, _ = sampler.fit_resample(np.vstack([real[:1], real]), classes)
    return all_rows[-count:]
