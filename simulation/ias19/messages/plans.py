"""Messages about the plans: whom they cover, their charges, their scales and their assets."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from sojourn.common.errors import InputError, nearest, quoted
from sojourn.common.field_names import field_title
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase, joined
from sojourn.common.small_groups import SMALLEST_GROUP
from sojourn.records.census.staff import Staff
from sojourn.simulation.ias19.messages.pieces import place_of, plan_title, profile_of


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
    """`values` are the companies or categories that the plan names, and that nobody has."""
    names = list(values)
    text = Phrase(
        "The plan '{plan}' names {values}, which is the {column} of nobody in the census.",
        "Le régime « {plan} » vise {values} ({column}), qui ne figure pas dans le fichier du personnel.",
        plan=plan_title(plan),
        values=quoted(names),
        column=field_title(column),
    )
    remedy = Phrase(
        "Check its spelling in the basis.{nearest}",
        "Vérifiez le libellé dans la base.{nearest}",
        nearest=nearest(names[0], in_census),
    )
    return Notice("plan-scope", text, remedy=remedy)


def managers_presumed(categories: Iterable[str]) -> Notice:
    text = Phrase(
        "On Syntec's scale, the managers are taken to be: {names}.",
        "Pour le barème Syntec, les catégories considérées comme cadres sont : {names}.",
        names=quoted(categories) or Phrase("nobody", "aucune"),
    )
    remedy = Phrase("Set managers if that is wrong.", "Si c'est inexact, renseignez managers.")
    return Notice("managers", text, remedy=remedy)


def levy_applies(plan: str, rate: float, reference: str, *, is_confirmed: bool) -> Notice:
    """`reference` is the article that sets the levy."""
    doubt = Phrase(" That rate is unconfirmed.", " Ce taux n'a pas été vérifié sur le texte.")
    text = Phrase(
        "The plan '{plan}' bears the levy of {rate:.0%} ({reference}), in place of the employer's usual "
        "charges.{doubt}",
        "Le régime « {plan} » supporte la contribution patronale de {rate:.0%} ({reference}), à la place des charges "
        "sociales de droit commun.{doubt}",
        plan=plan_title(plan),
        rate=rate,
        reference=reference,
        doubt="" if is_confirmed else doubt,
    )
    remedy = Phrase(
        "For another rate, give employer_charges in that plan's table.",
        "Pour un autre taux, renseignez employer_charges dans la table de ce régime.",
    )
    return Notice("levy", text, remedy=remedy)


def no_charges() -> Notice:
    text = Phrase(
        "No rate of employer's charges was given, so the benefits are valued without charges.",
        "Aucun taux de charges patronales n'a été fourni : les prestations sont évaluées hors charges.",
    )
    remedy = Phrase("Give employer_charges in the basis.", "Renseignez employer_charges dans la base.")
    return Notice("no-charges", text, remedy=remedy)


def employer_retires_too_early() -> Notice:
    text = Phrase(
        "An employer may retire staff only from 67 (Code du travail, L1237-5), and the valuation assumes an earlier "
        "age.",
        "La mise à la retraite n'est possible qu'à partir de 67 ans (Code du travail, L1237-5), alors que l'évaluation "
        "retient un âge inférieur.",
    )
    return Notice("employer-too-early", text)


def below_legal_floor(change_in_dbo: float, dbo: float) -> Notice:
    text = Phrase(
        "A scale gives less than the legal indemnity, and is valued as written. Raising it to the legal one would "
        "change the DBO by {amount:+,.0f}.",
        "Un barème est moins favorable que l'indemnité légale, et a été évalué tel quel. L'application du minimum "
        "légal ferait varier l'engagement de {amount:+,.0f}.",
        amount=change_in_dbo,
    )
    remedy = Phrase(
        "Write legal_floor = true to raise it, or legal_floor = false to end this warning.",
        "Écrivez legal_floor = true pour l'appliquer, ou legal_floor = false pour supprimer cet avertissement.",
    )
    return Notice("below-legal-floor", text, "serious", remedy=remedy, worth=change_in_dbo / dbo if dbo else None)


def surplus_without_ceiling(surplus: float) -> Notice:
    text = Phrase(
        "Plan assets exceed the obligation that they fund. No asset ceiling (IAS 19.64) was given, so all of the "
        "surplus of {surplus:,.0f} is shown as an asset.",
        "Les actifs de couverture excèdent l'engagement couvert. Faute de plafond de l'actif (IAS 19.64), l'excédent "
        "de {surplus:,.0f} est inscrit en totalité à l'actif.",
        surplus=surplus,
    )
    remedy = Phrase("Give asset_ceiling under [accounts].", "Renseignez asset_ceiling sous [accounts].")
    return Notice("surplus", text, "serious", remedy=remedy)


def small_plans_shown(plans: Iterable[str]) -> Notice:
    """It names the plans, so it is for the signer alone."""
    text = Phrase(
        "The amounts that the accounts need give away those of plans with fewer than {n} members, as no larger plan "
        "of the same kind can be pooled with them: {plans}.",
        "Les montants nécessaires aux comptes permettent de retrouver ceux de régimes de moins de {n} bénéficiaires, "
        "faute d'un régime de même nature plus nombreux avec lequel les regrouper : {plans}.",
        n=SMALLEST_GROUP,
        plans=[plan_title(plan) for plan in plans],
    )
    remedy = Phrase(
        "Send the report only to those who may know these amounts.",
        "Réservez le rapport aux personnes habilitées à connaître ces montants.",
    )
    return Notice("small-plan-shown", text, remedy=remedy, for_client=False)
