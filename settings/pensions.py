"""What a scenario may change in the legislation of each scheme, and the settings of `sojourn pension`.

A key of the legislation that is None keeps the value that is enacted. See docs/pensions.md.
"""

from pathlib import Path
from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Field, PlainValidator, model_validator

from sojourn.settings.base import Settings, option
from sojourn.settings.flag_values import Day, Rate
from sojourn.settings.messages import pensions as messages
from sojourn.settings.reading import Reading
from sojourn.settings.toml_values import Share, Year, between, or_by_year, share

# The year of a French pension reform.
Version = Literal[2014, 2023, 2026]

# Each of these is a table of the values that hold from each year on, be it a year of birth or a calendar year.
Ages = Annotated[dict[int, float], PlainValidator(or_by_year(between(50, 70, messages.not_a_french_age)))]
OasdiAges = Annotated[dict[int, float], PlainValidator(or_by_year(between(62, 70, messages.not_an_oasdi_age)))]
Quarters = Annotated[dict[int, float], PlainValidator(or_by_year(between(100, 220, messages.not_quarters)))]
Multiples = Annotated[dict[int, float], PlainValidator(or_by_year(between(0.1, 1000, messages.not_a_multiple)))]
Shares = Annotated[dict[int, float], PlainValidator(or_by_year(share))]

_RatePerQuarter = Annotated[float, BeforeValidator(between(0, 0.04, messages.not_a_quarterly_rate))]
_Positive = Annotated[float, Field(gt=0)]

# The panels of `--help`.
_LEGISLATION = "The law"
_LATER = "After the published series"


def _year_from_text(value: object) -> object:
    """A flag gives the year as text, which pydantic would not match with a choice of numbers."""
    return int(str(value)) if str(value).isdigit() else value


class SchemeLegislation(Settings):
    """The keys of a scenario's [law] that every scheme has."""

    uprating: Rate = option(0.0, "Added each year to the growth of pensions in payment, which otherwise follow prices.")


class FrenchLegislation(SchemeLegislation):
    """The keys that the CNRACL and the general scheme share."""

    version: Version = option(2026, "The year of the reform whose ages and durations apply.")
    opening_age: Ages | None = option(
        None, "The earliest age of retirement, from each year of birth on: { 1970 = 64.5, 1973 = 65 }."
    )
    required_quarters: Quarters | None = option(
        None,
        "The quarters needed for the full rate, from each year of birth on. The active category follows five cohorts "
        "later.",
    )
    age_limit: Ages | None = option(None, "The age that cancels the décote, from each year of birth on.")
    full_rate: Share | None = option(None, "The pension of a whole career, as a share of reference pay.")
    decote: _RatePerQuarter | None = option(None, "The share of the pension that is lost for each missing quarter.")
    surcote: _RatePerQuarter | None = option(None, "The share of the pension that is added for each further quarter.")


class Bonuses(Settings):
    """A reform that brings civil servants' bonuses (primes) into the base of contributions and pensions."""

    start: Year = option(..., "Contributions are due on bonuses from this year.")
    share: Share = option(1.0, "The part of bonuses that comes into the base.")
    retroactive: bool = option(False, "The pension counts them in full at once, not in proportion to later service.")


class Points(Settings):
    """A reform by which later service earns points, in place of a share of final pay."""

    start: Year = option(..., "Service from this year on earns points instead. Earlier service keeps its formula.")
    rate: Share = option(..., "The share of pay that buys points.")
    yearly_yield: Share = option(..., "A point's value over its price. Both follow the index point until retirement.")
    pivot_age: Annotated[float, Field(ge=55, le=70)] = option(64.0, "The age at which points are paid at their value.")
    adjustment: Share = option(
        0.05, "The share that is added for each year past the pivot age, and taken for each year short of it."
    )


class CnraclLegislation(FrenchLegislation):
    """The keys of [law] for the CNRACL, the scheme of local and hospital civil servants."""

    active_opening_age: Ages | None = option(
        None, "The opening age of the active category, from each year of birth on."
    )
    active_age_limit: Ages | None = option(None, "The age limit of the active category, from each year of birth on.")
    long_careers: bool = option(True, "Allow departures for a long career.")
    employee_rate: Shares | None = option(
        None, "The employee's contribution rate, from each calendar year on. By default, the rates enacted."
    )
    employer_rate: Shares | None = option(
        None, "The employer's contribution rate, from each calendar year on. By default, the rates enacted."
    )
    severe_invalidity: Share = option(
        0.0, "The share of invalids whose invalidity is 60% or more, and whose pension therefore has a floor."
    )
    bonuses: Bonuses | None = option(None, "Bring bonuses (primes) into the base of contributions and pensions.")
    points: Points | None = option(None, "Change to a system of points.")


class GeneralLegislation(FrenchLegislation):
    """The keys of [law] for the French general scheme."""

    minimum_wage: _Positive = option(..., "The hourly minimum wage in the start year. It then follows wages.")
    ceiling: _Positive = option(..., "The yearly social security ceiling in the start year. It then follows wages.")
    average_wage: _Positive = option(..., "The yearly pay, in the start year, of a person whose earnings are 1.")
    contribution_rate: Shares | None = option(
        None, "The rate on pay up to the ceiling, from each calendar year on. By default, 17.65%."
    )
    credited: tuple[str, ...] = option(("unemployment",), "The states that earn a quarter for each 50 days.")


class OasdiLegislation(SchemeLegislation):
    """The keys of [law] for US Social Security."""

    contribution_rate: Shares | None = option(
        None, "The payroll tax, from each calendar year on. By default 10.6%, which leaves out disability's 1.8%."
    )
    ceiling: Multiples | None = option(
        None, "A multiple of the taxable maximum, from each calendar year on. It applies to benefits too."
    )
    full_age: OasdiAges | None = option(None, "The full retirement age, from each year of birth on: { 1965 = 68 }.")
    opening_age: OasdiAges | None = option(
        None, "The earliest age of a claim, in place of 62, from each year of birth on."
    )
    first_factor: Shares | None = option(None, "In place of the formula's 90%, from each year of birth on.")
    second_factor: Shares | None = option(None, "In place of the formula's 32%, from each year of birth on.")
    third_factor: Shares | None = option(None, "In place of the formula's 15%, from each year of birth on.")


class CnraclSettings(Reading):
    """How CNRACL pensions are computed for a file of cases."""

    law: Annotated[Version, BeforeValidator(_year_from_text)] | None = option(
        None, "Apply this law, not the one in force on each pension_date.", metavar="2014|2023|2026", panel=_LEGISLATION
    )
    uprate_to: Day | None = option(
        None, "Also give each pension as uprated by this date.", metavar="DATE", panel=_LEGISLATION
    )


class OasdiSettings(Reading):
    """How US Social Security benefits are computed for a file of earnings."""

    wage_growth: Rate | None = option(
        None, "Yearly growth of the wage index, after the published series.", metavar="RATE", panel=_LATER
    )
    inflation: Rate | None = option(
        None, "Yearly cost-of-living adjustment, after the published series.", metavar="RATE", panel=_LATER
    )
    scenario: Path | None = option(
        None, "Take wage growth and inflation from this scenario's economy instead.", metavar="FILE", panel=_LATER
    )

    @model_validator(mode="after")
    def _check_together(self) -> Self:
        if self.scenario and (self.wage_growth is not None or self.inflation is not None):
            raise messages.scenario_and_rates()
        return self
