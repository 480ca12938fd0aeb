"""The measures of a scheme's solvency: its reserve year by year, its key dates, and its actuarial balance.

Flows are paid at mid-year, and the opening reserve is held at the start of the first year. A reserve below zero is a
debt, at the same rate of interest. Amounts are in the unit of the flows. See docs/solvency.md.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd

# A balance that should be nil may be off by this share of the year's flows, through rounding.
_ROUNDING = 1e-9
# In the demographic ratio, a survivor counts for this share of a retiree.
_SURVIVOR_WEIGHT = 0.5


@dataclass(frozen=True)
class KeyDates:
    """The first year of each event, or None if it never comes.

    Attributes:
        first_primary_deficit: Outgo exceeds income, interest apart.
        first_reserve_decline: The reserve closes below its opening.
        return_to_surplus: Income exceeds outgo, after a primary deficit.
        depletion_year: The reserve closes below zero.
    """

    first_primary_deficit: int | None
    first_reserve_decline: int | None
    return_to_surplus: int | None
    depletion_year: int | None


@dataclass(frozen=True)
class Balance:
    """The long-term balance. PV is the present value over the period, at the start of its first year.

    A rise or a cut applies from the first year, and brings the balance to zero. A negative one is a margin.

    Attributes:
        summarized_income_rate: (opening reserve + PV of income) / PV of payroll.
        summarized_cost_rate: PV of outgo / PV of payroll.
        unfunded_obligation: PV of outgo − PV of income − opening reserve, in money.
        actuarial_balance: The income rate less the cost rate.
        contribution_rise: As a share of payroll.
        benefit_cut: As a share of pensions; None if there are none.
        actuarial_balance_with_target: The balance once the closing reserve aimed at is counted as a cost.
        contribution_rise_with_target: The rise that also builds that reserve.
        benefit_cut_with_target: The cut that also builds it.
    """

    summarized_income_rate: float
    summarized_cost_rate: float
    unfunded_obligation: float
    actuarial_balance: float
    contribution_rise: float
    benefit_cut: float | None
    actuarial_balance_with_target: float
    contribution_rise_with_target: float
    benefit_cut_with_target: float | None


def yearly_table(flows: pd.DataFrame, reserve: float) -> pd.DataFrame:
    """The course of a scheme, from its flows by year and its opening reserve. With i the year's interest:

        income          = contributions + other income
        outgo           = pensions + expenses
        closing reserve = opening reserve × (1 + i) + (income − outgo) × √(1 + i)

    `discount` is the value, at the start of the first year, of 1 paid in the middle of each year. The three rates are
    shares of payroll, and `reserve_ratio` is the opening reserve over outgo. A ratio to zero is NaN.

    >>> flows = pd.DataFrame({"payroll": [100], "contributions": [10], "pensions": [30], "interest": [0.21]})
    >>> round(float(yearly_table(flows, reserve=100)["closing_reserve"][0]), 6)  # 100 × 1.21 − 20 × 1.1
    99.0
    """
    income = flows["contributions"] + flows.get("other_income", 0)
    outgo = flows["pensions"] + flows.get("expenses", 0)
    primary_balance = income - outgo

    # The recurrence is solved at once: the closing reserve is the present value of all that came before, accumulated.
    accumulation_to_year_end = (1 + flows["interest"]).cumprod()
    discount = np.sqrt(1 + flows["interest"]) / accumulation_to_year_end
    closing_reserve = (reserve + (primary_balance * discount).cumsum()) * accumulation_to_year_end
    opening_reserve = closing_reserve.shift(fill_value=reserve)

    payroll = _as_divisor(flows["payroll"])
    table = flows[["payroll", "contributions", "pensions"]].assign(
        income=income,
        outgo=outgo,
        primary_balance=primary_balance,
        investment_income=closing_reserve - opening_reserve - primary_balance,
        opening_reserve=opening_reserve,
        closing_reserve=closing_reserve,
        income_rate=income / payroll,
        cost_rate=outgo / payroll,
        balance_rate=primary_balance / payroll,
        reserve_ratio=opening_reserve / _as_divisor(outgo),
        interest=flows["interest"],
        discount=discount,
    )
    if "contributors" in flows and "retirees" in flows:
        return _with_ratios(table, flows)
    return table


def _with_ratios(table: pd.DataFrame, flows: pd.DataFrame) -> pd.DataFrame:
    """The table with its two ratios:

        beneficiaries     = retirees + survivors / 2
        demographic ratio = contributors / beneficiaries
        economic ratio    = (outgo / beneficiaries) / (income / contributors)

    Income exceeds outgo, interest apart, when the demographic ratio is the larger.
    """
    beneficiaries = flows["retirees"] + flows.get("survivors", 0) * _SURVIVOR_WEIGHT
    demographic_ratio = flows["contributors"] / _as_divisor(beneficiaries)
    economic_ratio = demographic_ratio * table["outgo"] / _as_divisor(table["income"])
    return table.assign(demographic_ratio=demographic_ratio, economic_ratio=economic_ratio)


def _as_divisor(values: pd.Series) -> pd.Series:
    """NaN in place of zero, so that a ratio to it is left empty and not infinite."""
    return values.where(values > 0)


def key_dates(table: pd.DataFrame) -> KeyDates:
    """The first year of each event in a `yearly_table`, or None if it never comes.

        primary deficit:    income − outgo < 0, interest apart
        reserve decline:    closing reserve < opening reserve
        return to surplus:  income − outgo > 0, after a year of primary deficit
        depletion:          closing reserve < 0

    Each must hold by more than a rounding of 1e-9 × (income + outgo). They are sought in all the table's years,
    whatever the period of the balance.
    """
    rounding = _ROUNDING * (table["income"] + table["outgo"])
    in_deficit = table["primary_balance"] < -rounding
    in_surplus = table["primary_balance"] > rounding
    has_had_a_deficit = in_deficit.cummax()
    return KeyDates(
        first_primary_deficit=_first_year(in_deficit),
        first_reserve_decline=_first_year(table["closing_reserve"] < table["opening_reserve"] - rounding),
        return_to_surplus=_first_year(has_had_a_deficit & in_surplus),
        depletion_year=_first_year(table["closing_reserve"] < -rounding),
    )


def _first_year(happens: pd.Series) -> int | None:
    return int(happens.idxmax()) if happens.any() else None


def present_values(table: pd.DataFrame, years: int) -> pd.Series:
    """Σ flow × discount over the first `years` of a `yearly_table`, for payroll, income, outgo and pensions."""
    period = table.iloc[:years]
    return period[["payroll", "income", "outgo", "pensions"]].mul(period["discount"], axis=0).sum()


def long_term_balance(table: pd.DataFrame, years: int, target: float) -> Balance:
    """The balance of the first `years` of a `yearly_table`. With PV the present value over these years:

        surplus           = opening reserve + PV(income) − PV(outgo)
        actuarial balance = surplus / PV(payroll)
        contribution rise = −surplus / PV(payroll)
        benefit cut       = −surplus / PV(pensions)

    The measures "with target" also keep, at the end, a reserve of `target` years of outgo. Its present value comes off
    the surplus. A cut in pensions lowers that reserve too, so its part that is pensions is added to PV(pensions).

    Flows are paid at mid-year and valued at the start of the first year. With i(k) the interest of year k,

        PV(x) = Σ over the years n of x(n) × √(1 + i(n)) / Π over k ≤ n of (1 + i(k))

    The reserve aimed at is `target` × the outgo of the year after the period, discounted from the end of the period. If
    the table stops with the period, that outgo is the last year's, grown once more as it last grew.
    """
    period = table.iloc[:years]
    present_value = present_values(table, years)
    payroll = present_value["payroll"]
    resources = period["opening_reserve"].iloc[0] + present_value["income"]
    surplus = resources - present_value["outgo"]

    target_reserve = _target_reserve(table, years, target)
    surplus_with_target = surplus - target_reserve["outgo"]
    pensions_with_target = present_value["pensions"] + target_reserve["pensions"]
    return Balance(
        summarized_income_rate=_plain(resources / payroll),
        summarized_cost_rate=_plain(present_value["outgo"] / payroll),
        unfunded_obligation=_plain(-surplus),
        actuarial_balance=_plain(surplus / payroll),
        contribution_rise=_plain(-surplus / payroll),
        benefit_cut=_benefit_cut(surplus, present_value["pensions"]),
        actuarial_balance_with_target=_plain(surplus_with_target / payroll),
        contribution_rise_with_target=_plain(-surplus_with_target / payroll),
        benefit_cut_with_target=_benefit_cut(surplus_with_target, pensions_with_target),
    )


def _target_reserve(table: pd.DataFrame, years: int, target: float) -> pd.Series:
    """The present value of the closing reserve aimed at, under "outgo"; and of its part that is "pensions".

        target × the costs of the year after the period × the discount factor to the end of the period

    If the flows stop with the period, that year's costs are the last year's, grown as outgo grew in the last year.
    They are not grown if the period has one year, or if the year before the last had no outgo.

    `target` is in years of costs, and the period is the first `years` of the table. The discount factor is 1 / Π (1 +
    interest) over the years of the period.
    """
    costs = ["outgo", "pensions"]
    period = table.iloc[:years]
    last_year = period.iloc[-1]
    if len(table) > years:
        next_costs = table[costs].iloc[years]
    elif len(period) > 1 and period["outgo"].iloc[-2] != 0:
        growth = last_year["outgo"] / period["outgo"].iloc[-2]
        next_costs = last_year[costs] * growth
    else:
        next_costs = last_year[costs]
    # The column `discount` is to mid-year, and the reserve is held half a year later.
    return target * next_costs * last_year["discount"] / np.sqrt(1 + last_year["interest"])


def _benefit_cut(surplus: float, pensions: float) -> float | None:
    """The share of pensions whose cut brings the surplus to zero. Both arguments are present values."""
    if pensions == 0:
        return None
    return _plain(-surplus / pensions)


def _plain(number: float) -> float:
    """A Python float. Adding zero turns −0.0 into 0.0, so that a nil amount is not printed with a sign."""
    return float(number) + 0.0
