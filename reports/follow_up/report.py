"""The report of `sojourn follow-up`."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from sojourn.bundle.archive import provenance_of
from sojourn.common.phrases import Phrase, Text
from sojourn.estimation.follow_up.results import FollowUpRun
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
from sojourn.reports.document.wording import SHORT_DIGEST, SYNTHETIC
from sojourn.reports.shared.sections import NO, YES, audit_blocks, notice_blocks
from sojourn.settings.follow_up import FollowUpSettings

VERDICTS = {
    "keep": Verdict("good", Phrase("keep", "conserver")),
    "refit": Verdict("bad", Phrase("refit", "réajuster")),
    "untested": Verdict("neutral", Phrase("untested", "non testée")),
}
_LAW = Column(Phrase("Law", "Loi"))
_FLAGGED = Column(Phrase("Flagged", "Signalé"))
_GAP = Phrase("Gap", "Écart")
# A law with more groups than this has a chart, and its table is folded.
_MOST_GROUPS_UNFOLDED = 3
_MOST_GROUPS_DRAWN = 25
# An interval is cut at +300%, so that one small group does not flatten the others.
_HIGHEST_GAP_DRAWN = 3
# Places in the palette.
_USUAL_COLOUR = 0
_FLAGGED_COLOUR = 1


def follow_up_report(run: FollowUpRun, synthetic: bool) -> Document:
    """The advice for each law first, then the gaps and the drifts behind it, and the data."""
    tables = run.result.tables
    advice: list[Block] = [_recommendations_table(run), Paragraph(_rule(run.settings), quiet=True)]
    sections = [Section(Phrase("Summary", "Synthèse"), advice + notice_blocks(run.notices))]

    by_law = tables["actual_expected"].groupby("law", sort=False)
    law_sections = [Section(law, _gap_blocks(law, rows)) for law, rows in by_law]
    if law_sections:
        sections.append(Section(Phrase("Actual against expected", "Observé et attendu"), [], parts=law_sections))
    if len(tables["drift"]):
        drift_title = Phrase("Drift in the population", "Dérive de la population")
        sections.append(Section(drift_title, [_drift_table(tables["drift"])]))
    sections.append(_data_section(run))

    label = provenance_of(run.bundle).label
    if not label:
        label = run.bundle.digest[:SHORT_DIGEST]
    return Document(
        title=Phrase("Follow-up of the laws", "Suivi des lois"),
        subtitle=f"Bundle {label}",
        banner=SYNTHETIC if synthetic else None,
        sections=sections,
    )


def _rule(settings: FollowUpSettings) -> Phrase:
    """When a law is to be refitted, with the thresholds of this run."""
    return Phrase(
        "A law is to be refitted if its gap is past {tolerance:.0%} of expected events, or {pay:.1%} of yearly pay, "
        "and is more than chance at the {level:.1%} level; if the whole interval of one group is past those limits; "
        "if a stability index is above {drift:g}; or if it cannot score over {unknown:.1%} of the records. Intervals "
        "allow for the law's own estimation error.",
        "Une loi est à réajuster si son écart dépasse {tolerance:.0%} des événements attendus, ou {pay:.1%} du "
        "salaire annuel, et l'aléa au seuil de {level:.1%} ; si tout l'intervalle d'un groupe dépasse ces limites ; "
        "si un indice de stabilité dépasse {drift:g} ; ou si elle ne sait pas évaluer plus de {unknown:.1%} des "
        "données. Les intervalles tiennent compte de son erreur d'estimation.",
        tolerance=settings.tolerance,
        pay=settings.pay_tolerance,
        level=settings.level,
        drift=settings.drift,
        unknown=settings.unknown,
    )


def _recommendations_table(run: FollowUpRun) -> Table:
    columns = [
        _LAW,
        Column(Phrase("Advice", "Avis")),
        Column(Phrase("Period", "Période")),
        Column(_GAP, "+.1%"),
        Column(Phrase("Why", "Motif")),
    ]
    rows = [
        (row.law, VERDICTS[row.recommendation], row.period, row.gap, run.reasons[row.law])
        for row in run.result.table.itertuples()
    ]
    return Table(Phrase("Recommendations", "Recommandations"), columns, rows)


def _gap_blocks(law: str, rows: pd.DataFrame) -> list[Block]:
    """Actual against expected for one law, by group. A salary law has rates of growth, and any other has counts."""
    amount_format = ".2%" if law == "salary" else ",.0f"
    gap_format = "+.2%" if law == "salary" else "+.1%"
    columns = {
        "group": Column(Phrase("Group", "Groupe")),
        "actual": Column(Phrase("Actual", "Observé"), amount_format),
        "expected": Column(Phrase("Expected", "Attendu"), amount_format),
        "gap": Column(_GAP, gap_format),
        "lower": Column(Phrase("From", "De"), gap_format),
        "upper": Column(Phrase("To", "À"), gap_format),
        "flagged": _FLAGGED,
    }
    names = [_group_name(by, group) for by, group in zip(rows["by"], rows["group"], strict=True)]
    is_long = len(rows) > _MOST_GROUPS_UNFOLDED
    table = Table.of(
        Phrase("By group", "Par groupe"), _with_verdicts(rows).assign(group=names), columns, detail=is_long
    )
    if is_long:
        return [_gap_chart(rows, names), table]
    return [table]


def _group_name(by: str, group: str) -> Text:
    if by == "all":
        return Phrase("All", "Ensemble")
    if by in ("move", "seniority"):
        # These groups are named well enough by themselves, as in "a → b".
        return group
    return f"{by} {group}"


def _gap_chart(rows: pd.DataFrame, names: Sequence[Text]) -> Chart:
    """The gap of each of the first groups, as a point on its interval."""
    drawn = rows[:_MOST_GROUPS_DRAWN].reset_index(drop=True)
    series = [
        Series(
            label=None,
            x=groups["gap"].to_numpy(),
            y=groups.index.to_numpy(),
            style="intervals",
            colour=_FLAGGED_COLOUR if flagged else _USUAL_COLOUR,
            band=(groups["lower"].to_numpy(), np.minimum(groups["upper"].to_numpy(), _HIGHEST_GAP_DRAWN)),
        )
        for flagged, groups in drawn.groupby("flagged")
    ]
    caption = Phrase(
        "The gap and its interval. Flagged groups are in orange.",
        "L'écart et son intervalle. Les groupes signalés sont en orange.",
    )
    return Chart(caption, [Panel(_GAP, "", series, x_scale="percent", y_names=names[:_MOST_GROUPS_DRAWN])])


def _with_verdicts(rows: pd.DataFrame) -> pd.DataFrame:
    """The rows, with the column `flagged` as a coloured yes or a plain no."""
    return rows.assign(flagged=[Verdict("bad", YES) if flagged else NO for flagged in rows["flagged"]])


def _drift_table(rows: pd.DataFrame) -> Table:
    """The stability index of each variable. The laws of one census share their population, which is shown once."""
    columns = {
        "law": _LAW,
        "variable": Column("Variable"),
        "index": Column(Phrase("Stability index", "Indice de stabilité"), ".3f"),
        "group": Column(Phrase("Moved most", "Plus fort mouvement")),
        "old_share": Column(Phrase("Then", "Avant"), ".1%"),
        "new_share": Column(Phrase("Now", "Après"), ".1%"),
        "flagged": _FLAGGED,
    }
    distinct = rows.drop_duplicates(list(rows.columns.drop("law")))
    return Table.of(Phrase("Since the fit", "Depuis l'ajustement"), _with_verdicts(distinct), columns)


def _data_section(run: FollowUpRun) -> Section:
    blocks: list[Block] = []
    digests = [("SHA-256, bundle", run.bundle.digest)]
    for audit in run.audits:
        blocks += audit_blocks(audit)
        digests.append((f"SHA-256, {audit.name}", audit.sha256))
    return Section(Phrase("Data", "Données"), [*blocks, Facts(digests)])
