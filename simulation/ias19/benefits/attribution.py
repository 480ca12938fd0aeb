"""The share of a benefit that past service has earned. See docs/valuation.md."""

import numpy as np

from sojourn.settings.ias19_basis import Attribution
from sojourn.simulation.ias19.basis.scales import INSTANT


def share_earned(
    attribution: Attribution, service: np.ndarray, years_left: np.ndarray, service_needed: np.ndarray
) -> np.ndarray:
    """The share that `service` years have earned of a benefit that falls due in `years_left`.

    With n the years left, and T the least service that gives the same benefit:

        "service"      service / (service + n)     evenly from hire until the benefit is due
        "accrual"      min(1, service / T)         over the first T years
        "ifric-2021"   max(0, T − n) / T           over the last T years

    A benefit that is due is earned in full. One that needs no service (T = 0) is earned on hire under "accrual", and
    on the day that it is due under "ifric-2021".

    >>> years = {"service": np.array(13.0), "years_left": np.array(15.0), "service_needed": np.array(20.0)}
    >>> for attribution in ("service", "accrual", "ifric-2021"):
    ...     print(attribution, share_earned(attribution, **years).round(3))
    service 0.464
    accrual 0.65
    ifric-2021 0.25
    """
    if attribution == "service":
        share = _ratio(service, service + years_left, if_no_years=0.0)
    elif attribution == "accrual":
        share = _ratio(service, service_needed, if_no_years=1.0)
    else:
        share = _ratio(service_needed - years_left, service_needed, if_no_years=0.0)
    return np.where(years_left > INSTANT, np.clip(share, 0, 1), 1)


def _ratio(years_earned: np.ndarray, years_in_all: np.ndarray, if_no_years: float) -> np.ndarray:
    return np.where(years_in_all > 0, years_earned / np.maximum(years_in_all, INSTANT), if_no_years)
