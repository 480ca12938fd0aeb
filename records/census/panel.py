"""The panel: one row per employee and year-end, from one file or from one file a year."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from sojourn.common.calendar_arrays import to_datetimes
from sojourn.common.errors import InputError, quoted
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase
from sojourn.records.audit import Audit, Fate
from sojourn.records.cells.text import NO_IDENTIFIER
from sojourn.records.cells.vocabulary import NO_EXIT
from sojourn.records.census.outcomes import add_outcomes, exits_of
from sojourn.records.census.reading import (
    AGE_COLUMNS,
    LABELS,
    SERVICE_COLUMNS,
    categorical,
    earlier_exits,
    read_census,
    read_years,
    source_of,
    year_ends,
    year_in_name,
)
from sojourn.records.claims.segmenting import look_alikes
from sojourn.records.files.sources import Source
from sojourn.records.reader import Records
from sojourn.records.tables.keys import plain, respelt
from sojourn.settings.workforce import FIELDS, WorkforceSettings

MAX_ROWS, MAX_LEVELS = 3_000_000, 100
_FEWEST_NUMBERS, _MANY_TWINS, _FEWEST_RENAMED = 10, 10, 5


@dataclass(frozen=True)
class Panel:
    """`rows` are the employees present at each year-end, by employee and year. Columns that start with an underscore
    are bookkeeping, or describe the following year: see `add_outcomes`. `passing` counts, by year, the exits of people
    whom the previous census did not list.
    """

    rows: pd.DataFrame
    passing: pd.Series
    has_reasons: bool
    audits: tuple[Audit, ...]
    rejected: pd.DataFrame
    notices: tuple[Notice, ...]


def read_panel(sources: Sequence[Source], settings: WorkforceSettings) -> Panel:
    files = [Records(source, [*FIELDS, *settings.covariates], settings) for source in sources]
    if sum(map(len, files)) > MAX_ROWS:
        raise InputError(f"A panel is limited to {MAX_ROWS:,} rows. Use fewer years, or fit companies apart.")
    numeric = [name for name in settings.covariates if name not in settings.categorical and _is_numeric(files, name)]
    frames = [_read(records, numeric, settings).assign(_file=number) for number, records in enumerate(files)]
    # The last census often has no exit yet, and so no such columns.
    for records, frame in zip(files[1:], frames[1:], strict=True):
        if different := set(frame.columns.symmetric_difference(frames[0].columns)) - {"_born", "_hired"}:
            raise InputError(f"{records.name} and {files[0].name} do not both give {quoted(sorted(different))}.")
    rows = pd.concat(frames, ignore_index=True)
    for name in {*LABELS, *settings.covariates, "_reason"}.intersection(rows).difference(numeric):
        rows[name] = rows[name].astype(str).astype("category")
    if "sex" in rows:
        # H and F one year, 1 and 2 the next: each sex keeps its commonest spelling.
        spellings = {plain("sex", name): name for name in rows["sex"].value_counts().index[::-1]}
        rows["sex"] = respelt("sex", rows["sex"], list(spellings.values()))
    rows["_person"] = pd.factorize(rows["employee_id"], sort=True)[0]

    def in_use() -> np.ndarray:
        return np.concatenate([records.in_use for records in files])

    def set_aside(chosen: pd.Series, fate: Fate, reason: Phrase, name: str | None = None) -> None:
        for number, records in enumerate(files):
            records.set_aside(chosen[rows["_file"] == number].to_numpy(), fate, reason, name)

    if settings.from_year:
        set_aside(
            rows["year"] < settings.from_year, "outside", Phrase("before --from-year", "antérieure à --from-year")
        )
    content = rows.columns.difference(["_file", "_line"])
    set_aside(rows.duplicated(content), "merged", Phrase("repeats an earlier row", "répète une ligne précédente"))
    exits, gone = exits_of(rows[in_use()]), (rows["_exit_year"] <= rows["year"]) & ~rows.pop("_back")
    set_aside(gone, "merged", Phrase("records an exit before its year-end", "enregistre une sortie avant l'arrêté"))
    twice = rows[in_use()].duplicated(["_person", "year"], keep=False).reindex(rows.index, fill_value=False)
    conflict = Phrase(
        "the employee has different rows for one year", "le salarié a des lignes différentes pour une année"
    )
    set_aside(twice, "rejected", conflict, "employee_id")

    closed = [records.close() for records in files]
    # Somebody whose row is rejected has not left.
    unreadable = rows[np.concatenate([records.is_rejected for records in files]) & ~gone].dropna(subset="year")
    rows = rows[in_use()].astype({"year": int}).sort_values(["_person", "year"], ignore_index=True)
    if rows.empty:
        raise InputError(f"{files[0].name}: no employee is left to fit a law on.")
    for name, column in rows.select_dtypes("category").items():
        rows[name] = column.cat.remove_unused_categories()
        if name != "_reason" and column.nunique() > MAX_LEVELS:
            raise InputError(f"{name} has {column.nunique():,} values; the limit is {MAX_LEVELS}. Group them first.")
    _check_zeros(rows, files)
    notices = [notice for records in files for notice in records.notices]
    for name in filter(rows.__contains__, LABELS):
        # 'Cadre' one year and 'CADRE' the next would pass for promotions or transfers.
        notices += [replace(each, level="serious") for each in look_alikes(name, set(rows[name].cat.categories))]
    rows, passing = add_outcomes(rows, exits, unreadable, settings, notices)
    notices += [notice for name in ("category", "company") if name in rows for notice in _renamed(rows, name)]
    rejected = pd.concat([table.assign(file=audit.name) for audit, table in closed], ignore_index=True)
    has_reasons = any("exit_reason" in records for records in files)
    return Panel(rows, passing, has_reasons, tuple(audit for audit, _ in closed), rejected, tuple(notices))


def _renamed(rows: pd.DataFrame, name: str) -> Iterator[Notice]:
    """The values that vanish one year, while most of their people go to one that has just appeared."""
    present = set(rows[["year", name]].drop_duplicates().itertuples(False, None))
    moves = pd.DataFrame({"year": rows["year"], "old": rows[name], "new": rows[name].shift(-1)})[rows["_followed"]]
    counts = moves.groupby(["year", "old", "new"], observed=True).size()
    most = (counts >= _FEWEST_RENAMED) & (counts > counts.groupby(["year", "old"], observed=True).transform("sum") / 2)
    for year, old, new in counts.index[most]:
        if (year + 1, old) not in present and (year, new) not in present:
            text = Phrase(
                "The {name} '{old}' becomes '{new}' in {year}. That counts as a move, and splits the laws: if it is "
                "only a new name, write it alike in every year.",
                "Dans {name}, '{old}' devient '{new}' en {year}. Cela compte comme un mouvement, et scinde les lois "
                ": si seul le nom change, écrivez-le de même chaque année.",
                name=name,
                old=old,
                new=new,
                year=str(year + 1),
            )
            yield Notice("renamed", text, "serious")


def _check_zeros(rows: pd.DataFrame, files: Sequence[Records]) -> None:
    """Identifiers that lose their zeros one year would turn everybody into a leaver and an entrant."""
    people = rows.drop_duplicates("_person")
    traits = people.filter(["_born", "_hired"]).assign(bare=people["employee_id"].str.lstrip("0"))
    twins = people[traits.duplicated(keep=False) & ~traits.assign(year=people["year"]).duplicated(keep=False)]
    if len(twins) >= _MANY_TWINS:
        pair = twins[traits["bare"][twins.index] == traits["bare"][twins.index[0]]].sort_values("year")
        raise InputError(
            f"{files[pair['_file'].iloc[-1]].name}, line {pair['_line'].iloc[-1]}: {len(twins) // 2:,} employees seem "
            f"to have two identifiers that differ by their leading zeros, such as {quoted(pair['employee_id'])}. "
            "Write them alike in every year."
        )


def _is_numeric(files: Sequence[Records], name: str) -> bool:
    """Numbers with more than ten values. Fewer are read as categories, which assumes less."""
    for records in files:
        records.require(name)
        if records.positions[name] in (records.positions.get("exit_reason"), records.positions.get("exit_date")):
            raise InputError(f"--covariates {name}: it is known only after the year-end, and would leak the outcome.")
    values = np.concatenate([records.numbers(name, lenient=[name])[name] for records in files])
    filled = sum((~records.words(name).where("")).sum() for records in files)
    return np.isfinite(values).sum() >= 0.9 * filled and len(np.unique(values[np.isfinite(values)])) > _FEWEST_NUMBERS


def _read(records: Records, numeric: Sequence[str], settings: WorkforceSettings) -> pd.DataFrame:
    records.require("employee_id")
    if not source_of(records, (*AGE_COLUMNS, *SERVICE_COLUMNS)):
        records.require("birth_date", hint=f"Any of {quoted([*AGE_COLUMNS, *SERVICE_COLUMNS])} will do.")
    if "year" not in records and (named := year_in_name(records.name, records.grid.sheet)):
        years = np.full(len(records), float(named))
    else:
        records.require("year", hint="Or give one file a year, with the year in its name.")
        years = read_years(records, settings)
    frame = read_census(records, years, year_ends(years, settings.closing_month), settings, ["exit_date"])
    records.reject(
        frame["employee_id"].isin(NO_IDENTIFIER).to_numpy(),
        "employee_id",
        Phrase("employee_id is empty", "employee_id est vide"),
    )
    reasons = records.words("exit_reason")
    frame["_reason"] = np.where(reasons.where(*NO_EXIT), "", reasons.values())
    left = frame["_exit_date"].to_numpy()
    frame["_back"] = "hire_date" in records and earlier_exits(records, left, frame["_hired"].to_numpy())
    months = to_datetimes(left).astype("M8[M]").astype(float)
    frame["_exit_year"] = np.where(np.isnan(left), np.nan, (months - settings.closing_month) // 12 + 1971)
    covariates = {name: categorical(records.labels(name, "")) for name in settings.covariates if name not in numeric}
    return frame.assign(**covariates, **records.numbers(*numeric), _line=records.grid.lines)
