"""What is observed of one law on new records, whatever their kind."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import NamedTuple

import numpy as np
import pandas as pd

from sojourn.bundle.archive import Bundle, provenance_of
from sojourn.bundle.features import Feature
from sojourn.bundle.manifest import Experience
from sojourn.common.notices import Notice
from sojourn.common.small_groups import withheld
from sojourn.estimation.follow_up.messages import Reason
from sojourn.estimation.groups import SUMS
from sojourn.records.audit import Audit

# The name of the group of all the records together, and of its way of grouping.
ALL = "all"
# A way of grouping and one of its groups, such as ("age", "30-39").
GroupKey = tuple[str, str]


def _no_cells() -> pd.DataFrame:
    return pd.DataFrame(columns=SUMS, dtype=float)


@dataclass(frozen=True, eq=False)
class Observation:
    """One law, held against the records that came after its fit.

    Attributes:
        use: What the law is for, such as "turnover" or "careers.grade".
        obstacle: Why it cannot be tested on these records; None if it can.
        period: The dates that the new records cover, as recommendations.csv has them.
        days: The first and the last of them, for claims.
        cells: The columns SUMS, and a column for each way of grouping the rows.
        is_growth: Whether `actual` and `expected` sum rates of salary growth, and not events.
        exposure: That of all the records, if it is not the sum of the cells' because several cells share their rows.
        by_cause: The SUMS of one cause of exit, in a row named after it, if the law tells causes apart.
        experience: The events and the population of the new records, as a fit would record them.
        unscored_share: The share of the new records that the law cannot score.
        unknown_values: The segments or categories that it does not know, and that are the reason.
        withheld: The groups that a report must not describe, as they are too small or would betray one that is.
    """

    use: str
    obstacle: Reason | None = None
    period: str = ""
    days: tuple[date, date] | None = None
    cells: pd.DataFrame = field(default_factory=_no_cells)
    is_growth: bool = False
    exposure: float | None = None
    by_cause: pd.DataFrame | None = None
    experience: Experience | None = None
    unscored_share: float = 0.0
    unknown_values: Sequence[GroupKey] = ()
    withheld: Collection[GroupKey] = ()


class Observations(NamedTuple):
    """An observation for each law of one fit, with the account of the files that were read and their warnings."""

    laws: Sequence[Observation]
    audits: Sequence[Audit] = ()
    notices: Sequence[Notice] = ()


class Unscored(NamedTuple):
    """The mask of the rows that a law cannot score, and the values unknown to it, such as ("company", "S99")."""

    rows: np.ndarray
    values: list[GroupKey]


def fitted_experience(bundle: Bundle, use: str) -> Experience:
    """What the law was fitted on. A bundle that does not say is taken as undated, with no events."""
    unrecorded = Experience(until=None, events=0, size=0, population={})
    return provenance_of(bundle).experience.get(use, unrecorded)


def withheld_groups(by: str, sizes: pd.Series) -> set[GroupKey]:
    """Those to hide among groups that make up a total. `sizes` has the people or the claims of each."""
    return {(by, str(group)) for group in sizes.index[withheld(sizes.to_numpy())]}


def unscored_rows(features: Sequence[Feature], frame: pd.DataFrame) -> Unscored:
    """The rows in which a category that the law reads has a value that it was not fitted on.

    A feature is a category if it has `levels`. Its `codes` are the positions of the rows' values among them, and −1 for
    an unknown or missing one. The result also lists each such value.
    """
    rows = np.zeros(len(frame), dtype=bool)
    values = []
    for feature in features:
        if feature.levels:
            is_unknown = feature.codes(frame) < 0
            rows |= is_unknown
            values += [(feature.name, str(value)) for value in frame[feature.name][is_unknown].unique()]
    return Unscored(rows, values)
