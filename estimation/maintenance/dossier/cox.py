"""Cox regression and the log-rank test, with delayed entry and strata, on claims counted by profile and day.

Factors are categorical, so a million claims reduce to a few hundred profiles, and a fit takes a second.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.stats import chi2

_MOST_TERMS = 5_000_000


@dataclass(frozen=True)
class Stratum:
    """`at_risk` and `exits` are [profile, day], on the days with an exit; `design` is [profile, term]."""

    days: np.ndarray
    at_risk: np.ndarray
    exits: np.ndarray
    design: np.ndarray


@dataclass(frozen=True)
class ChiSquare:
    statistic: float
    degrees: float

    @property
    def p_value(self) -> float:
        return float(chi2.sf(self.statistic, self.degrees)) if self.degrees > 0 else np.nan


@dataclass(frozen=True)
class Cox:
    """Terms that the data cannot tell from others have NaN coefficients.

    `drift` and `drift_variance` are the score, and its variance, for coefficients that move with log(day).
    """

    coefficients: np.ndarray
    errors: np.ndarray
    log_likelihood: float
    drift: np.ndarray
    drift_variance: np.ndarray

    @property
    def degrees(self) -> int:
        return int(np.isfinite(self.coefficients).sum())

    def proportionality(self, terms: np.ndarray) -> ChiSquare:
        """The score test of Grambsch and Therneau for some terms, as R's cox.zph with the log transform."""
        return _quadratic(self.drift[terms], self.drift_variance[np.ix_(terms, terms)])


def fit_cox(strata: Sequence[Stratum]) -> Cox:
    """Maximise the partial likelihood, with Efron's treatment of ties."""
    size = strata[0].design.shape[1]
    terms = [_Efron(stratum) for stratum in strata]

    def totals(beta: np.ndarray, power: int = 0) -> tuple[float, np.ndarray, np.ndarray]:
        parts = zip(*(each.at(beta, (np.log(each.stratum.days) - centre) ** power) for each in terms), strict=True)
        value, score, information = map(sum, parts)
        return value, np.asarray(score), np.asarray(information)

    centre = sum(each.exits @ np.log(each.stratum.days) for each in terms) / sum(each.exits.sum() for each in terms)
    beta = np.zeros(size)
    value, score, information = totals(beta)
    kept = _independent(information)
    block = np.ix_(kept, kept)
    for _ in range(100):
        step = np.zeros(size)
        step[kept] = np.linalg.solve(information[block], score[kept])
        # This also stops a level with no exits, whose coefficient has no finite best value, at a huge standard error.
        if score @ step < 1e-9:
            break
        step *= min(1, 3 / np.abs(step).max())
        while (trial := totals(beta + step))[0] < value - 1e-12 * abs(value):
            step /= 2
        beta, (value, score, information) = beta + step, trial
    covariance = np.zeros((size, size))
    covariance[block] = np.linalg.inv(information[block])
    (_, drift, mixed), (_, _, square) = totals(beta, 1), totals(beta, 2)
    errors = np.sqrt(np.abs(np.diag(covariance)))
    return Cox(
        np.where(kept, beta, np.nan), np.where(kept, errors, np.nan), value, drift, square - mixed @ covariance @ mixed
    )


class _Efron:
    """With d exits on a day, the k-th sees the risk set less k / d of each of them."""

    def __init__(self, stratum: Stratum) -> None:
        self.stratum, self.exits = stratum, stratum.exits.sum(axis=0)
        # Fractional or enormous weights share their exits among a whole, bounded number of terms.
        counts = np.ceil(self.exits * min(1, _MOST_TERMS / self.exits.sum())).astype(int)
        self.starts = np.cumsum(counts) - counts
        self.day = np.repeat(np.arange(len(counts)), counts)
        self.share = (np.arange(len(self.day)) - self.starts[self.day]) / counts[self.day]
        self.weight = self.exits / counts

    def at(self, beta: np.ndarray, scale: np.ndarray) -> tuple[float, np.ndarray, np.ndarray]:
        """The log-likelihood; and the score and information, each day's part multiplied by `scale`."""
        design, at_risk, exits = self.stratum.design, self.stratum.at_risk, self.stratum.exits
        risk = np.exp(design @ beta)
        inverse = 1 / ((risk @ at_risk)[self.day] - self.share * (risk @ exits)[self.day])
        value = exits.sum(axis=1) @ design @ beta + self.weight @ np.add.reduceat(np.log(inverse), self.starts)
        shared = self.share * inverse
        sums = (inverse, shared, inverse**2, inverse * shared, shared**2)
        a0, a1, b0, b1, b2 = (scale * self.weight * np.add.reduceat(each, self.starts) for each in sums)
        expected = risk * (at_risk @ a0 - exits @ a1)
        present, leaving = ((design.T * risk) @ counts for counts in (at_risk, exits))
        cross = (present * b1) @ leaving.T
        means = (present * b0) @ present.T - cross - cross.T + (leaving * b2) @ leaving.T
        return float(value), design.T @ (exits @ scale - expected), (design.T * expected) @ design - means


def log_rank(strata: Sequence[Stratum]) -> ChiSquare:
    """Actual less expected exits of each column of the design, with the hypergeometric variance."""
    size = strata[0].design.shape[1]
    excess, variance = np.zeros(size), np.zeros((size, size))
    for stratum in strata:
        at_risk, exits = stratum.at_risk.sum(axis=0), stratum.exits.sum(axis=0)
        shares = stratum.design.T @ stratum.at_risk / at_risk
        ties = np.divide(exits * (at_risk - exits), at_risk - 1, out=np.zeros(len(exits)), where=at_risk > 1)
        excess += stratum.design.T @ stratum.exits.sum(axis=1) - shares @ exits
        variance += np.diag(shares @ ties) - (shares * ties) @ shares.T
    return _quadratic(excess, variance)


def _quadratic(score: np.ndarray, variance: np.ndarray) -> ChiSquare:
    kept = _independent(variance)
    return ChiSquare(float(score[kept] @ np.linalg.solve(variance[np.ix_(kept, kept)], score[kept])), int(kept.sum()))


def _independent(matrix: np.ndarray) -> np.ndarray:
    """The columns that the earlier ones do not already explain."""
    rest, kept = matrix.copy(), np.zeros(len(matrix), dtype=bool)
    for column in range(len(matrix)):
        if rest[column, column] > 1e-6 + 1e-9 * np.abs(np.diag(matrix)).max():
            kept[column] = True
            rest -= np.outer(rest[:, column], rest[column]) / rest[column, column]
    return kept
