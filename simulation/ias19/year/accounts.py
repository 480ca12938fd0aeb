"""The period in the accounts: the expense and the liability, under IAS 19 and under both options of French GAAP.

Costs and liabilities are positive. Long-service awards are "other long-term benefits": under all three treatments,
the gains and losses on their obligation go to profit or loss at once. Indemnities and pensions are "post-employment
benefits", and the treatments differ over those. Gains and losses on assets follow the plans that the assets cover,
which are awards only if there is no other plan. See docs/roll-forward.md.
"""

from collections.abc import Collection
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from sojourn.settings.ias19_basis import Accounts
from sojourn.simulation.ias19.basis.discounting import period_rate
from sojourn.simulation.ias19.roll_forward import ASSUMPTIONS, EXPERIENCE, RollForward
from sojourn.simulation.ias19.year.assets import (
    are_all_awards,
    beyond_ceiling,
    expected_income,
    funded_obligation,
    net_cash,
)

# The lines that add up to `expense`.
EXPENSE = (
    "service_cost",
    "past_service_cost",
    "curtailments_and_settlements",
    "interest_cost",
    "return_on_assets",
    "actuarial_losses",
    "asset_ceiling_cost",
)
# The lines that add up to `closing_liability`, as flows.
MOVEMENT = (
    "opening_liability",
    "expense",
    "oci",
    "contributions",
    "benefits_paid_by_employer",
    "transfers",
    "change_of_method",
)
# The lines that add up to `closing_liability`, as balances.
BALANCE = ("dbo", "assets", "asset_ceiling", "unrecognised_losses", "unrecognised_past_service")
# The corridor, as a share of the larger of the obligation and the assets.
_CORRIDOR = 0.1


@dataclass(frozen=True, kw_only=True)
class _Statement:
    """One column of accounts.csv. The fields are its lines, which docs/roll-forward.md describes."""

    service_cost: float
    past_service_cost: float
    curtailments_and_settlements: float
    interest_cost: float
    return_on_assets: float
    actuarial_losses: float = 0.0
    asset_ceiling_cost: float = 0.0

    opening_liability: float
    oci: float = 0.0
    contributions: float
    benefits_paid_by_employer: float
    transfers: float
    change_of_method: float

    dbo: float
    assets: float
    asset_ceiling: float = 0.0
    unrecognised_losses: float = 0.0
    unrecognised_past_service: float = 0.0

    @property
    def expense(self) -> float:
        return sum(getattr(self, line) for line in EXPENSE)

    @property
    def closing_liability(self) -> float:
        return sum(getattr(self, line) for line in MOVEMENT)


@dataclass(frozen=True, eq=False)
class _Period:
    """What the accounts are drawn from: the roll-forward, both years' `[accounts]`, and the names of the awards."""

    roll: RollForward
    opening: Accounts
    closing: Accounts
    awards: Collection[str]

    @property
    def all_plans(self) -> pd.Series:
        """The lines of the roll-forward, in total."""
        return self.roll.ledger.sum(axis=1)

    @property
    def post_employment(self) -> pd.Series:
        """The lines of the roll-forward, for indemnities and pensions."""
        return self.roll.ledger.drop(columns=list(self.awards)).sum(axis=1)

    @property
    def has_only_awards(self) -> bool:
        return are_all_awards(self.roll.ledger.columns, self.awards)

    @property
    def french_return(self) -> float:
        """The yearly return that French GAAP expects of the assets: last year's assumption, or the discount rate."""
        return self.roll.rate if self.opening.expected_return is None else self.opening.expected_return

    def income(self, rate: float) -> float:
        """What the assets would earn over the period at this yearly rate."""
        return expected_income(self.opening, self.closing, rate, self.roll.period)

    def loss_on_assets(self, rate: float) -> float:
        """By how much the closing assets fall short of what this yearly rate would have made them.

            loss   = opening assets + net cash + income − closing assets
            income = ((1 + rate)^period − 1) × (opening assets + (contributions − benefits paid by the fund) / 2)

        Net cash is contributions − benefits paid by the fund + assets transferred in, net. See docs/roll-forward.md.
        """
        return self.opening.assets + net_cash(self.closing) + self.income(rate) - self.closing.assets

    def opening_excess(self, unrecognised_gains: float = 0.0) -> float:
        """The surplus beyond the asset ceiling, at the opening."""
        dbo = funded_obligation(self.roll.ledger.loc["opening"], self.awards)
        return beyond_ceiling(self.opening, dbo, unrecognised_gains)

    def closing_excess(self, unrecognised_gains: float = 0.0) -> float:
        """The surplus beyond the asset ceiling, at the close."""
        dbo = funded_obligation(self.roll.ledger.loc["closing"], self.awards)
        return beyond_ceiling(self.closing, dbo, unrecognised_gains)


def accounts_table(roll: RollForward, opening: Accounts, closing: Accounts, awards: Collection[str]) -> pd.DataFrame:
    """The expense, the change in the liability and the balance sheet, with a column for each treatment.

    Costs and liabilities are positive. Each column has its own function below, and in all three:

        expense           = the sum of the lines of EXPENSE
        closing liability = opening liability + expense + OCI − contributions − benefits paid by the employer
                            + transfers + change of method
                          = DBO − assets + the surplus beyond the ceiling − what is not yet recognised

    The table gives each line with the sign that it has here. See docs/roll-forward.md.
    """
    period = _Period(roll=roll, opening=opening, closing=closing, awards=awards)
    statements = {
        "ias19": _under_ias19(period),
        "french_immediate": _under_immediate_recognition(period),
        "french_corridor": _under_the_corridor(period),
    }
    lines = list(dict.fromkeys([*EXPENSE, "expense", *MOVEMENT, "closing_liability", *BALANCE]))
    table = pd.DataFrame({"line": lines})
    for treatment, statement in statements.items():
        # Adding 0.0 turns −0.0 into 0.0.
        table[treatment] = [getattr(statement, line) + 0.0 for line in lines]
    return table


def _actuarial_losses(lines: pd.Series) -> float:
    """The loss on the obligation, from experience and from changes of assumption."""
    return lines[[*EXPERIENCE, *ASSUMPTIONS]].sum()


def _losses_on_awards(period: _Period) -> float:
    return _actuarial_losses(period.all_plans) - _actuarial_losses(period.post_employment)


def _common_lines(period: _Period, return_rate: float) -> _Statement:
    """The lines that every treatment starts from: all but gains and losses, deferrals and the asset ceiling.

        return on assets          = −((1 + return_rate)^period − 1)
                                    × (opening assets + (contributions − benefits paid by the fund) / 2)
        opening liability         = opening DBO − opening assets
        benefits paid by employer = −(all benefits + settlement payments − benefits paid by the fund)
        transfers                 = DBO transferred in − DBO transferred out − assets transferred in, net

    `lines` is the roll-forward of the DBO, summed over all plans, and `closing` is this year's plan assets and cash
    flows. The period is in years. Costs and liabilities are positive, so assets and contributions are negative.
    """
    lines = period.all_plans
    closing = period.closing
    return _Statement(
        service_cost=lines["service_cost"],
        past_service_cost=lines["past_service_cost"],
        curtailments_and_settlements=lines["curtailments"] + lines["settlements"],
        interest_cost=lines["interest_cost"],
        return_on_assets=-period.income(return_rate),
        opening_liability=lines["opening"] - period.opening.assets,
        contributions=-closing.contributions,
        # Payments are negative in the roll-forward, so adding the fund's part leaves the employer's.
        benefits_paid_by_employer=lines["benefits_paid"] + lines["settlement_payments"] + closing.benefits_from_assets,
        transfers=lines["transfers_in"] + lines["transfers_out"] - closing.assets_transferred,
        change_of_method=lines["change_of_method"],
        dbo=lines["closing"],
        assets=-closing.assets,
    )


def _under_ias19(period: _Period) -> _Statement:
    """The accounts under IAS 19: assets earn the discount rate, and remeasurements go to other comprehensive income.

        r                   = (1 + the opening single discount rate)^period − 1
        excess              = max(0, assets − funded DBO − asset ceiling),  or 0 without a ceiling
        cost of the ceiling = opening excess × r
        loss on assets      = opening assets + net cash + income − closing assets
        income              = r × (opening assets + (contributions − benefits paid by the fund) / 2)
        OCI                 = losses on indemnities and pensions + loss on assets
                              + closing excess − opening excess − cost of the ceiling

    Losses are the change in the DBO from experience and from assumptions; those on long-service awards are expensed.
    Net cash is contributions − benefits paid by the fund + assets transferred in. The funded DBO leaves out awards,
    unless there is no other plan. In that case there is no OCI: the amount above is expensed with the losses on awards
    (IAS 19.154 and 156). Costs and liabilities are positive. See docs/roll-forward.md.
    """
    rate = period.roll.rate
    common = _common_lines(period, rate)
    opening_excess = period.opening_excess()
    closing_excess = period.closing_excess()
    ceiling_cost = opening_excess * period_rate(rate, period.roll.period)
    remeasurements = _actuarial_losses(period.post_employment) + period.loss_on_assets(rate)
    remeasurements += closing_excess - opening_excess - ceiling_cost
    expensed = remeasurements if period.has_only_awards else 0.0
    return replace(
        common,
        actuarial_losses=_losses_on_awards(period) + expensed,
        asset_ceiling_cost=ceiling_cost,
        opening_liability=common.opening_liability + opening_excess,
        oci=remeasurements - expensed,
        asset_ceiling=closing_excess,
    )


def _under_immediate_recognition(period: _Period) -> _Statement:
    """French GAAP, first option: all gains and losses, and the change in the excess over the ceiling, are expensed.

        actuarial losses    = the change in the DBO of all plans from experience and assumptions + loss on assets
        loss on assets      = opening assets + net cash into the fund + expected income − closing assets
        expected income     = ((1 + return)^period − 1)
                              × (opening assets + (contributions − benefits paid by the fund) / 2)
        excess              = max(0, assets − funded DBO − asset ceiling),  or 0 without a ceiling
        cost of the ceiling = closing excess − opening excess
        opening liability   = opening DBO − opening assets + opening excess

    The return is `french_return`: last year's expected return on assets, or else the opening discount rate. The funded
    DBO leaves out long-service awards, unless there is no other plan. Costs and liabilities are positive.
    """
    common = _common_lines(period, period.french_return)
    opening_excess = period.opening_excess()
    closing_excess = period.closing_excess()
    return replace(
        common,
        actuarial_losses=_actuarial_losses(period.all_plans) + period.loss_on_assets(period.french_return),
        asset_ceiling_cost=closing_excess - opening_excess,
        opening_liability=common.opening_liability + opening_excess,
        asset_ceiling=closing_excess,
    )


def _under_the_corridor(period: _Period) -> _Statement:
    """French GAAP, second option: gains, losses and past service costs of post-employment plans are deferred.

    What stood unrecognised at the opening is spread over the working life that was left:

        pace                    = period / working life, and at most 1
        corridor                = 10% × max(the opening DBO of those plans, opening assets)
        losses recognised       = the opening losses, or gains, beyond the corridor × pace
        past service recognised = the opening past service cost × pace

    A curtailment or a settlement then releases, of what is left, the share of the opening DBO that it ended. What
    arose during the period is added to the stocks, and is first recognised in the next one. But with no working life
    left, a new past service cost is expensed at once.

        new losses = the change in those plans' DBO from experience and assumptions + the loss on assets
        excess     = max(0, assets − funded DBO − any unrecognised gains − asset ceiling),  or 0 without a ceiling

    Post-employment plans are indemnities and pensions; losses on long-service awards are expensed at once. The loss on
    assets is their shortfall against `french_return`: last year's expected return, or else the opening discount rate.
    Where there is no plan but awards, the assets cover those, and the loss on them is expensed at once too.
    The period and the mean working life are in years. `extinguished` is the opening DBO of those curtailed or settled.
    """
    roll = period.roll
    plans = period.post_employment
    opening_losses = period.opening.unrecognised_losses
    opening_past_service = period.opening.unrecognised_past_service

    pace = roll.period / max(roll.working_life, roll.period)
    corridor = _CORRIDOR * max(plans["opening"], period.opening.assets)
    losses_recognised = np.sign(opening_losses) * max(abs(opening_losses) - corridor, 0) * pace
    past_service_recognised = opening_past_service * pace
    losses_left = opening_losses - losses_recognised
    past_service_left = opening_past_service * (1 - pace)

    dbo_ended = roll.extinguished.drop(list(period.awards)).sum()
    share_ended = dbo_ended / plans["opening"] if plans["opening"] else 0.0
    released = share_ended * (losses_left + past_service_left)

    new_losses = _actuarial_losses(plans) + period.loss_on_assets(period.french_return)
    expensed = new_losses if period.has_only_awards else 0.0
    # With nobody left in service, there is no working life to spread a new past service cost over.
    new_past_service = plans["past_service_cost"] if roll.working_life > 0 else 0.0
    closing_losses = losses_left * (1 - share_ended) + (new_losses - expensed)
    closing_past_service = past_service_left * (1 - share_ended) + new_past_service

    opening_excess = period.opening_excess(unrecognised_gains=-opening_losses)
    closing_excess = period.closing_excess(unrecognised_gains=-closing_losses)
    common = _common_lines(period, period.french_return)
    return replace(
        common,
        past_service_cost=common.past_service_cost + (past_service_recognised - new_past_service),
        curtailments_and_settlements=common.curtailments_and_settlements + released,
        actuarial_losses=_losses_on_awards(period) + losses_recognised + expensed,
        asset_ceiling_cost=closing_excess - opening_excess,
        opening_liability=common.opening_liability - (opening_losses + opening_past_service) + opening_excess,
        asset_ceiling=closing_excess,
        # What is not yet recognised is taken off the liability.
        unrecognised_losses=-closing_losses,
        unrecognised_past_service=-closing_past_service,
    )
