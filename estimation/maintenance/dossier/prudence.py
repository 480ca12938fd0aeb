"""What the open claims will cost in incapacity and in invalidity, and how far estimation error could move each."""

from dataclasses import dataclass

import numpy as np

from sojourn.bundle.durations import Curve
from sojourn.bundle.invalidity import InvalidityTable
from sojourn.common.days import YEAR
from sojourn.estimation.maintenance.dossier.comparison import OpenBook

# Without an age, a claim that passes into invalidity is taken to have begun at this one.
_USUAL_AGE = 45


@dataclass(frozen=True, eq=False)
class NewAnnuities:
    """The value of an annuity of 1 a day, by month of age at its start."""

    values: np.ndarray

    @classmethod
    def of(cls, table: InvalidityTable, rate: float) -> "NewAnnuities":
        return cls(table.values(table.monthly_ages(), rate))

    def by_day(self, entry_ages: np.ndarray, days: int) -> np.ndarray:
        """For a passage on each day of a claim, as [claim, day]. An age last birthday is read at its middle."""
        ages = entry_ages[:, None] + 0.5 + np.arange(1, days + 1) / YEAR
        return self.values[np.minimum(12 * ages, len(self.values) - 1).astype(int)]


def prudence(book: OpenBook, curve: Curve, rate: float, annuities: NewAnnuities | None) -> dict[str, float]:
    """The standard errors over the law's draws; with passages, their expected number, and the annuities they start.

    Passages are counted in daily benefit. `total_error` is that of incapacity and pending invalidity together.
    """
    assert curve.draws is not None
    # The law itself comes first, then its draws.
    rates = np.concatenate([curve.rates[None], curve.draws])
    incapacity, passages, pending = np.zeros((3, len(rates)))
    rows = curve.row_of(book.age)
    discount = (1 + rate) ** -(np.arange(curve.last_day + 1) / YEAR)
    for row in np.unique(rows):
        claims = (rows == row) & (book.seniority < curve.last_day)
        seniority = book.seniority[claims].astype(int)
        benefit = book.benefit[claims]
        daily = curve.by_day(rates[:, row], rates[:, row])
        in_force = _in_force(daily, np.bincount(seniority, benefit / discount[seniority], curve.last_day))
        incapacity += in_force @ discount[1:]
        if curve.passage is None or not benefit.sum():
            continue
        passing = in_force * daily * _passage_shares(curve, row)
        passages += passing @ discount[1:]
        if annuities:
            ages, index = np.unique(np.nan_to_num(book.age[claims], nan=_USUAL_AGE), return_inverse=True)
            pending += passing @ (discount[1:] * _mean_annuity(annuities, ages, index, seniority, benefit, daily[0]))

    figures = {"estimation_error": float(incapacity[1:].std(ddof=1))}
    if curve.passage is not None:
        figures |= {"passages": float(passages[0]), "passages_error": float(passages[1:].std(ddof=1))}
    if curve.passage is not None and annuities:
        total_error = (incapacity + pending)[1:].std(ddof=1)
        figures |= {"pending_invalidity": float(pending[0]), "total_error": float(total_error)}
    return figures


def _in_force(daily: np.ndarray, joining: np.ndarray) -> np.ndarray:
    """The benefit in force as each day t begins: S(t − 1) × Σ over seniorities s < t of joining(s) / S(s)."""
    survival = np.ones(daily.shape)
    np.cumprod(np.maximum(1 - daily[..., :-1], 1e-9), axis=-1, out=survival[..., 1:])
    np.maximum(survival, 1e-250, out=survival)
    return survival * np.cumsum(joining / survival, axis=-1)


def _passage_shares(curve: Curve, row: int) -> np.ndarray:
    """The share of each day's exits that are passages, under the law and then under each draw."""
    assert curve.passage is not None and curve.passage_draws is not None
    rates = curve.rates[row]
    shares = np.divide(curve.passage[row], rates, out=np.zeros(len(rates)), where=rates > 0)
    likely = shares * np.vstack([np.ones(len(shares)), curve.passage_draws])
    return np.repeat(likely, np.diff(curve.edges), axis=1)


def _mean_annuity(
    annuities: NewAnnuities,
    ages: np.ndarray,
    index: np.ndarray,
    seniority: np.ndarray,
    benefit: np.ndarray,
    daily: np.ndarray,
) -> np.ndarray:
    """For a passage on each day, the mean value of its annuity over the ages of the claims then in force."""
    joining = np.zeros((len(ages), len(daily)))
    np.add.at(joining, (index, seniority), benefit)
    in_force = _in_force(daily, joining)
    return (in_force * annuities.by_day(ages, len(daily))).sum(axis=0) / np.maximum(in_force.sum(axis=0), 1e-300)
