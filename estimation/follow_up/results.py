"""What a follow-up gives back. See docs/refit.md."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import partial
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from sojourn.bundle.archive import Bundle
from sojourn.common.law_names import law_title
from sojourn.common.notices import Notice
from sojourn.common.plotting import Plot, Splits, bars
from sojourn.common.results import Result
from sojourn.common.stacking import stacked
from sojourn.records.audit import Audit
from sojourn.settings.follow_up import FollowUpSettings

if TYPE_CHECKING:
    from sojourn.estimation.follow_up.advice import Assessment

_GAP = "Actual over expected, less 1; for salaries, actual less expected"


@dataclass(frozen=True, eq=False)
class FollowUp(Result):
    """The result of `follow_up`.

    Attributes:
        table: recommendations.csv. For each law, it has the `recommendation` (keep, refit or untested) and its
            `reason`; the `period` observed; the `actual` and `expected` outcomes and their `gap`; and `drift`, the
            largest population stability index.
        tables: `recommendations`, which is that table; `actual_expected`, with the gap and the interval of each group;
            and `drift`, with the index of each variable.
        warnings: What to read before using the figures, gravest first.
    """

    table: pd.DataFrame = field(repr=False)
    tables: Mapping[str, pd.DataFrame] = field(repr=False)
    warnings: tuple[str, ...]

    def _shown(self) -> pd.DataFrame:
        return self.table

    def _drawn(self) -> Plot:
        return Plot(_GAP, self.table.set_index("law")[["gap"]])

    def _splits(self) -> Splits:
        """The law, and each variable of actual_expected.csv."""
        variables = self.tables["actual_expected"].get("by", ())
        return {"law": self._by_law} | {name: partial(self._by, name) for name in variables if name != "all"}

    def _by_law(self) -> Plot:
        return bars(_GAP, self._drawn().figures.rename(index=_in_words))

    def _by(self, variable: str) -> Plot:
        """A bar for each group and law."""
        rows = self.tables["actual_expected"].query("by == @variable")
        gaps = rows.pivot(index="group", columns="law", values="gap").loc[rows["group"].unique(), rows["law"].unique()]
        return bars(_GAP, gaps.rename(columns=_in_words).rename_axis(variable))


def _in_words(law: str) -> str:
    return str(law_title(law))


@dataclass(frozen=True, eq=False)
class FollowUpRun:
    """The result, with what the command and its report need besides.

    Attributes:
        result: What `follow_up` returns.
        bundle: The laws that were followed up.
        settings: The thresholds.
        assessments: For each law, its tests and the reasons of its recommendation.
        audits: The account of each file.
        notices: The warnings and notes, gravest first.
    """

    result: FollowUp
    bundle: Bundle
    settings: FollowUpSettings
    assessments: Mapping[str, "Assessment"]
    audits: list[Audit]
    notices: tuple[Notice, ...]


def follow_up_tables(assessments: Mapping[str, "Assessment"]) -> dict[str, pd.DataFrame]:
    """The three tables of a follow-up, from the assessment of each law."""
    columns = ["law", "recommendation", "reason", "period", "actual", "expected", "gap", "drift"]
    recommendations = [_recommendation_row(law, assessment) for law, assessment in assessments.items()]
    return {
        "recommendations": pd.DataFrame(recommendations, columns=columns),
        "actual_expected": _of_all_laws({law: assessment.gaps for law, assessment in assessments.items()}),
        "drift": _of_all_laws({law: assessment.drift for law, assessment in assessments.items()}),
    }


def _recommendation_row(law: str, assessment: "Assessment") -> dict[str, object]:
    row: dict[str, object] = {
        "law": law,
        "recommendation": assessment.advice.recommendation,
        "reason": "; ".join(str(reason) for reason in assessment.advice.reasons),
        "period": assessment.observation.period,
        "drift": float(assessment.drift["index"].max()),
    }
    for name in ("actual", "expected", "gap"):
        # The first row of the gaps is for all the records together.
        row[name] = np.nan if assessment.gaps.empty else float(assessment.gaps[name].iloc[0])
    return row


def _of_all_laws(tables: Mapping[str, pd.DataFrame]) -> pd.DataFrame:
    """The tables of all the laws as one, with a first column `law`."""
    if not tables:
        return pd.DataFrame()
    # An empty table would blur the types of the columns. If all are empty, they still give the header.
    with_rows = {law: table for law, table in tables.items() if len(table)}
    return stacked(with_rows if with_rows else tables, "law")
