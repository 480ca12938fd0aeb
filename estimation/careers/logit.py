"""One logit, by maximum likelihood, or with a weak prior where the likelihood has no maximum.

    P(y = 1 | x) = 1 / (1 + exp(−β·x))

A `design` is the matrix X, with a row for each regressor and a column for each record. Its first row is the intercept.
See docs/transitions.md.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from sojourn.bundle.models import inverse_link
from sojourn.common.threads import in_threads
from sojourn.estimation.collinearity import independent_columns

# The standard deviations of the weak prior. An odds ratio of 150, for a level or for two standard deviations of a
# number, lies two of them from zero.
_SLOPE_PRIOR_SD = 2.5
_INTERCEPT_PRIOR_SD = 10.0
# A regressor is left out if those before it explain all but this share of its variance.
_COLLINEAR = 1e-10
# Centring a constant leaves rounding errors, whose squares are under this share of its own square.
_CENTRING_ROUNDING = 1e-22
# About this many records are looked at to tell whether a regressor is only 0 or 1.
_RECORDS_SAMPLED = 4096

# Newton's method has converged when no step, in standard deviations of its regressor, is above this.
_CONVERGED = 1e-7
_MOST_STEPS = 30
_MOST_PENALISED_STEPS = 300
_MOST_HALVINGS = 25
# A step is halved if it ends on a downward slope of more than this share of the upward slope that it began on.
_OVERSHOOT = 0.9
# A variance above this, for one standard deviation of a regressor, is the mark of separation.
_SEPARATED_VARIANCE = 1e6
# Above this many records, the search starts from a fit on one record in eight.
_WARM_START_FROM = 160_000
_WARM_START_STRIDE = 8

# Sums are taken over blocks of records that fit in the processor's cache.
_RECORDS_A_BLOCK = 4096
# Above this many records, loading the compiled sums is worth its second.
_COMPILED_FROM = 300_000
_RECORDS_A_THREAD = 2**16

# 55 halvings narrow a shift between −40 and 40 down to rounding.
_LARGEST_SHIFT = 40.0
_SHIFT_HALVINGS = 55


@dataclass(frozen=True)
class Logit:
    """A fitted logit.

    Attributes:
        coefficients: β, for each regressor. One that the records cannot tell from the others is zero.
        errors: Their standard errors; NaN for such a one.
        penalised: Whether a prior was used.
    """

    coefficients: np.ndarray
    errors: np.ndarray
    penalised: bool


class _Maximum(NamedTuple):
    beta: np.ndarray
    covariance: np.ndarray  # The inverse of the information there.


def fit_logit(
    design: np.ndarray,
    y: np.ndarray,
    people: np.ndarray | None = None,
    *,
    penalise: bool = False,
    overwrite: bool = False,
) -> Logit:
    """Fit a logit of the outcomes `y`, which are True or False.

        p = 1 / (1 + exp(−β·x))
        β maximises   Σ (y ln p + (1 − y) ln(1 − p)) − Σ precision × β² / 2
        errors = √ of the diagonal of the inverse of the information, X diag(p (1 − p)) X' + diag(precision)

    The precision is zero, which is maximum likelihood, unless the fit is penalised. Each coefficient then has a normal
    prior of mean zero, whose standard deviation is 2.5 for a regressor that is 0 or 1 or for two standard deviations of
    any other, and 10 for the log-odds of the mean record. A linear combination of earlier regressors is left out.

    Given G `people`, more than there are coefficients, that inverse V is replaced by V (Σ s s') V × G / (G − 1), where
    s is the sum of x × (y − p) over one person's records.

    Under separation, some regressors predict an outcome without fail, and the likelihood has no maximum. The penalised
    fit is then given instead. See docs/transitions.md.

    Args:
        design: X, with a row for each regressor, the intercept first, and a column for each record.
        y: The outcome of each record.
        people: To cluster the errors, the person of each record. A person's records must follow each other.
        penalise: Whether to use the prior in any case.
        overwrite: Whether the design may be changed, which saves a copy of it.
    """
    # Centred regressors keep the information well conditioned, and make the intercept's prior that of the mean record.
    means = np.append(0, design[1:].mean(axis=1))
    is_binary = _binary_regressors(design)
    centred = np.subtract(design, means[:, None], out=design if overwrite else None)
    gram = centred @ centred.T
    kept = independent_columns(gram, _COLLINEAR * gram.diagonal() + _CENTRING_ROUNDING * (means**2 * len(y)))
    if not kept.all():
        centred = centred[kept]
    # The standard deviation of each regressor, and 1 for the intercept.
    scales = np.sqrt(gram.diagonal()[kept] / len(y))

    maximum = None if penalise else _newton(centred, y, scales, precision=np.zeros(len(scales)))
    penalised = maximum is None
    if penalised:
        maximum = _newton(centred, y, scales, _prior_precision(scales, is_binary[kept]))
    assert maximum, "a penalised likelihood has one maximum"
    beta, covariance = maximum
    if people is not None:
        covariance = _clustered_covariance(centred, y - inverse_link("logit", beta @ centred), people, covariance)

    # Back from centred regressors: intercept = centred intercept − Σ slope × mean.
    uncentre = np.eye(len(beta))
    uncentre[0, 1:] = -means[kept][1:]
    variances = (uncentre @ covariance @ uncentre.T).diagonal()
    coefficients = np.zeros(len(design))
    coefficients[kept] = uncentre @ beta
    errors = np.full(len(design), np.nan)
    errors[kept] = np.sqrt(np.maximum(variances, 0))
    return Logit(coefficients, errors, penalised)


def intercept_shift(log_odds: np.ndarray, y: np.ndarray) -> tuple[float, float]:
    """What to add to these log-odds to fit these outcomes, under a standard normal prior; and its standard error.

    With p the chances after the shift, it is the root of the penalised score:

        Σ y − Σ p − shift = 0,        error = 1 / √(1 + Σ p (1 − p))

    The score falls as the shift rises, so the root is found by bisection. See docs/transitions.md.
    """
    # SciPy's root finder would stop at other last bits. These go into the bundle, whose digest would then change with
    # the version of SciPy. A fixed number of halvings gives the same bits with any.
    low = -_LARGEST_SHIFT
    high = _LARGEST_SHIFT
    events = y.sum()
    for _ in range(_SHIFT_HALVINGS):
        shift = (low + high) / 2
        chances = inverse_link("logit", log_odds + shift)
        if events - chances.sum() > shift:
            low = shift
        else:
            high = shift
    information = 1 + chances @ (1 - chances)
    return shift, float(information**-0.5)


def _binary_regressors(design: np.ndarray) -> np.ndarray:
    """Whether each regressor is only 0 or 1, judged on evenly spaced records."""
    sample = design[:, :: design.shape[1] // _RECORDS_SAMPLED + 1]
    return np.all((sample == 0) | (sample == 1), axis=1)


def _prior_precision(scales: np.ndarray, is_binary: np.ndarray) -> np.ndarray:
    """One over the variance of each coefficient's normal prior, whose mean is zero. The standard deviation is

        2.5 for a regressor that is 0 or 1
        2.5 / (2 × the regressor's standard deviation) for any other
        10 for the intercept

    The regressors are centred, so the intercept is the log-odds of the mean record. See docs/transitions.md.
    """
    typical_change = np.where(is_binary, 1, 2 * scales)
    precision = (typical_change / _SLOPE_PRIOR_SD) ** 2
    precision[0] = _INTERCEPT_PRIOR_SD**-2
    return precision


def _newton(design: np.ndarray, y: np.ndarray, scales: np.ndarray, precision: np.ndarray) -> _Maximum | None:
    """The maximum of a logit's log-likelihood less Σ precision × β² / 2, by Newton's method; None if there is none.

    With X the `design`, [regressor, record], and p = 1 / (1 + exp(−β·x)) the chance that a record's y is True:

        score = X (y − p) − precision × β
        information = X diag(p (1 − p)) X' + diag(precision)
        β ← β + information⁻¹ × score

    It ends when no step is above 10⁻⁷, once multiplied by its regressor's standard deviation in `scales`. The result is
    β and its covariance, information⁻¹. A step is halved while it ends on a downward slope of over 90% of the upward
    slope that it began on.

    Under separation, some regressors predict an outcome without fail. The steps then never shrink, or the information
    becomes singular. The result is None then: after 30 steps (300 with a prior), on a singular information, or, with no
    prior, on a variance × scale² that is not strictly between 0 and 10⁶.
    """
    is_penalised = precision.any()
    beta = _starting_point(design, y, scales, precision)
    score, information = _derivatives(design, y, beta, precision)
    # The information is inverted in standard deviations of the regressors, so that their units do not matter.
    scale_products = np.outer(scales, scales)
    for _ in range(_MOST_PENALISED_STEPS if is_penalised else _MOST_STEPS):
        try:
            covariance = np.linalg.inv(information / scale_products) / scale_products
        except np.linalg.LinAlgError:
            return None
        step = covariance @ score
        if abs(step * scales).max() < _CONVERGED:
            # A score that has vanished while a variance is huge is separation, lost in rounding.
            largest_variance = (covariance.diagonal() * scales**2).max()
            if is_penalised or 0 < largest_variance < _SEPARATED_VARIANCE:
                return _Maximum(beta + step, covariance)
            return None
        for _ in range(_MOST_HALVINGS):
            next_score, information = _derivatives(design, y, beta + step, precision)
            # Far from the maximum, a step can go well past it.
            if next_score @ step > -_OVERSHOOT * (score @ step):
                break
            step = step / 2
        beta = beta + step
        score = next_score
    return None


def _starting_point(design: np.ndarray, y: np.ndarray, scales: np.ndarray, precision: np.ndarray) -> np.ndarray:
    """The coefficients from which the fit of a logit sets out: the log-odds of the overall rate, with no slope.

        rate = (Σ y + ½) / (records + 1)        β = (ln(rate / (1 − rate)), 0, …, 0)

    Above 160,000 records, they are those of a rough fit on one record in eight. It adds scale² / 100 to the `precision`
    of each coefficient's normal prior, where `scales` are the standard deviations of the regressors.
    """
    if len(y) > _WARM_START_FROM:
        # The subsample may be separated though the whole is not, so it takes a faint prior.
        faint_precision = precision + scales**2 / 100
        rough = _newton(design[:, ::_WARM_START_STRIDE].copy(), y[::_WARM_START_STRIDE], scales, faint_precision)
        if rough:
            return rough.beta
    # Half an event keeps the rate strictly between 0 and 1.
    rate = (y.sum() + 0.5) / (len(y) + 1)
    beta = np.zeros(len(design))
    beta[0] = np.log(rate / (1 - rate))
    return beta


def _derivatives(
    design: np.ndarray, y: np.ndarray, beta: np.ndarray, precision: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """The score and the information of a logit's log-likelihood, less Σ precision × β² / 2.

    With X the `design`, [regressor, record], and p = 1 / (1 + exp(−β·x)) the chance that a record's y is True:

        score = X (y − p) − precision × β
        information = X diag(p (1 − p)) X' + diag(precision)

    Without a prior, the precision is zero. The sums are taken by blocks of records; above 300,000 records, the same
    sums are taken by compiled code, in threads.
    """
    score = -precision * beta
    information = np.diag(precision)
    if len(y) > _COMPILED_FROM:
        from sojourn.estimation.careers.logit_kernel import score_and_information

        def of_block(start: int) -> tuple[np.ndarray, np.ndarray]:
            return score_and_information(design, y, beta, start, min(start + _RECORDS_A_THREAD, len(y)))

        for block_score, block_information in in_threads(of_block, range(0, len(y), _RECORDS_A_THREAD)):
            score += block_score
            information += block_information
        return score, information

    for start in range(0, len(y), _RECORDS_A_BLOCK):
        records = slice(start, start + _RECORDS_A_BLOCK)
        block = design[:, records]
        chances = inverse_link("logit", beta @ block)
        score += block @ (y[records] - chances)
        weighted = block * np.sqrt(chances - chances**2)
        information += weighted @ weighted.T
    return score, information


def _clustered_covariance(
    design: np.ndarray, residuals: np.ndarray, people: np.ndarray, covariance: np.ndarray
) -> np.ndarray:
    """The sandwich covariance by person. With V the model's covariance, and G people:

        s(person) = Σ over their records of x × (y − p)
        clustered = V (Σ s s') V × G / (G − 1)

    With no more people than coefficients it cannot be estimated, and V is given.

    x is a record's column of the `design`, and `residuals` are y − p: its outcome, 1 or 0, less its fitted chance.
    `people` gives the person of each record, and a person's records follow each other.
    """
    first_records = np.flatnonzero(np.append(True, np.diff(people) != 0))
    person_count = len(first_records)
    if person_count <= len(design):
        return covariance
    scores = np.array([np.add.reduceat(regressor * residuals, first_records) for regressor in design])
    return covariance @ (scores @ scores.T) @ covariance * person_count / (person_count - 1)
