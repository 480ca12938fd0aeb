"""Messages about the plans: whom they cover, their charges, their scales and their assets."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from sojourn.common.errors import InputError, nearest, quoted
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase, joined
from sojourn.records.census.staff import Staff
from sojourn.simulation.ias19.messages.pieces import place_of, profile_of


class CoverFault(NamedTuple):
    """The first person who has no plan, or several, where they must have one.

    Attributes:
        staff: The census.
        row: The person's row in it.
        person: The company and the category in which they have not.
        plans: How many plans cover them there.
        people: How many people are in the same case, this one included.
    """

    staff: Staff
    row: int
    person: Mapping[str, str]
    plans: int
    people: int


def _not_one_plan(fault: CoverFault, kind: str, basis: str) -> Phrase:
    return Phrase(
        "{place}{who}: {plans} of the [[{kind}]] plans of {basis} cover this person, and one must. {people} in all are "
        "in that case.",
        "{place}{who} : cette personne relève de {plans} des régimes [[{kind}]] de {basis}, au lieu d'un seul. "
        "Personnes dans ce cas : {people}.",
        place=place_of(fault.staff, fault.row),
        who=f", {profile_of(fault.person)}" if fault.person else "",
        plans=fault.plans,
        kind=kind,
        basis=basis,
        people=fault.people,
    )


def not_one_indemnity_plan(fault: CoverFault, basis: str) -> InputError:
    if fault.plans:
        remedy = Phrase(
            "Keep their scopes apart with categories or companies.",
            "Séparez leurs périmètres par categories ou companies.",
        )
    else:
        remedy = Phrase(
            'A plan with scale = "none" covers those who have no indemnity.',
            "Un régime avec scale = \"none\" couvre ceux qui n'ont pas d'indemnité.",
        )
    text = joined(_not_one_plan(fault, "indemnity", basis), remedy)
    return InputError(text, code="not-one-indemnity-plan", setting=("indemnity", "categories", "companies"))


def not_one_pension_plan(fault: CoverFault, basis: str) -> InputError:
    text = _not_one_plan(fault, "annuity", basis)
    return InputError(text, code="not-one-pension-plan", setting=("annuity", "categories", "companies"))


def column_needed_by_plan(file: str, column: str, plan: str) -> InputError:
    text = Phrase(
        "{file} has no column '{column}', which the plan '{plan}' depends on.",
        "{file} n'a pas de colonne '{column}', dont dépend le régime '{plan}'.",
        file=file,
        column=column,
        plan=plan,
    )
    return InputError(text, code="column-needed-by-plan", setting="column")


def scope_not_in_census(plan: str, column: str, values: Iterable[str], in_census: Iterable[str]) -> Notice:
    names = list(values)
    text = Phrase(
        "The plan '{plan}' names {values}, which no {column} of the census is.{nearest}",
        "Le régime '{plan}' cite {values}, absent de la colonne {column} de l'effectif.{nearest}",
        plan=plan,
        values=quoted(names),
        column=column,
        nearest=nearest(names[0], in_census),
    )
    return Notice("plan-scope", text)


def managers_presumed(categories: Iterable[str]) -> Notice:
    text = Phrase(
        "On Syntec's scale, the managers are taken to be: {names}. Set managers if that is wrong.",
        "Au barème Syntec, les cadres sont supposés être : {names}. Renseignez managers sinon.",
        names=quoted(categories) or "–",
    )
    return Notice("managers", text)


def levy_applies(plan: str, rate: float, reference: str, *, is_confirmed: bool) -> Notice:
    doubt = Phrase(" That rate is unconfirmed.", " Ce taux n'est pas confirmé.")
    text = Phrase(
        "The plan '{plan}' bears the levy of {rate:.0%} ({reference}), in place of employer_charges.{doubt}",
        "Le régime '{plan}' supporte la contribution de {rate:.0%} ({reference}), au lieu de employer_charges.{doubt}",
        plan=plan,
        rate=rate,
        reference=reference,
        doubt="" if is_confirmed else doubt,
    )
    return Notice("levy", text)


def no_charges() -> Notice:
    text = Phrase(
        "The basis gives no employer_charges, so none are valued.",
        "La base ne donne pas employer_charges : aucune charge n'est évaluée.",
    )
    return Notice("no-charges", text)


def employer_retires_too_early() -> Notice:
    text = Phrase(
        "An employer may retire staff only from 67 (Code du travail, L1237-5), and this basis does so earlier.",
        "La mise à la retraite n'est possible qu'à partir de 67 ans (Code du travail, L1237-5) ; cette base "
        "l'anticipe.",
    )
    return Notice("employer-too-early", text)


def below_legal_floor(change_in_dbo: float) -> Notice:
    text = Phrase(
        "A scale gives less than the legal indemnity, and is valued as written. legal_floor = true would "
        "change the DBO by {amount:+,.0f}; legal_floor = false ends this warning.",
        "Un barème donne moins que l'indemnité légale, et est évalué tel quel. legal_floor = true modifierait "
        "l'engagement de {amount:+,.0f} ; legal_floor = false supprime cet avertissement.",
        amount=change_in_dbo,
    )
    return Notice("below-legal-floor", text, "serious")


def surplus_without_ceiling(surplus: float) -> Notice:
    text = Phrase(
        "Plan assets exceed the obligation that they fund, and all of the surplus of {surplus:,.0f} is shown as an "
        "asset. Give asset_ceiling under [accounts] (IAS 19.64).",
        "Les actifs excèdent l'engagement qu'ils couvrent, et tout l'excédent de {surplus:,.0f} figure à l'actif. "
        "Donnez asset_ceiling sous [accounts] (IAS 19.64).",
        surplus=surplus,
    )
    return Notice("surplus", text, "serious")
