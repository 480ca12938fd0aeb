"""The panel: rows, flags, movements, pyramids and principal components."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from sojourn.common.phrases import Phrase
from sojourn.estimation.workforce.stages import WorkforceRun
from sojourn.records.audit import Audit
from sojourn.records.census.messages.panel import FLAGS
from sojourn.records.census.outcomes import UNKNOWN_REASON
from sojourn.reports.document.model import Block, Chart, Column, Panel, Paragraph, Section, Series, Table
from sojourn.reports.shared.sections import YEAR, audit_blocks
from sojourn.reports.workforce.lines import MOST_LINES, guide, lines_by_column
from sojourn.reports.workforce.names import COVARIATE, name_of

_FATES = {
    "read": Phrase("Read", "Lues"),
    "used": Phrase("Used", "Utilisées"),
    "merged": Phrase("Merged", "Fusionnées"),
    "outside": Phrase("Outside", "Hors fenêtre"),
    "rejected": Phrase("Rejected", "Rejetées"),
}
_MOVEMENTS = {
    "opening": Phrase("Opening", "Ouverture"),
    "leavers": Phrase("Leavers", "Sortants"),
    "out_of_sight": Phrase("Not listed", "Non listés"),
    "stayers": Phrase("Stayers", "Stables"),
    "entrants": Phrase("Entrants", "Entrants"),
    "rehires": Phrase("Rehires", "Réembauches"),
    "back_in_sight": Phrase("Listed again", "De retour"),
    "closing": Phrase("Closing", "Clôture"),
    "transfers": Phrase("Transfers", "Mutations"),
    "passing": Phrase("In and out", "Entrées-sorties"),
}
_MOST_COMPONENTS = 4
_POINTS_OF_A_CIRCLE = 90


def data_section(run: WorkforceRun) -> Section:
    """Where the rows of each file went, and how many have each flag."""
    audits = run.panel.audits
    blocks: list[Block] = []
    if len(audits) == 1:
        blocks += audit_blocks(audits[0])
    else:
        blocks.append(_rows_by_file(audits))
    flag_counts = run.tables["flags"]["flag"].value_counts(sort=False)
    if len(flag_counts):
        columns = [Column(Phrase("Flag", "Anomalie")), Column(Phrase("Rows", "Lignes"), ",.0f")]
        rows = [(FLAGS[flag], count) for flag, count in flag_counts.items()]
        blocks.append(Table(Phrase("Rows listed in flags.csv", "Lignes listées dans flags.csv"), columns, rows))
    return Section(Phrase("Data", "Données"), blocks)


def _rows_by_file(audits: Sequence[Audit]) -> Table:
    columns = {"file": Column(Phrase("File", "Fichier"))}
    columns |= {fate: Column(heading, ",.0f") for fate, heading in _FATES.items()}
    counts = pd.DataFrame([{"file": audit.name, **audit.counts()} for audit in audits])
    return Table.of(Phrase("Reconciliation of rows", "Rapprochement des lignes"), counts, columns)


def population_section(run: WorkforceRun) -> Section:
    """The movements, the pyramids and the principal components, as far as the panel allows them."""
    tables = run.tables
    parts = []
    if "movements" in tables:
        parts.append(_movements_section(tables["movements"], tables.get("leavers")))
    if "pyramids" in tables:
        parts.append(_pyramids_section(tables["pyramids"]))
    if "pca" in tables:
        parts.append(_components_section(tables["pca"]))
    return Section("Population", [], parts)


def _movements_section(movements: pd.DataFrame, leavers: pd.DataFrame | None) -> Section:
    """The headcount from one census to the next, and the leavers by reason."""
    text = Phrase(
        "Opening − leavers − not listed = stayers, who with entrants, rehires and those listed again make the closing. "
        "Transfers between companies are among the stayers. Those in and out within a year are in no census and no "
        "law.",
        "Ouverture − sortants − non listés = stables, qui avec les entrants, les réembauches et les retours font la "
        "clôture. Les mutations entre sociétés sont parmi les stables. Les entrées-sorties d'une même année ne "
        "figurent dans aucun arrêté ni aucune loi.",
    )
    title = Phrase("Movements", "Mouvements")
    columns = {"year": YEAR} | {name: Column(heading, ",.0f") for name, heading in _MOVEMENTS.items()}
    blocks: list[Block] = [Paragraph(text), Table.of(title, movements, columns)]
    if leavers is not None:
        blocks += _leavers_blocks(leavers, opening=movements.set_index("year")["opening"])
    return Section(title, blocks)


def _leavers_blocks(leavers: pd.DataFrame, opening: pd.Series) -> list[Block]:
    """The leavers of each year by reason, the commonest first: as shares of the `opening` headcount, and as counts."""
    counts = leavers.pivot(index="year", columns="reason", values="leavers").reindex(opening.index).fillna(0)
    counts = counts[counts.sum().sort_values(ascending=False).index]
    labels = [Phrase("unknown", "inconnu") if reason == UNKNOWN_REASON else reason for reason in counts]
    title = Phrase("Leavers by reason", "Sortants par motif")
    shares = counts.div(opening, axis=0)
    panel = Panel(title=title, x_label=YEAR.title, series=lines_by_column(shares, labels), y_scale="percent")
    caption = Phrase("Leavers over the opening headcount.", "Sortants rapportés à l'effectif d'ouverture.")
    columns = [YEAR, *(Column(label, ",.0f") for label in labels)]
    return [Chart(caption, [panel]), Table(title, columns, list(counts.itertuples()), detail=True)]


def _pyramids_section(pyramids: pd.DataFrame) -> Section:
    panels = [_pyramid(axis, bands) for axis, bands in pyramids.groupby("axis")]
    caption = Phrase("The last census, in five-year bands.", "Le dernier arrêté, par tranches de cinq ans.")
    return Section(Phrase("Pyramids", "Pyramides"), [Chart(caption, panels)])


def _pyramid(axis: str, bands: pd.DataFrame) -> Panel:
    """The two commonest values of `sex`, with the first in alphabetical order on the left."""
    sexes = bands.groupby("sex")["employees"].sum().nlargest(2).sort_index().index
    sides = []
    for position, sex in enumerate(sexes):
        rows = bands[bands["sex"] == sex]
        employees = rows["employees"].to_numpy()
        side = Series(
            label=sex if sex else None,
            x=-employees if position == 0 else employees,
            y=rows["from"].to_numpy(),
            style="pyramid",
            colour=position,
        )
        sides.append(side)
    return Panel(title=name_of(axis), x_label=Phrase("Employees", "Salariés"), series=sides, x_scale="number")


def _components_section(pca: pd.DataFrame) -> Section:
    """The loadings on the first four components, and a chart if there are two or more."""
    loadings = pca.pivot(index="variable", columns="component", values="loading").iloc[:, :_MOST_COMPONENTS]
    shares = pca.groupby("component")["variance_share"].first()
    axis_names = [Phrase("Axis {n} ({s:.0%})", "Axe {n} ({s:.0%})", n=number, s=shares[number]) for number in loadings]
    text = Phrase(
        "Normed principal components of the numeric covariates. Figures are correlations with each axis. The outcomes "
        "are supplementary: they do not shape the axes.",
        "Analyse en composantes principales normée des variables numériques. Les chiffres sont les corrélations avec "
        "chaque axe. Les résultats sont en supplémentaire : ils ne construisent pas les axes.",
    )
    columns = [COVARIATE, *(Column(name, ".2f") for name in axis_names)]
    rows = [(name_of(variable), *values) for variable, *values in loadings.itertuples()]
    blocks: list[Block] = [Paragraph(text), Table(Phrase("Correlations", "Corrélations"), columns, rows)]
    if len(axis_names) > 1:
        caption = Phrase("The axes, and the circle of correlations.", "Les axes, et le cercle des corrélations.")
        blocks.append(Chart(caption, [_variance_panel(shares), _circle_of_correlations(loadings, axis_names)]))
    return Section(Phrase("Principal components", "Composantes principales"), blocks)


def _variance_panel(shares: pd.Series) -> Panel:
    return Panel(
        title=Phrase("Share of variance", "Part de variance"),
        x_label=Phrase("Axis", "Axe"),
        series=[Series(label=None, x=shares.index.to_numpy(), y=shares.to_numpy(), style="bars")],
        y_scale="percent",
    )


def _circle_of_correlations(loadings: pd.DataFrame, axis_names: Sequence[Phrase]) -> Panel:
    """A line from the origin to each variable's loadings on the first two components, inside the unit circle."""
    lines = []
    for colour, (variable, x, y) in enumerate(loadings.iloc[:MOST_LINES, :2].itertuples()):
        lines.append(Series(label=name_of(variable), x=np.array([0, x]), y=np.array([0, y]), colour=colour))
    angles = np.linspace(0, 2 * np.pi, _POINTS_OF_A_CIRCLE)
    lines.append(guide(np.cos(angles), np.sin(angles)))
    # A panel's title stands for its vertical axis.
    return Panel(title=axis_names[1], x_label=axis_names[0], series=lines, x_scale="like_y")
