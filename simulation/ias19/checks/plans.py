"""Warnings about the plans: their scopes, their charges, and retirement on the employer's initiative."""

from collections.abc import Iterator, Mapping

import numpy as np

from sojourn.common.notices import Notice
from sojourn.records.cells.text import Labels
from sojourn.records.census.staff import ACTIVE, Staff
from sojourn.settings.ias19_basis import Basis
from sojourn.settings.ias19_plans import AnnuityPlan, IndemnityPlan
from sojourn.simulation.ias19.basis.loading import LoadedBasis
from sojourn.simulation.ias19.basis.matching import among
from sojourn.simulation.ias19.basis.plans import Plan
from sojourn.simulation.ias19.basis.scales import INSTANT
from sojourn.simulation.ias19.benefits.promotions import with_promotion_categories
from sojourn.simulation.ias19.messages import plans as messages
from sojourn.simulation.legislation.tables import on_date

# The age from which an employer may retire an employee (Code du travail, L1237-5).
_EARLIEST_AGE_FOR_EMPLOYER = 67


def plan_notices(staff: Staff, loaded: LoadedBasis, years_left: np.ndarray) -> Iterator[Notice]:
    """The warnings about each plan in turn, and then about the age at which the employer retires people.

    The first are about a company or category that the census lacks, the categories presumed to be managers, and charges
    that the basis leaves unsaid. The last is given if a plan is on the employer's initiative and, for any employee:

        age + years left until retirement < 67

    That is the age from which an employer may retire an employee (Code du travail, L1237-5).
    """
    plans = loaded.assumptions.plans
    labels = with_promotion_categories(staff, loaded.assumptions.laws.promotion).labels
    for plan in plans:
        yield from _scope_notices(plan, labels)
        yield from _manager_notices(plan, labels)
        yield from _charge_notices(plan, loaded.basis)

    retires_early = (staff["status"] == ACTIVE) & (staff["age"] + years_left < _EARLIEST_AGE_FOR_EMPLOYER - INSTANT)
    if any(plan.on_employers_initiative for plan in plans) and retires_early.any():
        yield messages.employer_retires_too_early()


def _scope_notices(plan: Plan, labels: Mapping[str, Labels]) -> Iterator[Notice]:
    """Warn of each company or category that a plan names and the census does not have, since it may be misspelt."""
    terms = plan.terms
    managers = terms.managers if isinstance(terms, IndemnityPlan) else ()
    for column, named in (("company", terms.companies), ("category", (*terms.categories, *managers))):
        in_census = labels[column].names if column in labels else ()
        is_found = among(column, named, in_census)
        if not is_found.all():
            yield messages.scope_not_in_census(plan.name, column, np.array(named)[~is_found], in_census)


def _manager_notices(plan: Plan, labels: Mapping[str, Labels]) -> Iterator[Notice]:
    """Say which categories are presumed to take Syntec's scale for managers."""
    terms = plan.terms
    has_managers_scale = plan.on_employers_initiative and plan.source == "syntec"
    if has_managers_scale and isinstance(terms, IndemnityPlan) and not terms.managers and "category" in labels:
        categories = labels["category"].names
        is_manager = among("category", categories, plan.keys.names())
        yield messages.managers_presumed(np.array(categories)[is_manager])


def _charge_notices(plan: Plan, basis: Basis) -> Iterator[Notice]:
    """Say when a lump sum bears the levy, or no charges, without the basis having said so."""
    if plan.terms.employer_charges is not None or isinstance(plan.terms, AnnuityPlan):
        return
    if plan.on_employers_initiative:
        levy = on_date("indemnity_levy", basis.valuation_date)
        is_confirmed = levy["standing"] != "unconfirmed"
        yield messages.levy_applies(plan.name, levy["rate"], levy["reference"], is_confirmed=is_confirmed)
    elif "employer_charges" not in basis.model_fields_set:
        yield messages.no_charges()
