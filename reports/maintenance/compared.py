"""The dossier's comparisons with a reference table and an earlier bundle, and its prudence section."""

import numpy as np
import pandas as pd

from sojourn.common.phrases import Phrase, Text
from sojourn.common.segments import segment_name
from sojourn.estimation.maintenance.workings import Workings
from sojourn.reports.document.model import Block, Chart, Column, Panel, Paragraph, Section, Series, Table
from sojourn.reports.maintenance.raw_laws import largest
from sojourn.reports.shared.sections import segment_table

_OURS = Phrase("This study", "Cette étude")
_OPEN = Column(Phrase("Open claims", "Sinistres ouverts"), "")
_MONEY = ",.0f"


def comparisons_section(workings: Workings) -> Section:
    parts = []
    if workings.reference and "comparison_reference" in workings.tables:
        text = Phrase(
            "{file} is read at the claims' own ages at entry, with months of {month:g} days. Residual durations and "
            "reserves stop, on both sides, when the shorter of the two laws does.",
            "{file} est lue aux âges d'entrée des sinistres, avec des mois de {month:g} jours. Durées résiduelles et "
            "provisions s'arrêtent, des deux côtés, avec la plus courte des deux lois.",
            file=workings.reference.table.audit.name,
            month=workings.settings.table_month,
        )
        other = Phrase("Reference", "Référence")
        blocks = _comparison(workings, "reference", other, "reserve_like_reference")
        parts.append(
            Section(Phrase("With the reference table", "Avec la table de référence"), [Paragraph(text), *blocks])
        )
    if "comparison_parent" in workings.tables:
        blocks = _comparison(workings, "parent", Phrase("Earlier bundle", "Bundle précédent"), "reserve")
        parts.append(Section(Phrase("With the earlier bundle", "Avec le bundle précédent"), blocks))
    none = Phrase(
        "Not tested: no reference table (--reference) or earlier bundle (--parent) was given.",
        "Non testé : ni table de référence (--reference) ni bundle précédent (--parent) n'ont été fournis.",
    )
    return Section(Phrase("Comparisons", "Comparaisons"), [_book(workings) if parts else Paragraph(none)], parts)


def _book(workings: Workings) -> Paragraph:
    with_amounts = Phrase("their daily benefit", "leur prestation journalière")
    text = Phrase(
        "Reserves here are for the claims open when observation ends, at {benefit}, discounted at {rate:.2%}, with no "
        "deductible, change of level or invalidity. They compare laws; they are not the reserves to book.",
        "Les provisions portent ici sur les sinistres ouverts en fin d'observation, pour {benefit}, actualisées à "
        "{rate:.2%}, sans franchise, changement de niveau ni invalidité. Elles comparent des lois et ne sont pas "
        "celles à comptabiliser.",
        benefit=with_amounts if "benefit" in workings.claims.spells.traits else Phrase("1 a day", "1 par jour"),
        rate=workings.settings.rate,
    )
    return Paragraph(text)


def _comparison(workings: Workings, name: str, other: Phrase, ours: str) -> list[Block]:
    by, table = workings.settings.by, workings.tables[f"comparison_{name}"]
    reserves = workings.tables["open_reserves"].dropna(subset=f"{name}_reserve")
    title = Phrase("Reserves for the open claims", "Provisions des sinistres ouverts")
    blocks: list[Block] = [_reserve_table(title, reserves, by, (ours, _OURS), (f"{name}_reserve", other))]
    panels = []
    for segment in largest(workings, workings.segments, 8):
        if len(part := workings.part(f"comparison_{name}", segment)):
            x = part["day"].to_numpy()
            lines = [
                Series(_OURS, x, part["survivors"].to_numpy()),
                Series(other, x, part["survivors_other"].to_numpy(), "dashed", 1),
            ]
            panels.append(
                Panel(segment_name(segment), Phrase("Seniority, in days", "Ancienneté, en jours"), lines, "log")
            )
    caption = Phrase("Survivors out of 10,000, log scale.", "Maintien sur 10 000, échelle logarithmique.")
    blocks += [Chart(caption, panels[start : start + 4]) for start in range(0, len(panels), 4)]
    columns = {
        "day": Column(Phrase("Day", "Jour"), ",.0f"),
        "survivors": Column(Phrase("Survivors", "Maintien"), "survivors"),
        "survivors_other": Column(other, "survivors"),
        "residual_days": Column(Phrase("Residual days", "Jours restants"), ",.1f"),
        "residual_days_other": Column(other, ",.1f"),
    }
    title = Phrase("Survivors and residual duration: {other}", "Maintien et durée résiduelle : {other}", other=other)
    shown = table[table["period"].isin([0, 1, 3, 6, 12, 24, 36])]
    return [*blocks, segment_table(title, shown, by, columns, detail=len(shown) > 24)]


def _reserve_table(title: Text, table: pd.DataFrame, by: tuple[str, ...], *sides: tuple[str, Text]) -> Table:
    columns = {"claims": _OPEN} | {key: Column(name, _MONEY) for key, name in sides}
    plain = segment_table(title, table, by, columns, total=list(columns))
    rows = [(*row, row[-2] / row[-1] - 1 if row[-1] else None) for row in plain.rows]
    return Table(title, [*plain.columns, Column(Phrase("Gap", "Écart"), "+.1%")], rows)


def prudence_section(workings: Workings) -> Section:
    settings, table = workings.settings, workings.tables["open_reserves"]
    text = Phrase(
        "The tables are best estimates, with no loading. The study states a margin of {margin:.1%} on reserves, "
        "applied by sojourn reserve --margin. It is set here against the 95% quantile of estimation error alone; "
        "chance in the claims themselves is given by sojourn reserve --quantiles.",
        "Les tables sont des meilleures estimations, sans chargement. L'étude retient une marge de {margin:.1%} sur "
        "les provisions, appliquée par sojourn reserve --margin. Elle est comparée ici au seul quantile à 95 % de "
        "l'erreur d'estimation ; l'aléa des sinistres eux-mêmes est donné par sojourn reserve --quantiles.",
        margin=settings.margin,
    )
    columns = {
        "claims": _OPEN,
        "reserve": Column(Phrase("Best estimate", "Meilleure estimation"), _MONEY),
        "estimation_error": Column(Phrase("Standard error", "Écart-type"), _MONEY),
    }
    title = Phrase("Estimation error of the incapacity reserve", "Erreur d'estimation de la provision d'incapacité")
    plain = segment_table(title, table, settings.by, columns, total=["claims", "reserve"])
    # Segments are independent, so the total's error is the root of the sum of squares.
    errors = [*table["estimation_error"], np.linalg.norm(table["estimation_error"])]
    rows = [
        (*row[:-1], error, row[-2] + 1.645 * error, row[-2] * (1 + settings.margin))
        for row, error in zip(plain.rows, errors, strict=False)
    ]
    added = [
        Column(Phrase("95% quantile", "Quantile à 95 %"), _MONEY),
        Column(Phrase("With margin", "Avec marge"), _MONEY),
    ]
    sides = (
        ("graduated_reserve", Phrase("Graduated, all ages", "Lissée, tous âges")),
        ("raw_reserve", Phrase("Raw", "Brute")),
    )
    effect = _reserve_table(
        Phrase("Effect of graduation on reserves", "Effet du lissage sur les provisions"), table, settings.by, *sides
    )
    incapacity = Table(title, [*plain.columns, *added], rows)
    return Section("Prudence", [Paragraph(text), _book(workings), incapacity, *_pending(workings), effect])


def _pending(workings: Workings) -> list[Block]:
    """The passages to come, on which the margin is judged too."""
    table = workings.tables["open_reserves"]
    error = Phrase("Standard error", "Écart-type")
    if "total_error" in table:
        text = Phrase(
            "Pending invalidity is valued on {file}, for the same daily amounts. It is {share:.0%} of the two reserves "
            "together, on which the margin is judged.",
            "L'invalidité en attente est évaluée sur {file}, pour les mêmes montants journaliers. Elle représente "
            "{share:.0%} de l'ensemble des deux provisions, sur lequel la marge est jugée.",
            file=workings.study.audits[0].name if workings.study else "",
            share=table["pending_invalidity"].sum() / max(table[["reserve", "pending_invalidity"]].sum().sum(), 1e-9),
        )
        columns = {
            "reserve": Column(Phrase("Incapacity", "Incapacité"), _MONEY),
            "pending_invalidity": Column(Phrase("Pending invalidity", "Invalidité en attente"), _MONEY),
            "total_error": Column(Phrase("Standard error of both", "Écart-type de l'ensemble"), _MONEY),
        }
    elif "passages" in table:
        text = Phrase(
            "No invalidity table was given, so the margin must cover incapacity and passages each alone. That is "
            "enough whatever their shares of the reserve.",
            "Faute de table d'invalidité, la marge doit couvrir séparément l'incapacité et les passages, ce qui suffit "
            "quelles que soient leurs parts dans la provision.",
        )
        passing = Phrase("Daily benefit expected to pass", "Prestation journalière des passages attendus")
        columns = {"passages": Column(passing, ",.1f"), "passages_error": Column(error, ",.1f")}
    else:
        return []
    *amounts, errors = columns
    title = Phrase("With the passages to come", "Avec les passages à venir")
    plain = segment_table(title, table, workings.settings.by, columns, total=amounts)
    rows = list(plain.rows)
    if len(rows) > 1:
        rows[-1] = (*rows[-1][:-1], np.linalg.norm(table[errors]))
    return [Paragraph(text), Table(title, plain.columns, rows)]
