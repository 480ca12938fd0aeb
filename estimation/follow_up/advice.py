"""From the gaps and the drifts of a law to the advice to keep it or to refit it. See docs/refit.md."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal, NamedTuple

import pandas as pd

from sojourn.bundle.manifest import Experience
from sojourn.common.phrases import Phrase
from sojourn.estimation.follow_up import messages
from sojourn.estimation.follow_up.drift import drift_table
from sojourn.estimation.follow_up.gaps import ALL, gaps_table
from sojourn.estimation.follow_up.observing.observation import Observation
from sojourn.settings.follow_up import FollowUpSettings

_MOST_GROUPS_NAMED = 3


class Advice(NamedTuple):
    """What to do with a law, and one or more reasons."""

    recommendation: Literal["keep", "refit", "untested"]
    reasons: list[Phrase]


@dataclass(frozen=True, eq=False)
class Assessment:
    """One law's tests and their conclusion.

    Attributes:
        observation: What was observed on the new records.
        gaps: Its rows of actual_expected.csv, of which the first is for all the records. It may be empty.
        drift: Its rows of drift.csv.
        advice: What follows from them.
    """

    observation: Observation
    gaps: pd.DataFrame
    drift: pd.DataFrame
    advice: Advice


def assess(
    observation: Observation, fitted: Experience | None, settings: FollowUpSettings, laws_tested: int
) -> Assessment:
    """Test one law against the thresholds. `laws_tested` counts the laws of the same command, itself included.

    Each test is at `settings.level` / `laws_tested`, so that a false alarm is as rare for all these laws as for one.
    """
    level = settings.level / laws_tested
    tolerance = settings.pay_tolerance if observation.is_growth else settings.tolerance
    gaps = gaps_table(observation, fitted, tolerance, level)
    drift = drift_table(fitted, observation.experience, settings.drift, level)
    advice = _advice(observation, gaps, drift, tolerance, most_unscored=settings.unknown)
    return Assessment(observation=observation, gaps=gaps, drift=drift, advice=advice)


def _advice(
    observation: Observation, gaps: pd.DataFrame, drift: pd.DataFrame, tolerance: float, most_unscored: float
) -> Advice:
    """Refit if a gap or a drift is flagged, or if too many records cannot be scored. Keep if the law was tested."""
    if observation.obstacle is not None:
        return Advice("untested", [observation.obstacle])

    reasons_to_refit = list(_flagged_gaps(gaps, observation.is_growth))
    reasons_to_refit += [messages.mix_has_drifted(row.variable) for row in drift.itertuples() if row.flagged]
    if observation.unscored_share > most_unscored:
        reasons_to_refit.append(messages.cannot_score(observation.unscored_share, observation.unknown_values))
    if reasons_to_refit:
        return Advice("refit", reasons_to_refit)

    if gaps.empty:
        return Advice("untested", [messages.TOO_LITTLE_EXPERIENCE])
    whole_gap = gaps["gap"].iloc[0]
    if abs(whole_gap) > tolerance:
        return Advice("keep", [messages.GAP_WITHIN_CHANCE])
    return Advice("keep", [messages.WITHIN_THRESHOLDS])


def _flagged_gaps(gaps: pd.DataFrame, is_growth: bool) -> Iterator[Phrase]:
    """One reason if the whole is flagged, as its groups then add nothing; otherwise one a flagged group, up to 3."""
    flagged = gaps[gaps["flagged"]]
    most_named = 1 if (flagged["by"] == ALL).any() else _MOST_GROUPS_NAMED
    for row in flagged.head(most_named).itertuples():
        group = None if row.by == ALL else f"{row.by} {row.group}"
        if is_growth:
            yield messages.growth_gap(row.actual, row.expected, group)
        else:
            yield messages.count_gap(row.actual, row.expected, group)
