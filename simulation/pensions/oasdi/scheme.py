"""US Social Security in a projection: the benefits of retired workers, on whole careers."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from sojourn.common.months import MONTHS_A_YEAR, QUARTERS_A_YEAR
from sojourn.records.pensions.earnings import Histories
from sojourn.settings.pensions import OasdiLegislation, SchemeLegislation
from sojourn.simulation.legislation.standing import dated_parameters, rule_parameters, us_series_parameters
from sojourn.simulation.legislation.us import UsSeries
from sojourn.simulation.legislation.year_axis import (
    YEARS,
    by_quarter,
    overridden,
    overridden_ages,
    year_index,
    year_index_of_month,
)
from sojourn.simulation.pensions.economy import EconomicPaths
from sojourn.simulation.pensions.history import History
from sojourn.simulation.pensions.oasdi import formula
from sojourn.simulation.pensions.scheme import ContributionBase, FirstPension, RetirementDates

# The formula has bend points from this year, which stands in for any earlier year of eligibility.
_FIRST_ELIGIBILITY_YEAR = year_index(1979)
# Stands for earnings of zero in a denominator.
_NO_EARNINGS = 1e-9

# A projection pays no family benefits by these rules, and gives no net replacement rate.
_RULES_OF_THE_CALCULATOR = (
    "first_family_factor",
    "second_family_factor",
    "third_family_factor",
    "fourth_family_factor",
    "spouse",
    "child",
    "orphan",
    "survivor_reduction",
    "widow_limit",
    "employee_tax",
)


@dataclass(frozen=True, eq=False)
class OasdiRights:
    """What careers earn in US Social Security.

    Attributes:
        history: The careers.
        earnings: The earnings of each year of each career, in that year's dollars.
        birth_year: The year of birth, as a year index.
    """

    history: History
    earnings: Histories
    birth_year: np.ndarray


class Oasdi:
    """US Social Security under one legislation and one economy. `Scheme` describes the attributes and methods."""

    Law: ClassVar[type[SchemeLegislation]] = OasdiLegislation
    routes: ClassVar[tuple[str, ...]] = ("old_age",)
    is_civil_service: ClassVar[bool] = False

    def __init__(self, legislation: OasdiLegislation, economy: EconomicPaths) -> None:
        """Set up the scheme's tables. The published series hold up to the start at most, then the scenario's growth.

        By calendar year, from 1920 to 2240:

            pay_unit          = national average wage, in dollars a year; simulated pay is a multiple of it
            wage_base         = most earnings of a year that count, in dollars × the scenario's multiple after the start
            contribution_rate = 10.6% of earnings
            cola              = December's cost-of-living adjustment + the scenario's extra uprating after the start
            pension_index     = Π (1 + cola) over the earlier years, scaled to 1 in the year of the start

        By year of birth, `full_age` is from 65 to 67 years and `opening_age` is 62 years, both held in months.
        `pia_factors` are the 90%, 32% and 15% that three slices of mean earnings give as a benefit. A scenario may
        change these and the rate from any year on. The scheme has no flat wage for a transfer on credited periods.
        """
        self.series = UsSeries.extended(economy.wage_growth, economy.inflation, published_until=economy.start)
        self.credited_states: Sequence[str] = ()
        self.flat_wage: float | None = None
        self.versions: Sequence[int] = []
        self.parameters = [
            *dated_parameters("us_ages"),
            *dated_parameters("us_amounts"),
            *us_series_parameters(until=economy.start),
            *rule_parameters("oasdi", but=_RULES_OF_THE_CALCULATOR),
        ]

        # By calendar year. The years before a series begins are zero.
        self.pay_unit = np.nan_to_num(self.series.wage_index)
        base_multiple = np.where(economy.is_projected, _by_year(1.0, legislation.ceiling), 1)
        self.wage_base = np.nan_to_num(self.series.amounts.wage_base) * base_multiple
        self.contribution_rate = _by_year(formula.RULES["contribution_rate"], legislation.contribution_rate)
        self.cola = np.nan_to_num(self.series.cola) + np.where(economy.is_projected, legislation.uprating, 0)
        # The COLA of a December raises the benefits of the next year.
        benefit_level = np.cumprod(np.append(1, 1 + self.cola[:-1]))
        self.pension_index = benefit_level / benefit_level[year_index(economy.start)]

        # By year of birth.
        self.full_age = overridden_ages(formula.full_retirement_age(year_index(YEARS)), YEARS, legislation.full_age)
        self.opening_age = overridden_ages(np.full(len(YEARS), formula.EARLIEST_AGE), YEARS, legislation.opening_age)
        self.pia_factors = [
            _by_year(formula.RULES["first_factor"], legislation.first_factor),
            _by_year(formula.RULES["second_factor"], legislation.second_factor),
            _by_year(formula.RULES["third_factor"], legislation.third_factor),
        ]

    def contribution_bases(self, history: History) -> list[ContributionBase]:
        """Contributions are due on earnings up to the wage base, which caps a year and not a quarter:

            taxed pay of a quarter = pay × min(1, wage base / earnings of the year)
            contributions          = taxed pay × average wage of the year × contribution rate, in dollars a year

        Pay (`history.pay`) is a yearly rate, as a multiple of the average wage, which `pay_unit` gives in dollars. The
        earnings of a year are the mean pay of its four quarters, in dollars, as the wage base is.
        See docs/projection.md.
        """
        earnings, years = self._yearly_earnings(history)
        share_taxed = np.minimum(self.wage_base[years] / np.maximum(earnings, _NO_EARNINGS), 1)
        share_by_quarter = share_taxed.repeat(QUARTERS_A_YEAR, axis=1)[:, : history.pay.shape[1]]
        taxed_pay = (history.pay * share_by_quarter).astype(np.float32)
        return [ContributionBase(taxed_pay, by_quarter(self.pay_unit), by_quarter(self.contribution_rate))]

    def rights(self, history: History, uncredited: tuple[str, ...]) -> OasdiRights:
        """Each person's earnings in each calendar year of their career, in that year's dollars.

            earnings = mean pay of the year's four quarters, in average wages × average wage of the year

        They are laid end to end, so person i has the rows from i × length up to (i + 1) × length. Years, that of birth
        included, count from 1920. Only earnings give rights, so `uncredited` changes nothing.
        """
        earnings, years = self._yearly_earnings(history)
        people, length = earnings.shape
        histories = Histories(
            starts=np.arange(people + 1) * length, years=years.ravel().astype(np.int16), earnings=earnings.ravel()
        )
        return OasdiRights(history, histories, year_index_of_month(history.birth_month))

    def retirement_dates(self, rights: OasdiRights) -> RetirementDates:
        """The first month in which each person may claim, and the first in which their benefit has no reduction.

            earliest  = age origin + opening age, which is 62 years
            full rate = age origin + full retirement age, which is from 65 to 67 years by year of birth

        Ages are in months, and a scenario may change both. The age origin is the month from which a person's age
        counts.
        """
        age_origin = rights.history.age_origin
        return RetirementDates(
            earliest=age_origin + self.opening_age[rights.birth_year],
            full_rate=age_origin + self.full_age[rights.birth_year],
        )

    def first_pension(self, rights: OasdiRights, months: np.ndarray, involuntary: np.ndarray) -> FirstPension:
        """The benefit of a claim in these months, in that year's dollars a year, or zero without enough credits:

            indexed      = min(earnings, wage base) × wage index(eligibility − 2) / wage index(year), to the cent
            AIME         = ⌊sum of the N best indexed earnings / (12 × N)⌋
            first PIA    = 90% of the AIME up to the first bend + 32% between the bends + 15% above the second
            PIA          = first PIA × (1 + COLA) for each year from eligibility to the one before the claim
            claim factor = 1 − 5/9% × each of the first 36 months early − 5/12% × each further month
                           + delayed credit of 3% to 8% × years from the full age to the claim, up to the age of 70
            pension      = 12 × ⌊PIA × claim factor⌋

        Eligibility is the year of turning 62 or of an earlier claim, and 1979 at the earliest. Earnings count from 1951
        to the year before the claim, and from eligibility − 2 on they are not indexed. The elapsed years run from that
        of turning 22, or 1951, to the one before eligibility. N is their number − 5, from 2 to 35, and the credits
        needed are their number, from 6 to 40.

        The bends are 180 and 1,085 × wage index(eligibility − 2) / wage index(1977), to the nearest dollar. The PIA is
        rounded down to ten cents at first and after each cost-of-living adjustment (COLA). A scenario may change the
        90%, 32% and 15%, the wage base and the full age, and add to the COLA. The `involuntary`, who die before
        claiming, have no reduction.

        Years count from 1920, and ages are in months. The last pay is the yearly rate of the last paid quarter, in
        average wages, times the average wage of the year of the claim. See docs/projection.md.
        """
        history = rights.history
        birth_year = rights.birth_year
        claim_year = year_index_of_month(months)
        eligibility_year = np.minimum(birth_year + formula.ELIGIBILITY_AGE_IN_YEARS, claim_year)
        eligibility_year = np.maximum(eligibility_year, _FIRST_ELIGIBILITY_YEAR)
        record = formula.earnings_record(
            rights.earnings, birth_year, eligibility_year, claim_year, self.series, self.wage_base
        )
        is_insured = record.credits >= formula.credits_needed(birth_year, eligibility_year)

        factors = [factor[birth_year] for factor in self.pia_factors]
        first_pia = formula.pia_at_eligibility(record.aime, eligibility_year, self.series, factors)
        pia = formula.with_colas(first_pia, eligibility_year, claim_year - 1, self.cola)

        full_age = self.full_age[birth_year]
        age = months - history.age_origin
        age = np.where(involuntary, np.maximum(age, full_age), age)
        benefit = formula.floor_to_dollar(pia * formula.claim_factor(age, full_age, birth_year))
        return FirstPension(
            amount=np.where(is_insured, MONTHS_A_YEAR * benefit, 0),
            last_pay=history.last_pay(months) * self.pay_unit[claim_year],
            route=np.full(len(months), self.routes.index("old_age")),
        )

    def _yearly_earnings(self, history: History) -> tuple[np.ndarray, np.ndarray]:
        """[person, year]: the earnings in that year's dollars, and its year index."""
        in_average_wages = history.by_calendar_year(history.pay).mean(axis=2)
        years = history.year_indices(in_average_wages.shape[1])
        return in_average_wages * self.pay_unit[years], years


def _by_year(legal_value: float, changes: Mapping[int, float] | None) -> np.ndarray:
    """A table by year that holds the legal value until the scenario changes it."""
    return overridden(np.full(len(YEARS), legal_value), YEARS, changes)
