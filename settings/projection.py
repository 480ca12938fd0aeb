"""The scenario of a projection, with its reforms; and the settings of `sojourn project`. See docs/projection.md."""

from collections.abc import Mapping
from typing import Annotated, Any, Literal, Self

from pydantic import Field, PlainValidator, model_validator

from sojourn.settings.base import Settings, option
from sojourn.settings.flag_values import Day, Rate, Values, yearly_rate
from sojourn.settings.messages import projection as messages
from sojourn.settings.reading import Reading
from sojourn.settings.toml_values import (
    ALWAYS,
    AgeShift,
    Amount,
    NameOrFile,
    Share,
    ShareByGroup,
    Year,
    between,
    or_by_year,
    or_text,
)

_number_of_people = between(0, 1e10, messages.not_a_number_of_people)

# A path gives a value for each year: one number, the name of a file, or a table of the values from each year on.
YearlyPath = float | str | dict[int, float]
RatePath = Annotated[YearlyPath, PlainValidator(or_text(or_by_year(yearly_rate)))]
CountPath = Annotated[YearlyPath, PlainValidator(or_text(or_by_year(_number_of_people)))]
_YearsOfAge = Annotated[int, Field(ge=-20, le=30)]

# The three ways to say how many people contribute. An economy gives exactly one.
_HEADCOUNT_KEYS = ("employment", "contributors", "entrants")
_EARLIEST_START = 2009
_MOST_YEARS = 100
_PANEL = "The run"


class Economy(Settings):
    """The yearly paths of prices, pay and numbers: the table [economy]."""

    prices: RatePath = option(..., "The yearly growth of prices.")
    index_point: RatePath | None = option(
        None, "For the CNRACL, the yearly growth of the index point, inflation included."
    )
    wages: RatePath | None = option(None, "For the other schemes, the yearly growth of wages, inflation included.")
    employment: RatePath | None = option(
        None, "The yearly growth of the number of contributors. Entrants make up the difference."
    )
    contributors: CountPath | None = option(
        None, "In place of employment, the number of contributors at each year-end."
    )
    entrants: CountPath | None = option(None, "In place of employment, the number of people who join each year.")
    interest: RatePath | None = option(None, "The return on a reserve, passed on to `sojourn solvency`.")

    @model_validator(mode="after")
    def _check_together(self) -> Self:
        given = [key for key in _HEADCOUNT_KEYS if getattr(self, key) is not None]
        if len(given) != 1:
            raise messages.one_headcount_needed()
        return self


class Behaviour(Settings):
    """The rule by which people choose when to retire: the table [retirement]."""

    rule: Literal["full-rate", "age", "replacement"] = option(
        "full-rate",
        "When people retire: at the full rate, at an age, or at a replacement rate. It is never before they may, nor "
        "after 70.",
    )
    age: Annotated[float, Field(ge=50, le=70)] | None = option(None, 'With rule = "age", the age of retirement.')
    replacement: Annotated[float, Field(gt=0, le=2)] | None = option(
        None, 'With rule = "replacement", the pension aimed at, as a share of last pay with its bonuses.'
    )

    @model_validator(mode="after")
    def _check_together(self) -> Self:
        for key in ("age", "replacement"):
            is_needed = self.rule == key
            is_given = getattr(self, key) is not None
            if is_needed != is_given:
                raise messages.rule_and_value_go_together(key)
        return self


class Mortality(Settings):
    """The table of deaths, and the years added to ages before it is read: the table [mortality]."""

    table: NameOrFile = option(
        ..., "The life table: TGH-TGF-05, TH-TF-00-02, or a file, which may be split by category and kind."
    )
    age_shift: AgeShift = option(0.0, "Years added to every age: a number, or one per sex.")
    category_shift: dict[str, _YearsOfAge] = option(
        {}, "Further years added to the age, by category at the start: { A = -2, C = 1 }."
    )
    invalidity_shift: _YearsOfAge = option(0, "Further years added to the age of those on an invalidity pension.")


class Reversion(Settings):
    """Who leaves a survivor's pension, and how large: the table [reversion]."""

    probability: ShareByGroup = option(
        ..., "The probability that a death leaves a surviving spouse: a number, or one per sex of the dead."
    )
    rate: Share = option(0.5, "The share of the pension that goes on to the spouse.")
    age_gap: Annotated[float, Field(ge=-20, le=20)] = option(
        2.5, "Mean years by which a husband is older than his wife."
    )
    age_gap_spread: Annotated[float, Field(ge=0, le=10)] = option(0.0, "The standard deviation of that gap, in years.")


class Earnings(Settings):
    """How pay follows from the states of a panel: the table [earnings]."""

    states: dict[str, Annotated[float, Field(ge=0, le=5)]] = option(
        ..., "What each state pays, as a share of a person's earnings."
    )
    first_state: str = option(..., "The state in which careers begin.")
    start_age: Annotated[int, Field(ge=14, le=35)] = option(
        20, "Careers begin in January of the year of this birthday."
    )
    past_growth: Rate = option(0.01, "For the general scheme: yearly growth of wages over prices, before the start.")
    profile: dict[int, Annotated[float, Field(gt=0, le=10)]] = option(
        {}, "A factor on earnings by age, linear between the ages given: { 20 = 0.6, 45 = 1.1 }."
    )


class Credited(Settings):
    """The costing of the quarters that are credited without contributions: the table [credited]."""

    states: Values = option(..., "The states whose free quarters are costed.", min_length=1)
    cohorts: tuple[Year, ...] = option((), "The years of birth that are followed for life.", max_length=20)
    flat_wage: Amount | None = option(
        None,
        "The yearly wage on which the flat transfer is computed, in the start year. By default, 90% of 1,820 hours of "
        "minimum wage.",
    )
    rate: Share = option(0.1765, "The transfer is this share of the flat wage, for each year in those states.")
    share: Share = option(1.0, "The share of the time in those states that the transfer counts.")


class Reclassify(Settings):
    """A move of civil servants from one grade to another, by statute: a [[reform.reclassify]] table."""

    date: Day = option(..., "The move applies from the quarter of this day.")
    grade: str = option(..., "The grade that closes.")
    to: str = option(..., "The grade that takes its newcomers, at an equal or higher gross index.")
    share: Share = option(1.0, "The share of those already there who opt for it.")
    forfeits_active: bool = option(False, "Those who move give up the active category, and their past service in it.")

    @model_validator(mode="after")
    def _check_together(self) -> Self:
        if self.grade == self.to:
            raise messages.reclassified_to_same_grade()
        return self


class Reform(Settings):
    """What differs from the scenario in one reform: a [[reform]] table."""

    name: str = option(..., "Its name in the results.", min_length=1, max_length=60)
    law: dict[str, Any] = option({}, "The keys of [law] that change.")
    economy: dict[str, Any] = option({}, "The keys of [economy] that change.")
    retirement: Behaviour | None = option(None, "Another rule of retirement.")
    grids: NameOrFile | None = option(None, "Other pay grids.")
    reclassify: tuple[Reclassify, ...] = option((), "Moves from one grade to another, by statute, one table a move.")


class Scenario(Settings):
    """A scenario file. Its [law] is checked later, against the keys of the scheme that it names."""

    name: str = option("reference", "Its name in the results.", min_length=1, max_length=60)
    scheme: str = option("cnracl", "The scheme: cnracl, general or oasdi.")
    start: Year = option(..., "The population is that of the end of this year.")
    horizon: Year = option(2070, "The last year of the results.")
    laws: NameOrFile = option(..., "The bundle of career laws.")
    population: NameOrFile = option(..., "The file of the members.")
    pensioners: NameOrFile | None = option(None, "The file of those who are already paid a pension.")
    grids: NameOrFile | None = option(None, "Other pay grids than the bundle's.")
    sample: Annotated[float, Field(gt=0, le=1)] = option(
        1.0, "Simulate only this share of the members and pensioners, with weights."
    )
    replications: Annotated[int, Field(ge=1, le=200)] = option(
        4, "The number of independent runs. Their spread is the Monte Carlo error."
    )
    seed: Annotated[int, Field(ge=0)] = option(0, "Seed of the draws.")
    synthetic: bool = option(False, "Label the results as illustrative.")

    economy: Economy = option(
        ...,
        "Prices, pay and numbers of people. Each key takes one number, a table of the values from each year on, such "
        "as { 2020 = 0.01, 2030 = 0.02 }, or a file that reaches the horizon.",
    )
    law: dict[str, Any] = option(
        {}, "What differs from the legislation enacted. Each scheme has its own keys, which are listed below."
    )
    retirement: Behaviour = option(Behaviour(), "When people retire.")
    mortality: Mortality = option(..., "The life table, and the years added to ages before it is read.")
    reversion: Reversion | None = option(None, "Survivors' pensions. Without it, there are no new ones.")
    earnings: Earnings | None = option(
        None, "For a scheme other than the CNRACL, how pay follows from the states of a panel."
    )
    credited: Credited | None = option(None, "Cost the quarters that some states earn for free.")
    reform: tuple[Reform, ...] = option((), "One table a reform. Each is compared with the scenario.", max_length=30)

    @model_validator(mode="after")
    def _check_together(self) -> Self:
        if not _EARLIEST_START <= self.start < self.horizon <= self.start + _MOST_YEARS:
            raise messages.impossible_horizon()
        names = [self.name, *(reform.name for reform in self.reform)]
        if len(set(names)) < len(names):
            raise messages.reform_names_repeat()
        return self


def merged(base: Mapping[str, Any], changes: Mapping[str, Any]) -> dict[str, Any]:
    """The [law] or the [economy] of a reform: the scenario's own, with the reform's changes.

    A table by year takes over from its first year. Any other table changes key by key. One way to give the number of
    people replaces another.

    >>> merged({"prices": 0.02, "employment": 0.0}, {"prices": {"2030": 0.03}, "entrants": 500})
    {'prices': {1900: 0.02, '2030': 0.03}, 'entrants': 500}
    """
    values = dict(base)
    if any(key in changes for key in _HEADCOUNT_KEYS):
        for key in _HEADCOUNT_KEYS:
            values.pop(key, None)
    for key, change in changes.items():
        values[key] = _changed_value(values.get(key), change)
    return values


def _changed_value(before: object, change: object) -> object:
    """A table is laid over a number or over another table. Any other change replaces what was there."""
    if not isinstance(change, Mapping) or not change or not isinstance(before, Mapping | int | float):
        return change
    kept = before if isinstance(before, Mapping) else {ALWAYS: before}
    is_by_year = all(str(key).isdigit() for key in (*kept, *change))
    if is_by_year:
        first_year = min(int(year) for year in change)
        kept = {year: value for year, value in kept.items() if int(year) < first_year}
    return {**kept, **change}


class ProjectSettings(Reading):
    """How the files of a projection are read, and how its work is shared between processes."""

    workers: int = option(
        1, "Processes to share the work. One uses every core, on threads.", metavar="N", panel=_PANEL, ge=1, le=256
    )
    scheduler: str | None = option(
        None, "The address of a Dask cluster to use instead.", metavar="ADDRESS", panel=_PANEL
    )
