"""What a scenario may change in the law of each scheme, and the settings of `sojourn pension`."""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, PlainValidator, model_validator

from sojourn.settings.base import Day, Rate, Settings, option
from sojourn.settings.reading import Reading
from sojourn.settings.values import Share, between, share

Version = Literal[2014, 2023, 2026]
Year = Annotated[int, Field(ge=1930, le=2150)]
# The year from which a value that has none holds.
ALWAYS = 1900
_LATER = "After the published series"
_Quarterly = Annotated[float, BeforeValidator(between(0, 0.04, "write a fraction up to 0.04, such as 0.0125"))]
_Positive = Annotated[float, Field(gt=0)]


def from_years(check: Callable[[Any], float]) -> Callable[[Any], dict[int, float]]:
    """A value for all, or a table such as { 1970 = 65 } of those that hold from each year on."""

    def steps(value: Any) -> dict[int, float]:
        given = value if isinstance(value, Mapping) else {ALWAYS: value}
        if not given or not all(str(year).isdigit() and 1900 <= int(year) <= 2200 for year in given):
            raise ValueError("write a number, or a table by year such as { 1970 = 65 }")
        return dict(sorted((int(year), check(each)) for year, each in given.items()))

    return steps


Ages = Annotated[dict[int, float], PlainValidator(from_years(between(50, 70, "write an age from 50 to 70")))]
Quarters = Annotated[dict[int, float], PlainValidator(from_years(between(100, 220, "write quarters, from 100 to 220")))]
LateAges = Annotated[dict[int, float], PlainValidator(from_years(between(62, 70, "write an age from 62 to 70")))]
Multiples = Annotated[dict[int, float], PlainValidator(from_years(between(0.1, 1e3, "write from 0.1 to 1,000")))]
Shares = Annotated[dict[int, float], PlainValidator(from_years(share))]


class SchemeLaw(Settings):
    uprating: Rate = option(0.0, "Added each year to the growth of pensions in payment, which is that of prices.")


class FrenchLaw(SchemeLaw):
    version: Version = option(2026, "The ages and durations of that law.")
    opening_age: Ages | None = option(None, "By year of birth, from which it holds: { 1970 = 64.5, 1973 = 65 }.")
    required_quarters: Quarters | None = option(None, "Likewise. The active category follows five cohorts later.")
    age_limit: Ages | None = option(None, "Likewise: the age that cancels the décote.")
    full_rate: Share | None = option(None, "The rate of a whole career.")
    decote: _Quarterly | None = option(None, "For each missing quarter.")
    surcote: _Quarterly | None = option(None, "For each further quarter.")


class Bonuses(Settings):
    start: Year = option(..., "Contributions are due on bonuses from this year.")
    share: Share = option(1.0, "The part of bonuses that comes into the base.")
    retroactive: bool = option(False, "The pension counts them in full at once, not in proportion to later service.")


class Points(Settings):
    start: Year = option(..., "Service from this year on earns points instead. Earlier service keeps its formula.")
    rate: Share = option(..., "The share of pay that buys points.")
    yearly_yield: Share = option(..., "A point's value over its price. Both follow the index point until retirement.")
    pivot_age: Annotated[float, Field(ge=55, le=70)] = option(64.0, "The age at which points are paid at their value.")
    adjustment: Share = option(0.05, "Added for each year past it, and taken for each year short.")


class CnraclLaw(FrenchLaw):
    active_opening_age: Ages | None = option(None, "By year of birth, for the active category.")
    active_age_limit: Ages | None = option(None, "Likewise.")
    long_careers: bool = option(True, "Allow departures for a long career.")
    employee_rate: Shares | None = option(None, "By calendar year, from which it holds. By default, the rates enacted.")
    employer_rate: Shares | None = option(None, "Likewise.")
    severe_invalidity: Share = option(0.0, "The share of invalids at 60% or more, whose pension has a floor.")
    bonuses: Bonuses | None = option(None, "Bring bonuses into the base.")
    points: Points | None = option(None, "Change to a system of points.")


class GeneralLaw(FrenchLaw):
    minimum_wage: _Positive = option(..., "Hourly, in the start year. It follows wages.")
    ceiling: _Positive = option(..., "Yearly, in the start year. It follows wages.")
    average_wage: _Positive = option(..., "What earnings of 1 come to in the start year.")
    contribution_rate: Shares | None = option(None, "By calendar year, on pay up to the ceiling. By default, 17.65%.")
    credited: tuple[str, ...] = option(("unemployment",), "The states that earn a quarter for each 50 days.")


class OasdiLaw(SchemeLaw):
    contribution_rate: Shares | None = option(
        None, "By calendar year. By default 10.6%, which leaves out disability's 1.8%."
    )
    ceiling: Multiples | None = option(None, "By calendar year: a multiple of the taxable maximum, for benefits too.")
    full_age: LateAges | None = option(None, "By year of birth, from which it holds: { 1965 = 68 }.")
    opening_age: LateAges | None = option(None, "Likewise, in place of 62.")
    first_factor: Shares | None = option(None, "Likewise, in place of the formula's 90%.")
    second_factor: Shares | None = option(None, "Likewise, of its 32%.")
    third_factor: Shares | None = option(None, "Likewise, of its 15%.")


class CnraclSettings(Reading):
    law: Annotated[Version, BeforeValidator(lambda year: int(year) if str(year).isdigit() else year)] | None = option(
        None, "Apply this law, not the one in force on each pension_date.", metavar="2014|2023|2026", panel="The law"
    )
    uprate_to: Day | None = option(
        None, "Also give each pension as uprated by this date.", metavar="DATE", panel="The law"
    )


class OasdiSettings(Reading):
    wage_growth: Rate | None = option(
        None, "Yearly growth of the wage index, after the published series.", metavar="RATE", panel=_LATER
    )
    inflation: Rate | None = option(
        None, "Likewise, of prices: the cost-of-living adjustment.", metavar="RATE", panel=_LATER
    )
    scenario: Path | None = option(None, "Or take both from this scenario's economy.", metavar="FILE", panel=_LATER)

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.scenario and (self.wage_growth, self.inflation) != (None, None):
            raise ValueError("give --scenario, or --wage-growth and --inflation, not both")
        return self
