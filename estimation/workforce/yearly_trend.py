"""Whether the calendar year is a covariate of a law: only if the years differ in a way that lasts."""

from dataclasses import replace

import numpy as np
import pandas as pd
from scipy.stats import norm

from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase
from sojourn.estimation.workforce.glm import Glm
from sojourn.estimation.workforce.samples import FROZEN_YEARS, Sample
from sojourn.estimation.workforce.targets import LAW_NAMES

_LEVEL = 0.01


def without_year(sample: Sample) -> Sample:
    return replace(sample, names=tuple(name for name in sample.names if name != "year"))


def yearly_events(sample: Sample) -> pd.DataFrame:
    """By census: the actual events, and those expected from the other covariates, with their variance."""
    glm = Glm(without_year(sample))
    expected = sample.predicted(glm.law(glm.main_effects()))
    sums = {"actual": sample.y, "expected": expected, "variance": expected * (1 - expected)}
    return pd.DataFrame(sums).mul(sample.weight, axis=0).groupby(sample.frame["year"].to_numpy()).sum()


def has_trend(sample: Sample) -> bool:
    """Whether the yearly rates follow a line, or the last three stand apart, by more than their scatter explains.

    A model that reads the year projects its last level for ever, so the luck of a few years must not pass for one.
    """
    if sample.frame["year"].nunique() <= FROZEN_YEARS:
        return False
    events = yearly_events(sample)
    information = np.maximum(events["variance"].to_numpy(), 1e-9)
    shifts = (events["actual"] - events["expected"]).to_numpy() / information
    shifts -= np.average(shifts, weights=information)
    years = events.index.to_numpy(float)
    for shape in (years, years > years.max() - FROZEN_YEARS):
        centred = shape - np.average(shape, weights=information)
        slope = (information * centred) @ shifts / (information @ centred**2)
        scatter = information @ (shifts - slope * centred) ** 2 / (len(years) - 2)
        std_error = np.sqrt(max(scatter, 1) / (information @ centred**2))
        if abs(slope) > norm.isf(_LEVEL / 2) * std_error:
            return True
    return False


def trend_notice(sample: Sample) -> Notice:
    text = Phrase(
        "{law} has moved over the years, so models may read the calendar year. Its last three share one level, which "
        "is carried forward. --no-trend takes that of the whole history.",
        "{law} : le taux a évolué au fil des ans, et les modèles peuvent lire l'année. Les trois dernières partagent "
        "un niveau, qui est reconduit. --no-trend retient celui de tout l'historique.",
        law=LAW_NAMES[sample.law],
    )
    return Notice("calendar-trend", text, "note")
