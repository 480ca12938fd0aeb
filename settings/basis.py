"""The basis of an IAS 19 valuation: assumptions, plans and accounts."""

from collections.abc import Mapping
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, PlainValidator, model_validator

from sojourn.settings.base import Day, Pairs, Rate, Settings, Values, option
from sojourn.settings.values import (
    AgeShift,
    Amount,
    RateOrFile,
    Share,
    ShareByGroup,
    ShareOrFile,
    SignedAmount,
    Text,
    between,
    or_by_group,
    or_word,
)
from sojourn.settings.workforce import LawName

Attribution = Literal["service", "accrual", "ifric-2021"]
_retirement = between(45, 80, 'write an age from 45 to 80, one per category, or "full-rate"')
RetirementAge = Annotated[
    float | str | dict[str, float], PlainValidator(or_word("full-rate", or_by_group(_retirement)))
]
StartAge = Annotated[
    float | dict[str, float], PlainValidator(or_by_group(between(14, 45, "write an age from 14 to 45")))
]
_Years = Annotated[float, Field(gt=0, le=60)]
_Step = Annotated[
    float, BeforeValidator(between(1e-6, 0.1, "write a fraction up to 0.1, such as 0.005 for half a point"))
]
_rate = between(0, 0.1, "write a fraction up to 0.1, such as 0.015 for 1.5%")
_age = between(40, 80, "write whole ages from 40 to 80, such as { 55 = 0.02 }")


def _accrual(value: Any) -> float | dict[float, float]:
    if not isinstance(value, Mapping) or not value:
        return _rate(value)
    return dict(sorted((_age(int(age) if str(age).isdigit() else None), _rate(rate)) for age, rate in value.items()))


Accrual = Annotated[float | dict[float, float], PlainValidator(_accrual)]


class Plan(Settings):
    name: str | None = option(None, "Its name in the results; the same every year.", min_length=1, max_length=60)
    companies: Values = option((), "The companies that it covers; by default, all.")
    categories: Values = option((), "The categories that it covers, when the benefit falls due; by default, all.")
    employer_charges: ShareByGroup | None = option(None, "Charges on this plan's benefits, if they differ.")


class IndemnityTerms(Settings):
    departure: Literal["voluntary", "employer"] = option("voluntary", "Who takes the initiative of retirement.")
    legal_floor: bool | None = option(None, "Raise your own scale to the legal one. Unset, a shortfall is a warning.")
    managers: Values = option((), "The categories on Syntec's scale for managers; by default, Cadre.")


class IndemnityPlan(IndemnityTerms, Plan):
    scale: Text = option(..., "legal, syntec, metallurgie, none, or a file.")


class AwardPlan(Plan):
    service: tuple[_Years, ...] = option(..., "The years of service that earn an award.", min_length=1)
    amount: tuple[Amount, ...] = option((), "The amount of each, at the valuation date.")
    months: tuple[Annotated[float, Field(ge=0, le=24)], ...] = option((), "The months of pay of each.")
    indexation: Rate = option(0.0, "Yearly growth of the amounts.")
    whole_career: bool = option(False, "Count service with every employer, from career_start_age.")

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if {len(self.amount), len(self.months)} - {0} != {len(self.service)}:
            raise ValueError("give one amount, or one number of months, for each length of service")
        if len(set(self.service)) < len(self.service):
            raise ValueError("a length of service is given twice")
        return self


class AnnuityPlan(Plan):
    accrual: Accrual | None = option(
        None,
        "Share of final average pay earned by each year of service; or by age at retirement: "
        "{ 50 = 0.011, 63 = 0.025 }.",
    )
    formula: Literal["csrs", "fers"] | None = option(None, "Or that of a US federal plan, with its ages.")
    max_rate: Share | None = option(None, "The largest pension, over final average pay.")
    max_years: _Years | None = option(None, "Service beyond this earns nothing.")
    final_years: int = option(3, "Years in the average of final pay.", ge=1, le=10)
    vesting_years: Annotated[float, Field(ge=0, le=60)] | None = option(
        None, "Leavers with this service keep a deferred pension. By default they lose it."
    )
    indexation: Rate = option(0.0, "Yearly growth of pensions in payment.")
    revaluation: Rate | None = option(None, "Yearly growth of deferred pensions; by default, the indexation.")
    reversion: Share = option(0.0, "Share of the pension that goes on to a surviving spouse.")
    married: Share = option(1.0, "Share of members with a spouse, where spouse_birth_date is not given.")
    age_gap: float = option(3.0, "Years by which a husband is older than his wife.", ge=-20, le=20)
    payments_per_year: Literal[1, 2, 4, 12] = option(4, "Instalments, counted from the birthday.")
    in_advance: bool = option(False, "Instalments are paid at the start of their period.")

    @property
    def deferred_growth(self) -> float:
        return self.indexation if self.revaluation is None else self.revaluation

    @model_validator(mode="before")
    @classmethod
    def _federal_terms(cls, values: Any) -> Any:
        federal = isinstance(values, Mapping) and values.get("formula")
        return {"vesting_years": 5, "revaluation": 0, "payments_per_year": 12, **values} if federal else values

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if (self.accrual is None) == (self.formula is None):
            raise ValueError("give one of accrual and formula")
        return self


class Funding(Settings):
    opening_assets: Amount | None = option(None, "Last year's smoothed assets. Without them, the market value is used.")
    expected_return: Rate | None = option(None, "On those, over the past year; by default, the discount rate.")
    smoothing: Share = option(0.2, "The part of the gap to the market value that is taken in.")
    corridor: Share | None = option(None, "The furthest that smoothed assets may be from the market value: 0.2.")
    years: int = option(30, "Over which a shortfall is paid off.", ge=1, le=100)
    growth: Rate = option(0.0, "Yearly growth of those payments: that of payroll keeps their rate level.")


class Savings(Settings):
    contribution: Annotated[Share, Field(gt=0)] = option(..., "Share of pay, from employer and employee together.")
    net_return: Rate = option(..., "Yearly, after fees.")
    annuity_rate: Rate | None = option(None, "At which the balance buys an annuity; by default, the discount rate.")


class Accounts(Settings):
    assets: Amount = option(0.0, "Fair value of plan assets at the valuation date.")
    asset_ceiling: Amount | None = option(
        None, "The most of a surplus that refunds or lower contributions can recover."
    )
    contributions: Amount = option(0.0, "Paid into the fund by the employer during the year.")
    benefits_from_assets: Amount = option(0.0, "Paid by the fund during the year, or refunded to the employer.")
    assets_transferred: SignedAmount = option(0.0, "Received with transferred staff during the year, less those given.")
    benefits_paid: Amount | None = option(None, "All benefits paid during the year, with charges, but not settlements.")
    expected_return: Rate | None = option(None, "French GAAP: return on assets expected for the coming year.")
    unrecognised_losses: SignedAmount = option(0.0, "Corridor: net actuarial losses not yet recognised at that date.")
    unrecognised_past_service: SignedAmount = option(
        0.0, "Corridor: past service cost not yet recognised at that date."
    )


class Shifts(Settings):
    discount_rate: _Step = option(0.005, "Added to, and taken from, the rate.")
    salary_growth: _Step = option(0.005, "Likewise, for every year's growth.")
    indexation: _Step = option(0.005, "Likewise, for pensions and awards.")
    turnover: _Step = option(0.01, "Likewise, wherever turnover is above zero.")
    employer_charges: _Step = option(0.01, "Likewise, wherever charges are above zero.")
    mortality: int = option(1, "Years by which everybody is made older, then younger.", ge=1, le=10)
    retirement_age: float = option(1.0, "Years later, then earlier.", gt=0, le=10)


class Basis(IndemnityTerms):
    valuation_date: Day = option(..., "Employees are valued at the end of this day.")
    discount_rate: RateOrFile = option(..., "A rate, or a file of maturity, rate: spot rates.")
    salary_growth: RateOrFile = option(..., "A rate, inflation included; a file of age, rate; or a bundle.")
    turnover: ShareOrFile = option(..., "A rate, a file of age, rate, or a bundle.")
    mortality: Text = option(..., "TH-TF-00-02, TGH-TGF-05, none, or a file.")
    retirement_age: RetirementAge = option(..., "An age, one age per category, or full-rate.")
    scale: Text | None = option(None, "One indemnity plan for all: legal, syntec, metallurgie, or a file.")
    employer_charges: ShareByGroup = option(0.0, "On voluntary indemnities and awards: a rate, or one per category.")
    attribution: Attribution = option("service", "How benefits are attributed to years of service.")

    promotion: Text | None = option(None, "A bundle, or none. By default, the bundle of salary_growth.")
    model: dict[LawName, str] = option({}, 'Use another model than the retained one: { turnover = "glm" }.')
    pay_level: Rate | None = option(
        None, "With a fitted salary law, the mean yearly rise without promotion. By default, the usual one of the past."
    )
    inflation: Rate | None = option(None, "Or set that level to this plus past real growth; the fit needs --prices.")
    compare: Text | None = option(None, "A bundle whose models are each valued beside this basis.")
    fallback: Pairs = option({}, 'Read a value unknown to a table or law as this one: { category = "Employé" }.')
    age_shift: AgeShift = option(0.0, "Years added to the age in mortality: a number, one per sex, or regulatory.")
    annuity_mortality: Text | None = option(None, "Mortality of pensioners and spouses; by default, mortality.")
    annuity_age_shift: AgeShift = option(0.0, "The age shift of annuity_mortality.")
    career_start_age: StartAge | None = option(None, "Age at which work began: one, or one per category.")
    long_careers: bool = option(False, "With full-rate, those who began before 21 leave as early as they may.")
    pension_law: Literal[2014, 2023, 2026] | None = option(None, "By default, the law enacted at the valuation date.")
    benefit_timing: Literal["exact", "mid-year"] = option("exact", "When the year's benefits stop bearing interest.")
    synthetic: bool = option(False, "Label the results as illustrative.")

    indemnity: tuple[IndemnityPlan, ...] = option((), "Retirement indemnities, one table a plan.")
    award: tuple[AwardPlan, ...] = option((), "Long-service awards, one table a plan.")
    annuity: tuple[AnnuityPlan, ...] = option((), "Final-average-pay pensions, one table a plan.")
    accounts: Accounts = option(Accounts(), "Plan assets, and the year's cash.")
    funding: Funding | None = option(None, "Give the funded ratio, and amortise a shortfall.")
    defined_contribution: Savings | None = option(None, "Compare the annuity plans with an account.")
    sensitivity: Shifts = option(Shifts(), "The size of each sensitivity.")

    @model_validator(mode="before")
    @classmethod
    def _usual_slips(cls, values: Any) -> Any:
        if isinstance(values, Mapping) and isinstance(values.get("model"), str):
            raise ValueError('model must name the law too, as in model = { turnover = "glm" }')
        if isinstance(values, Mapping) and "zero_age" in values:
            raise ValueError("zero_age is a setting of the fit: give it to sojourn workforce, or under [workforce]")
        return values

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if not (self.scale or self.indemnity or self.award or self.annuity):
            raise ValueError("there is no plan. Give scale, or an [[indemnity]], [[award]] or [[annuity]] table")
        if self.scale and self.indemnity:
            raise ValueError("give scale or [[indemnity]] tables, not both")
        if not self.scale and (stray := self.model_fields_set & set(IndemnityTerms.model_fields)):
            raise ValueError(f"{min(stray)} goes with scale: write it in each [[indemnity]] table")
        if self.pay_level is not None and self.inflation is not None:
            raise ValueError("give pay_level or inflation, not both: pay_level includes inflation")
        if self.funding and "assets" not in self.accounts.model_fields_set:
            raise ValueError("[funding] needs assets, their market value, under [accounts]")
        if self.defined_contribution and not self.annuity:
            raise ValueError("[defined_contribution] needs an [[annuity]] plan to be compared with")
        if self.annuity_age_shift and not self.annuity_mortality:
            raise ValueError("annuity_age_shift needs annuity_mortality")
        if self.retirement_age != "full-rate" and (self.long_careers or self.pension_law):
            raise ValueError('long_careers and pension_law need retirement_age = "full-rate"')
        names = [plan.name for plan in self.plans()]
        if len(set(names)) < len(names) or "total" in names:
            raise ValueError("give each plan a name of its own, other than 'total'")
        return self

    def plans(self) -> list[IndemnityPlan | AwardPlan | AnnuityPlan]:
        """Every plan, named after its kind if it has no name."""
        terms = {key: getattr(self, key) for key in IndemnityTerms.model_fields}
        short = (IndemnityPlan(scale=self.scale, **terms),) if self.scale else ()
        kinds: dict[str, tuple[IndemnityPlan | AwardPlan | AnnuityPlan, ...]] = {
            "indemnity": short + self.indemnity,
            "award": self.award,
            "annuity": self.annuity,
        }
        return [
            plan.model_copy(update={"name": plan.name or (f"{kind} {number}" if number > 1 else kind)})
            for kind, plans in kinds.items()
            for number, plan in enumerate(plans, 1)
        ]
