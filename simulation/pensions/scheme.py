"""What a projection asks of a pension scheme. Months are numbered as in common/months.py."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, ClassVar, NamedTuple, Protocol, TypeVar

import numpy as np

from sojourn.settings.pensions import SchemeLegislation
from sojourn.simulation.legislation.standing import Parameter
from sojourn.simulation.pensions.economy import EconomicPaths
from sojourn.simulation.pensions.history import History

# What careers have earned. Each scheme has its own class for it, and the projection only hands it back.
Rights = TypeVar("Rights")


@dataclass(frozen=True)
class ContributionBase:
    """Pay that bears contributions. In each quarter, at a yearly rate:

        contributions = min(units, ceiling) × unit value × rate

    Attributes:
        units: [person, quarter]: the yearly rate of pay, in the scheme's unit.
        unit_value: What a unit is worth in current money, by quarter on the axis of years.
        rate: The contribution rate, employee's and employer's together, by quarter on the axis.
        ceiling: The most units that count, by quarter on the axis; None if there is no ceiling.
    """

    units: np.ndarray
    unit_value: np.ndarray
    rate: np.ndarray
    ceiling: np.ndarray | None = None


class RetirementDates(NamedTuple):
    """For each person, the first month in which they may retire, and the first in which they have the full rate."""

    earliest: np.ndarray
    full_rate: np.ndarray


class FirstPension(NamedTuple):
    """What each person leaves with. Amounts are yearly, in the money of the year of departure.

    Attributes:
        amount: The pension. It is zero for somebody who has no right to one.
        last_pay: The last rate of pay, bonuses included.
        route: The way of leaving, as a position in the scheme's `routes`.
    """

    amount: np.ndarray
    last_pay: np.ndarray
    route: np.ndarray


class Scheme(Protocol[Rights]):
    """A pension scheme under one legislation and one economy.

    Attributes:
        Law: The model of the [law] table of its scenarios.
        routes: The names of the ways of leaving. Each has a column `departures_NAME` in the results.
        is_civil_service: Whether it runs on the civil-service model of careers. Other schemes run on any panel.
        pay_unit: What one unit of `History.pay` is worth in current money, by year on the axis.
        pension_index: The index of pensions in payment, by year on the axis. It is 1 in the year of the start.
        credited_states: The states of a career that its legislation names. The career laws must have them.
        flat_wage: The yearly wage on which a transfer for credited periods is paid, if the scheme has one.
        versions: The versions of the French legislation that it applies, the earliest first; none abroad.
        parameters: The legal parameters that it applies, each with its sources and its standing.
    """

    Law: ClassVar[type[SchemeLegislation]]
    routes: ClassVar[tuple[str, ...]]
    is_civil_service: ClassVar[bool]
    pay_unit: np.ndarray
    pension_index: np.ndarray
    credited_states: Sequence[str]
    flat_wage: float | None
    versions: Sequence[int]
    parameters: list[Parameter]

    def __init__(self, legislation: Any, economy: EconomicPaths) -> None:
        """`legislation` is an instance of the scheme's own `Law`."""

    def contribution_bases(self, history: History) -> list[ContributionBase]:
        """The kinds of pay that bear contributions."""

    def rights(self, history: History, uncredited: tuple[str, ...]) -> Rights:
        """What the careers earn, if time in the `uncredited` states earns nothing."""

    def retirement_dates(self, rights: Rights) -> RetirementDates:
        """When each person may retire, and when they have the full rate."""

    def first_pension(self, rights: Rights, months: np.ndarray, involuntary: np.ndarray) -> FirstPension:
        """The pension of each person if they leave on the first day of their month.

        The `involuntary` leave by invalidity or death, and bear no reduction for leaving early.
        """
