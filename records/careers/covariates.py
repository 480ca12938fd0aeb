"""The covariates of a panel: those that the file gives, and those that its history does."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from sojourn.common.calendar_arrays import years_between
from sojourn.common.errors import InputError, nearest, quoted
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase
from sojourn.records.careers.panel import Columns, Panel, holds_spells, read_panel, read_weights
from sojourn.records.cells.text import Labels
from sojourn.records.census.reading import categorical
from sojourn.records.claims.segmenting import look_alikes
from sojourn.records.files.sources import Source
from sojourn.records.reader import Records
from sojourn.records.tables.keys import plain
from sojourn.settings.careers import PanelReading
from sojourn.settings.terms import Factor

SOURCES = ("birth_date", "children", "last_birth_date")
YOUNG, NO_CHILD = 3, 99.0
MAX_STATES = 200
_DERIVED = ("state", "period", "duration", "young_child")


@dataclass(frozen=True)
class Needs:
    """`kinds` tells whether each covariate is a category; None leaves that to its cells."""

    kinds: Mapping[str, bool | None] = field(default_factory=dict)
    counters: Mapping[str, tuple[str, ...]] = field(default_factory=dict)

    @classmethod
    def of(cls, terms: Iterable[Factor], by: Iterable[Factor]) -> "Needs":
        kinds: dict[str, bool | None] = {}
        factors = [*((factor, None) for factor in terms), *((factor, True) for factor in by)]
        for factor, usual in factors:
            numeric = factor.form in ("band", "log", "log1p") or factor.power > 1
            kind = False if numeric else True if factor.form == "levels" else usual
            if kind is not None and kinds.get(factor.name) not in (None, kind):
                raise InputError(
                    f"'{factor.name}' is used both as a number and as a category. Segment by band({factor.name}, …)."
                )
            kinds[factor.name] = kinds.get(factor.name) if kind is None else kind
            if kind and (factor.states or factor.name in _DERIVED[1:]):
                raise InputError(f"'{factor.name}' is a number. Write band({factor.name}, …) for its classes.")
            if factor.name.startswith("_") or factor.name == "person_id":
                raise InputError(f"'{factor.name}' cannot be a covariate. Give it another name with --column.")
        return cls(kinds, {factor.name: factor.states for factor, _ in factors if factor.states})


def read_states(
    source: Source, needs: Needs, states: Sequence[str], settings: PanelReading, last: str | None = None
) -> Panel:
    """Any panel. If `states` are given, a row in another is rejected."""

    def read(records: Records) -> Columns:
        return {"state": _states(records, states)} | read_covariates(records, needs) | read_weights(records)

    panel = read_panel(source, [*needs.kinds, *SOURCES], read, settings, last=last)
    for name in panel.rows.select_dtypes("category"):
        panel.rows[name] = panel.rows[name].cat.remove_unused_categories()
        panel.notices.extend(look_alikes(name, set(panel.rows[name].cat.categories)))
    if (count := len(panel.rows["state"].cat.categories)) > MAX_STATES:
        raise InputError(
            f"{panel.audit.name} has {count:,} states; the limit is {MAX_STATES}. Check the column read as state."
        )
    for name, counted in needs.counters.items():
        known = states or list(panel.rows["state"].cat.categories)
        if unknown := [state for state in counted if state not in known]:
            raise InputError(
                f"{name}: '{unknown[0]}' is not a state.{nearest(unknown[0], known)} The states are {quoted(known)}."
            )
    add_history(panel, needs)
    return panel


def _states(records: Records, known: Sequence[str]) -> pd.Categorical:
    records.require("state")
    labels = records.labels("state", "")
    records.reject(
        np.array([not name for name in labels.names])[labels.codes], "state", Phrase("state is empty", "state est vide")
    )
    return among_known(records, "state", labels, {name: [name] for name in known}) if known else categorical(labels)


def among_known(records: Records, name: str, labels: Labels, spellings: Mapping[str, Sequence[str]]) -> pd.Categorical:
    """The known value of each row, whatever its case and accents. A row with any other is rejected."""
    exact = {value: code for code, value in enumerate(spellings)}
    alike = {plain(name, word): code for code, words in enumerate(spellings.values()) for word in words}
    codes = np.array([exact.get(label, alike.get(plain(name, label), -1)) for label in labels.names], dtype=np.int16)[
        labels.codes
    ]
    reason = Phrase(
        "unknown {name}, none of {known}", "{name} inconnu, hors de {known}", name=name, known=quoted(spellings, 14)
    )
    records.reject(codes < 0, name, reason)
    return pd.Categorical.from_codes(codes, list(spellings))


def read_covariates(records: Records, needs: Needs) -> Columns:
    """An empty cell is kept as missing: its row is still a destination, and a part of the history."""
    columns: Columns = {}
    for name, coded in needs.kinds.items():
        derived = name in _DERIVED or name in needs.counters
        # The duration of a spell is its whole length, which would leak the outcome.
        if name in _DERIVED[: 2 + holds_spells(records)] or (derived and name not in records):
            continue
        if name == "age" and holds_spells(records):
            records.require("birth_date", hint="An age moves on during a spell.")
        if name == "age" and "birth_date" in records and (name not in records or not coded):
            columns |= records.dates(
                "birth_date", lenient=["birth_date"] * (name in records and not holds_spells(records))
            )
            if name not in records or holds_spells(records):
                continue
        records.require(name, hint="The terms or segments use it.")
        if name == "young_child":
            columns[name] = records.flags(name, required=False).astype(float)
        elif coded or (coded is None and not derived and not _mostly_numbers(records, name)):
            words = records.labels(name, records.reading.blank_segment or "")
            columns[name] = categorical(words).remove_categories([""] if "" in words.names else [])
        else:
            columns |= records.numbers(name)
    if "young_child" in needs.kinds and "young_child" not in records:
        if "last_birth_date" not in records:
            records.require("children", hint="young_child needs it, or last_birth_date.")
        columns |= records.dates("last_birth_date") if "last_birth_date" in records else records.numbers("children")
    return columns


def _mostly_numbers(records: Records, name: str) -> bool:
    words = records.words(name)
    filled = np.array([bool(word) for word in words.names])[words.codes]
    return bool(np.isfinite(records.numbers(name, lenient=[name])[name]).sum() > filled.sum() / 2)


def run_lengths(goes_on: np.ndarray) -> np.ndarray:
    """1 on a row that starts a run, then 2, 3…"""
    places = np.arange(len(goes_on))
    return places - np.maximum.accumulate(np.where(goes_on, 0, places)) + 1


def unchanged(panel: Panel, name: str) -> np.ndarray:
    column = panel.rows[name]
    values = column.cat.codes.to_numpy() if isinstance(column.dtype, pd.CategoricalDtype) else column.to_numpy()
    return panel.continues & np.append(False, values[1:] == values[:-1])


def add_history(panel: Panel, needs: Needs) -> None:
    """Times are in periods, the current one included. A column of the file with the same name is used as it is."""
    rows, calendar, derived = panel.rows, panel.calendar, []
    if "period" in needs.kinds:
        periods = rows["_period"].to_numpy(float)
        rows["period"] = 1970 + periods / (calendar.per_year or 1) if calendar.dated else periods
    if "duration" in needs.kinds and "duration" not in rows:
        rows["duration"] = run_lengths(unchanged(panel, "state")).astype(float)
        derived += ["duration"] * (not panel.from_spells)
    elif "duration" in needs.kinds:
        _check_duration(panel)
    for name, states in needs.counters.items():
        if name not in rows or panel.from_spells:
            earlier = rows[name].groupby(rows["_person"]).transform("first", skipna=False) if name in rows else 0
            derived += [name] * (name not in rows)
            rows[name] = earlier + rows["state"].isin(states).groupby(rows["_person"]).cumsum().astype(float)
    if "birth_date" in rows and "age" not in rows:
        rows["age"] = _years_since(panel, "birth_date")
    elif "birth_date" in rows and calendar.dated and in_whole_years(rows["age"], calendar.per_year):
        rows["age"] = pd.Series(_years_since(panel, "birth_date"), rows.index).fillna(rows["age"])
        text = Phrase(
            "age is in whole years, so it is taken from birth_date.",
            "age est en années entières : il est tiré de birth_date.",
        )
        panel.notices.append(Notice("exact-age", text, "note"))
    if "young_child" in needs.kinds and "young_child" not in rows:
        rows["child_age"] = _child_ages(panel)
        rows["young_child"] = (rows["child_age"] < YOUNG).astype(float)
        derived += ["young_child"] * ("last_birth_date" not in rows)
    if derived:
        text = Phrase(
            "{names}: counted from each person's first row, so earlier history is not in them. A column of that name "
            "would be used instead.",
            "{names} : décompte depuis la première ligne de chacun, sans l'historique antérieur. Une colonne de ce "
            "nom serait utilisée à la place.",
            names=derived,
        )
        panel.notices.append(Notice("history", text, "note"))


def in_whole_years(ages: pd.Series, per_year: int | None) -> bool:
    """Whether these ages are coarser than the periods."""
    return (per_year or 1) > 1 and ages.dtype.kind == "f" and not (ages % 1 > 0).any()


def _check_duration(panel: Panel) -> None:
    steps = panel.rows["duration"].diff()[unchanged(panel, "state")].dropna()
    if len(steps) and (steps == 1).mean() < 0.9:
        raise InputError(
            f"{panel.audit.name}: the column '{panel.audit.columns['duration']}' is read as the periods spent in the "
            "state so far, yet it does not rise by 1 with each. Leave it unread with --column duration=."
        )


def _years_since(panel: Panel, name: str) -> np.ndarray:
    if not panel.calendar.dated:
        raise InputError(f"{panel.audit.name}: its periods are only numbers, so no age can be taken from {name}.")
    return years_between(panel.rows[name].to_numpy(), panel.calendar.last_days(panel.rows["_period"].to_numpy()))


def _child_ages(panel: Panel) -> np.ndarray:
    """Of the youngest child, in years. A birth after the period is not yet known, so it does not count."""
    rows, per_year = panel.rows, panel.calendar.per_year
    if per_year is None:
        raise InputError("young_child needs the length of a period. Give --frequency.")
    if "last_birth_date" in rows:
        ages = _years_since(panel, "last_birth_date")
        return np.where(ages >= 0, np.floor(ages * per_year) / per_year, NO_CHILD)
    born = panel.same_person & (rows["children"].diff() > 0)
    return (
        ((rows["_period"] - rows["_period"].where(born).groupby(rows["_person"]).ffill()) / per_year)
        .fillna(NO_CHILD)
        .to_numpy()
    )
