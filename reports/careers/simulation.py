"""The report of `sojourn simulate`. It holds totals only, never a career."""

import numpy as np
import pandas as pd

from sojourn.common.phrases import Phrase, Text
from sojourn.reports.careers.names import name_of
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
)
from sojourn.reports.document.wording import SYNTHETIC
from sojourn.reports.shared.sections import MONEY, YEAR, audit_blocks, changed_settings, in_units, notice_blocks
from sojourn.simulation.careers.payroll import BIN
from sojourn.simulation.careers.simulation import Workings

_MOST_STATES = 8
_STATE, _HEADCOUNT = Column(Phrase("State", "État")), Column(Phrase("Headcount", "Effectif"), MONEY)
_SIMULATED, _OBSERVED = Phrase("Simulated", "Simulé"), Phrase("Observed", "Observé")


def simulation_report(workings: Workings) -> Document:
    summary, tables = workings.result.summary, workings.result.tables
    facts: list[tuple[Text, object]] = [
        (Phrase("Start", "Départ"), summary["start"]),
        (Phrase("Periods simulated", "Périodes simulées"), summary["periods"]),
        (Phrase("Careers carried on", "Carrières prolongées"), summary["people"]),
        (Phrase("Entrants drawn", "Entrants tirés"), summary["entrants"]),
    ]
    sections = [Section(Phrase("Summary", "Synthèse"), [Facts(facts), *notice_blocks(workings.notices)])]
    if "payroll" in tables and len(tables["payroll"]):
        sections.append(Section(Phrase("Payroll", "Masse salariale"), _payroll(tables["payroll"], workings)))
        sections.append(
            Section(
                Phrase("Distribution of indices", "Distribution des indices"), _indices(tables["index_distribution"])
            )
        )
    sections.append(Section(Phrase("Shares by state", "Répartition par état"), _shares(workings)))
    if "alignment" in tables:
        columns = {
            "year": YEAR,
            "event": Column(Phrase("Event", "Événement")),
            "target": Column(Phrase("Target", "Cible"), MONEY),
            "unaligned": Column(Phrase("By the laws", "Selon les lois"), MONEY),
            "simulated": Column(_SIMULATED, MONEY),
            "odds_factor": Column(Phrase("Factor on the odds", "Facteur sur les cotes"), ".3f"),
        }
        title = Phrase("Alignment", "Calage")
        sections.append(
            Section(title, [Table.of(title, tables["alignment"], columns, detail=len(tables["alignment"]) > 30)])
        )
    digests: list[tuple[Text, object]] = [(f"SHA-256, {each['name']}", each["sha256"]) for each in summary["inputs"]]
    sections.append(
        Section(
            Phrase("Data", "Données"),
            [*audit_blocks(workings.audits[0]), Facts(digests + changed_settings(workings.settings))],
        )
    )
    subtitle = Phrase("From {start}", "À partir de {start}", start=summary["start"])
    return Document(
        Phrase("Simulated careers", "Carrières simulées"),
        subtitle,
        SYNTHETIC if summary["synthetic"] else None,
        sections,
    )


def _shares(workings: Workings) -> list[Block]:
    shares, calendar, civil = workings.result.tables["shares"], workings.calendar, "payroll" in workings.result.tables
    times = 1970 + (workings.periods + 1) / (calendar.per_year or 1) if calendar.dated else workings.periods
    axis, observed, panels = YEAR.title if calendar.dated else Phrase("Period", "Période"), "observed" in shares, []
    for state in shares.groupby("state")["share"].mean().nlargest(_MOST_STATES).index:
        rows = shares[shares["state"] == state]
        series = [Series(_SIMULATED if observed else None, times, rows["share"].to_numpy())]
        series += [Series(_OBSERVED, times, rows["observed"].to_numpy(), "points", 1)] if observed else []
        panels.append(Panel(name_of(state) if civil else state, axis, series, "percent"))
    columns = {
        "period": Column(Phrase("Period", "Période")),
        "state": _STATE,
        "headcount": _HEADCOUNT,
        "share": Column(_SIMULATED, ".2%"),
    }
    columns |= {"observed": Column(_OBSERVED, ".2%")} if observed else {}
    shown = shares.assign(
        period=shares["period"].astype(str), state=shares["state"].map(name_of) if civil else shares["state"]
    )
    last = shown.dropna(subset="observed" if observed else "share")["period"].iloc[-1:]
    return [
        Chart(
            Phrase(
                "The share of people in each of the main states.",
                "Part des personnes dans chacun des principaux états.",
            ),
            panels,
        ),
        Table.of(Phrase("In the last period", "À la dernière période"), shown[shown["period"].isin(last)], columns),
        Table.of(Phrase("In each period", "À chaque période"), shown, columns, sheet_only=True),
    ]


def _payroll(payroll: pd.DataFrame, workings: Workings) -> list[Block]:
    whole = payroll[payroll["category"] == "all"]
    titles: dict[str, Text] = {
        "payroll": Phrase("Index pay", "Traitements"),
        "gvt": "GVT",
        "rmpp": "RMPP",
        "rotation": Phrase("Rotation", "Taux de rotation"),
    }

    def lines(name: str, scale: float = 1) -> list[Series]:
        groups = enumerate(payroll.groupby("category", sort=False))
        return [
            Series(name_of(category), rows["year"].to_numpy(), rows[name].to_numpy() / scale, colour=colour)
            for colour, (category, rows) in groups
        ]

    scale, heading = in_units(titles["payroll"], whole["payroll"].fillna(0).max())
    panels = [Panel(heading, YEAR.title, lines("payroll", scale)), Panel("RMPP", YEAR.title, lines("rmpp"), "percent")]
    panels += [
        Panel(titles[name], YEAR.title, [Series(None, whole["year"].to_numpy(), whole[name].to_numpy())], "percent")
        for name in ("gvt", "rotation")
    ]
    text = Phrase(
        "GVT is the growth of the mean index of all who are paid at each year-end, and RMPP that of those paid at "
        "both. Rotation is half the entries and exits, unpaid leave included, over the headcount. People leave at "
        "{age:g}, or on invalidity; nobody dies. The index point stays at {point:.4f} a year.",
        "Le GVT est la croissance de l'indice moyen des agents rémunérés à chaque fin d'année, la RMPP celle des "
        "présents aux deux dates. La rotation est la demi-somme des entrées et sorties, congés non rémunérés compris, "
        "rapportée à l'effectif. Les agents sortent à {age:g} ans ou en invalidité ; nul ne décède. Le point reste à "
        "{point:.4f} par an.",
        age=workings.settings.exit_age,
        point=workings.result.summary["index_point"],
    )
    columns = {
        "headcount": _HEADCOUNT,
        "mean_index": Column(Phrase("Mean index", "Indice moyen"), ".1f"),
        "payroll": Column(titles["payroll"], MONEY),
    }
    columns |= {"bonuses": Column(Phrase("Bonuses", "Primes"), MONEY)} | {
        name: Column(titles[name], ".2%") for name in ("gvt", "rmpp", "rotation")
    }
    means = payroll.groupby("category", sort=False)[list(columns)].mean().reset_index()
    category = {"category": Column(Phrase("Category", "Catégorie"))}
    return [
        Chart(Phrase("The payroll and what moves it.", "La masse salariale et ses déterminants."), panels),
        Paragraph(text),
        Table.of(
            Phrase("Yearly means", "Moyennes annuelles"),
            means.assign(category=means["category"].map(name_of)),
            category | columns,
        ),
        Table.of(Phrase("By year", "Par année"), whole, {"year": YEAR} | columns, detail=len(whole) > 12),
    ]


def _indices(spread: pd.DataFrame) -> list[Block]:
    years, panels = spread["year"].unique(), []
    for year in dict.fromkeys(years[[0, len(years) // 2]] if len(years) else ()):
        shares = spread[spread["year"] == year].pivot(index="index_from", columns="category", values="share")
        shares = shares.reindex(np.arange(shares.index.min() - BIN, shares.index.max() + 2 * BIN, BIN)).fillna(0)
        series = [
            Series(name, shares.index.to_numpy() + BIN / 2, shares[name].to_numpy(), colour=1 + "ABC".index(name))
            for name in shares
        ]
        panels.append(Panel(str(year), Phrase("Index", "Indice majoré"), series, "percent", x_scale="number"))
    caption = Phrase(
        "Each category's staff, by bands of {n} points.",
        "Agents de chaque catégorie, par tranches de {n} points.",
        n=BIN,
    )
    return [Chart(caption, panels)] if panels else []
