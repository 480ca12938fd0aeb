"""Whittaker-Henderson graduation by penalised likelihood, in one dimension or two.

The logits θ of the rates maximise the binomial log-likelihood less ½ Σ λ ‖second differences of θ‖², with one λ for
each dimension. A constant is not penalised, so expected exits add up to actual exits.
"""

from collections.abc import Collection
from dataclasses import dataclass

import numpy as np
from scipy import linalg, optimize, sparse
from scipy.special import expit, logit

_LOG_BOUNDS = (np.log(1e-2), np.log(1e7))
# Keeps logits finite where a stretch between breaks has no exposure, no exit or no survivor.
_RIDGE = 1e-6
# A logit that the data leave this loose would scatter its draws to 0 and 1, whatever the rate.
_WIDEST_DRAW = 2.0


@dataclass(frozen=True)
class Smoothed:
    """By [age, period]. `error` is the standard error of `logits`; `leverage` sums to the degrees of freedom."""

    logits: np.ndarray
    error: np.ndarray
    leverage: np.ndarray
    smoothing: float
    age_smoothing: float | None
    factor: np.ndarray

    @property
    def rates(self) -> np.ndarray:
        return expit(self.logits)

    def draws(self, random: np.random.Generator, count: int) -> np.ndarray:
        """Rates drawn from the normal approximation to the posterior, on a first axis."""
        noise, _ = linalg.lapack.dtbtrs(self.factor, random.standard_normal((self.logits.size, count)))
        noise = noise.T.reshape(count, *self.logits.shape[::-1]).transpose(0, 2, 1)
        return expit(self.logits + noise * np.minimum(1, _WIDEST_DRAW / self.error))


def whittaker(
    exits: np.ndarray,
    exposure: np.ndarray,
    breaks: Collection[int] = (),
    smoothing: float | None = None,
    age_smoothing: float | None = None,
) -> Smoothed:
    """Graduate `exits / exposure`, both [age, period]. A λ that is not given is chosen by REML.

    No difference along periods involves a column in `breaks`: it keeps its own level, and its two sides theirs.
    """
    problem = _Problem(exits, exposure, breaks)
    given = np.array([smoothing or np.nan, age_smoothing or np.nan])
    free = np.isnan(given) & [len(each) > 0 for each in problem.differences]
    lambdas = np.nan_to_num(given, nan=1.0)

    # On a large table each trial is slow, and a fifth more or less on λ does not show in the rates.
    large = len(exits) > 1 and exits.size > 200

    def criterion(logs: np.ndarray | float) -> float:
        lambdas[free] = np.exp(logs)
        return problem.reml(lambdas, 1e-2 if large else 1e-9)

    if free.any():
        # The criterion can have several minima, so a coarse grid chooses where to search.
        grid = np.linspace(*_LOG_BOUNDS, 5 if large else 10)
        start = grid[::-1][np.argmin([criterion(value) for value in grid[::-1]])]
        corner = np.full(free.sum(), start)
        simplex = np.vstack([corner, corner + np.eye(free.sum()) * (-2 if start > 5 else 2)])
        options = {"initial_simplex": simplex, "xatol": 0.2 if large else 0.002, "fatol": 0.05}
        best = optimize.minimize(
            criterion, corner, method="Nelder-Mead", bounds=[_LOG_BOUNDS] * len(corner), options=options
        )
        lambdas[free] = np.exp(best.x)
    factor, _ = problem.solve(lambdas)
    variance = _inverse_diagonal(factor)
    logits, error, leverage = (
        values.reshape(exits.shape[::-1]).T
        for values in (problem.theta, np.sqrt(variance), variance * problem.weights())
    )
    return Smoothed(logits, error, leverage, float(lambdas[0]), float(lambdas[1]) if len(exits) > 1 else None, factor)


def _second_differences(size: int, breaks: Collection[int]) -> np.ndarray:
    rows = np.diff(np.eye(size), 2, axis=0)
    return rows[~rows[:, [k for k in breaks if 0 <= k < size]].any(axis=1)]


class _Problem:
    """Cells are numbered period by period, which makes every matrix banded. `theta` keeps the last solution."""

    def __init__(self, exits: np.ndarray, exposure: np.ndarray, breaks: Collection[int]) -> None:
        ages, periods = exits.shape
        self.exits, self.exposure = exits.T.ravel(), exposure.T.ravel()
        self.differences = _second_differences(periods, breaks), _second_differences(ages, ())
        along, across = map(sparse.csr_array, self.differences)
        self.operators = sparse.kron(along, sparse.eye(ages), "csr"), sparse.kron(sparse.eye(periods), across, "csr")
        self.transposed = [each.T for each in self.operators]
        self.bands = [_bands(each.T @ each, min(2 * ages, exits.size - 1)) for each in self.operators]
        self.spectra = [
            np.append(linalg.svdvals(each) ** 2 if len(each) else [], np.zeros(each.shape[1] - len(each)))
            for each in self.differences
        ]
        self.centre = logit((self.exits.sum() + 0.5) / (self.exposure.sum() + 1))
        self.theta = np.full(exits.size, self.centre)

    def weights(self) -> np.ndarray:
        return self.exposure * expit(self.theta) * expit(-self.theta)

    def loss(self, theta: np.ndarray, lambdas: np.ndarray) -> float:
        roughness = sum(
            weight * np.sum((each @ theta) ** 2) for weight, each in zip(lambdas, self.operators, strict=True)
        )
        misfit = self.exits @ np.logaddexp(0, -theta) + (self.exposure - self.exits) @ np.logaddexp(0, theta)
        return float(misfit + (roughness + _RIDGE * np.sum((theta - self.centre) ** 2)) / 2)

    def solve(self, lambdas: np.ndarray, tolerance: float = 1e-9) -> tuple[np.ndarray, float]:
        """Newton's method with step halving. Returns the Cholesky factor of the Hessian, and the loss."""
        penalty = lambdas[0] * self.bands[0] + lambdas[1] * self.bands[1]
        loss = self.loss(self.theta, lambdas)
        for _ in range(500):
            hessian = penalty.copy()
            hessian[-1] += self.weights() + _RIDGE
            factor = linalg.cholesky_banded(hessian, overwrite_ab=True, check_finite=False)
            slope = self.exits - self.exposure * expit(self.theta) - _RIDGE * (self.theta - self.centre)
            slope -= sum(
                weight * (transposed @ (each @ self.theta))
                for weight, each, transposed in zip(lambdas, self.operators, self.transposed, strict=True)
            )
            step = linalg.cho_solve_banded((factor, False), slope, check_finite=False)
            if slope @ step < tolerance + 1e-14 * loss:
                self.theta = self.theta + step
                return factor, self.loss(self.theta, lambdas)
            # A long step can land where the likelihood is flat, and Newton's method then loses its way.
            step *= min(1, 10 / np.abs(step).max())
            while (trial := self.loss(self.theta + step, lambdas)) > loss * (1 + 1e-14):
                step /= 2
            self.theta, loss = self.theta + step, trial
        raise ArithmeticError("the graduation did not converge")

    def reml(self, lambdas: np.ndarray, tolerance: float) -> float:
        """Minus the log of the marginal likelihood, by Laplace's approximation and up to a constant."""
        factor, loss = self.solve(lambdas, tolerance)
        spectrum = np.add.outer(lambdas[0] * self.spectra[0], lambdas[1] * self.spectra[1])
        return float(loss + np.log(factor[-1]).sum() - np.log(spectrum + _RIDGE).sum() / 2)


def _bands(matrix: sparse.sparray, width: int) -> np.ndarray:
    """LAPACK's upper band storage."""
    return np.array([np.pad(matrix.diagonal(offset), (offset, 0)) for offset in range(width, -1, -1)], order="F")


def _inverse_diagonal(factor: np.ndarray) -> np.ndarray:
    """The diagonal of (UᵀU)⁻¹, from the last block to the first, without forming the rest (Takahashi's recursion)."""
    width, size = len(factor) - 1, factor.shape[1]
    upper = sparse.dia_array((factor, np.arange(width, -1, -1)), shape=(size, size)).tocsr()
    step = max(width, 32)
    diagonal, later = np.empty(size), np.empty((0, 0))
    for start in reversed(range(0, size, step)):
        stop = min(start + step, size)
        block = upper[start:stop, start : stop + len(later)].toarray()
        inverse = linalg.solve_triangular(block[:, : stop - start], np.eye(stop - start))
        link = inverse @ block[:, stop - start :]
        later = inverse @ inverse.T + link @ later @ link.T
        diagonal[start:stop] = np.diag(later)
    return diagonal
