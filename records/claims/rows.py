"""The spell on each row of an extract, from its durations, or from its dates and the window. See docs/claims.md."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date

import numpy as np
import pandas as pd

from sojourn.common.calendar_arrays import whole_years
from sojourn.common.days import day_number, to_date, years_before
from sojourn.records.cells.text import Labels
from sojourn.records.claims.bare_years import read_dates
from sojourn.records.claims.dates import ClaimDates, check_dates, days_until_extract, last_day_observed
from sojourn.records.claims.deductibles import check_unpaid_claims, set_unpaid_spells_aside
from sojourn.records.claims.messages import extracts as messages
from sojourn.records.claims.piled_ends import ends_for_a_fit
from sojourn.records.claims.round_off import snapped, snapped_days
from sojourn.records.claims.spells import MAX_DAYS, Spells, unit_weights
from sojourn.records.claims.stand_ins import deductible_days, last_days
from sojourn.records.claims.statuses import fit_status_notices
from sojourn.records.reader import Records
from sojourn.settings.maintenance import MaintenanceSettings

_MAX_WEIGHT = 1e9


@dataclass(frozen=True)
class ClaimRows:
    """What is known of every row of the file, be it in use or not.

    Attributes:
        spells: The spell of each row.
        reasons: Its exit reason, if they were read.
        history: More columns that describe it, for the dossier and claims.csv.
        unpaid: Whether it ended within its deductible. Such a claim is described, but is in no law.
        age: Its age last birthday at the start, if birth dates were read.
        risk: The risk that it finally reached, for claims that were built from stoppages.
        observed_to: The last day of the window. None for a file of durations.
        piled_ends: The number of end dates that piled up before the extract.
        doubtful_ends: Whether a doubt on the end dates stands.
        days_past_window: The days from the end of the window to the extraction of the file.
    """

    spells: Spells
    reasons: Labels | None
    history: Mapping[str, np.ndarray | pd.Categorical] = field(default_factory=dict)
    unpaid: np.ndarray | bool = False
    age: np.ndarray | None = None
    risk: Labels | None = None
    observed_to: date | None = None
    piled_ends: int = 0
    doubtful_ends: bool = False
    days_past_window: int = 0


def wants_ages(settings: MaintenanceSettings) -> bool:
    return settings.by_age or settings.dossier or settings.reference is not None


def asks_for_causes(settings: MaintenanceSettings) -> bool:
    return settings.causes or bool(settings.cause)


def wants_causes(settings: MaintenanceSettings) -> bool:
    """The dossier splits exits by cause wherever the file gives reasons, without being asked."""
    return asks_for_causes(settings) or settings.dossier


def backtest_cutoff(observed_to: date | None, settings: MaintenanceSettings) -> date | None:
    """The last day that the dossier's back-test fits on. None if there is no back-test."""
    if observed_to is None or not settings.dossier or settings.backtest_years == 0:
        return None
    return years_before(observed_to, settings.backtest_years)


def from_durations(records: Records, settings: MaintenanceSettings) -> ClaimRows:
    """The rows of a file that gives each spell directly, as `entry`, `exit` and `event`."""
    records.unread.ignore("paid_from", "deductible_days")
    numbers = records.numbers("entry", "exit", "weight", required=("entry", "exit", "weight"))
    entry = snapped_days(records, "entry", numbers["entry"])
    exit_ = snapped_days(records, "exit", numbers["exit"])
    reasons = None
    # An event is read as the number of a cause only on request: elsewhere, 2 may be R's way of saying 1.
    if asks_for_causes(settings) and "exit_reason" not in records:
        event, reasons = _numbered_causes(records)
    else:
        event = records.flags("event", required=True)
        if wants_causes(settings) and "exit_reason" in records:
            reasons = records.words("exit_reason")
    records.reject(entry < 0, "entry", messages.NEGATIVE_ENTRY)
    records.reject(exit_ > MAX_DAYS, "exit", messages.OVER_100_YEARS)
    spells = Spells(entry=entry, exit=exit_, event=event, weight=_checked_weights(records, numbers["weight"]))
    unpaid = set_unpaid_spells_aside(records, entry, exit_, event)
    return ClaimRows(spells, reasons, history={"unpaid_days": entry}, unpaid=unpaid)


def _numbered_causes(records: Records) -> tuple[np.ndarray, Labels]:
    """Whether each row ends in an exit, and its reason, where `event` is 0 if censored and 1, 2… for the causes."""
    number = records.numbers("event", required=["event"])["event"]
    records.reject((number < 0) | (number % 1 > 0), "event", messages.EVENT_IS_NO_CAUSE)
    codes, distinct_numbers = pd.factorize(np.nan_to_num(number), sort=True)
    return number > 0, Labels(codes, tuple(f"{cause:.0f}" for cause in distinct_numbers))


def from_dates(
    records: Records, settings: MaintenanceSettings, labels: Mapping[str, Labels], cancelled: np.ndarray | None
) -> ClaimRows:
    """The rows of a file of dates.

    `cancelled` is None where each row is a claim. Otherwise each row is a stoppage, it marks the cancelled ones, and
    the first row of each claim comes to stand for all of them.
    """
    days = _read_dates(records, settings)
    dates = check_dates(records, days, settings.open)
    weight = _checked_weights(records, records.numbers("weight", required=("weight",))["weight"])
    records.reject(dates.end - dates.start > MAX_DAYS, "end_date", messages.OVER_100_YEARS)
    # That a stoppage ends before the first paid day says nothing of its claim.
    if cancelled is None:
        check_unpaid_claims(records, dates)
    last_day = last_day_observed(records, dates, settings.observed_to)

    history: dict[str, np.ndarray | pd.Categorical] = {}
    final_risk = None
    if cancelled is not None:
        # Linking stoppages needs SciPy, which other files do not wait for.
        from sojourn.records.claims.stoppages.building import build_claims
        from sojourn.records.claims.stoppages.rows import read_stoppages

        stoppages = read_stoppages(records, dates, days["occurrence_date"], cancelled, settings)
        built = build_claims(records, stoppages, dates, labels, settings)
        dates = built.dates
        history |= built.history
        if "risk" in records:
            final_risk = built.risk

    ends = ends_for_a_fit(records, dates, last_day, settings.piled_ends)
    dates = ends.dates
    if cancelled is None:
        records.notices += fit_status_notices(records, dates)
    last_day = ends.last_day
    days_past_window = days_until_extract(dates, records.in_use, last_day)
    spells = _spells_in_window(dates, weight, settings, last_day)
    unpaid = _set_unseen_claims_aside(records, dates, spells, settings)
    if settings.dossier or cancelled is not None:
        history |= _days_not_paid(dates, spells, last_day)
    history |= {"start": dates.start, "paid_from": dates.paid_from, "end": dates.end}
    return ClaimRows(
        spells=spells,
        reasons=dates.reasons if "exit_reason" in records else None,
        history=history,
        unpaid=unpaid,
        age=whole_years(days["birth_date"], dates.start) if "birth_date" in days else None,
        risk=final_risk,
        observed_to=to_date(last_day),
        piled_ends=ends.piled,
        doubtful_ends=ends.doubtful,
        days_past_window=days_past_window,
    )


def _read_dates(records: Records, settings: MaintenanceSettings) -> dict[str, np.ndarray]:
    """The columns of dates that this fit uses, as day numbers. A bad birth date does not reject its row."""
    names = ["start_date", "paid_from", "end_date"]
    if wants_ages(settings) and "birth_date" in records:
        names.append("birth_date")
    if settings.stoppages:
        names.append("occurrence_date")
    days = read_dates(records, *names, required=["start_date"], lenient=["birth_date"])
    days["end_date"] = last_days(records, days["end_date"])
    deductibles = deductible_days(records)
    if deductibles is not None:
        # The deductible of a stoppage runs from the occurrence of its claim.
        first_day = np.fmin(days["start_date"], days.get("occurrence_date", np.nan))
        days["paid_from"] = np.maximum(first_day + deductibles, days["start_date"])
    return days


def _first_day_observed(settings: MaintenanceSettings) -> float:
    return day_number(settings.observed_from) if settings.observed_from else -np.inf


def _spells_in_window(dates: ClaimDates, weight: np.ndarray, settings: MaintenanceSettings, last_day: int) -> Spells:
    """The spell of each claim. The first and last days of a claim both count, and days back at work do not.

        entry = seniority on the eve of max(start, first paid day, first day of the window)
        exit  = seniority on min(end, last day of the window)
        event = the claim is closed, and its end is not after the window

    A seniority is a number of days of absence, and the claim is at risk on the days (entry, exit].

    Dates are day numbers. The trait `horizon` is the seniority on the last day of the window, had the claim not ended.
    `cutoff` is the same on the last day that a back-test fits on, `backtest_years` earlier.
    """
    # fmax and fmin pass over an empty date.
    first_day_seen = np.fmax(np.maximum(dates.start, _first_day_observed(settings)), dates.paid_from)
    last_day_seen = np.fmin(dates.end, last_day)
    traits = {"start": _as_integers(dates.start), "horizon": _as_integers(dates.seniority_on(last_day))}
    cutoff = backtest_cutoff(to_date(last_day), settings)
    if cutoff is not None:
        traits["cutoff"] = _as_integers(dates.seniority_on(day_number(cutoff)))
    return Spells(
        entry=dates.seniority_on(first_day_seen - 1),
        exit=dates.seniority_on(last_day_seen),
        event=dates.ended_by(last_day),
        weight=weight,
        traits=traits,
    )


def _set_unseen_claims_aside(
    records: Records, dates: ClaimDates, spells: Spells, settings: MaintenanceSettings
) -> np.ndarray:
    """Leave out the claims that have no paid day in the window. Returns those that ended within their deductible."""
    records.reject(spells.exit > MAX_DAYS, "start_date", messages.OVER_100_YEARS)
    records.set_aside(dates.end < _first_day_observed(settings), "outside", messages.ENDED_BEFORE_THE_WINDOW)
    unpaid = records.in_use & spells.event & (dates.paid_from > dates.end)
    records.set_aside(unpaid, "outside", messages.ENDED_WITHIN_DEDUCTIBLE)
    records.set_aside(spells.exit <= spells.entry, "outside", messages.NO_PAID_DAY)
    if "paid_from" in records or "deductible_days" in records:
        without_paid_from = int((np.isnan(dates.paid_from) & records.in_use).sum())
        if without_paid_from:
            records.notices.append(messages.paid_from_empty(without_paid_from))
    return unpaid


def _days_not_paid(dates: ClaimDates, spells: Spells, last_day: int) -> dict[str, np.ndarray]:
    """The days of absence in each claim's deductible, and its days back at work up to the end of the window.

        unpaid days = days of absence before the first paid day, or 0 if that day is not given
        days worked = min(end, last day of the window) − start + 1 − days of absence up to then

    `seniority_on(day)` counts a claim's days of absence up to and including that day, and `spells.exit` is that count
    on its last day observed.
    """
    deductible = np.nan_to_num(dates.seniority_on(dates.paid_from - 1))
    calendar_days = np.fmin(dates.end, last_day) - dates.start + 1
    return {"unpaid_days": deductible, "days_worked": calendar_days - spells.exit}


def _as_integers(days: np.ndarray) -> np.ndarray:
    """Only a rejected row has NaN, so the 0 that replaces it is never read."""
    return np.where(np.isnan(days), 0, days).astype(np.int32)


def _checked_weights(records: Records, weight: np.ndarray) -> np.ndarray:
    """The number of claims that each row stands for: 1 if the file has no column of weights."""
    if "weight" not in records:
        return unit_weights(len(records))
    weight = snapped(weight)
    records.reject((weight < 0) | (weight > _MAX_WEIGHT), "weight", messages.IMPOSSIBLE_WEIGHT)
    records.set_aside(weight == 0, "outside", messages.ZERO_WEIGHT)
    fractions = weight[records.in_use] % 1
    if fractions.any():
        records.notices.append(messages.fractional_weights())
    return weight
