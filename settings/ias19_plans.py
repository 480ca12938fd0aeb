"""The plans that a basis describes: retirement indemnities, long-service awards and annuities.

See docs/valuation.md.
"""

from collections.abc import Mapping
from typing import Annotated, Literal, Self

from pydantic import Field, PlainValidator, model_validator

from sojourn.settings.base import Settings, option
from sojourn.settings.flag_values import Rate, Values
from sojourn.settings.messages import ias19 as messages
from sojourn.settings.toml_values import Amount, NameOrFile, Share, ShareByGroup, between

# The terms of the US federal plans, which a plan with a `formula` has unless it gives its own.
_FEDERAL_TERMS = {"vesting_years": 5, "revaluation": 0, "payments_per_year": 12}

_accrual_rate = between(0, 0.1, messages.not_an_accrual_rate)
_accrual_age = between(40, 80, messages.not_an_accrual_age)


def _check_accrual(value: object) -> float | dict[float, float]:
    """One rate; or a table of rates by whole age at retirement, which is put in the order of the ages."""
    if not isinstance(value, Mapping) or not value:
        return _accrual_rate(value)
    rates_by_age = []
    for age, rate in value.items():
        # The keys of a TOML table are text.
        if not str(age).isdigit():
            raise messages.not_an_accrual_age()
        rates_by_age.append((_accrual_age(int(age)), _accrual_rate(rate)))
    return dict(sorted(rates_by_age))


Accrual = Annotated[float | dict[float, float], PlainValidator(_check_accrual)]
# The user's own words, which only the report reads.
Source = Annotated[str, Field(min_length=1, max_length=400)]
_Years = Annotated[float, Field(gt=0, le=60)]
_MonthsOfPay = Annotated[float, Field(ge=0, le=24)]


class Plan(Settings):
    """What every plan has: a name, the employees whom it covers, and its charges."""

    name: str | None = option(None, "Its name in the results; the same every year.", min_length=1, max_length=60)
    companies: Values = option((), "The companies that it covers; by default, all.")
    categories: Values = option((), "The categories that it covers, when the benefit falls due; by default, all.")
    employer_charges: ShareByGroup | None = option(
        None, "The employer's charges on this plan's benefits, in place of those of the basis."
    )


class IndemnityTerms(Settings):
    """The terms of an indemnity, which go in its table, or beside `scale` at the top of a basis."""

    departure: Literal["voluntary", "employer"] = option(
        "voluntary", "Who takes the initiative of retirement: the employee, or the employer."
    )
    legal_floor: bool | None = option(
        None,
        "Raise your own scale to the legal one wherever it gives less. If it is left out, a shortfall raises a "
        "warning.",
    )
    managers: Values = option((), "The categories on Syntec's scale for managers; by default, Cadre.")
    agreement: Source | None = option(None, "For the report, the agreement and the article that the scale comes from.")


class IndemnityPlan(IndemnityTerms, Plan):
    """A lump sum at retirement, in months of pay by length of service: an [[indemnity]] table."""

    scale: NameOrFile = option(
        ..., "The months of pay by length of service: legal, syntec, metallurgie, none, or a file."
    )


class AwardPlan(Plan):
    """A sum paid on reaching some lengths of service: an [[award]] table."""

    service: tuple[_Years, ...] = option(..., "The years of service that earn an award.", min_length=1)
    amount: tuple[Amount, ...] = option((), "The amount of each award, at the valuation date.")
    months: tuple[_MonthsOfPay, ...] = option((), "The months of pay of each award.")
    indexation: Rate = option(0.0, "Yearly growth of the amounts.")
    whole_career: bool = option(False, "Count service with every employer, from career_start_age.")

    @model_validator(mode="after")
    def _check_together(self) -> Self:
        # Either list may be left out. One that is given has an item for each length of service.
        lengths_given = {len(items) for items in (self.amount, self.months) if items}
        if lengths_given != {len(self.service)}:
            raise messages.awards_do_not_match_service()
        if len(set(self.service)) < len(self.service):
            raise messages.award_service_twice()
        return self


class AnnuityPlan(Plan):
    """A pension for life, as a share of final average pay: an [[annuity]] table."""

    accrual: Accrual | None = option(
        None,
        "The share of final average pay that each year of service earns: one rate, or one for each age at retirement, "
        "as in { 50 = 0.011, 63 = 0.025 }.",
    )
    formula: Literal["csrs", "fers"] | None = option(
        None, "In place of accrual, the formula of a US federal plan, with its ages."
    )
    max_rate: Share | None = option(None, "The largest pension, as a share of final average pay.")
    max_years: _Years | None = option(None, "Years of service beyond this earn nothing.")
    final_years: int = option(3, "Years in the average of final pay.", ge=1, le=10)
    vesting_years: Annotated[float, Field(ge=0, le=60)] | None = option(
        None, "Leavers with this many years of service keep a deferred pension. By default they lose it."
    )
    indexation: Rate = option(0.0, "Yearly growth of pensions in payment.")
    revaluation: Rate | None = option(None, "Yearly growth of deferred pensions; by default, the indexation.")
    reversion: Share = option(0.0, "Share of the pension that goes on to a surviving spouse.")
    married: Share = option(1.0, "Share of members with a spouse, where spouse_birth_date is not given.")
    age_gap: float = option(3.0, "Years by which a husband is older than his wife.", ge=-20, le=20)
    payments_per_year: Literal[1, 2, 4, 12] = option(4, "The instalments in a year, counted from the birthday.")
    in_advance: bool = option(False, "Instalments are paid at the start of their period.")

    @property
    def deferred_growth(self) -> float:
        """The yearly growth of a deferred pension, until it comes into payment."""
        return self.indexation if self.revaluation is None else self.revaluation

    @model_validator(mode="before")
    @classmethod
    def _add_federal_terms(cls, values: object) -> object:
        if isinstance(values, Mapping) and values.get("formula"):
            return {**_FEDERAL_TERMS, **values}
        return values

    @model_validator(mode="after")
    def _check_together(self) -> Self:
        if (self.accrual is None) == (self.formula is None):
            raise messages.accrual_or_formula()
        return self
