"""Which exits are turnover, and how long each employee is exposed to them. See docs/workforce.md.

Three columns of the panel tell of the year after a row's census. `_known` is whether the file tells if the employee
left, `_left` is the reason for leaving or "", and `_time_to_exit` is the part of the year until the exit.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

import pandas as pd

from sojourn.common.notices import Level, Notice
from sojourn.estimation.workforce.samples import Sample
from sojourn.estimation.workforce.turnover import messages
from sojourn.records.cells.text import fold
from sojourn.records.cells.vocabulary.census import RESIGNATION
from sojourn.records.census.leaver_flags import is_yes
from sojourn.records.census.outcomes import UNKNOWN_REASON

_LOOKS_LIKE_A_RESIGNATION = re.compile("demis|resig")
# Exits with no reason are serious beyond this share of all exits.
_SERIOUS_UNKNOWN_SHARE = 0.1
# Turnover vanishes in a year that should have had ten such exits or more, and has under a tenth of them.
_FEWEST_EXPECTED_EXITS = 10
_VANISHING_FACTOR = 10


def exit_sample(everybody: Sample, rows: pd.DataFrame, is_event: pd.Series) -> Sample:
    """The sample of one kind of exit, with which all other exits compete. It has the rows whose outcome is known.

        exposure = the time to the exit, for one who left for another reason; else 1 year
        rate = Σ events / Σ exposure

    The time to an exit is held between one day and one year, and is ½ without a date. Other leavers could have had the
    event only while they were there. The rate is thus the one that would hold with no other exit, and can be multiplied
    with mortality.

    Args:
        everybody: The result of `whole_panel` for these `rows`.
        is_event: The rows whose employee had this kind of exit in the following year.
    """
    left_otherwise = (rows["_left"] != "") & ~is_event
    exposure = rows["_time_to_exit"].where(left_otherwise, 1.0)
    sample = replace(everybody, law="turnover", y=is_event.to_numpy(float), weight=exposure.to_numpy())
    return sample.where(rows["_known"])


def turnover_reasons(rows: pd.DataFrame, named: Sequence[str]) -> tuple[str, ...]:
    """The exit reasons of the panel that count as turnover: those `named`, or else the spellings of a resignation.

    Case, accents and punctuation do not matter. The commonest reason comes first. Where a column of yes and no marks
    the leavers, they all count.
    """
    stated = _stated_reasons(rows)
    for word in named:
        if fold(word) not in map(fold, stated):
            raise messages.unknown_turnover_reason(word, stated)
    wanted = {fold(word) for word in named or RESIGNATION}
    reasons = tuple(reason for reason in stated if fold(reason) in wanted)
    if len(stated) == 1 and is_yes(stated[0]):
        return tuple(stated)
    if stated and not reasons:
        raise messages.no_resignation_reason(stated)
    return reasons


def competing_reasons(rows: pd.DataFrame, reasons: Sequence[str]) -> tuple[str, ...]:
    """The stated exit reasons other than these, in alphabetical order."""
    return tuple(sorted(set(rows["_left"].unique()) - {"", UNKNOWN_REASON, *reasons}))


def _stated_reasons(rows: pd.DataFrame) -> list[str]:
    """The exit reasons that the panel gives, the commonest first."""
    leavers_by_reason = rows.loc[rows["_left"] != "", "_left"].value_counts()
    return [reason for reason in leavers_by_reason.index if reason != UNKNOWN_REASON]


def reason_notices(rows: pd.DataFrame, reasons: Sequence[str]) -> Iterator[Notice]:
    """Say which reasons are turnover, and warn of the signs that some resignations are missed.

    A row's `_left` is the reason for leaving in the next year: "" for one who stayed, and UNKNOWN_REASON if none is
    given. `reasons` are those that count as turnover. There are three signs:

        another reason has "demis" or "resig" in it, whatever its case and accents
        a year has under a tenth of the resignations expected from the other years, and ten or more were expected
        some leavers have no reason, which is serious if they are over 10% of all leavers
    """
    stated = _stated_reasons(rows)
    look_alikes = [
        reason for reason in stated if reason not in reasons and _LOOKS_LIKE_A_RESIGNATION.search(fold(reason))
    ]
    if look_alikes:
        yield messages.reasons_not_counted(look_alikes)

    if reasons:
        yield messages.reasons_counted(reasons, competing_reasons(rows, reasons))
        years = _years_without_turnover(rows[rows["_left"].isin(stated)], reasons)
        if years:
            yield messages.reason_vanishes(years)

    all_leavers = int((rows["_left"] != "").sum())
    unexplained = int((rows["_left"] == UNKNOWN_REASON).sum())
    if unexplained:
        level: Level = "serious" if unexplained > _SERIOUS_UNKNOWN_SHARE * all_leavers else "warning"
        yield messages.unknown_reasons(unexplained, unexplained / all_leavers, level)


def _years_without_turnover(leavers: pd.DataFrame, reasons: Sequence[str]) -> list[int]:
    """The years of exit in which turnover all but vanishes, as it does when a reason changes its name.

        expected resignations = the year's exits × resignations of the other years / exits of the other years

    Only the exits that have a stated reason count. A year is listed if it expects ten or more, and has under a tenth of
    those. A resignation is an exit whose reason, `_left`, is one of `reasons`. It falls in the year after the row's
    census. See docs/workforce.md.
    """
    by_year = leavers["_left"].isin(reasons).groupby(leavers["year"] + 1)
    exits = by_year.size()
    resignations = by_year.sum()
    other_years_exits = (exits.sum() - exits).clip(lower=1)
    expected = exits * (resignations.sum() - resignations) / other_years_exits
    vanishes = (expected >= _FEWEST_EXPECTED_EXITS) & (resignations < expected / _VANISHING_FACTOR)
    return list(exits.index[vanishes])
