"""The warnings about the results of a projection, and about what its scenario leaves out."""

from collections.abc import Sequence

from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase, Text


def scenario_title(name: str) -> Text:
    """A scenario's name, which is the user's own unless it is the default one."""
    return Phrase("Reference", "Référence") if name == "reference" else name


def nothing_credited(states: Sequence[str]) -> Notice:
    text = Phrase(
        "The periods that are costed ({states}) cost the scheme nothing in any year.",
        "Les périodes chiffrées ({states}) ne coûtent rien au régime, quelle que soit l'année.",
        states=list(states),
    )
    remedy = Phrase(
        "Check that the legislation credits the states that [credited] lists.",
        "Vérifiez que les états cités dans [credited] valident bien des trimestres dans ce régime.",
    )
    return Notice("nothing-credited", text, "serious", remedy=remedy)


def target_exceeded(variant: str, years: int, first_year: int) -> Notice:
    text = Phrase(
        "{name}: even with no entrants, contributors exceed their target in {n:year|years}, from {first}.",
        "{name} : même sans nouvelle affiliation, l'effectif cotisant dépasse sa cible pendant {n:année|années}, à "
        "partir de {first}.",
        name=scenario_title(variant),
        n=years,
        first=str(first_year),
    )
    return Notice("target-exceeded", text)


def unconfirmed_parameters(count: int) -> Notice:
    text = Phrase(
        "The projection applies {n:legal parameter|legal parameters} that no text has confirmed. See the report's "
        "section “Legislation”.",
        "La projection applique {n:paramètre législatif non confirmé|paramètres législatifs non confirmés} par un "
        "texte. Voir la section « Législation » du rapport.",
        n=count,
    )
    return Notice("unconfirmed", text)


def no_pensioners() -> Notice:
    text = Phrase(
        "The pensions that are already in payment are left out: the flows cover only today's members and later "
        "entrants.",
        "Le stock de pensionnés n'est pas pris en compte : les prestations projetées sont celles des seuls affiliés "
        "actuels et futurs.",
    )
    remedy = Phrase(
        "To count them, name their file in the scenario's key pensioners.",
        "Pour l'inclure, indiquez son fichier sous la clé pensioners du scénario.",
    )
    return Notice("scenario", text, "serious", remedy=remedy)


def retirees_in_both_files() -> Notice:
    text = Phrase(
        "Members who are past retirement age are given a pension too. Anybody who is also among the pensioners is "
        "counted twice.",
        "Une pension est aussi calculée pour les affiliés ayant dépassé l'âge de la retraite. Tout assuré figurant "
        "également parmi les pensionnés est donc compté deux fois.",
    )
    remedy = Phrase(
        "Check that nobody is in both population and pensioners.",
        "Vérifiez que personne ne figure à la fois dans population et dans pensioners.",
    )
    return Notice("scenario", text, "note", remedy=remedy)


def retired_workers_only() -> Notice:
    text = Phrase(
        "The projection leaves out benefits for disability, spouses and children, and the income from the tax on "
        "benefits.",
        "La projection exclut les pensions d'invalidité, celles des conjoints et enfants à charge, ainsi que le "
        "produit de l'impôt sur les pensions.",
    )
    return Notice("scenario", text)


def bonus_rates_by_grade() -> Notice:
    text = Phrase(
        "Bonuses are projected at the rate of each grade, and not at each member's own rate.",
        "Les primes sont projetées au taux de chaque grade, et non au taux individuel de l'agent.",
    )
    remedy = Phrase(
        "The column bonus_rate of the members is not used. The rates are those of the bundle, or of the key grids.",
        "La colonne bonus_rate des affiliés n'est pas utilisée. Les taux sont ceux du fichier des lois, ou de la "
        "clé grids.",
    )
    return Notice("scenario", text, "note", remedy=remedy)


def no_reversion() -> Notice:
    text = Phrase(
        "No death in the projection leaves a survivor's pension.",
        "Aucun décès survenant en projection n'ouvre droit à une pension de réversion.",
    )
    remedy = Phrase(
        "To count them, add a table [reversion] to the scenario.",
        "Pour en tenir compte, ajoutez une table [reversion] au scénario.",
    )
    return Notice("scenario", text, remedy=remedy)


def one_replication() -> Notice:
    text = Phrase(
        "With one replication, the Monte Carlo error is unknown.",
        "La simulation ne comportant qu'une réplication, l'erreur de Monte-Carlo n'est pas mesurée.",
    )
    remedy = Phrase(
        "To measure it, set replications to 2 or more.", "Pour la mesurer, portez replications à 2 ou plus."
    )
    return Notice("scenario", text, "note", remedy=remedy)


def past_leave_not_costed() -> Notice:
    text = Phrase(
        "Only leave after the start of the projection is costed. Earlier leave is part of the members' past quarters.",
        "Seuls les congés postérieurs au début de la projection sont chiffrés. Les congés antérieurs sont inclus "
        "dans les trimestres déjà acquis.",
    )
    return Notice("scenario", text)
