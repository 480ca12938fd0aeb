"""The reserves of the open claims, which the summary, the comparisons and the prudence section show."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from sojourn.common.phrases import Phrase, Text
from sojourn.common.small_groups import SMALLEST_GROUP, withheld
from sojourn.estimation.maintenance.details import FitDetails
from sojourn.reports.document.model import Block, Column, Paragraph, Table
from sojourn.reports.maintenance.columns import OPEN_CLAIMS
from sojourn.reports.shared.pooling import POOLING_NOTE, amounts_table, pooled, with_total
from sojourn.reports.shared.sections import MONEY

TOO_FEW_OPEN_CLAIMS = Paragraph(
    Phrase(
        "Fewer than {least} open claims can be valued here, so no reserve is shown.",
        "Moins de {least} sinistres en cours pouvant être évalués ici, aucune provision n'est présentée.",
        least=SMALLEST_GROUP,
    )
)


class Reserve(NamedTuple):
    """A column of open_reserves.csv, and its heading in the report."""

    column: str
    heading: Text


def has_benefits(details: FitDetails) -> bool:
    return "benefit" in details.claims.spells.traits


def open_reserves(details: FitDetails) -> pd.DataFrame:
    """The rows of the segments that have open claims, the small ones pooled. There is none if all are too few.

    The segments are independent, so their variances add. A column of errors is thus given squared, to be summed.
    """
    table = details.tables["open_reserves"]
    table = table[table["claims"] > 0]
    if table["claims"].sum() < SMALLEST_GROUP:
        table = table[:0]
    by = details.settings.by
    errors = [column for column in table.columns.drop(list(by)) if column.endswith("_error")]
    variances = table.assign(**{column: table[column] ** 2 for column in errors})
    return pooled(variances, by, withheld(table["claims"]))


def with_standard_error(reserves: pd.DataFrame, error: str) -> pd.DataFrame:
    """The rows of `open_reserves` and their total, in which this column is a standard error again."""
    rows = with_total(reserves)
    return rows.assign(**{error: np.sqrt(rows[error])})


def valuation_notes(details: FitDetails) -> list[Block]:
    """What these reserves are, and what they are not."""
    if has_benefits(details):
        benefit = Phrase("their daily benefit", "leur indemnité journalière")
    else:
        benefit = Phrase("1 a day", "une indemnité de 1 par jour")
    text = Phrase(
        "Reserves here are for the claims open when observation ends, at {benefit}, discounted at {rate:.2%}, with no "
        "deductible, change of level or invalidity. They compare laws; they are not the reserves to book.",
        "Les provisions portent ici sur les sinistres en cours en fin d'observation, pour {benefit}, au taux "
        "d'actualisation de {rate:.2%}, sans franchise, palier d'indemnisation ni invalidité. Elles servent à comparer "
        "les lois et ne sont pas les provisions à comptabiliser.",
        benefit=benefit,
        rate=details.settings.rate,
    )
    if withheld(details.tables["open_reserves"]["claims"]).any():
        return [Paragraph(text), POOLING_NOTE]
    return [Paragraph(text)]


def reserves_compared(title: Text, reserves: pd.DataFrame, ours: Reserve, base: Reserve) -> Table:
    """Two reserves for each row of `open_reserves` and in total, with gap = ours / base − 1."""
    rows = with_total(reserves)
    rows = rows.assign(gap=rows[ours.column] / rows[base.column] - 1)
    columns = {
        "claims": OPEN_CLAIMS,
        ours.column: Column(ours.heading, MONEY),
        base.column: Column(base.heading, MONEY),
        "gap": Column(Phrase("Gap", "Écart"), "+.1%"),
    }
    return amounts_table(title, rows, columns)
