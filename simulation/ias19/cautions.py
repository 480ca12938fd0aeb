"""What must hold before a valuation is made, and what its reader must be told."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from sojourn.bundle.archive import provenance_of
from sojourn.common.errors import InputError, quoted
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase
from sojourn.records.census.staff import ACTIVE, Census, Staff
from sojourn.settings.basis import AnnuityPlan, AwardPlan, IndemnityPlan
from sojourn.simulation.age_rates import AgeRates
from sojourn.simulation.ias19.assumptions import USUAL_START, Assumptions, funded_plans
from sojourn.simulation.ias19.benefits import covers
from sojourn.simulation.ias19.careers import slots_of
from sojourn.simulation.ias19.fitted import with_destinations
from sojourn.simulation.ias19.loading import LoadedBasis
from sojourn.simulation.ias19.matching import among
from sojourn.simulation.ias19.obligation import Obligation, obligations
from sojourn.simulation.ias19.plausibility import implausible
from sojourn.simulation.ias19.scales import INSTANT, SHIPPED
from sojourn.simulation.legislation.tables import on_date
from sojourn.simulation.workforce.predictions import covariate_doubts

_LOW_PAY, _ODD_PAY, _EMPLOYER_AGE = 9_000, 20, 67


def check_cover(staff: Staff, assumptions: Assumptions, basis: str, *, former: bool = True) -> None:
    """Each employee has one indemnity plan, if there is any, and each former employee has one pension plan."""
    staff = with_destinations(staff, assumptions.laws.promotion)
    categories, possible, _ = slots_of(staff, assumptions.laws.promotion, assumptions.matcher)
    own = slots_of(staff, None, assumptions.matcher)[0]
    for kind, table, slots, needed in (
        (IndemnityPlan, "indemnity", categories, possible),
        (AnnuityPlan, "annuity", own, (staff["status"] != ACTIVE)[:, None] & former),
    ):
        plans = [plan for plan in assumptions.plans if isinstance(plan.terms, kind)]
        counts = sum((covers(plan, staff, slots) for plan in plans), np.zeros(slots.shape, dtype=np.int16))
        if (plans or kind is AnnuityPlan) and (wrong := needed & (counts != 1)).any():
            row, slot = np.argwhere(wrong)[0]
            codes = {
                name: slots[row, slot] if name == "category" else each.codes[row] for name, each in staff.labels.items()
            }
            who = "".join(
                f", {name} '{staff.labels[name].names[codes[name]]}'"
                for name in ("company", "category")
                if name in codes
            )
            raise InputError(
                f"{staff.place(row)}{who}: {counts[row, slot]} of the [[{table}]] plans of {basis} cover this person, "
                f"and one must. {wrong.any(axis=1).sum():,} in all are in that case."
                + ' A plan with scale = "none" covers those who have no indemnity.'
                * (kind is IndemnityPlan)
            )


def cautions(census: Census, loaded: LoadedBasis) -> Iterator[Notice]:
    """Those that need no valuation. Raises if a life table lacks an age that is needed."""
    staff, assumptions = census.staff, loaded.assumptions
    left = assumptions.retirement.years_left(staff, assumptions.matcher)
    yield from _about_people(staff, left)
    yield from _about_basis(staff, loaded, left)
    yield from _about_tables(staff, assumptions, left)
    yield from _about_laws(staff, loaded)
    yield from implausible(loaded)


def _about_people(staff: Staff, left: np.ndarray) -> Iterator[Notice]:
    active = staff["status"] == ACTIVE
    if late := int((active & (left == 0)).sum()):
        text = Phrase(
            "{n:employee is|employees are} at or past retirement age, and valued as retiring at once.",
            "{n:salarié a|salariés ont} atteint l'âge de la retraite : départ supposé immédiat.",
            n=late,
        )
        yield Notice("past-retirement", text)
    median = np.median(staff["salary"][active]) if active.any() else np.nan
    if median < _LOW_PAY:
        text = Phrase(
            "{file}: half the full-time salaries are under {low}. salary must be yearly, and in units of currency.",
            "{file} : la moitié des salaires à temps plein est sous {low}. salary doit être annuel, et en unités.",
            file=staff.file,
            low=_LOW_PAY,
        )
        yield Notice("pay-unit", text, "serious")
    elif (odd := active & ((staff["salary"] > _ODD_PAY * median) | (staff["salary"] < median / 5))).any():
        text = Phrase(
            "{file}: {n:full-time salary is|full-time salaries are} under a fifth of the median or over {times} times "
            "it, the first at line {line}. They are valued as they stand.",
            "{file} : {n:salaire à temps plein est|salaires à temps plein sont} sous le cinquième de la médiane ou "
            "au-delà de {times} fois celle-ci, le premier en ligne {line}. Ils sont évalués tels quels.",
            file=staff.file,
            n=int(odd.sum()),
            times=_ODD_PAY,
            line=str(staff["line"][odd][0]),
        )
        yield Notice("odd-pay", text)


def _about_basis(staff: Staff, loaded: LoadedBasis, left: np.ndarray) -> Iterator[Notice]:
    basis, assumptions, active = loaded.basis, loaded.assumptions, staff["status"] == ACTIVE
    whole_career = any(isinstance(plan.terms, AwardPlan) and plan.terms.whole_career for plan in assumptions.plans)
    unknown = int((active & np.isnan(staff["career_start_age"])).sum())
    if (assumptions.retirement.age is None or whole_career) and basis.career_start_age is None and unknown:
        text = Phrase(
            "No career_start_age is given for {n:employee|employees}. Work is taken to begin at {age}, or at hire if "
            "earlier.",
            "career_start_age manque pour {n:salarié|salariés}. L'activité est supposée commencer à {age} ans, ou à "
            "l'embauche si elle précède.",
            n=unknown,
            age=USUAL_START,
        )
        yield Notice("career-start", text)
    named = with_destinations(staff, assumptions.laws.promotion).labels
    for plan in assumptions.plans:
        terms, by_employer = plan.terms, getattr(plan.terms, "departure", "") == "employer"
        managers = getattr(terms, "managers", ())
        for column, chosen in (("company", terms.companies), ("category", (*terms.categories, *managers))):
            found = among(column, chosen, named[column].names if column in named else ())
            if not found.all():
                text = Phrase(
                    "The plan '{plan}' names {values}, which no {column} of the census is.",
                    "Le régime '{plan}' cite {values}, absent de la colonne {column} de l'arrêté.",
                    plan=plan.name,
                    values=quoted(np.array(chosen)[~found]),
                    column=column,
                )
                yield Notice("plan-scope", text)
        if by_employer and plan.source == "syntec" and not managers and "category" in named:
            names = np.array(named["category"].names)
            text = Phrase(
                "On Syntec's scale, the managers are taken to be: {names}. Set managers if that is wrong.",
                "Au barème Syntec, les cadres sont supposés être : {names}. Renseignez managers sinon.",
                names=quoted(names[among("category", list(names), plan.keys.names())]) or "–",
            )
            yield Notice("managers", text)
        if terms.employer_charges is not None or isinstance(terms, AnnuityPlan):
            continue
        if by_employer:
            levy = on_date("indemnity_levy", basis.valuation_date)
            text = Phrase(
                "The plan '{plan}' bears the levy of {rate:.0%} ({law}), in place of employer_charges.{doubt}",
                "Le régime '{plan}' supporte la contribution de {rate:.0%} ({law}), au lieu de "
                "employer_charges.{doubt}",
                plan=plan.name,
                rate=levy["rate"],
                law=levy["reference"],
                doubt=Phrase(" That rate is unconfirmed.", " Ce taux n'est pas confirmé.")
                if levy["standing"] == "unconfirmed"
                else "",
            )
            yield Notice("levy", text)
        elif "employer_charges" not in basis.model_fields_set:
            text = Phrase(
                "The basis gives no employer_charges, so none are valued.",
                "La base ne donne pas employer_charges : aucune charge n'est évaluée.",
            )
            yield Notice("no-charges", text)
    by_employer = any(getattr(plan.terms, "departure", "") == "employer" for plan in assumptions.plans)
    if by_employer and (active & (staff["age"] + left < _EMPLOYER_AGE - INSTANT)).any():
        text = Phrase(
            "An employer may retire staff only from 67 (Code du travail, L1237-5), and this basis does so earlier.",
            "La mise à la retraite n'est possible qu'à partir de 67 ans (Code du travail, L1237-5) ; cette base "
            "l'anticipe.",
        )
        yield Notice("employer-too-early", text)


def _about_tables(staff: Staff, assumptions: Assumptions, left: np.ndarray) -> Iterator[Notice]:
    def beyond(table: AgeRates, needed: np.ndarray, first: np.ndarray, last: np.ndarray) -> tuple[np.ndarray, ...]:
        groups = assumptions.matcher.groups(table.keys, table.name, staff, needed)
        covered = table.covered[groups]
        return (
            needed & (first < covered[:, 0]),
            needed & (last > covered[:, 1] + 1 + INSTANT),
            table.rates[groups, 0, -1],
        )

    ages, pensions = (
        (staff["age"], staff["age"] + left),
        any(isinstance(plan.terms, AnnuityPlan) for plan in assumptions.plans),
    )
    for table, needed, first in (
        (assumptions.mortality, left > 0, ages[0]),
        (assumptions.annuity_mortality, np.full(len(staff), pensions), ages[1]),
    ):
        young, old, _ = beyond(table, needed, first, ages[1])
        if (young | old).any():
            row = int(np.argmax(young | old))
            raise InputError(
                f"{staff.place(row)}: {table.name} does not have every age from {int(first[row])} to "
                f"{int(ages[1][row])}. Extend it."
            )
        cohorts, years = table.rates.shape[1], staff["birth_month"] // 12 + 1970 - table.first_cohort
        if cohorts > 1 and (count := int((needed & ((years < 0) | (years >= cohorts))).sum())):
            text = Phrase(
                "{n:member was|members were} born outside the generations of {table}, and given the nearest.",
                "{n:bénéficiaire est né|bénéficiaires sont nés} hors des générations de {table} : la plus proche est "
                "retenue.",
                n=count,
                table=table.name,
            )
            yield Notice("generation", text, "note")
    for rule in (assumptions.laws.turnover, assumptions.laws.growth):
        if isinstance(rule, AgeRates):
            young, old, edge = beyond(rule, (staff["status"] == ACTIVE) & (left > 0), *ages)
            if count := int((young | (old & (edge != 0))).sum()):
                text = Phrase(
                    "{table} lacks ages that {n:employee goes|employees go} through. Its first and last rates are "
                    "extended to them.",
                    "{table} ne couvre pas tous les âges de {n:salarié|salariés}. Ses taux extrêmes y sont prolongés.",
                    table=rule.name,
                    n=count,
                )
                yield Notice("table-extended", text)


def _about_laws(staff: Staff, loaded: LoadedBasis) -> Iterator[Notice]:
    laws, matcher = loaded.assumptions.laws, loaded.assumptions.matcher
    categories, active, _ = slots_of(staff, None, matcher)
    rows, outside = np.flatnonzero(active), np.zeros(int(active.sum()), dtype=bool)
    for each in laws.fitted().values() if len(rows) else ():
        codes = each.codes(matcher, staff, active, categories)
        frame = each.law.prepared(each.frame(staff, codes, (rows, 0 * rows), 0, staff["salary"][rows]))
        yield from covariate_doubts(each.law, frame)
        for feature in each.law.features:
            outside |= feature.outside(frame)
    if outside.any():
        text = Phrase(
            "{n:employee is|employees are} outside the range that the laws were fitted on, and read as at its edge.",
            "{n:salarié est|salariés sont} hors du domaine d'ajustement des lois : lecture à sa limite.",
            n=int(outside.sum()),
        )
        yield Notice("outside-range", text)
    if "salary" in laws.fitted() and not laws.promotion:
        text = Phrase(
            "The salary law leaves promotions out, and no promotion law is used. If employees are promoted, future "
            "pay is understated.",
            "La loi de salaire exclut les promotions, et aucune loi de promotion n'est utilisée. S'il y en a, les "
            "salaires futurs sont sous-estimés.",
        )
        yield Notice("no-promotion", text)
    for bundle in loaded.sources.bundles.values():
        yield from provenance_of(bundle).serious_notices("workforce")


def after_valuing(census: Census, loaded: LoadedBasis, obligation: Obligation) -> Iterator[Notice]:
    assumptions, dbo = loaded.assumptions, obligation.total()
    if missing := int((~census.listed["valued"]).sum()):
        text = Phrase(
            "{n:rejected row is|rejected rows are} NOT in the totals. At the mean DBO, that is about {amount:,.0f}. "
            "See rejected.csv.",
            "{n:ligne rejetée n'est|lignes rejetées ne sont} PAS dans les totaux, soit environ {amount:,.0f} à "
            "l'engagement moyen. Voir rejected.csv.",
            n=missing,
            amount=missing * dbo / len(census.staff),
        )
        yield Notice("not-valued", text, "serious")
    unsaid = tuple(
        plan
        for plan in assumptions.plans
        if getattr(plan.terms, "legal_floor", True) is None and plan.source not in SHIPPED
    )
    if unsaid:
        variants = [
            replace(assumptions, plans=tuple(plan.changed(legal_floor=floor) for plan in unsaid))
            for floor in (False, True)
        ]
        written, floored = obligations(census.staff, variants)
        if floored.total("pvfb") > written.total("pvfb") * (1 + INSTANT):
            text = Phrase(
                "A scale gives less than the legal indemnity, and is valued as written. legal_floor = true would "
                "change the DBO by {amount:+,.0f}; legal_floor = false ends this warning.",
                "Un barème donne moins que l'indemnité légale, et est évalué tel quel. legal_floor = true modifierait "
                "l'engagement de {amount:+,.0f} ; legal_floor = false supprime cet avertissement.",
                amount=floored.total() - written.total(),
            )
            yield Notice("below-legal-floor", text, "serious")
    funded_dbo = float(obligation["dbo"][funded_plans(assumptions.plans)].sum())
    if loaded.basis.accounts.assets > funded_dbo and loaded.basis.accounts.asset_ceiling is None:
        text = Phrase(
            "Plan assets exceed the obligation that they fund, and all of the surplus of {surplus:,.0f} is shown as an "
            "asset. Give asset_ceiling under [accounts] (IAS 19.64).",
            "Les actifs excèdent l'engagement qu'ils couvrent, et tout l'excédent de {surplus:,.0f} figure à l'actif. "
            "Donnez asset_ceiling sous [accounts] (IAS 19.64).",
            surplus=loaded.basis.accounts.assets - funded_dbo,
        )
        yield Notice("surplus", text, "serious")
