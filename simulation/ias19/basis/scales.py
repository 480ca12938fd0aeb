"""Benefits by length of service. See docs/valuation.md."""

from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

import numpy as np
import pandas as pd

from sojourn.common.months import MONTHS_A_YEAR
from sojourn.simulation.legislation.tables import parameters

SHIPPED_SCALES = ("legal", "syntec", "metallurgie")
# In years: far under a day, and far over a rounding error. With it, an anniversary on the day of retirement counts.
INSTANT = 1e-9


class Entitlement(NamedTuple):
    """What a scale gives for some length of service.

    Attributes:
        units: Months of pay for an indemnity or an award; for a pension, a share of final average pay or years.
        service_needed: The least service that gives as many units, in years. The manual calls it T.
    """

    units: np.ndarray
    service_needed: np.ndarray


@dataclass(frozen=True, eq=False)
class Scale:
    """A benefit that grows with service, by steps that are flat or rising. Each array has one entry a step.

    Attributes:
        service: The years of service from which the step applies. The first is 0.
        units: The benefit at the start of the step.
        per_year: What each further year adds within the step.
        whole_months: Whether a rising step counts only completed months of service.
    """

    service: np.ndarray
    units: np.ndarray
    per_year: np.ndarray
    whole_months: bool = True

    @classmethod
    def of(cls, rows: pd.DataFrame) -> "Scale":
        """A scale of indemnities, from rows that each start a step at `service` years.

            months of pay = the step's `months` + its `per_year` × the years of service since the step

        Service counts in completed months. There is no benefit before the first row, so a step of zeros is put in front
        if that row is not at 0 years.
        """
        steps = rows[["service", "months", "per_year"]].to_numpy(float)
        if rows["service"].iloc[0] > 0:
            steps = np.vstack([np.zeros(3), steps])
        service, months, per_year = steps.T
        return cls(service=service, units=months, per_year=per_year)

    @classmethod
    def nothing(cls) -> "Scale":
        """The scale that gives no benefit."""
        return cls(service=np.zeros(1), units=np.zeros(1), per_year=np.zeros(1))

    def at(self, service: np.ndarray) -> Entitlement:
        """The benefit after `service` years, on the last step reached.

            units = the step's units + per_year × (service − the step's service)

        With `whole_months`, that service is rounded down to completed months. On a flat step, the service needed is
        that of the first step that gives as much. On a rising step, every year adds to the benefit, so all of the
        service is needed.

        Units are months of pay for an indemnity, and a share of pay or years counted for a pension. The service needed
        is the least that gives as many units. `self.service`, `self.units` and `self.per_year` have one entry a step,
        and INSTANT = 1e-9 year lets an anniversary count, whatever the rounding.

        >>> scale = Scale(service=np.array([0, 10, 20]), units=np.array([0, 2, 3]), per_year=np.zeros(3))
        >>> scale.at(np.array([19, 28]))
        Entitlement(units=array([2, 3]), service_needed=array([10, 20]))
        """
        step = np.searchsorted(self.service, service + INSTANT, side="right") - 1
        first_equal_step = np.searchsorted(self.units, self.units)
        thresholds = self.service[first_equal_step]
        if not self.per_year.any():
            return Entitlement(self.units[step], thresholds[step])

        counted_service = service
        if self.whole_months:
            counted_service = np.floor((service + INSTANT) * MONTHS_A_YEAR) / MONTHS_A_YEAR
        per_year = self.per_year[step]
        units = self.units[step] + per_year * np.maximum(counted_service - self.service[step], 0)
        return Entitlement(units, np.where(per_year > 0, service, thresholds[step]))


def better_of(first: Entitlement, second: Entitlement) -> Entitlement:
    """The larger of two benefits, with the service that it needs. Of two equal ones, the shorter service counts.

    `units` is the benefit, such as months of pay, and `service_needed` the least years of service that give it. Two
    benefits are equal if they differ by less than INSTANT = 1e-9.
    """
    gap = first.units - second.units
    needed_by_larger = np.where(gap > 0, first.service_needed, second.service_needed)
    needed_if_equal = np.minimum(first.service_needed, second.service_needed)
    service_needed = np.where(abs(gap) < INSTANT, needed_if_equal, needed_by_larger)
    return Entitlement(np.maximum(first.units, second.units), service_needed)


def shipped_scale(name: str, departure: str, *, for_managers: bool = False) -> Scale:
    """One of SHIPPED_SCALES, for a retirement on the employee's initiative ("voluntary") or on the employer's."""
    rows = parameters("indemnity_scales", scale=name, departure=departure)
    # A row whose `managers` is empty applies to everybody.
    rows = rows[rows["managers"].isin(["", "yes" if for_managers else "no"])]
    # The file writes a third of a month as 1/3.
    return Scale.of(rows[["service", "months", "per_year"]].map(lambda text: float(Fraction(str(text)))))


class ScaleSource(NamedTuple):
    """The articles that a shipped scale comes from, and whether it was checked against them."""

    reference: str
    is_verified: bool


def shipped_source(name: str, departure: str) -> ScaleSource:
    rows = parameters("indemnity_scales", scale=name, departure=departure)
    return ScaleSource(", ".join(rows["reference"].unique()), bool((rows["standing"] == "verified").all()))
