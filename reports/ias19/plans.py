"""The terms of each plan: whom it covers, what it pays, and where its scale comes from."""

from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction

import numpy as np

from sojourn.common.phrases import Phrase, Text, joined, labelled
from sojourn.reports.document.model import Block, Column, Facts, Number, Paragraph, Section, Table
from sojourn.reports.ias19 import titles
from sojourn.reports.ias19.names import GROUP, ITEM, by_category, dated, key_names, name_of, plan_name
from sojourn.reports.shared.sections import NO, YES
from sojourn.settings.ias19_plans import AnnuityPlan, AwardPlan, IndemnityPlan
from sojourn.simulation.ias19.basis.plans import Plan
from sojourn.simulation.ias19.basis.scales import Scale, shipped_source
from sojourn.simulation.ias19.valuation import ValuationRun

_Fact = tuple[Text, object]
_SERVICE_SHOWN = np.array([2, 5, 10, 15, 20, 25, 30, 35, 40, 45])
# With more scales than this, none is put in words, and their table is annexed. Nor is one of more steps.
_MOST_SCALES = 6
_MOST_STEPS = 12
_LARGEST_DENOMINATOR = 20

_SHIPPED = {
    "legal": Phrase("Legal indemnity", "Indemnité légale"),
    "syntec": Phrase("Syntec collective agreement", "Convention collective Syntec"),
    "metallurgie": Phrase("Collective agreement of the metal industry", "Convention collective de la métallurgie"),
}
_NATURES = {
    IndemnityPlan: Phrase(
        "A lump sum at retirement, in months of final pay by length of service, and lost on leaving earlier. It is a "
        "post-employment defined benefit.",
        "Capital versé au départ en retraite, exprimé en mois de salaire de fin de carrière selon l'ancienneté, et "
        "perdu en cas de départ antérieur. Il s'agit d'un avantage postérieur à l'emploi à prestations définies.",
    ),
    AwardPlan: Phrase(
        "A sum paid to employees who reach certain lengths of service. It counts among other long-term benefits.",
        "Gratification versée aux salariés qui atteignent certains seuils d'ancienneté. Elle relève des autres "
        "avantages à long terme.",
    ),
    AnnuityPlan: Phrase(
        "A pension for life, as a share of final average pay for each year of service. It is a post-employment "
        "defined benefit.",
        "Rente viagère, fonction du salaire moyen de fin de carrière et de l'ancienneté. Il s'agit d'un avantage "
        "postérieur à l'emploi à prestations définies.",
    ),
}
_NO_INDEMNITY = Phrase(
    "No retirement indemnity is valued for these people.",
    "Aucune indemnité de fin de carrière n'est évaluée pour cette population.",
)


def plans_section(run: ValuationRun) -> Section:
    text = Phrase(
        "Each plan is described as it was valued at {day}.",
        "Chaque régime est décrit tel qu'il a été évalué au {day}.",
        day=run.closing_basis.basis.valuation_date,
    )
    parts = [_plan_section(run, plan) for plan in run.closing_basis.assumptions.plans]
    return Section(titles.PLANS, [Paragraph(text)], parts, name="plans")


def _plan_section(run: ValuationRun, plan: Plan) -> Section:
    """Whom a plan covers and at what charges, then the terms of its kind, and last year's if they were different."""
    terms = plan.terms
    no_restriction = Phrase("All", "Toutes")
    facts: list[_Fact] = [
        (Phrase("Companies", "Sociétés"), terms.companies or no_restriction),
        (Phrase("Categories", "Catégories"), terms.categories or no_restriction),
    ]
    if plan.source == "none":
        return Section(plan_name(plan.name), [Paragraph(_NO_INDEMNITY), Facts(facts)])
    charges = run.closing_basis.assumptions.charges_of(plan)
    facts += by_category(name_of("employer_charges"), charges, "%")
    if isinstance(terms, IndemnityPlan):
        facts += _indemnity_facts(plan, terms)
    elif isinstance(terms, AwardPlan):
        facts += _award_facts(terms)

    table = _terms_table(plan)
    blocks: list[Block] = [Paragraph(_NATURES[type(terms)]), Facts(facts), table]
    for opening in run.bases[1:]:
        for old_plan in opening.assumptions.plans:
            if old_plan.name != plan.name:
                continue
            old_table = _terms_table(old_plan)
            # Phrases are compared by what they say.
            if repr(old_table) != repr(table):
                blocks.append(replace(old_table, title=dated(old_table.title, opening.basis.valuation_date)))
    return Section(plan_name(plan.name), blocks)


def _terms_table(plan: Plan) -> Table:
    if isinstance(plan.terms, IndemnityPlan):
        table = _scales_table(plan)
    elif isinstance(plan.terms, AwardPlan):
        table = _awards_table(plan.terms)
    else:
        table = _pension_table(plan.terms)
    return replace(table, title=labelled(plan_name(plan.name), table.title))


def _indemnity_facts(plan: Plan, terms: IndemnityPlan) -> list[_Fact]:
    """Where the scale comes from, how it stands to the legal one, and each scale in words if it is short enough."""
    departure = Phrase("Voluntary", "Départ volontaire")
    if plan.on_employers_initiative:
        departure = Phrase("On the employer's initiative", "Mise à la retraite")
    floor: Text = Phrase("Not applied", "Non appliqué")
    if terms.legal_floor:
        floor = Phrase("Applied wherever the scale gives less", "Appliqué lorsque le barème est moins favorable")
    elif plan.has_shipped_scale:
        floor = Phrase("Met by the scale", "Respecté par le barème")
    facts: list[_Fact] = []
    if terms.agreement or not plan.has_shipped_scale:
        agreement = terms.agreement or Phrase("To be stated", "À préciser")
        facts.append((Phrase("Agreement", "Convention ou accord"), agreement))
    facts += [
        (Phrase("Source of the scale", "Source du barème"), _source(plan, terms)),
        (Phrase("Kind of retirement", "Mode de départ"), departure),
        (Phrase("Legal minimum", "Minimum légal"), floor),
    ]
    scales = _distinct_scales(plan)
    title = Phrase("Scale", "Barème")
    if len(scales) <= _MOST_SCALES:
        for scale, group in scales.items():
            if len(scale.service) <= _MOST_STEPS:
                facts.append((labelled(title, group) if len(scales) > 1 else title, _scale_in_words(scale)))
    return facts


def _source(plan: Plan, terms: IndemnityPlan) -> Text:
    """The text that a scale comes from, and whether it was checked against it."""
    if not plan.has_shipped_scale:
        return Phrase(
            "The scale is specific to the entity, and valued as it was supplied.",
            "Barème propre à l'entité, évalué tel qu'il a été communiqué.",
        )
    source = shipped_source(plan.source, terms.departure)
    standing = Phrase("The scale is unconfirmed.", "Le barème n'a pas été vérifié sur le texte.")
    if source.is_verified:
        standing = Phrase(
            "The scale was checked against that text; later amendments and company agreements are not reflected.",
            "Le barème a été vérifié sur ce texte, hors avenants ultérieurs et accords d'entreprise.",
        )
    articles = Phrase(source.reference, source.reference.replace(" and ", " et "))
    return joined(_SHIPPED[plan.source], joined("(", articles, ").", between=""), standing)


def _distinct_scales(plan: Plan) -> dict[Scale, Text]:
    """Each scale, with whom it is for. The only one that groups share is that of Syntec's managers."""
    groups = dict(zip(plan.scales, key_names(plan.keys), strict=True))
    if plan.has_shipped_scale and len(groups) > 1:
        groups[plan.scales[-1]] = Phrase("Managers", "Cadres")
    return groups


def _scale_in_words(scale: Scale) -> Phrase:
    """The steps that give something, in order."""
    steps = [
        _step_in_words(service, months, per_year)
        for service, months, per_year in zip(scale.service, scale.units, scale.per_year, strict=True)
        if months or per_year
    ]
    if not steps:
        return Phrase("Nothing.", "Néant.")
    in_a_row = steps[0]
    for step in steps[1:]:
        in_a_row = Phrase("{before}; {step}", "{before} ; {step}", before=in_a_row, step=step)
    return Phrase(
        "In months of pay, by service: {steps}.", "En mois de salaire, selon l'ancienneté : {steps}.", steps=in_a_row
    )


def _fraction(months: float) -> Text:
    """A number of months, as a fraction if it is less than 1 and is a simple one.

    >>> [str(_fraction(months)) for months in (1 / 3, 2.5, 0.37)]
    ['1/3', '2.5', '0.37']
    """
    fraction = Fraction(months).limit_denominator(_LARGEST_DENOMINATOR)
    if months < 1 and np.isclose(float(fraction), months):
        return str(fraction)
    return Phrase("{n:.4g}", "{n:.4g}", n=months)


def _scales_table(plan: Plan) -> Table:
    rows = [(group, *scale.at(_SERVICE_SHOWN).units) for scale, group in _distinct_scales(plan).items()]
    columns = [GROUP, *(Column(str(years), ".2f") for years in _SERVICE_SHOWN)]
    title = Phrase("months of pay, by years of service", "mois de salaire selon les années d'ancienneté")
    return Table(title, columns, rows, detail=len(rows) > _MOST_SCALES)


def _award_facts(terms: AwardPlan) -> list[_Fact]:
    whole_career = Phrase("Counts service with other employers", "Ancienneté tous employeurs confondus")
    return [
        (Phrase("Yearly growth of the amounts", "Revalorisation annuelle des montants"), Number(terms.indexation, "%")),
        (whole_career, YES if terms.whole_career else NO),
    ]


def _awards_table(terms: AwardPlan) -> Table:
    rows = []
    if terms.amount:
        rows.append((Phrase("Amount", "Montant"), *terms.amount))
    if terms.months:
        rows.append((Phrase("Months of pay", "Mois de salaire"), *terms.months))
    columns = [ITEM, *(Column(Phrase("{n:year|years}", "{n:an|ans}", n=years), "") for years in terms.service)]
    return Table(Phrase("awards by length of service", "gratifications selon l'ancienneté"), columns, rows)


def _pension_table(terms: AnnuityPlan) -> Table:
    """Every term that a plan of pensions has."""
    timing = Phrase("In advance", "D'avance") if terms.in_advance else Phrase("In arrears", "À terme échu")
    vesting = Phrase("Never", "Jamais") if terms.vesting_years is None else terms.vesting_years
    rows: list[_Fact] = [
        *_accrual_rows(terms),
        (Phrase("Largest pension, as a share of pay", "Rente maximale, en part du salaire"), _share(terms.max_rate)),
        (Phrase("Most years counted", "Nombre maximal d'annuités"), terms.max_years),
        (Phrase("Years in final average pay", "Années du salaire de référence"), terms.final_years),
        (Phrase("Years after which leavers keep their rights", "Ancienneté d'acquisition définitive"), vesting),
        (Phrase("Indexation in payment", "Revalorisation des rentes en service"), _share(terms.indexation)),
        (Phrase("Revaluation while deferred", "Revalorisation des droits différés"), _share(terms.deferred_growth)),
        (Phrase("Reversion", "Taux de réversion"), _share(terms.reversion)),
    ]
    if terms.reversion:
        rows.append((Phrase("Members with a spouse", "Proportion de bénéficiaires mariés"), _share(terms.married)))
        rows.append((Phrase("Husband's age less his wife's", "Écart d'âge entre époux et épouse"), terms.age_gap))
    rows += [
        (Phrase("Instalments a year", "Arrérages par an"), terms.payments_per_year),
        (Phrase("Paid", "Paiement"), timing),
    ]
    columns = [ITEM, Column(Phrase("Value", "Valeur"), "")]
    return Table(Phrase("terms", "dispositions"), columns, [row for row in rows if row[1] is not None])


def _share(value: float | None) -> Number | None:
    return None if value is None else Number(value, "%")


def _accrual_rows(terms: AnnuityPlan) -> list[_Fact]:
    title = Phrase("Accrual for each year", "Taux d'annuité")
    if terms.formula:
        return [(title, terms.formula.upper())]
    if isinstance(terms.accrual, Mapping):
        return [
            (
                Phrase("{title}, retiring at {age:g}", "{title}, départ à {age:g} ans", title=title, age=age),
                _share(rate),
            )
            for age, rate in terms.accrual.items()
        ]
    return [(title, _share(terms.accrual))]


def _step_in_words(service: float, months: float, per_year: float) -> Phrase:
    """A step that starts at `service` years with `months` of pay, and adds `per_year` for each further year."""
    start = Phrase("from {n:year|years}", "à partir de {n:an|ans}", n=service)
    if not service:
        start = Phrase("from hire", "dès l'embauche")
    if not months:
        return Phrase("{x} a year {start}", "{x} par année {start}", x=_fraction(per_year), start=start)
    step = joined(_fraction(months), start)
    if not per_year:
        return step
    return Phrase(
        "{step}, plus {x} for each further year",
        "{step}, plus {x} par année supplémentaire",
        step=step,
        x=_fraction(per_year),
    )
