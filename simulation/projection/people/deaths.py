"""When each person dies, and whether a spouse outlives them. Months are numbered as in common/months.py."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd

from sojourn.common.months import MONTHS_A_YEAR, year_of_month
from sojourn.records.careers.civil import SEXES
from sojourn.records.pensions.pensioners import KINDS
from sojourn.settings.projection import Reversion
from sojourn.simulation.careers.draws import uniform
from sojourn.simulation.life_tables.age_rates import AgeRates

# The kinds of pension, which may each have their own mortality.
OLD_AGE = KINDS.index("old_age")
INVALID = KINDS.index("invalidity")
SURVIVOR = KINDS.index("survivor")
_MAN = SEXES.index("M")
_WOMAN = SEXES.index("F")
_YOUNGEST_SURVIVOR = 16 * MONTHS_A_YEAR


class Deaths(NamedTuple):
    """The month after each death. The month of death is paid, so this is the first that is not.

    Attributes:
        own: That of the person.
        spouse: That of the spouse who outlives them. It equals `own` if there is none.
    """

    own: np.ndarray
    spouse: np.ndarray

    def replaced(self, rows: np.ndarray, other: "Deaths") -> "Deaths":
        """These deaths, with those of `other` where `rows` is true."""
        return Deaths(np.where(rows, other.own, self.own), np.where(rows, other.spouse, self.spouse))


@dataclass(frozen=True, eq=False)
class DeathModel:
    """The mortality of a projection, and the spouses that deaths leave.

    Attributes:
        table: The yearly rates, with a group for each sex, then category, then kind of pension.
        categories: The population's categories, and last an empty name for people who have none.
        reversion: The scenario's [reversion], or None if no death leaves a pension.
        spouse_probability: The probability that a death leaves a spouse, by sex of the dead, in the order of SEXES.
    """

    table: AgeRates
    categories: tuple[str, ...]
    reversion: Reversion | None
    spouse_probability: np.ndarray

    def draw(
        self,
        people: pd.DataFrame,
        alive_in: np.ndarray,
        kinds: np.ndarray | int,
        invalid_from: np.ndarray | None = None,
    ) -> Deaths:
        """The deaths of people who are alive at the start of the month `alive_in`.

        Each person has one uniform draw U, and dies at the age x at which survival has fallen to it:

            P(alive at x | alive now) = U

        With `invalid_from`, survival follows the person's own rates up to that month, and those of invalids after it.
        The draw is the same, so an invalidity only moves a death. Somebody who would have died before that month dies
        in it.

        The result is the month after each death, for the person and for their spouse. With [reversion], a death other
        than a survivor's leaves a spouse with a probability by sex. The spouse's month is otherwise the person's own.
        `lines` are each person's rates in the life table, by sex, category, kind of pension and generation, and
        `log_factor` is the log of survival between two ages. `_age_origin` is the month from which age counts, and
        `_salted` is the key that fixes a person's draws. See docs/projection.md.
        """
        age_origin = people["_age_origin"].to_numpy()
        sex = people["sex"].cat.codes.to_numpy()
        category = people["_category"].to_numpy()
        keys = people["_salted"].to_numpy()
        log_survival = np.log(uniform(keys, "death"))
        lines = self._lines(sex, category, kinds, age_origin)

        if invalid_from is not None:
            age_now = (alive_in - age_origin) / MONTHS_A_YEAR
            age_at_invalidity = (invalid_from - age_origin) / MONTHS_A_YEAR
            log_survival_to_invalidity = self.table.log_factor(lines, age_now, age_at_invalidity)
            log_survival = np.minimum(log_survival - log_survival_to_invalidity, 0)
            lines = self._lines(sex, category, INVALID, age_origin)
            alive_in = invalid_from

        own = self._month_after_death(lines, age_origin, alive_in, log_survival)
        if not self.reversion:
            return Deaths(own, own)
        # A survivor's pension does not revert a second time.
        leaves_a_spouse = (uniform(keys, "married") < self.spouse_probability[sex]) & (kinds != SURVIVOR)
        spouse = self._spouse_deaths(self.reversion, keys, sex, age_origin, own)
        return Deaths(own, np.where(leaves_a_spouse, spouse, own))

    def _spouse_deaths(
        self, reversion: Reversion, keys: np.ndarray, sex: np.ndarray, age_origin: np.ndarray, widowed_in: np.ndarray
    ) -> np.ndarray:
        """The month after the death of a spouse of the other sex, who is alive and at least 16 when widowed.

            husband's age − wife's age = age gap + spread × Z, where Z is standard normal

        The spouse has the mortality of survivors, and no category.

        The gap and its spread are in years, and the difference goes to the nearest month. An origin is the month from
        which an age counts. With a uniform draw U of their own, the spouse dies at the age x at which
        P(alive at x | alive when widowed) = U. See docs/projection.md.
        """
        # The Box-Muller transform makes a normal draw of two uniform ones.
        normal = np.sqrt(-2 * np.log(uniform(keys, "gap"))) * np.cos(2 * np.pi * uniform(keys, "gap angle"))
        husband_older_by = reversion.age_gap + reversion.age_gap_spread * normal
        spouse_younger_by = np.where(sex == _MAN, husband_older_by, -husband_older_by)
        spouse_origin = age_origin + np.rint(MONTHS_A_YEAR * spouse_younger_by).astype(int)
        spouse_origin = np.minimum(spouse_origin, widowed_in - _YOUNGEST_SURVIVOR)

        spouse_sex = np.where(sex == _MAN, _WOMAN, _MAN)
        lines = self._lines(spouse_sex, self.categories.index(""), SURVIVOR, spouse_origin)
        return self._month_after_death(lines, spouse_origin, widowed_in, np.log(uniform(keys, "spouse")))

    def _lines(
        self, sex: np.ndarray, category: np.ndarray | int, kind: np.ndarray | int, age_origin: np.ndarray
    ) -> np.ndarray:
        """Each person's line of rates in the table: that of their group, and of their generation.

        Groups are in order of sex, then category, then kind of pension:

            group = (sex × number of categories + category) × number of kinds + kind
        """
        group = (sex.astype(np.intp) * len(self.categories) + category) * len(KINDS) + kind
        return self.table.lines(group, year_of_month(age_origin))

    def _month_after_death(
        self, lines: np.ndarray, age_origin: np.ndarray, alive_in: np.ndarray, log_survival: np.ndarray
    ) -> np.ndarray:
        """The month after that in which the log of survival from `alive_in` falls to `log_survival`.

            log l(age at death) = log l(age now) + log survival

        Here l is the table's survivors, with a constant force of mortality within each year of age.

        `running_total` gives log l at an age in years, on each person's line of the table, and `age_at` is its inverse.
        Ages count from the month `age_origin`. Nobody dies before the month `alive_in`.
        """
        age_now = np.maximum(alive_in - age_origin, 0) / MONTHS_A_YEAR
        age_at_death = self.table.age_at(lines, self.table.running_total(lines, age_now) + log_survival)
        month_of_death = age_origin + np.floor(MONTHS_A_YEAR * age_at_death).astype(int)
        return np.maximum(month_of_death, alive_in) + 1
