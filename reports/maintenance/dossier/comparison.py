"""The dossier's comparisons with a reference table and with the previous tables."""

import pandas as pd

from sojourn.common.phrases import Phrase, Text, joined
from sojourn.common.segments import segment_name
from sojourn.estimation.maintenance.details import FitDetails
from sojourn.reports.document.model import Block, Chart, Column, Panel, Paragraph, Section, Table
from sojourn.reports.maintenance.columns import SENIORITY_IN_DAYS
from sojourn.reports.maintenance.dossier.open_claims import (
    TOO_FEW_OPEN_CLAIMS,
    Reserve,
    open_reserves,
    reserves_compared,
    valuation_notes,
)
from sojourn.reports.maintenance.drawing import MOST_SEGMENTS_TOGETHER, charts_of, largest_segments, series_of
from sojourn.reports.shared.sections import segment_table

_OURS = Phrase("Proposed tables", "Tables proposées")
_OURS_LIKE_REFERENCE = Reserve("reserve_like_reference", _OURS)
_REFERENCE = Reserve("reference_reserve", Phrase("Reference table", "Table de référence"))
_PERIODS_SHOWN = (0, 1, 3, 6, 12, 24, 36)
_MOST_ROWS_UNFOLDED = 24
_BCAC = Phrase(
    "An insurer with no certified table reserves on the regulatory table, which is annexed to the code and was built "
    "by the BCAC (Bureau commun des assurances collectives).",
    "À défaut de table d'expérience certifiée, les provisions sont calculées avec la table réglementaire, annexée au "
    "code et établie par le BCAC (Bureau commun des assurances collectives).",
)


def reference_section(details: FitDetails) -> Section:
    """The comparison with the table that was supplied. Nothing in that table's file says which table it is."""
    title = Phrase("Regulatory reference", "Référence réglementaire")
    if "comparison_reference" not in details.tables:
        none = Phrase(
            "No comparison with it has been made, so this dossier does not say whether the proposed tables give higher "
            "or lower reserves.",
            "Aucune comparaison avec cette table n'a été effectuée : le dossier ne permet pas de dire si les tables "
            "proposées conduisent à des provisions plus élevées ou plus faibles.",
        )
        return Section(title, [Paragraph(joined(_BCAC, none))], name="reference")
    supplied = Phrase(
        "The reference table below is the one that was supplied, whose file the annex names. It is for the signer "
        "to confirm that it is the regulatory table, and in which edition.",
        "La table de référence utilisée ci-dessous est celle qui a été fournie, identifiée en annexe. Il "
        "revient au signataire de confirmer qu'il s'agit de la table réglementaire, et d'en préciser le millésime.",
    )
    age = details.settings.reference_age
    if age is None:
        ages = Phrase("the claims' own ages at entry", "aux âges d'entrée des sinistres")
    else:
        ages = Phrase("age {age}", "à l'âge de {age} ans", age=age)
    reading = Phrase(
        "It is read at {ages}, with months of {month:.2f} days. Residual durations and reserves stop, on both sides, "
        "when the shorter of the two laws does.",
        "Elle est lue {ages}, avec des mois de {month:.2f} jours. Durées résiduelles et provisions sont tronquées, de "
        "part et d'autre, au terme de la plus courte des deux lois.",
        ages=ages,
        month=details.settings.table_month,
    )
    blocks = _comparison(details, "comparison_reference", _OURS_LIKE_REFERENCE, _REFERENCE)
    return Section(title, [Paragraph(joined(_BCAC, supplied, reading)), *blocks], name="reference")


def gap_to_reference(details: FitDetails) -> list[Block]:
    """For the summary: the effect on the reserve of using these tables, if a reference and open claims allow it."""
    if "comparison_reference" not in details.tables:
        return []
    gap = _gap(open_reserves(details), _OURS_LIKE_REFERENCE, _REFERENCE)
    if gap is None:
        return []
    text = Phrase(
        "Against the reference table, the proposed tables change the reserve by {gap:+.1%}.",
        "Par rapport à la table de référence, les tables proposées modifient la provision de {gap:+.1%}.",
        gap=gap,
    )
    return [Paragraph(text)]


def _gap(reserves: pd.DataFrame, ours: Reserve, other: Reserve) -> float | None:
    """Our reserve over the other, less 1, on the segments that have both. None if the other is nil."""
    compared = reserves.dropna(subset=other.column)
    if not compared[other.column].sum() > 0:
        return None
    return compared[ours.column].sum() / compared[other.column].sum() - 1


def with_previous_tables(details: FitDetails) -> list[Block]:
    text = Phrase(
        "The proposed tables are compared here with the previous ones, on the same open claims. The test of the "
        "previous tables on the new year's exits, against the thresholds above, is in the follow-up report.",
        "Les tables proposées sont comparées ici aux précédentes, sur les mêmes sinistres en cours. Le test des tables "
        "précédentes sur les sorties de l'exercice, au regard des seuils ci-dessus, relève du rapport de suivi.",
    )
    parent = Reserve("parent_reserve", Phrase("Previous tables", "Tables précédentes"))
    return [Paragraph(text), *_comparison(details, "comparison_parent", Reserve("reserve", _OURS), parent)]


def _comparison(details: FitDetails, table_name: str, ours: Reserve, other: Reserve) -> list[Block]:
    """The reserves under both laws, then their survivors as charts and as a table."""
    blocks = [*_reserve_blocks(details, ours, other), *_survivor_charts(details, table_name, other.heading)]
    return [*blocks, _survivor_table(details.tables[table_name], details.settings.by, other.heading)]


def _reserve_blocks(details: FitDetails, ours: Reserve, other: Reserve) -> list[Block]:
    """The gap between the two reserves in a sentence, and then by segment."""
    # The previous tables may have no law for some segments.
    reserves = open_reserves(details).dropna(subset=other.column)
    gap = _gap(reserves, ours, other)
    if gap is None:
        return [TOO_FEW_OPEN_CLAIMS]
    result = Phrase(
        "The proposed tables change the reserve by {gap:+.1%}.",
        "Les tables proposées modifient la provision de {gap:+.1%}.",
        gap=gap,
    )
    title = Phrase("{other}: reserves compared", "{other} : comparaison des provisions", other=other.heading)
    return [*valuation_notes(details), Paragraph(result), reserves_compared(title, reserves, ours=ours, base=other)]


def _survivor_charts(details: FitDetails, table_name: str, other: Text) -> list[Chart]:
    """Both laws of each of the largest segments."""
    panels = []
    for segment in largest_segments(details.segments, MOST_SEGMENTS_TOGETHER):
        table = details.part(table_name, segment)
        if len(table):
            series = [
                series_of(_OURS, table, "day", "survivors"),
                series_of(other, table, "day", "survivors_other", style="dashed", colour=1),
            ]
            panels.append(Panel(segment_name(segment), SENIORITY_IN_DAYS, series, y_scale="log"))
    caption = Phrase(
        "{other}: survivors out of 10,000, log scale.",
        "{other} : maintien sur 10 000, en échelle logarithmique.",
        other=other,
    )
    return charts_of(caption, panels)


def _survivor_table(table: pd.DataFrame, by: tuple[str, ...], other: Text) -> Table:
    columns = {
        "day": Column(Phrase("Day", "Jour"), ",.0f"),
        "survivors": Column(Phrase("Survivors", "Maintien"), "survivors"),
        "survivors_other": Column(Phrase("Survivors, other law", "Maintien, loi comparée"), "survivors"),
        "residual_days": Column(Phrase("Residual days", "Durée résiduelle (jours)"), ",.1f"),
        "residual_days_other": Column(Phrase("Residual days, other law", "Durée résiduelle, loi comparée"), ",.1f"),
    }
    title = Phrase("{other}: survivors and residual duration", "{other} : maintien et durée résiduelle", other=other)
    shown = table[table["period"].isin(_PERIODS_SHOWN)]
    return segment_table(title, shown, by, columns, detail=len(shown) > _MOST_ROWS_UNFOLDED)
