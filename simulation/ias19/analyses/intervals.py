"""The error in the DBO that comes from having estimated its laws, by the delta method. See docs/valuation.md.

A fitted law carries the covariance of its error as independent directions, each one standard error long. Along a
direction, the logit of each probability moves, or the log of each factor of growth.
"""

from collections.abc import Mapping
from dataclasses import dataclass, fields, replace

import numpy as np
import pandas as pd

from sojourn.common.normal import Z95
from sojourn.common.notices import Progress
from sojourn.records.census.staff import Staff
from sojourn.simulation.ias19.analyses.sampling import Sample
from sojourn.simulation.ias19.basis.assumptions import Assumptions, CareerLaws
from sojourn.simulation.ias19.basis.fitted_laws import Cells, FittedLaw
from sojourn.simulation.ias19.basis.pay_level import FutureLevel
from sojourn.simulation.ias19.obligation import Obligation, obligation_of

# Each direction is followed for this part of a standard error, over which the DBO is linear.
_STEP = 0.01
# Beyond this many people, derivatives are measured on a sample of that size.
_SAMPLE = 300


def laws_without_error(laws: CareerLaws) -> list[FittedLaw]:
    """The fitted laws that do not carry their estimation error. With any, there is no interval."""
    return [fitted for fitted in laws.fitted().values() if fitted.law.error is None]


def intervals_table(
    staff: Staff, assumptions: Assumptions, future: FutureLevel | None, obligation: Obligation, progress: Progress
) -> pd.DataFrame:
    """The standard error of the DBO from each fitted law, from the `future` level of pay rises, and from all.

        error from a law         = √(Σ over the independent directions of its estimation error of change²)
        error from the pay level = |change|
        error from all           = √(Σ error²),  as they are taken to be independent
        95% interval             = DBO ± 1.96 × error

    This is the delta method: a change is that of the total DBO for one standard error, in currency. It is measured over
    0.01 standard error, on a sample of at most 300 people. See docs/valuation.md.
    """
    dbo_by_person = obligation.dbo.sum(axis=0)
    errors = {}
    if dbo_by_person.any():
        sample = Sample.of(staff, dbo_by_person, _SAMPLE)
        for law_name, law in assumptions.laws.fitted().items():
            progress(law_name)
            errors[law_name] = _error_from_law(sample, assumptions, law_name, law)
        if future and future.std_error:
            errors["pay_level"] = _error_from_pay_level(sample, assumptions, future)
    errors["all"] = float(np.linalg.norm(list(errors.values())))

    table = pd.DataFrame(errors.items(), columns=["law", "std_error"])
    table["lower"] = dbo_by_person.sum() - Z95 * table["std_error"]
    table["upper"] = dbo_by_person.sum() + Z95 * table["std_error"]
    return table


def _error_from_pay_level(sample: Sample, assumptions: Assumptions, future: FutureLevel) -> float:
    """The change in the DBO for one standard error of the general level of pay rises."""
    laws = assumptions.laws.at_pay_level(future.level + _STEP * future.std_error)
    return abs(sample.change_under(replace(assumptions, laws=laws))) / _STEP


def _error_from_law(sample: Sample, assumptions: Assumptions, law_name: str, fitted: FittedLaw) -> float:
    """The standard error of the total DBO that comes from having estimated one law, by the delta method.

        change(d) = Σ over the sample of weight × (DBO moved along d / DBO − 1) / step
        error     = √(Σ over directions d of change(d)²)

    A direction is a column of `error.coefficients`: an independent shift of the law's logit, or log(1 + growth), that
    is one standard error long. The law moves by a step of 0.01 of it. A weight is the amount of the total DBO that a
    sampled person stands for. The sample is copied once for each direction, so that one valuation gives them all: row d
    × people + p is person p, moved along d.
    """
    assert fitted.law.error
    directions = fitted.law.error.coefficients.shape[1]
    people = len(sample.staff)
    copies = sample.staff.take(np.tile(np.arange(people), directions))
    copies = copies.changed(direction=np.repeat(np.arange(directions), people))
    perturbed = _PerturbedLaw(**{field.name: getattr(fitted, field.name) for field in fields(fitted)})
    new_dbo = obligation_of(copies, assumptions.with_law(law_name, perturbed), by_person=True).dbo.sum(axis=0)
    derivatives = sample.change_to(new_dbo.reshape(directions, people)) / _STEP
    return float(np.linalg.norm(derivatives))


@dataclass(frozen=True, eq=False)
class _PerturbedLaw(FittedLaw):
    """A law that is moved a step along one direction of its error: for each person, the `direction` that they carry."""

    def covariates(
        self, staff: Staff, level_codes: Mapping[str, np.ndarray], cells: Cells, years: int, salary: np.ndarray
    ) -> pd.DataFrame:
        covariates = super().covariates(staff, level_codes, cells, years, salary)
        return covariates.assign(_direction=staff["direction"][cells.people])

    def rates(self, covariates: pd.DataFrame) -> np.ndarray:
        """The law's yearly rates, moved by 0.01 standard error along each row's direction of estimation error.

            factor      = exp(0.01 × x · the coefficients of the direction)
            growth      = (1 + rate) × factor − 1
            probability = rate × factor / (1 − rate + rate × factor),  which multiplies the odds by the factor

        x is the row of the design matrix of the law's error: an intercept, and its terms in the covariates.
        `error.coefficients` has a column for each direction, and `_direction` says which one a row takes. See
        docs/valuation.md.
        """
        law = self.law
        assert law.error
        covariates = law.prepared(covariates)
        rates = law.predict(covariates)
        design = law.error.design(law.features, covariates)
        coefficients = law.error.coefficients.T[covariates["_direction"].to_numpy()]
        factor = np.exp(_STEP * np.einsum("ij,ij->i", design, coefficients))
        if law.target == "growth":
            return (1 + rates) * factor - 1
        return rates * factor / (1 - rates + rates * factor)
