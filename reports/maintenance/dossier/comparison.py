"""The dossier's comparisons with a reference table and with an earlier bundle."""

import pandas as pd

from sojourn.common.phrases import Phrase, Text
from sojourn.common.segments import segment_name
from sojourn.estimation.maintenance.details import FitDetails
from sojourn.reports.document.model import (
    Block,
    Chart,
    Column,
    Panel,
    Paragraph,
    Section,
    Table,
)
from sojourn.reports.maintenance.columns import (
    SENIORITY_IN_DAYS,
)
from sojourn.reports.maintenance.dossier.open_claims import Reserve, reserves_compared, valuation_note
from sojourn.reports.maintenance.drawing import (
    MOST_SEGMENTS_TOGETHER,
    charts_of,
    largest_segments,
    series_of,
)
from sojourn.reports.shared.sections import segment_table

_OURS = Phrase("This study", "Cette étude")
_PERIODS_SHOWN = (0, 1, 3, 6, 12, 24, 36)
_MOST_ROWS_UNFOLDED = 24


def comparisons_section(details: FitDetails) -> Section:
    """A sub-section for each comparison that was made."""
    title = Phrase("Comparisons", "Comparaisons")
    parts = []
    if details.reference and "comparison_reference" in details.tables:
        parts.append(_with_reference(details, details.reference.table.audit.name))
    if "comparison_parent" in details.tables:
        parts.append(_with_parent(details))
    if parts:
        return Section(title, [valuation_note(details)], parts)
    text = Phrase(
        "Not tested: no reference table (--reference) or earlier bundle (--parent) was given.",
        "Non testé : ni table de référence (--reference) ni bundle précédent (--parent) n'ont été fournis.",
    )
    return Section(title, [Paragraph(text)])


def _with_reference(details: FitDetails, file: str) -> Section:
    text = Phrase(
        "{file} is read at the claims' own ages at entry, with months of {month:g} days. Residual durations and "
        "reserves stop, on both sides, when the shorter of the two laws does.",
        "{file} est lue aux âges d'entrée des sinistres, avec des mois de {month:g} jours. Durées résiduelles et "
        "provisions s'arrêtent, des deux côtés, avec la plus courte des deux lois.",
        file=file,
        month=details.settings.table_month,
    )
    reference = Reserve("reference_reserve", Phrase("Reference", "Référence"))
    blocks = _comparison(details, "comparison_reference", Reserve("reserve_like_reference", _OURS), reference)
    return Section(Phrase("With the reference table", "Avec la table de référence"), [Paragraph(text), *blocks])


def _with_parent(details: FitDetails) -> Section:
    parent = Reserve("parent_reserve", Phrase("Earlier bundle", "Bundle précédent"))
    blocks = _comparison(details, "comparison_parent", Reserve("reserve", _OURS), parent)
    return Section(Phrase("With the earlier bundle", "Avec le bundle précédent"), blocks)


def _comparison(details: FitDetails, table_name: str, ours: Reserve, other: Reserve) -> list[Block]:
    """The reserves under both laws, then their survivors as charts and as a table."""
    by = details.settings.by
    # An earlier bundle may have no law for some segments.
    reserves = details.tables["open_reserves"].dropna(subset=other.column)
    title = Phrase("Reserves for the open claims", "Provisions des sinistres ouverts")
    return [
        reserves_compared(title, reserves, by, ours=ours, base=other),
        *_survivor_charts(details, table_name, other.heading),
        _survivor_table(details.tables[table_name], by, other.heading),
    ]


def _survivor_charts(details: FitDetails, table_name: str, other: Text) -> list[Chart]:
    panels = []
    for segment in largest_segments(details.segments, MOST_SEGMENTS_TOGETHER):
        table = details.part(table_name, segment)
        if len(table):
            series = [
                series_of(_OURS, table, "day", "survivors"),
                series_of(other, table, "day", "survivors_other", style="dashed", colour=1),
            ]
            panels.append(Panel(segment_name(segment), SENIORITY_IN_DAYS, series, y_scale="log"))
    caption = Phrase("Survivors out of 10,000, log scale.", "Maintien sur 10 000, échelle logarithmique.")
    return charts_of(caption, panels)


def _survivor_table(table: pd.DataFrame, by: tuple[str, ...], other: Text) -> Table:
    columns = {
        "day": Column(Phrase("Day", "Jour"), ",.0f"),
        "survivors": Column(Phrase("Survivors", "Maintien"), "survivors"),
        "survivors_other": Column(other, "survivors"),
        "residual_days": Column(Phrase("Residual days", "Jours restants"), ",.1f"),
        "residual_days_other": Column(other, ",.1f"),
    }
    title = Phrase("Survivors and residual duration: {other}", "Maintien et durée résiduelle : {other}", other=other)
    shown = table[table["period"].isin(_PERIODS_SHOWN)]
    return segment_table(title, shown, by, columns, detail=len(shown) > _MOST_ROWS_UNFOLDED)
