"""The scenario of a projection, with its reforms; and the settings of `sojourn project`."""

from collections.abc import Mapping
from typing import Annotated, Any, Literal, Self

from pydantic import Field, PlainValidator, model_validator

from sojourn.settings.base import Day, Rate, Settings, Values, option, yearly_rate
from sojourn.settings.pensions import ALWAYS, Year, from_years
from sojourn.settings.reading import Reading
from sojourn.settings.values import AgeShift, Amount, Share, ShareByGroup, Text, between, or_text

Path = float | str | dict[int, float]
RatePath = Annotated[Path, PlainValidator(or_text(from_years(yearly_rate)))]
CountPath = Annotated[Path, PlainValidator(or_text(from_years(between(0, 1e10, "write a number of people"))))]
_Shift = Annotated[int, Field(ge=-20, le=30)]
_PANEL = "The run"


class Economy(Settings):
    prices: RatePath = option(
        ..., "Yearly growth: a rate, a table from each year on, or a file that reaches the horizon."
    )
    index_point: RatePath | None = option(None, "Likewise, for the CNRACL; inflation included.")
    wages: RatePath | None = option(None, "Likewise, for the other schemes.")
    employment: RatePath | None = option(
        None, "Likewise, of the number of contributors. Entrants make up the difference."
    )
    contributors: CountPath | None = option(None, "Or their number at each year-end.")
    entrants: CountPath | None = option(None, "Or the number who join each year.")
    interest: RatePath | None = option(None, "The return on a reserve, passed on to `sojourn solvency`.")

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if sum(each is not None for each in (self.employment, self.contributors, self.entrants)) != 1:
            raise ValueError("give one of employment, contributors and entrants")
        return self


class Behaviour(Settings):
    rule: Literal["full-rate", "age", "replacement"] = option(
        "full-rate", "When people retire, once they may, and by 70."
    )
    age: Annotated[float, Field(ge=50, le=70)] | None = option(None, "For the rule age.")
    replacement: Annotated[float, Field(gt=0, le=2)] | None = option(
        None, "For the rule replacement: pension over last pay, bonuses included."
    )

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        for key in ("age", "replacement"):
            if (self.rule == key) != (getattr(self, key) is not None):
                raise ValueError(f'{key} and rule = "{key}" go together')
        return self


class Mortality(Settings):
    table: Text = option(..., "TGH-TGF-05, TH-TF-00-02, or a file, which may have category and kind.")
    age_shift: AgeShift = option(0.0, "Years added to every age: a number, or one per sex.")
    category_shift: dict[str, _Shift] = option({}, "More years, by category at the start: { A = -2, C = 1 }.")
    invalidity_shift: _Shift = option(0, "More years, for those on an invalidity pension.")


class Reversion(Settings):
    probability: ShareByGroup = option(
        ..., "That a death leaves a surviving spouse: a number, or one per sex of the dead."
    )
    rate: Share = option(0.5, "Share of the pension that goes on.")
    age_gap: Annotated[float, Field(ge=-20, le=20)] = option(
        2.5, "Mean years by which a husband is older than his wife."
    )
    age_gap_spread: Annotated[float, Field(ge=0, le=10)] = option(0.0, "Their standard deviation.")


class Earnings(Settings):
    states: dict[str, Annotated[float, Field(ge=0, le=5)]] = option(
        ..., "What each state pays, as a share of a person's earnings."
    )
    first_state: str = option(..., "The state in which careers begin.")
    start_age: Annotated[int, Field(ge=14, le=35)] = option(20, "They begin in January of the year of this birthday.")
    past_growth: Rate = option(0.01, "For the general scheme: yearly growth of wages over prices, before the start.")
    profile: dict[int, Annotated[float, Field(gt=0, le=10)]] = option(
        {}, "A factor by age, linear in between: { 20 = 0.6, 45 = 1.1 }."
    )


class Credited(Settings):
    states: Values = option(..., "The states whose free quarters are costed.", min_length=1)
    cohorts: tuple[Year, ...] = option((), "The years of birth that are followed for life.", max_length=20)
    flat_wage: Amount | None = option(
        None, "Yearly, in the start year. By default, 90% of 1,820 hours of minimum wage."
    )
    rate: Share = option(0.1765, "The transfer is this share of the flat wage, for each year in those states.")
    share: Share = option(1.0, "The part of that time that the transfer counts.")


class Reclassify(Settings):
    date: Day = option(..., "From the quarter of this day.")
    grade: str = option(..., "The grade that closes.")
    to: str = option(..., "The grade that takes its newcomers, at an equal or higher gross index.")
    share: Share = option(1.0, "The share of those already there who opt for it.")
    forfeits_active: bool = option(False, "Those who move give up the active category, and their past service in it.")

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.grade == self.to:
            raise ValueError("grade and to are the same")
        return self


class Reform(Settings):
    name: str = option(..., "Its name in the results.", min_length=1, max_length=60)
    law: dict[str, Any] = option({}, "The keys of [law] that change.")
    economy: dict[str, Any] = option({}, "The keys of [economy] that change.")
    retirement: Behaviour | None = option(None, "Another rule of retirement.")
    grids: Text | None = option(None, "Other pay grids.")
    reclassify: tuple[Reclassify, ...] = option((), "Moves from one grade to another, by statute.")


class Scenario(Settings):
    name: str = option("reference", "Its name in the results.", min_length=1, max_length=60)
    scheme: str = option("cnracl", "cnracl, general or oasdi.")
    start: Year = option(..., "The population is that of the end of this year.")
    horizon: Year = option(2070, "The last year of the results.")
    laws: Text = option(..., "The bundle of career laws.")
    population: Text = option(..., "The members.")
    pensioners: Text | None = option(None, "Those already paid a pension.")
    grids: Text | None = option(None, "Other pay grids than the bundle's.")
    sample: Annotated[float, Field(gt=0, le=1)] = option(1.0, "Simulate this share of both files, with weights.")
    replications: Annotated[int, Field(ge=1, le=200)] = option(
        4, "Independent runs. Their spread is the Monte Carlo error."
    )
    seed: Annotated[int, Field(ge=0)] = option(0, "Seed of the draws.")
    synthetic: bool = option(False, "Label the results as illustrative.")

    economy: Economy = option(..., "Prices, pay and numbers.")
    law: dict[str, Any] = option({}, "See the scheme's own keys, below.")
    retirement: Behaviour = option(Behaviour(), "When people retire.")
    mortality: Mortality = option(..., "Deaths.")
    reversion: Reversion | None = option(None, "Survivors' pensions. Without it, there are no new ones.")
    earnings: Earnings | None = option(None, "For a scheme other than the CNRACL: pay, from a panel's states.")
    credited: Credited | None = option(None, "Cost the quarters that some states earn for free.")
    reform: tuple[Reform, ...] = option((), "One table a reform. Each is compared with the scenario.", max_length=30)

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if not 2009 <= self.start < self.horizon <= self.start + 100:
            raise ValueError("start is 2009 or later, and horizon from 1 to 100 years after it")
        names = [self.name, *(each.name for each in self.reform)]
        if len(set(names)) < len(names):
            raise ValueError("give each reform a name of its own")
        return self


def merged(base: Mapping[str, Any], changes: Mapping[str, Any]) -> dict[str, Any]:
    """A table by year takes over from its first year, and any other changes key by key.

    One way of giving numbers of people replaces another.
    """
    numbers = {"employment", "contributors", "entrants"}
    values = {key: value for key, value in base.items() if key not in numbers or not numbers & changes.keys()}
    for key, new in changes.items():
        old = values.get(key)
        if isinstance(new, Mapping) and new and isinstance(old, Mapping | int | float):
            old = old if isinstance(old, Mapping) else {ALWAYS: old}
            if all(str(year).isdigit() for year in (*old, *new)):
                old = {year: each for year, each in old.items() if int(year) < min(map(int, new))}
            new = {**old, **new}
        values[key] = new
    return values


class ProjectSettings(Reading):
    workers: int = option(
        1, "Processes to share the work. One uses every core, on threads.", metavar="N", panel=_PANEL, ge=1, le=256
    )
    scheduler: str | None = option(
        None, "The address of a Dask cluster to use instead.", metavar="ADDRESS", panel=_PANEL
    )
