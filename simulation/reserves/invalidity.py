"""Invalidity annuities: those in payment, and those pending on claims still in incapacity."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from sojourn.bundle.annuities import Annuity
from sojourn.bundle.invalidity import InvalidityTable
from sojourn.common.days import YEAR
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase
from sojourn.records.audit import Audit
from sojourn.records.tables.supplied_tables import read_age_table
from sojourn.settings.reading import Reading
from sojourn.simulation.reserves.cohorts import Cohort, Flow
from sojourn.simulation.reserves.horizon import Horizon, discount

_STEP = 30


@dataclass(frozen=True)
class Invalidity(InvalidityTable):
    """The table, and the account of its file."""

    audit: Audit
    notices: tuple[Notice, ...]

    def new_annuities(self, ages: np.ndarray) -> Iterator[Cohort]:
        """An annuity of 1 a day that starts at each exact age. Every row of the table that they use is one cohort."""
        rows = self.curve.row_of(np.floor(ages))
        for row in np.unique(rows):
            chosen = np.flatnonzero(rows == row)
            zero = np.zeros(len(chosen), dtype=int)
            days = self.days_left(ages[chosen])
            yield Cohort(chosen, self.curve, row, 1.0, zero, zero, days, np.ones(len(chosen)))


def read_invalidity(path: Path, age_limit: float | None, reading: Reading) -> Invalidity:
    read = read_age_table(path, "year", reading, survivors=True)
    table = InvalidityTable.of(path.name, read.ages, read.values, age_limit)
    notices = list(read.notices)
    if age_limit is None:
        text = Phrase(
            "Invalidity annuities stop at {age}, where {file} does. If they run longer, give --age-limit.",
            "Les rentes d'invalidité s'arrêtent à {age} ans, comme {file}. Si elles durent plus, donnez --age-limit.",
            age=table.last_age,
            file=path.name,
        )
        notices.append(Notice("invalidity-age", text))
    elif age_limit > table.last_age:
        text = Phrase(
            "{file} stops at age {age}. Each row goes on at its last yearly rate up to {limit}.",
            "{file} s'arrête à {age} ans. Chaque ligne est prolongée à son dernier taux annuel jusqu'à {limit} ans.",
            file=path.name,
            age=table.last_age,
            limit=age_limit,
        )
        notices.append(Notice("invalidity-extended", text))
    return Invalidity(table.curve, table.age_limit, table.last_age, read.audit, tuple(notices))


class Pending:
    """Annuities that follow a passage. Each starts the day after, on the table's row for the age then reached.

    Passages are gathered in steps of 30 days, each at its mean day, and ages at passage are rounded to the month.
    """

    def __init__(self, invalidity: Invalidity, horizon: Horizon) -> None:
        self.horizon = horizon
        self.ages = invalidity.monthly_ages()
        self.cohorts = list(invalidity.new_annuities(self.ages))
        self.unit = invalidity.values(self.ages, horizon.net)
        self._starting: list[tuple[np.ndarray, np.ndarray]] = []

    def month_of_age(self, age: np.ndarray, delay: np.ndarray) -> np.ndarray:
        return np.clip(12 * (age + delay / YEAR), 0, len(self.ages) - 1).astype(int)

    def values(self, cohort: Cohort, age: np.ndarray, annuity: np.ndarray) -> np.ndarray:
        """The present value for each claim, of exact `age` today. The annuities are remembered for `flows`."""
        curve, seniority = cohort.curve, cohort.seniority[:, None]
        daily = cohort.daily()
        chance = cohort.passing()
        after = seniority + np.arange(0, max(curve.last_day - seniority.min(), 1), _STEP)
        passing, timed = (
            Annuity(daily, 0, amounts).value(seniority, after, after + _STEP)
            for amounts in (chance, chance * np.arange(1, curve.last_day + 1))
        )
        delay = np.divide(timed, passing, out=after + 1.0, where=passing > 1e-15) - seniority
        delay = np.rint(np.clip(delay, after - seniority, after - seniority + _STEP)).astype(int)
        month, amounts = self.month_of_age(age[:, None], delay), annuity[:, None] * passing
        keys, index = np.unique(delay * len(self.ages) + month, return_inverse=True)
        self._starting.append((keys, np.bincount(index.ravel(), amounts.ravel())))
        return (amounts * discount(self.horizon.net, delay) * self.unit[month]).sum(axis=1)

    def likely_values(
        self, cohort: Cohort, age: np.ndarray, annuity: np.ndarray, rates: np.ndarray, factors: np.ndarray
    ) -> np.ndarray:
        """The cohort's total under each likely law, at its mean age at entry: enough for a spread."""
        curve, own, central = cohort.curve, rates[:, cohort.row], cohort.curve.rates[cohort.row]
        assert curve.passage is not None
        passage = (
            curve.passage[cohort.row] * factors * np.divide(own, central, out=np.ones(own.shape), where=central > 0)
        )
        unit = self.unit[self.month_of_age(np.mean(age - cohort.seniority / YEAR), np.arange(1, curve.last_day + 1))]
        passing = curve.by_day(own, passage) * cohort.tilt.passages
        values = Annuity(cohort.daily(rates), self.horizon.net, passing * unit)
        return values.value(cohort.seniority) @ annuity

    def simulate(
        self, cohort: Cohort, exit_: np.ndarray, age: np.ndarray, annuity: np.ndarray, random: np.random.Generator
    ) -> np.ndarray:
        """The present value of the annuities that follow simulated exits, summed for each simulation."""
        daily = cohort.daily()
        chance = cohort.passing()
        share = np.append(np.divide(chance, daily, out=np.zeros(len(daily)), where=daily > 0), 0)
        simulation, claim = np.nonzero(random.random(exit_.shape) < share[exit_ - 1])
        delay = exit_[simulation, claim] - cohort.seniority[claim]
        month, worth = self.month_of_age(age[claim], delay), np.zeros(len(claim))
        for each in self.cohorts:
            if (chosen := np.flatnonzero((month >= each.rows[0]) & (month <= each.rows[-1]))).size:
                zero, until = np.zeros(len(chosen), dtype=int), each.until[month[chosen] - each.rows[0]]
                started = Cohort(chosen, each.curve, each.row, 1.0, zero, zero, until, annuity[claim[chosen]])
                worth[chosen] = started.simulate(self.horizon.net, random, 1)[1][0]
        return np.bincount(simulation, worth * discount(self.horizon.net, delay), len(exit_))

    def flows(self) -> Iterator[Flow]:
        if not self._starting:
            return
        keys, index = np.unique(np.concatenate([keys for keys, _ in self._starting]), return_inverse=True)
        amounts = np.bincount(index, np.concatenate([amounts for _, amounts in self._starting]))
        delay, month = np.divmod(keys, len(self.ages))
        for each in self.cohorts:
            if (chosen := (month >= each.rows[0]) & (month <= each.rows[-1]) & (amounts > 0)).any():
                start, until = delay[chosen], each.until[month[chosen] - each.rows[0]]
                rates = self.horizon.nominal, self.horizon.net
                parts = [
                    (Annuity(each.curve.daily(each.row), rate), amounts[chosen] * discount(rate, start))
                    for rate in rates
                ]
                for year, after, last in self.horizon.years((start + until).max()):
                    window = np.zeros_like(start), after - start, np.minimum(last - start, until)
                    paid, present = (float(weights @ annuity.value(*window)) for annuity, weights in parts)
                    yield year, paid, present
