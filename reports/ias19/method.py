"""The purpose and scope of the valuation, and its method, in words."""

from typing import NamedTuple

from sojourn.common.phrases import Phrase, joined
from sojourn.reports.document.model import Paragraph, Section
from sojourn.reports.ias19 import titles
from sojourn.reports.ias19.names import plan_name
from sojourn.simulation.ias19.valuation import ValuationRun


class Attribution(NamedTuple):
    """How benefits are spread over service: its `name` follows "benefits are attributed", and its `rule` in full."""

    name: Phrase
    rule: Phrase


ATTRIBUTIONS = {
    "service": Attribution(
        Phrase("in proportion to service", "au prorata de l'ancienneté"),
        Phrase(
            "A benefit is earned evenly from hire to retirement: the share earned is today's service over the service "
            "at retirement. The IFRIC decision of 2021, which starts the attribution later where a scale is capped, is "
            "not applied.",
            "La prestation s'acquiert linéairement de l'embauche au départ en retraite : la part acquise est le "
            "rapport de l'ancienneté actuelle à l'ancienneté au terme. La décision de l'IFRIC de 2021, qui retarde le "
            "début de l'étalement lorsque le barème est plafonné, n'est pas appliquée.",
        ),
    ),
    "accrual": Attribution(
        Phrase("over the first years that earn them", "sur les premières années d'acquisition"),
        Phrase(
            "Let T be the least service that gives the same benefit as the service at retirement. The benefit is "
            "earned evenly over the first T years from hire. The IFRIC decision of 2021, which takes the last T years, "
            "is not applied.",
            "Soit T l'ancienneté minimale ouvrant les mêmes droits que l'ancienneté au terme. La prestation s'acquiert "
            "linéairement sur les T années qui suivent l'embauche. La décision de l'IFRIC de 2021, qui retient les T "
            "dernières années, n'est pas appliquée.",
        ),
    ),
    "ifric-2021": Attribution(
        Phrase("as in the IFRIC decision of 2021", "conformément à la décision de l'IFRIC de 2021"),
        Phrase(
            "Let T be the least service that gives the same benefit as the service at retirement. The benefit is "
            "earned evenly over the last T years before retirement, and nothing is earned before them. On a stepped "
            "scale, T is the threshold of the step reached; on a scale that is still rising, it is all the service. "
            "The decision itself deals with a capped linear scale. Its reading for stepped scales follows French "
            "practice and is confirmed by no text, so it is to be agreed with the auditor.",
            "Soit T l'ancienneté minimale ouvrant les mêmes droits que l'ancienneté au terme. La prestation s'acquiert "
            "linéairement sur les T années qui précèdent le départ, aucun droit n'étant acquis auparavant. Pour un "
            "barème par paliers, T est le seuil du palier atteint ; pour un barème encore croissant, c'est "
            "l'ancienneté au terme. La décision vise un barème linéaire plafonné. Sa transposition aux barèmes par "
            "paliers relève de la pratique de place, sans texte pour la confirmer : elle est à valider avec le "
            "commissaire aux comptes.",
        ),
    ),
}
_PROJECTED_UNIT_CREDIT = Phrase(
    "The obligation is measured by the projected unit credit method, person by person. Each benefit is projected to "
    "its date with future pay and charges, weighted by the probability that it is paid, and discounted: that is the "
    "present value of future benefits (PVFB). The defined benefit obligation (DBO) is the share of it that past "
    "service has earned, and the service cost is the share that the coming year earns. Future hires are left out.",
    "L'engagement est évalué tête par tête, selon la méthode des unités de crédit projetées. Chaque prestation est "
    "projetée à son échéance, salaire futur et charges compris, puis probabilisée et actualisée : on obtient la valeur "
    "actuelle des prestations futures (VAPF). L'engagement (DBO) en est la part acquise au titre des services passés, "
    "et le coût des services rendus la part acquise au cours de l'exercice suivant. L'évaluation est en groupe fermé.",
)
_OF_AWARDS = Phrase(
    "A long-service award is always earned evenly from hire to its date.",
    "Les médailles du travail s'acquièrent dans tous les cas linéairement, de l'embauche à la date d'attribution.",
)
_OF_VESTED_PENSIONS = Phrase(
    "A pension that leavers keep is outside that decision, and is earned over the first T years.",
    "Une rente dont les droits sont conservés en cas de départ n'entre pas dans le champ de cette décision, et "
    "s'acquiert sur les T premières années.",
)
_CONVENTIONS = Phrase(
    "Members retire on the day that they reach the assumed age. Rates act evenly, at constant force, within each year.",
    "Le départ en retraite intervient le jour où l'âge retenu est atteint. Les taux s'appliquent à intensité constante "
    "au sein de chaque année.",
)
_EXACT_INTEREST = Phrase(
    "Each payment bears interest until its own date.", "Chaque prestation porte intérêt jusqu'à sa date de versement."
)
_MID_YEAR_INTEREST = Phrase(
    "For the interest cost, the year's benefits are taken as paid at mid-year.",
    "Pour la charge d'intérêt, les prestations de l'exercice sont supposées versées en milieu d'année.",
)
_FITTED_LAWS = Phrase(
    "Fitted laws are applied afresh each year, as age, service, category and salary move. With promotions, each "
    "employee is shared among the categories by the probability of being in each, at the mean salary of the careers "
    "that lead there. Nothing is drawn at random.",
    "Les lois ajustées sont appliquées année par année, en fonction de l'âge, de l'ancienneté, de la catégorie et du "
    "salaire projetés. En présence de promotions, chaque salarié est réparti entre les catégories selon sa probabilité "
    "d'y appartenir, au salaire moyen des carrières qui y conduisent. Le calcul est déterministe.",
)
_LIMITS = Phrase(
    "No other benefit is valued, and no tax effect. The results rest on the records and the terms of the plans as they "
    "were supplied, and on assumptions that are the entity's responsibility. They are estimates for the accounts, and "
    "not a price at which the obligation could be settled or transferred.",
    "Aucun autre avantage n'est évalué, et les effets d'impôt ne sont pas traités. Les résultats reposent sur les "
    "données et la description des régimes communiquées, ainsi que sur des hypothèses qui relèvent de la "
    "responsabilité de l'entité. Il s'agit d'estimations à finalité comptable, et non d'un prix de liquidation ou de "
    "transfert des engagements.",
)


def scope_section(run: ValuationRun) -> Section:
    """What the report is for, which plans and dates it covers, and what it does not."""
    purpose = Phrase(
        "This report values the entity's employee benefits at {day} under IAS 19, for its financial statements and "
        "their audit. It covers these plans: {plans}. The section “{disclosures}” says which parts of the note it "
        "gives, and which are left to the entity.",
        "Le présent rapport évalue les engagements sociaux de l'entité au {day} selon la norme IAS 19, en vue de "
        "l'établissement et de l'audit de ses comptes. Il couvre les régimes suivants : {plans}. La section "
        "« {disclosures} » distingue les éléments de l'annexe qu'il fournit de ceux qui incombent à l'entité.",
        day=run.closing_basis.basis.valuation_date,
        plans=[plan_name(plan.name) for plan in run.closing_basis.assumptions.plans],
        disclosures=titles.DISCLOSURES,
    )
    if run.roll:
        comparison = Phrase(
            "The opening figures, at {day}, are recalculated from the census and the assumptions of that date. They "
            "are to be agreed with the amounts that were booked.",
            "Les montants d'ouverture, au {day}, sont recalculés à partir de l'effectif et des hypothèses de cette "
            "date. Ils sont à rapprocher des montants comptabilisés.",
            day=run.bases[1].basis.valuation_date,
        )
    else:
        comparison = Phrase(
            "No opening valuation was made, so the report has no comparative figures, and neither the expense nor the "
            "actuarial gains and losses of the year that has closed.",
            "En l'absence d'évaluation d'ouverture, le rapport ne présente ni données comparatives, ni charge et "
            "écarts actuariels de l'exercice clos.",
        )
    paragraphs = [Paragraph(text) for text in (purpose, comparison, _LIMITS)]
    return Section(Phrase("Purpose and scope", "Objet et périmètre"), paragraphs, name="scope")


def method_section(run: ValuationRun) -> Section:
    """The projected unit credit method, the attribution that was used, and the conventions of timing."""
    basis = run.closing_basis.basis
    attribution = ATTRIBUTIONS[basis.attribution]
    rules = [
        Phrase("Benefits are attributed {name}.", "Les droits sont étalés {name}.", name=attribution.name),
        attribution.rule,
    ]
    if basis.attribution == "ifric-2021" and any(plan.vesting_years is not None for plan in basis.annuity):
        rules.append(_OF_VESTED_PENSIONS)
    if basis.award:
        rules.append(_OF_AWARDS)
    at_the_opening = run.bases[-1].basis.attribution
    if at_the_opening != basis.attribution:
        name = ATTRIBUTIONS[at_the_opening].name
        rules.append(
            Phrase(
                "At the opening, benefits were attributed {name}.",
                "À l'ouverture, les droits étaient étalés {name}.",
                name=name,
            )
        )
    interest = _MID_YEAR_INTEREST if run.closing_basis.assumptions.mid_year else _EXACT_INTEREST
    texts = [_PROJECTED_UNIT_CREDIT, joined(*rules), joined(_CONVENTIONS, interest)]
    if any(loaded.assumptions.laws.fitted() for loaded in run.bases):
        texts.append(_FITTED_LAWS)
    return Section(Phrase("Method", "Méthode"), [Paragraph(text) for text in texts], name="method")
