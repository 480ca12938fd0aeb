"""Who wins and who loses by a reform: each person is set against themselves in the reference. This is groups.csv."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from sojourn.common.months import MONTHS_A_YEAR, year_of_month
from sojourn.records.careers.civil import SEXES
from sojourn.simulation.legislation.year_axis import YEARS, year_index_of_month
from sojourn.simulation.pensions.history import History
from sojourn.simulation.projection.departures import Departures
from sojourn.simulation.projection.results.ledger import Ledger, NamedSums

# A pension that moves by no more than this share has not changed.
_UNCHANGED_WITHIN = 0.005
_YEARS_A_COHORT = 5
# A group is not shown if its retirees weigh less than this many simulated people of mean weight.
_FEWEST_SIMULATED = 5

# No shard knows where the deciles of everybody's pay fall. So each counts its people in narrow classes, 1% wide, of pay
# over the scheme's unit, and the deciles are put together from these at the end.
_DECILES = 10
_PAY_CLASSES = 1400
_CLASSES_PER_LOG = 100
_LOWEST_LOG_PAY = -5
# These stand for zero, under a logarithm and in a denominator.
_NO_PAY = 1e-9
_NO_WIDTH = 1e-300


class _FirstPensions(NamedTuple):
    """The first pension under the variant and under the reference, for people who retire under both.

    Attributes:
        pension, reference_pension: Yearly, in the prices of the start.
        replacement, reference_replacement: The pension over the last pay.
        delay_months: How much later the person leaves under the variant.
        winners, losers: Whether the pension rises, or falls, by more than 0.5%.
    """

    pension: np.ndarray
    reference_pension: np.ndarray
    replacement: np.ndarray
    reference_replacement: np.ndarray
    delay_months: np.ndarray
    winners: np.ndarray
    losers: np.ndarray


class _LifetimePensions(NamedTuple):
    """All of a person's own pensions under the variant and under the reference, for people who retire under either.

    Attributes:
        lifetime, reference_lifetime: In the prices of the start, undiscounted.
        lifetime_winners, lifetime_losers: Whether they rise, or fall, by more than 0.5%.
    """

    lifetime: np.ndarray
    reference_lifetime: np.ndarray
    lifetime_winners: np.ndarray
    lifetime_losers: np.ndarray


# What is summed for each group. "people" retire under either variant, and "retirees" under both. "records"
# are the rows of the file of members among those retirees, without their weights.
_MEASURES = ("people", "retirees", "records", *_FirstPensions._fields, *_LifetimePensions._fields)


def comparison_sums(
    ledger: Ledger, history: History, reference: Departures, reformed: Departures, last_cohort: int, categories: int
) -> NamedSums:
    """The sums [intake, group, measure] that set a reform against the reference, by cohort, sex, category and pay.

    Each is Σ weight × measure, and an intake is the people of the start or those who join in one year. In order:

        1 for retiring under either variant, and 1 for retiring under both with some last pay
        for the latter: 1 / weight for a member of the start, so that the sum counts their records
        for the latter: the first pension and replacement rate under each, the months of delay, and 1 for a win, a loss
        for the former: all the pensions of a lifetime under each, and 1 for a win, a loss

    Pensions are in the prices of the start, and a win or a loss is a change of over 0.5%. A class of pay is 1% wide, in
    last pay under the reference over that year's index point or average wage.

    They cover the people who leave after the start in the reference, and who were born in `last_cohort` at the latest,
    so that their whole cohort has left by the horizon. See docs/projection.md.
    """
    is_covered = year_of_month(history.birth_month) <= last_cohort
    is_covered &= reference.month >= reference.variant.economy.first_month
    retires_in_either = is_covered & (reference.retired | reformed.retired)
    has_last_pay = (reference.pension.last_pay > 0) & (reformed.pension.last_pay > 0)
    retires_in_both = is_covered & reference.retired & reformed.retired & has_last_pay

    first_pensions = _first_pensions(reference, reformed)
    is_record = retires_in_both & history.people["_is_record"].to_numpy() & (ledger.weights > 0)
    measures = [
        retires_in_either,
        retires_in_both,
        np.divide(1, ledger.weights, out=np.zeros(len(is_record)), where=is_record),
        *(np.where(retires_in_both, values, 0) for values in first_pensions),
        *_lifetime_pensions(reference, reformed),
    ]
    rows = np.flatnonzero(retires_in_either)
    counted_measures = [values[rows] for values in measures]
    counted = ledger.take(rows)

    def sums_by(group: np.ndarray, groups: int) -> np.ndarray:
        counted_group = group[rows]
        return np.stack([counted.by_group(counted_group, values, groups) for values in counted_measures], axis=2)

    return {
        "by_cohort": sums_by(year_index_of_month(history.birth_month), len(YEARS)),
        "by_sex": sums_by(history.people["sex"].cat.codes.to_numpy(), len(SEXES)),
        "by_category": sums_by(history.people["_category"].to_numpy(), categories),
        "by_pay": sums_by(_pay_class(reference), _PAY_CLASSES),
    }


def _first_pensions(reference: Departures, reformed: Departures) -> _FirstPensions:
    """Each person's first yearly pension under the reform and under the reference, in the prices of the start.

        pension          = first pension / index of prices in the year of departure, which is 1 at the start
        replacement rate = first pension / last pay, or 0 with no last pay
        delay            = month of departure under the reform − that under the reference

    A winner's pension is more than 0.5% above that of the reference, and a loser's more than 0.5% below.
    """
    before = reference.pension.amount / reference.variant.economy.prices[reference.year]
    after = reformed.pension.amount / reformed.variant.economy.prices[reformed.year]
    return _FirstPensions(
        pension=after,
        reference_pension=before,
        replacement=_replacement_rate(reformed),
        reference_replacement=_replacement_rate(reference),
        delay_months=reformed.month - reference.month,
        winners=after > before * (1 + _UNCHANGED_WITHIN),
        losers=after < before * (1 - _UNCHANGED_WITHIN),
    )


def _replacement_rate(departures: Departures) -> np.ndarray:
    """The first pension over the last pay, or zero for somebody who was never paid."""
    pension = departures.pension
    return pension.amount / np.where(pension.last_pay > 0, pension.last_pay, np.inf)


def _lifetime_pensions(reference: Departures, reformed: Departures) -> _LifetimePensions:
    """All of each person's own pensions under the reform and under the reference, in the prices of the start.

        lifetime = Σ over the months from retirement to death of (that year's pension / index of prices) / 12

    It is not discounted, and is zero for somebody who does not retire. A winner's is more than 0.5% above that of the
    reference, and a loser's more than 0.5% below.
    """
    before = lifetime_pension(reference)
    after = lifetime_pension(reformed)
    return _LifetimePensions(
        lifetime=after,
        reference_lifetime=before,
        lifetime_winners=after > before * (1 + _UNCHANGED_WITHIN),
        lifetime_losers=after < before * (1 - _UNCHANGED_WITHIN),
    )


def lifetime_pension(departures: Departures) -> np.ndarray:
    """All the pensions that each person draws, in the prices of the start. Those of a survivor are left out.

        total = pension units × Σ over the months from departure to death of (index of pensions / prices) / 12

    It is not discounted, and it runs past the horizon.

    The units are the first yearly pension over that year's index of pensions, or zero for somebody who does not retire.
    Both indices are by year, and are 1 at the start. `deaths.own` is the month after death, the first that is not paid.
    See docs/projection.md.
    """
    variant = departures.variant
    real_index = variant.scheme.pension_index / variant.economy.prices
    sum_of_earlier_years = np.cumsum(real_index) - real_index

    def sum_before(months: np.ndarray) -> np.ndarray:
        year = year_index_of_month(months)
        return sum_of_earlier_years[year] + real_index[year] * (months % MONTHS_A_YEAR) / MONTHS_A_YEAR

    return departures.own_pension_units * (sum_before(departures.deaths.own) - sum_before(departures.month))


def _pay_class(reference: Departures) -> np.ndarray:
    """The class of each person's last pay in the reference, taken over that year's unit of pay to compare cohorts.

        class = ⌊100 × (ln(last pay / unit of pay) + 5)⌋, from 0 to 1,399

    The unit is the index point for civil servants, and the average wage for anybody else.
    """
    level = np.maximum(reference.pension.last_pay / reference.variant.scheme.pay_unit[reference.year], _NO_PAY)
    return np.clip((np.log(level) - _LOWEST_LOG_PAY) * _CLASSES_PER_LOG, 0, _PAY_CLASSES - 1).astype(int)


def groups_table(sums: NamedSums, categories: Sequence[str], simulated_weight: float) -> pd.DataFrame:
    """The mean of each measure of a reform: for all, and by five years of birth, sex, category and decile of last pay.

        mean of a measure of the first pension = Σ weight × measure / weight of those who retire under both variants
        mean of a measure of a lifetime        = Σ weight × measure / weight of those who retire under either

    `sums` hold these totals as [group, measure], where the two denominators are the measures "retirees", who must also
    have some last pay under both, and "people". The others are pensions, replacement rates, the delay, and being a
    winner or a loser, whose mean is a share. A group is left out if its retirees weigh less than 5 ×
    `simulated_weight`, the weight of one simulated person. The last column, `records`, is for the report alone.
    See docs/projection.md.
    """
    cohort_starts = YEARS // _YEARS_A_COHORT * _YEARS_A_COHORT
    cohort_names = [f"{year}-{year + _YEARS_A_COHORT - 1}" for year in cohort_starts]
    groups = {
        "all": pd.DataFrame(sums["by_sex"].sum(axis=0)[None], ["all"]),
        "cohort": pd.DataFrame(sums["by_cohort"]).groupby(cohort_names).sum(),
        "sex": pd.DataFrame(sums["by_sex"], SEXES),
        # The last category is that of people who have none.
        "category": pd.DataFrame(sums["by_category"], categories)[:-1],
        "decile": pd.DataFrame(_by_decile(sums["by_pay"]), [str(decile + 1) for decile in range(_DECILES)]),
    }
    totals = pd.concat(groups, names=["by", "group"]).set_axis(_MEASURES, axis=1)
    totals = totals[totals["retirees"] >= _FEWEST_SIMULATED * simulated_weight]

    first_pensions = totals[list(_FirstPensions._fields)].div(totals["retirees"], axis=0)
    lifetimes = totals[list(_LifetimePensions._fields)].div(totals["people"], axis=0)
    return pd.concat([totals["people"], first_pensions, lifetimes, totals["records"].round(6)], axis=1).reset_index()


def _by_decile(by_pay_class: np.ndarray) -> np.ndarray:
    """From sums [class of pay, measure] to sums [decile, measure].

    Everybody is laid out by pay on a line from 0 to 10, where decile d is the span from d − 1 to d. A class that lies
    across two deciles is shared between them in proportion.

        sum of a decile = Σ over classes of the class's sum × share of the class's span that lies in the decile

    The classes are in rising order of pay, and a span is in proportion to the measure "people", a weighted headcount.
    """
    people = by_pay_class[:, _MEASURES.index("people")]
    everybody = people.sum()
    if everybody == 0:
        return np.zeros((_DECILES, len(_MEASURES)))
    class_edges = np.append(0, people.cumsum()) / everybody * _DECILES
    edges_within_decile = np.clip(class_edges[None] - np.arange(_DECILES)[:, None], 0, 1)
    share_in_decile = np.diff(edges_within_decile, axis=1) / np.maximum(np.diff(class_edges), _NO_WIDTH)
    # Unlike a matrix product, einsum adds in the same order on every machine.
    return np.einsum("ij,jk->ik", share_in_decile, by_pay_class)
