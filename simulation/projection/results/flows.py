"""The yearly table of one variant in one replication, and the balance of its headcounts."""

import pandas as pd

from sojourn.simulation.legislation.year_axis import YEARS
from sojourn.simulation.projection.results.ledger import NamedSums
from sojourn.simulation.projection.variants import Variant

# These flows are also given in the prices of the start.
MONEY_FLOWS = ("payroll", "contributions", "pensions", "balance")
# A headcount below these is an error of rounding, and nothing is divided by it.
_NO_PENSIONERS = 1e-6
_NO_DEPARTURES = 1e-9


def flows_of(variant: Variant, yearly: NamedSums, horizon: int) -> pd.DataFrame:
    """The columns of flows.csv, by year. The first row is the year of the start, of which only the headcounts count.

        balance           = contributions − direct pensions − survivor pensions
        demographic ratio = contributors / (retirees + survivors / 2)
        retirement age    = mean age of the year's new retirees, without invalids
        first pension     = mean of their first yearly pensions, invalids included
        replacement rate  = sum of their first pensions / sum of their last pay, invalids included
        GVT               = contributors' mean level of pay / that of the year before − 1
        constant amount   = current amount / index of prices

    Headcounts are at the year-end. The month of death is paid, so a death in December counts in the next year. A ratio
    with nobody in its denominator is NaN.

    `yearly` holds the weighted sums of each year, with amounts in current money. The index of prices is 1 at the start.
    `pay_levels` is the sum of the contributors' levels: a civil servant's index, or anybody else's pay over the average
    wage. GVT stands for glissement vieillesse technicité. See docs/projection.md.
    """
    sums = pd.DataFrame(yearly, YEARS)
    by_route = sums[[f"departures_{name}" for name in variant.scheme.routes]]
    departures = by_route.sum(axis=1)
    departures_by_age = departures - sums.get("departures_invalidity", 0)
    pensions = sums["direct_pensions"] + sums["survivor_pensions"]
    pensioners = sums["retirees"] + sums["survivors"] / 2
    mean_pay_level = sums["pay_levels"] / sums["contributors"]

    table = sums[["contributors", "retirees", "payroll", "contributions"]].assign(
        pensions=pensions,
        balance=sums["contributions"] - pensions,
        survivors=sums["survivors"],
        demographic_ratio=sums["contributors"] / pensioners.where(pensioners > _NO_PENSIONERS),
        **sums[["direct_pensions", "survivor_pensions", "members", "entrants"]],
        departures=departures,
        **by_route,
        retirement_age=sums["retirement_ages"] / departures_by_age.where(departures_by_age > _NO_DEPARTURES),
        first_pension=sums["first_pensions"] / departures,
        replacement_rate=sums["first_pensions"] / sums["last_pay"].where(sums["last_pay"] > 0),
        gvt=mean_pay_level / mean_pay_level.shift() - 1,
        **sums[["deaths_in_service", "left_without_pension", "retiree_deaths", "new_survivors", "survivor_deaths"]],
        prices=variant.economy.prices,
    )
    for name in MONEY_FLOWS:
        table[f"{name}_constant"] = table[name] / table["prices"]
    if variant.economy.interest is not None:
        table["interest"] = variant.economy.interest
    return table.loc[variant.economy.start : horizon].rename_axis("year")


def headcounts_of(flows: pd.DataFrame) -> pd.DataFrame:
    """For members, retirees, survivors and contributors, in each year after the start:

        opening + entries − exits = closing

    Each term is counted apart, so the equality is a check. Contributors come and go as members do, and also into and
    out of unpaid positions: the net of these moves is among their exits. See docs/projection.md.
    """
    member_exits = flows[["departures", "deaths_in_service", "left_without_pension"]].sum(axis=1)
    rise_in_unpaid = (flows["members"] - flows["contributors"]).diff()
    balances = [
        _balance(flows["members"], entries=flows["entrants"], exits=member_exits),
        _balance(flows["retirees"], entries=flows["departures"], exits=flows["retiree_deaths"]),
        _balance(flows["survivors"], entries=flows["new_survivors"], exits=flows["survivor_deaths"]),
        _balance(flows["contributors"], entries=flows["entrants"], exits=member_exits + rise_in_unpaid),
    ]
    return pd.concat(balances, ignore_index=True)


def _balance(headcount: pd.Series, entries: pd.Series, exits: pd.Series) -> pd.DataFrame:
    columns = {
        "population": headcount.name,
        "opening": headcount.shift(),
        "entries": entries,
        "exits": exits,
        "closing": headcount,
    }
    return pd.DataFrame(columns)[1:].reset_index()
