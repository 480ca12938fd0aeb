"""The effects of a GLM, as ratios against a typical employee. See docs/workforce.md."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from sojourn.bundle.features import Feature
from sojourn.bundle.models import Linear
from sojourn.bundle.yearly import YearlyLaw, typical
from sojourn.common.normal import Z95
from sojourn.estimation.workforce.samples import Sample

# A spline's coefficients mean nothing alone, so each number is shown at these quantiles.
_QUANTILES = (0.05, 0.25, 0.75, 0.95)
# A number whose standard deviation is at least this, such as an age, is shown without decimals.
_SCALE_OF_WHOLE_NUMBERS = 2


class _RatioRow(NamedTuple):
    """A row of glm_ratios.csv: one `value` of a `covariate`, `against` the typical one."""

    covariate: str
    value: str
    against: str
    ratio: float
    lower: float
    upper: float


def effect_ratios(law: YearlyLaw, covariance: np.ndarray, sample: Sample) -> pd.DataFrame:
    """glm_ratios.csv: odds ratios, or for salaries ratios of next year's pay, with 95% intervals.

    The typical employee has the rounded median of each number, the commonest level of each label, and the first of the
    last three years. With d the change in the design when one covariate takes another value, and V the `covariance` of
    the coefficients β:

        ratio = exp(d β)
        interval = exp(d β ± 1.96 √(d V d'))

    The values shown are the other levels of a label, and the quantiles of a number at 5%, 25%, 75% and 95%.
    """
    assert isinstance(law.model, Linear)
    typical_design = law.model.design(law.features, typical(law.features, 1))
    rows = []
    for feature in law.features:
        values = _values_shown(feature, sample)
        if not values:
            continue
        employees = typical(law.features, len(values)).assign(**{feature.name: values})
        changes = law.model.design(law.features, employees) - typical_design
        effects = changes @ law.model.coefficients
        variances = (changes @ covariance * changes).sum(axis=1)
        margins = Z95 * np.sqrt(np.maximum(variances, 0))
        against = feature.levels[0] if feature.levels else f"{feature.centre:g}"
        for value, effect, margin in zip(values, effects, margins, strict=True):
            row = _RatioRow(
                covariate=feature.name,
                value=str(value),
                against=against,
                ratio=np.exp(effect),
                lower=np.exp(effect - margin),
                upper=np.exp(effect + margin),
            )
            rows.append(row)
    return pd.DataFrame(rows, columns=_RatioRow._fields)


def _values_shown(feature: Feature, sample: Sample) -> Sequence[str | float]:
    """The levels of a label, or the quantiles of a number at 5%, 25%, 75% and 95%, without the typical value.

    The typical value is a label's first level, which is the commonest, or a number's `centre`: its rounded median, or
    for the year the first of the last three. Quantiles are rounded to whole numbers, or to two decimals if the standard
    deviation, `scale`, is under 2. The categories of `sample.never` have a probability of zero, and are left out.
    """
    if feature.levels:
        without_rate = sample.never if feature.name == "category" else ()
        return [level for level in feature.levels[1:] if level not in without_rate]
    quantiles = np.nanquantile(feature.numbers(sample.frame), _QUANTILES)
    decimals = 2 if feature.scale < _SCALE_OF_WHOLE_NUMBERS else 0
    values = [float(value) for value in np.unique(quantiles.round(decimals)) if value != feature.centre]
    return [int(value) if value.is_integer() else value for value in values]
