"""The exits by cause: returns to work, passages into invalidity, deaths and others."""

import pandas as pd

from sojourn.common.phrases import Phrase
from sojourn.estimation.maintenance.details import FitDetails
from sojourn.reports.document.model import (
    Block,
    Column,
    Paragraph,
    Section,
    Table,
)
from sojourn.reports.maintenance.columns import (
    PERIOD,
    pivoted,
)
from sojourn.reports.shared.sections import LOWER, UPPER, segment_table

_CAUSES = {
    "recovery": Phrase("Return to work", "Reprise"),
    "invalidity": Phrase("Invalidity", "Invalidité"),
    "death": Phrase("Death", "Décès"),
    "other": Phrase("Other", "Autre"),
    "unknown": Phrase("Unknown", "Inconnu"),
    "secondary risk": Phrase("Secondary risk", "Risque secondaire"),
}
_PERIODS_ON_THE_PAGE = (3, 12, 36)


def causes_section(details: FitDetails) -> Section:
    """The cumulative incidence of each cause: at the end of the law, at a few periods, and in full for the workbook."""
    table = details.tables["causes"]
    by = details.settings.by
    text = Phrase(
        "The cumulative incidence (Aalen-Johansen) is the chance that a claim has ended by a given cause, allowing for "
        "the other causes, late entry and censoring. Passages are its rise over a period, out of 10,000 claims.",
        "L'incidence cumulée (Aalen-Johansen) est la probabilité qu'un sinistre ait pris fin pour un motif donné, "
        "compte tenu des autres motifs, des troncatures et des censures. Les passages en sont l'accroissement sur une "
        "période, pour 10\u202f000 sinistres.",
    )
    columns = {
        "cause": Column(Phrase("Cause", "Motif")),
        "period": PERIOD,
        "incidence": Column("Incidence", ".2%"),
        "lower": Column(LOWER, ".2%"),
        "upper": Column(UPPER, ".2%"),
    }
    worded = table.assign(cause=[_CAUSES.get(cause, cause) for cause in table["cause"]])
    extract = worded[worded["period"].isin(_PERIODS_ON_THE_PAGE)]
    extract_title = Phrase("Cumulative incidence by cause", "Incidence cumulée par motif")
    with_passages = columns | {"passages": Column("Passages", "survivors")}
    blocks: list[Block] = [
        Paragraph(text),
        _final_incidence(table, by, details.claims.causes),
        segment_table(Phrase("Passage table", "Table de passage"), worded, by, with_passages, sheet_only=True),
    ]
    if len(extract):
        blocks.append(segment_table(extract_title, extract, by, columns, detail=True))
    return Section(Phrase("Exits by cause", "Sorties par motif"), blocks, name="causes")


def _final_incidence(table: pd.DataFrame, by: tuple[str, ...], causes: tuple[str, ...]) -> Table:
    last_period = table.drop_duplicates([*by, "cause"], keep="last")
    # The prefix keeps a cause from taking the name of a segment column.
    by_cause = pivoted(last_period.assign(cause="=" + last_period["cause"]), by, across="cause", values="incidence")
    columns = {f"={cause}": Column(_CAUSES.get(cause, cause), ".2%") for cause in causes if f"={cause}" in by_cause}
    title = Phrase("Cumulative incidence at the last period shown", "Incidence cumulée à la dernière période présentée")
    return segment_table(title, by_cause, by, columns)
