"""The measures of solvency. Flows are paid at mid-year; a reserve below zero is a debt, at the same rate."""

import numpy as np
import pandas as pd

# A flow that should be nil may be off by this share of the others.
_NIL = 1e-9


def yearly_table(flows: pd.DataFrame, reserve: float) -> pd.DataFrame:
    """Closing reserve = opening × (1 + i) + (income − outgo) × √(1 + i)."""
    income, outgo = flows["contributions"] + flows.get("other_income", 0), flows["pensions"] + flows.get("expenses", 0)
    growth = (1 + flows["interest"]).cumprod()
    discount, primary = np.sqrt(1 + flows["interest"]) / growth, income - outgo
    closing = (reserve + (primary * discount).cumsum()) * growth
    opening, payroll = closing.shift(fill_value=reserve), _positive(flows["payroll"])
    table = flows[["payroll", "contributions", "pensions"]].assign(
        income=income,
        outgo=outgo,
        primary_balance=primary,
        investment_income=closing - opening - primary,
        opening_reserve=opening,
        closing_reserve=closing,
        income_rate=income / payroll,
        cost_rate=outgo / payroll,
        balance_rate=primary / payroll,
        reserve_ratio=opening / _positive(outgo),
        interest=flows["interest"],
        discount=discount,
    )
    if "contributors" in flows and "retirees" in flows:
        ratio = flows["contributors"] / _positive(flows["retirees"] + flows.get("survivors", 0) / 2)
        table = table.assign(demographic_ratio=ratio, economic_ratio=ratio * outgo / _positive(income))
    return table


def _positive(values: pd.Series) -> pd.Series:
    return values.where(values > 0)


def dates(table: pd.DataFrame) -> dict[str, int | None]:
    def first(rows: pd.Series) -> int | None:
        return int(rows.idxmax()) if rows.any() else None

    nil = _NIL * (table["income"] + table["outgo"])
    deficit = table["primary_balance"] < -nil
    return {
        "first_primary_deficit": first(deficit),
        "first_reserve_decline": first(table["closing_reserve"] < table["opening_reserve"] - nil),
        "return_to_surplus": first(deficit.cummax() & (table["primary_balance"] > nil)),
        "depletion_year": first(table["closing_reserve"] < -nil),
    }


def balances(table: pd.DataFrame, years: int, target: float) -> dict[str, float | None]:
    """Over the first `years`. The closing reserve aimed at is `target` × the next year's outgo.

    A rise is in points of payroll, and a cut a share of pensions, both from the first year; below zero, they are a
    margin.
    """
    period, last = table.iloc[:years], table.iloc[:years].iloc[-1]
    value = period[["payroll", "income", "outgo", "pensions"]].mul(period["discount"], axis=0).sum()
    reserve, before = period["opening_reserve"].iloc[0], period["outgo"].iloc[-2:].iloc[0]
    costs = ["outgo", "pensions"]
    following = (
        table[costs].iloc[years] if len(table) > years else last[costs] * (last["outgo"] / before if before else 1)
    )
    closing = target * following * last["discount"] / np.sqrt(1 + last["interest"])
    surplus = reserve + value["income"] - value["outgo"]
    measures = {
        "summarized_income_rate": (reserve + value["income"]) / value["payroll"],
        "summarized_cost_rate": value["outgo"] / value["payroll"],
        "unfunded_obligation": -surplus,
    }
    for suffix, kept in (("", 0 * closing), ("_with_target", closing)):
        left, pensions = surplus - kept["outgo"], value["pensions"] + kept["pensions"]
        measures |= {
            f"actuarial_balance{suffix}": left / value["payroll"],
            f"contribution_rise{suffix}": -left / value["payroll"],
            f"benefit_cut{suffix}": -left / pensions if pensions else None,
        }
    return {name: None if each is None else float(each) + 0.0 for name, each in measures.items()}
