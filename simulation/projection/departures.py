"""When each person leaves work, how, and with what pension. Months are numbered as in common/months.py."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from sojourn.common.months import MONTHS_A_YEAR
from sojourn.simulation.careers.model import LAST_AGE
from sojourn.simulation.legislation.year_axis import year_index_of_month
from sojourn.simulation.pensions.history import History
from sojourn.simulation.pensions.scheme import FirstPension, Rights, Scheme
from sojourn.simulation.projection.people.deaths import Deaths
from sojourn.simulation.projection.variants import Variant

# Keeps a pension that exactly meets its target from falling just short in binary arithmetic.
_ROUNDING_MARGIN = 1e-6


class Lives(NamedTuple):
    """All that is drawn for a block of people, whatever the rules of pensions.

    Attributes:
        history: Their careers.
        invalidity_month: The month in which each would become an invalid if still at work, or NEVER.
        deaths: Their deaths if they do not leave by invalidity.
        deaths_as_invalids: Their deaths if they do.
    """

    history: History
    invalidity_month: np.ndarray
    deaths: Deaths
    deaths_as_invalids: Deaths


@dataclass(frozen=True, eq=False)
class Departures:
    """How each person of a block leaves work under one variant.

    Attributes:
        variant: The scenario or reform.
        month: The first month out of work.
        died_in_service: Whether it is death that ends the career.
        pension: The first pension. For a death in service, it is that of which a spouse gets a share.
        deaths: The deaths of the person and of their spouse.
    """

    variant: Variant
    month: np.ndarray
    died_in_service: np.ndarray
    pension: FirstPension
    deaths: Deaths

    @cached_property
    def retired(self) -> np.ndarray:
        """Whether each person lives to draw a pension, and has a right to one."""
        return ~self.died_in_service & (self.pension.amount > 0)

    @cached_property
    def year(self) -> np.ndarray:
        """The year of departure, as a position on the axis of years."""
        return year_index_of_month(self.month)

    @cached_property
    def pension_units(self) -> np.ndarray:
        """The first pension over that year's index of pensions. Times a later year's index, it is the pension then."""
        return self.pension.amount / self.variant.scheme.pension_index[self.year]

    @cached_property
    def own_pension_units(self) -> np.ndarray:
        """The same for those who retire, and zero for the others."""
        return np.where(self.retired, self.pension_units, 0)


def departures_under(variant: Variant, lives: Lives, reference: Departures | None = None) -> Departures:
    """Each career ends with the first of three events:

        month of departure = min(chosen month of retirement, month of invalidity, month after death)

    In a tie, death prevails over retirement, and both over invalidity. Somebody who leaves by invalidity then dies as
    an invalid. For a reform, `reference` gives the departures without it: those who left before the start keep the date
    and the pension that they have there.

    The chosen month follows the scenario's rule: the full rate, or else a given age or replacement rate once the person
    may retire. It is at 70 at the latest, but for a civil servant or under a reform it is never before the first
    projected month. `deaths.own` is the month after death. The pension is the scheme's first pension in the month of
    departure, with no reduction for leaving early after an invalidity or a death. See docs/projection.md.
    """
    scheme = variant.scheme
    history = lives.history
    rights = scheme.rights(history, variant.uncredited)
    first_month = variant.economy.first_month
    # Civil servants are in post at the start, and no reform acts sooner. Other careers are simulated whole, so some of
    # them end before the start.
    not_before = first_month if scheme.is_civil_service or reference else history.age_origin
    chosen = _chosen_month(variant, rights, history.age_origin, not_before)

    is_invalid = (lives.invalidity_month < chosen) & (lives.invalidity_month < lives.deaths.own)
    deaths = lives.deaths.replaced(is_invalid, lives.deaths_as_invalids)
    month_if_alive = np.where(is_invalid, lives.invalidity_month, chosen)
    died_in_service = deaths.own <= month_if_alive
    month = np.minimum(month_if_alive, deaths.own)

    departures = Departures(
        variant=variant,
        month=month,
        died_in_service=died_in_service,
        pension=scheme.first_pension(rights, month, involuntary=is_invalid | died_in_service),
        deaths=deaths,
    )
    if reference is None:
        return departures
    return _keeping_the_past(departures, reference, has_left=reference.month < first_month)


def _chosen_month(variant: Variant, rights: object, age_origin: np.ndarray, not_before: np.ndarray | int) -> np.ndarray:
    """The month in which each person would retire by the scenario's rule, which is one of three:

        a given age:        age origin + 12 × that age in years, to the nearest month
        a replacement rate: the first month in which pension ≥ that rate × last pay
        by default:         the first month of the full rate

    The first two wait until the scheme allows it. None is after the age of 70, and the month `not_before` prevails over
    all. `age_origin` is the month from which a person's age counts.
    """
    behaviour = variant.behaviour
    dates = variant.scheme.retirement_dates(rights)
    latest = np.maximum(age_origin + MONTHS_A_YEAR * LAST_AGE, not_before)
    earliest = np.clip(dates.earliest, not_before, latest).astype(np.int64)
    if behaviour.age:
        return np.clip(age_origin + round(MONTHS_A_YEAR * behaviour.age), earliest, latest)
    if behaviour.replacement:
        return _first_month_at_rate(variant.scheme, rights, behaviour.replacement, earliest, latest)
    return np.clip(dates.full_rate, not_before, latest).astype(np.int64)


def _first_month_at_rate(
    scheme: Scheme[Rights], rights: Rights, replacement_rate: float, earliest: np.ndarray, latest: np.ndarray
) -> np.ndarray:
    """The first month from `earliest` in which pension ≥ replacement rate × last pay; or `latest` if there is none.

    The rate is taken to rise with the date, so each person's span is halved until one month is left. This is a search
    over whole months for everybody at once, which a root finder does not do.
    """
    too_soon = earliest - 1
    late_enough = latest
    by_choice = np.zeros(len(earliest), dtype=bool)
    while (late_enough - too_soon > 1).any():
        is_searching = late_enough - too_soon > 1
        middle = (too_soon + late_enough + 1) // 2
        pension = scheme.first_pension(rights, middle, involuntary=by_choice)
        is_enough = pension.amount >= replacement_rate * pension.last_pay - _ROUNDING_MARGIN
        too_soon = np.where(is_searching & ~is_enough, middle, too_soon)
        late_enough = np.where(is_enough, middle, late_enough)
    return late_enough


def _keeping_the_past(departures: Departures, reference: Departures, has_left: np.ndarray) -> Departures:
    """A reform's departures, in which those who have already left keep their date and their pension."""
    if not has_left.any():
        return departures
    pension = FirstPension(
        amount=np.where(has_left, reference.pension.amount, departures.pension.amount),
        last_pay=np.where(has_left, reference.pension.last_pay, departures.pension.last_pay),
        route=np.where(has_left, reference.pension.route, departures.pension.route),
    )
    return replace(
        departures,
        month=np.where(has_left, reference.month, departures.month),
        died_in_service=np.where(has_left, reference.died_in_service, departures.died_in_service),
        pension=pension,
    )
