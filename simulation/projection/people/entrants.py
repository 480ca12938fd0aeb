"""Drawing the people who join the scheme after the start. results/calibration.py gives them their weights."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from sojourn.common.months import MONTHS_A_YEAR, month_number
from sojourn.settings.projection import Earnings, Scenario
from sojourn.simulation.careers.draws import entrant_keys, salted, uniform
from sojourn.simulation.careers.entrants import draw_entrants
from sojourn.simulation.careers.model import Model
from sojourn.simulation.projection.people.population import at_start_of_career, prepare

# New workers are like the members who were born in the last ten years of births that the file has.
_YOUNGEST_SPAN = 10 * MONTHS_A_YEAR
# For the number of entrants to simulate: members work to about this age, and a career lasts this many years.
_END_OF_WORKING_AGE = 65
_CAREER_YEARS = 45
_FEWEST_ENTRANTS = 50


@dataclass(frozen=True, eq=False)
class CivilEntrants:
    """New civil servants, drawn from the bundle's law of entrants and simulated up to the quarter `until`."""

    model: Model
    until: int

    def draw(self, years: np.ndarray, numbers: np.ndarray, seed: object) -> pd.DataFrame:
        """The entrants who have these numbers among those of these years."""
        people = draw_entrants(self.model, years, numbers, self.until, seed)
        prepare(people)
        return people


@dataclass(frozen=True, eq=False)
class WorkerEntrants:
    """New workers, each a copy of one of the `youngest` members with a later birth, simulated up to `until`."""

    model: Model
    until: int
    earnings: Earnings
    youngest: pd.DataFrame

    def draw(self, years: np.ndarray, numbers: np.ndarray, seed: object) -> pd.DataFrame:
        """The entrants who have these numbers among those of these years, each with a weight of 1.

        Each copies one of the members born in the file's last ten years of births. With two uniform draws U and V,
        which the year, the number and the seed fix:

            member copied  = the first whose cumulative share of the weights reaches U
            month of birth = January of (year − start age) + ⌊12 × V⌋

        Their age counts from the month after that of birth, and their career opens in January of their year.
        """
        keys = entrant_keys(years, numbers)
        seeded_keys = salted(keys, seed)
        weights = self.youngest["_weight"]
        cumulative_shares = weights.cumsum() / weights.sum()
        copied = np.minimum(np.searchsorted(cumulative_shares, uniform(seeded_keys, "like")), len(weights) - 1)

        months_after_january = (MONTHS_A_YEAR * uniform(seeded_keys, "birthday")).astype(int)
        birth_month = month_number(years - self.earnings.start_age) + months_after_january
        people = self.youngest.iloc[copied].reset_index(drop=True)
        people = people.assign(birth_month=birth_month, _age_origin=birth_month + 1, _key=keys, _weight=1.0)
        return at_start_of_career(people, self.model, self.earnings, self.until)


Entrants = CivilEntrants | WorkerEntrants


def entrants_like(members: pd.DataFrame, model: Model, earnings: Earnings | None, until: int) -> Entrants:
    """How entrants are drawn. Only the civil service has no [earnings]."""
    if earnings is None:
        return CivilEntrants(model, until)
    is_young = members["birth_month"] >= members["birth_month"].max() - _YOUNGEST_SPAN
    return WorkerEntrants(model=model, until=until, earnings=earnings, youngest=members[is_young])


def simulated_entrants_a_year(members: pd.DataFrame, model: Model, scenario: Scenario) -> int:
    """How many entrants to simulate for each year, so that each has about the weight of a simulated member.

        number = max(50, ⌈rate of entry × members of working age × share that is sampled⌉)

    Those members are born after January of the year start − 65, and are counted without their weights. The rate is that
    of the law of entrants, or else 1/45. This number sets only the precision: their total weight comes from the
    scenario.
    """
    entry_rate = model.entrants.rate if model.entrants else 1 / _CAREER_YEARS
    of_working_age = (members["birth_month"] > month_number(scenario.start - _END_OF_WORKING_AGE)).sum()
    return max(int(np.ceil(entry_rate * of_working_age * scenario.sample)), _FEWEST_ENTRANTS)
