"""The risks to which the plans expose the entity (IAS 19.139(b)), as far as the valuation can tell them."""

from sojourn.common.phrases import Phrase, Text
from sojourn.reports.document.model import Facts, Paragraph, Section
from sojourn.reports.ias19 import titles
from sojourn.reports.ias19.names import name_of
from sojourn.simulation.ias19.valuation import ValuationRun

_INTRODUCTION = Phrase(
    "The entity bears the cost of any gap between the assumptions and what happens. These risks follow from the nature "
    "of its plans. Any that are particular to it, and any concentration of risk, are for it to add.",
    "L'entité supporte le coût de tout écart entre les hypothèses et la réalité. Les risques ci-dessous découlent de "
    "la nature de ses régimes ; il lui appartient d'y ajouter ses risques propres et les concentrations éventuelles.",
)
_RATES = (
    Phrase("Interest rates", "Taux d'intérêt"),
    Phrase(
        "A fall in bond yields raises the obligation, and the more so the longer its duration.",
        "Une baisse des rendements obligataires accroît l'engagement, d'autant plus que sa duration est longue.",
    ),
)
_SALARIES = (
    Phrase("Salaries and charges", "Salaires et charges"),
    Phrase(
        "Benefits follow future pay. Higher pay rises, inflation or charges add to rights that are already earned.",
        "Les prestations dépendent des salaires futurs. Une hausse des salaires, de l'inflation ou des charges "
        "patronales renchérit les droits déjà acquis.",
    ),
)
_TURNOVER = (
    name_of("turnover"),
    Phrase(
        "Those who leave early lose all or part of their rights, so fewer departures than assumed raise the cost.",
        "Un départ avant le terme fait perdre tout ou partie des droits : des sorties moins nombreuses que prévu "
        "alourdissent le coût des régimes.",
    ),
)
_RULES = (
    Phrase("Law and agreements", "Législation et conventions"),
    Phrase(
        "A reform of retirement ages, or a new agreement, changes the date or the amount of the benefits.",
        "Une réforme des retraites ou une évolution conventionnelle modifie l'échéance ou le montant des prestations.",
    ),
)
_LONGEVITY = (
    Phrase("Longevity", "Longévité"),
    Phrase(
        "Pensions are paid for life, so longer lives raise the obligation.",
        "Les rentes étant viagères, un allongement de la durée de vie accroît l'engagement.",
    ),
)
_INDEXATION = (
    name_of("indexation"),
    Phrase(
        "Some benefits are indexed, and cost more if they rise faster than assumed.",
        "Certaines prestations sont revalorisées : une revalorisation supérieure à l'hypothèse en accroît le coût.",
    ),
)
_ASSETS = (
    name_of("assets"),
    Phrase(
        "A return below the discount rate, or a fall in the value of the assets, raises the net liability.",
        "Un rendement inférieur au taux d'actualisation, ou une baisse de la valeur des actifs, accroît la provision.",
    ),
)
_CASH = (
    Phrase("Liquidity", "Liquidité"),
    Phrase(
        "With no plan assets, the entity pays the benefits from its own cash, in amounts that vary from year to year.",
        "En l'absence d'actifs de couverture, l'entité règle les prestations sur sa trésorerie, pour des montants "
        "irréguliers d'une année à l'autre.",
    ),
)


def risks_section(run: ValuationRun) -> Section:
    """Only the risks that these plans, members and assets give rise to."""
    basis = run.closing_basis.basis
    has_employees = run.populations[0].employees > 0
    plans = run.closing_basis.assumptions.plans
    follows_pay = not all(plan.is_award for plan in plans) or any(award.months for award in basis.award)
    risks: list[tuple[Text, object]] = [_RATES]
    if has_employees and follows_pay:
        risks.append(_SALARIES)
    if has_employees:
        risks += [_TURNOVER, _RULES]
    if basis.annuity:
        risks.append(_LONGEVITY)
    if any(plan.indexation for plan in basis.award) or any(plan.indexation for plan in basis.annuity):
        risks.append(_INDEXATION)
    risks.append(_ASSETS if basis.accounts.assets else _CASH)
    return Section(titles.RISKS, [Paragraph(_INTRODUCTION), Facts(risks)], name="risks")
