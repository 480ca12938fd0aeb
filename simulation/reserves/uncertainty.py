"""How far the total may be from its best estimate: chance in the claims, and error in the law.

See docs/reserves.md.
"""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import NormalDist

import numpy as np
import pandas as pd

from sojourn.bundle.curves import Curve
from sojourn.common.notices import Progress
from sojourn.common.phrases import Phrase
from sojourn.settings.reserves import ReserveSettings
from sojourn.simulation.reserves.cohorts import Cohort
from sojourn.simulation.reserves.discounting import Discounting
from sojourn.simulation.reserves.messages import claims as messages
from sojourn.simulation.reserves.pending_invalidity import PendingInvalidity
from sojourn.simulation.reserves.portfolio import Portfolio

# How many times the rates of a raw law are resampled. A graduated law comes with its own draws.
_RESAMPLINGS = 400
# An outcome is one claim in one simulation. These bound the memory in use at a time, and the time of a run.
_OUTCOMES_A_BLOCK = 2_000_000
_MOST_OUTCOMES = 5_000_000_000
# A shorter simulation takes a few seconds, and does not report its progress.
_OUTCOMES_OF_A_LONG_RUN = 100_000_000
# An estimation error below this share of the total is rounding noise.
_NEGLIGIBLE_ERROR = 1e-9
# No quantile of a normal law that a float can hold lies further from its mean, in standard deviations.
_WIDEST_DEVIATION = 40


@dataclass(frozen=True, eq=False)
class Uncertainty:
    """The spread of the total, without margin.

    Attributes:
        table: quantiles.csv.
        process_error: The standard deviation due to chance in the claims, in money.
        estimation_error: That due to the sampling error of the law; None for a supplied table, which gives none, or if
            no claim is in incapacity.
    """

    table: pd.DataFrame
    process_error: float
    estimation_error: float | None


def uncertainty_of(
    portfolio: Portfolio,
    pending: PendingInvalidity | None,
    best_estimate: float,
    settings: ReserveSettings,
    progress: Progress,
) -> Uncertainty:
    """The quantiles of the total at each level of `--quantiles`, under each source of uncertainty and under both:

        process    = the quantile of the simulated totals, shifted so that their mean is the best estimate
        estimation = best estimate + estimation error × the quantile of the standard normal law
        total      = the quantile of a simulated total plus an independent normal estimation error

    All are present values, without margin. The same seed gives the same figures.

    A simulated total is the present value of the benefits when each claim's end is drawn from its law. The process
    error is the standard deviation of these totals. The estimation error is that of the best estimate over the other
    laws that the fit could as well have given. Both are in money. With a supplied table, or no claim in incapacity,
    there is no estimation error: `estimation` is NaN, and `total` equals `process`.
    """
    if len(portfolio.status) * settings.simulations > _MOST_OUTCOMES:
        raise messages.too_many_simulations(_MOST_OUTCOMES)
    net_rate = Discounting.of(settings).net_rate
    random = np.random.default_rng(settings.seed)

    totals = _simulated_totals(portfolio, pending, net_rate, random, settings.simulations, progress)
    # The mean is known exactly, so the simulations give only the spread around it.
    totals += best_estimate - totals.mean()
    progress(
        Phrase("Valuing the claims under other likely laws", "Évaluation des sinistres sous d'autres lois plausibles")
    )
    error = _estimation_error(portfolio, pending, net_rate, random)

    levels = np.array(settings.quantiles)
    table = pd.DataFrame({"quantile": levels, "process": np.quantile(totals, levels), "estimation": np.nan})
    if error is not None:
        table["estimation"] = [best_estimate + error * NormalDist().inv_cdf(level) for level in levels]
    table["total"] = [_quantile_with_error(totals, error, level) for level in levels]
    return Uncertainty(table, process_error=float(totals.std(ddof=1)), estimation_error=error)


def _quantile_with_error(totals: np.ndarray, error: float | None, level: float) -> float:
    """The quantile of a simulated total plus a normal error. With Φ the normal distribution, it is the x at which

        mean over the simulations of Φ((x − total) / error) = level

    With no error to speak of, it is the plain quantile of the totals.
    """
    from scipy import optimize, special

    if error is None or error <= _NEGLIGIBLE_ERROR * np.abs(totals).max():
        return float(np.quantile(totals, level))

    def excess_probability(amount: float) -> float:
        return special.ndtr((amount - totals) / error).mean() - level

    lowest = totals.min() - _WIDEST_DEVIATION * error
    highest = totals.max() + _WIDEST_DEVIATION * error
    return float(optimize.brentq(excess_probability, lowest, highest))


def _simulated_totals(
    portfolio: Portfolio,
    pending: PendingInvalidity | None,
    net_rate: float,
    random: np.random.Generator,
    simulations: int,
    progress: Progress,
) -> np.ndarray:
    """For each simulation, the present value of all that the claims are paid. Claims are drawn independently.

    With s a claim's seniority in days, T its last day as drawn from its law, and v(d) = (1 + net_rate) ^ (−d / 365.25):

        total = Σ over claims of daily benefit × Σ over its payable days s < t ≤ T of level(t) × v(t − s)
              + Σ over the exits drawn as passages of daily annuity × v(T − s) × Σ over u from 1 to U of v(u)

    level(t) is the share of the benefit due on day t, and U the drawn length in days of the new annuity, cut at the age
    limit. Annuities in payment are in the first sum, at level 1. Simulations go in blocks only to bound the memory.

    Whether a claim has already ended, under late closures, is not drawn: its amounts are weighted by their chances.
    """
    claim_count = len(portfolio.status)
    is_long_run = claim_count * simulations > _OUTCOMES_OF_A_LONG_RUN
    totals = np.zeros(simulations)
    claims_done = 0
    percent_shown = None
    for cohort in [*portfolio.incapacity, *portfolio.invalidity]:
        percent_done = 10 * (10 * claims_done // claim_count)
        if percent_shown is None or (is_long_run and percent_done > percent_shown):
            progress(
                Phrase(
                    "Simulating the claims {n} times ({done}% done)",
                    "Simulation des sinistres, {n} fois (avancement : {done} %)",
                    n=simulations,
                    done=percent_done,
                )
            )
            percent_shown = percent_done

        block_count = math.ceil(simulations * len(cohort.claims) / _OUTCOMES_A_BLOCK)
        for block in np.array_split(np.arange(simulations), block_count):
            outcomes = cohort.simulate(net_rate, random, len(block))
            totals[block] += outcomes.present_value.sum(axis=1)
            if pending is not None and cohort.has_passages:
                age = portfolio.age[cohort.claims]
                daily_annuity = portfolio.daily_annuity[cohort.claims]
                totals[block] += pending.simulate(cohort, outcomes.exit_day, age, daily_annuity, random)
        claims_done += len(cohort.claims)
    return totals


def _estimation_error(
    portfolio: Portfolio, pending: PendingInvalidity | None, net_rate: float, random: np.random.Generator
) -> float | None:
    """The standard deviation of the best estimate over the laws that the fit could as well have given:

        √(Σ over segments of the variance of the segment's total over the draws of its law)

    Segments are fitted on different claims, so their variances add. The invalidity table is taken as certain. The
    result is None for a supplied table, which has no draws, or if no claim is in incapacity.

    A segment's total is the expected present value, at `net_rate`, of its incapacity benefits and of the annuities that
    may follow them. A graduated law stores its draws. A raw law's rates are drawn 400 times, as Binomial(claims at
    risk, rate) / claims at risk, and its shares of passages likewise among the exits. The variance is the sample's,
    with the divisor draws − 1.
    """
    cohorts_by_curve: dict[Curve, list[Cohort]] = defaultdict(list)
    for cohort in portfolio.incapacity:
        cohorts_by_curve[cohort.curve].append(cohort)
    if not cohorts_by_curve:
        return None

    variance = 0.0
    for curve, cohorts in cohorts_by_curve.items():
        likely_rates = curve.likely_rates(random, _RESAMPLINGS)
        if likely_rates is None:
            return None
        totals = _incapacity_by_draw(cohorts, net_rate, likely_rates)
        if pending is not None and curve.passage is not None:
            passage_factors = curve.likely_passages(random, len(likely_rates))
            for cohort in cohorts:
                age = portfolio.age[cohort.claims]
                daily_annuity = portfolio.daily_annuity[cohort.claims]
                totals += pending.totals_under_likely_laws(cohort, age, daily_annuity, likely_rates, passage_factors)
        variance += totals.var(ddof=1)
    return float(np.sqrt(variance))


def _incapacity_by_draw(cohorts: Sequence[Cohort], net_rate: float, likely_rates: np.ndarray) -> np.ndarray:
    """The total incapacity of the cohorts of one segment, under each draw of its exit rates."""
    by_cohort = [cohort.present_values(net_rate, likely_rates).sum(axis=1) for cohort in cohorts]
    return np.sum(by_cohort, axis=0)
