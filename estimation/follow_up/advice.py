"""From the gaps and the drifts of a law to the advice to keep it or to refit it. See docs/refit.md."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal, NamedTuple

import pandas as pd

from sojourn.bundle.manifest import Experience
from sojourn.common.small_groups import is_small
from sojourn.estimation.follow_up import messages
from sojourn.estimation.follow_up.drift import drift_table
from sojourn.estimation.follow_up.gaps import gaps_table
from sojourn.estimation.follow_up.messages import Group, Reason
from sojourn.estimation.follow_up.names import LawNames
from sojourn.estimation.follow_up.observing.observation import ALL, Observation
from sojourn.settings.follow_up import FollowUpSettings

_MOST_GROUPS_NAMED = 3


class Advice(NamedTuple):
    """What to do with a law, and one or more reasons."""

    recommendation: Literal["keep", "refit", "untested"]
    reasons: list[Reason]


@dataclass(frozen=True, eq=False)
class Assessment:
    """One law's tests and their conclusion.

    Attributes:
        observation: What was observed on the new records.
        gaps: Its rows of actual_expected.csv, of which the first is for all the records. It may be empty.
        drift: Its rows of drift.csv.
        advice: What follows from them.
        names: What a reader calls the law, its variables and its groups.
        shown_gaps: The `gaps` that a report may show.
        shown_drift: The `drift`, without the group that moved most where a report must not describe it.
    """

    observation: Observation
    gaps: pd.DataFrame
    drift: pd.DataFrame
    advice: Advice
    names: LawNames
    shown_gaps: pd.DataFrame
    shown_drift: pd.DataFrame


def assess(
    observation: Observation, fitted: Experience | None, names: LawNames, settings: FollowUpSettings, laws_tested: int
) -> Assessment:
    """Test one law against the thresholds. `laws_tested` counts the laws of the same command, itself included.

    Each test is at `settings.level` / `laws_tested`, so that a false alarm is as rare for all these laws as for one.
    """
    level = settings.level / laws_tested
    tolerance = settings.pay_tolerance if observation.is_growth else settings.tolerance
    gaps = gaps_table(observation, fitted, tolerance, level)
    drift = drift_table(fitted, observation.experience, settings.drift, level)
    advice = _advice(observation, gaps, drift, names, tolerance, most_unscored=settings.unknown)
    is_shown = [_is_shown(observation, row.by, row.group) for row in gaps.itertuples()]
    return Assessment(
        observation=observation,
        gaps=gaps,
        drift=drift,
        advice=advice,
        names=names,
        shown_gaps=gaps.loc[is_shown],
        shown_drift=_without_small_groups(drift, fitted, observation.experience),
    )


def _is_shown(observation: Observation, by: str, group: str) -> bool:
    return (ALL, ALL) not in observation.withheld and (by, group) not in observation.withheld


def _without_small_groups(drift: pd.DataFrame, old: Experience | None, new: Experience | None) -> pd.DataFrame:
    """The group that moved most is blank if it is small in either population, or if all the others together are."""
    if old is None or new is None:
        return drift
    shown = drift.copy()
    for row in drift.itertuples():
        shares_and_sizes = ((row.old_share, old.size), (row.new_share, new.size))
        if any(is_small(round(part * size)) for share, size in shares_and_sizes for part in (share, 1 - share)):
            shown.loc[row.Index, ["group", "old_share", "new_share"]] = None
    return shown


def _advice(
    observation: Observation,
    gaps: pd.DataFrame,
    drift: pd.DataFrame,
    names: LawNames,
    tolerance: float,
    most_unscored: float,
) -> Advice:
    """Refit if a gap or a drift is flagged, or if too many records cannot be scored. Keep if the law was tested."""
    if observation.obstacle is not None:
        return Advice("untested", [observation.obstacle])

    reasons_to_refit = list(_flagged_gaps(observation, gaps, names))
    reasons_to_refit += [
        messages.mix_has_drifted(row.variable, names.variable(row.variable))
        for row in drift.itertuples()
        if row.flagged
    ]
    if observation.unscored_share > most_unscored:
        unknown = []
        for by, value in observation.unknown_values:
            unknown.append(Group(value if by == "segment" else f"{by} {value}", names.group(by, value)))
        reasons_to_refit.append(messages.cannot_score(observation.unscored_share, unknown))
    if reasons_to_refit:
        return Advice("refit", reasons_to_refit)

    if gaps.empty:
        return Advice("untested", [messages.TOO_LITTLE_EXPERIENCE])
    whole_gap = gaps["gap"].iloc[0]
    if abs(whole_gap) > tolerance:
        return Advice("keep", [messages.GAP_WITHIN_CHANCE])
    return Advice("keep", [messages.WITHIN_THRESHOLDS])


def _flagged_gaps(observation: Observation, gaps: pd.DataFrame, names: LawNames) -> Iterator[Reason]:
    """One reason if the whole is flagged, as its groups then add nothing; otherwise one a flagged group, up to 3."""
    flagged = gaps[gaps["flagged"]]
    most_named = 1 if (flagged["by"] == ALL).any() else _MOST_GROUPS_NAMED
    for row in flagged.head(most_named).itertuples():
        group = Group(
            key="" if row.by == ALL else f"{row.by} {row.group}",
            title=names.group(row.by, row.group) if _is_shown(observation, row.by, row.group) else None,
        )
        if observation.is_growth:
            yield messages.growth_gap(row.actual, row.expected, group)
        else:
            yield messages.count_gap(row.actual, row.expected, group)
