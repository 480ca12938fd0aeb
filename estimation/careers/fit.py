"""From a panel of states to its laws and their bundle. See docs/transitions.md."""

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
from sojourn.common.career_names import CareerNames
from sojourn.common.messages import SPLIT_BY_SEGMENT
from sojourn.common.notices import Notice, Progress, gravest_first, warning_texts, without_repeats
from sojourn.common.phrases import Phrase
from sojourn.common.plotting import Plot, Splits
from sojourn.common.results import Result
from sojourn.estimation.careers import evidence
from sojourn.estimation.careers.checks import notices_of_fit
from sojourn.estimation.careers.entrants import entrants_seen, fit_entrants, with_bonus_rates
from sojourn.estimation.careers.formulas import formulas_of, needs_of
from sojourn.estimation.careers.messages import data as messages
from sojourn.estimation.careers.plotting import MOVES_PLOTTED, transition_splits
from sojourn.estimation.careers.recorded_experience import panel_experience
from sojourn.estimation.careers.samples import civil_service_samples, panel_samples
from sojourn.estimation.careers.sequences import ANY_SEGMENT, Sample, fit_law
from sojourn.estimation.careers.transitions import Transitions, drifts_of
from sojourn.records.audit import Audit
from sojourn.records.careers.civil import COUNTERS, MODEL_VARIABLES, read_careers
from sojourn.records.careers.grids import read_grids
from sojourn.records.careers.panel import Panel
from sojourn.records.careers.states import read_states
from sojourn.records.files.sources import Sources
from sojourn.records.tables.keyed_tables import reading_notices
from sojourn.records.tables.keys import respelt
from sojourn.settings.careers import TransitionSettings

# Tables by file name, without `.csv`.
Tables = Mapping[str, pd.DataFrame]
# By default, the last fifth of the periods is held out, rounded down.
_ONE_HELD_OUT_IN = 5


@dataclass(frozen=True, eq=False)
class TransitionFit(Result):
    """The result of `fit_transitions`.

    Attributes:
        coefficients: The estimate and standard error of each term, by segment, origin and destination.
        tables: All that the command writes, by file name without `.csv`: `coefficients`, `odds_ratios`, `equations`,
            `matrices` and `held_out`; and `entrants` and `grids` for the civil service.
        rejected: The rows of the panel that were rejected, each with its reason.
        warnings: What should be read before the laws are used, the gravest first.
        bundle: The laws, for `simulate` and `project`.
    """

    coefficients: pd.DataFrame = field(repr=False)
    tables: Mapping[str, pd.DataFrame] = field(repr=False)
    rejected: pd.DataFrame = field(repr=False)
    warnings: tuple[str, ...]
    bundle: Bundle
    _how_to_split = SPLIT_BY_SEGMENT

    def _shown(self) -> pd.DataFrame:
        return self.coefficients

    def _drawn(self) -> Plot:
        """The title and the figures of the plot: the chances, in one period, of the 15 moves that are made most often.

            chance of a move = Σ rows × its chance in the segment / Σ rows

        The sums are over the segments, of any law, in which a move of that name is seen or expected, and `rows` counts
        a segment's transitions out of the origin. The chance is given twice: as `observed`, and as `fitted` by the law.
        Stays are left out, and so are the laws of events, whose origin is "".
        """
        cells = self.tables["matrices"].query("origin != destination and origin != ''")
        move = cells["origin"] + " → " + cells["destination"]
        at_risk = cells["rows"].groupby(move).sum()
        moving = cells[["observed", "fitted"]].mul(cells["rows"], axis=0).groupby(move).sum()
        commonest = moving.nlargest(MOVES_PLOTTED, "observed").index
        return Plot("Chance of the commonest moves, in a period", moving.div(at_risk, axis=0).loc[commonest])

    def _splits(self) -> Splits:
        details: TransitionFitDetails = self._origin.outcome
        matrices = {law: tables["matrices"] for law, tables in details.parts.items()}
        return transition_splits(matrices, CareerNames(is_civil_service="grids" in self.tables))


@dataclass(frozen=True, eq=False)
class TransitionFitDetails:
    """A result, with what its report needs besides.

    Attributes:
        result: What `fit_transitions` returns.
        settings: The settings of the fit.
        panel: The records.
        parts: The tables of each sequential law on its own, by its name without "careers.".
        people: For each of those laws, the number of people at risk, by segment and origin.
        entrants: The age and the step of each entrant that the law of entrants was fitted on; None with no such law.
        held_out: The number of last periods on which the laws were tested.
        notices: The warnings and notes, the gravest first.
    """

    result: TransitionFit
    settings: TransitionSettings
    panel: Panel
    parts: Mapping[str, Tables]
    people: Mapping[str, pd.DataFrame]
    entrants: pd.DataFrame | None
    held_out: int
    notices: tuple[Notice, ...]


@dataclass(frozen=True, eq=False)
class Prepared:
    """The records, read and cut into the sample of each law.

    Attributes:
        moves: The transitions, with their panel.
        samples: The sample of each law, by its name without "careers.". That of states is never empty.
        counters: For each covariate that counts the periods spent in some states, those states.
        grids: The pay grids, for the civil service.
        first_period: The period of `--from-period`, if it is given.
        audits: The account of each file that was read, the panel first.
    """

    moves: Transitions
    samples: Mapping[str, Sample]
    counters: Mapping[str, tuple[str, ...]]
    grids: PayGrids | None
    first_period: int | None
    audits: list[Audit]


def prepare(source: Sources, settings: TransitionSettings, known: Iterable[Feature] = ()) -> Prepared:
    """Read the records, and take the sample of each law. Categories are spelt as in the `known` features of a law."""
    formulas = formulas_of(settings)
    needs = needs_of(formulas.values())
    counters = dict(needs.counters)
    grids = None
    if settings.model == "civil-service":
        grades, steps, grids_audit = read_grids(settings.grids, settings)
        grids = PayGrids(grades, steps)
        panel = read_careers(source, grades, steps, needs, settings, last=settings.to_period)
        panel.notices.extend(reading_notices(grids_audit))
        audits = [panel.audit, grids_audit]
        counters |= COUNTERS
    else:
        panel = read_states(source, needs, settings.states, settings, last=settings.to_period)
        audits = [panel.audit]
        for feature in known:
            if feature.levels and feature.name in panel.rows:
                panel.rows[feature.name] = respelt(feature.name, panel.rows[feature.name], feature.levels)

    first_period = panel.calendar.parse(settings.from_period, "--from-period") if settings.from_period else None
    transitions = Transitions(panel, first_period, CareerNames(is_civil_service=grids is not None))
    if grids:
        samples = civil_service_samples(transitions, formulas, grids.grades, settings)
    else:
        samples = panel_samples(transitions, formulas, settings)
    if samples["state"].frame.empty:
        raise messages.no_transition_to_fit(panel.audit.name, transitions.notices)
    return Prepared(
        moves=transitions, samples=samples, counters=counters, grids=grids, first_period=first_period, audits=audits
    )


def fit_transitions_with(source: Sources, settings: TransitionSettings, progress: Progress) -> TransitionFitDetails:
    """Read the records, fit and test each law, and put them all in a bundle.

    A law gives the chance of each destination in one period. For each origin and segment, it is a chain of logits on
    the covariates x, fitted by maximum likelihood. Thin or separated data take a weak prior, but a thin segment takes
    the slopes of all segments together:

        P(destination k | none of those before it) = 1 / (1 + exp(−β(k)·x))

    Each law is fitted on all the periods from `--from-period` to `--to-period`. To test it, it is fitted again without
    the last ones, whose actual moves are then set against those that it expects:

        periods held out = `settings.hold_out`, or else ⌊the periods in which a transition of states starts / 5⌋

    The civil service, which alone has pay `grids`, also gets a law of entrants if 30 or more are seen, and the mean
    bonus rate of each grade in which five or more people give one.
    """
    parent_digest = load_bundle(settings.parent).digest if settings.parent else None
    progress(Phrase("Reading the panel", "Lecture du panel"))
    prepared = prepare(source, settings)
    panel = prepared.moves.panel

    periods = np.unique(prepared.samples["state"].frame["_period"])
    held_out = len(periods) // _ONE_HELD_OUT_IN if settings.hold_out is None else settings.hold_out
    if held_out >= len(periods):
        raise messages.hold_out_too_long(held_out, len(periods))
    first_held_out = periods[-held_out] if held_out else None

    laws, tables_by_law = _fit_sequential_laws(prepared, first_held_out, settings, progress)
    tables = _stacked(tables_by_law) if prepared.grids else dict(tables_by_law["state"])
    if prepared.grids:
        entrants = fit_entrants(panel, prepared.first_period)
        grids = with_bonus_rates(prepared.grids, panel)
        laws["careers.grids"] = grids
        if entrants:
            laws["careers.entrants"] = entrants
            tables["entrants"] = entrants.table()
        tables["grids"] = grids.table()

    found = (*panel.notices, *prepared.moves.notices, *notices_of_fit(laws, tables_by_law, panel, settings))
    # Several laws may lose the same transitions, and say so in the same words.
    notices = gravest_first(without_repeats(found))
    provenance = _provenance(prepared, laws, settings, parent_digest, notices)
    result = TransitionFit(
        coefficients=tables["coefficients"],
        tables=tables,
        rejected=panel.rejected,
        warnings=warning_texts(notices),
        bundle=make_bundle(laws, provenance),
    )
    return TransitionFitDetails(
        result=result._labelled(provenance.synthetic),
        settings=settings,
        panel=panel,
        parts=tables_by_law,
        people={name: evidence.people_by_cell(prepared.samples[name]) for name in tables_by_law},
        entrants=entrants_seen(panel, prepared.first_period)[["age", "step"]] if "entrants" in tables else None,
        held_out=held_out,
        notices=notices,
    )


def _fit_sequential_laws(
    prepared: Prepared, first_held_out: int | None, settings: TransitionSettings, progress: Progress
) -> tuple[dict[str, Law], dict[str, Tables]]:
    """The law of each sample that has transitions, under its name in the bundle; and its tables, under its own."""
    drifts = drifts_of(prepared.moves, _covariates_that_may_drift(prepared))
    laws: dict[str, Law] = {}
    tables_by_law = {}
    # One thread adds up in one order, so that the bundle is the same on any number of cores.
    with threadpool_limits(1):
        for name, sample in prepared.samples.items():
            if len(sample.frame) == 0:
                continue
            progress(messages.fitting(prepared.moves.names.law(name), len(sample.frame)))
            law, tables_by_law[name] = _fit_and_test(sample, first_held_out, settings)
            # A law carries what a simulation must know to move its covariates on.
            laws[f"careers.{name}"] = replace(
                law,
                counters={counter: states for counter, states in prepared.counters.items() if counter in law.named},
                drifts={covariate: step for covariate, step in drifts.items() if covariate in law.named},
            )
    return laws, tables_by_law


def _covariates_that_may_drift(prepared: Prepared) -> list[str]:
    """The covariates of the laws that a simulation has no rule of its own to move on, and age if a law reads it."""
    moved_by_rule = {"state", "duration", *prepared.counters}
    if "child_age" in prepared.moves.panel.rows:
        moved_by_rule.add("young_child")
    if prepared.grids:
        moved_by_rule.update(MODEL_VARIABLES)
    moved_by_rule.discard("age")
    names = dict.fromkeys(name for sample in prepared.samples.values() for name in sample.names)
    return [name for name in names if name not in moved_by_rule]


def _fit_and_test(
    sample: Sample, first_held_out: int | None, settings: TransitionSettings
) -> tuple[SequentialLaw, Tables]:
    """The law on the whole sample, and its tables.

    To test it, the law is fitted again on the transitions that start before `first_held_out`, and set against the rest.
    """
    law, equations = fit_law(sample, settings.min_events, settings.cluster)
    coefficients = law.table()
    is_for_unseen_segments = (coefficients[[key.name for key in law.keys]] == ANY_SEGMENT).any(axis=1)
    coefficients = coefficients[~is_for_unseen_segments].reset_index(drop=True)
    tables = {
        "coefficients": coefficients,
        "odds_ratios": evidence.odds_ratios(coefficients),
        "equations": equations,
        "matrices": evidence.matrices(evidence.counts_by_cell(law, sample.frame)),
    }
    if first_held_out is not None:
        is_held_out = (sample.frame["_period"] >= first_held_out).to_numpy()
        if is_held_out.any() and not is_held_out.all():
            earlier_law, _ = fit_law(sample.take(~is_held_out), settings.min_events, cluster=False)
            counts = evidence.counts_by_cell(earlier_law, sample.frame[is_held_out])
            tables["held_out"] = evidence.actual_expected(counts)
    return law, tables


def _stacked(tables_by_law: Mapping[str, Tables]) -> dict[str, pd.DataFrame]:
    """The tables of several laws, stacked. The column `law` comes first, then the segment columns of them all."""
    stacked = {}
    for name, of_states in tables_by_law["state"].items():
        by_law = {law: tables[name] for law, tables in tables_by_law.items() if name in tables and len(tables[name])}
        table = pd.concat(by_law, names=["law"]).reset_index(level="law")
        shared_columns = list(of_states.loc[:, "origin":])
        stacked[name] = table[[*table.columns.drop(shared_columns), *shared_columns]].reset_index(drop=True)
    return stacked


def _provenance(
    prepared: Prepared,
    laws: Mapping[str, Law],
    settings: TransitionSettings,
    parent_digest: str | None,
    notices: tuple[Notice, ...],
) -> Provenance:
    """What the bundle keeps of its fit, with the experience that a later follow-up compares itself to."""
    panel = prepared.moves.panel
    experience = {}
    for name, sample in prepared.samples.items():
        if f"careers.{name}" in laws:
            experience[f"careers.{name}"] = panel_experience(sample.frame, panel.rows, name == "state")
    inputs = [audit.recorded() for audit in prepared.audits]
    # A fit of transitions has no rival candidates to choose among, so every law is retained, under its own name.
    retained = {name: name for name in laws}
    libraries = ("numpy", "pandas")
    provenance = Provenance.of_fit(
        "transitions", settings, parent_digest, libraries, inputs, retained, notices, experience
    )
    provenance.settings["transitions"]["periods_a_year"] = panel.calendar.per_year
    return provenance
