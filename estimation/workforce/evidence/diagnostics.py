"""How one model behaves: its calibration, its ROC curve, and the effect of each covariate. See docs/workforce.md."""

import numpy as np
import pandas as pd
from sklearn.metrics import roc_curve

from sojourn.bundle.yearly import YearlyLaw
from sojourn.estimation.workforce.evidence.actual_expected import FEWEST_SHOWN
from sojourn.estimation.workforce.samples import Sample, with_fixed_pay
from sojourn.estimation.workforce.validation.losses import row_losses

_DECILES = np.linspace(0.1, 0.9, 9)
_FALSE_POSITIVE_RATES = np.linspace(0, 1, 101)
# Keeps a perfect model from dividing by zero.
_LEAST_LOSS = 1e-300
# Partial dependence is averaged over a thousand rows, at 25 values between two quantiles of the covariate.
_DEPENDENCE_ROWS = 1_000
_DEPENDENCE_VALUES = 25
_DEPENDENCE_QUANTILES = (0.01, 0.99)


def calibration(sample: Sample, predicted: np.ndarray) -> pd.DataFrame:
    """The mean `predicted` and `observed` rates, weighted by exposure, in each tenth of the predictions.

        predicted = Σ w × the prediction of y / Σ w        observed = Σ w y / Σ w

    A row is one employee at one census. Its outcome y is 1 or 0 for an exit or a promotion in the next year (`binary`),
    or else next year's salary over this year's. Its `weight` w is its exposure, in years. For salaries, `as_rate` takes
    1 off both means, so that a ratio of 1.02 becomes a growth of 0.02.

    A salary law is fitted on ratios that are restated to one usual general level of pay rises. `as_observed` undoes
    that, and leaves probabilities as they are. It multiplies y and its prediction by their year's factor, which is
    about (1 + that year's general rise) / (1 + the usual one). With `--real`, they stay net of prices.

    Equal predictions stay together, so a model with few values has fewer than ten groups. A group of fewer than five
    rows is not shown.
    """
    sample, predicted = sample.as_observed(predicted)
    tenth = np.searchsorted(np.quantile(predicted, _DECILES), predicted)
    by_row = pd.DataFrame(
        {
            "rows": 1,
            "exposure": sample.weight,
            "predicted": sample.weight * predicted,
            "observed": sample.weight * sample.y,
        }
    )
    sums = by_row.groupby(tenth).sum()
    sums = sums[sums["rows"] >= FEWEST_SHOWN]
    return pd.DataFrame(
        {
            "predicted": sample.as_rate(sums["predicted"] / sums["exposure"]),
            "observed": sample.as_rate(sums["observed"] / sums["exposure"]),
            "rows": sums["rows"],
        }
    )


def roc(sample: Sample, predicted: np.ndarray) -> pd.DataFrame:
    """The ROC curve, weighted by exposure, at each whole percent of false positives."""
    false_positive_rate, true_positive_rate, _ = roc_curve(sample.y, predicted, sample_weight=sample.weight)
    interpolated = np.interp(_FALSE_POSITIVE_RATES, false_positive_rate, true_positive_rate)
    return pd.DataFrame({"false_positive_rate": _FALSE_POSITIVE_RATES, "true_positive_rate": interpolated})


def importance(law: YearlyLaw, sample: Sample, random: np.random.Generator) -> pd.DataFrame:
    """The importance of each covariate by permutation. One shuffle of the rows serves them all.

        loss_increase = the loss with that covariate shuffled / the loss as it is − 1

    The loss is Σ exposure × the loss of each row. The loss of a row is the log-loss, −ln(max(the probability given to
    what happened, 0.0001)), or for salaries the Gamma deviance, 2 (r − 1 − ln r), where r is the actual ratio of
    salaries over the predicted one. `with_fixed_pay` drops the salary, so that the law reads the column `pay` as it is
    shuffled, and does not work it out again. See docs/workforce.md.
    """
    frame = with_fixed_pay(sample.frame)

    def total_loss(rows: pd.DataFrame) -> float:
        return float(sample.weight @ row_losses(sample, sample.predicted(law, rows)))

    unshuffled_loss = max(total_loss(frame), _LEAST_LOSS)
    shuffle = random.permutation(len(frame))
    covariates = [feature.name for feature in law.features if frame[feature.name].nunique() > 1]
    increases = []
    for name in covariates:
        shuffled = frame.assign(**{name: frame[name].array[shuffle]})
        increases.append(total_loss(shuffled) / unshuffled_loss - 1)
    return pd.DataFrame({"covariate": covariates, "loss_increase": increases})


def partial_dependence(law: YearlyLaw, sample: Sample, seed: int) -> pd.DataFrame:
    """The mean predicted `rate` when every employee is given the same `value` of age, service, pay or the year.

        rate(value) = the mean over the employees of the law's yearly chance, or rate of growth, at that value

    The employees are 1,000 rows at most, drawn at random, which keep their other covariates. There are up to 25 values,
    evenly spaced from the covariate's 1% quantile to its 99% one, and rounded to two decimals, or to whole years for
    the year. `pay` is ln(salary) less the mean of that log in the same census. `with_fixed_pay` drops the salary, so
    that the law reads `pay` as it is set here.
    """
    employees = with_fixed_pay(sample.frame.sample(min(_DEPENDENCE_ROWS, len(sample)), random_state=seed))
    curves = []
    for name in ("age", "service", "pay", "year"):
        if name not in sample.names or sample.frame[name].nunique() < 2:
            continue
        low, high = np.nanquantile(sample.frame[name], _DEPENDENCE_QUANTILES)
        decimals = 0 if name == "year" else 2
        values = np.unique(np.linspace(low, high, _DEPENDENCE_VALUES).round(decimals))
        # One copy of the employees for each value, so that the law is evaluated in a single call.
        copies = employees.iloc[np.tile(np.arange(len(employees)), len(values))]
        copies = copies.assign(**{name: np.repeat(values, len(employees))})
        mean_rates = law.predict(copies).reshape(len(values), len(employees)).mean(axis=1)
        curves.append(pd.DataFrame({"covariate": name, "value": values, "rate": mean_rates}))
    return pd.concat(curves, ignore_index=True) if curves else pd.DataFrame()
