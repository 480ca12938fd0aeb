"""Career laws against the periods of a panel that came after their fit. See docs/refit.md.

A row of period p stands for the move that its person makes into period p + 1.
"""

from collections.abc import Sequence

import pandas as pd

from sojourn.bundle.archive import Bundle
from sojourn.bundle.features import Feature
from sojourn.bundle.manifest import Experience
from sojourn.bundle.sequential import SequentialLaw
from sojourn.common.small_groups import is_small
from sojourn.estimation.careers.evidence import counts_by_cell, moves_of
from sojourn.estimation.careers.fit import prepare
from sojourn.estimation.careers.recorded_experience import panel_experience
from sojourn.estimation.follow_up import messages
from sojourn.estimation.follow_up.observing.observation import (
    ALL,
    GroupKey,
    Observation,
    Observations,
    fitted_experience,
    unscored_rows,
)
from sojourn.estimation.groups import SUMS
from sojourn.records.careers.panel import Panel
from sojourn.records.files.sources import Source
from sojourn.settings.careers import TransitionSettings


def observe_panel(
    bundle: Bundle, uses: Sequence[str], sources: Sequence[Source], settings: TransitionSettings
) -> Observations:
    """Read the panel once, with its categories spelt as the laws spell them, and hold each law against it."""
    laws = {}
    features: list[Feature] = []
    for use in uses:
        law = bundle.laws[use]
        assert isinstance(law, SequentialLaw)
        laws[use] = law
        features += law.features
    prepared = prepare(sources, settings, features)
    panel = prepared.moves.panel

    observations = []
    for use, law in laws.items():
        sample = prepared.samples.get(use.removeprefix("careers."))
        rows = pd.DataFrame() if sample is None else sample.frame
        observations.append(_observe_law(use, law, fitted_experience(bundle, use), rows, panel))
    return Observations(observations, [panel.audit], panel.notices)


def _observe_law(use: str, law: SequentialLaw, fitted: Experience, rows: pd.DataFrame, panel: Panel) -> Observation:
    """One law against those of its `rows` that come after the last period of its fit."""
    if fitted.until is not None and not rows.empty:
        rows = rows[rows["_period"] > fitted.until]
    if rows.empty:
        if fitted.until is None:
            return Observation(use)
        return Observation(use, obstacle=messages.nothing_after(panel.calendar.label(fitted.until + 1)))
    obstacle = _history_missing(law, fitted, panel)
    if obstacle is not None:
        return Observation(use, obstacle=obstacle)
    return _observation(use, law, rows, panel)


def _history_missing(law: SequentialLaw, fitted: Experience, panel: Panel) -> messages.Reason | None:
    """Why a law with memory cannot be tested, if it cannot.

    A duration or a counter that the file does not give is counted from the panel's first period. In a panel that
    starts later than the fit's, it would be too low.
    """
    memory_terms = {"duration", *law.counters} & law.named.keys()
    counted_from_history = memory_terms - panel.audit.columns.keys()
    if counted_from_history and fitted.since is not None and panel.rows["_period"].min() > fitted.since:
        return messages.history_needed(min(counted_from_history), panel.calendar.label(fitted.since))
    return None


def _observation(use: str, law: SequentialLaw, rows: pd.DataFrame, panel: Panel) -> Observation:
    """The moves of these rows, by origin and destination. Staying put is not a move.

    A row is one person's transition from its `_period` into the next. With p the law's chance of the destination, and
    sums over the rows out of the origin in one segment, each cell has

        exposure = the number of these rows        actual = those that end in the destination
        expected = Σ p                             variance = Σ p (1 − p)

    A row is not scored if the law does not know its origin, or the value of one of its categories. For the law of an
    event, which has no `origin`, the only move is that the event happens.
    """
    unscored = unscored_rows(law.features, rows)
    counts = counts_by_cell(law, rows[~unscored.rows])
    # The rows of an origin are at risk of each of its destinations, and must count once in the whole exposure.
    origin_columns = [*(key.name for key in law.keys), "origin"]
    scored_rows = counts.drop_duplicates(origin_columns)["rows"].sum()

    moves = moves_of(counts).rename(columns={"rows": "exposure"})
    cells = moves[SUMS]
    if law.origin:
        cells = cells.assign(move=moves["origin"] + " → " + moves["destination"])
    first_period = panel.calendar.label(rows["_period"].min() + 1)
    last_period = panel.calendar.label(rows["_period"].max() + 1)
    return Observation(
        use=use,
        period=f"{first_period} – {last_period}",
        cells=cells,
        exposure=scored_rows,
        experience=panel_experience(rows, panel.rows, described=use == "careers.state"),
        unscored_share=1 - scored_rows / len(rows),
        unknown_values=unscored.values,
        withheld=_withheld(cells, scored_rows, periods=rows["_period"].nunique()),
    )


def _withheld(cells: pd.DataFrame, scored_rows: int, periods: int) -> set[GroupKey]:
    """The moves that too few people could make. A person has one row a period at most, so people ≥ rows / periods."""
    hidden = {(ALL, ALL)} if is_small(scored_rows / periods) else set()
    if "move" in cells:
        people = cells.groupby("move")["exposure"].sum() / periods
        hidden |= {("move", move) for move, count in people.items() if is_small(count)}
    return hidden
