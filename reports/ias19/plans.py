"""The terms of each plan."""

import numpy as np

from sojourn.common.phrases import Phrase, Text
from sojourn.reports.document.model import Block, Column, Facts, Section, Table
from sojourn.reports.ias19.names import name_of, setting_text
from sojourn.reports.shared.sections import NO, YES
from sojourn.settings.ias19_plans import AnnuityPlan, AwardPlan, IndemnityPlan
from sojourn.simulation.ias19.basis.assumptions import Assumptions
from sojourn.simulation.ias19.basis.plans import Plan

_Fact = tuple[Text, object]
_SERVICE_SHOWN = np.array([2, 5, 10, 15, 20, 25, 30, 35, 40, 45])
# A table of more scales than this is folded on screen, and annexed in print.
_MOST_SCALES = 6


def plan_section(plan: Plan, assumptions: Assumptions) -> Section:
    """Whom a plan covers and at what charges, and then the terms of its kind."""
    terms = plan.terms
    no_restriction = Phrase("All", "Toutes")
    facts: list[_Fact] = [
        (Phrase("Companies", "Sociétés"), terms.companies or no_restriction),
        (Phrase("Categories", "Catégories"), terms.categories or no_restriction),
        (Phrase("Charges", "Charges"), setting_text(assumptions.charges_of(plan), "%")),
    ]
    blocks: list[Block]
    if isinstance(terms, IndemnityPlan):
        blocks = [Facts(facts + _indemnity_facts(plan, terms)), _scales_table(plan)]
    elif isinstance(terms, AwardPlan):
        blocks = [Facts(facts + _award_facts(terms)), _awards_table(terms)]
    else:
        blocks = [Facts(facts + _pension_facts(terms))]
    return Section(name_of(plan.name), blocks)


def _indemnity_facts(plan: Plan, terms: IndemnityPlan) -> list[_Fact]:
    departure = Phrase("Voluntary", "Volontaire")
    if plan.on_employers_initiative:
        departure = Phrase("On the employer's initiative", "Mise à la retraite")
    return [
        (Phrase("Scale", "Barème"), plan.source),
        (Phrase("Departure", "Départ"), departure),
        (Phrase("Legal floor", "Plancher légal"), YES if terms.legal_floor or plan.has_shipped_scale else NO),
    ]


def _scales_table(plan: Plan) -> Table:
    """A row for each scale. One that several groups share, as Syntec's managers do, goes under the first of them."""
    rows = []
    scales_shown = set()
    for group, scale in zip(plan.keys.names(), plan.scales, strict=True):
        if scale not in scales_shown:
            scales_shown.add(scale)
            rows.append((group or Phrase("All", "Tous"), *scale.at(_SERVICE_SHOWN).units))
    columns = [Column(""), *(Column(str(years), ".2f") for years in _SERVICE_SHOWN)]
    title = Phrase("Months of pay, by years of service", "Mois de salaire, selon l'ancienneté")
    return Table(title, columns, rows, detail=len(rows) > _MOST_SCALES)


def _award_facts(terms: AwardPlan) -> list[_Fact]:
    whole_career = Phrase("Counts service with other employers", "Compte l'ancienneté chez d'autres employeurs")
    return [
        (name_of("indexation"), setting_text(terms.indexation, "%")),
        (whole_career, YES if terms.whole_career else NO),
    ]


def _awards_table(terms: AwardPlan) -> Table:
    rows = []
    if terms.amount:
        rows.append((Phrase("Amount", "Montant"), *terms.amount))
    if terms.months:
        rows.append((Phrase("Months of pay", "Mois de salaire"), *terms.months))
    columns = [Column(""), *(Column(f"{years:g}", "") for years in terms.service)]
    return Table(Phrase("Awards, by years of service", "Gratifications, selon l'ancienneté"), columns, rows)


def _pension_facts(terms: AnnuityPlan) -> list[_Fact]:
    """Every term of a plan of pensions. A value of None is one that the plan does not have."""
    largest_pension = setting_text(terms.max_rate, "%") if terms.max_rate else terms.max_rate
    return [
        (Phrase("Accrual for each year", "Taux d'annuité"), _accrual(terms)),
        (Phrase("Largest pension", "Taux maximal"), largest_pension),
        (Phrase("Most years counted", "Années retenues au plus"), terms.max_years),
        (Phrase("Years in final average pay", "Années du salaire de référence"), terms.final_years),
        (Phrase("Leavers keep their rights after", "Droits conservés après"), _vesting(terms)),
        (name_of("indexation"), setting_text(terms.indexation, "%")),
        (Phrase("Revaluation while deferred", "Revalorisation en différé"), setting_text(terms.deferred_growth, "%")),
        (Phrase("Reversion", "Réversion"), _reversion(terms)),
        (Phrase("Instalments a year", "Versements par an"), _instalments(terms)),
    ]


def _accrual(terms: AnnuityPlan) -> Text | None:
    if terms.formula:
        return terms.formula.upper()
    if isinstance(terms.accrual, dict):
        return setting_text({f"{age:g}": rate for age, rate in terms.accrual.items()}, "%")
    return setting_text(terms.accrual, "%")


def _vesting(terms: AnnuityPlan) -> Text:
    if terms.vesting_years is None:
        return Phrase("Never", "Jamais")
    return Phrase("{n:year|years}", "{n:an|ans}", n=terms.vesting_years)


def _reversion(terms: AnnuityPlan) -> Text:
    if not terms.reversion:
        return NO
    return Phrase(
        "{rate:%}; {married:%} have a spouse; husbands are {gap:g} years older",
        "{rate:%} ; {married:%} ont un conjoint ; le mari a {gap:g} ans de plus",
        rate=terms.reversion,
        married=terms.married,
        gap=terms.age_gap,
    )


def _instalments(terms: AnnuityPlan) -> Text:
    timing = Phrase("in advance", "d'avance") if terms.in_advance else Phrase("in arrears", "à terme échu")
    return Phrase("{n}, {when}", "{n}, {when}", n=terms.payments_per_year, when=timing)
