"""The headcounts and flows of a shard. Every sum is [intake, year], and every amount is in current money."""

from typing import NamedTuple

import numpy as np

from sojourn.common.months import MONTHS_A_YEAR
from sojourn.records.careers.civil import PAID
from sojourn.simulation.careers import slots
from sojourn.simulation.legislation.year_axis import YEARS
from sojourn.simulation.pensions.history import LONG_AGO, History
from sojourn.simulation.projection.departures import Departures
from sojourn.simulation.projection.people.deaths import Deaths
from sojourn.simulation.projection.results.ledger import Ledger, NamedSums, summed_by_year


class PensionsPaid(NamedTuple):
    """The pension of each person, from its start to the death of the last who draws it.

    Attributes:
        first_month: The first month that is paid.
        deaths: The first month that is not paid to the person, and to their spouse.
        units: The yearly pension over the index of pensions.
        is_drawn: Whether the person draws it. If not, it only goes on to a spouse.
        reversion_rate: The share of it that goes on to a spouse.
    """

    first_month: np.ndarray
    deaths: Deaths
    units: np.ndarray
    is_drawn: np.ndarray
    reversion_rate: np.ndarray | float


def pension_sums(ledger: Ledger, pensions: PensionsPaid, pension_index: np.ndarray) -> NamedSums:
    """Retirees and survivors, and what they are paid. In each year:

        direct pensions   = index of pensions × Σ weight × units × share of the year as a retiree
        survivor pensions = index of pensions × Σ weight × units × reversion rate × share of the year as a survivor

    Units are the yearly pension over the index of pensions, so the amounts are in current money. `start` is the first
    month that is paid, and `death` the first that is not. Somebody is a retiree between the two if the pension
    `is_drawn`, and their spouse is a survivor from `death` to `spouse_death`.

    Every sum is by year of entry and calendar year. `at_year_end` is the weight of those who are there in December, and
    `events` that of those whose month falls in the year. See docs/projection.md.
    """
    start = pensions.first_month
    death = pensions.deaths.own
    spouse_death = pensions.deaths.spouse
    leaves_a_survivor = (spouse_death > death) & (pensions.units > 0)
    own_units = np.where(pensions.is_drawn, pensions.units, 0)
    reverted_units = pensions.units * pensions.reversion_rate
    return {
        "retirees": ledger.at_year_end(start, death, pensions.is_drawn),
        "retiree_deaths": ledger.events(death, pensions.is_drawn),
        "direct_pensions": ledger.paid(start, death, own_units) * pension_index,
        "survivors": ledger.at_year_end(death, spouse_death, leaves_a_survivor),
        "new_survivors": ledger.events(death, leaves_a_survivor),
        "survivor_deaths": ledger.events(spouse_death, leaves_a_survivor),
        "survivor_pensions": ledger.paid(death, spouse_death, reverted_units) * pension_index,
    }


def career_sums(ledger: Ledger, history: History, departures: Departures, reversion_rate: float) -> NamedSums:
    """All the yearly sums of members or entrants: at work, on leaving, and as pensioners."""
    pensions = PensionsPaid(
        first_month=departures.month,
        deaths=departures.deaths,
        units=departures.pension_units,
        is_drawn=departures.retired,
        reversion_rate=reversion_rate,
    )
    return {
        **_movement_sums(ledger, history, departures),
        **_retirement_sums(ledger, history, departures),
        **_contribution_sums(ledger, history, departures),
        **_contributor_sums(ledger, history, departures),
        **pension_sums(ledger, pensions, departures.variant.scheme.pension_index),
    }


def _movement_sums(ledger: Ledger, history: History, departures: Departures) -> NamedSums:
    """Members, paid or not, and those who join them or who leave without drawing a pension."""
    career_is_new = history.people["_fresh"].to_numpy()
    entry_month = np.where(career_is_new, history.first_month, LONG_AGO)
    has_no_pension = ~departures.retired & ~departures.died_in_service
    return {
        "members": ledger.at_year_end(entry_month, departures.month),
        "entrants": ledger.events(entry_month),
        "deaths_in_service": ledger.events(departures.month, departures.died_in_service),
        "left_without_pension": ledger.events(departures.month, has_no_pension),
    }


def _retirement_sums(ledger: Ledger, history: History, departures: Departures) -> NamedSums:
    """Sums over each year's new retirees, by year of entry and calendar year.

        departures of a route = Σ weight, over those who leave by it
        first pensions        = Σ weight × first yearly pension, in current money
        last pay              = Σ weight × last yearly pay, in current money
        retirement ages       = Σ weight × age at departure in years, without those who leave by invalidity

    `ledger.events` sums weight × value over the people whose month falls in each year. A retiree is somebody who leaves
    work alive and with a pension, and `age_origin` is the month from which their age counts.
    """
    routes = departures.variant.scheme.routes
    month = departures.month
    pension = departures.pension
    retired = departures.retired
    sums = {}
    for route, name in enumerate(routes):
        sums[f"departures_{name}"] = ledger.events(month, retired & (pension.route == route))
    sums["first_pensions"] = ledger.events(month, np.where(retired, pension.amount, 0))
    sums["last_pay"] = ledger.events(month, np.where(retired, pension.last_pay, 0))

    is_invalid = (np.array(routes) == "invalidity")[pension.route]
    age = (month - history.age_origin) / MONTHS_A_YEAR
    sums["retirement_ages"] = ledger.events(month, np.where(retired & ~is_invalid, age, 0))
    return sums


def _contribution_sums(ledger: Ledger, history: History, departures: Departures) -> NamedSums:
    """The pay that bears contributions, and the contributions, in current money, by year of entry and calendar year.

    Over each person, each base and each quarter of the year:

        payroll       = Σ weight × min(units, ceiling) × months worked in the quarter / 12 × value of a unit
        contributions = Σ the same × contribution rate

    A base is a kind of pay. Its units are a yearly rate: index points for civil servants, and average wages for others.
    Bonuses are a base only with `bonuses` in [law], whose share multiplies the value of their unit. The months worked
    are those before the departure. See docs/projection.md.
    """
    payroll = np.zeros((ledger.intakes, len(YEARS)))
    contributions = np.zeros((ledger.intakes, len(YEARS)))
    for base in departures.variant.scheme.contribution_bases(history):
        units = ledger.accrued_by_quarter(history, base.units, departures.month, base.ceiling)
        contribution_on_a_unit = base.unit_value * base.rate
        payroll += summed_by_year(units * base.unit_value)
        contributions += summed_by_year(units * contribution_on_a_unit)
    return {"payroll": payroll, "contributions": contributions}


def _contributor_sums(ledger: Ledger, history: History, departures: Departures) -> NamedSums:
    """The contributors at each year-end and the sum of their levels of pay, by year of entry and calendar year.

    Over those who have pay in the year's last quarter and work to its end:

        contributors = Σ weight
        pay levels   = Σ weight × level of pay in that quarter

    A civil servant's level is their index, whatever their part time. Anybody else's is their pay over the average wage.
    The growth of the mean level is the GVT (glissement vieillesse technicité).

    For the year of the start, civil servants count if the file has them in a paid state, at their index there.
    `_fresh` marks entrants, who do not. `ledger.events` adds weight × value to the year of the month that it is
    given, here the December of the start.
    """
    variant = departures.variant
    if not variant.scheme.is_civil_service:
        paid = ledger.paid_at_year_end(history, history.pay, departures.month)
        return {"contributors": paid.people, "pay_levels": paid.pay_levels}

    paid = ledger.paid_at_year_end(history, history.careers.slots[slots.INDEX], departures.month)
    # The last quarter of the year of the start is not simulated: the file gives it.
    people = history.people
    is_paid_at_start = ~people["_fresh"].to_numpy() & people["state"].isin(PAID).to_numpy()
    index_at_start = np.where(is_paid_at_start, history.opening_values[:, slots.INDEX], 0)
    start = np.full(len(people), variant.economy.first_month - 1)
    return {
        "contributors": paid.people + ledger.events(start, is_paid_at_start),
        "pay_levels": paid.pay_levels + ledger.events(start, index_at_start),
    }
