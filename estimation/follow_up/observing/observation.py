"""What is observed of one law on new records, whatever their kind."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
import pandas as pd

from sojourn.bundle.archive import Bundle, provenance_of
from sojourn.bundle.features import Feature
from sojourn.bundle.manifest import Experience
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase
from sojourn.estimation.groups import SUMS
from sojourn.records.audit import Audit


def _no_cells() -> pd.DataFrame:
    return pd.DataFrame(columns=SUMS, dtype=float)


@dataclass(frozen=True, eq=False)
class Observation:
    """One law, held against the records that came after its fit.

    Attributes:
        use: What the law is for, such as "turnover" or "careers.grade".
        obstacle: Why it cannot be tested on these records; None if it can.
        period: The dates that the new records cover, as they are printed.
        cells: The columns SUMS, and a column for each way of grouping the rows.
        is_growth: Whether `actual` and `expected` sum rates of salary growth, and not events.
        exposure: That of all the records, if it is not the sum of the cells' because several cells share their rows.
        by_cause: The SUMS of one cause of exit, in a row named after it, if the law tells causes apart.
        experience: The events and the population of the new records, as a fit would record them.
        unscored_share: The share of the new records that the law cannot score.
        unknown_values: The segments or categories that it does not know, and that are the reason.
    """

    use: str
    obstacle: Phrase | None = None
    period: str = ""
    cells: pd.DataFrame = field(default_factory=_no_cells)
    is_growth: bool = False
    exposure: float | None = None
    by_cause: pd.DataFrame | None = None
    experience: Experience | None = None
    unscored_share: float = 0.0
    unknown_values: Sequence[str] = ()


class Observations(NamedTuple):
    """An observation for each law of one fit, with the account of the files that were read and their warnings."""

    laws: Sequence[Observation]
    audits: Sequence[Audit] = ()
    notices: Sequence[Notice] = ()


class Unscored(NamedTuple):
    """The mask of the rows that a law cannot score, and the values that it does not know, such as "company S99"."""

    rows: np.ndarray
    values: list[str]


def fitted_experience(bundle: Bundle, use: str) -> Experience:
    """What the law was fitted on. A bundle that does not say is taken as undated, with no events."""
    unrecorded = Experience(until=None, events=0, size=0, population={})
    return provenance_of(bundle).experience.get(use, unrecorded)


def unscored_rows(features: Sequence[Feature], frame: pd.DataFrame) -> Unscored:
    """The rows in which a category that the law reads has a value that it was not fitted on.

    A feature is a category if it has `levels`. Its `codes` are the positions of the rows' values among them, and −1 for
    an unknown or missing one. The result also names each such value, as in "company S99".
    """
    rows = np.zeros(len(frame), dtype=bool)
    values = []
    for feature in features:
        if feature.levels:
            is_unknown = feature.codes(frame) < 0
            rows |= is_unknown
            values += [f"{feature.name} {value}" for value in frame[feature.name][is_unknown].unique()]
    return Unscored(rows, values)
