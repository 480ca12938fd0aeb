"""The basis of an IAS 19 valuation: its assumptions, its plans and its accounts. See docs/valuation.md."""

from collections.abc import Mapping, Sequence
from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Field, PlainValidator, model_validator

from sojourn.settings.base import Settings, option
from sojourn.settings.flag_values import Day, Pairs, Rate
from sojourn.settings.ias19_plans import AnnuityPlan, AwardPlan, IndemnityPlan, IndemnityTerms, Source
from sojourn.settings.messages import ias19 as messages
from sojourn.settings.toml_values import (
    AgeShift,
    Amount,
    NameOrFile,
    RateOrFile,
    Share,
    ShareByGroup,
    ShareOrFile,
    SignedAmount,
    between,
    or_by_group,
    or_word,
)
from sojourn.settings.workforce import LawName

_retirement_age = between(45, 80, messages.not_a_retirement_age)
_career_start_age = between(14, 45, messages.not_a_career_start_age)

AnyPlan = IndemnityPlan | AwardPlan | AnnuityPlan
Attribution = Literal["service", "accrual", "ifric-2021"]
RetirementAge = Annotated[
    float | str | dict[str, float], PlainValidator(or_word("full-rate", or_by_group(_retirement_age)))
]
StartAge = Annotated[float | dict[str, float], PlainValidator(or_by_group(_career_start_age))]
_RateShift = Annotated[float, BeforeValidator(between(1e-6, 0.1, messages.not_a_sensitivity_shift))]


class Funding(Settings):
    """How assets are smoothed, and a shortfall paid off: the table [funding]."""

    opening_assets: Amount | None = option(None, "Last year's smoothed assets. Without them, the market value is used.")
    expected_return: Rate | None = option(
        None, "The return expected on opening_assets over the past year; by default, the discount rate."
    )
    smoothing: Share = option(0.2, "The share of the gap to the market value that smoothed assets take in each year.")
    corridor: Share | None = option(
        None, "The furthest that smoothed assets may be from the market value, as a share of it, such as 0.2."
    )
    years: int = option(30, "The years over which a shortfall is paid off.", ge=1, le=100)
    growth: Rate = option(
        0.0, "The yearly growth of the payments that clear it. At the growth of payroll, they stay a level share of it."
    )


class Savings(Settings):
    """The account that annuity plans are compared with: the table [defined_contribution]."""

    contribution: Annotated[Share, Field(gt=0)] = option(
        ..., "The share of pay that employer and employee together pay into the account."
    )
    net_return: Rate = option(..., "The yearly return of the account, after fees.")
    annuity_rate: Rate | None = option(
        None, "The interest rate at which the balance buys an annuity; by default, the discount rate."
    )


class Accounts(Settings):
    """The plan assets and the year's payments, in the currency of the salaries: the table [accounts]."""

    assets: Amount = option(0.0, "Fair value of plan assets at the valuation date.")
    asset_ceiling: Amount | None = option(
        None, "The most of a surplus that refunds or lower contributions can recover."
    )
    contributions: Amount = option(0.0, "Paid into the fund by the employer during the year.")
    benefits_from_assets: Amount = option(0.0, "Paid by the fund during the year, or refunded to the employer.")
    assets_transferred: SignedAmount = option(0.0, "Received with transferred staff during the year, less those given.")
    benefits_paid: Amount | None = option(None, "All benefits paid during the year, with charges, but not settlements.")
    expected_contributions: Amount | None = option(
        None, "What the employer expects to pay into the fund during the coming year."
    )
    expected_benefits_from_assets: Amount = option(0.0, "What the fund is expected to pay during the coming year.")
    expected_return: Rate | None = option(
        None, "Under French GAAP, the return on assets that is expected for the coming year."
    )
    unrecognised_losses: SignedAmount = option(
        0.0, "Under the corridor method, net actuarial losses not yet recognised at the valuation date."
    )
    unrecognised_past_service: SignedAmount = option(
        0.0, "Under the corridor method, past service cost not yet recognised at the valuation date."
    )


class Shifts(Settings):
    """How far each assumption is moved, up and down, for its sensitivity: the table [sensitivity]."""

    discount_rate: _RateShift = option(0.005, "Added to, and taken from, the discount rate.")
    salary_growth: _RateShift = option(0.005, "Added to, and taken from, every year's growth of salaries.")
    indexation: _RateShift = option(0.005, "Added to, and taken from, the indexation of pensions and awards.")
    turnover: _RateShift = option(0.01, "Added to, and taken from, turnover, wherever it is above zero.")
    employer_charges: _RateShift = option(0.01, "Added to, and taken from, the charges, wherever they are above zero.")
    mortality: int = option(1, "Years by which everybody is made older, then younger.", ge=1, le=10)
    retirement_age: float = option(1.0, "Years by which everybody retires later, then earlier.", gt=0, le=10)


class Basis(IndemnityTerms):
    """A basis file. One indemnity plan may be given at its top, by `scale` and the terms that go with it."""

    valuation_date: Day = option(..., "Employees are valued at the end of this day.")
    discount_rate: RateOrFile = option(..., "A rate, or a file of spot rates with the columns maturity and rate.")
    salary_growth: RateOrFile = option(
        ..., "Inflation included: a rate, a file with the columns age and rate, or a bundle."
    )
    turnover: ShareOrFile = option(..., "A yearly rate, a file with the columns age and rate, or a bundle.")
    mortality: NameOrFile = option(..., "The life table: TH-TF-00-02, TGH-TGF-05, none, or a file.")
    retirement_age: RetirementAge = option(..., "An age, one age per category, or full-rate.")
    scale: NameOrFile | None = option(
        None, "The scale of a single indemnity plan for everybody: legal, syntec, metallurgie, or a file."
    )
    employer_charges: ShareByGroup = option(
        0.0, "The employer's charges on voluntary indemnities and on awards: a rate, or one per category."
    )
    attribution: Attribution = option("service", "How benefits are attributed to years of service.")

    promotion: NameOrFile | None = option(
        None, "The bundle that holds the promotion law, or none. By default, the bundle of salary_growth."
    )
    model: dict[LawName, str] = option(
        {}, 'Use another model than the retained one for turnover, salary or promotion: { turnover = "glm" }.'
    )
    pay_level: Rate | None = option(
        None, "With a fitted salary law, the mean yearly rise without promotion. By default, the usual one of the past."
    )
    inflation: Rate | None = option(
        None,
        "In place of pay_level, compound this inflation with the usual real growth of the past. The law must be "
        "fitted with --prices.",
    )
    compare: NameOrFile | None = option(None, "A bundle whose models are each valued beside this basis.")
    fallback: Pairs = option({}, 'Read a value unknown to a table or law as this one: { category = "Employé" }.')
    age_shift: AgeShift = option(0.0, "Years added to the age in mortality: a number, one per sex, or regulatory.")
    annuity_mortality: NameOrFile | None = option(None, "Mortality of pensioners and spouses; by default, mortality.")
    annuity_age_shift: AgeShift = option(0.0, "The age shift of annuity_mortality.")
    career_start_age: StartAge | None = option(None, "Age at which work began: one, or one per category.")
    long_careers: bool = option(
        False, 'With retirement_age = "full-rate", those who began work before 21 leave as early as they may.'
    )
    pension_law: Literal[2014, 2023, 2026] | None = option(
        None,
        'With retirement_age = "full-rate", the year of the reform to apply; by default, the one enacted at the '
        "valuation date.",
    )
    benefit_timing: Literal["exact", "mid-year"] = option("exact", "When the year's benefits stop bearing interest.")
    discount_source: Source | None = option(
        None, "For the report, where the discount rate comes from: the index or the curve, its date and its maturity."
    )
    salary_source: Source | None = option(None, "For the report, where the growth of salaries comes from.")
    turnover_source: Source | None = option(None, "For the report, where the rates of turnover come from.")
    synthetic: bool = option(False, "Label the results as illustrative.")

    indemnity: tuple[IndemnityPlan, ...] = option((), "Retirement indemnities, one table a plan.")
    award: tuple[AwardPlan, ...] = option((), "Long-service awards, one table a plan.")
    annuity: tuple[AnnuityPlan, ...] = option((), "Final-average-pay pensions, one table a plan.")
    accounts: Accounts = option(Accounts(), "Plan assets, and the year's cash.")
    funding: Funding | None = option(None, "Give the funded ratio, and amortise a shortfall.")
    defined_contribution: Savings | None = option(None, "Compare the annuity plans with a savings account.")
    sensitivity: Shifts = option(Shifts(), "The size of each sensitivity.")

    def plans(self) -> list[AnyPlan]:
        """Every plan. One with no name is called after its kind and rank: "award", then "award 2"."""
        plans_by_kind: dict[str, Sequence[AnyPlan]] = {
            "indemnity": self._indemnity_plans(),
            "award": self.award,
            "annuity": self.annuity,
        }
        named_plans = []
        for kind, plans in plans_by_kind.items():
            for rank, plan in enumerate(plans, 1):
                default_name = kind if rank == 1 else f"{kind} {rank}"
                named_plans.append(plan.model_copy(update={"name": plan.name or default_name}))
        return named_plans

    def _indemnity_plans(self) -> tuple[IndemnityPlan, ...]:
        if not self.scale:
            return self.indemnity
        terms = {key: getattr(self, key) for key in IndemnityTerms.model_fields}
        return (IndemnityPlan(scale=self.scale, **terms), *self.indemnity)

    @model_validator(mode="before")
    @classmethod
    def _explain_usual_slips(cls, values: object) -> object:
        """Two mistakes whose general message would not say what to write instead."""
        if isinstance(values, Mapping):
            if isinstance(values.get("model"), str):
                raise messages.model_without_law()
            if "zero_age" in values:
                raise messages.zero_age_in_basis()
        return values

    @model_validator(mode="after")
    def _check_together(self) -> Self:
        self._check_plans_given()
        self._check_assumptions()
        names = [plan.name for plan in self.plans()]
        # The tables of results have a row called "total".
        if len(set(names)) < len(names) or "total" in names:
            raise messages.plan_names_repeat()
        return self

    def _check_plans_given(self) -> None:
        if not (self.scale or self.indemnity or self.award or self.annuity):
            raise messages.no_plan()
        if self.scale and self.indemnity:
            raise messages.scale_and_indemnities()
        terms_at_the_top = self.model_fields_set & set(IndemnityTerms.model_fields)
        if terms_at_the_top and not self.scale:
            raise messages.indemnity_term_without_scale(min(terms_at_the_top))

    def _check_assumptions(self) -> None:
        """Refuse an assumption that another one contradicts, or that needs one that is not given."""
        if self.pay_level is not None and self.inflation is not None:
            raise messages.pay_level_and_inflation()
        if self.funding and "assets" not in self.accounts.model_fields_set:
            raise messages.funding_without_assets()
        if self.defined_contribution and not self.annuity:
            raise messages.savings_without_annuity()
        if self.annuity_age_shift and not self.annuity_mortality:
            raise messages.age_shift_without_table()
        if self.retirement_age != "full-rate" and (self.long_careers or self.pension_law):
            raise messages.full_rate_only()
