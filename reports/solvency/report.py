"""The report of `sojourn solvency`."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from sojourn.common.phrases import Phrase, Text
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
from sojourn.simulation.solvency.balance import Workings

_NAMES = {
    "first_primary_deficit": ("First primary deficit", "Premier déficit primaire", ".0f"),
    "first_reserve_decline": ("First decline of the reserve", "Première baisse de la réserve", ".0f"),
    "return_to_surplus": ("Return to surplus", "Retour à l'excédent", ".0f"),
    "depletion_year": ("Depletion", "Épuisement", ".0f"),
    "actuarial_balance": ("Actuarial balance", "Solde actuariel", "+.2%"),
    "actuarial_balance_with_target": ("With the closing target", "Avec la réserve cible", "+.2%"),
    "change": ("Change", "Écart", "+.2%"),
    "contribution_rise": ("Rise in the contribution rate", "Hausse du taux de cotisation", ".2%"),
    "benefit_cut": ("Or cut in pensions", "Ou baisse des pensions", ".1%"),
    "income": ("Income", "Ressources", MONEY),
    "outgo": ("Outgo", "Charges", MONEY),
    "investment_income": ("Interest", "Intérêts", MONEY),
    "closing_reserve": ("Closing reserve", "Réserve de clôture", MONEY),
    "income_rate": ("Income rate", "Taux de ressources", ".2%"),
    "cost_rate": ("Cost rate", "Taux de charges", ".2%"),
    "balance_rate": ("Primary balance, over payroll", "Solde primaire, sur l'assiette", "+.2%"),
    "reserve_ratio": ("Reserve, in years of outgo", "Réserve, en années de charges", ".2f"),
    "demographic_ratio": ("Demographic ratio", "Ratio démographique", ".2f"),
    "economic_ratio": ("Economic ratio", "Ratio économique", ".2f"),
    "depleted": ("Chance of depletion", "Probabilité d'épuisement", ".1%"),
}
COLUMNS = {name: Column(Phrase(en, fr), spec) for name, (en, fr, spec) in _NAMES.items()}
_DATES = list(COLUMNS)[:4]
_SCENARIO, _MOST_LINES = Column(Phrase("Scenario", "Scénario")), 8
_METHOD = (
    Phrase(
        "Flows are paid at mid-year. The actuarial balance is the opening reserve plus the present value of income "
        "less outgo, over the present value of payroll. The closing target adds a reserve to be held at the end of "
        "the period.",
        "Les flux sont payés en milieu d'année. Le solde actuariel rapporte la réserve initiale, augmentée de la "
        "valeur actuelle des ressources moins les charges, à la valeur actuelle de l'assiette. La réserve cible "
        "s'ajoute aux charges en fin de période.",
    ),
    Phrase(
        "The rise, in points of payroll, or the cut brings that balance to zero if applied from the first year. A "
        "negative one is a margin. The reserve may still run out on the way; below zero it is a debt, at the same "
        "rate.",
        "La hausse, en points d'assiette, ou la baisse annule ce solde si elle s'applique dès la première année. "
        "Négative, c'est une marge. La réserve peut néanmoins s'épuiser en chemin ; négative, c'est une dette au "
        "même taux.",
    ),
    Phrase(
        "The demographic ratio is contributors over retirees plus half the survivors. The economic ratio is mean "
        "outgo over mean income, on those numbers. A year is in surplus when the first exceeds the second.",
        "Le ratio démographique rapporte les cotisants aux retraités augmentés de la moitié des réversataires. Le "
        "ratio économique rapporte la charge moyenne à la ressource moyenne. L'année est excédentaire quand le "
        "premier dépasse le second.",
    ),
)


def solvency_report(workings: Workings) -> Document:
    summary, tables = workings.result.summary, workings.result.tables
    yearly = {name: rows.set_index("year") for name, rows in tables["solvency"].groupby("scenario", sort=False)}
    first = yearly[summary["scenario"]]
    digests: list[tuple[Text, object]] = [(f"SHA-256, {each.name}", each.sha256) for each in workings.audits]
    data = [block for audit in workings.audits for block in audit_blocks(audit)]
    sections = [
        Section(Phrase("Summary", "Synthèse"), [*_summary(workings), _course(first), *notice_blocks(workings.notices)]),
        *(
            [Section(Phrase("Scenarios and reforms", "Scénarios et réformes"), _side_by_side(yearly, tables["scores"]))]
            if len(yearly) > 1
            else []
        ),
        *(
            [Section(Phrase("Random returns", "Rendements aléatoires"), _fan(first, workings))]
            if "fan" in tables
            else []
        ),
        Section(Phrase("Method", "Méthode"), [*map(Paragraph, _METHOD), *_details(first, tables["solvency"])]),
        Section(Phrase("Data", "Données"), [*data, Facts([*changed_settings(workings.settings), *digests])]),
    ]
    subtitle = Phrase(
        "{name}, {first} to {last}",
        "{name}, de {first} à {last}",
        name=summary["scenario"],
        first=str(summary["first_year"]),
        last=str(summary["last_year"]),
    )
    title = Phrase("Solvency of a scheme", "Solvabilité d'un régime")
    return Document(title, subtitle, SYNTHETIC if summary["synthetic"] else None, sections)


def _summary(workings: Workings) -> list[Block]:
    summary, never = (
        workings.result.summary,
        Phrase("Not by {year}", "Pas d'ici {year}", year=str(workings.result.summary["last_year"])),
    )
    names = ("actuarial_balance", "contribution_rise", "benefit_cut")
    ends = {
        "": Phrase("None", "Aucune"),
        "_with_target": Phrase("{n:year|years} of outgo", "{n:année|années} de charges", n=workings.settings.target),
    }
    return [
        Facts([(COLUMNS[name].title, str(summary[name]) if summary[name] else never) for name in _DATES]),
        Table(
            Phrase("Over {n:year|years}", "Sur {n:an|ans}", n=summary["years"]),
            [Column(Phrase("Closing reserve aimed at", "Réserve cible")), *(COLUMNS[name] for name in names)],
            [(label, *(summary[name + suffix] for name in names)) for suffix, label in ends.items()],
        ),
    ]


def _lines(table: pd.DataFrame, *names: str) -> list[Series]:
    return [
        Series(
            COLUMNS[name].title if len(names) > 1 else None, table.index.to_numpy(), _shown(table, name), colour=colour
        )
        for colour, name in enumerate(names)
    ]


def _shown(table: pd.DataFrame, name: str) -> np.ndarray:
    """A debt is no reserve, and would dwarf it."""
    return (table[name].clip(lower=0) if name == "reserve_ratio" else table[name]).to_numpy()


def _course(table: pd.DataFrame) -> Chart:
    panels = [
        Panel(
            Phrase("Shares of payroll", "En part de l'assiette"),
            YEAR.title,
            _lines(table, "income_rate", "cost_rate"),
            "percent",
        ),
        Panel(COLUMNS["reserve_ratio"].title, YEAR.title, _lines(table, "reserve_ratio")),
        Panel(COLUMNS["balance_rate"].title, YEAR.title, _lines(table, "balance_rate"), "percent"),
    ]
    if "demographic_ratio" in table and table["demographic_ratio"].notna().any():
        panels.append(Panel("Ratios", YEAR.title, _lines(table, "demographic_ratio", "economic_ratio")))
    return Chart(Phrase("The course of the scheme.", "La trajectoire du régime."), panels)


def _side_by_side(yearly: Mapping[str, pd.DataFrame], scores: pd.DataFrame) -> list[Block]:
    scores = scores.astype(dict.fromkeys(_DATES, float))
    panels = [
        Panel(
            COLUMNS[name].title,
            YEAR.title,
            [
                Series(
                    scenario,
                    table.index.to_numpy(),
                    _shown(table, name),
                    colour=colour,
                )
                for colour, (scenario, table) in enumerate(list(yearly.items())[:_MOST_LINES])
            ],
            "percent" if name == "balance_rate" else "number",
        )
        for name in ("balance_rate", "reserve_ratio")
    ]
    caption = Phrase("The first {n} scenarios.", "Les {n} premiers scénarios.", n=min(len(yearly), _MOST_LINES))
    return [
        *(
            Table.of(title, scores, {"scenario": _SCENARIO} | {name: COLUMNS[name] for name in names})
            for title, names in (
                (Phrase("Scores, against the first", "Soldes, face au premier"), list(COLUMNS)[4:9]),
                ("Dates", _DATES),
            )
        ),
        *(Chart(caption, [panel]) for panel in panels),
    ]


def _fan(table: pd.DataFrame, workings: Workings) -> list[Block]:
    fan, settings = workings.result.tables["fan"].set_index("year"), workings.settings
    ratios = fan.filter(regex="^p").div(table["outgo"].where(table["outgo"] > 0), axis=0).clip(lower=0)
    years, median = fan.index.to_numpy(), ratios["p50"].to_numpy()
    bands = [
        Series(None, years, median, band=(ratios[low].to_numpy(), ratios[high].to_numpy()))
        for low, high in (("p5", "p95"), ("p25", "p75"))
    ]
    caption = Phrase(
        "The median, and the middle 50% and 90% of {n} paths. Returns are lognormal and independent, with a standard "
        "deviation of {sd:.1%}. The flows are not random.",
        "La médiane, et 50 % puis 90 % des {n} trajectoires. Les rendements sont log-normaux et indépendants, "
        "d'écart type {sd:.1%}. Les flux ne sont pas aléatoires.",
        n=settings.simulations,
        sd=settings.volatility,
    )
    reached = [
        (
            Phrase("Depleted in {share:.0%} of paths by", "Épuisée dans {share:.0%} des cas en", share=share),
            str(years[rows.argmax()]) if rows.any() else None,
        )
        for share in (0.05, 0.5, 0.95)
        for rows in [fan["depleted"].to_numpy() >= share]
    ]
    columns = {"year": YEAR} | {name: Column(name, MONEY) for name in ratios} | {"depleted": COLUMNS["depleted"]}
    return [
        Chart(
            caption,
            [
                Panel(COLUMNS["reserve_ratio"].title, YEAR.title, bands),
                Panel(COLUMNS["depleted"].title, YEAR.title, _lines(fan, "depleted"), "percent"),
            ],
        ),
        Facts(reached),
        Table.of(
            Phrase("Quantiles of the reserve", "Quantiles de la réserve"), fan.reset_index(), columns, sheet_only=True
        ),
    ]


def _details(table: pd.DataFrame, every: pd.DataFrame) -> list[Block]:
    money = ["income", "outgo", "investment_income", "closing_reserve"]
    scale, title = in_units(Phrase("Year by year", "Année par année"), table["outgo"].max() / 200)
    columns = {"year": YEAR} | {name: COLUMNS[name] for name in (*money, "income_rate", "cost_rate", "reserve_ratio")}
    return [
        Table.of(title, table.assign(**table[money] / scale).reset_index(), columns, detail=True),
        Table.of(
            Phrase("Every scenario", "Tous les scénarios"), every, {"scenario": _SCENARIO} | columns, sheet_only=True
        ),
    ]
