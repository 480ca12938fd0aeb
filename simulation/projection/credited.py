"""What credited periods cost a scheme, against the flat transfer that pays for them, by the Cnav's method.

The quarters are removed, the date of retirement is found again, and the pension computed again. Only direct pensions
count, and no effect on contributions.
"""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from sojourn.settings.projection import Credited
from sojourn.simulation.legislation.tables import YEARS
from sojourn.simulation.pensions.scheme import History
from sojourn.simulation.projection.departures import Departure
from sojourn.simulation.projection.job import Variant
from sojourn.simulation.projection.sums import Ledger, Sums, units_of

_AXIS = (YEARS[0] - 1970) * 12


def credited_sums(
    ledger: Ledger, history: History, credited: Credited, pairs: tuple[tuple[Variant, Departure], ...]
) -> Sums:
    """For everybody, then each cohort: by year, the cost and the time credited; and who is affected, and how."""
    from sojourn.simulation.projection.kernels import add_pay, sum_between

    (_, usual), (_, without) = pairs
    time, origin = history.is_in(credited.states).astype(np.float32), 3 * history.careers.first
    quarters, delay = (
        4 * sum_between(time, 0 * origin, usual.month - origin),
        (without.month - usual.month) * usual.retired,
    )
    flows, people = [], []
    for cohort in (None, *credited.cohorts):
        own = Ledger(
            ledger.weights * (cohort is None or history.birth_month // 12 + 1970 == cohort), ledger.groups, ledger.size
        )
        paid = [
            own.paid(each.month, each.fate.death, units_of(variant, each) * each.retired) * variant.scheme.uprating
            for variant, each in pairs
        ]
        years = np.zeros((ledger.size, 4 * len(YEARS)))
        add_pay(
            time, np.ones(years.shape[1]), origin // 3 - _AXIS // 3, usual.month - _AXIS, own.weights, own.groups, years
        )
        flows.append(np.stack([paid[0] - paid[1], years.reshape(ledger.size, -1, 4).sum(axis=2)], axis=1))
        counts = usual.retired * np.array([usual.retired, quarters > 0, quarters, delay > 0, delay], dtype=float)
        people.append(np.column_stack([own.add(0 * origin, each, 1) for each in counts]))
    return {"credited flows": np.stack(flows, axis=1), "credited people": np.stack(people, axis=1)}


def credited_tables(
    sums: Mapping[str, np.ndarray], variant: Variant, credited: Credited, years: np.ndarray
) -> dict[str, pd.DataFrame]:
    setting, wage = variant.setting, variant.scheme.flat_wage if credited.flat_wage is None else credited.flat_wage
    assert wage is not None
    cost, time = np.moveaxis(sums["credited flows"], 1, 0)
    transfer = time * credited.share * credited.rate * wage * setting.wages
    shown = years - YEARS[0]
    yearly = pd.DataFrame(
        {"year": years, "credited_years": time[0, shown], "cost": cost[0, shown], "transfer": transfer[0, shown]}
    )
    yearly = yearly.assign(
        **{f"{name}_constant": yearly[name] / setting.prices[shown] for name in ("cost", "transfer")}
    )
    rows = []
    for place, cohort in enumerate(credited.cohorts, 1):
        retirees, affected, quarters, postponing, months = sums["credited people"][place]
        costs, transfers = cost[place] / setting.prices, transfer[place] / setting.prices
        shares = [
            part / whole if whole else np.nan
            for part, whole in (
                (affected, retirees),
                (quarters, affected),
                (postponing, retirees),
                (months, postponing),
            )
        ]
        rows.append((cohort, retirees, *shares, costs.sum(), transfers.sum(), break_even(costs - transfers)))
    columns = [
        "cohort",
        "retirees",
        "share_credited",
        "mean_quarters",
        "share_postponing",
        "mean_delay_months",
        "cost_constant",
        "transfer_constant",
        "break_even_real_rate",
    ]
    return {"credited": yearly} | ({"credited_cohorts": pd.DataFrame(rows, columns=columns)} if rows else {})


def break_even(flows: np.ndarray) -> float:
    """The yearly rate, from −10% to 20%, at which these yearly flows are worth nothing; NaN if there is none."""

    def worth(rate: float) -> float:
        return flows @ (1 + rate) ** -(np.arange(len(flows)) - len(flows) / 2)

    low, high = -0.1, 0.2
    if not worth(low) > 0 > worth(high):
        return np.nan
    for _ in range(60):
        low, high = ((low + high) / 2, high) if worth((low + high) / 2) > 0 else (low, (low + high) / 2)
    return (low + high) / 2
