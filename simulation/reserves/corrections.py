"""The two corrections that a fit can suggest for the open claims: late closures, and a trend by date of occurrence.

Each is another reading of the extract. It is priced as an alternative, and is part of the reserve only under
`--adopt`. See docs/alternatives.md.
"""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace

import numpy as np

from sojourn.bundle.closures import ClosureDelay, true_state
from sojourn.bundle.tilts import BANDS, Tilt
from sojourn.bundle.trends import OccurrenceTrend
from sojourn.common.days import to_date
from sojourn.common.notices import Notice
from sojourn.common.segments import Segment
from sojourn.simulation.reserves.cohorts import Cohort
from sojourn.simulation.reserves.inputs import ReserveInputs
from sojourn.simulation.reserves.invalidity import new_annuities
from sojourn.simulation.reserves.messages import readings as messages
from sojourn.simulation.reserves.portfolio import BEYOND_LAW, Portfolio, lay_out

LATE_CLOSURES = "late-closures"
TREND = "trend"
# The fit's extract may have had this many more days than the open claims' to receive its closures, and still serve.
_DAYS_OF_SLACK = 14
# Six months after the end of the fit, its tests no longer speak for the file of open claims.
_DAYS_OF_VALIDITY = 184
# Passages into invalidity, and all other exits.
_KINDS_OF_EXIT = 2


@dataclass(frozen=True, eq=False)
class Corrections:
    """The fit's two tests, as they apply to one file of open claims.

    Attributes:
        closures: The delay with which closures are keyed; None if that was not tested.
        trend: The factors on the exit rates of each quarter of occurrence; None if that was not tested.
        notices: Why a test is missing, or may no longer hold.
    """

    closures: ClosureDelay | None
    trend: OccurrenceTrend | None
    notices: tuple[Notice, ...] = ()

    @property
    def tested(self) -> list[str]:
        """The codes of the tests that were made."""
        tests = {LATE_CLOSURES: self.closures, TREND: self.trend}
        return [code for code, test in tests.items() if test is not None]

    @property
    def found(self) -> list[str]:
        """The codes of the tests that found something to correct."""
        tests = {LATE_CLOSURES: self.closures, TREND: self.trend}
        return [code for code, test in tests.items() if test is not None and test.found]

    def only(self, codes: Collection[str]) -> "Corrections":
        """The corrections of these codes, leaving out any whose test found nothing."""
        kept = [code for code in self.found if code in codes]
        return Corrections(
            closures=self.closures if LATE_CLOSURES in kept else None,
            trend=self.trend if TREND in kept else None,
        )


def available_corrections(inputs: ReserveInputs) -> Corrections:
    """The fit's tests, adapted to this file of open claims. Refuses to `--adopt` one that was not made.

    A file that was extracted later after its closing date than the fit's has had longer to receive its closures. With
    d these extra days, the chance that a claim which ended u days ago is still shown as open is the fit's at u + d.

        d = days from the valuation date to this file's extraction − days from the fit's end to its own extraction

    An extraction is dated by the file's fifth latest start after its closing date, or else by that closing date.

    A negative d shifts nothing. If it is under −14, and the valuation is after the fit's end, the test of late closures
    is dropped. A valuation more than 184 days after the fit's end is warned that the tests are old.
    """
    basis = inputs.basis
    notices = list(basis.untested)
    days_since_fit = 0
    if basis.fitted_until is not None:
        days_since_fit = inputs.discounting.valuation_day - basis.fitted_until

    closures = basis.closures
    if closures is not None:
        extra_days = inputs.claims.days_past_date - closures.days_past_window
        if extra_days < -_DAYS_OF_SLACK and days_since_fit > 0:
            # The fit's closures had had time to be keyed, so it could not see the delay that this file may have.
            notices.append(messages.window_closed_early(closures.days_past_window))
            closures = None
        elif extra_days > 0:
            closures = replace(closures, unkeyed=closures.unkeyed[extra_days:])

    corrections = Corrections(closures, basis.trend)
    if corrections.tested and basis.fitted_until is not None and days_since_fit > _DAYS_OF_VALIDITY:
        notices.append(messages.tested_long_ago(to_date(basis.fitted_until)))
    for code in inputs.settings.adopt:
        if code not in corrections.tested:
            raise messages.cannot_adopt_untested(code, reasons=notices)
    return replace(corrections, notices=tuple(notices))


def corrected_portfolio(inputs: ReserveInputs, corrections: Corrections) -> Portfolio:
    """The open claims laid out under these corrections, which come from `Corrections.only`.

    Either correction multiplies the law's exit rates by its factors. Late closures also weigh each claim by the chance
    that it is really still running.
    """
    law = inputs.basis.law
    if corrections.trend is not None and inputs.basis.pooled_law is not None:
        # A law weighted to recent years already follows part of the trend, which must not be counted twice.
        law = inputs.basis.pooled_law
    portfolio = lay_out(inputs, law)
    if not corrections.tested:
        return portfolio

    segment_of_claim = inputs.claims.rows["segment"].to_numpy()
    start_day = inputs.claims.rows["start"].to_numpy()
    incapacity: list[Cohort] = []
    for cohort in portfolio.incapacity:
        segment = inputs.claims.laws[segment_of_claim[cohort.claims[0]]]
        incapacity += _with_corrected_rates(cohort, segment, start_day[cohort.claims], corrections)
    portfolio = replace(portfolio, incapacity=incapacity)
    if corrections.closures is None:
        return portfolio
    return _without_unkeyed_closures(portfolio, corrections.closures, inputs)


def _with_corrected_rates(
    cohort: Cohort, segment: Segment, start_day: np.ndarray, corrections: Corrections
) -> Iterator[Cohort]:
    """The cohort with its exit rates corrected. Under a trend, it is split by quarter of occurrence.

        corrected daily rate = daily rate × closure factor × trend factor

    The closure factor is by segment and band of seniority, and makes up for the exits that the fit had not seen keyed.
    The trend factor is also by kind of exit and quarter of occurrence. A daily rate of 90% or more is set by the
    contract and is left as it is, and no other is taken above 90%.
    """
    closures = corrections.closures
    trend = corrections.trend
    closure_factors = np.ones((_KINDS_OF_EXIT, len(BANDS)))
    if closures is not None:
        closure_factors = closure_factors * closures.factors[closures.segments.index(segment)]
    if trend is None:
        yield replace(cohort, tilt=Tilt.of(cohort.curve, cohort.age_row, closure_factors))
        return

    trend_factors = trend.factors[trend.segments.index(segment)]
    quarter_of_claim = trend.position_of(start_day)
    for quarter in np.unique(quarter_of_claim):
        tilt = Tilt.of(cohort.curve, cohort.age_row, closure_factors * trend_factors[..., quarter])
        yield replace(cohort.take(quarter_of_claim == quarter), tilt=tilt)


def _without_unkeyed_closures(portfolio: Portfolio, closures: ClosureDelay, inputs: ReserveInputs) -> Portfolio:
    """The portfolio with each incapacity weighted by its chance of being really open, given that it is shown as open.

    With s its seniority, S the survival, q the daily exit rate, p its part that is a passage, unkeyed(u) the chance
    that a closure is not keyed after u days, and sums over the days u since a possible exit:

        shown open = S(s) + Σ S(s − u − 1) × q(s − u) × unkeyed(u)
        running    = S(s) / shown open
        passed     = Σ S(s − u − 1) × p(s − u) × unkeyed(u) / shown open

    The daily benefit and the pending annuity are multiplied by `running`. With the chance `passed`, the claim is
    already in invalidity, and is owed an annuity from tomorrow if there is an invalidity table. The sums start at
    u = 0, and skip the days of the deductible, since a claim that ended then would not be in the file.
    """
    running = np.ones(len(portfolio.status))
    passed = np.zeros(len(portfolio.status))
    incapacity = []
    for cohort in portfolio.incapacity:
        exit_rates = cohort.daily_exit_rates()
        passage_rates = cohort.daily_passage_rates()
        state = true_state(exit_rates, passage_rates, cohort.seniority, cohort.deductible, closures.unkeyed)
        running[cohort.claims] = state.running
        passed[cohort.claims] = state.passed
        incapacity.append(replace(cohort, daily_benefit=cohort.daily_benefit * state.running))

    invalidity = list(portfolio.invalidity)
    if inputs.invalidity is not None:
        owed = np.flatnonzero((passed > 0) & (portfolio.status != BEYOND_LAW))
        expected_annuity = portfolio.daily_annuity[owed] * passed[owed]
        table = inputs.invalidity.table
        invalidity += new_annuities(table, owed, exact_age=portfolio.age[owed], daily_annuity=expected_annuity)
    pending_annuity = portfolio.daily_annuity * running
    return replace(portfolio, incapacity=incapacity, invalidity=invalidity, daily_annuity=pending_annuity)
