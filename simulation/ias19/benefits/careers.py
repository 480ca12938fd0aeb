"""Where each employee stands at any future time, mortality aside: still employed, in which category, at what pay.

On tables by age alone, this is a closed form. Fitted laws are read once a year from the valuation date, and their rates
hold for that year. With promotions, the projection keeps two numbers for each employee and each category: the
probability of being employed in it, and the mean salary of the careers that lead there. Nothing is drawn at random.

See docs/valuation.md.
"""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from sojourn.records.census.staff import Staff
from sojourn.simulation.ias19.basis.assumptions import CareerLaws, TableOrLaw
from sojourn.simulation.ias19.basis.fitted_laws import Cells, FittedLaw
from sojourn.simulation.ias19.basis.matching import Matcher
from sojourn.simulation.ias19.basis.scales import INSTANT
from sojourn.simulation.ias19.benefits.promotions import Ladder, category_columns, current_categories
from sojourn.simulation.life_tables.age_rates import AgeRates

# The divisor in place of a probability of 0, so that a mean over nobody is 0.
NEGLIGIBLE_CHANCE = 1e-300
# For each fitted law, by name, the log of its yearly factor in each cell.
Forces = Mapping[str, np.ndarray]


@dataclass(frozen=True)
class CareerState:
    """Where people stand at one time. Each array has a row a person, and a column for each category they may hold.

    Attributes:
        chance: The probability of being employed in that category, if alive.
        salary: The mean yearly salary in that case, at full time.
    """

    chance: np.ndarray
    salary: np.ndarray

    @property
    def still_employed(self) -> np.ndarray:
        """Each person's probability of being employed in any category, if alive."""
        return self.chance.sum(axis=1)

    @property
    def mean_salary(self) -> np.ndarray:
        """Each person's yearly full-time salary if still employed, as a mean over the categories; or else NaN."""
        employed = self.still_employed
        return (self.chance * self.salary).sum(axis=1) / np.where(employed > 0, employed, np.nan)


class Careers:
    """The projected careers of some staff, each up to a `horizon` in years from the valuation date.

    Attributes:
        categories: The code of the category of each cell (person, column).
        possible: Whether the person may come to be employed in it.
    """

    def __init__(self, staff: Staff, laws: CareerLaws, matcher: Matcher, horizon: np.ndarray) -> None:
        """Start from today's category and salary. Under fitted laws, the projection is made here, once.

        Arrays have a row a person, and a column for each category that they may hold. At the valuation date:

            chance = 1 in an active employee's own category, and 0 elsewhere
            salary = the yearly full-time salary of the census, in every column

        Fitted laws are then projected for max(1, `horizon` rounded up) whole years, where INSTANT = 1e-9 year absorbs
        rounding. `_ladder` says where promotions lead, and `_table_lines` which row of a table by age each cell reads.
        """
        self.staff = staff
        self.laws = laws
        columns = category_columns(staff, laws.promotion, matcher)
        self.categories = columns.categories
        self.possible = columns.possible
        self._ladder = columns.ladder
        self._age = staff["age"][:, None]
        self._table_lines = {
            law_name: matcher.lines(table, staff, self.possible, self.categories)
            for law_name, table in (("turnover", laws.turnover), ("salary", laws.salary))
            if isinstance(table, AgeRates)
        }
        is_employed_there = self.possible & (self.categories == current_categories(staff))
        self._today = CareerState(
            chance=is_employed_there.astype(float),
            salary=np.broadcast_to(staff["salary"][:, None], self.possible.shape),
        )
        if laws.fitted():
            self._project_year_by_year(matcher, years_needed=np.maximum(np.ceil(horizon - INSTANT), 1))

    def at(self, times: np.ndarray) -> CareerState:
        """Where each person stands after their own number of years, which must be within their horizon."""
        if not self.laws.fitted():
            return self._advance(self._today, {}, start=0, end=times[:, None])
        year = self._year_holding(times)
        people = np.arange(len(times))
        at_year_start = CareerState(self._chances[year, people], self._salaries[year, people])
        forces = {law_name: by_year[year, people] for law_name, by_year in self._forces.items()}
        return self._advance(at_year_start, forces, start=year[:, None], end=times[:, None])

    def rate_today(self, law_name: str) -> np.ndarray:
        """Each employee's yearly rate of "turnover", "salary" growth or "promotion", at the valuation date.

        A table gives the rate of the age last birthday, and a fitted law that of the first year of the projection.
        Nobody is promoted from a category that leads nowhere.
        """
        law = getattr(self.laws, law_name)
        if isinstance(law, AgeRates):
            rates = law.at(self._table_lines[law_name], self._age)
        elif law_name == "salary":
            rates = np.expm1(self._forces[law_name][0])
        else:
            rates = -np.expm1(self._forces[law_name][0])
        if law_name == "promotion" and self._ladder is not None:
            rates = np.where(self._ladder.shares.any(axis=1), rates, 0)
        # Today's chance is 1 in the employee's own category, and 0 in the others.
        return (self._today.chance * rates).sum(axis=1)

    def final_average_ratio(self, times: np.ndarray, years: int) -> np.ndarray:
        """Final average pay over the last salary, for those who leave `times` years from now, by person and category.

            ratio = the mean, for k from 0 to years − 1, of salary(time − k) / salary(time)

            on a table by age:   salary(time) / salary(time − k) = Π (1 + growth(age))^(time spent at that age)
            on a fitted law:     salary(time) / salary(time − k) = exp(k × mean force)

        The product is over those k years. A force is log(1 + growth) in the year of the projection that holds the time.
        Its mean is over the categories, weighted by the probability of being employed in each at the start of that
        year.
        """
        growth = self.laws.salary
        if isinstance(growth, AgeRates):
            ages = self._age + times[:, None]
            log_growth = [growth.log_factor(self._table_lines["salary"], ages - back, ages) for back in range(years)]
        else:
            year = self._year_holding(times)
            people = np.arange(len(times))
            chances = self._chances[year, people]
            forces = self._forces["salary"][year, people]
            mean_force = (chances * forces).sum(axis=1) / np.maximum(chances.sum(axis=1), NEGLIGIBLE_CHANCE)
            log_growth = [back * mean_force[:, None] for back in range(years)]
        return np.exp(-np.array(log_growth)).mean(axis=0)

    def _year_holding(self, times: np.ndarray) -> np.ndarray:
        """The year of the projection, from 0, in which each time falls. An anniversary belongs to the year it ends."""
        return np.clip(np.ceil(times - INSTANT).astype(int) - 1, 0, len(self._chances) - 1)

    def _project_year_by_year(self, matcher: Matcher, years_needed: np.ndarray) -> None:
        """Keep the state at the start of each year, and the forces that the fitted laws then give for that year.

        The arrays have the shape (year, person, category). `chance` is the probability of being employed in the
        category, if alive, and `salary` the mean yearly full-time salary there. A force is log(1 − rate) for turnover
        and promotion, and log(1 + growth) for salaries. Each fitted law is read at the age, service and salary of the
        start of the year. Then:

            chance(year + 1) = chance(year) × (1 − turnover)
            salary(year + 1) = salary(year) × (1 + growth)

        With a promotion law, `_advance` also moves the promoted among those who stayed, and their pay, to their new
        categories. Past a person's `years_needed`, the forces are left at 0.
        """
        fitted = self.laws.fitted()
        level_codes = {
            law_name: law.level_codes(matcher, self.staff, self.possible, self.categories)
            for law_name, law in fitted.items()
        }
        years = int(years_needed.max())
        shape = (years, *self.possible.shape)
        self._chances = np.zeros(shape)
        self._salaries = np.zeros(shape)
        self._forces = {law_name: np.zeros(shape) for law_name in fitted}

        state = self._today
        for year in range(years):
            self._chances[year] = state.chance
            self._salaries[year] = state.salary
            forces = {law_name: by_year[year] for law_name, by_year in self._forces.items()}
            # Reading a model is the slow part, so it is read only where somebody may be.
            cells = Cells(*np.nonzero((state.chance > 0) & (years_needed > year)[:, None]))
            if len(cells.people):
                for law_name, law in fitted.items():
                    covariates = law.covariates(self.staff, level_codes[law_name], cells, year, state.salary[cells])
                    forces[law_name][cells] = law.force(covariates)
            state = self._advance(state, forces, start=year, end=np.full((len(self.staff), 1), year + 1.0))

    def _advance(self, state: CareerState, forces: Forces, start: np.ndarray | int, end: np.ndarray) -> CareerState:
        """From the state at the time `start` to that at the time `end`, both in years from the valuation date.

            chance(end) = chance(start) × Π (1 − turnover)^time
            salary(end) = salary(start) × Π (1 + growth)^time

        The products are over the years of age of a table, or the years of a fitted law, each for the time spent in it.
        Nobody leaves during the `years_without_turnover` of a roll-forward. Promotions then move some of those who
        stayed to other categories.

        By person and category, `chance` is the probability of being employed there, if alive, and `salary` the mean
        yearly full-time salary. `forces` holds log(1 − rate), or log(1 + growth), of each fitted law for the current
        year.
        """
        exposed_from = start
        if self.laws.years_without_turnover:
            exposed_from = np.minimum(np.maximum(start, self.laws.years_without_turnover), end)
        stayed = state.chance * self._factor("turnover", self.laws.turnover, forces, exposed_from, end)
        growth = self._factor("salary", self.laws.salary, forces, start, end)
        if self._ladder is None:
            return CareerState(chance=stayed, salary=state.salary * growth)
        return self._promote(self._ladder, CareerState(stayed, state.salary), growth, forces, years=end - start)

    def _factor(
        self, law_name: str, law: TableOrLaw, forces: Forces, start: np.ndarray | int, end: np.ndarray
    ) -> np.ndarray:
        """The chance of not leaving, or the growth factor of pay, between two times in years from the valuation date.

            on a fitted law:     factor = yearly factor^(end − start)
            on a table by age:   factor = Π over the years of age of yearly factor(age)^(the time spent at that age)

        The yearly factor is 1 − turnover, or 1 + growth. `forces` holds its log for each fitted law, by person and
        category. `_age` is today's exact age, and `_table_lines` the row of the table that each of those cells reads.
        """
        if isinstance(law, FittedLaw):
            return np.exp(forces[law_name] * (end - start))
        return np.exp(law.log_factor(self._table_lines[law_name], self._age + start, self._age + end))

    def _promote(
        self, ladder: Ladder, stayers: CareerState, growth: np.ndarray, forces: Forces, years: np.ndarray
    ) -> CareerState:
        """Move the promoted to their new categories, over a year or part of one. For each category:

            promoted = stayers × (1 − (1 − promotion rate)^years)
            chance   = stayers − promoted + Σ over origins of promoted × share
            salary   = ((stayers − promoted) × their salary × growth + Σ over origins of promoted × share × new salary)
                       / chance

        `stayers` holds the probability of being still employed in each category, and the salaries of the start of the
        year. `growth` is the factor of pay over `years`, and `forces["promotion"]` is log(1 − promotion rate).
        `ladder.shares[origin, destination]` splits the promotions from a category; nobody is promoted from one that
        leads nowhere. The new salary is the old one × the growth of the new category on a salary table. On a fitted
        law, the rise of that promotion replaces one year's growth, unless some rise was not fitted.
        """
        has_destination = ladder.shares.any(axis=1)
        promoted = np.where(has_destination, stayers.chance * -np.expm1(forces["promotion"] * years), 0)
        not_promoted = stayers.chance - promoted
        chance = not_promoted + promoted @ ladder.shares
        grown_salary = stayers.salary * growth
        pay = not_promoted * grown_salary + self._pay_of_arrivals(ladder, promoted * stayers.salary, growth, forces)
        # Where nobody can be, the salary does not matter, and is left as it has grown.
        salary = np.divide(pay, chance, out=grown_salary, where=chance > 0)
        return CareerState(chance=chance, salary=salary)

    def _pay_of_arrivals(self, ladder: Ladder, old_pay: np.ndarray, growth: np.ndarray, forces: Forces) -> np.ndarray:
        """Chance × new salary of the promoted, by destination. `old_pay` is chance × old salary, by origin.

            pay(destination) = Σ over origins of the chance of being promoted × share(origin, destination) × new salary

            on a salary table:             new salary = old × the growth of the new category
            on a fitted law:               new salary = old × (1 + rise + shift) × growth / a whole year's growth
            if any rise was not fitted:    new salary = old × the growth of the old category

        A growth is a factor, such as 1.02: `growth` is over the time elapsed, and exp(`forces["salary"]`) over a whole
        year. On a fitted law, both are those of the old category. The share is the part of an origin's promotions that
        lead to the destination, and the rise is the whole rate of growth of pay in the year of that move. The shift is
        that of a sensitivity on salaries. See docs/valuation.md.
        """
        salary_law = self.laws.salary
        if not isinstance(salary_law, FittedLaw):
            # A table's growth already includes promotions.
            return old_pay @ ladder.shares * growth
        if np.isnan(ladder.rises).any():
            return (old_pay * growth) @ ladder.shares
        # The rise stands for a whole year's growth, so a part of a year takes back what has not yet run.
        raised_shares = ladder.shares * (1 + ladder.rises + salary_law.shift)
        return (old_pay * growth * np.exp(-forces["salary"])) @ raised_shares
