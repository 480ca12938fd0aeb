"""Synthetic claims drawn from known laws, and the true reserve of the open ones. Nothing here imports Sojourn."""

from dataclasses import dataclass, field

import numpy as np
import pandas as pd

EXTRACT = np.datetime64("2025-12-31")
LAST_YEAR = 2025
MAX_DAYS = 1095
DISCOUNT_RATE = 0.02
_DAYS = np.arange(1, MAX_DAYS + 1)
_FORCE = 0.0035 + 0.05 / (1 + _DAYS / 14) ** 1.2


@dataclass(frozen=True)
class Book:
    """A book of claims, and what happens to it or to its extract.

    - `yearly_trend` multiplies the force of exit from one year of occurrence to the next; `gradual` spreads that
      change over the year.
    - `mean_delay` is in days, from the end of a claim to the keying of its closure: a gamma law of `delay_shape`.
    - `paid_within`: open claims carry the last day paid as their end date, one of so many days up to the extract.
    - `slow_year` is a calendar year in which every claim has a force of exit 25% lower.
    - `season` is the amplitude of the yearly wave in new claims and in the force of exit.
    - `deductibles` gives the share of the contracts that have each.
    """

    claims_a_year: int = 5000
    years: int = 8
    yearly_trend: float = 1.0
    gradual: bool = False
    mean_delay: float = 0.0
    delay_shape: float = 1.0
    paid_within: int = 0
    with_reasons: bool = True
    slow_year: int | None = None
    season: float = 0.0
    heaped_on_weeks: bool = False
    deductibles: dict[int, float] = field(default_factory=lambda: {0: 1.0})


@dataclass(frozen=True)
class Extract:
    """The file of all claims, the file of those that it shows as open, and what will really be paid for them."""

    claims: pd.DataFrame
    open_claims: pd.DataFrame
    true_reserve: float


def daily_force(book, start):
    """The force of exit on each day of a claim that starts on each of these dates, as [date, day]."""
    year = start.astype("M8[Y]").astype(int) + 1970
    years_ago = (EXTRACT - start).astype(int) / 365.25 if book.gradual else LAST_YEAR - year
    force = _FORCE * (book.yearly_trend ** (book.years / 2 - years_ago))[:, None]
    calendar = start[:, None] + (_DAYS - 1)
    if book.slow_year:
        force = force * np.where(calendar.astype("M8[Y]").astype(int) + 1970 == book.slow_year, 0.75, 1)
    force = force * (1 - book.season * _winter(calendar))
    if book.heaped_on_weeks:
        # Seven exits in ten wait for the end of the claim's current week.
        of_the_week = np.add.reduceat(force, np.arange(0, MAX_DAYS, 7), axis=1)
        force = 0.3 * force
        force[:, 6::7] += 0.7 * of_the_week[:, : MAX_DAYS // 7]
    force[:, -1] = np.inf
    return force


def _winter(dates):
    """1 on New Year's Day, and −1 at midsummer."""
    return np.cos(2 * np.pi * dates.astype(int) / 365.25)


def draw_extract(book, seed):
    random = np.random.default_rng(seed)
    dates = np.arange(np.datetime64(f"{LAST_YEAR - book.years + 1}-01-01"), EXTRACT + 1)
    new_claims = random.poisson(book.claims_a_year / 365.25 * (1 + book.season * _winter(dates)))
    cumulated = daily_force(book, dates).cumsum(axis=1)
    cohort = np.repeat(np.arange(len(dates)), new_claims)
    duration = np.concatenate(
        [
            1 + np.searchsorted(row, random.exponential(size=count))
            for row, count in zip(cumulated, new_claims, strict=True)
        ]
    )
    size = len(cohort)
    start = dates[cohort]
    end = start + duration - 1
    deductible = random.choice(list(book.deductibles), size, p=list(book.deductibles.values()))
    benefit = random.lognormal(np.log(60), 0.25, size).round(2)
    delay = np.floor(random.gamma(book.delay_shape, book.mean_delay / book.delay_shape, size) + 0.5).astype(int)
    # A claim that ends within its deductible, or is still in it, is not known to the insurer.
    known = (duration > deductible) & (start + deductible <= EXTRACT)
    shown_open = end + delay > EXTRACT

    claims = pd.DataFrame(
        {
            "claim_id": np.char.add("SYN", np.arange(size).astype(str)),
            "start_date": start,
            "paid_from": start + deductible,
            "end_date": np.where(shown_open, np.datetime64("NaT"), end),
            "exit_reason": np.where(shown_open, "", "recovery"),
            "daily_benefit": benefit,
            "synthetic": 1,
        }
    )
    if book.paid_within:
        last_paid = np.maximum(EXTRACT - random.integers(0, book.paid_within, size), start + deductible)
        claims["end_date"] = np.where(shown_open, last_paid, end)
    if not book.with_reasons:
        claims = claims.drop(columns="exit_reason")
    running = known & (end > EXTRACT)
    seniority = (EXTRACT - start[running]).astype(int) + 1
    reserve = _expected_days(cumulated[cohort[running]], seniority) @ benefit[running]
    return Extract(claims[known], claims[known & shown_open], float(reserve))


def _expected_days(cumulated, seniority):
    """The discounted days that remain to each claim. Day t is paid if the claim outlasts day t − 1."""
    before_the_day = np.column_stack([np.zeros(len(cumulated)), cumulated[:, :-1]])
    today = cumulated[np.arange(len(cumulated)), seniority - 1]
    ahead = _DAYS - seniority[:, None]
    paid = np.where(ahead > 0, np.exp(np.minimum(today[:, None] - before_the_day, 0)), 0)
    return (paid / (1 + DISCOUNT_RATE) ** (ahead / 365.25)).sum(axis=1)
