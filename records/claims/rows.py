"""The spell on each row of an extract, from its durations or from its dates and the window."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date

import numpy as np
import pandas as pd

from sojourn.common.calendar_arrays import whole_years
from sojourn.common.days import day_number, to_date, years_before
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase
from sojourn.records.cells.text import Labels
from sojourn.records.claims.dates import ClaimDates, check_dates, days_past, last_day_observed
from sojourn.records.claims.piled_ends import Ends, ends_for_a_fit
from sojourn.records.claims.spells import MAX_DAYS, Spells, unit_weights
from sojourn.records.reader import Records
from sojourn.settings.maintenance import MaintenanceSettings

_MAX_WEIGHT = 1e9


@dataclass(frozen=True)
class ClaimRows:
    """Values for every row of the file, in use or not. `unpaid` marks the claims that ended within their deductible."""

    spells: Spells
    reasons: Labels | None
    story: Mapping[str, np.ndarray | pd.Categorical] = field(default_factory=dict)
    unpaid: np.ndarray | bool = False
    age: np.ndarray | None = None
    risk: Labels | None = None
    observed_to: date | None = None
    ends: Ends | None = None
    days_past_window: int = 0


def wants_ages(settings: MaintenanceSettings) -> bool:
    return settings.by_age or settings.dossier or settings.reference is not None


def backtest_cutoff(observed_to: date | None, settings: MaintenanceSettings) -> date | None:
    if observed_to is None or not (settings.dossier and settings.backtest_years):
        return None
    return years_before(observed_to, settings.backtest_years)


def from_durations(records: Records, settings: MaintenanceSettings) -> ClaimRows:
    numbers = records.numbers("entry", "exit", "weight", required=("entry", "exit", "weight"))
    entry, exit_ = numbers["entry"], numbers["exit"]
    reasons = None
    if (settings.causes or settings.cause) and "exit_reason" not in records:
        # Only on request: elsewhere an event of 2 may be R's way of saying 1.
        code = records.numbers("event", required=["event"])["event"]
        reason = Phrase("event is not 0 or the number of a cause", "event n'est ni 0 ni le numéro d'une cause")
        records.reject((code < 0) | (code % 1 > 0), "event", reason)
        codes, found = pd.factorize(np.nan_to_num(code), sort=True)
        event, reasons = code > 0, Labels(codes, tuple(f"{number:.0f}" for number in found))
    else:
        event = records.flags("event", required=True)
        if "exit_reason" in records and (settings.causes or settings.cause or settings.dossier):
            reasons = records.words("exit_reason")
    records.reject(entry < 0, "entry", Phrase("entry is negative", "entry est négatif"))
    empty = Phrase(
        "exit is not after entry, so the spell is never at risk", "exit ne suit pas entry : aucune exposition"
    )
    records.reject(exit_ <= entry, "exit", empty)
    _reject_endless(records, exit_, "exit")
    return ClaimRows(Spells(entry, exit_, event, _weights(records, numbers["weight"])), reasons, {"unpaid_days": entry})


def from_dates(
    records: Records, settings: MaintenanceSettings, labels: Mapping[str, Labels], cancelled: np.ndarray | None
) -> ClaimRows:
    """Both end days count: exit = end − start + 1, and entry = paid_from − start, less any days back at work."""
    has_age = wants_ages(settings) and "birth_date" in records
    names = [
        "start_date",
        "paid_from",
        "end_date",
        *["birth_date"] * has_age,
        *["occurrence_date"] * settings.stoppages,
    ]
    columns = records.dates(*names, required=["start_date"], lenient=["birth_date"])
    dates = check_dates(records, columns, settings.open)
    weight = _weights(records, records.numbers("weight", required=("weight",))["weight"])
    _reject_endless(records, dates.end - dates.start, "end_date")
    if cancelled is None:
        never = Phrase(
            "paid_from is after end_date, so the claim is never at risk", "paid_from suit end_date : aucune exposition"
        )
        records.reject((dates.paid_from > dates.end) & ~dates.is_open, "paid_from", never)
    last = last_day_observed(records, dates, settings.observed_to)
    story: dict[str, np.ndarray | pd.Categorical] = {}
    risk = None
    if cancelled is not None:
        from sojourn.records.claims.stoppages.building import build_claims
        from sojourn.records.claims.stoppages.rows import read_stoppages

        rows = read_stoppages(records, dates, columns["occurrence_date"], cancelled, settings)
        built = build_claims(records, rows, dates, labels, settings)
        dates, story, risk = built.dates, dict(built.story), built.risk if "risk" in records else None

    ends = ends_for_a_fit(records, dates, last, settings.piled_ends)
    dates = ends.dates
    last = ends.last
    past_window = days_past(dates, records.in_use, last)
    spells, unpaid = _in_window(records, dates, weight, settings, last)
    if settings.dossier or cancelled is not None:
        end = np.fmin(dates.end, last)
        deductible = np.nan_to_num(dates.seniority_on(dates.paid_from - 1))
        story |= {"unpaid_days": deductible, "days_worked": end - dates.start + 1 - spells.exit}
    story |= {"start": dates.start, "paid_from": dates.paid_from, "end": dates.end}
    age = whole_years(columns["birth_date"], dates.start) if has_age else None
    reasons = dates.reasons if "exit_reason" in records else None
    return ClaimRows(spells, reasons, story, unpaid, age, risk, to_date(last), ends, past_window)


def _in_window(
    records: Records, dates: ClaimDates, weight: np.ndarray, settings: MaintenanceSettings, last: int
) -> tuple[Spells, np.ndarray]:
    first = day_number(settings.observed_from) if settings.observed_from else -np.inf
    exit_ = dates.seniority_on(np.fmin(dates.end, last))
    entry = dates.seniority_on(np.fmax(np.maximum(dates.start, first), dates.paid_from) - 1)
    event = ~dates.is_open & (dates.end <= last)
    _reject_endless(records, exit_, "start_date")
    records.set_aside(
        dates.end < first, "outside", Phrase("ended before the window", "terminé avant la fenêtre d'observation")
    )
    unpaid = records.in_use & event & (dates.paid_from > dates.end)
    records.set_aside(unpaid, "outside", Phrase("ended within its deductible", "terminé pendant la franchise"))
    unseen = Phrase(
        "no paid day of absence in the window", "aucun jour d'arrêt indemnisé dans la fenêtre d'observation"
    )
    records.set_aside(exit_ <= entry, "outside", unseen)
    if "paid_from" in records and (blank := int((np.isnan(dates.paid_from) & records.in_use).sum())):
        text = Phrase(
            "Claims with no paid_from ({n}) are taken as seen from their first day. Remove them if they are claims "
            "that ended within their deductible.",
            "Les sinistres sans paid_from ({n}) sont supposés observés dès leur premier jour. Retirez-les s'il s'agit "
            "d'arrêts terminés pendant la franchise.",
            n=blank,
        )
        records.notices.append(Notice("paid-from-empty", text))
    traits = {"start": _whole(dates.start), "horizon": _whole(dates.seniority_on(last))}
    if cutoff := backtest_cutoff(to_date(last), settings):
        traits["cutoff"] = _whole(dates.seniority_on(day_number(cutoff)))
    return Spells(entry, exit_, event, weight, traits), unpaid


def _whole(days: np.ndarray) -> np.ndarray:
    return np.where(np.isnan(days), 0, days).astype(np.int32)


def _reject_endless(records: Records, days: np.ndarray, name: str) -> None:
    records.reject(days > MAX_DAYS, name, Phrase("the claim lasts over 100 years", "le sinistre dure plus de 100 ans"))


def _weights(records: Records, weight: np.ndarray) -> np.ndarray:
    if "weight" not in records:
        return unit_weights(len(records))
    reason = Phrase("weight is negative or above a billion", "weight est négatif ou dépasse un milliard")
    records.reject((weight < 0) | (weight > _MAX_WEIGHT), "weight", reason)
    records.set_aside(weight == 0, "outside", Phrase("weight is zero", "poids nul"))
    if (weight[records.in_use] % 1).any():
        text = Phrase(
            "Some weights are not whole. Bounds and tests read a weight as a number of claims, and mislead if the "
            "weights are amounts or sampling weights.",
            "Certains poids ne sont pas entiers. Bornes et tests lisent un poids comme un nombre de sinistres, et "
            "sont trompeurs s'il s'agit de montants ou de poids de sondage.",
        )
        records.notices.append(Notice("fractional-weights", text))
    return weight
