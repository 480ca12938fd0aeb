"""A chi-square statistic with its p-value, and the score test that gives one."""

from dataclasses import dataclass

import numpy as np
from scipy.stats import chi2

from sojourn.estimation.collinearity import independent_columns

# A term whose remaining variance is below absolute + relative × the largest variance holds nothing but rounding.
_ABSOLUTE_TOLERANCE = 1e-6
_RELATIVE_TOLERANCE = 1e-9


@dataclass(frozen=True)
class ChiSquare:
    """The outcome of a chi-square test.

    Attributes:
        statistic: Its value.
        degrees: Its degrees of freedom, which need not be whole. They are 0 or NaN if there was nothing to test.
    """

    statistic: float
    degrees: float

    @property
    def p_value(self) -> float:
        """The chance of a statistic at least this large; NaN if there was nothing to test."""
        if self.degrees > 0:
            return float(chi2.sf(self.statistic, self.degrees))
        return np.nan

    def columns(self, name: str) -> dict[str, float]:
        """The test as three columns of tests.csv."""
        return {name: self.statistic, f"{name}_degrees": self.degrees, f"{name}_p": self.p_value}


def score_test(score: np.ndarray, variance: np.ndarray) -> ChiSquare:
    """Test whether a score U, of variance matrix V, has mean zero:

        χ² = U' V⁻¹ U

    Only the terms that carry information are used, and each is one degree of freedom.
    """
    kept = informative_terms(variance)
    statistic = score[kept] @ np.linalg.solve(variance[np.ix_(kept, kept)], score[kept])
    return ChiSquare(float(statistic), int(kept.sum()))


def informative_terms(variance: np.ndarray) -> np.ndarray:
    """Whether each term of a variance or information matrix holds something that the earlier ones do not."""
    largest_variance = np.abs(np.diag(variance)).max(initial=0)
    return independent_columns(variance, _ABSOLUTE_TOLERANCE + _RELATIVE_TOLERANCE * largest_variance)
