"""The panel: rows, flags, movements, pyramids and principal components."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from sojourn.common.field_names import SEXES, capitalised
from sojourn.common.phrases import Phrase, Text
from sojourn.common.small_groups import SMALLEST_GROUP, are_hidden
from sojourn.estimation.workforce.stages import WorkforceRun
from sojourn.records.census.messages.panel import FLAGS
from sojourn.records.census.outcomes import UNKNOWN_REASON
from sojourn.reports.document.model import Block, Chart, Column, Panel, Paragraph, Section, Series, Table, Total
from sojourn.reports.shared.sections import YEAR, audit_blocks
from sojourn.reports.workforce.lines import MOST_LINES, guide, lines_by_column
from sojourn.reports.workforce.names import COVARIATE, NOT_STATED, covariate_name

_FATES = {
    "read": Phrase("Read", "Lues"),
    "used": Phrase("Used", "Utilisées"),
    "merged": Phrase("Merged", "Fusionnées"),
    "outside": Phrase("Outside", "Hors périmètre"),
    "rejected": Phrase("Rejected", "Rejetées"),
}
_MOVEMENTS = {
    "opening": Phrase("Opening", "Ouverture"),
    "leavers": Phrase("Leavers", "Sorties"),
    "out_of_sight": Phrase("Not listed", "Hors fichier"),
    "stayers": Phrase("Stayers", "Présents"),
    "entrants": Phrase("Entrants", "Entrées"),
    "rehires": Phrase("Rehires", "Réembauches"),
    "back_in_sight": Phrase("Listed again", "Retours"),
    "closing": Phrase("Closing", "Clôture"),
    "transfers": Phrase("Transfers", "Mutations"),
    "passing": Phrase("In and out", "Entrées-sorties"),
}
# The other movements have a column only if there are some.
_MAIN_MOVEMENTS = ("opening", "leavers", "stayers", "entrants", "closing")
_HEADCOUNTS = ("opening", "stayers", "closing")
_MOST_REASONS = 7
_MOST_COMPONENTS = 4
_POINTS_OF_A_CIRCLE = 90


def data_section(run: WorkforceRun) -> Section:
    """The user's own note, where the rows of the censuses went, and how many have each flag."""
    audits = run.panel.audits
    blocks: list[Block] = [Paragraph(run.settings.note)] if run.settings.note else []
    if len(audits) == 1:
        blocks += audit_blocks(audits[0])
    else:
        totals = pd.DataFrame([audit.counts() for audit in audits]).sum().to_frame().T
        columns = {fate: Column(heading, ",.0f") for fate, heading in _FATES.items()}
        title = Phrase(
            "Reconciliation of the rows of {n} files", "Rapprochement des lignes de {n} fichiers", n=len(audits)
        )
        blocks.append(Table.of(title, totals, columns))
    flag_counts = run.tables["flags"]["flag"].value_counts(sort=False)
    if len(flag_counts):
        headings = [
            Column(Phrase("Anomaly and treatment", "Anomalie et traitement")),
            Column(Phrase("Rows", "Lignes"), ",.0f"),
        ]
        rows = [(capitalised(FLAGS[flag]), count) for flag, count in flag_counts.items()]
        blocks.append(Table(Phrase("Anomalies found", "Anomalies relevées"), headings, rows))
    return Section(Phrase("Data", "Données"), blocks, name="data")


def rows_by_file(run: WorkforceRun) -> list[Block]:
    """For the annex, where files may be named: the account of each, if there are several."""
    if len(run.panel.audits) == 1:
        return []
    columns = {"file": Column(Phrase("File", "Fichier"))}
    columns |= {fate: Column(heading, ",.0f") for fate, heading in _FATES.items()}
    counts = pd.DataFrame([{"file": audit.name, **audit.counts()} for audit in run.panel.audits])
    return [Table.of(Phrase("Rows of each file", "Lignes de chaque fichier"), counts, columns)]


def population_sections(run: WorkforceRun) -> list[Section]:
    """The movements, the pyramids and the principal components, as far as the panel allows them."""
    if run.panel.rows["_person"].nunique() < SMALLEST_GROUP:
        return []
    tables = run.tables
    parts = []
    if "movements" in tables:
        parts.append(_movements_section(tables["movements"], tables.get("leavers")))
    if "pyramids" in tables:
        bands = tables["pyramids"]
        bands = bands[~are_hidden(bands["employees"], within=bands["axis"])]
        if len(bands):
            parts.append(_pyramids_section(bands))
    if "pca" in tables:
        parts.append(_components_section(tables["pca"]))
    return [Section("Population", [], parts, name="population")] if parts else []


def _movements_section(movements: pd.DataFrame, leavers: pd.DataFrame | None) -> Section:
    """The headcount from one census to the next, and the leavers by reason."""
    text = Phrase(
        "Stayers are the opening headcount, less the leavers and those whom the next census does not list. They "
        "include transfers between companies. Entrants, rehires and those listed again then make the closing "
        "headcount. Those in and out within a year count in no law.",
        "Les présents sont les salariés de l'ouverture, hors sorties et salariés absents du fichier suivant ; ils "
        "comprennent les mutations entre sociétés. L'effectif de clôture y ajoute les entrées, les réembauches et les "
        "retours. Les salariés entrés et sortis dans le même exercice n'interviennent dans aucune loi.",
    )
    title = Phrase("Movements of staff", "Mouvements du personnel")
    names = [name for name in _MOVEMENTS if name in _MAIN_MOVEMENTS or movements[name].any()]
    columns = [YEAR, *(Column(_MOVEMENTS[name], ",.0f") for name in names)]
    rows = list(movements[["year", *names]].itertuples(index=False, name=None))
    rows.append((Total("Total"), *(None if name in _HEADCOUNTS else movements[name].sum() for name in names)))
    blocks: list[Block] = [Paragraph(text), Table(title, columns, rows)]
    if leavers is not None:
        blocks += _leavers_blocks(leavers, opening=movements.set_index("year")["opening"])
    return Section(title, blocks)


def _leavers_blocks(leavers: pd.DataFrame, opening: pd.Series) -> list[Block]:
    """The leavers of each year by reason, the commonest first: as shares of the `opening` headcount, and as counts."""
    counts = leavers.pivot(index="year", columns="reason", values="leavers").reindex(opening.index).fillna(0)
    totals = counts.sum().sort_values(ascending=False)
    named = totals.index[~are_hidden(totals)][:_MOST_REASONS]
    labels: list[Text] = [NOT_STATED if reason == UNKNOWN_REASON else reason for reason in named]
    others = counts.drop(columns=named).sum(axis=1)
    counts = counts[named]
    if others.any():
        counts = pd.DataFrame(np.column_stack([counts, others]), counts.index)
        labels.append(Phrase("Other reasons", "Autres motifs") if labels else Phrase("All reasons", "Tous motifs"))
    title = Phrase("Leavers by reason", "Sorties par motif")
    shares = counts.div(opening, axis=0)
    panel = Panel(title=title, x_label=YEAR.title, series=lines_by_column(shares, labels), y_scale="percent")
    caption = Phrase(
        "Leavers over the opening headcount.", "Taux de sortie par motif, rapportés à l'effectif d'ouverture."
    )
    columns = [YEAR, *(Column(label, ",.0f") for label in labels)]
    rows = [*counts.itertuples(), (Total("Total"), *counts.sum())]
    return [Chart(caption, [panel]), Table(title, columns, rows, detail=True)]


def _pyramids_section(pyramids: pd.DataFrame) -> Section:
    panels = [_pyramid(axis, bands) for axis, bands in pyramids.groupby("axis")]
    caption = Phrase("The last census, in five-year bands.", "Effectif au dernier arrêté, par tranche de cinq ans.")
    return Section(Phrase("Age and service", "Pyramides des âges et des anciennetés"), [Chart(caption, panels)])


def _pyramid(axis: str, bands: pd.DataFrame) -> Panel:
    """The two commonest values of `sex`, with the first in alphabetical order on the left."""
    sexes = bands.groupby("sex")["employees"].sum().nlargest(2).sort_index().index
    sides = []
    for position, sex in enumerate(sexes):
        rows = bands[bands["sex"] == sex]
        employees = rows["employees"].to_numpy()
        side = Series(
            label=SEXES.get(sex, sex) if sex else None,
            x=-employees if position == 0 else employees,
            y=rows["from"].to_numpy(),
            style="pyramid",
            colour=position,
        )
        sides.append(side)
    return Panel(title=covariate_name(axis), x_label=Phrase("Employees", "Salariés"), series=sides, x_scale="number")


def _components_section(pca: pd.DataFrame) -> Section:
    """The loadings on the first four components, and a chart if there are two or more."""
    loadings = pca.pivot(index="variable", columns="component", values="loading").iloc[:, :_MOST_COMPONENTS]
    shares = pca.groupby("component")["variance_share"].first()
    axis_names = [Phrase("Axis {n} ({s:.0%})", "Axe {n} ({s:.0%})", n=number, s=shares[number]) for number in loadings]
    text = Phrase(
        "Normed principal components of the numeric covariates. Figures are correlations with each axis. The outcomes "
        "are supplementary: they do not shape the axes.",
        "Analyse en composantes principales normée des variables numériques. Le tableau donne les corrélations avec "
        "chaque axe. Les variables à expliquer sont illustratives : elles ne contribuent pas aux axes.",
    )
    columns = [COVARIATE, *(Column(name, ".2f") for name in axis_names)]
    rows = [(covariate_name(variable), *values) for variable, *values in loadings.itertuples()]
    blocks: list[Block] = [
        Paragraph(text),
        Table(Phrase("Correlations with the axes", "Corrélations aux axes"), columns, rows),
    ]
    if len(axis_names) > 1:
        caption = Phrase("The axes, and the circle of correlations.", "Variance expliquée et cercle des corrélations.")
        blocks.append(Chart(caption, [_variance_panel(shares), _circle_of_correlations(loadings, axis_names)]))
    return Section(Phrase("Principal components", "Analyse en composantes principales"), blocks)


def _variance_panel(shares: pd.Series) -> Panel:
    return Panel(
        title=Phrase("Share of variance", "Part de variance expliquée"),
        x_label=Phrase("Axis", "Axe"),
        series=[Series(label=None, x=shares.index.to_numpy(), y=shares.to_numpy(), style="bars")],
        y_scale="percent",
    )


def _circle_of_correlations(loadings: pd.DataFrame, axis_names: Sequence[Phrase]) -> Panel:
    """A line from the origin to each variable's loadings on the first two components, inside the unit circle."""
    lines = []
    for colour, (variable, x, y) in enumerate(loadings.iloc[:MOST_LINES, :2].itertuples()):
        lines.append(Series(label=covariate_name(variable), x=np.array([0, x]), y=np.array([0, y]), colour=colour))
    angles = np.linspace(0, 2 * np.pi, _POINTS_OF_A_CIRCLE)
    lines.append(guide(np.cos(angles), np.sin(angles)))
    # A panel's title stands for its vertical axis.
    return Panel(title=axis_names[1], x_label=axis_names[0], series=lines, x_scale="like_y")
