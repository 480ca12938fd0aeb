"""The net liability from the opening to the close, as IAS 19.140 and 141 lay it out. See docs/roll-forward.md."""

from collections.abc import Collection

import pandas as pd

from sojourn.simulation.ias19.roll_forward import EXPERIENCE

# The lines whose amounts go to OCI, except in the column of awards, and unless there is no plan but awards.
REMEASUREMENTS = (
    "return_beyond_interest",
    "demographic_assumptions",
    "financial_assumptions",
    "experience",
    "asset_ceiling_change",
)
_LINES = (
    "opening",
    "service_cost",
    "past_service_cost",
    "curtailments",
    "settlements",
    "interest",
    *REMEASUREMENTS,
    "contributions",
    "benefits_paid",
    "settlement_payments",
    "transfers",
    "change_of_method",
    "closing",
)
# The lines of the roll-forward and of the assets that go under another name, or into one line.
_LINE_OF = {
    "interest_cost": "interest",
    "interest_income": "interest",
    "transfers_in": "transfers",
    "transfers_out": "transfers",
    **dict.fromkeys(EXPERIENCE, "experience"),
}


def reconciliation_table(
    ledger: pd.DataFrame, assets: pd.DataFrame, accounts: pd.DataFrame, awards: Collection[str]
) -> pd.DataFrame:
    """net_liability.csv, from the roll-forward by plan, assets.csv and accounts.csv. Liabilities are positive.

        net liability = the DBO of post-employment plans + the DBO of awards − assets + the surplus beyond the ceiling

    The change in that surplus is what is left of it once its interest is taken out.
    """
    under_ias19 = accounts.set_index("line")["ias19"]
    fund = assets.set_index("line")["amount"]
    opening_excess = under_ias19["opening_liability"] - (ledger.sum(axis=1)["opening"] - fund["opening"])
    interest_on_excess = under_ias19["asset_ceiling_cost"]
    ceiling = {
        "opening": opening_excess,
        "interest": interest_on_excess,
        "asset_ceiling_change": under_ias19["asset_ceiling"] - opening_excess - interest_on_excess,
        "closing": under_ias19["asset_ceiling"],
    }
    is_award = ledger.columns.isin(list(awards))
    columns = {
        "post_employment": ledger.loc[:, ~is_award].sum(axis=1),
        "awards": ledger.loc[:, is_award].sum(axis=1),
        "assets": -fund,
        "asset_ceiling": pd.Series(ceiling),
    }
    table = pd.DataFrame(columns).rename(index=_LINE_OF).groupby(level=0).sum().reindex(_LINES, fill_value=0.0)
    table["net_liability"] = table.sum(axis=1)
    # Adding 0.0 turns −0.0 into 0.0.
    return (table + 0.0).rename_axis("line").reset_index()


def other_comprehensive_income(reconciliation: pd.DataFrame) -> pd.Series:
    """The remeasurements of all but the awards, by line. A loss is positive.

    They add up to the OCI of accounts.csv, unless there is no plan but awards: there is then no OCI.
    """
    lines = reconciliation.set_index("line").loc[list(REMEASUREMENTS)]
    return lines["net_liability"] - lines["awards"]
