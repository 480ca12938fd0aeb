"""The one page that a client reads: the amounts, why they moved, the main assumptions, and what is left to decide."""

from collections.abc import Mapping

import pandas as pd

from sojourn.common.phrases import Phrase, Text, joined, labelled
from sojourn.reports.document.headlines import spoken_amount
from sojourn.reports.document.model import Block, Figure, Figures, Paragraph
from sojourn.reports.ias19 import titles
from sojourn.reports.ias19.assumptions import main_assumptions
from sojourn.reports.ias19.method import ATTRIBUTIONS
from sojourn.reports.ias19.names import name_of, side_by_side
from sojourn.reports.ias19.results import DBO, expense_of_last_year
from sojourn.reports.shared.sections import decision_blocks
from sojourn.simulation.ias19.valuation import ValuationRun

# The causes of the change in the DBO, each with the lines of the reconciliation that it adds up.
_CAUSES = {
    Phrase("service cost", "coût des services rendus"): ["service_cost"],
    Phrase("interest", "charge d'intérêt"): ["interest"],
    Phrase("benefits paid", "prestations payées"): ["benefits_paid", "settlement_payments"],
    Phrase("changes to the plans", "modifications de régime"): ["past_service_cost", "curtailments", "settlements"],
    Phrase("transfers", "transferts"): ["transfers"],
    Phrase("experience", "écarts d'expérience"): ["experience"],
    Phrase("new demographic assumptions", "changement d'hypothèses démographiques"): ["demographic_assumptions"],
    Phrase("new financial assumptions", "changement d'hypothèses financières"): ["financial_assumptions"],
    Phrase("a new attribution", "changement de méthode d'étalement"): ["change_of_method"],
}
_NOTHING_TO_DECIDE = Phrase(
    "The checks raise no point that must be decided before these figures are used.",
    "Les contrôles ne soulèvent aucun point à trancher avant l'utilisation de ces résultats.",
)
_NOTHING_ELSE_TO_DECIDE = Phrase(
    "Apart from that source, the checks raise no point that must be decided before these figures are used.",
    "Hormis cette source, les contrôles ne soulèvent aucun point à trancher avant l'utilisation de ces résultats.",
)


def summary_blocks(run: ValuationRun, currency: str) -> list[Block]:
    blocks: list[Block] = [_headline_figures(run, currency), Paragraph(_what_was_valued(run))]
    if run.roll:
        blocks.append(Paragraph(_why_it_moved(run.result.tables["net_liability"].set_index("line"), currency)))
        blocks.append(Paragraph(_the_closed_year(run.result.summary["accounts"]["ias19"], currency)))
    days = [population.day for population in run.populations]
    blocks.append(side_by_side(Phrase("Main assumptions", "Principales hypothèses"), days, main_assumptions(run)))
    source = run.closing_basis.basis.discount_source
    blocks.append(Paragraph(_source_of_the_rate(source), quiet=True))
    nothing_more = _NOTHING_TO_DECIDE if source else _NOTHING_ELSE_TO_DECIDE
    return blocks + (decision_blocks(run.notices) or [Paragraph(nothing_more)])


def _money(amount: float, currency: str) -> Phrase:
    """An amount in a sentence, written as in the headline figures."""
    return Phrase(spoken_amount(amount, currency, "en"), spoken_amount(amount, currency, "fr"))


def _headline_figures(run: ValuationRun, currency: str) -> Figures:
    """The DBO, the net liability and next year's expense, each against last year's if there is one."""
    summary = run.result.summary
    opening_dbo = opening_liability = None
    if run.roll:
        opening_dbo = summary["roll_forward"]["opening"]
        opening_liability = summary["accounts"]["ias19"]["opening_liability"]
    last_year = expense_of_last_year(run)
    assets: Text = Phrase("No plan assets", "Aucun actif de couverture")
    if summary["assets"]:
        assets = Phrase("After plan assets of {x}", "Actifs de couverture : {x}", x=_money(summary["assets"], currency))
    return Figures(
        [
            Figure(DBO, summary["dbo"], opening_dbo),
            Figure(name_of("net_liability"), summary["net_liability"], opening_liability, remark=assets),
            Figure(
                titles.NEXT_YEAR,
                summary["next_year_expense"],
                last_year["expense"] if last_year else None,
                previous_title=Phrase("Same items last year", "Exercice clos, mêmes postes"),
                remark=Phrase("Service cost and net interest", "Coût des services rendus et intérêts nets"),
            ),
        ]
    )


def _what_was_valued(run: ValuationRun) -> Phrase:
    summary = run.result.summary
    return Phrase(
        "The valuation covers {people:person|people} and {plans:plan|plans} at {day}. It uses the projected unit "
        "credit method, and attributes benefits {attribution}.",
        "L'évaluation porte sur {people:personne|personnes} et {plans:régime|régimes} au {day}. Elle est réalisée "
        "selon la méthode des unités de crédit projetées, les droits étant étalés {attribution}.",
        people=summary["employees"],
        plans=len(run.closing_basis.assumptions.plans),
        day=run.closing_basis.basis.valuation_date,
        attribution=ATTRIBUTIONS[summary["attribution"]].name,
    )


def _why_it_moved(reconciliation: pd.DataFrame, currency: str) -> Phrase:
    """The causes that raised the DBO and those that lowered it, the largest first."""
    dbo = reconciliation["post_employment"] + reconciliation["awards"]
    effects = {cause: dbo[lines].sum() for cause, lines in _CAUSES.items()}
    ranked = sorted((cause for cause in effects if round(effects[cause])), key=lambda cause: -abs(effects[cause]))
    worded = {
        cause: Phrase("{cause} ({x})", "{cause} ({x})", cause=cause, x=_money(abs(effects[cause]), currency))
        for cause in ranked
    }
    sentences = [
        Phrase(
            "The DBO went from {opening} to {closing}.",
            "L'engagement passe de {opening} à {closing}.",
            opening=_money(dbo["opening"], currency),
            closing=_money(dbo["closing"], currency),
        )
    ]
    rises = [worded[cause] for cause in ranked if effects[cause] > 0]
    falls = [worded[cause] for cause in ranked if effects[cause] < 0]
    if rises:
        sentences.append(Phrase("It was raised by {causes}.", "Facteurs de hausse : {causes}.", causes=rises))
    if falls:
        sentences.append(Phrase("It was lowered by {causes}.", "Facteurs de baisse : {causes}.", causes=falls))
    return joined(*sentences)


def _the_closed_year(accounts: Mapping[str, float], currency: str) -> Phrase:
    """Its expense under IAS 19, and its OCI unless that is nil."""
    gain = Phrase("a gain", "un gain") if accounts["oci"] < 0 else Phrase("a loss", "une perte")
    text = Phrase(
        "The expense of the period that has closed is {x}.",
        "La charge de l'exercice clos s'élève à {x}.",
        x=_money(accounts["expense"], currency),
    )
    if not round(accounts["oci"]):
        return text
    remeasurements = Phrase(
        "Other comprehensive income takes {gain} of {x}.",
        "Les autres éléments du résultat global enregistrent {gain} de {x}.",
        gain=gain,
        x=_money(abs(accounts["oci"]), currency),
    )
    return joined(text, remeasurements)


def _source_of_the_rate(source: str | None) -> Phrase:
    title = Phrase("Source of the discount rate", "Source du taux d'actualisation")
    return labelled(title, source or Phrase("to be stated.", "à préciser."))
