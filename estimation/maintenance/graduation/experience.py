"""Exits and exposure by period, and by age: what is graduated, and what a law is tested against.

See docs/graduation.md.
"""

from collections.abc import Collection, Iterable
from dataclasses import dataclass

import numpy as np
from scipy.special import gammainc

from sojourn.estimation.maintenance.counts import count
from sojourn.estimation.maintenance.graduation.periods import Periods, by_period_and_day
from sojourn.estimation.maintenance.raw import raw_law
from sojourn.records.claims.spells import Spells
from sojourn.settings.maintenance import Method

# An exposure below this is what rounding leaves of none.
NO_EXPOSURE = 1e-9

# A likely break is held against this many periods on each side; the later side counts only if it has some exposure.
_NEIGHBOURS = 2
_LEAST_LATER_EXPOSURE = 10
_FEWEST_BREAK_EXITS = 10
_LEAST_JUMP = 2
_CHANCE_OF_THE_JUMP = 1e-6


@dataclass(frozen=True)
class Experience:
    """Weighted numbers of claims, as [age, period − 1].

    Attributes:
        exits: The exits by any cause.
        exposure: The claims at risk, counted so that exits / exposure is the raw rate of the period.
        passages: The exits into invalidity; None if the fit knows of none.
        ages: The age at entry of each row; None if there is a single row for all ages.
    """

    exits: np.ndarray
    exposure: np.ndarray
    passages: np.ndarray | None
    ages: np.ndarray | None

    @property
    def rates(self) -> np.ndarray:
        """The raw rates; NaN where there is no exposure."""
        return np.divide(self.exits, self.exposure, out=np.full(self.exits.shape, np.nan), where=self.exposure > 0)


def experience(
    spells: Spells, periods: Periods, method: Method, invalidity: int | None, ages: np.ndarray | None = None
) -> Experience:
    """The exits, exposure and passages into invalidity of the spells, as [age, period − 1].

    A claim counts for its weight, and its exit falls in period ⌈exit / length⌉, both in days. The exposure is, by
    method:

        grouped   = present at the start + entrants
        actuarial = present at the start + (entrants − censored) / 2
        exact     = present at the start + Σ over later days d of (entrants − censored on the eve of d) × ahead(d)

    ahead(d) is the chance of exit from day d to the end of the period, over that of the whole period, for all ages
    together. In a period with under 100 exits (10 for a break), it is the share of the observed days that remain.

    The exposure of a cell is never less than its exits. A claim that outlasts the last period is at risk for the whole
    of it, and is not among its censored. There is a row for each of `ages`, or a single one for all ages together.
    `invalidity` is the code of the cause that is a passage.
    """
    shape = (1 if ages is None else len(ages), periods.count)
    exits = np.zeros(shape)
    exposure = np.zeros(shape)
    passages = np.zeros(shape)
    for row, uncut in _spells_by_row(spells.take(spells.entry < periods.last_day), ages):
        of_row = uncut.within(until=periods.last_day)
        column = np.ceil(of_row.exit / periods.length).astype(int) - 1
        exits[row] = np.bincount(column, of_row.exit_weights, periods.count)
        if invalidity is not None:
            passages[row] = np.bincount(column, of_row.exit_weights_for(invalidity), periods.count)
        if method == "exact":
            exposure[row] = _exact_exposure(of_row, periods)
        else:
            at_risk = raw_law(uncut, method, periods.length).steps.at_risk[1 : periods.count + 1]
            exposure[row, : len(at_risk)] = at_risk
    exposure = np.where(exposure > NO_EXPOSURE, exposure, 0)
    return Experience(
        exits=exits, exposure=np.maximum(exposure, exits), passages=None if invalidity is None else passages, ages=ages
    )


def _spells_by_row(spells: Spells, ages: np.ndarray | None) -> Iterable[tuple[int, Spells]]:
    """The spells of each row of a table by age at entry, with the number of that row.

        row = the age, kept from the first of `ages` to the last, − the first of `ages`

    Claimants with no age are in no row. Without `ages`, all are in row 0.
    """
    if ages is None:
        return [(0, spells)]
    with_age = spells.take(np.isfinite(spells.ages))
    rows = np.clip(with_age.ages, ages[0], ages[-1]) - ages[0]
    return with_age.groups(rows.astype(np.int8))


def _exact_exposure(spells: Spells, periods: Periods) -> np.ndarray:
    """The exposure of each period. A claim that joins or leaves within it counts for the chance of exit still ahead:

        exposure = claims at risk on its first day
               + Σ over its later days d of (entries − censorings on the eve of d) × ahead(d)

    Where `ahead` comes from the daily estimate, exits / exposure is exactly the Kaplan-Meier rate of the period. That
    holds for all ages together only, since each age takes the `ahead` of the whole segment.

    ahead(d) is the chance of exit by the end of the period for a claim present as day d begins, over that of a claim
    present from its start. Where exits fall evenly, it is the share of the period's observed days that remain, day d
    included. The exposure is a weighted number of claims, and the arrays are [period − 1, day of the period].
    """
    counts = count(spells)
    joining = by_period_and_day(counts.entries - counts.censored, periods.count, periods.length)
    at_risk = by_period_and_day(counts.at_risk[1:], periods.count, periods.length)
    # On the first day, `ahead` is 1.
    joining[:, 0] = at_risk[:, 0]
    return (joining * periods.ahead).sum(axis=1)


def likely_breaks(observed: Experience, declared: Collection[int]) -> list[int]:
    """The periods, from the second on, whose exits jump like those of a cliff and that are not `declared` as breaks.

    With expected = exposure × the higher of the rates of the two periods before and of the two after, they have

        exits ≥ max(10, 2 × expected),   and a Poisson chance of so many exits under one in a million.

    The rate of a side is (Σ exits + ½) / (Σ exposure + 1), and the later side counts only if its exposure is 10 claims
    or more. Periods are numbered from 1.
    """
    exits = observed.exits[0]
    exposure = observed.exposure[0]

    def rate_over(columns: slice) -> float:
        # Half an exit in one more claim keeps an empty side from having a rate of zero.
        return (exits[columns].sum() + 0.5) / (exposure[columns].sum() + 1)

    found = []
    for column in range(1, len(exits)):
        neighbours_rate = rate_over(slice(max(column - _NEIGHBOURS, 0), column))
        after = slice(column + 1, column + 1 + _NEIGHBOURS)
        if exposure[after].sum() >= _LEAST_LATER_EXPOSURE:
            neighbours_rate = max(neighbours_rate, rate_over(after))
        expected = exposure[column] * neighbours_rate
        jumps = exits[column] >= max(_FEWEST_BREAK_EXITS, _LEAST_JUMP * expected)
        # gammainc(d, m) is the chance that a Poisson count of mean m is d or more.
        if jumps and gammainc(exits[column], expected) < _CHANCE_OF_THE_JUMP:
            found.append(column + 1)
    return [period for period in found if period not in declared]
