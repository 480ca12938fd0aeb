"""A claims extract, as durations, dates or stoppage rows, to spells."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import date

import numpy as np
import pandas as pd

from sojourn.common.calendar_arrays import OLDEST, YOUNGEST, to_datetimes
from sojourn.common.days import day_number
from sojourn.common.errors import InputError
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase
from sojourn.common.segments import Segment
from sojourn.records.audit import Audit
from sojourn.records.cells.text import Labels
from sojourn.records.claims.causes import MAX_CAUSES, cause_notices, causes_of
from sojourn.records.claims.rows import ClaimRows, from_dates, from_durations, wants_ages
from sojourn.records.claims.segmenting import code_segments, segment_labels
from sojourn.records.claims.spells import Spells, whole_days
from sojourn.records.claims.stoppages.rows import FIELDS as STOPPAGE_FIELDS
from sojourn.records.claims.stoppages.rows import drop_cancelled
from sojourn.records.duplicates import merge_repeats
from sojourn.records.files.sources import Source
from sojourn.records.reader import Records
from sojourn.settings.maintenance import MaintenanceSettings

_DURATIONS = ("entry", "exit", "event")
_DATES = ("start_date", "end_date")
_OPTIONAL = ("paid_from", "exit_reason", "claim_id", "birth_date", "entry_age", "weight", "daily_benefit")
_MOST_LEVELS = 50


class NoClaimsError(InputError):
    """Every claim is outside the window."""


@dataclass(frozen=True)
class Claims:
    """The spells of an extract, with these traits where they are known and needed:

    `segment`, `cause` and `factor:<name>` index `segments`, `causes` and `levels[name]`; `from_start`; `age` at entry
    (NaN if implausible); `benefit`; the day of its `start`; and the seniority on the back-test's `cutoff` and at the
    window's end, `horizon`. `history` has one row per valid claim, paid or not.

    `piled_ends` counts the end dates that piled up before the extract, and `doubtful_ends` says that a doubt on them
    stands. `days_past_window` is how long after the window's end the extract was made.
    """

    spells: Spells
    segments: tuple[Segment, ...]
    causes: tuple[str, ...]
    levels: Mapping[str, tuple[str, ...]]
    history: pd.DataFrame | None
    observed_to: date | None
    audit: Audit
    rejected: pd.DataFrame
    notices: tuple[Notice, ...]
    piled_ends: int = 0
    doubtful_ends: bool = False
    days_past_window: int = 0

    @property
    def invalidity(self) -> int | None:
        """The code of the cause that is a passage into invalidity, if any exit is."""
        return self.causes.index("invalidity") if "invalidity" in self.causes else None

    def by_segment(self) -> dict[Segment, Spells]:
        return {self.segments[code]: spells for code, spells in self.spells.groups(self.spells.traits["segment"])}

    def listing(self) -> pd.DataFrame:
        """`history` as claims.csv has it."""
        assert self.history is not None
        names = {"start": "start_date", "paid_from": "paid_from", "end": "end_date"}
        dates = {name: to_datetimes(self.history[name].to_numpy()) for name in names if name in self.history}
        table = self.history.assign(**dates).drop(columns=["returned", "days_to_relapse"], errors="ignore")
        return table.rename(columns=lambda name: names.get(name, name.removeprefix("by:")))


def read_claims(
    source: Source, settings: MaintenanceSettings, *, listed: bool = False, resumed: bool = False
) -> Claims:
    """`listed` keeps the identifiers in `history`, for claims.csv. If `resumed`, the window follows an earlier one:
    claims that began before it are not late entrants, and have the trait `earlier`.
    """
    extra = STOPPAGE_FIELDS if settings.stoppages else ("stoppage_type",)
    records = Records(source, [*_DURATIONS, *_DATES, *_OPTIONAL, *extra, *settings.by, *settings.factors], settings)
    dated = _is_dated(records, settings)
    records.prepare(*settings.by, "start_date", "paid_from", "end_date", "exit_reason", "synthetic")
    cancelled = drop_cancelled(records) if settings.stoppages else None
    if cancelled is None:
        hint = Phrase(" (--stoppages joins the rows of one claim)", " (--stoppages réunit les lignes d'un sinistre)")
        merge_repeats(records, "claim_id", hint)
    labels = segment_labels(records, settings.by)
    if not settings.stoppages and records.mentions("stoppage_type", "prolongation", "relapse", "rechute"):
        text = Phrase(
            "The file has a column of stoppage types, yet each row is taken as a whole claim. If rows are stoppages, "
            "add --stoppages.",
            "Le fichier a une colonne de types d'arrêt, mais chaque ligne compte pour un sinistre. Si les lignes sont "
            "des arrêts, ajoutez --stoppages.",
        )
        records.notices.append(Notice("rows-are-stoppages", text, "serious"))
    records.require(*settings.factors)
    factors = {name: records.labels(name, settings.blank_segment or "?") for name in settings.factors}
    rows = from_dates(records, settings, labels, cancelled) if dated else from_durations(records, settings)
    if rows.risk is not None:
        # Requalified claims and secondary risks take their final risk, under whatever name the column is used.
        for columns in (labels, factors):
            columns |= {name: rows.risk for name in columns if records.positions[name] == records.positions["risk"]}
    traits, causes = _traits(records, rows, settings)
    history = _history(records, rows, labels, causes, listed) if settings.dossier or listed else None
    late = rows.spells.entry > 0
    if resumed and settings.observed_from:
        start, paid_from = (np.asarray(rows.story[name]) for name in ("start", "paid_from"))
        late, traits["earlier"] = paid_from > start, start < day_number(settings.observed_from)
    _narrow(records, rows.spells, late, settings)

    audit, rejected = records.close()
    if not audit.used:
        reasons = "; ".join(f"{rule.rows:,} × {rule.reason}" for rule in audit.rules)
        raise (InputError if audit.rejected == audit.read else NoClaimsError)(
            f"{records.name}: no row is left to fit a law on ({reasons})."
        )
    used = records.in_use
    codes, segments = code_segments(records, labels, used)
    spells = replace(rows.spells, traits={**rows.spells.traits, **traits}).take(used)
    traits = {**spells.traits, "segment": codes, "from_start": spells.entry == 0}
    levels = {}
    for name, column in factors.items():
        traits[f"factor:{name}"], levels[name] = _present(records, name, column.take(used), _MOST_LEVELS)
    names: tuple[str, ...] = ()
    if causes is not None:
        traits["cause"] = np.full(len(spells), -1, dtype=np.int8)
        traits["cause"][spells.event], names = _present(
            records, "exit_reason", causes.take(used).take(spells.event), MAX_CAUSES
        )
    entry = whole_days(np.maximum(spells.entry, settings.from_day))
    spells = replace(spells, entry=entry, exit=whole_days(spells.exit), traits=traits)
    notices = (*records.notices, *_age_notices(spells), *cause_notices(names))
    claims = Claims(spells, segments, names, levels, history, rows.observed_to, audit, rejected, notices)
    if rows.ends is None:
        return claims
    return replace(
        claims, piled_ends=rows.ends.piled, doubtful_ends=rows.ends.doubtful, days_past_window=rows.days_past_window
    )


def _is_dated(records: Records, settings: MaintenanceSettings) -> bool:
    durations, dates = (sum(name in records for name in names) for names in (_DURATIONS, _DATES))
    if durations == len(_DURATIONS) and dates == len(_DATES):
        named = [any(settings.column.get(name) for name in names) for names in (_DURATIONS, _DATES)]
        if named[0] == named[1]:
            raise InputError(
                f"{records.name} has both durations (entry, exit, event) and dates (start_date, end_date). Leave one "
                "set unread, with --column entry= or --column start_date=."
            )
        dated = named[1]
    else:
        dated = dates / len(_DATES) >= durations / len(_DURATIONS)
    hint = "A claims file has either start_date and end_date, or entry, exit and event."
    records.require(*(_DATES if dated else _DURATIONS), hint=hint)
    if not dated and (flags := settings.needing_dates()):
        text = f"{records.name} holds durations, not dates, so {flags[0]} does not apply. Remove it."
        raise InputError(text, code="durations-have-no-dates")
    return dated


def _traits(
    records: Records, rows: ClaimRows, settings: MaintenanceSettings
) -> tuple[dict[str, np.ndarray], Labels | None]:
    """Ages and benefits only describe a claim, so a bad one never rejects it."""
    traits = {}
    age = rows.age
    if age is None and wants_ages(settings) and "entry_age" in records:
        age = np.floor(records.numbers("entry_age", lenient=["entry_age"])["entry_age"])
    if age is not None:
        traits["age"] = np.where((age >= YOUNGEST) & (age <= OLDEST), age, np.nan).astype(np.float32)
    elif settings.by_age:
        records.require("birth_date" if rows.observed_to else "entry_age", hint="--by-age needs it.")
    if settings.dossier and "daily_benefit" in records:
        benefit = records.numbers("daily_benefit", lenient=["daily_benefit"])["daily_benefit"]
        if (known := records.in_use & (benefit >= 0)).any():
            traits["benefit"] = np.where(known, benefit, benefit[known].mean()).astype(np.float32)
    if rows.reasons is None:
        if settings.causes or settings.cause:
            records.require("exit_reason", hint="Causes need it.")
        return traits, None
    wanted = settings.causes or settings.cause or settings.dossier
    return traits, causes_of(rows.reasons, settings.cause, records.name) if wanted else None


def _history(
    records: Records, rows: ClaimRows, labels: Mapping[str, Labels], causes: Labels | None, listed: bool
) -> pd.DataFrame:
    kept, spells = records.in_use | rows.unpaid, rows.spells
    columns = {
        name: records.cells(name).to_numpy()[kept] for name in ("claim_id", "person_id") if listed and name in records
    }
    columns |= {f"by:{name}": pd.Categorical.from_codes(each.codes[kept], each.names) for name, each in labels.items()}
    columns |= {"days": spells.exit[kept], "closed": spells.event[kept], "weight": spells.weight[kept]}
    if causes is not None:
        columns["cause"] = pd.Categorical.from_codes(np.where(spells.event, causes.codes, -1)[kept], causes.names)
    return pd.DataFrame(columns | {name: values[kept] for name, values in rows.story.items()}, copy=False)


def _present(records: Records, name: str, labels: Labels, most: int) -> tuple[np.ndarray, tuple[str, ...]]:
    codes, found = pd.factorize(labels.codes, sort=True)
    if len(found) > most:
        raise InputError(f"{records.name}: {name} has {len(found):,} values; the limit is {most}. Group them first.")
    return codes.astype(np.int8), tuple(labels.names[code] for code in found)


def _narrow(records: Records, spells: Spells, late: np.ndarray, settings: MaintenanceSettings) -> None:
    if settings.day_zero_only:
        reason = Phrase("not seen from day 0 (--day-zero-only)", "non observé dès le jour 0 (--day-zero-only)")
        records.set_aside(late, "outside", reason)
    short = Phrase("not seen after day {day}", "non observé après le jour {day}", day=settings.from_day)
    records.set_aside(spells.exit <= settings.from_day, "outside", short)


def _age_notices(spells: Spells) -> list[Notice]:
    if "age" not in spells.traits or not (unknown := spells.weight @ np.isnan(spells.traits["age"])):
        return []
    text = Phrase(
        "{n:claim has|claims have} an implausible age at entry (missing, or not from {low} to {high}). They count in "
        "the laws for all ages, but not in those by age.",
        "{n:sinistre a|sinistres ont} un âge à l'entrée invraisemblable (absent, ou hors de {low} à "
        "{high} ans). Ils comptent dans les lois tous âges, mais pas dans les lois par âge.",
        n=unknown,
        low=YOUNGEST,
        high=OLDEST,
    )
    return [Notice("implausible-ages", text)]
