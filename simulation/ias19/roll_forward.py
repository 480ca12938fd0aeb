"""From the opening obligation to the closing one, with one function for each line of the note in the accounts.

The lines add up to the closing obligation by construction, so their sum proves nothing about any one of them. Most are
differences between two valuations, of which each line takes up where another left off. `experience_other` is what
remains of the experience once the other causes are taken out. The order of the steps therefore matters: experience
comes first, then demographic assumptions, financial assumptions, the attribution, and last the terms of the plans.
Each line is checked against a hand calculation in tests/simulation/ias19/test_roll_forward_lines.py.

The formulas use these amounts for each member. All are as at the closing date, on last year's assumptions and plans:

    expected      opening DBO + service cost + interest: what will be owed at the close, or paid before it
    if staying    the same, knowing that the member does not leave by turnover during the period
    if present    the same, knowing that the member neither leaves nor dies during the period
    owed          the DBO of the member's row in the closing census; 0 if there is none
    paid          the benefits paid to the member during the period

A member's experience is owed + paid − expected. It is split in three, for three different lines:

    if staying − expected        the release that turnover was expected to bring
    if present − if staying      the release that deaths were expected to bring
    owed + paid − if present     the outcome, which goes to the line of what happened to the member

Those who were curtailed, settled or transferred out are left out of experience: the whole of owed + paid − expected
goes to the line of that event.

Each function gives an amount for each plan. A positive amount raises the obligation. See docs/roll-forward.md.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from sojourn.common.notices import Notice
from sojourn.simulation.ias19.results.totals import interest_costs, single_rate, working_life
from sojourn.simulation.ias19.year.member_movements import Movement
from sojourn.simulation.ias19.year.valuations import Year


def opening(year: Year) -> pd.Series:
    """The DBO of last year's census, on last year's basis."""
    return year.total(year.opening.dbo)


def service_cost(year: Year) -> pd.Series:
    """The share of the opening PVFB that the period was to earn. It is valued at the opening date."""
    return year.total(year.opening.service_cost)


def interest_cost(year: Year) -> pd.Series:
    """The interest of the period on the opening DBO and the service cost, at last year's rates.

    Each payment bears interest until its date. With `benefit_timing = "mid-year"`, the line is instead:

        (opening DBO + service cost − expected benefits / 2) × the rate for the period
    """
    return year.total(interest_costs(year.opening, year.opening_assumptions))


def benefits_paid(year: Year) -> pd.Series:
    """All that the plans paid during the period, other than the price of settlements.

        −(paid to opening members + paid to others + the balance that reaches the total in the accounts)

    See docs/roll-forward.md.
    """
    not_settled = ~year.movements.had(Movement.SETTLEMENT)
    return -year.total(year.paid.to_members, not_settled) - year.paid.to_others - year.paid.balance


def settlement_payments(year: Year) -> pd.Series:
    """The price paid to settle the rights of members: −Σ paid, over those who were settled."""
    return -year.total(year.paid.to_members, year.movements.had(Movement.SETTLEMENT))


def transfers_in(year: Year) -> pd.Series:
    """The closing DBO of those who were transferred in. It is on this year's basis: last year's need not know them."""
    return year.closing_total(year.movements.entered_by(Movement.TRANSFER))


def transfers_out(year: Year) -> pd.Series:
    """Minus the obligation that left with those who were transferred out: Σ (owed + paid − expected), over them."""
    return _effect_of_event(year, Movement.TRANSFER)


def curtailments(year: Year) -> pd.Series:
    """The effect of a curtailment: Σ (owed + paid − expected), over those who left in it. A gain is negative."""
    return _effect_of_event(year, Movement.CURTAILMENT)


def settlements(year: Year) -> pd.Series:
    """The price of settlements less the obligation that they ended: Σ (owed + paid − expected), over those settled."""
    return _effect_of_event(year, Movement.SETTLEMENT)


def experience_turnover(year: Year) -> pd.Series:
    """The release that turnover was expected to bring, less the obligation that the leavers did release.

        Σ over leavers of (owed + paid − if present) + Σ over members of (if staying − expected)

    Amounts are at the closing date, on last year's assumptions. "Expected" is opening DBO + service cost + interest.
    "If staying" is the same with no turnover during the period, and "if present" with no death either. "Owed" is the
    DBO of the member's closing row, or 0, and "paid" is their benefits of the period. The second sum leaves out those
    who were curtailed, settled or transferred out. There is one total a plan, and a positive one is a loss. See
    docs/roll-forward.md.
    """
    of_leavers = _outcome(year, year.movements.had(Movement.TURNOVER))
    expected_release = year.total(year.if_staying - year.expected, year.movements.counts_in_experience)
    return of_leavers + expected_release


def experience_deaths(year: Year) -> pd.Series:
    """The release that deaths were expected to bring, less the one that they did bring, net of new survivors.

        Σ over the dead of (owed + paid − if present) + Σ over members of (if present − if staying)
        + Σ over new survivors of owed

    Amounts are at the closing date, on last year's assumptions. "If staying" is opening DBO + service cost + interest,
    valued with no turnover during the period, and "if present" with no death either. "Owed" is the DBO of the person's
    closing row, or 0, and "paid" is their benefits of the period. The second sum leaves out those who were curtailed,
    settled or transferred out. There is one total a plan, and a positive one is a loss. See docs/roll-forward.md.
    """
    of_the_dead = _outcome(year, year.movements.had(Movement.DEATH))
    expected_release = year.total(year.if_present - year.if_staying, year.movements.counts_in_experience)
    of_new_survivors = year.total(year.owed, year.movements.entered_by(Movement.DEATH))
    return of_the_dead + expected_release + of_new_survivors


def experience_retirements(year: Year) -> pd.Series:
    """The cost of retirements that were earlier, later or dearer than expected.

        Σ over those who retired, or stayed though they were due to, of (owed + paid − if present) + balance

    The balance is the gap between the total of benefits in the accounts and the payments known by member. It comes
    here because retirements make most of the payments that have to be estimated.

    "Owed" is the DBO of the member's closing row on last year's assumptions, or 0, and "paid" is their benefits of the
    period. "If present" is opening DBO + service cost + interest, valued with no turnover and no death during the
    period. There is one total a plan, and a positive one is a loss.
    """
    of_the_retired = _outcome(year, year.movements.had(Movement.RETIREMENT))
    of_late_retirers = _outcome(year, year.movements.stayed_past_retirement)
    return of_the_retired + (of_late_retirers + year.paid.balance)


def experience_pay(year: Year) -> pd.Series:
    """The effect of the pay, hours, categories and pensions of those who stayed, against what was assumed.

        Σ over them of (owed with the new pay + the benefits expected if present − if present)

    They kept their status, and were not due to retire. "Owed with the new pay" takes their dates, sex and company from
    the opening census, so that corrections of those stay out of this line. A change in any other covariate of a fitted
    law is in it. Awards that were not indexed as assumed count here too.
    """
    stayers = year.movements.stayed_as_expected
    return year.owed_with_new_pay + year.total(year.benefits_if_present - year.if_present, stayers)


def experience_entrants(year: Year) -> pd.Series:
    """The obligation to those who joined during the period, whom the opening valuation did not foresee: Σ owed."""
    return year.total(year.owed, year.movements.entered_by(Movement.ENTRANT))


def experience_other(year: Year) -> pd.Series:
    """The rest of the experience. Its first term is a remainder: what pay does not explain for those who stayed.

        Σ over those who stayed of (owed + paid − if present) − experience_pay
        + paid to people who are not in the opening census
        + exact interest − interest_cost, which is 0 unless benefits are taken at mid-year
        + Σ over members whose closing row is rejected, or who are active again, of (owed + paid − if present)
        + Σ over members whose opening row was rejected of owed

    "Owed" is the DBO of the member's closing row on last year's assumptions, or 0, and "paid" is their benefits of the
    period. "If present" is opening DBO + service cost + interest, valued with no turnover and no death during the
    period. Those who stayed kept their status, and were not due to retire. For them, `experience_pay` is Σ (the DBO at
    the close with dates, sex and company as in the opening census + the benefits expected if present − if present).
    There is one total a plan, and a positive one is a loss. See docs/roll-forward.md.
    """
    not_explained_by_pay = _outcome(year, year.movements.stayed_as_expected) - experience_pay(year)
    error_of_mid_year = year.total(year.opening.interest) - interest_cost(year)
    rejected_this_year = _outcome(year, year.movements.had(Movement.REJECTED))
    rejected_last_year = year.total(year.owed, year.movements.entered_by(Movement.REJECTED))
    return not_explained_by_pay + year.paid.to_others + error_of_mid_year + rejected_this_year + rejected_last_year


def demographic_assumptions(year: Year) -> pd.Series:
    """The effect on the closing census of this year's turnover, mortality, retirement and assumptions on spouses."""
    return year.on_new_demography - at_constant_assumptions(year)


def financial_assumptions(year: Year) -> pd.Series:
    """The further effect of this year's discount rate, salary growth, promotions, indexation and charges."""
    return year.on_new_assumptions - year.on_new_demography


def change_of_method(year: Year) -> pd.Series:
    """The further effect of this year's attribution of benefits to years of service."""
    return year.on_new_attribution - year.on_new_assumptions


def past_service_cost(year: Year) -> pd.Series:
    """The effect of this year's plans in place of last year's, both on this year's assumptions and attribution.

    Those who were transferred in are left out. A plan that is in only one of the two bases counts in full.
    """
    on_new_plans = year.closing_total(~year.movements.entered_by(Movement.TRANSFER))
    return on_new_plans.sub(year.on_new_attribution, fill_value=0)


def closing(year: Year) -> pd.Series:
    """The DBO of this year's census, on this year's basis."""
    return year.closing_total()


def expected_benefits(year: Year) -> pd.Series:
    """For the record: the payments that the opening valuation expected during the period."""
    return year.total(year.opening.benefits)


def expected_closing(year: Year) -> pd.Series:
    """For the record: the closing DBO that the opening valuation expected."""
    return opening(year) + service_cost(year) + interest_cost(year) - expected_benefits(year)


def at_constant_assumptions(year: Year) -> pd.Series:
    """For the record: the DBO of the closing census, without transfers in, on last year's assumptions and plans."""
    return year.total(year.owed)


def _outcome(year: Year, members: np.ndarray) -> pd.Series:
    """Σ (owed + paid − if present), over these opening members."""
    return year.total(year.owed_to_opening_members + year.paid.to_members - year.if_present, members)


def _effect_of_event(year: Year, event: Movement) -> pd.Series:
    """Σ (owed + paid − expected), over the opening members who left by this event."""
    return year.total(year.owed_to_opening_members + year.paid.to_members - year.expected, year.movements.had(event))


# The lines of the note, in its order. Each is named in roll_forward.csv after its function.
Line = Callable[[Year], pd.Series]
_EXPERIENCE: tuple[Line, ...] = (
    experience_turnover,
    experience_pay,
    experience_entrants,
    experience_deaths,
    experience_retirements,
    experience_other,
)
_ASSUMPTIONS: tuple[Line, ...] = (demographic_assumptions, financial_assumptions)
_NOTE: tuple[Line, ...] = (
    opening,
    service_cost,
    interest_cost,
    benefits_paid,
    settlement_payments,
    transfers_in,
    transfers_out,
    past_service_cost,
    curtailments,
    settlements,
    *_EXPERIENCE,
    *_ASSUMPTIONS,
    change_of_method,
    closing,
)
_FOR_THE_RECORD: tuple[Line, ...] = (expected_benefits, expected_closing, at_constant_assumptions)

EXPERIENCE = tuple(line.__name__ for line in _EXPERIENCE)
ASSUMPTIONS = tuple(line.__name__ for line in _ASSUMPTIONS)
LINES = tuple(line.__name__ for line in _NOTE)
MEMO = tuple(line.__name__ for line in _FOR_THE_RECORD)


@dataclass(frozen=True, eq=False)
class RollForward:
    """The change in the obligation over the period, with what the accounts need besides.

    Attributes:
        ledger: A row for each of LINES and MEMO, and a column for each plan of either year.
        headcount: The members of each census, by what happened to them.
        period: The years between the two valuations.
        rate: The single discount rate of the opening valuation.
        working_life: The mean years that employees were still expected to serve, at the opening.
        extinguished: By plan, the opening DBO of those who were curtailed or settled.
        notices: What the reader must be told of the movements and payments.
    """

    ledger: pd.DataFrame
    headcount: pd.DataFrame
    period: float
    rate: float
    working_life: float
    extinguished: pd.Series
    notices: tuple[Notice, ...]


def roll_forward(year: Year) -> RollForward:
    """Every line of the note, for each plan. A plan has 0 in the lines of a year in which it does not exist."""
    plans = list(dict.fromkeys([*year.closing.plans, *year.opening.plans]))
    lines = {line.__name__: line(year) for line in (*_NOTE, *_FOR_THE_RECORD)}
    by_plan = pd.DataFrame(lines, index=plans).fillna(0.0)
    extinguished = year.total(year.opening.dbo, year.movements.had(Movement.CURTAILMENT, Movement.SETTLEMENT))
    return RollForward(
        # Adding 0.0 turns −0.0 into 0.0.
        ledger=by_plan.T + 0.0,
        headcount=year.movements.headcount(),
        period=year.opening_assumptions.period,
        rate=single_rate(year.opening, year.opening_assumptions),
        working_life=working_life(year.opening_staff, year.opening_assumptions),
        extinguished=extinguished.reindex(plans, fill_value=0.0),
        notices=year.notices,
    )
