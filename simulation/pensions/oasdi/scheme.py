"""US Social Security in a projection: retired workers' benefits, on whole careers."""

from dataclasses import dataclass

import numpy as np

from sojourn.settings.pensions import OasdiLaw
from sojourn.simulation.legislation.tables import YEARS, overridden, unconfirmed
from sojourn.simulation.legislation.us import Series
from sojourn.simulation.pensions.oasdi import formula as oasdi
from sojourn.simulation.pensions.scheme import Base, Claim, History, Setting, place


@dataclass(frozen=True, eq=False)
class _Rights:
    history: History
    earnings: oasdi.Histories
    born: np.ndarray


class Oasdi:
    Law, routes, civil = OasdiLaw, ("old_age",), False
    states, flat_wage = (), None

    def __init__(self, law: OasdiLaw, setting: Setting) -> None:
        self.law, self.series = law, Series.of(*setting.growth(), until=setting.start)
        self.wage, self.unconfirmed = np.nan_to_num(self.series.wage_index), unconfirmed("oasdi", 0)
        multiple = np.where(setting.start < YEARS, overridden(np.ones(len(YEARS)), YEARS, law.ceiling), 1)
        self.base = np.nan_to_num(self.series.amounts["wage_base"]) * multiple
        self.cola = np.nan_to_num(self.series.cola) + law.uprating * (setting.start < YEARS)
        self.uprating = np.cumprod(np.append(1, 1 + self.cola[:-1]))
        self.uprating /= self.uprating[setting.start - YEARS[0]]
        self.full_age = overridden(oasdi.by_cohort("age", YEARS - YEARS[0]), YEARS, law.full_age, 12)
        self.opening_age = overridden(np.full(len(YEARS), oasdi.EARLIEST), YEARS, law.opening_age, 12)
        changes = law.first_factor, law.second_factor, law.third_factor
        self.factors = [
            overridden(np.full(len(YEARS), usual), YEARS, own)
            for usual, own in zip(oasdi.FACTORS, changes, strict=True)
        ]

    def bases(self, history: History) -> list[Base]:
        rate = overridden(np.full(len(YEARS), oasdi.RULES["contribution_rate"]), YEARS, self.law.contribution_rate)
        # The base caps a year's earnings, not a quarter's.
        pay, years = self._yearly(history)
        capped = np.minimum(self.base[years] / np.maximum(pay, 1e-9), 1).repeat(4, axis=1)
        units = (history.pay * capped[:, : history.pay.shape[1]]).astype(np.float32)
        return [Base(units, self.wage.repeat(4), rate.repeat(4))]

    def _yearly(self, history: History) -> tuple[np.ndarray, np.ndarray]:
        pay = history.by_year(history.pay).mean(axis=2)
        years = np.minimum(place(3 * history.careers.first)[:, None] + np.arange(pay.shape[1]), len(YEARS) - 1)
        return pay * self.wage[years], years

    def rights(self, history: History, uncredited: tuple[str, ...]) -> _Rights:
        pay, years = self._yearly(history)
        earnings = oasdi.Histories(np.arange(len(pay) + 1) * pay.shape[1], years.ravel().astype(np.int16), pay.ravel())
        return _Rights(history, earnings, place(history.birth_month))

    def dates(self, rights: _Rights) -> tuple[np.ndarray, np.ndarray]:
        born = rights.history.born
        return born + self.opening_age[rights.born], born + self.full_age[rights.born]

    def claim(self, rights: _Rights, months: np.ndarray, early: np.ndarray) -> Claim:
        history, born, year = rights.history, rights.born, place(months)
        eligible = np.maximum(np.minimum(born + 62, year), 1979 - YEARS[0])
        aime, credits = oasdi.averages(rights.earnings, born, eligible, year, self.series, self.base)
        pia = oasdi.first_pia(aime, eligible, self.series, [each[born] for each in self.factors])
        age = months - history.born
        factor = oasdi.claim_factor(
            np.where(early, np.maximum(age, self.full_age[born]), age), self.full_age[born], born
        )
        benefit = oasdi.floored(oasdi.adjusted(pia, eligible, year - 1, self.cola) * factor, 1)
        insured = credits >= oasdi.credits_needed(born, eligible)
        return Claim(
            12 * benefit * insured, history.last_pay(months) * self.wage[year], np.zeros(len(months), dtype=int)
        )
