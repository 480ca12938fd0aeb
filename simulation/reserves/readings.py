"""Open claims under another reading of the extract: closures keyed late, or a trend. See docs/alternatives.md."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace

import numpy as np

from sojourn.bundle.closures import ClosureDelay, true_state
from sojourn.bundle.tilts import BANDS, Tilt
from sojourn.bundle.trends import OccurrenceTrend
from sojourn.common.days import day_number, to_date
from sojourn.common.errors import InputError
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase
from sojourn.common.segments import Segment
from sojourn.records.claims.open_claims import OpenClaims
from sojourn.settings.reserves import ReserveSettings
from sojourn.simulation.reserves.basis import Basis
from sojourn.simulation.reserves.cohorts import Cohort
from sojourn.simulation.reserves.invalidity import Invalidity
from sojourn.simulation.reserves.portfolio import Portfolio

LATE_CLOSURES = "late-closures"
TREND = "trend"
_DAYS_OF_SLACK = 14
_DAYS_OF_VALIDITY = 184


@dataclass(frozen=True, eq=False)
class Readings:
    """What the fit found, as it applies to one file of open claims. A test that was not made is None."""

    closures: ClosureDelay | None
    trend: OccurrenceTrend | None
    notices: tuple[Notice, ...]

    def codes(self) -> list[str]:
        return [code for code, test in ((LATE_CLOSURES, self.closures), (TREND, self.trend)) if test]

    def only(self, codes: Collection[str]) -> "Readings":
        """Those among `codes` that change anything."""
        closures = self.closures if LATE_CLOSURES in codes and self.closures and self.closures.found else None
        trend = self.trend if TREND in codes and self.trend and self.trend.found else None
        return Readings(closures, trend, ())


def readings_of(basis: Basis, claims: OpenClaims, settings: ReserveSettings) -> Readings:
    """A file that was extracted later than the fit's has had longer to receive its closures."""
    closures = basis.closures
    notices = list(basis.untested)
    if closures:
        later = claims.days_past_date - closures.days_past_window
        if later < -_DAYS_OF_SLACK and basis.until is not None and day_number(settings.date) > basis.until:
            notices.append(_window_closed_early(closures.days_past_window))
            closures = None
        elif later > 0:
            closures = replace(closures, unkeyed=closures.unkeyed[later:])
    tested = closures or basis.trend
    if tested and basis.until is not None and day_number(settings.date) > basis.until + _DAYS_OF_VALIDITY:
        notices.append(_tested_long_ago(basis.until))
    readings = Readings(closures, basis.trend, tuple(notices))
    for code in settings.adopt:
        if code not in readings.codes():
            why = " ".join(map(str, notices)) or "A supplied table has no such reading."
            raise InputError(f"--adopt {code}: the law was not tested for it. {why}")
    return readings


def _tested_long_ago(until: int) -> Notice:
    text = Phrase(
        "Late closures and the trend were tested on the claims of the fit, up to {day}, and not on this file. The "
        "alternatives take it that neither has changed since. Refit to test this extract.",
        "Les clôtures tardives et la tendance ont été testées sur les sinistres de l'ajustement, jusqu'au {day}, et "
        "non sur ce fichier. Les variantes supposent que rien n'a changé depuis. Réajustez pour tester cette "
        "extraction.",
        day=to_date(until),
    )
    return Notice("tested-earlier", text)


def _window_closed_early(days: int) -> Notice:
    text = Phrase(
        "Late closures are not tested for this file: the law's window closed {days} days before its extract, when they "
        "had been keyed. To price them, fit up to the day of the extract.",
        "Les clôtures tardives ne sont pas testées pour ce fichier : la fenêtre de la loi s'arrête {days} jours avant "
        "son extraction, et elles étaient alors saisies. Pour les chiffrer, ajustez jusqu'au jour de l'extraction.",
        days=days,
    )
    return Notice("closures-not-tested", text)


def under(readings: Readings, portfolio: Portfolio, claims: OpenClaims, invalidity: Invalidity | None) -> Portfolio:
    """Each claim takes the law of its own quarter of occurrence, and counts for its chance of being still open.

    One that may have passed into invalidity unrecorded is owed an annuity with that chance, from the next day.
    """
    if not readings.codes():
        return portfolio
    segments = claims.rows["segment"].to_numpy()
    start = claims.rows["start"].to_numpy()
    incapacity = []
    running = np.ones(len(start))
    passed = np.zeros(len(start))
    for whole in portfolio.incapacity:
        for cohort in _tilted(whole, claims.laws[segments[whole.rows[0]]], start[whole.rows], readings):
            if readings.closures:
                state = true_state(
                    cohort.daily(), cohort.passing(), cohort.seniority, cohort.after, readings.closures.unkeyed
                )
                running[cohort.rows] = state.running
                passed[cohort.rows] = state.passed
            incapacity.append(replace(cohort, benefit=cohort.benefit * running[cohort.rows]))
    annuities = list(portfolio.invalidity)
    owed = np.flatnonzero((passed > 0) & (portfolio.status != "beyond_law"))
    for cohort in invalidity.new_annuities(portfolio.age[owed]) if invalidity else ():
        rows = owed[cohort.rows]
        annuities.append(replace(cohort, rows=rows, benefit=portfolio.annuity[rows] * passed[rows]))
    return replace(portfolio, incapacity=incapacity, invalidity=annuities, annuity=portfolio.annuity * running)


def _tilted(cohort: Cohort, segment: Segment, start: np.ndarray, readings: Readings) -> Iterator[Cohort]:
    """The cohort with its rates corrected; under a trend, one part for each quarter of occurrence."""
    closures = readings.closures
    trend = readings.trend
    factors = np.ones((2, len(BANDS)))
    if closures:
        factors = factors * closures.factors[closures.segments.index(segment)]
    if trend is None:
        yield replace(cohort, tilt=Tilt.of(cohort.curve, cohort.row, factors))
        return
    by_quarter = trend.factors[trend.segments.index(segment)]
    quarters = trend.position_of(start)
    for quarter in np.unique(quarters):
        tilt = Tilt.of(cohort.curve, cohort.row, factors * by_quarter[..., quarter])
        yield replace(cohort.take(quarters == quarter), tilt=tilt)
