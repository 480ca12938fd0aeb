"""The report of `sojourn follow-up`."""

import numpy as np
import pandas as pd

from sojourn.bundle.archive import provenance_of
from sojourn.common.phrases import Phrase, Text
from sojourn.estimation.follow_up.review import Workings
from sojourn.reports.document.model import (
    Block,
    Chart,
    Column,
    Document,
    Facts,
    Panel,
    Paragraph,
    Section,
    Series,
    Table,
    Verdict,
)
from sojourn.reports.document.wording import SYNTHETIC
from sojourn.reports.shared.sections import NO, YES, audit_blocks, notice_blocks

VERDICTS = {
    "keep": Verdict("good", Phrase("keep", "conserver")),
    "refit": Verdict("bad", Phrase("refit", "réajuster")),
    "untested": Verdict("neutral", Phrase("untested", "non testée")),
}
_LAW, _GAP, _FLAGGED = Column(Phrase("Law", "Loi")), Phrase("Gap", "Écart"), Column(Phrase("Flagged", "Signalé"))
_MOST_ROWS = 25


def follow_up_report(workings: Workings, synthetic: bool) -> Document:
    table, tables, limits = workings.result.table, workings.result.tables, workings.settings
    rule = Phrase(
        "A law is to be refitted if its gap is past {tolerance:.0%} of expected events, or {pay:.1%} of yearly pay, "
        "and is more than chance at the {level:.1%} level; if the whole interval of one group is past those limits; "
        "if a stability index is above {drift:g}; or if it cannot score over {unknown:.1%} of the records. Intervals "
        "allow for the law's own estimation error.",
        "Une loi est à réajuster si son écart dépasse {tolerance:.0%} des événements attendus, ou {pay:.1%} du "
        "salaire annuel, et l'aléa au seuil de {level:.1%} ; si tout l'intervalle d'un groupe dépasse ces limites ; "
        "si un indice de stabilité dépasse {drift:g} ; ou si elle ne sait pas évaluer plus de {unknown:.1%} des "
        "données. Les intervalles tiennent compte de son erreur d'estimation.",
        pay=limits.pay_tolerance,
        **{key: getattr(limits, key) for key in ("tolerance", "level", "drift", "unknown")},
    )
    rows = [
        (row.law, VERDICTS[row.recommendation], row.period, row.gap, workings.reasons[row.law])
        for row in table.itertuples()
    ]
    columns = [
        _LAW,
        Column(Phrase("Advice", "Avis")),
        Column(Phrase("Period", "Période")),
        Column(_GAP, "+.1%"),
        Column(Phrase("Why", "Motif")),
    ]
    summary = [
        Table(Phrase("Recommendations", "Recommandations"), columns, rows),
        Paragraph(rule, quiet=True),
        *notice_blocks(workings.notices),
    ]
    gaps = [Section(law, _gaps(law, own)) for law, own in tables["actual_expected"].groupby("law", sort=False)]
    digests: list[tuple[Text, object]] = [
        ("SHA-256, bundle", workings.bundle.digest),
        *((f"SHA-256, {each.name}", each.sha256) for each in workings.audits),
    ]
    sections = [
        Section(Phrase("Summary", "Synthèse"), summary),
        *[Section(Phrase("Actual against expected", "Observé et attendu"), [], gaps)] * bool(gaps),
        *(
            [Section(Phrase("Drift in the population", "Dérive de la population"), [_drift(tables["drift"])])]
            if len(tables["drift"])
            else []
        ),
        Section(
            Phrase("Data", "Données"),
            [*(block for audit in workings.audits for block in audit_blocks(audit)), Facts(digests)],
        ),
    ]
    label = provenance_of(workings.bundle).label or workings.bundle.digest[:12]
    return Document(
        Phrase("Follow-up of the laws", "Suivi des lois"), f"Bundle {label}", SYNTHETIC if synthetic else None, sections
    )


def _gaps(law: str, rows: pd.DataFrame) -> list[Block]:
    names = [
        Phrase("All", "Ensemble") if by == "all" else group if by in ("move", "seniority") else f"{by} {group}"
        for by, group in zip(rows["by"], rows["group"], strict=True)
    ]
    amount, gap = (".2%", "+.2%") if law == "salary" else (",.0f", "+.1%")
    columns = {
        "group": Column(Phrase("Group", "Groupe")),
        "actual": Column(Phrase("Actual", "Observé"), amount),
        "expected": Column(Phrase("Expected", "Attendu"), amount),
        "gap": Column(_GAP, gap),
        "lower": Column(Phrase("From", "De"), gap),
        "upper": Column(Phrase("To", "À"), gap),
        "flagged": _FLAGGED,
    }
    table = Table.of(Phrase("By group", "Par groupe"), _marked(rows).assign(group=names), columns, detail=len(rows) > 3)
    shown = rows[:_MOST_ROWS].reset_index(drop=True)
    series = [
        Series(
            None,
            own["gap"].to_numpy(),
            own.index.to_numpy(),
            "intervals",
            int(bool(flagged)),
            (own["lower"].to_numpy(), np.minimum(own["upper"].to_numpy(), 3)),
        )
        for flagged, own in shown.groupby("flagged")
    ]
    caption = Phrase(
        "The gap and its interval. Flagged groups are in orange.",
        "L'écart et son intervalle. Les groupes signalés sont en orange.",
    )
    chart = Chart(caption, [Panel(_GAP, "", series, x_scale="percent", y_names=names[:_MOST_ROWS])])
    return [chart, table] if table.detail else [table]


def _marked(rows: pd.DataFrame) -> pd.DataFrame:
    return rows.assign(flagged=[Verdict("bad", YES) if each else NO for each in rows["flagged"]])


def _drift(rows: pd.DataFrame) -> Table:
    columns = {
        "law": _LAW,
        "variable": Column("Variable"),
        "index": Column(Phrase("Stability index", "Indice de stabilité"), ".3f"),
        "group": Column(Phrase("Moved most", "Plus fort mouvement")),
        "old_share": Column(Phrase("Then", "Avant"), ".1%"),
        "new_share": Column(Phrase("Now", "Après"), ".1%"),
        "flagged": _FLAGGED,
    }
    # The laws of one census share their population.
    distinct = rows.drop_duplicates(list(rows.columns.drop("law")))
    return Table.of(Phrase("Since the fit", "Depuis l'ajustement"), _marked(distinct), columns)
