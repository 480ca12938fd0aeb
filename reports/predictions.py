"""The report of `predict`: how the predicted rates are spread over the census. It shows no person's."""

import pandas as pd

from sojourn.common.law_names import law_title
from sojourn.common.phrases import Phrase, Text, joined
from sojourn.common.small_groups import SMALLEST_GROUP
from sojourn.reports.document.model import (
    Block,
    Column,
    Document,
    Facts,
    Figure,
    Figures,
    Number,
    Paragraph,
    Section,
    Table,
)
from sojourn.reports.document.wording import SYNTHETIC
from sojourn.reports.shared.sections import audit_blocks, decision_blocks, reproduction_blocks, warnings_section
from sojourn.settings.workforce import PredictSettings
from sojourn.simulation.workforce.predictions import COLUMN_OF_LAW, PredictionRun

_QUARTERS = (
    Phrase("Lowest quarter", "Premier quart"),
    Phrase("Second quarter", "Deuxième quart"),
    Phrase("Third quarter", "Troisième quart"),
    Phrase("Highest quarter", "Dernier quart"),
)
_RATE = ".2%"
_ABOUT_THE_RATES = Phrase(
    "The rates are those of the year after the census, averaged over the employees.",
    "Les taux portent sur l'année qui suit l'arrêté, en moyenne par salarié.",
)
_MEANINGS = {
    "turnover": Phrase(
        "Turnover is the chance of leaving for a reason that the law counts.",
        "Le turnover est la probabilité de départ pour l'un des motifs retenus par la loi d'expérience.",
    ),
    "salary_growth": Phrase(
        "Salary growth is that of full-time pay, without promotion.",
        "L'évolution des salaires s'entend à temps plein et hors promotions.",
    ),
    "promotion": Phrase(
        "Promotion is the chance of being promoted, for an employee who stays.",
        "Le taux de promotion est celui d'un salarié resté dans l'entreprise.",
    ),
}


def predictions_report(run: PredictionRun, settings: PredictSettings, synthetic: bool) -> Document:
    """The mean rates of the employees who have a prediction, the account of the rows, and the warnings."""
    rates = run.result.table[list(COLUMN_OF_LAW.values())].dropna(axis=1, how="all").dropna()
    return Document(
        title=Phrase("Workforce predictions", "Prévisions d'évolution du personnel"),
        subtitle=Phrase("For {n:employee|employees}", "Pour {n:salarié|salariés}", n=len(rates)),
        banner=SYNTHETIC if synthetic else None,
        summary=[*_rate_blocks(rates), _what_was_applied(run), *decision_blocks(run.notices)],
        sections=[
            Section(Phrase("Data", "Données"), audit_blocks(run.audit), name="data"),
            warnings_section(run.notices),
        ],
        reproduction=[*reproduction_blocks([run.audit], settings), Facts([("SHA-256, laws.bundle", run.digest)])],
        currency=None,
    )


def _what_was_applied(run: PredictionRun) -> Facts:
    laws = joined(*(law_title(model) for model in run.models), between=", ")
    facts: list[tuple[Text, object]] = [(Phrase("Laws applied", "Lois appliquées"), laws)]
    if run.years:
        facts.append((Phrase("Year of the census", "Exercice des effectifs"), ", ".join(map(str, run.years))))
    return Facts(facts)


def _rate_blocks(rates: pd.DataFrame) -> list[Block]:
    """The mean of each rate, and its mean in each quarter of the employees if each has enough of them."""
    if len(rates) < SMALLEST_GROUP:
        return [Paragraph(Phrase("Too few people to describe.", "Effectif trop faible pour être décrit."))]
    titles = {column: law_title(law) for law, column in COLUMN_OF_LAW.items() if column in rates}
    means = Figures([Figure(title, Number(rates[column].mean(), _RATE)) for column, title in titles.items()])
    blocks: list[Block] = [means, Paragraph(joined(_ABOUT_THE_RATES, *(_MEANINGS[column] for column in titles)))]
    if len(rates) >= len(_QUARTERS) * SMALLEST_GROUP:
        rows = []
        for column, title in titles.items():
            quarter = pd.qcut(rates[column].rank(method="first"), len(_QUARTERS), labels=False)
            rows.append((title, *rates[column].groupby(quarter).mean()))
        columns = [Column(Phrase("Law", "Loi")), *(Column(title, _RATE) for title in _QUARTERS)]
        caption = Phrase(
            "Mean rates, with employees ranked by each", "Taux moyens, salariés classés par taux croissant"
        )
        blocks.append(Table(caption, columns, rows))
    return blocks
