"""Cox regression with delayed entry and strata, on claims counted by profile and day.

The force of exit of a profile is that of its stratum times exp(x'β), where x is its row of the design.

See docs/dossier.md.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from sojourn.estimation.maintenance.dossier.chi_square import ChiSquare, informative_terms, score_test
from sojourn.estimation.maintenance.dossier.segmentation.profiles import Stratum

_MOST_ITERATIONS = 100
# The search stops when score' × step, which is twice the gain that the next step promises, is below this.
_CONVERGED = 1e-9
# No coefficient moves by more than this in one step, so that exp(x'β) cannot overflow.
_LONGEST_STEP = 3
# A relative fall of the log-likelihood that is put down to rounding.
_ROUNDING = 1e-12
# This bounds the memory that Efron's sums take in one stratum.
_MOST_TIED_EXITS = 5_000_000


@dataclass(frozen=True)
class CoxFit:
    """A fitted model. A term that the data cannot tell from the earlier ones has a NaN coefficient and error.

    Attributes:
        coefficients: β, the logarithm of each term's ratio of exit rates.
        std_errors: Their standard errors.
        log_likelihood: The partial log-likelihood at β.
        drift_score: The score for θ = 0 in a model whose coefficients are β + θ × ln(day).
        drift_variance: Its variance matrix, allowing for the estimation of β.
    """

    coefficients: np.ndarray
    std_errors: np.ndarray
    log_likelihood: float
    drift_score: np.ndarray
    drift_variance: np.ndarray

    @property
    def degrees(self) -> int:
        """The number of coefficients that were estimated."""
        return int(np.isfinite(self.coefficients).sum())

    def proportionality(self, terms: np.ndarray) -> ChiSquare:
        """Test that the effect of the terms at these positions is the same at every seniority.

        This is the score test of Grambsch and Therneau, as R's cox.zph with the log transform.
        """
        return score_test(self.drift_score[terms], self.drift_variance[np.ix_(terms, terms)])


class _Likelihood(NamedTuple):
    """The partial log-likelihood at some β, its gradient, and the negative of its matrix of second derivatives."""

    value: float
    score: np.ndarray
    information: np.ndarray


class _EfronLikelihood:
    """The partial likelihood of one stratum, with Efron's treatment of exits that fall on the same day.

    Let r = exp(x'β). On a day with d exits, let R be the sum of r over the claims at risk, and E that over the exits.
    The order of the exits is not known, so the k-th of them, from k = 0, sees the risk set less f = k / d of each:

        D(k) = R − f × E
        ln L = Σ over exits of x'β − Σ over days and k of ln D(k)
    """

    def __init__(self, stratum: Stratum) -> None:
        """Lay out the terms of Efron's sums: one for each day and each rank k among the exits of that day.

        A day with d exits, over all the stratum's profiles, has

            ties          = ⌈d × min(1, 5,000,000 / all the stratum's exits)⌉,   which is normally d
            exits per tie = d / ties,                                            the weight of each of its terms
            fraction      = k / ties,                                            for k from 0 to ties − 1

        The fraction is the part of the day's exits that term k takes out of the risk set. The pair (day, k) is at
        position `first_tie[day] + k`, and `day_of_tie` gives back the day of a position. Days are numbered as in
        `stratum.days`, the seniorities that have an exit.
        """
        self.stratum = stratum
        self.log_days = np.log(stratum.days)
        self.exits_by_day = stratum.exits.sum(axis=0)
        # Fractional or enormous weights share a day's exits among a whole, bounded number of values of k.
        thinning = min(1, _MOST_TIED_EXITS / self.exits_by_day.sum())
        ties = np.ceil(self.exits_by_day * thinning).astype(int)
        self.exits_per_tie = self.exits_by_day / ties
        # All the pairs (day, k) are laid end to end, in order of day.
        self.first_tie = np.cumsum(ties) - ties
        self.day_of_tie = np.repeat(np.arange(len(ties)), ties)
        k = np.arange(len(self.day_of_tie)) - self.first_tie[self.day_of_tie]
        self.fraction = k / ties[self.day_of_tie]

    def evaluate(self, beta: np.ndarray, day_weights: np.ndarray) -> _Likelihood:
        """The Cox partial log-likelihood of one stratum at β, with Efron's ties, and its derivatives.

        A profile is a set of claims with the same row x of the design, and has the relative risk r = exp(x'β).
        `at_risk` and `exits` are [profile, day]. On a day with d exits, R and E are the sums of r over the claims at
        risk and over the exits, and R₁ and E₁ are those of r x. For k from 0 to d − 1, with f = k / d:

            D           = R − f × E,           the risk set that the k-th exit sees
            m           = (R₁ − f × E₁) / D,   the mean x in it
            e           = Σ over days and k of r × (at risk − f × exits) / D,   the exits that a profile expects
            ln L        = Σ over exits of x'β − Σ over days and k of ln D
            score       = Σ over profiles of x × (exits − e)
            information = Σ over profiles of e x x' − Σ over days and k of m m'

        Each day's part of the score and of the information is multiplied by its `day_weights`. Where d is fractional or
        enormous, a whole number n of values of k stand for it: f = k / n, and each counts for `exits_per_tie` = d / n.
        """
        design = self.stratum.design
        at_risk = self.stratum.at_risk
        exits = self.stratum.exits
        risk = np.exp(design @ beta)
        denominator = (risk @ at_risk)[self.day_of_tie] - self.fraction * (risk @ exits)[self.day_of_tie]
        one_over_d = 1 / denominator
        f_over_d = self.fraction * one_over_d
        log_terms = np.add.reduceat(np.log(one_over_d), self.first_tie)
        value = exits.sum(axis=1) @ design @ beta + self.exits_per_tie @ log_terms

        def sum_over_k(values: np.ndarray) -> np.ndarray:
            return day_weights * self.exits_per_tie * np.add.reduceat(values, self.first_tie)

        expected_exits = risk * (at_risk @ sum_over_k(one_over_d) - exits @ sum_over_k(f_over_d))
        score = design.T @ (exits @ day_weights - expected_exits)

        # m m' is multiplied out, so that the sums over k are of numbers and not of matrices.
        r1 = (design.T * risk) @ at_risk
        e1 = (design.T * risk) @ exits
        r1_r1 = (r1 * sum_over_k(one_over_d**2)) @ r1.T
        r1_e1 = (r1 * sum_over_k(one_over_d * f_over_d)) @ e1.T
        e1_e1 = (e1 * sum_over_k(f_over_d**2)) @ e1.T
        squared_means = r1_r1 - r1_e1 - r1_e1.T + e1_e1
        information = (design.T * expected_exits) @ design - squared_means
        return _Likelihood(float(value), score, information)


class _StratifiedLikelihood:
    """The partial log-likelihood of all the strata, which is the sum of their own."""

    def __init__(self, strata: Sequence[Stratum]) -> None:
        """Set up the likelihood of each stratum, and the mean that centres ln(day) in the test of proportionality.

            mean log day = Σ exits(t) × ln t / Σ exits(t)

        The sums are over all the strata and their seniorities t, in days.
        """
        self.strata = [_EfronLikelihood(stratum) for stratum in strata]
        exits = sum(stratum.exits_by_day.sum() for stratum in self.strata)
        self.mean_log_day = sum(stratum.exits_by_day @ stratum.log_days for stratum in self.strata) / exits

    def evaluate(self, beta: np.ndarray, time_power: int = 0) -> _Likelihood:
        """The Cox partial log-likelihood at β, its score and its information, each summed over the strata.

        The score is the gradient in β, and the information is minus the matrix of second derivatives. In these two, and
        not in the log-likelihood, the part of each day t of seniority is multiplied by

            (ln t − the mean of ln t over all exits) ^ time_power
        """
        parts = [
            stratum.evaluate(beta, (stratum.log_days - self.mean_log_day) ** time_power) for stratum in self.strata
        ]
        return _Likelihood(
            value=sum(part.value for part in parts),
            score=np.asarray(sum(part.score for part in parts)),
            information=np.asarray(sum(part.information for part in parts)),
        )


def fit_cox(strata: Sequence[Stratum]) -> CoxFit:
    """Fit a Cox model, in which a claim's force of exit is that of its stratum times exp(x'β).

    x is the claim's row of the design, with a 1 for each level that it has, reference levels aside. β maximises the
    partial likelihood, with Efron's ties. On a day with d exits, let R and E be the sums of exp(x'β) over the stratum's
    claims at risk and over its exits:

        ln L = Σ over exits of x'β − Σ over strata, days and k from 0 to d − 1 of ln(R − k / d × E)

    The score is the gradient of ln L, and the information I is minus its matrix of second derivatives. The covariance
    of β is I⁻¹. A term that the data cannot tell from the earlier ones has a NaN coefficient and error.

    The test of proportionality needs the derivatives with each day weighted by g = ln(day), centred, and by g²:

        drift score    = score(g)
        drift variance = I(g²) − I(g) I⁻¹ I(g)
    """
    terms = strata[0].design.shape[1]
    likelihood = _StratifiedLikelihood(strata)
    at_zero = likelihood.evaluate(np.zeros(terms))
    estimable = informative_terms(at_zero.information)
    beta, at_best = _newton_raphson(likelihood, at_zero, estimable)

    block = np.ix_(estimable, estimable)
    covariance = np.zeros((terms, terms))
    covariance[block] = np.linalg.inv(at_best.information[block])
    std_errors = np.sqrt(np.abs(np.diag(covariance)))

    by_g = likelihood.evaluate(beta, time_power=1)
    by_g_squared = likelihood.evaluate(beta, time_power=2)
    return CoxFit(
        coefficients=np.where(estimable, beta, np.nan),
        std_errors=np.where(estimable, std_errors, np.nan),
        log_likelihood=at_best.value,
        drift_score=by_g.score,
        drift_variance=by_g_squared.information - by_g.information @ covariance @ by_g.information,
    )


def _newton_raphson(
    likelihood: _StratifiedLikelihood, at_zero: _Likelihood, estimable: np.ndarray
) -> tuple[np.ndarray, _Likelihood]:
    """The β that maximises a Cox model's partial log-likelihood, and that likelihood with its derivatives there.

        step = I⁻¹ × score

    The score is the gradient of the log-likelihood, and I is minus its matrix of second derivatives. The search starts
    at 0, where terms that are not `estimable` stay. A step is scaled down so that no coefficient moves by more than 3,
    and is halved for as long as it would lower the likelihood. The search ends when score' × step < 1e-9, or after 100
    steps.
    """
    beta = np.zeros(len(estimable))
    current = at_zero
    block = np.ix_(estimable, estimable)
    for _ in range(_MOST_ITERATIONS):
        step = np.zeros(len(beta))
        step[estimable] = np.linalg.solve(current.information[block], current.score[estimable])
        # This also stops a level with no exits, whose coefficient has no finite best value, at a huge standard error.
        if current.score @ step < _CONVERGED:
            break
        step *= min(1, _LONGEST_STEP / np.abs(step).max())
        trial = likelihood.evaluate(beta + step)
        while trial.value < current.value - _ROUNDING * abs(current.value):
            step /= 2
            trial = likelihood.evaluate(beta + step)
        beta = beta + step
        current = trial
    return beta, current
