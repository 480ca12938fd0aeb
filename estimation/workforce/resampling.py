"""Resampling for rare events. It distorts probabilities, so each model is recalibrated on rows that it never saw."""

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
from sojourn.estimation.workforce.scores import groups

_RATIO, _NEIGHBOURS = 0.5, 5


def fit_resampled(sample: Sample, kind: str, fit: Callable[[Sample], YearlyLaw], seed: int) -> YearlyLaw:
    """Three quarters of the employees are resampled and fitted. Platt's scaling is fitted on the rest, as they are."""
    aside = groups(sample, 4, seed) == 0
    body, rest = sample.take(np.flatnonzero(~aside)), sample.take(np.flatnonzero(aside))
    if min(body.size, rest.size) <= _NEIGHBOURS:
        law = fit(sample)
    else:
        law = fit(resampled(body, kind, seed))
        platt = LogisticRegression(C=1e4, tol=1e-8).fit(log_odds(rest.predicted(law))[:, None], rest.y, rest.weight)
        law = replace(law, calibration=(float(platt.intercept_[0]), float(platt.coef_[0, 0])))
    return replace(law, family=f"{law.family}+{kind}")


def resampled(sample: Sample, kind: str, seed: int) -> Sample:
    """With one event for two other rows, unless it has as many already."""
    if sample.size + 1 >= _RATIO * (len(sample) - sample.size):
        return sample
    if kind == "smote":
        return _with_made_up_rows(sample, seed)
    sampler = (RandomUnderSampler if kind == "under" else RandomOverSampler)(
        sampling_strategy=_RATIO, random_state=seed
    )
    return sample.take(sampler.fit_resample(np.arange(len(sample))[:, None], sample.y)[0][:, 0])


def _with_made_up_rows(sample: Sample, seed: int) -> Sample:
    """SMOTE, run apart on the rows that have the same blanks. A blank may itself tell of the outcome, so the made-up
    rows must have it as often as the real ones.
    """
    rarer = float(sample.y.mean() < 0.5)
    originals = np.flatnonzero(sample.y == rarer)
    copies_of_each = _RATIO * (len(sample) - len(originals)) / len(originals) - 1
    features = sample.features()
    blanks = pd.DataFrame({feature.name: _is_blank(feature, sample.frame.iloc[originals]) for feature in features})
    parts = []
    for positions in blanks.groupby(list(blanks)).indices.values():
        alike = sample.frame.iloc[originals[positions]]
        parts.append(_between_neighbours(alike, features, round(copies_of_each * len(alike)), seed))
    frame = pd.concat([sample.frame, *parts], ignore_index=True)
    added = len(frame) - len(sample)
    y = np.append(sample.y, np.full(added, rarer))
    weight = np.append(sample.weight, np.ones(added))
    return replace(sample, frame=frame, y=y, weight=weight)


def _is_blank(feature: Feature, rows: pd.DataFrame) -> np.ndarray:
    column = rows[feature.name]
    return (column == "").to_numpy() if feature.levels else column.isna().to_numpy()


def _between_neighbours(rows: pd.DataFrame, features: Sequence[Feature], count: int, seed: int) -> pd.DataFrame:
    """So many made-up rows, each between one of these and one of its nearest. Too few rows are merely repeated."""
    filled = [feature for feature in features if not _is_blank(feature, rows).any()]
    coded = [position for position, feature in enumerate(filled) if feature.levels]
    made = rows.iloc[np.arange(count) % len(rows)].copy()
    if len(rows) <= _NEIGHBOURS or len(coded) == len(filled) or not count:
        return made
    columns = [each.codes(rows) if each.levels else (rows[each.name] - each.centre) / each.scale for each in filled]
    options = {"sampling_strategy": {1: len(rows) + count}, "k_neighbors": _NEIGHBOURS, "random_state": seed}
    sampler = SMOTENC(coded, **options) if coded else SMOTE(**options)
    # The library wants to see a second class, which it does not read: the first row stands for it.
    real = np.column_stack(columns)
    matrix, _ = sampler.fit_resample(np.vstack([real[:1], real]), np.append(0, np.ones(len(rows), dtype=int)))
    for feature, values in zip(filled, matrix[-count:].T, strict=True):
        if feature.levels:
            levels = np.array(feature.levels)[values.astype(int)]
            made[feature.name] = pd.Categorical(levels, dtype=made[feature.name].dtype)
        else:
            made[feature.name] = feature.centre + feature.scale * values
    return made
