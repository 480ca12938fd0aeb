"""The descriptive statistics of a dossier: counts, mean durations, deductibles, and what happens to claims.

They are read off the claims' history, which has one row for each valid claim, paid or not, with these columns:

    weight           the number of claims that the row stands for
    by:NAME          its value of each segment column
    days             its days of absence, up to its end or to the window's
    unpaid_days      those before its first paid day
    closed, cause    whether it has ended, and why
    start, end       its first and last days, as day numbers, if the file has dates

Claims that were built from stoppages also have:

    prolonged, relapsed, to_RISK    whether it has a prolongation, a relapse, or a row of that secondary risk
    first_risk, final_risk          the risk that it was first entered under, and the one that it counts under
    days_worked                     its days back at work
    returned, days_to_relapse       for a relapse, the last day before the first return, and the days then worked

See docs/dossier.md.
"""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from sojourn.bundle.durations import RADIX
from sojourn.common.calendar_arrays import calendar_years
from sojourn.common.days import day_number
from sojourn.estimation.maintenance.raw import raw_law
from sojourn.records.claims.reading import Claims
from sojourn.records.claims.spells import GRACE_DAYS, Spells
from sojourn.records.claims.stoppages.building import SECONDARY_EXIT
from sojourn.settings.maintenance import MaintenanceSettings

_THREE_YEARS = 3 * 365 + GRACE_DAYS
# The last day of each band of deductibles but the highest.
_DEDUCTIBLE_BOUNDS = (0, 7, 15, 30, 90)
_DEDUCTIBLE_BANDS = ("0", "1–7", "8–15", "16–30", "31–90", "> 90")
# A claim that ends for one of these causes is not back at work, and cannot relapse.
_NO_RETURN_TO_WORK = ["death", "invalidity", SECONDARY_EXIT]


def describe(claims: Claims, settings: MaintenanceSettings) -> dict[str, pd.DataFrame]:
    """The descriptive tables, by file name, for the claims that began in the window."""
    assert claims.history is not None
    history = claims.history
    if settings.observed_from:
        history = history[history["start"] >= day_number(settings.observed_from)]
    if history.empty:
        return {}
    by = [f"by:{name}" for name in settings.by]
    tables = {"durations": _durations(history, by), "deductibles": _deductibles(history, by)}
    if "start" in history:
        years = calendar_years(history["start"].to_numpy()).astype(int)
        tables["durations_by_year"] = _durations(history.assign(occurrence_year=years), [*by, "occurrence_year"])
    if "relapsed" in history and claims.observed_to:
        tables["claim_events"] = _events(history, by)
        tables["requalifications"] = _requalifications(history)
        tables["relapses"] = _relapses(history, by, day_number(claims.observed_to), settings.period)
    plain_names = dict(zip(by, settings.by, strict=True))
    return {name: table.rename(columns=plain_names) for name, table in tables.items() if len(table)}


def _totals(history: pd.DataFrame, keys: Sequence[str], **values: pd.Series | int) -> pd.DataFrame:
    """Σ weight × value for each combination of `keys`. A value that is true or false gives a count of claims."""
    weighted = pd.DataFrame({name: history["weight"] * value for name, value in values.items()})
    if not keys:
        return weighted.sum().to_frame().T
    return weighted.groupby([history[key] for key in keys], observed=True).sum().reset_index()


def _durations(history: pd.DataFrame, keys: Sequence[str]) -> pd.DataFrame:
    """Counts of claims, and the mean days of all claims, of closed ones, and of benefit for those that were paid.

    The means are as observed: an open claim counts its days so far, which pulls them down.

    There is a row for each combination of `keys`, and each claim of `history` counts for its weight:

        paid days        = max(days of absence − days before the first paid day, 0)
        mean days        = Σ days of absence / claims
        mean days closed = Σ days of absence of the closed claims / closed claims
        mean days paid   = Σ paid days / claims with paid days > 0

    A claim is over 36 months if it has more than 1,097 days: three years, and two days of grace.
    """
    days = history["days"]
    closed = history["closed"]
    paid_days = (days - history["unpaid_days"]).clip(lower=0)
    table = _totals(
        history,
        keys,
        claims=1,
        closed_claims=closed,
        paid_claims=paid_days > 0,
        over_36_months=days > _THREE_YEARS,
        # These three are total days until they are divided below.
        mean_days=days,
        mean_days_closed=days.where(closed, 0),
        mean_days_paid=paid_days,
    )
    table["mean_days"] /= table["claims"]
    table["mean_days_closed"] /= table["closed_claims"]
    table["mean_days_paid"] /= table["paid_claims"]
    return table


def _deductibles(history: pd.DataFrame, keys: Sequence[str]) -> pd.DataFrame:
    """The number of claims in each band of days before the first paid day."""
    band = pd.Categorical.from_codes(np.searchsorted(_DEDUCTIBLE_BOUNDS, history["unpaid_days"]), _DEDUCTIBLE_BANDS)
    return _totals(history.assign(unpaid_days=band), [*keys, "unpaid_days"], claims=1)


def _events(history: pd.DataFrame, keys: Sequence[str]) -> pd.DataFrame:
    """The share of claims with at least one prolongation, one relapse, or one row of each secondary risk.

    These are plain ratios, as in the DEXIA Sofaxis paper: they do not allow for what open claims may yet do.
    """
    events = {"prolongation_rate": history["prolonged"], "relapse_rate": history["relapsed"]}
    for column in history:
        if column.startswith("to_"):
            events[f"passage_rate_{column.removeprefix('to_')}"] = history[column]
    table = _totals(history, keys, claims=1, days_worked=history["days_worked"], **events)
    table[list(events)] = table[list(events)].div(table["claims"], axis=0)
    return table


def _requalifications(history: pd.DataFrame) -> pd.DataFrame:
    """The claims that went from one risk to another, over all those that were first entered under the former."""
    table = _totals(history, ["first_risk", "final_risk"], claims=1)
    table["first_entered"] = table.groupby("first_risk", observed=True)["claims"].transform("sum")
    table["rate"] = table["claims"] / table["first_entered"]
    return table[table["first_risk"] != table["final_risk"]].reset_index(drop=True)


def _relapses(history: pd.DataFrame, keys: Sequence[str], last_day: int, period: int) -> pd.DataFrame:
    """The chance of a first relapse within each number of periods of the return to work, by segment."""
    at_work = _spells_at_work(history, keys, last_day)
    if at_work.empty:
        return pd.DataFrame()
    segments = at_work.groupby(list(keys), observed=True) if keys else [((), at_work)]
    tables = []
    for segment, claims in segments:
        segment_columns = dict(zip(keys, segment, strict=True))
        tables.append(pd.DataFrame(segment_columns | _relapse_incidence(claims, period)))
    return pd.concat(tables, ignore_index=True)


def _spells_at_work(history: pd.DataFrame, keys: Sequence[str], last_day: int) -> pd.DataFrame:
    """For each claim that has gone back to work: the days until it relapsed, or until the window's `last_day`.

    Dates are day numbers. The last day absent is `returned`, the eve of the first return, for a claim that relapsed.
    For any other it is `end`, if the claim is closed, and not by death, invalidity or a secondary risk.

        days followed = last_day − last day absent
        exit          = min(days worked before the relapse + 1, days followed),   or days followed with no relapse
        event         = whether the relapse begins within the days followed

    A claim with no day followed is left out.
    """
    back_at_work = history["closed"]
    if "cause" in history:
        back_at_work = back_at_work & ~history["cause"].isin(_NO_RETURN_TO_WORK)
    last_day_absent = history["returned"].fillna(history["end"].where(back_at_work))
    days_followed = last_day - last_day_absent
    # A relapse after d days at work begins on day d + 1. It is NaN for a claim that has none.
    relapse_day = (history["days_to_relapse"] + 1).where(history["returned"].notna())
    spells = history[[*keys, "weight"]].assign(
        exit=np.fmin(relapse_day, days_followed), event=relapse_day <= days_followed
    )
    return spells[days_followed > 0]


def _relapse_incidence(at_work: pd.DataFrame, period: int) -> dict[str, pd.Series]:
    """The incidence 1 − S, where S is the Kaplan-Meier chance of no relapse yet, with its 95% interval.

    At the end of each period of `period` days since the return to work, where an exit is a first relapse:

        incidence = 1 − Π over the days so far of (1 − relapses / at risk)

    The bounds are 1 − S ^ exp(± 1.96 × √V / ln S), where V is Greenwood's Σ relapses / (at risk × (at risk − relapses))
    over the same days. Claims count for their weight. The raw table gives S for RADIX = 10,000 claims.
    """
    spells = Spells(
        entry=np.zeros(len(at_work)),
        exit=at_work["exit"].to_numpy(),
        event=at_work["event"].to_numpy(),
        weight=at_work["weight"].to_numpy(),
    )
    law = raw_law(spells, "exact", period).table
    return {
        "period": law["period"],
        "at_risk": law["at_risk"],
        "exits": law["exits"],
        "incidence": 1 - law["survivors"] / RADIX,
        # The most survivors give the fewest relapses.
        "lower": 1 - law["upper"] / RADIX,
        "upper": 1 - law["lower"] / RADIX,
    }
