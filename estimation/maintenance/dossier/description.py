"""The descriptive study: counts, mean durations, deductibles, and what happens to claims."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from sojourn.bundle.durations import RADIX
from sojourn.common.calendar_arrays import calendar_years
from sojourn.common.days import day_number
from sojourn.estimation.maintenance.raw import raw_law
from sojourn.records.claims.reading import Claims
from sojourn.records.claims.spells import GRACE_DAYS, Spells
from sojourn.settings.maintenance import MaintenanceSettings

THREE_YEARS = 1095 + GRACE_DAYS
_DEDUCTIBLES = (0, 7, 15, 30, 90)
_DEDUCTIBLE_NAMES = ("0", "1–7", "8–15", "16–30", "31–90", "> 90")


def describe(claims: Claims, settings: MaintenanceSettings) -> dict[str, pd.DataFrame]:
    """On the claims that began in the window, paid or not. Means are as observed, so open claims pull them down."""
    assert claims.history is not None
    history = claims.history
    if settings.observed_from:
        history = history[history["start"] >= day_number(settings.observed_from)]
    by = [f"by:{name}" for name in settings.by]
    if history.empty:
        return {}
    band = pd.Categorical.from_codes(np.searchsorted(_DEDUCTIBLES, history["unpaid_days"]), _DEDUCTIBLE_NAMES)
    tables = {
        "durations": _durations(history, by),
        "deductibles": _totals(history.assign(unpaid_days=band), [*by, "unpaid_days"], claims=1),
    }
    if "start" in history:
        years = calendar_years(history["start"].to_numpy()).astype(int)
        tables["durations_by_year"] = _durations(history.assign(occurrence_year=years), [*by, "occurrence_year"])
    if "relapsed" in history and claims.observed_to:
        tables |= {
            "claim_events": _events(history, by),
            "requalifications": _requalifications(history),
            "relapses": _time_to_relapse(history, by, day_number(claims.observed_to), settings.period),
        }
    renamed = dict(zip(by, settings.by, strict=True))
    return {name: table.rename(columns=renamed) for name, table in tables.items() if len(table)}


def _totals(history: pd.DataFrame, keys: Sequence[str], **values: object) -> pd.DataFrame:
    weighted = pd.DataFrame({name: history["weight"] * value for name, value in values.items()})
    if not keys:
        return weighted.sum().to_frame().T
    return weighted.groupby([history[key] for key in keys], observed=True).sum().reset_index()


def _durations(history: pd.DataFrame, keys: Sequence[str]) -> pd.DataFrame:
    days, closed = history["days"], history["closed"]
    paid_days = (days - history["unpaid_days"]).clip(lower=0)
    counts = {"claims": 1, "closed_claims": closed, "paid_claims": paid_days > 0, "over_36_months": days > THREE_YEARS}
    table = _totals(history, keys, **counts, mean_days=days, mean_days_closed=days * closed, mean_days_paid=paid_days)
    for mean, count in (
        ("mean_days", "claims"),
        ("mean_days_closed", "closed_claims"),
        ("mean_days_paid", "paid_claims"),
    ):
        table[mean] /= table[count]
    return table


def _events(history: pd.DataFrame, keys: Sequence[str]) -> pd.DataFrame:
    """Plain ratios, as in the paper: the share of claims with at least one such row."""
    events = {"prolongation_rate": history["prolonged"], "relapse_rate": history["relapsed"]}
    events |= {f"passage_rate_{name[3:]}": history[name] for name in history if name.startswith("to_")}
    table = _totals(history, keys, claims=1, days_worked=history["days_worked"], **events)
    table[list(events)] = table[list(events)].div(table["claims"], axis=0)
    return table


def _requalifications(history: pd.DataFrame) -> pd.DataFrame:
    table = _totals(history, ["first_risk", "final_risk"], claims=1)
    table["first_entered"] = table.groupby("first_risk", observed=True)["claims"].transform("sum")
    table["rate"] = table["claims"] / table["first_entered"]
    return table[table["first_risk"] != table["final_risk"]].reset_index(drop=True)


def _time_to_relapse(history: pd.DataFrame, keys: Sequence[str], last: int, period: int) -> pd.DataFrame:
    """Kaplan-Meier on the days at work from a claim's first return to its relapse, censored at the window's end."""
    ended_for_good = history["cause"].isin(["death", "invalidity", "secondary risk"]) if "cause" in history else False
    returned = history["returned"].fillna(history["end"].where(history["closed"] & ~np.asarray(ended_for_good)))
    # A relapse after d days at work begins on day d + 1.
    relapse_day = (history["days_to_relapse"] + 1).where(history["returned"].notna())
    followed = history[[*keys, "weight"]].assign(
        exit=np.fmin(relapse_day, last - returned), event=relapse_day <= last - returned
    )
    followed = followed[returned < last]
    tables = []
    for key, group in followed.groupby(list(keys), observed=True) if keys else [((), followed)] * bool(len(followed)):
        spells = Spells(np.zeros(len(group)), *(group[name].to_numpy() for name in ("exit", "event", "weight")))
        law = raw_law(spells, "exact", period).table
        shares = 1 - law[["survivors", "upper", "lower"]].set_axis(["incidence", "lower", "upper"], axis=1) / RADIX
        tables.append(
            pd.DataFrame(dict(zip(keys, key, strict=True)) | dict(law[["period", "at_risk", "exits"]]) | dict(shares))
        )
    return pd.concat(tables, ignore_index=True) if tables else pd.DataFrame()
