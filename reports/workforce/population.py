"""The panel: rows, flags, movements, pyramids and principal components."""

import numpy as np
import pandas as pd

from sojourn.common.phrases import Phrase
from sojourn.estimation.workforce.workings import Workings
from sojourn.records.census.flags import FLAGS
from sojourn.reports.document.model import Block, Chart, Column, Panel, Paragraph, Section, Series, Table
from sojourn.reports.shared.sections import YEAR, audit_blocks
from sojourn.reports.workforce.names import COVARIATE, name_of

_EMPLOYEES = Phrase("Employees", "Salariés")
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


def data_section(workings: Workings) -> Section:
    audits, blocks = workings.panel.audits, list[Block]()
    if len(audits) == 1:
        blocks += audit_blocks(audits[0])
    else:
        fates = [
            ("Read", "Lues"),
            ("Used", "Utilisées"),
            ("Merged", "Fusionnées"),
            ("Outside", "Hors fenêtre"),
            ("Rejected", "Rejetées"),
        ]
        columns = [Column(Phrase("File", "Fichier")), *(Column(Phrase(*fate), ",.0f") for fate in fates)]
        blocks.append(
            Table(
                Phrase("Reconciliation of rows", "Rapprochement des lignes"),
                columns,
                [(each.name, *each.counts().values()) for each in audits],
            )
        )
    if len(counts := workings.tables["flags"]["flag"].value_counts(sort=False)):
        columns = [Column(Phrase("Flag", "Anomalie")), Column(Phrase("Rows", "Lignes"), ",.0f")]
        blocks.append(
            Table(
                Phrase("Rows listed in flags.csv", "Lignes listées dans flags.csv"),
                columns,
                [(FLAGS[name], n) for name, n in counts.items()],
            )
        )
    return Section(Phrase("Data", "Données"), blocks)


def population_section(workings: Workings) -> Section:
    tables = workings.tables
    parts = [_movements(tables["movements"], tables.get("leavers"))] if "movements" in tables else []
    parts += [_pyramids(tables["pyramids"])] if "pyramids" in tables else []
    return Section("Population", [], parts + ([_components(tables["pca"])] if "pca" in tables else []))


def _movements(table: pd.DataFrame, leavers: pd.DataFrame | None) -> Section:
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
    blocks: list[Block] = [Paragraph(text), Table.of(title, table, columns)]
    if leavers is not None:
        wide = leavers.pivot(index="year", columns="reason", values="leavers").reindex(table["year"]).fillna(0)
        wide = wide[wide.sum().sort_values(ascending=False).index]
        labels = [Phrase("unknown", "inconnu") if reason == "?" else reason for reason in wide]
        opening = table["opening"].to_numpy()
        lines = [
            Series(label, wide.index.to_numpy(), wide.iloc[:, n].to_numpy() / opening, colour=n)
            for n, label in enumerate(labels[:8])
        ]
        by_reason = Phrase("Leavers by reason", "Sortants par motif")
        caption = Phrase("Leavers over the opening headcount.", "Sortants rapportés à l'effectif d'ouverture.")
        blocks.append(Chart(caption, [Panel(by_reason, YEAR.title, lines, "percent")]))
        blocks.append(
            Table(by_reason, [YEAR, *(Column(label, ",.0f") for label in labels)], list(wide.itertuples()), detail=True)
        )
    return Section(title, blocks)


def _pyramids(table: pd.DataFrame) -> Section:
    panels = []
    for axis, bands in table.groupby("axis"):
        sides = bands.groupby("sex")["employees"].sum().nlargest(2).sort_index().index
        series = [
            Series(sex or None, (2 * n - 1) * part["employees"].to_numpy(), part["from"].to_numpy(), "pyramid", n)
            for n, sex in enumerate(sides)
            for part in [bands[bands["sex"] == sex]]
        ]
        panels.append(Panel(name_of(axis), _EMPLOYEES, series, x_scale="number"))
    caption = Phrase("The last census, in five-year bands.", "Le dernier arrêté, par tranches de cinq ans.")
    return Section(Phrase("Pyramids", "Pyramides"), [Chart(caption, panels)])


def _components(table: pd.DataFrame) -> Section:
    loadings = table.pivot(index="variable", columns="component", values="loading").iloc[:, :4]
    shares = table.groupby("component")["variance_share"].first()
    heads = [Phrase("Axis {n} ({s:.0%})", "Axe {n} ({s:.0%})", n=n, s=shares[n]) for n in loadings]
    text = Phrase(
        "Normed principal components of the numeric covariates. Figures are correlations with each axis. The outcomes "
        "are supplementary: they do not shape the axes.",
        "Analyse en composantes principales normée des variables numériques. Les chiffres sont les corrélations avec "
        "chaque axe. Les résultats sont en supplémentaire : ils ne construisent pas les axes.",
    )
    rows = [(name_of(name), *values) for name, *values in loadings.itertuples()]
    blocks: list[Block] = [
        Paragraph(text),
        Table(Phrase("Correlations", "Corrélations"), [COVARIATE, *(Column(head, ".2f") for head in heads)], rows),
    ]
    if len(heads) > 1:
        arrows = [
            Series(name, np.array([0, x]), np.array([0, y]), colour=n) for n, (name, x, y, *_) in enumerate(rows[:8])
        ]
        turn = np.linspace(0, 2 * np.pi, 90)
        panels = [
            Panel(
                Phrase("Share of variance", "Part de variance"),
                Phrase("Axis", "Axe"),
                [Series(None, shares.index.to_numpy(), shares.to_numpy(), "bars")],
                "percent",
            ),
            Panel(
                heads[1], heads[0], [*arrows, Series(None, np.cos(turn), np.sin(turn), "dashed", 6)], x_scale="like_y"
            ),
        ]
        blocks.append(
            Chart(
                Phrase("The axes, and the circle of correlations.", "Les axes, et le cercle des corrélations."), panels
            )
        )
    return Section(Phrase("Principal components", "Composantes principales"), blocks)
