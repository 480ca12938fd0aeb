"""The assumptions, the plans and the method, in words."""

from collections.abc import Mapping
from pathlib import Path

import numpy as np

from sojourn.common.phrases import Phrase, Text
from sojourn.reports.document.model import Block, Chart, Column, Facts, Panel, Paragraph, Section, Series, Table
from sojourn.reports.ias19.names import name_of
from sojourn.reports.shared.pay_levels import LEVEL, pay_level_blocks
from sojourn.reports.shared.sections import NO, YES
from sojourn.settings.basis import AnnuityPlan, AwardPlan, IndemnityPlan
from sojourn.simulation.age_rates import AgeRates
from sojourn.simulation.ias19.assumptions import Assumptions, Plan
from sojourn.simulation.ias19.loading import LoadedBasis
from sojourn.simulation.ias19.pay_level import FutureLevel
from sojourn.simulation.ias19.scales import SHIPPED
from sojourn.simulation.ias19.valuation import Workings

_ATTRIBUTIONS = {
    "service": Phrase("Service prorata", "Prorata d'ancienneté"),
    "accrual": Phrase("Accrual prorata", "Prorata d'acquisition"),
    "ifric-2021": Phrase("IFRIC decision of 2021", "Décision IFRIC de 2021"),
}
_METHOD = (
    Phrase(
        "Each benefit is projected to its date, weighed by the chance of being alive and still employed, and "
        "discounted: that is the present value of future benefits (PVFB). The DBO is the share of it that past service "
        "has earned, and the service cost is the share that the coming year earns. Retirement is on the birthday. "
        "Rates act at constant force within each year of age.",
        "Chaque prestation est projetée à sa date, pondérée par la probabilité d'être en vie et présent, puis "
        "actualisée : c'est la valeur actuelle des prestations futures (VAPF). L'engagement en est la part acquise par "
        "les services passés, et le coût des services la part qu'acquiert l'exercice à venir. Le départ a lieu à "
        "l'anniversaire. Les taux agissent à force constante dans chaque année d'âge.",
    ),
    Phrase(
        "Let S be the service at retirement, n the years until then, and T the least service that gives the same "
        "benefit. The share earned is service / S by service prorata, min(1, service / T) by accrual prorata, and "
        "max(0, T − n) / T by the IFRIC decision. On a stepped scale, T is the threshold of the step reached at "
        "retirement; on a scale that is still rising, T = S. This reading of stepped scales is Sojourn's recollection "
        "of French practice, unconfirmed by a text: agree it with the auditor.",
        "Soit S l'ancienneté au terme, n la durée restante, et T la plus faible ancienneté donnant la même prestation. "
        "La part acquise vaut ancienneté / S au prorata d'ancienneté, min(1, ancienneté / T) au prorata d'acquisition, "
        "et max(0, T − n) / T selon la décision IFRIC. Pour un barème par paliers, T est le seuil du palier atteint au "
        "terme ; pour un barème encore croissant, T = S. Cette lecture des paliers reprend la pratique française sans "
        "qu'un texte la confirme : à valider avec le commissaire aux comptes.",
    ),
)
_FITTED = Phrase(
    "Fitted laws are read once a year, as age, service, category and salary move. Promotion comes before pay. Each "
    "employee is a chance of being in each category, with the mean salary of the paths that lead there; nothing is "
    "drawn at random.",
    "Les lois ajustées sont lues chaque année, à mesure qu'évoluent l'âge, l'ancienneté, la catégorie et le salaire. "
    "La promotion précède le salaire. Chaque salarié est réparti entre les catégories selon leurs probabilités, avec "
    "le salaire moyen des trajectoires qui y mènent ; aucun tirage aléatoire n'intervient.",
)
_MOST_LINES, _MOST_SCALES = 8, 6


def method_section(workings: Workings) -> Section:
    fitted = [_FITTED] * any(each.assumptions.laws.fitted() for each in workings.bases)
    return Section(Phrase("Method", "Méthode"), [Paragraph(text) for text in (*_METHOD, *fitted)])


def basis_section(workings: Workings) -> Section:
    bases, now = workings.bases, workings.bases[0].assumptions
    rates = [workings.result.summary["discount_rate"], *([workings.roll.rate] if workings.roll else [])]
    described = [_described(each, rate) for each, rate in zip(bases, rates, strict=True)]
    rows = [(titles[0][0], *(value for _, value in titles)) for titles in zip(*described, strict=True)]
    columns = [Column(""), *(Column(Phrase("{day}", "{day}", day=each.basis.valuation_date)) for each in bases)]
    blocks: list[Block] = [Table(Phrase("Assumptions", "Hypothèses"), columns, [row for row in rows if any(row[1:])])]
    if panels := _panels(now):
        blocks.append(Chart(Phrase("The tables of the basis.", "Les tables d'hypothèses."), panels))
    if future := bases[0].pay_level:
        blocks += pay_level_blocks(future.history, future.level)
    parts = [Section(name_of(plan.name), _plan(plan, now)) for plan in now.plans]
    return Section(Phrase("Assumptions and plans", "Hypothèses et régimes"), blocks, parts)


def future_level_text(future: FutureLevel) -> Phrase:
    sources = {
        "stated": Phrase("stated in the basis", "fixé dans la base"),
        "inflation": Phrase("inflation plus past real growth", "inflation plus croissance réelle passée"),
        "history": Phrase("the median of the ordinary years", "médiane des années ordinaires"),
    }
    return Phrase("{level:.2%}, {source}", "{level:.2%}, {source}", level=future.level, source=sources[future.source])


def _shown(value: object, spec: str) -> Text | None:
    if isinstance(value, Mapping):
        parts = [Phrase("{a} {b}", "{a} {b}", a=name, b=_shown(each, spec)) for name, each in value.items()]
        return Phrase("{parts}", "{parts}", parts=parts)
    if isinstance(value, int | float):
        return Phrase(f"{{n:{spec}}}", f"{{n:{spec}}}", n=value)
    return Path(value).name if isinstance(value, str) else None


def _described(loaded: LoadedBasis, rate: float) -> list[tuple[Text, Text | None]]:
    basis, assumptions, fitted = loaded.basis, loaded.assumptions, loaded.assumptions.laws.fitted()

    def life_table(table: AgeRates, shift: object) -> Text:
        moved = Phrase("regulatory", "réglementaire") if shift == "regulatory" else _shown(shift, "+g")
        return Phrase("{a}, age shift {b}", "{a}, décalage {b}", a=table.name, b=moved) if shift else table.name

    discount, age = _shown(basis.discount_rate, "%"), _shown(basis.retirement_age, "g")
    if isinstance(basis.discount_rate, str):
        discount = Phrase(
            "{file}, equivalent to {rate:.2%}", "{file}, équivalent à {rate:.2%}", file=discount, rate=rate
        )
    if assumptions.retirement.age is None:
        early = Phrase(", with long careers", ", avec carrières longues") if basis.long_careers else ""
        age = Phrase(
            "Full rate, law of {law}{early}",
            "Taux plein, loi de {law}{early}",
            law=str(assumptions.retirement.law),
            early=early,
        )
    reasons = fitted["turnover"].reasons() if "turnover" in fitted else []
    later = life_table(assumptions.annuity_mortality, basis.annuity_age_shift) if basis.annuity_mortality else None
    return [
        (name_of("discount_rate"), discount),
        (name_of("salary"), fitted["salary"].name if "salary" in fitted else _shown(basis.salary_growth, "%")),
        (LEVEL, future_level_text(loaded.pay_level) if loaded.pay_level else None),
        (Phrase("Future inflation", "Inflation future"), _shown(basis.inflation, "%")),
        (name_of("promotion"), fitted["promotion"].name if "promotion" in fitted else None),
        (name_of("turnover"), fitted["turnover"].name if "turnover" in fitted else _shown(basis.turnover, "%")),
        (Phrase("Exits that it counts", "Sorties comptées"), ", ".join(reasons) or None),
        (name_of("mortality"), life_table(assumptions.mortality, basis.age_shift)),
        (Phrase("Mortality of pensioners", "Mortalité des rentiers"), later),
        (name_of("retirement_age"), age),
        (Phrase("Age at which work began", "Âge de début d'activité"), _shown(basis.career_start_age, "g")),
        (name_of("employer_charges"), _shown(basis.employer_charges, "%")),
        (Phrase("Attribution", "Étalement des droits"), _ATTRIBUTIONS[basis.attribution]),
        (
            Phrase("Benefits of the year", "Prestations de l'exercice"),
            Phrase("At mid-year", "À mi-année") if assumptions.mid_year else None,
        ),
    ]


def _panels(assumptions: Assumptions) -> list[Panel]:
    panels, ages, curve = [], np.arange(18, 68), assumptions.discount
    for name, table in (("turnover", assumptions.laws.turnover), ("salary", assumptions.laws.growth)):
        if isinstance(table, AgeRates) and np.ptp(table.rates) and len(table.rates) <= _MOST_LINES:
            lines = enumerate(zip(table.keys.names(), table.rates[:, 0, ages], strict=True))
            series = [Series(label or None, ages, rates, colour=colour) for colour, (label, rates) in lines]
            panels.append(Panel(name_of(name), name_of("age"), series, "percent"))
    if len(curve.rates) > 1:
        series = [Series(None, curve.maturities, curve.rates)]
        panels.append(Panel(name_of("discount_rate"), Phrase("Maturity", "Maturité"), series, "percent"))
    return panels


def _plan(plan: Plan, assumptions: Assumptions) -> list[Block]:
    terms, everybody = plan.terms, Phrase("All", "Toutes")
    facts: list[tuple[Text, object]] = [
        (Phrase("Companies", "Sociétés"), terms.companies or everybody),
        (Phrase("Categories", "Catégories"), terms.categories or everybody),
        (Phrase("Charges", "Charges"), _shown(assumptions.charges_of(plan), "%")),
    ]
    if isinstance(terms, AnnuityPlan):
        return [Facts(facts + _annuity(terms))]
    return _award(terms, facts) if isinstance(terms, AwardPlan) else _indemnity(plan, terms, facts)


def _indemnity(plan: Plan, terms: IndemnityPlan, facts: list[tuple[Text, object]]) -> list[Block]:
    by_employer = Phrase("On the employer's initiative", "Mise à la retraite")
    facts += [
        (Phrase("Scale", "Barème"), plan.source),
        (
            Phrase("Departure", "Départ"),
            by_employer if terms.departure == "employer" else Phrase("Voluntary", "Volontaire"),
        ),
        (Phrase("Legal floor", "Plancher légal"), YES if terms.legal_floor or plan.source in SHIPPED else NO),
    ]
    service = np.array([2, 5, 10, 15, 20, 25, 30, 35, 40, 45])
    groups = {
        id(scale): (name or Phrase("All", "Tous"), scale)
        for name, scale in list(zip(plan.keys.names(), plan.scales, strict=True))[::-1]
    }
    rows = [(name, *scale.at(service)[0]) for name, scale in list(groups.values())[::-1]]
    columns = [Column(""), *(Column(str(years), ".2f") for years in service)]
    title = Phrase("Months of pay, by years of service", "Mois de salaire, selon l'ancienneté")
    return [Facts(facts), Table(title, columns, rows, detail=len(rows) > _MOST_SCALES)]


def _award(terms: AwardPlan, facts: list[tuple[Text, object]]) -> list[Block]:
    facts += [
        (name_of("indexation"), _shown(terms.indexation, "%")),
        (
            Phrase("Counts service with other employers", "Compte l'ancienneté chez d'autres employeurs"),
            YES if terms.whole_career else NO,
        ),
    ]
    given = ((Phrase("Amount", "Montant"), terms.amount), (Phrase("Months of pay", "Mois de salaire"), terms.months))
    columns = [Column(""), *(Column(f"{years:g}", "") for years in terms.service)]
    title = Phrase("Awards, by years of service", "Gratifications, selon l'ancienneté")
    return [Facts(facts), Table(title, columns, [(name, *values) for name, values in given if values])]


def _annuity(terms: AnnuityPlan) -> list[tuple[Text, object]]:
    accrual = (
        {f"{age:g}": rate for age, rate in terms.accrual.items()} if isinstance(terms.accrual, dict) else terms.accrual
    )
    timing = Phrase("in advance", "d'avance") if terms.in_advance else Phrase("in arrears", "à terme échu")
    reversion = Phrase(
        "{rate:%}; {married:%} have a spouse; husbands are {gap:g} years older",
        "{rate:%} ; {married:%} ont un conjoint ; le mari a {gap:g} ans de plus",
        rate=terms.reversion,
        married=terms.married,
        gap=terms.age_gap,
    )
    return [
        (Phrase("Accrual for each year", "Taux d'annuité"), (terms.formula or "").upper() or _shown(accrual, "%")),
        (Phrase("Largest pension", "Taux maximal"), terms.max_rate and _shown(terms.max_rate, "%")),
        (Phrase("Most years counted", "Années retenues au plus"), terms.max_years),
        (Phrase("Years in final average pay", "Années du salaire de référence"), terms.final_years),
        (
            Phrase("Leavers keep their rights after", "Droits conservés après"),
            Phrase("Never", "Jamais")
            if terms.vesting_years is None
            else Phrase("{n:year|years}", "{n:an|ans}", n=terms.vesting_years),
        ),
        (name_of("indexation"), _shown(terms.indexation, "%")),
        (
            Phrase("Revaluation while deferred", "Revalorisation en différé"),
            _shown(terms.deferred_growth, "%"),
        ),
        (Phrase("Reversion", "Réversion"), reversion if terms.reversion else NO),
        (
            Phrase("Instalments a year", "Versements par an"),
            Phrase("{n}, {when}", "{n}, {when}", n=terms.payments_per_year, when=timing),
        ),
    ]
