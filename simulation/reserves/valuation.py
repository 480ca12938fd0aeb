"""The reserve for open claims: the expected present value of the benefits that each has left, plus a margin.

For each claim,

    best estimate = incapacity + pending invalidity + invalidity
    reserve       = (1 + margin) × best estimate

A claim in incapacity has the first two parts, and an annuity in payment has the third. Under late closures, an
incapacity can have the third too, as it may have passed into invalidity already. See docs/reserves.md.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd

from sojourn.bundle.archive import Bundle
from sojourn.common.files import PathLike
from sojourn.common.notices import Progress, gravest_first, quiet
from sojourn.common.phrases import Phrase
from sojourn.records.files.sources import Sources
from sojourn.settings.reserves import ReserveSettings
from sojourn.simulation.alternatives import Alternative, alternatives_table, material_notices
from sojourn.simulation.reserves import results
from sojourn.simulation.reserves.alternatives import adopted_readings, adoption_notices, reserve_alternatives
from sojourn.simulation.reserves.chain_ladder import cross_check
from sojourn.simulation.reserves.checks import valuation_notices
from sojourn.simulation.reserves.corrections import Corrections, available_corrections, corrected_portfolio
from sojourn.simulation.reserves.discounting import CashFlow, Discounting
from sojourn.simulation.reserves.inputs import ReserveInputs, load_inputs
from sojourn.simulation.reserves.messages import claims as messages
from sojourn.simulation.reserves.pending_invalidity import ExpectedPassages, PendingInvalidity
from sojourn.simulation.reserves.portfolio import BEYOND_LAW, Portfolio
from sojourn.simulation.reserves.results import ReserveRun
from sojourn.simulation.reserves.uncertainty import uncertainty_of


@dataclass(frozen=True, eq=False)
class BestEstimate:
    """The three parts of each claim's best estimate, in money at the valuation date. All are NaN if it is not valued.

    Attributes:
        incapacity: The daily benefits to the end of the incapacity.
        pending_invalidity: The annuity that may follow it.
        invalidity: The annuity that is already in payment.
        passages: The passages behind `pending_invalidity`, for each cohort that has some. Cash flows need them.
    """

    incapacity: np.ndarray
    pending_invalidity: np.ndarray
    invalidity: np.ndarray
    passages: list[ExpectedPassages]


def best_estimate_of(portfolio: Portfolio, pending: PendingInvalidity | None, net_rate: float) -> BestEstimate:
    """Value each open claim. With s its seniority in days, and sums over its days t > s:

        incapacity         = daily benefit × Σ S(t − 1) / S(s) × level(t) × v(t − s)
        pending invalidity = daily annuity × Σ S(t − 1) / S(s) × p(t) × a(age on day t) × v(t − s)
        invalidity         = daily annuity × Σ I(t − 1) / I(s) × v(t − s)

    S and I are the survivals in incapacity and in invalidity, where seniority counts from the passage. p(t) is the
    chance of a passage on day t, and a(age) the value of a new annuity of 1 a day. The discount factor is

        v(d) = (1 + net_rate) ^ (−d / 365.25),  with 1 + net_rate = (1 + rate) / (1 + revaluation)

    The first sum skips the deductible, and stops at the claim's last paid day. The first two stop with the law, and
    annuities stop at the age limit. `pending` is None if the valuation has no invalidity table.

    level(t) is the share of the daily benefit that is due on day t. Benefits and annuities are in today's money.

    The second sum is approximate: the passages of each 30 days are gathered on their mean day, and the age is taken at
    the middle of its month.
    """
    claim_count = len(portfolio.status)
    incapacity = np.zeros(claim_count)
    pending_invalidity = np.zeros(claim_count)
    invalidity = np.zeros(claim_count)
    passages_by_cohort = []

    for cohort in portfolio.incapacity:
        claims = cohort.claims
        incapacity[claims] = cohort.present_values(net_rate)
        if pending is not None and cohort.has_passages:
            passages = pending.expected_passages(cohort, portfolio.age[claims], portfolio.daily_annuity[claims])
            pending_invalidity[claims] = pending.present_values(passages)
            passages_by_cohort.append(pending.merged([passages]))
    for cohort in portfolio.invalidity:
        invalidity[cohort.claims] = cohort.present_values(net_rate)

    # The law says nothing of a claim that has outlasted it. Its value is unknown, which is not zero.
    for part in (incapacity, pending_invalidity, invalidity):
        part[portfolio.status == BEYOND_LAW] = np.nan
    return BestEstimate(
        incapacity=incapacity,
        pending_invalidity=pending_invalidity,
        invalidity=invalidity,
        passages=passages_by_cohort,
    )


def reserves_by_claim(inputs: ReserveInputs, portfolio: Portfolio, parts: BestEstimate) -> pd.DataFrame:
    """Each claim's reserve, in money at the valuation date, beside its status and its parts.

        reserve = (1 + margin) × (incapacity + pending invalidity + invalidity)

    The parts are the expected present values of its daily benefits, of the annuity that may follow them, and of the
    annuity already in payment. Their sum is the best estimate. The prudence margin is a fraction.
    """
    best_estimate = parts.incapacity + parts.pending_invalidity + parts.invalidity
    reserve = (1 + inputs.settings.margin) * best_estimate
    return pd.DataFrame(
        {
            "claim_id": inputs.claims.rows["claim_id"],
            "reserve": reserve,
            "status": portfolio.status,
            "seniority": inputs.claims.rows["seniority"],
            "best_estimate": best_estimate,
            "incapacity": parts.incapacity,
            "pending_invalidity": parts.pending_invalidity,
            "invalidity": parts.invalidity,
        }
    )


def expected_cash_flows(
    portfolio: Portfolio, pending: PendingInvalidity | None, parts: BestEstimate, discounting: Discounting
) -> Iterator[CashFlow]:
    """The benefits behind the best estimate, by cohort and calendar year. Their present values add up to it."""
    for cohort in [*portfolio.incapacity, *portfolio.invalidity]:
        yield from cohort.cash_flows(discounting)
    if pending is not None:
        yield from pending.cash_flows(parts.passages)


def reserve_with(
    bundle: Bundle | PathLike,
    source: Sources,
    settings: ReserveSettings,
    progress: Progress = quiet,
    with_alternatives: bool = True,
) -> ReserveRun:
    """Value the open claims of `source`, then add the alternatives, the quantiles and the chain ladder.

        reserve = (1 + margin) × Σ over claims of (incapacity + pending invalidity + invalidity)

    With s a claim's seniority in days, each part is a sum over its days t > s:

        daily amount × Σ S(t − 1) / S(s) × w(t) × ((1 + revaluation) / (1 + rate)) ^ ((t − s) / 365.25)

    S(t) is the chance that the incapacity lasts more than t days; for an annuity in payment, that the invalidity does.
    w(t) is the share of the benefit due on day t for incapacity, the chance of a passage that day times the value of a
    new annuity of 1 a day for pending invalidity, and 1 for invalidity.

    Incapacity and invalidity count only the payable days. Pending invalidity counts every day to the end of the law,
    paid or not, in steps of 30 days. A claim that has outlasted its law, with rights left, is left out.

    The reserve includes the corrections of `--adopt`, for late closures or a trend. An alternative adds or drops one.
    The quantiles are those of the total without margin, and the chain ladder is only a cross-check.
    """
    inputs = load_inputs(bundle, source, settings, progress)
    corrections = available_corrections(inputs)
    portfolio = corrected_portfolio(inputs, corrections.only(settings.adopt))
    pending = None
    if inputs.invalidity is not None:
        pending = PendingInvalidity(inputs.invalidity.table, inputs.discounting)

    tables = _valuation_tables(inputs, portfolio, pending)
    reserve = float(tables["reserves"]["reserve"].sum())
    audits = inputs.audits
    notices = list(valuation_notices(inputs, portfolio))

    alternatives: tuple[Alternative, ...] = ()
    if with_alternatives:
        alternatives = _alternatives(inputs, pending, corrections, reserve, progress)
    tables["alternatives"] = alternatives_table(alternatives, reserve)
    notices += material_notices(alternatives, reserve, messages.THE_RESERVE, settings.materiality)
    notices += corrections.notices
    notices += adoption_notices(corrections, settings.adopt)

    uncertainty = None
    if settings.quantiles:
        best_estimate = float(tables["reserves"]["best_estimate"].sum())
        uncertainty = uncertainty_of(portfolio, pending, best_estimate, settings, progress)
        tables["quantiles"] = uncertainty.table

    claims_by_origin: tuple[int, ...] = ()
    if settings.payments:
        check = cross_check(settings.payments, inputs, portfolio)
        tables["chain_ladder"] = check.table
        tables["rejected_payments"] = check.rejected
        claims_by_origin = tuple(check.open_claims)
        audits.append(check.audit)
        notices += check.notices

    ordered_notices = gravest_first(notices)
    return ReserveRun(
        result=results.reserves_result(inputs, tables, uncertainty, audits, ordered_notices),
        by=inputs.basis.law.by,
        audits=tuple(audits),
        notices=ordered_notices,
        alternatives=alternatives,
        adopted=tuple(adopted_readings(corrections, settings.adopt)),
        segment_of_claim=inputs.claims.rows["segment"].to_numpy(),
        supplied=inputs.basis.supplied,
        claims_by_origin=claims_by_origin,
    )


def _valuation_tables(
    inputs: ReserveInputs, portfolio: Portfolio, pending: PendingInvalidity | None
) -> dict[str, pd.DataFrame]:
    """The amounts by claim, by segment and by calendar year."""
    parts = best_estimate_of(portfolio, pending, inputs.discounting.net_rate)
    amounts = reserves_by_claim(inputs, portfolio, parts)
    return {
        "reserves": results.with_segment_columns(amounts, inputs),
        "segments": results.segments_table(amounts, inputs),
        "cash_flows": results.cash_flows_table(expected_cash_flows(portfolio, pending, parts, inputs.discounting)),
    }


def _alternatives(
    inputs: ReserveInputs,
    pending: PendingInvalidity | None,
    corrections: Corrections,
    reserve: float,
    progress: Progress,
) -> tuple[Alternative, ...]:
    """The reserve under each other reading of the extract. Each is a whole valuation."""
    if corrections.found:
        progress(Phrase("Valuing the alternatives", "Évaluation des variantes"))
    return reserve_alternatives(
        corrections,
        adopted=inputs.settings.adopt,
        reserve=reserve,
        reserve_under=partial(_total_reserve, inputs, pending),
        on_the_recent_law=inputs.basis.pooled_law is not None,
    )


def _total_reserve(inputs: ReserveInputs, pending: PendingInvalidity | None, corrections: Corrections) -> float:
    """The reserve of all the claims that can be valued, under these corrections for late closures or a trend.

        reserve = (1 + margin) × Σ over claims of (incapacity + pending invalidity + invalidity)

    The parts are the expected present values of a claim's daily benefits, of the annuity that may follow them, and of
    the annuity already in payment. They are NaN, and left out, for a claim that has outlasted its law with rights left.
    They are discounted at the net rate, (1 + discount rate) / (1 + revaluation) − 1. The prudence margin is a fraction.
    """
    parts = best_estimate_of(corrected_portfolio(inputs, corrections), pending, inputs.discounting.net_rate)
    best_estimate = float(np.nansum([parts.incapacity, parts.pending_invalidity, parts.invalidity]))
    return (1 + inputs.settings.margin) * best_estimate
