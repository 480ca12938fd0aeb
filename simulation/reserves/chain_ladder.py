"""The chain-ladder cross-check: what past payments leave to pay, beside what the law does. See docs/reserves.md."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from sojourn.common.notices import Notice
from sojourn.common.small_groups import is_small
from sojourn.records.audit import Audit
from sojourn.records.reserves.payments import Payments, read_payments, years_ago
from sojourn.simulation.reserves.inputs import ReserveInputs
from sojourn.simulation.reserves.messages import claims as messages
from sojourn.simulation.reserves.portfolio import Portfolio

# A larger gap, as a share of the law's amount, is a warning and not a note.
_NOTABLE_GAP = 0.25


@dataclass(frozen=True)
class CrossCheck:
    """The two methods side by side.

    Attributes:
        table: chain_ladder.csv, with one row for each year of origin, oldest first.
        open_claims: For each of those years, how many claims have something left to pay under the law.
        audit: The account of the file of payments.
        rejected: Its rows that could not be read.
        notices: Those of that file, then one that states both totals.
    """

    table: pd.DataFrame
    open_claims: np.ndarray
    audit: Audit
    rejected: pd.DataFrame
    notices: tuple[Notice, ...]


def cross_check(path: Path, inputs: ReserveInputs, portfolio: Portfolio) -> CrossCheck:
    """For each year of origin, the incapacity benefits left to pay by chain ladder and under the law, undiscounted.

    Years end on the valuation date's anniversaries, and are named after the calendar year in which they end. An open
    claim belongs to the year in which it began. Those older than the file of payments are not compared.

    With C(i, k) the amount paid on origin i up to development year k, and s a claim's seniority in days:

        outstanding     = paid to date × (Π of the factors Σ C(i, k + 1) / Σ C(i, k) still to come − 1)
        expected_by_law = Σ over the year's claims of daily benefit × Σ S(t − 1) / S(s) × level(t) × growth(t − s)
        growth(d)       = (1 + yearly revaluation) ^ (d / 365.25)

    A factor's sums are over the origins that have reached k + 1. There is no tail: the oldest origin is settled.

    S(t) is the chance that a claim lasts more than t days, and level(t) the share of the benefit due on its day t. The
    inner sum is over its payable days t > s. The two totals are far apart if they differ by over 25% of the law's.
    """
    valuation_date = inputs.settings.date
    payments = read_payments(path, inputs.settings)
    table = chain_ladder(_incremental_triangle(payments))
    table.insert(0, "year", valuation_date.year - np.arange(payments.years)[::-1])

    # At the nominal rate, benefits are revalued and not discounted, like the payments of the triangle.
    to_pay = np.zeros(len(portfolio.status))
    for cohort in portfolio.incapacity:
        to_pay[cohort.claims] = cohort.present_values(inputs.discounting.nominal_rate)
    began_years_ago = years_ago(inputs.claims.rows["start"].to_numpy(), valuation_date)
    latest_first = np.bincount(began_years_ago, np.nan_to_num(to_pay), minlength=payments.years)[: payments.years]
    table["expected_by_law"] = latest_first[::-1]

    is_older = began_years_ago >= payments.years
    has_to_pay = to_pay > 0
    open_claims = np.bincount(began_years_ago[has_to_pay], minlength=payments.years)[: payments.years][::-1]

    by_chain_ladder = table["outstanding"].sum()
    by_law = table["expected_by_law"].sum()
    comparison = messages.chain_ladder_compared(
        by_chain_ladder=by_chain_ladder,
        by_law=by_law,
        years=payments.years,
        older_claims=np.nansum(to_pay[is_older]),
        far_apart=abs(by_chain_ladder - by_law) > _NOTABLE_GAP * by_law,
        few_claims=is_small(open_claims.sum()) or is_small(has_to_pay[is_older].sum()),
    )
    return CrossCheck(
        table=table,
        open_claims=open_claims,
        audit=payments.audit,
        rejected=payments.rejected,
        notices=(*payments.notices, comparison),
    )


def _incremental_triangle(payments: Payments) -> np.ndarray:
    """The amounts paid as [year of origin, years of development], oldest origin first. Each payment adds to the cell

        origin      = the number of years covered − 1 − years since its claim occurred
        development = years since its claim occurred − years since it was paid

    Both are whole years counted back from the valuation date: 0 is the twelve months that end on it.
    """
    origin = payments.years - 1 - payments.occurred_years_ago
    development = payments.occurred_years_ago - payments.paid_years_ago
    triangle = np.zeros((payments.years, payments.years))
    np.add.at(triangle, (origin, development), payments.amount)
    return triangle


def chain_ladder(incremental: np.ndarray) -> pd.DataFrame:
    """Develop a square triangle of payments, as [origin, development] with the oldest origin first.

    With C(i, k) the amount paid on origin i up to development k, and sums over the origins that have reached k + 1:

        f(k)     = Σ C(i, k + 1) / Σ C(i, k), or 1 where nothing had been paid
        ultimate = paid to date × the product of the f(k) still to come

    There is no tail: the oldest origin is taken as settled. The column `factor` holds that product.

    >>> chain_ladder(np.array([[100.0, 50.0], [200.0, 0.0]]))
        paid  factor  ultimate  outstanding
    0  150.0     1.0     150.0          0.0
    1  200.0     1.5     300.0        100.0
    """
    years = len(incremental)
    cumulative = incremental.cumsum(axis=1)
    factors = np.ones(years - 1)
    for development in range(years - 1):
        developed_origins = cumulative[: years - 1 - development]
        before = developed_origins[:, development].sum()
        after = developed_origins[:, development + 1].sum()
        if before != 0:
            factors[development] = after / before

    # The oldest origin has no factor to come, the next has the last one, and so on.
    to_ultimate = np.cumprod(np.append(1, factors[::-1]))
    paid = np.fliplr(cumulative).diagonal()
    ultimate = paid * to_ultimate
    return pd.DataFrame({"paid": paid, "factor": to_ultimate, "ultimate": ultimate, "outstanding": ultimate - paid})
