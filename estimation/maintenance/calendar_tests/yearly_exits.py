"""The actual and expected exits of the last years of the window, by the time left before the end of each year.

The "lag" of a day is the number of days from it to the end of its year, and the last year ends with the window. Lags
are grouped in spans: span j holds those from LAGS[j] up to LAGS[j + 1] − 1. See docs/alternatives.md.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from sojourn.bundle.annuities import log_survival
from sojourn.bundle.curves import Curve
from sojourn.common.days import YEAR
from sojourn.common.segments import Segment
from sojourn.estimation.maintenance.cells import daily_chances, rows_of
from sojourn.records.claims.pile_signs import RECENT_DAYS
from sojourn.records.claims.spells import Spells

# Each span is a number of whole weeks, so that the days of the week weigh alike in all.
LAGS = np.array([0, 7, 14, 21, 28, 42, 56, 70, 91, 119, 182, 273, 364])
SPANS = len(LAGS) - 1
_EARLIER_YEARS = 3
_LEAST_CHANCE = 1e-12


@dataclass(frozen=True, eq=False)
class YearOfExits:
    """What happened in each span of one year. Expected exits are the law's forces of exit, summed over days at risk.

    Attributes:
        actual: The exits, by span.
        closed_forces: The exits expected of the claims that are not shown as open, by span.
        open_forces: The force of exit borne by one claim that is shown as open, as [profile, span]. Claims of the same
            segment, age, entry and seniority share a profile.
        open_claims: The number of claims of each profile.
    """

    actual: np.ndarray
    closed_forces: np.ndarray
    open_forces: np.ndarray
    open_claims: np.ndarray

    @property
    def expected(self) -> np.ndarray:
        """The exits expected of all claims, by span."""
        return self.closed_forces + self.open_claims @ self.open_forces


@dataclass(frozen=True, eq=False)
class _ClaimsOfYear:
    """The claims of one segment that are at risk in one year. Seniorities are in days.

    Attributes:
        spells: The claims.
        row: Each one's row of the law.
        at_year_end: The seniority that it would have at the end of the year, had it not ended.
        shown_open: Whether the extract shows it as open. None is in an earlier year.
        entry: The seniority after which it is at risk, within the law.
        exit: The last on which it is at risk, within the law.
    """

    spells: Spells
    row: np.ndarray
    at_year_end: np.ndarray
    shown_open: np.ndarray
    entry: np.ndarray
    exit: np.ndarray

    def forces_by_span(self, chosen: np.ndarray, cumulated_force: np.ndarray) -> np.ndarray:
        """The force of exit that the chosen claims bear, as [span, claim].

        With H = −ln S the law's `cumulated_force`, the days at risk (a, b] of a span give H(b) − H(a).
        """
        seniority_at_lags = np.clip(self.at_year_end[chosen] - LAGS[:, None], self.entry[chosen], self.exit[chosen])
        return -np.diff(cumulated_force[self.row[chosen], seniority_at_lags], axis=0)


def last_years(spells: Mapping[Segment, Spells], curves: Mapping[Segment, Curve]) -> list[YearOfExits]:
    """The actual and expected exits of the window's last year, then of the three before it, over all segments.

    Year n ends round(n × 365.25) days before the window does, and is cut into 12 spans of whole weeks, counted back
    from its end. With q(t) the law's chance of exit on day t of a claim, its force is −ln(1 − q(t)). In each span:

        actual        = Σ weight,   over the claims that end in it
        closed forces = Σ weight × Σ force over the days at risk in it,   over the claims that are not shown as open
        open forces   = Σ force over the days at risk in it,   for one claim of each profile that is shown as open

    A profile is a segment, age, entry and seniority, and `open_claims` is the weight of each. A claim that ends bears
    only a part of the force of its last day. One that is shown as open at or past the law's last day is left out.
    """
    daily = {segment: daily_chances(curves[segment]) for segment in spells}
    years = []
    for years_back in range(1 + _EARLIER_YEARS):
        days_back = round(years_back * YEAR)
        segments = [_one_year(spells[segment], curves[segment], daily[segment], days_back) for segment in spells]
        whole = YearOfExits(
            actual=np.sum([segment.actual for segment in segments], axis=0),
            closed_forces=np.sum([segment.closed_forces for segment in segments], axis=0),
            open_forces=np.vstack([segment.open_forces for segment in segments]),
            open_claims=np.concatenate([segment.open_claims for segment in segments]),
        )
        years.append(whole)
    return years


def _one_year(spells: Spells, curve: Curve, daily: np.ndarray, days_back: int) -> YearOfExits:
    """One segment's actual and expected exits, in the year that ends `days_back` days before the window does.

    Span j is the days from LAGS[j] to LAGS[j + 1] − 1 before the year's end, where LAGS is 0, 7, 14, … 364. `daily` has
    the law's chance of exit q(t), as [row of age, day − 1], and the force of day t is μ(t) = −ln(1 − q(t)). In each
    span, over the days that the law covers:

        actual        = Σ weight,   over the claims that end in it
        closed forces = Σ weight × Σ μ(t) over the days at risk in it,   over the claims that are not shown as open
                        − Σ weight × (μ / q − 1) on the day of exit,     over the claims that end in it
        open forces   = Σ μ(t) over the days at risk in it,   for one claim of each profile that is shown as open

    The term taken off is the force that a claim does not bear, since it leaves during its last day. A profile is an
    age, entry and seniority, and `open_claims` is the weight of each. Only the last year has claims shown as open:
    those that have not ended, and were seen in its last 62 days. Any at or past the law's last day is left out.
    """
    claims = _claims_of_year(spells, curve, days_back)
    spells = claims.spells
    cumulated_force = -log_survival(daily)

    ended = np.flatnonzero(spells.event & (spells.exit <= np.minimum(claims.at_year_end, curve.last_day)))
    span_of_exit = np.searchsorted(LAGS, claims.at_year_end[ended] - spells.exit[ended], "right") - 1
    actual = np.bincount(span_of_exit, spells.weight[ended], SPANS)

    not_open = np.flatnonzero(~claims.shown_open)
    closed_forces = claims.forces_by_span(not_open, cumulated_force) @ spells.weight[not_open]
    spared = _force_spared_on_last_day(daily, cumulated_force, claims.row[ended], claims.exit[ended])
    closed_forces -= np.bincount(span_of_exit, spells.weight[ended] * spared, SPANS)

    # A claim past the end of the law tells nothing of it.
    running = np.flatnonzero(claims.shown_open & (claims.at_year_end < curve.last_day))
    # One number stands for each combination of age, entry and seniority.
    days = curve.last_day + 1
    profile = (claims.row[running].astype(int) * days + claims.entry[running]) * days + claims.at_year_end[running]
    _, first_of_profile, profile_number = np.unique(profile, return_index=True, return_inverse=True)
    return YearOfExits(
        actual=actual,
        closed_forces=np.maximum(closed_forces, 0),
        open_forces=claims.forces_by_span(running[first_of_profile], cumulated_force).T,
        open_claims=np.bincount(profile_number, spells.weight[running]),
    )


def _claims_of_year(spells: Spells, curve: Curve, days_back: int) -> _ClaimsOfYear:
    """Select the claims that are at risk in the year which ends so many days before the window does.

    All are seniorities in days. A claim's `horizon` is the one that it would have at the window's end.

        at year end = horizon − days_back
        chosen      = entry < at year end, and exit > at year end − 364
        shown open  = it has not ended, exit > at year end − 62, and the year is the last

    A claim shown as open is at risk up to the year's end. Entries and exits are capped at the law's last day, and `row`
    is each claim's row of the law, by its age.
    """
    at_year_end = spells.traits["horizon"] - days_back
    chosen = np.flatnonzero((spells.entry < at_year_end) & (spells.exit > at_year_end - LAGS[-1]))
    # Only the age is needed of the traits, and copying the others would be slow.
    traits = {} if curve.ages is None else {"age": spells.traits["age"]}
    spells = replace(spells, traits=traits).take(chosen)
    at_year_end = at_year_end[chosen]
    # An open claim that was last paid in the last two months is shown as open all the same, and runs to the end.
    shown_open = ~spells.event & (spells.exit > at_year_end - RECENT_DAYS) & (days_back == 0)
    return _ClaimsOfYear(
        spells=spells,
        row=rows_of(curve, spells),
        at_year_end=at_year_end,
        shown_open=shown_open,
        entry=np.minimum(spells.entry, curve.last_day),
        exit=np.minimum(np.where(shown_open, at_year_end, spells.exit), curve.last_day),
    )


def _force_spared_on_last_day(
    daily: np.ndarray, cumulated_force: np.ndarray, row: np.ndarray, last_day: np.ndarray
) -> np.ndarray:
    """The part of its last day's force that a claim which ends does not bear, since it leaves during that day.

    A day of force μ and chance of exit q gives q exits for each claim at risk, and not μ. The excess μ − q is taken
    from the share q that exits, which spares each of them μ / q − 1.

    For each claim, `row` is its row of age and `last_day` its seniority at exit. q is read in `daily`, as [row,
    day − 1], and μ = −ln(1 − q) is that day's rise in `cumulated_force`, which is −ln S as [row, day].
    """
    chance = np.clip(daily[row, last_day - 1], _LEAST_CHANCE, 1)
    force = cumulated_force[row, last_day] - cumulated_force[row, last_day - 1]
    return np.maximum(force / chance - 1, 0)
