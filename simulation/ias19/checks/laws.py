"""Warnings about the fitted laws of a valuation."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from sojourn.bundle.archive import provenance_of
from sojourn.common.months import MONTHS_A_YEAR
from sojourn.common.notices import Notice
from sojourn.records.census.messages.pay import months_unlike_the_fit
from sojourn.records.census.staff import ACTIVE, Census, Staff
from sojourn.simulation.ias19.basis.assumptions import Assumptions, CareerLaws
from sojourn.simulation.ias19.basis.fitted_laws import Cells, FittedLaw
from sojourn.simulation.ias19.basis.loading import LoadedBasis
from sojourn.simulation.ias19.basis.pay_level import FutureLevel
from sojourn.simulation.ias19.benefits.promotions import current_categories
from sojourn.simulation.ias19.messages import laws as messages
from sojourn.simulation.workforce.predictions import covariate_doubts

# Beyond this standard error, the history leaves the general level of pay rises open.
_LARGEST_ERROR_OF_PAY_LEVEL = 0.004


def fitted_law_notices(staff: Staff, loaded: LoadedBasis) -> Iterator[Notice]:
    """Warn of employees unlike those of the fit, of missing promotions, and of what the fit itself found serious."""
    laws = loaded.assumptions.laws
    yield from _covariate_notices(staff, loaded.assumptions)
    if isinstance(laws.salary, FittedLaw) and not laws.promotion:
        yield messages.promotions_left_out()
    for bundle in loaded.files.bundles.values():
        yield from provenance_of(bundle).serious_notices("workforce")


def _covariate_notices(staff: Staff, assumptions: Assumptions) -> Iterator[Notice]:
    """Warn of today's employees whom the fitted laws of turnover, salary and promotion do not describe well.

    It counts those with a numeric covariate, other than the year, below the lowest or above the highest value of the
    fit of any law. `covariate_doubts` also warns of missing numbers that the fit never met, and of salaries on another
    scale: the mean of ln(salary / the level that the law expects) is beyond ±0.4, over ten people or more.
    """
    is_active = (staff["status"] == ACTIVE)[:, None]
    if not is_active.any():
        return
    employees = Cells(*np.nonzero(is_active))
    is_outside = np.zeros(len(employees.people), dtype=bool)
    for fitted in assumptions.laws.fitted().values():
        level_codes = fitted.level_codes(assumptions.matcher, staff, is_active, current_categories(staff))
        today = fitted.covariates(staff, level_codes, employees, years=0, salary=staff["salary"][employees.people])
        covariates = fitted.law.prepared(today)
        yield from covariate_doubts(fitted.law, covariates)
        for feature in fitted.law.features:
            is_outside |= feature.outside(covariates)
    if is_outside.any():
        yield messages.outside_fitted_range(int(is_outside.sum()))


def months_notices(census: Census, loaded: LoadedBasis, salary_months: float | None) -> Iterator[Notice]:
    """Warn if monthly pay is taken 12 times by default, when the laws were fitted with other `--salary-months`."""
    has_monthly_pay = any(notice.code == "monthly-pay" for notice in census.notices)
    if salary_months or not has_monthly_pay or "salary_months" in census.audit.columns:
        return
    fits = [provenance_of(bundle).settings.get("workforce", {}) for bundle in loaded.files.bundles.values()]
    of_fits = {settings.get("salary_months") or MONTHS_A_YEAR for settings in fits}
    for months in sorted(of_fits - {MONTHS_A_YEAR}):
        yield months_unlike_the_fit(census.audit.name, months)


def turnover_reason_notices(laws: CareerLaws) -> Iterator[Notice]:
    """Say which exits a fitted turnover law counts, and which it leaves out."""
    turnover = laws.turnover
    if isinstance(turnover, FittedLaw) and turnover.experience and turnover.turnover_reasons():
        left_out = turnover.experience.labels.get("other_reasons", [])
        yield messages.turnover_reasons(turnover.turnover_reasons(), left_out)


def pay_level_notices(future: FutureLevel) -> Iterator[Notice]:
    """Set a stated level of pay rises beside the past, and warn if the past cannot settle one that is not stated."""
    is_stated = future.source == "stated"
    if is_stated:
        yield messages.stated_pay_level(future.level, usual=future.history.usual.level)
    if future.history.recent() is None:
        yield replace(future.history.too_short(), level="note" if is_stated else "serious")
    elif future.std_error > _LARGEST_ERROR_OF_PAY_LEVEL:
        yield messages.uncertain_pay_level(
            future.level, margin=2 * future.std_error, has_inflation=future.source == "inflation"
        )
