"""The reserves of the open claims, which both the comparisons and the prudence section show."""

from typing import NamedTuple

import pandas as pd

from sojourn.common.phrases import Phrase, Text
from sojourn.estimation.maintenance.details import FitDetails
from sojourn.reports.document.model import (
    Column,
    Paragraph,
    Table,
)
from sojourn.reports.maintenance.columns import (
    OPEN_CLAIMS,
)
from sojourn.reports.shared.sections import MONEY, segment_table


class Reserve(NamedTuple):
    """A column of open_reserves.csv, and its heading in the report."""

    column: str
    heading: Text


def valuation_note(details: FitDetails) -> Paragraph:
    """What these reserves are, and what they are not."""
    if "benefit" in details.claims.spells.traits:
        benefit = Phrase("their daily benefit", "leur prestation journalière")
    else:
        benefit = Phrase("1 a day", "1 par jour")
    text = Phrase(
        "Reserves here are for the claims open when observation ends, at {benefit}, discounted at {rate:.2%}, with no "
        "deductible, change of level or invalidity. They compare laws; they are not the reserves to book.",
        "Les provisions portent ici sur les sinistres ouverts en fin d'observation, pour {benefit}, actualisées à "
        "{rate:.2%}, sans franchise, changement de niveau ni invalidité. Elles comparent des lois et ne sont pas "
        "celles à comptabiliser.",
        benefit=benefit,
        rate=details.settings.rate,
    )
    return Paragraph(text)


def reserves_compared(title: Text, table: pd.DataFrame, by: tuple[str, ...], ours: Reserve, base: Reserve) -> Table:
    """Two reserves for each segment and in total, with gap = ours / base − 1."""
    columns = {
        "claims": OPEN_CLAIMS,
        ours.column: Column(ours.heading, MONEY),
        base.column: Column(base.heading, MONEY),
    }
    amounts = segment_table(title, table, by, columns, total=list(columns))
    rows = []
    for name, claims, our_reserve, base_reserve in amounts.rows:
        gap = our_reserve / base_reserve - 1 if base_reserve else None
        rows.append((name, claims, our_reserve, base_reserve, gap))
    return Table(title, [*amounts.columns, Column(Phrase("Gap", "Écart"), "+.1%")], rows)
