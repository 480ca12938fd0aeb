"""From a panel of states to its laws and their bundle."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd
from threadpoolctl import threadpool_limits

from sojourn.bundle.archive import Bundle, load_bundle, make_bundle
from sojourn.bundle.features import Feature
from sojourn.bundle.grids import PayGrids
from sojourn.bundle.laws import Law
from sojourn.bundle.manifest import Provenance
from sojourn.bundle.sequential import SequentialLaw
from sojourn.common.errors import InputError
from sojourn.common.notices import Notice, Progress, gravest_first
from sojourn.common.results import Result
from sojourn.estimation.careers import evidence
from sojourn.estimation.careers.cautions import cautions
from sojourn.estimation.careers.entrants import fit_entrants, with_bonus_rates
from sojourn.estimation.careers.samples import Transitions, drifts_of, formulas_of, needs_of, samples_of
from sojourn.estimation.careers.sequences import Sample, fit_law
from sojourn.estimation.follow_up.experience import of_transitions
from sojourn.records.audit import Audit
from sojourn.records.careers.civil import COUNTERS, OWN, read_careers
from sojourn.records.careers.covariates import read_states
from sojourn.records.careers.grids import read_grids
from sojourn.records.careers.panel import Panel
from sojourn.records.files.sources import Source
from sojourn.records.tables.keys import respelt
from sojourn.settings.careers import TransitionSettings


@dataclass(frozen=True, eq=False)
class TransitionFit(Result):
    """The result of `fit_transitions`. `tables` are all that the command writes, by file name without `.csv`."""

    coefficients: pd.DataFrame = field(repr=False)
    tables: Mapping[str, pd.DataFrame] = field(repr=False)
    rejected: pd.DataFrame = field(repr=False)
    warnings: tuple[str, ...]
    bundle: Bundle

    def _shown(self) -> pd.DataFrame:
        return self.coefficients

    def _drawn(self) -> tuple[str, pd.DataFrame]:
        cells = self.tables["matrices"].query("origin != destination and origin != ''")
        moving = cells[["observed", "fitted"]].mul(cells["rows"], axis=0).assign(rows=cells["rows"])
        sums = moving.groupby(cells["origin"] + " → " + cells["destination"]).sum()
        totals = sums.div(sums["rows"], axis=0).assign(rows_moving=sums["observed"])
        return "Chance of the commonest moves, in a period", totals.nlargest(15, "rows_moving")[["observed", "fitted"]]


@dataclass(frozen=True, eq=False)
class Workings:
    """The result, with what its report needs besides. `parts` has each law's own tables."""

    result: TransitionFit
    settings: TransitionSettings
    panel: Panel
    parts: Mapping[str, Mapping[str, pd.DataFrame]]
    held_out: int
    notices: tuple[Notice, ...]


@dataclass(frozen=True, eq=False)
class Prepared:
    """The records, read and cut into the sample of each law."""

    moves: Transitions
    samples: Mapping[str, Sample]
    counters: Mapping[str, tuple[str, ...]]
    grids: PayGrids | None
    first: int | None
    audits: list[Audit]


def prepare(source: Source, settings: TransitionSettings, known: Iterable[Feature] = ()) -> Prepared:
    """Categories are spelt as in the `known` features."""
    formulas = formulas_of(settings)
    needs, grids, audits = needs_of(formulas.values()), None, []
    if settings.model == "civil-service":
        grades, steps, audit = read_grids(settings.grids, settings)
        grids, audits = PayGrids(grades, steps), [audit]
        panel = read_careers(source, grades, steps, needs, settings, settings.to_period)
    else:
        panel = read_states(source, needs, settings.states, settings, settings.to_period)
        for each in (each for each in known if each.levels and each.name in panel.rows):
            panel.rows[each.name] = respelt(each.name, panel.rows[each.name], each.levels)
    first = panel.calendar.parse(settings.from_period, "--from-period") if settings.from_period else None
    moves = Transitions(panel, first)
    samples = samples_of(moves, formulas, grids.grades if grids else None, settings)
    if samples["state"].frame.empty:
        raise InputError(f"{panel.audit.name} has no transition to fit. " + " ".join(map(str, moves.notices)))
    return Prepared(
        moves, samples, {**needs.counters, **(COUNTERS if grids else {})}, grids, first, [panel.audit, *audits]
    )


def work_out(source: Source, settings: TransitionSettings, progress: Progress) -> Workings:
    parent = load_bundle(settings.parent).digest if settings.parent else None
    progress("Reading the panel")
    ready = prepare(source, settings)
    panel, periods = ready.moves.panel, np.unique(ready.samples["state"].frame["_period"])
    held_out = len(periods) // 5 if settings.hold_out is None else settings.hold_out
    if held_out >= len(periods):
        raise InputError(f"--hold-out {held_out} leaves nothing to fit: transitions start from {len(periods)} periods.")
    moved = {
        *ready.counters,
        "state",
        "duration",
        *["young_child"] * ("child_age" in panel.rows),
        *(OWN if ready.grids else ()),
    } - {"age"}
    drifts = drifts_of(
        ready.moves, dict.fromkeys(name for each in ready.samples.values() for name in each.names if name not in moved)
    )
    laws: dict[str, Law] = {}
    parts = {}
    # One thread adds up in one order, so that the bundle is the same on any number of cores.
    with threadpool_limits(1):
        for name, sample in ready.samples.items():
            if len(sample.frame):
                progress(f"Fitting {name}, on {len(sample.frame):,} transitions")
                law, parts[name] = _fit(sample, periods[-held_out] if held_out else None, settings)
                known = {
                    key: {each: value for each, value in values.items() if each in law.named}
                    for key, values in (("counters", ready.counters), ("drifts", drifts))
                }
                laws[f"careers.{name}"] = replace(law, **known)  # type: ignore[arg-type]
    if ready.grids:
        entrants = fit_entrants(panel, ready.first)
        laws |= {"careers.grids": with_bonus_rates(ready.grids, panel)} | (
            {"careers.entrants": entrants} if entrants else {}
        )
    notices = gravest_first(
        {
            str(each): each for each in (*panel.notices, *ready.moves.notices, *cautions(laws, parts, panel, settings))
        }.values()
    )
    inputs, retained = [audit.recorded() for audit in ready.audits], {name: name for name in laws}
    experience = {
        f"careers.{name}": of_transitions(ready.samples[name].frame, panel.rows, name == "state") for name in parts
    }
    provenance = Provenance.of_fit(
        "transitions", settings, parent, ("numpy", "pandas"), inputs, retained, notices, experience
    )
    provenance.settings["transitions"]["periods_a_year"] = panel.calendar.per_year
    tables = _tables(parts, ready.grids is not None) | {
        name: laws[f"careers.{name}"].table() for name in ("entrants", "grids") if f"careers.{name}" in laws
    }
    warnings = tuple(str(notice) for notice in notices if notice.level != "note")
    result = TransitionFit(
        tables["coefficients"], tables, panel.rejected, warnings, make_bundle(laws, provenance)
    )._labelled(provenance.synthetic)
    return Workings(result, settings, panel, parts, held_out, notices)


def _fit(
    sample: Sample, held_from: int | None, settings: TransitionSettings
) -> tuple[SequentialLaw, dict[str, pd.DataFrame]]:
    law, equations = fit_law(sample, settings.min_events, settings.cluster)
    coefficients = law.table()
    coefficients = coefficients[~(coefficients[[key.name for key in law.keys]] == "*").any(axis=1)].reset_index(
        drop=True
    )
    tables = {
        "coefficients": coefficients,
        "odds_ratios": evidence.odds_ratios(coefficients),
        "equations": equations,
        "matrices": evidence.matrices(evidence.counts_by_cell(law, sample.frame)),
    }
    held = (
        np.zeros(len(sample.frame), dtype=bool)
        if held_from is None
        else (sample.frame["_period"] >= held_from).to_numpy()
    )
    if held.any() and not held.all():
        earlier, _ = fit_law(sample.take(~held), settings.min_events, False)
        tables["held_out"] = evidence.actual_expected(evidence.counts_by_cell(earlier, sample.frame[held]))
    return law, tables


def _tables(parts: Mapping[str, Mapping[str, pd.DataFrame]], several: bool) -> dict[str, pd.DataFrame]:
    """With several laws, `law` comes first, then the segment columns of them all."""
    if not several:
        return dict(parts["state"])
    tables = {}
    for name in parts["state"]:
        table = pd.concat(
            {law: own[name] for law, own in parts.items() if name in own and len(own[name])}, names=["law"]
        ).reset_index(level=0)
        tail = list(parts["state"][name].loc[:, "origin":])
        tables[name] = table[[*table.columns.drop(tail), *tail]].reset_index(drop=True)
    return tables
