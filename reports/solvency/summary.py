"""The first page of the solvency report: the balance, when the reserve runs out, and what would restore it."""

from collections.abc import Mapping
from typing import Any

from sojourn.common.phrases import Phrase, joined
from sojourn.reports.document.model import Block, Figure, Figures, Number, Paragraph
from sojourn.reports.solvency.names import DATES, SCENARIOS, SCORES
from sojourn.simulation.projection.messages.results import scenario_title
from sojourn.simulation.solvency.balance import SolvencyRun


def summary_blocks(run: SolvencyRun, unit: float) -> list[Block]:
    """An amount of 1 in the results is worth `unit`."""
    summary = run.result.summary
    sentences = [_deficit_sentence(summary), _reserve_sentence(summary, run.settings.reserve), _cure_sentence(summary)]
    blocks: list[Block] = [_headline(summary, unit, run.settings.reserve), Paragraph(joined(*sentences))]
    if "depletion_probability" in summary:
        text = Phrase(
            "With random returns, the reserve has run out by {year} in {share:.1%} of the paths.",
            "Avec des rendements aléatoires, les réserves sont épuisées d'ici {year} dans {share:.1%} des simulations.",
            year=str(summary["last_year"]),
            share=summary["depletion_probability"],
        )
        blocks.append(Paragraph(text))
    balances = run.result.tables["scores"].set_index("scenario")["actuarial_balance"]
    if len(balances) > 1:
        text = Phrase(
            "Over the {n} scenarios, the actuarial balance ranges from {low:+.2%} (“{worst}”) to {high:+.2%} "
            "(“{best}”). The section “{section}” compares them.",
            "Sur les {n} scénarios étudiés, le solde actuariel va de {low:+.2%} (« {worst} ») à {high:+.2%} "
            "(« {best} »). Ils sont comparés dans la section « {section} ».",
            n=len(balances),
            low=balances.min(),
            worst=scenario_title(balances.idxmin()),
            high=balances.max(),
            best=scenario_title(balances.idxmax()),
            section=SCENARIOS,
        )
        blocks.append(Paragraph(text))
    return blocks


def _headline(summary: Mapping[str, Any], unit: float, reserve: float) -> Figures:
    """The year of depletion is a headline only for a scheme that has a reserve to deplete."""
    period = Phrase("Of payroll, over {n:year|years}", "De la masse salariale, sur {n:an|ans}", n=summary["years"])
    shortfall = summary["unfunded_obligation"] * unit
    title = Phrase("Unfunded obligation", "Besoin de financement")
    if shortfall <= 0:
        title = Phrase("Surplus", "Excédent de financement")
    valued = Phrase("Present value, start of {year}", "Valeur actuelle début {year}", year=str(summary["first_year"]))
    figures = [
        Figure(SCORES["actuarial_balance"].title, Number(summary["actuarial_balance"], "+.2%"), remark=period),
        Figure(title, abs(shortfall), remark=valued),
    ]
    if summary["depletion_year"] and reserve > 0:
        figures.append(Figure(DATES["depletion_year"].title, Number(summary["depletion_year"], ".0f")))
    else:
        figures.append(Figure(Phrase("Opening reserve", "Réserves initiales"), reserve * unit))
    return Figures(figures)


def _deficit_sentence(summary: Mapping[str, Any]) -> Phrase:
    """When the primary deficit begins, and whether it ends."""
    if summary["first_primary_deficit"] is None:
        return Phrase(
            "Income covers outgo in every year to {last}.",
            "Les ressources couvrent les dépenses chaque année jusqu'en {last}.",
            last=str(summary["last_year"]),
        )
    first = str(summary["first_primary_deficit"])
    if summary["return_to_surplus"] is None:
        return Phrase(
            "Outgo exceeds income, interest apart, in {first}, and the scheme does not return to surplus.",
            "Le solde technique est déficitaire dès {first}, sans retour à l'excédent.",
            first=first,
        )
    return Phrase(
        "Outgo exceeds income, interest apart, in {first}, and the scheme returns to surplus in {back}.",
        "Le solde technique est déficitaire en {first}, puis redevient excédentaire en {back}.",
        first=first,
        back=str(summary["return_to_surplus"]),
    )


def _reserve_sentence(summary: Mapping[str, Any], reserve: float) -> Phrase:
    """When the reserve runs out; or, if `reserve` is not positive at the start, when the scheme is in debt."""
    if summary["depletion_year"] is None:
        return Phrase(
            "The reserve has not run out by {last}.",
            "Les réserves ne sont pas épuisées à l'horizon {last}.",
            last=str(summary["last_year"]),
        )
    year = str(summary["depletion_year"])
    if reserve > 0:
        return Phrase("The reserve runs out in {year}.", "Les réserves sont épuisées en {year}.", year=year)
    return Phrase(
        "With no reserve at the start, the scheme is in debt at the end of {year}.",
        "En l'absence de réserves initiales, le régime est endetté fin {year}.",
        year=year,
    )


def _cure_sentence(summary: Mapping[str, Any]) -> Phrase:
    """The rise or the cut that restores the balance, or else the margin."""
    points = 100 * summary["contribution_rise"]
    first = str(summary["first_year"])
    if points <= 0:
        return Phrase(
            "The scheme is in balance over the period, with a margin of {points:.2f} points of contribution.",
            "Le régime est équilibré sur la période, avec une marge de {points:point|points} de cotisation.",
            points=abs(points),
        )
    cut: Phrase | str = ""
    if summary["benefit_cut"] is not None and summary["benefit_cut"] <= 1:
        cut = Phrase(
            ", or a cut of {cut:.1%} in all pensions",
            ", ou une baisse de {cut:.1%} de l'ensemble des prestations",
            cut=summary["benefit_cut"],
        )
    return Phrase(
        "Restoring the balance would take, from {first}, a rise of {points:.2f} points in the contribution rate{cut}.",
        "Le retour à l'équilibre actuariel supposerait, dès {first}, une hausse du taux de cotisation de "
        "{points:point|points}{cut}.",
        first=first,
        points=points,
        cut=cut,
    )
