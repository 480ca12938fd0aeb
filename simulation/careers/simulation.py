"""`simulate`: careers from a bundle and a panel, with their shares by state and the payroll."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa

from sojourn.bundle.archive import Bundle, load_bundle, provenance_of
from sojourn.bundle.grids import PayGrids
from sojourn.common.days import to_date
from sojourn.common.errors import InputError
from sojourn.common.files import PathLike
from sojourn.common.notices import Notice, Progress, gravest_first, stage
from sojourn.common.phrases import Phrase
from sojourn.common.results import Result
from sojourn.common.threads import in_threads
from sojourn.records.audit import Audit
from sojourn.records.careers.civil import PAID
from sojourn.records.careers.grids import read_grids
from sojourn.records.careers.panel import Panel
from sojourn.records.careers.periods import Calendar
from sojourn.records.files.sources import Source
from sojourn.records.tables.keyed_tables import unread_notices
from sojourn.settings.careers import SimulateSettings
from sojourn.settings.reading import Reading
from sojourn.simulation.careers import slots as at
from sojourn.simulation.careers.alignment import align, read_targets
from sojourn.simulation.careers.engine import LAST_AGE, NO_TILTS, Engine, Model, model_of
from sojourn.simulation.careers.payroll import Tally, payroll_tables, tally
from sojourn.simulation.careers.people import check_entrants, copied, entrants, read_people, starting
from sojourn.simulation.careers.rows import career_rows
from sojourn.simulation.legislation.tables import on_date

MAX_PEOPLE, MAX_WRITTEN = 20_000_000, 2_000_000_000
BLOCK = 4096
_NEARLY_EMPTY = 0.25


@dataclass(frozen=True, eq=False)
class Simulation(Result):
    """The result of `simulate`. `careers` is careers.parquet, or None if it was not asked for.

    `tables` are all the others that the command writes, by file name without `.csv`.
    """

    careers: pd.DataFrame | None = field(repr=False)
    tables: Mapping[str, pd.DataFrame] = field(repr=False)
    rejected: pd.DataFrame = field(repr=False)
    summary: Mapping[str, Any] = field(repr=False)
    warnings: tuple[str, ...]

    def _shown(self) -> pd.DataFrame:
        return self.tables["shares"]

    def _drawn(self) -> tuple[str, pd.DataFrame]:
        shares = self.tables["shares"].pivot(index="period", columns="state", values="share")
        return "Share of each state, by period from the start", shares.loc[
            self.tables["shares"]["period"].unique()
        ].reset_index(drop=True)


@dataclass(frozen=True, eq=False)
class Workings:
    """The result, with what its report needs besides."""

    result: Simulation
    settings: SimulateSettings
    calendar: Calendar
    periods: np.ndarray
    audits: tuple[Audit, ...]
    notices: tuple[Notice, ...]


def with_grids(model: Model, path: Path, reading: Reading) -> tuple[Model, Audit]:
    """A grade keeps the bundle's bonus rate if the file gives none, and its grids until the file's first date."""
    if model.grids is None:
        raise InputError("Pay grids apply only to a bundle of the civil-service model.")
    grades, steps, audit = read_grids(path, reading)
    known = model.grids.steps
    earlier = known["from_date"] < known["grade"].map(steps.groupby("grade")["from_date"].min()).fillna("")
    steps = pd.concat([known[earlier], steps], ignore_index=True) if earlier.any() else steps
    fitted = grades["grade"].map(model.grids.grades.set_index("grade")["bonus_rate"]).fillna(0)
    return replace(
        model,
        grids=PayGrids(grades.assign(bonus_rate=grades["bonus_rate"].where(grades["bonus_rate"] > 0, fitted)), steps),
    ), audit


def simulate_with(
    bundle: Bundle | PathLike,
    source: Source,
    settings: SimulateSettings,
    progress: Progress,
    write: Callable[[pa.Table], object],
) -> Workings:
    name, bundle = ("The bundle", bundle) if isinstance(bundle, Bundle) else (Path(bundle).name, load_bundle(bundle))
    model, audits = model_of(bundle, name), []
    if settings.grids:
        model, audit = with_grids(model, settings.grids, settings)
        audits.append(audit)
    if not model.grids and settings.model_fields_set & {"entrants", "exit_age"}:
        raise InputError("--entrants and --exit-age apply only to a bundle of the civil-service model.")
    progress("Reading the panel")
    panel = read_people(source, model, settings)
    calendar, notices = panel.calendar, [*provenance_of(bundle).serious_notices("transitions")]
    periods = _periods(panel, model, settings)
    engine, people = Engine(model, int(periods[1])), _people(panel, model, periods, settings)
    tables, tilts = {}, NO_TILTS
    if settings.align:
        targets, audit = read_targets(settings.align, engine, calendar, periods[1:], settings)
        tilts, tables["alignment"], doubts = align(
            engine, people, targets, calendar, settings.seed, stage(progress, "Aligning")
        )
        audits, notices = [*audits, audit], [*notices, *doubts, *unread_notices([audit])]
    ends = np.unique([periods[0], *periods[periods % 4 == 3]])

    def block(part: pd.DataFrame) -> tuple[np.ndarray, Tally | None, pa.Table | None]:
        careers, states = engine.run(part, settings.seed, tilts), len(model.states)
        cells = (careers.first[:, None] - periods[0] + np.arange(careers.slots.shape[2])) * states + careers.slots[
            at.STATE
        ]
        there = (careers.slots[at.STATE] >= 0) & (cells // states + periods[0] < part["_exit"].to_numpy()[:, None])
        weights = np.broadcast_to(part["_weight"].to_numpy()[:, None], there.shape)
        counts = np.bincount(cells[there], weights[there], len(periods) * states).reshape(-1, states)
        sums = tally(careers, engine.values(part), part, model.grids, ends) if model.grids else None
        return (
            counts,
            sums,
            career_rows(careers, part, _ids(part, panel), engine, calendar) if settings.careers else None,
        )

    counts, total, report = np.zeros((len(periods), len(model.states))), None, stage(progress, "Simulating")
    for number, (own, sums, rows) in enumerate(in_threads(block, _blocks(people))):
        report(f"{number * BLOCK / len(people):.0%}")
        counts, total = counts + own, total + sums if total and sums else sums
        if rows is not None:
            write(rows)
    tables["shares"] = _shares(counts, people, panel, engine, periods)
    summary = {
        "start": calendar.label(periods[0]),
        "periods": len(periods) - 1,
        "people": int((~people["_fresh"]).sum()),
        "entrants": int(people["_fresh"].sum()),
        "seed": settings.seed,
    }
    if total and model.grids:
        summary["index_point"] = point = float(
            on_date("index_point", to_date(calendar.last_days(periods[:1])[0]))["value"]
        )
        tables |= payroll_tables(total, ends, point)
        if settings.grids and model.grids.grades["illustrative"].any():
            notices.append(
                Notice(
                    "illustrative-grids",
                    Phrase("Some pay grids are marked illustrative.", "Certaines grilles sont marquées illustratives."),
                    "serious",
                )
            )
    audits = [panel.audit, *audits]
    summary["synthetic"] = provenance_of(bundle).synthetic or any(audit.synthetic for audit in audits)
    summary["inputs"] = [{"name": name, "sha256": bundle.digest}, *(audit.recorded() for audit in audits)]
    ordered = gravest_first([*panel.notices, *notices])
    result = Simulation(
        None, tables, panel.rejected, summary, tuple(str(each) for each in ordered if each.level != "note")
    )._labelled(bool(summary["synthetic"]))
    return Workings(result, settings, calendar, periods, tuple(audits), ordered)


def _periods(panel: Panel, model: Model, settings: SimulateSettings) -> np.ndarray:
    """The period of the start, then those that are simulated."""
    last = int(panel.rows["_period"].max())
    start = panel.calendar.parse(settings.start, "--start") if settings.start else last
    sizes = panel.rows["_period"].value_counts()
    if not settings.start and sizes[last] < _NEARLY_EMPTY * sizes.max():
        full = sizes.index[sizes >= sizes.max() / 2].max()
        raise InputError(
            f"{panel.place(int(panel.rows['_period'].argmax()))}: the last period, {panel.calendar.label(last)}, has "
            f"{sizes[last]:,} of up to {sizes.max():,} people. Give --start, such as {panel.calendar.label(full)}."
        )
    count = settings.periods or max(last - start, 0)
    if not count and model.grids:
        count = int(np.ceil(LAST_AGE - panel.rows["age"][panel.rows["_period"] == last].min())) * 4 + 3 - start % 4
    if count <= 0:
        raise InputError("Give --periods: the number of periods to simulate.")
    return np.arange(start, start + count + 1)


def _people(panel: Panel, model: Model, periods: np.ndarray, settings: SimulateSettings) -> pd.DataFrame:
    until = int(periods[-1]) + 1
    people = starting(panel, model, int(periods[0]), until)
    years, joining, weight = (
        np.unique(panel.calendar.years(periods[1:])),
        0.0,
        people["_weight"].mean() / settings.copies,
    )
    if model.grids and settings.entrants != 0:
        check_entrants(model)
        assert model.entrants
        joining = settings.entrants or model.entrants.rate * people["_weight"][people["state"].isin(PAID)].sum()
    if not weight > 0:
        raise InputError(f"{panel.audit.name}: every weight is zero.")
    count = int(np.ceil(joining / weight))
    size = len(people) * settings.copies + count * len(years)
    if size > MAX_PEOPLE or (settings.careers and size * len(periods) > MAX_WRITTEN):
        raise InputError(
            f"This would simulate {size:,} people over {len(periods) - 1} periods. The limits are {MAX_PEOPLE:,} "
            f"people, and {MAX_WRITTEN:,} rows unless --no-careers is given. Use a weighted sample."
        )
    people = copied(people, settings.copies)
    if count:
        joiners = entrants(model, years.repeat(count), np.tile(np.arange(count), len(years)), until, settings.seed)
        joiners = joiners[joiners["_first"].between(periods[1], periods[-1])].assign(
            _weight=joining / count, _person=-1
        )
        people = pd.concat([people, joiners.assign(_copy=0) if "_copy" in people else joiners], ignore_index=True)
    people["_exit"] = (people["birth_month"] + round(12 * settings.exit_age)) // 3 if model.grids else until
    return people


def _blocks(people: pd.DataFrame) -> Iterator[pd.DataFrame]:
    return (people[start : start + BLOCK] for start in range(0, len(people), BLOCK))


def _ids(people: pd.DataFrame, panel: Panel) -> pa.Array:
    ids, new = (
        panel.ids.take(np.maximum(people["_person"].to_numpy(), 0)).to_numpy(zero_copy_only=False),
        people["_fresh"].to_numpy(),
    )
    if new.any():
        ids[new] = [
            f"entrant-{1970 + first // 4}-{number:.0f}"
            for first, number in people.loc[new, ["_first", "_number"]].itertuples(False)
        ]
    return pa.array(ids, pa.string())


def _shares(
    counts: np.ndarray, people: pd.DataFrame, panel: Panel, engine: Engine, periods: np.ndarray
) -> pd.DataFrame:
    """`observed` is for the starting people whom the file still follows, when no entrants mix with them."""
    states, started = engine.levels["state"], people[~people["_fresh"]]
    counts[0] = np.bincount(
        engine.codes(started, "state"), started["_weight"] * (started["_exit"] > periods[0]), len(states)
    )
    index = pd.MultiIndex.from_product([periods, states], names=["period", "state"])
    table = pd.DataFrame({"headcount": counts.ravel()}, index)
    table["share"] = table["headcount"] / table.groupby("period")["headcount"].transform("sum")
    later = panel.rows[panel.rows["_period"].between(periods[0], periods[-1])]
    if later["_period"].nunique() > 1 and len(started) == len(people):
        own = (
            started.groupby("_person").agg(weight=("_weight", "sum"), exit=("_exit", "first")).reindex(later["_person"])
        )
        weights = pd.Series((own["weight"] * (later["_period"].to_numpy() < own["exit"])).to_numpy(), later.index)
        seen = (
            weights.groupby([later["_period"].astype(int), later["state"].astype(object)])
            .sum()
            .reindex(index, fill_value=0)
        )
        table["observed"] = seen / seen.groupby("period").transform("sum")
    table = table.reset_index()
    return table.assign(period=table["period"].map(panel.calendar.label) if panel.calendar.dated else table["period"])
