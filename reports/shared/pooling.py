"""Tables of amounts by segment, in which no row is that of a few claims."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from sojourn.common.phrases import Phrase, Text, joined
from sojourn.common.segments import segment_name
from sojourn.common.small_groups import SMALLEST_GROUP
from sojourn.reports.document.model import Column, Paragraph, Table, Total
from sojourn.reports.shared.sections import SEGMENT

POOLING_NOTE = Paragraph(
    Phrase(
        "A segment with fewer than {least} open claims is shown together with others, so that no amount is that of a "
        "few people.",
        "Un segment de moins de {least} sinistres en cours est regroupé avec d'autres, afin qu'aucun montant ne se "
        "rapporte à quelques personnes.",
        least=SMALLEST_GROUP,
    ),
    quiet=True,
)
_MOST_NAMED = 3


def pooled(frame: pd.DataFrame, by: Sequence[str], is_pooled: np.ndarray) -> pd.DataFrame:
    """The figures under the name of their `segment`, with one last row that sums those of `is_pooled`.

    A figure that is missing for one of those is missing for their sum.
    """
    names = [segment_name(tuple(segment)) for segment in frame[list(by)].to_numpy()]
    figures = frame.drop(columns=list(by))
    rows = figures.assign(segment=names)
    if not is_pooled.any():
        return rows
    together = figures[is_pooled].sum(skipna=False).to_frame().T
    name = _name_together(list(rows["segment"][is_pooled]))
    return pd.concat([rows[~is_pooled], together.assign(segment=[name])], ignore_index=True)


def _name_together(names: Sequence[Text]) -> Phrase:
    if len(names) <= _MOST_NAMED:
        return joined(*names, between=" + ")
    return Phrase("{n} segments together", "{n} segments regroupés", n=len(names))


def with_total(rows: pd.DataFrame) -> pd.DataFrame:
    """The rows of `pooled`, and their total if there are several."""
    if len(rows) <= 1:
        return rows
    sums = rows.drop(columns="segment").sum(skipna=False).to_frame().T
    return pd.concat([rows, sums.assign(segment=[Total("Total")])], ignore_index=True)


def amounts_table(title: Text, rows: pd.DataFrame, columns: Mapping[str, Column]) -> Table:
    return Table.of(title, rows, {"segment": SEGMENT, **columns})
