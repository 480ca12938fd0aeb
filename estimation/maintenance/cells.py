"""Actual exits, and those that a law expects of the same days at risk, by band of seniority and group of claims."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from sojourn.bundle.curves import Curve
from sojourn.bundle.tilts import BANDS, CERTAIN, OTHERS, PASSAGES, band_of
from sojourn.records.claims.spells import Spells

# Passages into invalidity, and all the other exits.
_KINDS = 2


@dataclass(frozen=True, eq=False)
class Cells:
    """Weighted numbers of exits. Both arrays end with the axes [kind of exit, band of seniority, group of claims].

    Attributes:
        actual: The exits that were seen.
        expected: Those that the law expects.
    """

    actual: np.ndarray
    expected: np.ndarray


class _DaysAtRisk(NamedTuple):
    """For each claim: its `row` of the curve, its `group`, its weight, and its whole days (entry, exit] on it."""

    row: np.ndarray
    group: np.ndarray
    weight: np.ndarray
    entry: np.ndarray
    exit: np.ndarray

    def lasting_beyond(self, day: int) -> "_DaysAtRisk":
        claims = np.flatnonzero(self.exit > day)
        return _DaysAtRisk(*(values[claims] for values in self))


def rows_of(curve: Curve, spells: Spells) -> np.ndarray:
    """Each claim's row of the curve, by its age at entry. A claim of unknown age takes the middle row."""
    if curve.ages is None:
        return np.zeros(len(spells), dtype=np.int8)
    return curve.row_of(spells.ages)


def daily_chances(curve: Curve) -> np.ndarray:
    """The chance of exit on each day, given presence, as [row of the curve, day − 1]."""
    return np.array([curve.daily(row) for row in range(len(curve.rates))])


def exit_cells(
    spells: Spells, curve: Curve, groups: np.ndarray, size: int, invalidity: int | None, *, every_day: bool = False
) -> Cells:
    """Count the actual and expected exits of some claims, as [kind of exit, band of seniority, group].

    With q(t) the law's chance of that kind of exit on day t, at the claim's age, each band and group has

        actual   = Σ over claims of weight,            for those that end by that kind of exit in the band
        expected = Σ over claims of weight × Σ q(t),   over the claim's days at risk t that fall in the band

    The two kinds are passages into invalidity and all other exits. The bands end on days 30, 90, 180, 360, 540, 720,
    1,080, 1,440 and 1,800, and the last has no end. Only the days that the law covers are counted, but a closed law
    takes later exits as those of its closing day. See docs/alternatives.md.

    Args:
        spells: The claims.
        curve: The law.
        groups: The group of each claim, from 0 to `size` − 1.
        size: The number of groups.
        invalidity: The code of the cause that is a passage, if there is one.
        every_day: Whether to count also the days whose chance of exit is 90% or more. The contract sets such a day, so
            it says nothing of the level of the rates.
    """
    daily = daily_chances(curve)
    # Day t is at position t − 1, and the law covers the days after its first day.
    is_observed = np.arange(curve.last_day) >= curve.first_day
    counted_days = (every_day | (daily < CERTAIN)) & is_observed
    claims = _DaysAtRisk(
        row=rows_of(curve, spells),
        group=groups,
        weight=spells.weight,
        entry=np.minimum(spells.entry, curve.last_day).astype(int, copy=False),
        exit=np.minimum(np.ceil(spells.exit), curve.last_day).astype(int, copy=False),
    )

    # Where the law is closed, the claims that end later are among the exits of its closing day.
    is_closed = daily[0, -1] == 1
    ends_on_the_curve = spells.event & ((spells.exit <= curve.last_day) | is_closed)
    is_counted = ends_on_the_curve & counted_days[claims.row, claims.exit - 1] & (claims.exit > claims.entry)
    band = band_of(np.arange(curve.last_day + 1))[claims.exit]
    kind = OTHERS if invalidity is None else np.where(spells.traits["cause"] == invalidity, PASSAGES, OTHERS)
    # The position of each claim's [kind, band, group] in the flattened array.
    cell = (kind * len(BANDS) + band) * size + groups
    actual = np.bincount(cell, np.where(is_counted, claims.weight, 0), _KINDS * len(BANDS) * size)

    daily_passages = np.array([curve.daily_passages(row) for row in range(len(curve.rates))])
    chances = {OTHERS: np.where(counted_days, daily - daily_passages, 0)}
    if curve.passage is not None:
        chances[PASSAGES] = np.where(counted_days, daily_passages, 0)
    return Cells(
        actual=actual.reshape(_KINDS, len(BANDS), size),
        expected=_expected_exits(claims, chances, curve.last_day, size),
    )


def _expected_exits(claims: _DaysAtRisk, chances: dict[int, np.ndarray], last_day: int, size: int) -> np.ndarray:
    """Sum the daily `chances` of each kind of exit over the days at risk, as [kind of exit, band, group].

        expected = Σ over the group's claims of weight × (C(b) − C(a))

    C(t) is the sum of the chances of days 1 to t, at the claim's age, and (a, b] is the part of its days (entry, exit]
    that lies in the band. `chances` are [row of age, day − 1]. BANDS has the seniority, in days, after which each band
    begins: 0, 30, 90 and so on. The last band ends on `last_day`, and `size` is the number of groups.
    """
    cumulated = {kind: np.pad(daily.cumsum(axis=1), ((0, 0), (1, 0))) for kind, daily in chances.items()}
    expected = np.zeros((_KINDS, len(BANDS), size))
    band_ends = [*BANDS[1:], last_day]
    for band, (band_start, band_end) in enumerate(zip(BANDS, band_ends, strict=True)):
        if band > 0:
            # Most claims are short, so each band has far fewer to go through than the one before.
            claims = claims.lasting_beyond(band_start)
        after = np.clip(claims.entry, band_start, band_end)
        until = np.minimum(claims.exit, band_end)
        for kind, up_to_day in cumulated.items():
            of_claim = up_to_day[claims.row, until] - up_to_day[claims.row, after]
            expected[kind, band] = np.bincount(claims.group, claims.weight * of_claim, size)
    return expected
