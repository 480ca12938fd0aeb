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

    uprating: Rate = option(0.0, "Added each year to the growth of pensions in payment, which is that of prices.")


class FrenchLegislation(SchemeLegislation):
    """The keys that the CNRACL and the general scheme share."""

    version: Version = option(2026, "The ages and durations of that law.")
    opening_age: Ages | None = option(None, "By year of birth, from which it holds: { 1970 = 64.5, 1973 = 65 }.")
    required_quarters: Quarters | None = option(None, "Likewise. The active category follows five cohorts later.")
    age_limit: Ages | None = option(None, "Likewise: the age that cancels the décote.")
    full_rate: Share | None = option(None, "The rate of a whole career.")
    decote: _RatePerQuarter | None = option(None, "For each missing quarter.")
    surcote: _RatePerQuarter | None = option(None, "For each further quarter.")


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
    adjustment: Share = option(0.05, "Added for each year past it, and taken for each year short.")


class CnraclLegislation(FrenchLegislation):
    """The keys of [law] for the CNRACL, the scheme of local and hospital civil servants."""

    active_opening_age: Ages | None = option(None, "By year of birth, for the active category.")
    active_age_limit: Ages | None = option(None, "Likewise.")
    long_careers: bool = option(True, "Allow departures for a long career.")
    employee_rate: Shares | None = option(None, "By calendar year, from which it holds. By default, the rates enacted.")
    employer_rate: Shares | None = option(None, "Likewise.")
    severe_invalidity: Share = option(0.0, "The share of invalids at 60% or more, whose pension has a floor.")
    bonuses: Bonuses | None = option(None, "Bring bonuses into the base.")
    points: Points | None = option(None, "Change to a system of points.")


class GeneralLegislation(FrenchLegislation):
    """The keys of [law] for the French general scheme."""

    minimum_wage: _Positive = option(..., "Hourly, in the start year. It follows wages.")
    ceiling: _Positive = option(..., "Yearly, in the start year. It follows wages.")
    average_wage: _Positive = option(..., "What earnings of 1 come to in the start year.")
    contribution_rate: Shares | None = option(None, "By calendar year, on pay up to the ceiling. By default, 17.65%.")
    credited: tuple[str, ...] = option(("unemployment",), "The states that earn a quarter for each 50 days.")


class OasdiLegislation(SchemeLegislation):
    """The keys of [law] for US Social Security."""

    contribution_rate: Shares | None = option(
        None, "By calendar year. By default 10.6%, which leaves out disability's 1.8%."
    )
    ceiling: Multiples | None = option(None, "By calendar year: a multiple of the taxable maximum, for benefits too.")
    full_age: OasdiAges | None = option(None, "By year of birth, from which it holds: { 1965 = 68 }.")
    opening_age: OasdiAges | None = option(None, "Likewise, in place of 62.")
    first_factor: Shares | None = option(None, "Likewise, in place of the formula's 90%.")
    second_factor: Shares | None = option(None, "Likewise, of its 32%.")
    third_factor: Shares | None = option(None, "Likewise, of its 15%.")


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
        None, "Likewise, of prices: the cost-of-living adjustment.", metavar="RATE", panel=_LATER
    )
    scenario: Path | None = option(None, "Or take both from this scenario's economy.", metavar="FILE", panel=_LATER)

    @model_validator(mode="after")
    def _check_together(self) -> Self:
        if self.scenario and (self.wage_growth is not None or self.inflation is not None):
            raise messages.scenario_and_rates()
        return self


from sojourn.settings.toml_values import ALWAYS  # noqa: E402, F401  # SWEEP

SchemeLaw = SchemeLegislation  # SWEEP
FrenchLaw = FrenchLegislation  # SWEEP
CnraclLaw = CnraclLegislation  # SWEEP
GeneralLaw = GeneralLegislation  # SWEEP
OasdiLaw = OasdiLegislation  # SWEEP
