"""Whittaker-Henderson graduation by penalised likelihood, in one dimension or two. See docs/graduation.md.

With d exits out of an exposure n in each cell, the logits θ of the rates q = 1 / (1 + exp(−θ)) minimise

    loss(θ) = − Σ [d ln q + (n − d) ln(1 − q)]
              + ½ λ Σ (second differences of θ along periods)²
              + ½ λ_age Σ (second differences of θ along ages)²

A constant is not penalised, so expected exits add up to actual exits.
"""

from collections.abc import Collection
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy import linalg, optimize, sparse
from scipy.special import expit, logit

from sojourn.estimation.banded import inverse_diagonal, upper_bands

# The range of ln λ that REML searches.
_LOG_BOUNDS = (np.log(1e-2), np.log(1e7))
# The loss also has ½ × this × Σ (θ − the overall logit)². That keeps the logits finite where a stretch between breaks
# has no exposure, no exit or no survivor.
_RIDGE = 1e-6
# A logit with a larger standard error than this would scatter its draws to 0 and 1, whatever the rate.
_WIDEST_DRAW = 2.0

_MOST_NEWTON_STEPS = 500
# A longer step on a logit can land where the likelihood is flat, and Newton's method then loses its way.
_LONGEST_STEP = 10
# The relative error of the loss that is due to rounding alone.
_ROUNDING = 1e-14


class _Precision(NamedTuple):
    """How closely λ is sought: the size of the first grid, and the tolerances on ln λ and on the loss of each trial."""

    grid_points: int
    log_lambda: float
    loss: float


_FINE = _Precision(grid_points=10, log_lambda=0.002, loss=1e-9)
# On a large table by age each trial is slow, and a fifth more or less on λ does not show in the rates.
_COARSE = _Precision(grid_points=5, log_lambda=0.2, loss=1e-2)
_LARGE_TABLE = 200
_REML_TOLERANCE = 0.05
# The search first steps this far on ln λ, towards the middle of its range.
_FIRST_STEP = 2
_MIDDLE_LOG_LAMBDA = 5


@dataclass(frozen=True)
class Smoothed:
    """A graduation. The first three arrays are [age, period].

    Attributes:
        logits: The graduated rates, as θ = ln(q / (1 − q)).
        error: The standard error of each logit, given λ: the root of the diagonal of the inverse Hessian of the loss.
        leverage: The weight of each cell's own data in its logit. Their sum is the degrees of freedom.
        smoothing: λ along periods.
        age_smoothing: λ along ages; None if there is a single row.
        cholesky: The banded Cholesky factor U of the Hessian, with the cells numbered period by period.
    """

    logits: np.ndarray
    error: np.ndarray
    leverage: np.ndarray
    smoothing: float
    age_smoothing: float | None
    cholesky: np.ndarray

    @property
    def rates(self) -> np.ndarray:
        return expit(self.logits)

    def draws(self, random: np.random.Generator, count: int) -> np.ndarray:
        """Likely values of the rates, as [draw, age, period], from the normal approximation to the posterior.

            drawn logit = θ + (U⁻¹ z) × min(1, 2 / the standard error of θ),   where z is standard normal
            drawn rate = 1 / (1 + exp(−drawn logit))

        θ are the graduated `logits`. U is the Cholesky factor of the Hessian of the graduation's loss, so U⁻¹ z has the
        covariance of θ. LAPACK's `dtbtrs` solves U x = z, in which the cells are numbered period × ages + age.
        """
        ages, periods = self.logits.shape
        noise, _ = linalg.lapack.dtbtrs(self.cholesky, random.standard_normal((self.logits.size, count)))
        noise = noise.T.reshape(count, periods, ages).transpose(0, 2, 1)
        return expit(self.logits + noise * np.minimum(1, _WIDEST_DRAW / self.error))


def whittaker(
    exits: np.ndarray,
    exposure: np.ndarray,
    breaks: Collection[int] = (),
    smoothing: float | None = None,
    age_smoothing: float | None = None,
) -> Smoothed:
    """Graduate the rates `exits / exposure`, both [age, period]. A λ that is not given is chosen by REML.

    With d exits out of an exposure n in each cell, the logits θ of the rates q = 1 / (1 + exp(−θ)) minimise

        loss = − Σ [d ln q + (n − d) ln(1 − q)]
               + ½ smoothing × Σ (second differences of θ along periods)²
               + ½ age_smoothing × Σ (second differences of θ along ages)²
               + ½ × 10⁻⁶ × Σ (θ − the logit of the overall rate)²

    The overall rate is (Σ d + ½) / (Σ n + 1). The two smoothings are the λ. REML takes those, between 10⁻² and 10⁷,
    under which the exits have the highest marginal likelihood. With v a cell's entry on the diagonal of the inverse
    Hessian of the loss:

        error of its logit = √v        leverage = v × n q (1 − q)

    `breaks` are columns, counted from 0. No difference along periods involves one, so that it keeps its own level, and
    its two sides are smoothed apart.

    >>> exits, exposure = np.array([[50.0, 40.0, 50.0]]), np.full((1, 3), 100.0)
    >>> whittaker(exits, exposure, smoothing=1e7).rates.round(4).tolist()
    [[0.4667, 0.4667, 0.4667]]
    >>> whittaker(exits, exposure, breaks=[1]).rates.round(4).tolist()
    [[0.5, 0.4, 0.5]]
    """
    ages, periods = exits.shape
    likelihood = _PenalisedLikelihood(exits, exposure, breaks)
    is_large = ages > 1 and exits.size > _LARGE_TABLE
    lambdas = _choose_lambdas(likelihood, (smoothing, age_smoothing), _COARSE if is_large else _FINE)
    cholesky, _ = likelihood.minimise(lambdas, _FINE.loss)
    variance = inverse_diagonal(cholesky)

    def as_table(by_cell: np.ndarray) -> np.ndarray:
        return by_cell.reshape(periods, ages).T

    return Smoothed(
        logits=as_table(likelihood.logits),
        error=as_table(np.sqrt(variance)),
        leverage=as_table(variance * likelihood.information()),
        smoothing=float(lambdas[0]),
        age_smoothing=float(lambdas[1]) if ages > 1 else None,
        cholesky=cholesky,
    )


def _choose_lambdas(
    likelihood: "_PenalisedLikelihood", given: tuple[float | None, float | None], precision: _Precision
) -> np.ndarray:
    """λ along periods and along ages: those that are `given`, and for the others those that minimise REML's criterion.

        criterion = least loss + ½ ln det(Hessian of the loss) − ½ ln det(Hessian of its penalties alone)

    The loss is minus the binomial log-likelihood of the exits, plus ½ λ × Σ (second differences of the logits)² along
    each dimension, and a faint ridge. Each λ is sought between 10⁻² and 10⁷, on its logarithm: first on a grid, and
    then by Nelder and Mead's simplex, to the tolerances of `precision`.

    A dimension that has no second difference has nothing to smooth, and its λ is left at 1.
    """
    lambdas = np.array([1.0 if value is None else value for value in given], dtype=float)
    is_free = np.array([value is None for value in given])
    is_free &= [penalty.has_differences for penalty in likelihood.penalties]
    if not is_free.any():
        return lambdas

    def criterion(log_lambdas: np.ndarray | float) -> float:
        trial = lambdas.copy()
        trial[is_free] = np.exp(log_lambdas)
        return likelihood.reml(trial, precision.loss)

    # The criterion can have several minima, so a coarse grid chooses where to search, from the smoothest down.
    grid = np.linspace(*_LOG_BOUNDS, precision.grid_points)[::-1]
    best_on_grid = grid[np.argmin([criterion(log_lambda) for log_lambda in grid])]
    start = np.full(is_free.sum(), best_on_grid)
    step = -_FIRST_STEP if best_on_grid > _MIDDLE_LOG_LAMBDA else _FIRST_STEP
    simplex = np.vstack([start, start + np.eye(len(start)) * step])
    options = {"initial_simplex": simplex, "xatol": precision.log_lambda, "fatol": _REML_TOLERANCE}
    best = optimize.minimize(criterion, start, method="Nelder-Mead", bounds=[_LOG_BOUNDS] * len(start), options=options)
    lambdas[is_free] = np.exp(best.x)
    return lambdas


def _second_differences(size: int, breaks: Collection[int] = ()) -> np.ndarray:
    """The matrix whose rows give θ(k) − 2 θ(k + 1) + θ(k + 2), for each three neighbours of which none is a break."""
    differences = np.diff(np.eye(size), 2, axis=0)
    break_columns = [column for column in breaks if 0 <= column < size]
    touches_a_break = differences[:, break_columns].any(axis=1)
    return differences[~touches_a_break]


class _Penalty:
    """The roughness ‖Dθ‖² of a table along one of its dimensions.

    Attributes:
        operator: D, which gives every second difference of the table from its cells.
        bands: DᵀD, in band storage.
        eigenvalues: Those of DᵀD on a single line of the table, whose second differences are `on_one_line`.
    """

    def __init__(self, on_one_line: np.ndarray, operator: sparse.sparray, band_width: int) -> None:
        """Keep what the roughness ‖Dθ‖² of a table of logits θ needs, along its periods or along its ages.

            bands = DᵀD, as its diagonal and the `band_width` diagonals above it
            eigenvalues = those of dᵀd: the squares of the singular values of d, and then zeros

        D is the `operator`, which gives every second difference of the table from its cells. d is `on_one_line`,
        [difference, cell], which does the same for a single line of the table.
        """
        count, cells = on_one_line.shape
        self.has_differences = count > 0
        self.operator = operator
        self._transposed = operator.T
        self.bands = upper_bands(operator.T @ operator, band_width)
        self.eigenvalues = np.zeros(cells)
        if self.has_differences:
            self.eigenvalues[:count] = linalg.svdvals(on_one_line) ** 2

    def roughness(self, logits: np.ndarray) -> float:
        return np.sum((self.operator @ logits) ** 2)

    def gradient(self, logits: np.ndarray) -> np.ndarray:
        """The gradient of half the roughness: DᵀDθ."""
        return self._transposed @ (self.operator @ logits)


class _PenalisedLikelihood:
    """The loss of one table. Its cells are numbered period by period, which makes every matrix banded.

    `lambdas` is always a pair: along periods, then along ages. `logits` keeps the last solution, from which the next
    search starts.
    """

    def __init__(self, exits: np.ndarray, exposure: np.ndarray, breaks: Collection[int]) -> None:
        """Lay out a table of [age, period] as one vector, and start every logit at that of the overall rate.

            position of a cell = period × the number of ages + age,   both counted from 0
            overall rate = (Σ exits + ½) / (Σ exposure + 1)

        Each penalty has the matrix D of the second differences θ(k) − 2 θ(k + 1) + θ(k + 2) of that vector: the first
        along periods, without those that touch one of the `breaks`, and the second along ages. A Kronecker product
        repeats the differences of one line for every age, or for every period.
        """
        ages, periods = exits.shape
        self.exits = exits.T.ravel()
        self.exposure = exposure.T.ravel()
        # A second difference along periods spans two whole columns of ages.
        band_width = min(2 * ages, exits.size - 1)
        by_period = _second_differences(periods, breaks)
        by_age = _second_differences(ages)
        self.penalties = (
            _Penalty(by_period, sparse.kron(sparse.csr_array(by_period), sparse.eye(ages), "csr"), band_width),
            _Penalty(by_age, sparse.kron(sparse.eye(periods), sparse.csr_array(by_age), "csr"), band_width),
        )
        # Half an exit and half a survivor keep the overall logit finite.
        self.overall_logit = logit((self.exits.sum() + 0.5) / (self.exposure.sum() + 1))
        self.logits = np.full(exits.size, self.overall_logit)

    def information(self) -> np.ndarray:
        """The binomial information of each cell on its logit: n q (1 − q)."""
        return self.exposure * expit(self.logits) * expit(-self.logits)

    def loss(self, logits: np.ndarray, lambdas: np.ndarray) -> float:
        """Minus the binomial log-likelihood of these logits θ, plus the penalties on their roughness.

            loss = − Σ [d ln q + (n − d) ln(1 − q)]
                   + ½ lambdas[0] × Σ (second differences of θ along periods)²
                   + ½ lambdas[1] × Σ (second differences of θ along ages)²
                   + ½ × 10⁻⁶ × Σ (θ − the logit of the overall rate)²

        A cell has d exits out of an exposure n, and the rate q = 1 / (1 + exp(−θ)). So −ln q = ln(1 + exp(−θ)).
        """
        by_period, by_age = self.penalties
        misfit = self.exits @ np.logaddexp(0, -logits) + (self.exposure - self.exits) @ np.logaddexp(0, logits)
        roughness = lambdas[0] * by_period.roughness(logits) + lambdas[1] * by_age.roughness(logits)
        ridge = _RIDGE * np.sum((logits - self.overall_logit) ** 2)
        return float(misfit + (roughness + ridge) / 2)

    def _descent(self, lambdas: np.ndarray) -> np.ndarray:
        """Minus the gradient of the penalised loss, at the current `logits`.

            descent = d − n q − ridge × (θ − the logit of the overall rate) − Σ λ DᵀDθ

        A cell has d exits out of an exposure n, a logit θ and a rate q = 1 / (1 + exp(−θ)). D takes the second
        differences of θ, and Σ λ is over the two dimensions: periods, then ages. The ridge is 10⁻⁶.
        """
        by_period, by_age = self.penalties
        residuals = self.exits - self.exposure * expit(self.logits) - _RIDGE * (self.logits - self.overall_logit)
        return residuals - (lambdas[0] * by_period.gradient(self.logits) + lambdas[1] * by_age.gradient(self.logits))

    def minimise(self, lambdas: np.ndarray, tolerance: float) -> tuple[np.ndarray, float]:
        """Move `logits` to the least loss. Returns the Cholesky factor of the Hessian, and that loss.

            loss = − Σ [d ln q + (n − d) ln(1 − q)] + ½ Σ λ ‖Dθ‖² + ½ ridge × Σ (θ − the logit of the overall rate)²

        A cell has d exits out of an exposure n, a logit θ and a rate q = 1 / (1 + exp(−θ)). D takes the second
        differences of θ, and Σ λ is over the two dimensions: periods, then ages. The ridge is 10⁻⁶.

        This is Newton's method. A step moves no logit by more than 10, and is halved until it lowers the loss:

            Hessian = diag(n q (1 − q) + ridge) + Σ λ DᵀD
            step    = Hessian⁻¹ × minus the gradient

        It ends when step × minus the gradient, which is twice the gain that the step promises, is below `tolerance`.
        """
        by_period, by_age = self.penalties
        penalty_bands = lambdas[0] * by_period.bands + lambdas[1] * by_age.bands
        loss = self.loss(self.logits, lambdas)
        for _ in range(_MOST_NEWTON_STEPS):
            hessian = penalty_bands.copy()
            # The last band is the diagonal.
            hessian[-1] += self.information() + _RIDGE
            cholesky = linalg.cholesky_banded(hessian, overwrite_ab=True, check_finite=False)
            descent = self._descent(lambdas)
            step = linalg.cho_solve_banded((cholesky, False), descent, check_finite=False)
            if descent @ step < tolerance + _ROUNDING * loss:
                self.logits = self.logits + step
                return cholesky, self.loss(self.logits, lambdas)

            step *= min(1, _LONGEST_STEP / np.abs(step).max())
            trial_loss = self.loss(self.logits + step, lambdas)
            while trial_loss > loss * (1 + _ROUNDING):
                step /= 2
                trial_loss = self.loss(self.logits + step, lambdas)
            self.logits = self.logits + step
            loss = trial_loss
        raise ArithmeticError("the graduation did not converge")

    def reml(self, lambdas: np.ndarray, tolerance: float) -> float:
        """Minus the log of the marginal likelihood of λ, by Laplace's approximation and up to a constant.

            criterion = least loss + ½ ln det(Hessian) − ½ ln det(Σ λ DᵀD + ridge)

        REML chooses the λ with the lowest criterion.

        The loss is minus the binomial log-likelihood of the logits θ, plus ½ Σ λ ‖Dθ‖² and a ridge of 10⁻⁶. D takes
        second differences, and Σ is over the two dimensions: periods, then ages. The Hessian is that of the loss at its
        least. The last row of `cholesky` is the diagonal of its Cholesky factor.
        """
        by_period, by_age = self.penalties
        cholesky, loss = self.minimise(lambdas, tolerance)
        half_log_det_hessian = np.log(cholesky[-1]).sum()
        # Each eigenvalue of the whole penalty is the sum of one along periods and one along ages.
        eigenvalues = np.add.outer(lambdas[0] * by_period.eigenvalues, lambdas[1] * by_age.eigenvalues)
        half_log_det_penalty = np.log(eigenvalues + _RIDGE).sum() / 2
        return float(loss + half_log_det_hessian - half_log_det_penalty)
