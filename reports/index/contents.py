"""What the index page is made from. All of it is read from a run's files, so a reused step counts like a fresh one."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any, NamedTuple

import pandas as pd

from sojourn.bundle.archive import Bundle
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase
from sojourn.reports.diff.worth import Priced

# The content of a summary.json.
Summary = Mapping[str, Any]


@dataclass(frozen=True, eq=False)
class Entry:
    """One step of a run.

    Attributes:
        name: The folder of its results.
        headline: Its result, in a line or two.
        notices: Each with its finding, in which amounts are rounded.
        files: What it wrote, by path from the index page.
        summary: Its summary.json. It is empty for a step that writes none.
        last_year: That of the same step in last year's results, if it measures the same thing at an earlier date.
        table: The one of its tables that the page takes a figure from, if any.
    """

    name: str
    title: Phrase
    headline: Sequence[Phrase]
    notices: Mapping[Notice, Phrase]
    files: Sequence[str]
    synthetic: bool
    summary: Summary
    last_year: Summary | None
    table: pd.DataFrame


class Advised(NamedTuple):
    """What the follow-up concluded of one law: keep, refit or untested, and why."""

    recommendation: str
    reason: Phrase


@dataclass(frozen=True, eq=False)
class Contents:
    """A whole run.

    Attributes:
        study: The name of its file.
        notices: Those that belong to no step.
        advice: The follow-up of the parent's laws, by their use.
        priced: What the change from the parent is worth, by measure.
        valuation_currency: That of the valuation, if there is one.
        opening_date: That of the opening valuation, if there is a roll-forward.
    """

    study: str
    entries: Sequence[Entry]
    notices: Sequence[Notice]
    bundle: Bundle | None
    parent: Bundle | None
    advice: Mapping[str, Advised]
    priced: Mapping[str, Priced]
    valuation_currency: str | None
    opening_date: date | None
