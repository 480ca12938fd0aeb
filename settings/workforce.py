"""Settings of `sojourn workforce` and `sojourn predict`."""

from pathlib import Path
from typing import Annotated, Literal, Self, get_args

from pydantic import model_validator

from sojourn.settings.base import Repeated, option
from sojourn.settings.flag_values import CommaList, Day, Names, NameValue, Pairs, Rate, Values
from sojourn.settings.labelling import Labelled
from sojourn.settings.messages import workforce as messages
from sojourn.settings.reading import Reading

LawName = Literal["turnover", "salary", "promotion"]
# The families of model that compete with the classical one, simplest first.
Family = Literal["glm", "tree", "forest", "boosting"]
Resampling = Literal["under", "over", "smote"]

# These describe the year after the census, so a model that used them would be given its own outcome.
_KNOWN_AFTERWARDS = ("exit_reason", "exit_date")
# The columns of a census that have a meaning of their own.
FIELDS = (
    "year", "employee_id", "birth_date", "birth_year", "age", "hire_date", "hire_year", "service", "salary",
    "monthly_salary", "salary_months", "work_rate", "sex", "category", "company", *_KNOWN_AFTERWARDS,
)  # fmt: skip

# The panels of `--help`.
_PANEL = "The panel"
_MODELS = "Models"
_SALARY = "Salaries"


class CensusReading(Reading):
    """How a census of employees is read."""

    full_time_pay: bool = option(False, "Salaries are already on a full-time basis.", panel=_PANEL)
    salary_months: float | None = option(
        None,
        "The months of monthly_salary that are paid in a year, where no column gives them; by default, 12.",
        metavar="N",
        panel=_PANEL,
        ge=1,
        le=24,
    )


class WorkforceSettings(CensusReading, Labelled):
    """How the laws of turnover, salary and promotion are fitted. See docs/workforce.md."""

    covariates: Names = option((), "More columns to use, as known at each year-end.", metavar="A,B", panel=_PANEL)
    categorical: Names = option((), "Covariates whose numbers are codes.", metavar="A,B", panel=_PANEL)
    turnover_reason: Values = option(
        (),
        "An exit reason that is turnover; by default, resignation. 'unknown' counts the exits with none. Repeatable.",
        metavar="VALUE",
        panel=_PANEL,
    )
    other_exit_reason: Values = option(
        (),
        "Another exit that forfeits the benefit; by default, all but retirements, deaths and transfers. Repeatable.",
        metavar="VALUE",
        panel=_PANEL,
    )
    categories: Names = option(
        (), "Categories from lowest to highest; by default, by pay.", metavar="A,B,C", panel=_PANEL
    )
    last_year: Literal["known", "unknown"] | None = option(
        None, "Whether the file gives all the exits that follow its last year.", panel=_PANEL
    )
    from_year: int | None = option(None, "Leave out earlier censuses.", metavar="YEAR", panel=_PANEL)
    observed_from: Day | None = option(
        None, "First day from which a staff register holds every exit.", metavar="DATE", panel=_PANEL
    )
    observed_to: Day | None = option(
        None, "Last day up to which a staff register holds every exit.", metavar="DATE", panel=_PANEL
    )
    closing_month: int = option(
        12, "Each census is at the end of this month.", metavar="MONTH", panel=_PANEL, ge=1, le=12
    )

    laws: Annotated[tuple[LawName, ...], CommaList, Repeated()] = option(
        ("turnover", "salary", "promotion"), "The laws to fit.", metavar="A,B", panel=_MODELS, min_length=1
    )
    models: Annotated[tuple[Family | Literal["classical"], ...], CommaList, Repeated()] = option(
        ("glm", "tree", "forest", "boosting"),
        "The families that compete with the classical one.",
        metavar="A,B",
        panel=_MODELS,
    )
    trials: int = option(
        12, "Settings tried for boosting; a third as many for the forest.", metavar="N", panel=_MODELS, ge=1, le=500
    )
    select: Annotated[dict[LawName, str], NameValue, Repeated()] = option(
        {}, "Overrule the winner, as in turnover=glm. Repeatable.", metavar="LAW=MODEL", panel=_MODELS
    )
    monotone: Annotated[dict[str, Literal["up", "down"]], NameValue, Repeated()] = option(
        {}, "Constrain boosting, as in turnover:age=down. Repeatable.", metavar="LAW:X=WAY", panel=_MODELS
    )
    resample: Annotated[tuple[Resampling, ...], CommaList, Repeated()] = option(
        (), "Also try each family after under, over or smote resampling.", metavar="A,B", panel=_MODELS
    )
    threshold: float | None = option(
        None,
        "Probability at which the confusion matrix is cut; by default, from the ROC curve.",
        metavar="P",
        panel=_MODELS,
        gt=0,
        lt=1,
    )
    zero_age: int | None = option(
        None,
        "Bring turnover to zero at this age. By default it stays as observed, or is zero from 60 if nobody resigned "
        "from 55.",
        metavar="AGE",
        panel=_MODELS,
        ge=30,
        le=100,
    )
    trend: bool = option(
        True,
        "Let turnover and promotion follow a calendar trend that shows, frozen at its recent level.",
        panel=_MODELS,
    )
    seed: int = option(0, "Seed of tuning, forests and resampling.", metavar="N", panel=_MODELS, ge=0, lt=2**31)

    prices: Path | None = option(
        None, "A price index (year, index) to test against salaries.", metavar="FILE", panel=_SALARY
    )
    real: bool = option(False, "Fit salary growth net of that index.", panel=_SALARY)
    max_pay_change: float = option(
        0.5,
        "A yearly rise above this, or the fall that undoes it, is implausible.",
        metavar="SHARE",
        panel=_SALARY,
        gt=0,
    )

    def candidates(self, law: str) -> list[str]:
        """The models that compete for a law, simplest first, such as "classical", "glm" and "glm+smote"."""
        # Resampling balances the two outcomes of an event, which a salary law does not have.
        resamplings = [] if law == "salary" else list(dict.fromkeys(self.resample))
        names = ["classical"]
        for family in get_args(Family):
            if family in self.models:
                names.append(family)
                names += [f"{family}+{resampling}" for resampling in resamplings]
        return names

    @model_validator(mode="after")
    def _check_together(self) -> Self:
        if self.real and not self.prices:
            raise messages.real_without_prices()
        self._check_covariates()
        self._check_models()
        return self

    def _check_covariates(self) -> None:
        for name in self.covariates:
            if name in _KNOWN_AFTERWARDS:
                raise messages.covariate_leaks_outcome(name)
            # The fit adds columns of its own: `pay`, and some whose names begin with an underscore.
            is_reserved = name in FIELDS or name == "pay" or name.startswith("_")
            if is_reserved or self.covariates.count(name) > 1:
                raise messages.covariate_name_in_use(name)
        if not set(self.categorical) <= set(self.covariates):
            raise messages.categorical_not_a_covariate()

    def _check_models(self) -> None:
        for law, model in self.select.items():
            if model not in self.candidates(law):
                raise messages.selected_model_not_fitted(law, model, self.candidates(law))
        for law_and_covariate in self.monotone:
            constrained_law, _, _ = law_and_covariate.partition(":")
            if constrained_law not in self.laws or "boosting" not in self.models:
                raise messages.unusable_constraint(law_and_covariate)


class PredictSettings(CensusReading):
    """How fitted workforce laws are applied to a census."""

    date: Day | None = option(None, "Date of a census that has no year column.", metavar="DATE", panel=_PANEL)
    model: Annotated[dict[LawName, str], NameValue, Repeated()] = option(
        {},
        "Use another model than the retained one, as in turnover=glm. Repeatable.",
        metavar="LAW=MODEL",
        panel=_MODELS,
    )
    fallback: Pairs = option(
        {}, "Read a value of COLUMN unknown to the laws as VALUE. Repeatable.", metavar="COLUMN=VALUE", panel=_MODELS
    )
    inflation: Rate | None = option(None, "Added to a salary law fitted net of prices.", metavar="RATE", panel=_MODELS)
