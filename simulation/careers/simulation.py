"""`simulate`: careers from a bundle and a panel, with their shares by state and the payroll."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
import pyarrow as pa

from sojourn.bundle.archive import Bundle, load_bundle, provenance_of
from sojourn.common.days import to_date
from sojourn.common.files import PathLike
from sojourn.common.notices import Notice, Progress, gravest_first, stage, warning_texts
from sojourn.common.phrases import Phrase, Text
from sojourn.common.plotting import Plot, Splits
from sojourn.common.results import Result
from sojourn.common.threads import in_threads
from sojourn.records.audit import Audit
from sojourn.records.careers.panel import Panel
from sojourn.records.careers.periods import Calendar
from sojourn.records.careers.targets import read_targets
from sojourn.records.files.sources import Sources
from sojourn.records.tables.keyed_tables import reading_notices, unread_notices
from sojourn.settings.careers import SimulateSettings
from sojourn.simulation.careers import messages
from sojourn.simulation.careers.alignment import align, event_names
from sojourn.simulation.careers.engine import NO_TILTS, Engine
from sojourn.simulation.careers.model import Model, model_of, with_grids
from sojourn.simulation.careers.payroll import (
    PayrollSums,
    counting_dates,
    index_distribution_table,
    payroll_table,
    sum_payroll,
)
from sojourn.simulation.careers.people import read_people
from sojourn.simulation.careers.plotting import simulation_splits
from sojourn.simulation.careers.population import periods_of, population_of
from sojourn.simulation.careers.rows import career_rows
from sojourn.simulation.careers.shares import count_states, shares_table
from sojourn.simulation.legislation.tables import on_date

# People are simulated in blocks of this many, so that few careers are in memory at a time.
PEOPLE_A_BLOCK = 4096
_CIVIL_SERVICE_SETTINGS = ("entrants", "exit_age")


@dataclass(frozen=True, eq=False)
class Simulation(Result):
    """The result of `simulate`.

    Attributes:
        careers: A row for each person and simulated period, as in careers.parquet; None with `careers=False`.
        tables: The other tables that the command writes, by file name without `.csv`: `shares`; `alignment` if there
            are targets; and `payroll` and `index_distribution` for the civil service.
        rejected: The rows of the panel that were rejected, each with its reason.
        summary: The start, the numbers of periods, people and entrants, the seed, and the digests of the inputs.
        warnings: What should be read before the figures are used, the gravest first.
    """

    careers: pd.DataFrame | None = field(repr=False)
    tables: Mapping[str, pd.DataFrame] = field(repr=False)
    rejected: pd.DataFrame = field(repr=False)
    summary: Mapping[str, Any] = field(repr=False)
    warnings: tuple[str, ...]

    def _shown(self) -> pd.DataFrame:
        return self.tables["shares"]

    def _drawn(self) -> Plot:
        shares = self.tables["shares"]
        by_period = shares.pivot(index="period", columns="state", values="share")
        in_order_of_time = by_period.loc[shares["period"].unique()]
        return Plot("Share of each state, by period from the start", in_order_of_time.reset_index(drop=True))

    def _splits(self) -> Splits:
        return {"state": self._drawn, **simulation_splits(self.tables, self.careers)}


@dataclass(frozen=True, eq=False)
class SimulationDetails:
    """A result, with what its report needs besides.

    Attributes:
        result: What `simulate` returns, without the careers.
        settings: The settings of the run.
        calendar: How periods are counted and written.
        periods: The period of the start, then those that were simulated.
        mean_weight: The number of people that one record of the start stands for, on average.
        audits: The account of each file that was read, the panel first.
        notices: The warnings and notes, the gravest first.
    """

    result: Simulation
    settings: SimulateSettings
    calendar: Calendar
    periods: np.ndarray
    mean_weight: float
    audits: tuple[Audit, ...]
    notices: tuple[Notice, ...]


class _Totals(NamedTuple):
    """What is kept of some people's careers."""

    headcounts: np.ndarray  # By [period − start, state].
    payroll: PayrollSums | None  # For the civil service only.


def simulate_with(
    bundle: Bundle | PathLike,
    source: Sources,
    settings: SimulateSettings,
    progress: Progress,
    write: Callable[[pa.Table], object],
) -> SimulationDetails:
    """Run a simulation. The careers are too many to hold, so their rows are handed to `write`, a block at a time."""
    bundle_name: Text = messages.UNNAMED_BUNDLE
    if not isinstance(bundle, Bundle):
        bundle_name = Path(bundle).name
        bundle = load_bundle(bundle)
    model, grid_audits = _model_for(bundle, bundle_name, settings)

    progress(Phrase("Reading the panel", "Lecture du panel"))
    panel = read_people(source, model, settings)
    periods = periods_of(panel, model, settings)
    engine = Engine(model, origin=int(periods[1]))
    people = population_of(panel, model, periods, settings)
    audits = [panel.audit, *grid_audits]
    notices = [*panel.notices, *provenance_of(bundle).serious_notices("transitions")]
    notices += [notice for audit in grid_audits for notice in reading_notices(audit)]
    tables = {}

    tilts = NO_TILTS
    if settings.align:
        targets, audit = read_targets(settings.align, event_names(engine), panel.calendar, periods[1:], settings)
        alignment = align(
            engine, people, targets, panel.calendar, settings.seed, stage(progress, Phrase("Aligning", "Calage"))
        )
        tilts = alignment.tilts
        tables["alignment"] = alignment.table
        audits.append(audit)
        notices += [*alignment.notices, *unread_notices([audit])]

    totals = _simulate_in_blocks(
        engine, people, panel, periods, tilts, settings, stage(progress, Phrase("Simulating", "Simulation")), write
    )
    tables["shares"] = shares_table(totals.headcounts, people, panel, engine, periods)
    summary = _summary(people, panel.calendar, periods, settings)
    if totals.payroll is not None and model.grids:
        index_point = _index_point(panel.calendar, periods)
        summary["index_point"] = index_point
        tables["payroll"] = payroll_table(totals.payroll, counting_dates(periods), index_point)
        tables["index_distribution"] = index_distribution_table(totals.payroll, counting_dates(periods))
        # The bundle's own grids were reported when it was fitted.
        if settings.grids and model.grids.grades["illustrative"].any():
            notices.append(messages.illustrative_grids())

    is_synthetic = provenance_of(bundle).synthetic or any(audit.synthetic for audit in audits)
    summary["synthetic"] = is_synthetic
    summary["inputs"] = [{"name": str(bundle_name), "sha256": bundle.digest}, *(audit.recorded() for audit in audits)]
    return _details(tables, summary, panel, periods, settings, audits, gravest_first(notices))


def _model_for(bundle: Bundle, bundle_name: Text, settings: SimulateSettings) -> tuple[Model, list[Audit]]:
    """The laws of the bundle, under the grids of `--grids` if it is given; and the account of that file."""
    model = model_of(bundle, bundle_name)
    audits = []
    if settings.grids:
        model, audit = with_grids(model, settings.grids, settings)
        audits.append(audit)
    given = [name for name in _CIVIL_SERVICE_SETTINGS if name in settings.model_fields_set]
    if given and not model.grids:
        raise messages.settings_without_civil_service(given)
    return model, audits


def _simulate_in_blocks(
    engine: Engine,
    people: pd.DataFrame,
    panel: Panel,
    periods: np.ndarray,
    tilts: np.ndarray,
    settings: SimulateSettings,
    progress: Progress,
    write: Callable[[pa.Table], object],
) -> _Totals:
    """Simulate everybody, on every core, and add up the results of each block of 4,096 people.

        headcounts[period − start, state] = Σ of the weights of those in that state, before their exit
        payroll[date, category]           = the weighted sums of staff, pay indices, entries, exits and points paid

    The payroll is for civil servants only, at the start and at each year-end. `tilts` are the factors of an alignment
    on the odds. Blocks are added up in their order, so the cores change no figure.
    """
    model = engine.model
    dates = counting_dates(periods)

    def simulate_block(block: pd.DataFrame) -> tuple[_Totals, pa.Table | None]:
        careers = engine.run(block, settings.seed, tilts)
        headcounts = count_states(careers, block, periods, len(model.states))
        payroll = sum_payroll(careers, engine.values(block), block, model.grids, dates) if model.grids else None
        rows = career_rows(careers, block, panel, engine) if settings.careers else None
        return _Totals(headcounts, payroll), rows

    headcounts = np.zeros((len(periods), len(model.states)))
    payroll: PayrollSums | None = None
    blocks = (people[start : start + PEOPLE_A_BLOCK] for start in range(0, len(people), PEOPLE_A_BLOCK))
    for number, (of_block, rows) in enumerate(in_threads(simulate_block, blocks)):
        progress(Phrase("{done:.0%}", "{done:.0%}", done=number * PEOPLE_A_BLOCK / len(people)))
        headcounts += of_block.headcounts
        if of_block.payroll is not None:
            payroll = of_block.payroll if payroll is None else payroll + of_block.payroll
        if rows is not None:
            write(rows)
    return _Totals(headcounts, payroll)


def _index_point(calendar: Calendar, periods: np.ndarray) -> float:
    """The value of one index point on the last day of the starting period, in euros a year."""
    start_day = to_date(calendar.last_days(periods)[0])
    return float(on_date("index_point", start_day)["value"])


def _summary(
    people: pd.DataFrame, calendar: Calendar, periods: np.ndarray, settings: SimulateSettings
) -> dict[str, Any]:
    """What was simulated. `people` and `entrants` count careers, copies included, and not their weights."""
    return {
        "start": calendar.label(periods[0]),
        "periods": len(periods) - 1,
        "people": int((~people["_fresh"]).sum()),
        "entrants": int(people["_fresh"].sum()),
        "seed": settings.seed,
    }


def _mean_weight(panel: Panel, start: int) -> float:
    if "_weight" not in panel.rows:
        return 1.0
    return float(panel.rows.loc[panel.rows["_period"] == start, "_weight"].mean())


def _details(
    tables: Mapping[str, pd.DataFrame],
    summary: Mapping[str, Any],
    panel: Panel,
    periods: np.ndarray,
    settings: SimulateSettings,
    audits: list[Audit],
    notices: tuple[Notice, ...],
) -> SimulationDetails:
    result = Simulation(
        careers=None, tables=tables, rejected=panel.rejected, summary=summary, warnings=warning_texts(notices)
    )
    return SimulationDetails(
        result=result._labelled(bool(summary["synthetic"])),
        settings=settings,
        calendar=panel.calendar,
        periods=periods,
        mean_weight=_mean_weight(panel, periods[0]),
        audits=tuple(audits),
        notices=notices,
    )
