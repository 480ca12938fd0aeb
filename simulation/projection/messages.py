"""The errors and warnings of a projection."""

from collections.abc import Iterable, Sequence
from typing import Literal

from sojourn.common.errors import InputError, nearest, quoted
from sojourn.common.field_names import field_title
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase, Text

READING_THE_POPULATION = Phrase("Reading the population", "Lecture de la population")


def scenario_title(name: str) -> Text:
    """A scenario's name, which is the user's own unless it is the default one."""
    return Phrase("Reference", "Référence") if name == "reference" else name


# Where an error comes from.


def simulating(people: int, replications: int) -> Phrase:
    return Phrase(
        "Simulating {people} people, in {n:replication|replications}",
        "Simulation de {people} personnes, en {n:réplication|réplications}",
        people=people,
        n=replications,
    )


def share_done(share: float) -> Phrase:
    return Phrase("{share:.0%}", "{share:.0%}", share=share)


def in_scenario(file: str, error: InputError) -> InputError:
    return error.reworded(Phrase("{file}: {why}", "{file} : {why}", file=file, why=error.text))


def in_reform(name: str, error: InputError) -> InputError:
    return error.reworded(Phrase("the reform '{name}', {why}", "la réforme '{name}', {why}", name=name, why=error.text))


# Errors in the scheme and its laws of careers.


def unknown_scheme(file: str, scheme: str, known: Sequence[str]) -> InputError:
    text = Phrase(
        "{file}: there is no scheme '{scheme}'.{nearest} There are {known}.",
        "{file} : le régime '{scheme}' n'existe pas.{nearest} Les régimes sont {known}.",
        file=file,
        scheme=scheme,
        nearest=nearest(scheme, known),
        known=quoted(known),
    )
    return InputError(text, code="unknown-scheme", setting="scheme")


def laws_without_grids(bundle: str, scheme: str) -> InputError:
    text = Phrase(
        "{bundle} lacks the law careers.grids, which the {scheme} needs. Fit it with --model civil-service.",
        "{bundle} ne contient pas la loi careers.grids, nécessaire au régime {scheme}. Ajustez les lois avec "
        "--model civil-service.",
        bundle=bundle,
        scheme=scheme,
    )
    return InputError(text, code="laws-without-grids", setting="laws")


def career_law_missing(bundle: str, law: str, scheme: str) -> InputError:
    text = Phrase(
        "{bundle} lacks the law careers.{law}, which the {scheme} needs.",
        "{bundle} ne contient pas la loi careers.{law}, nécessaire au régime {scheme}.",
        bundle=bundle,
        law=law,
        scheme=scheme,
    )
    return InputError(text, code="career-law-missing", setting="laws")


def earnings_mismatch() -> InputError:
    text = Phrase(
        "[earnings], with the laws of an ordinary panel, goes with every scheme but the cnracl.",
        "Tout régime autre que cnracl exige [earnings] et les lois d'un panel ordinaire ; cnracl les exclut.",
    )
    return InputError(text, code="earnings-mismatch", setting=("earnings", "laws", "scheme"))


def laws_not_quarterly() -> InputError:
    text = Phrase("A projection needs laws by quarter.", "Une projection exige des lois à pas trimestriel.")
    return InputError(text, code="laws-not-quarterly", setting="laws")


def unknown_earnings_state(state: str, known: Sequence[str]) -> InputError:
    text = Phrase(
        "[earnings] names the state '{state}'. The laws have {known}.",
        "[earnings] cite l'état '{state}'. États prévus par les lois : {known}.",
        state=state,
        known=quoted(known),
    )
    return InputError(text, code="unknown-earnings-state", setting="earnings")


def unknown_credited_state(state: str, known: Sequence[str], key: str) -> InputError:
    """`key` lists the state. It may do so by default, without being written in the scenario."""
    text = Phrase(
        "'{state}' is credited, but is not a state.{nearest} The laws have {known}. Set {key} to some of these.",
        "'{state}' figure parmi les périodes assimilées, mais n'est pas un état de carrière.{nearest} États prévus "
        "par les lois : {known}. Renseignez {key} avec certains de ces états.",
        state=state,
        key=key,
        nearest=nearest(state, known),
        known=quoted(known),
    )
    return InputError(text, code="unknown-credited-state", setting="credited")


def flat_wage_needed(scheme: str) -> InputError:
    text = Phrase(
        "[credited] needs flat_wage for the {scheme}.",
        "[credited] doit préciser flat_wage pour le régime {scheme}.",
        scheme=scheme,
    )
    return InputError(text, code="flat-wage-needed", setting="flat_wage")


# Errors in the legislation and its reforms.


def reform_starts_too_soon(key: str, start: int) -> InputError:
    text = Phrase("{key} must start after {start}.", "{key} doit commencer après {start}.", key=key, start=str(start))
    return InputError(text, code="reform-starts-too-soon", setting=key)


def cohort_beyond_horizon(key: str, birth_year: int) -> InputError:
    text = Phrase(
        "{key} is by year of birth, and nobody born from {year} retires by the horizon.",
        "{key} s'exprime par génération, or aucune personne née à partir de {year} ne part avant l'horizon.",
        key=key,
        year=str(birth_year),
    )
    return InputError(text, code="cohort-beyond-horizon", setting=(key, "horizon"))


def reform_changes_the_past(key: str) -> InputError:
    text = Phrase(
        "{key} describes the past as well as the future, so a reform cannot change it.",
        "{key} s'applique aussi aux années passées : une réforme ne peut pas le modifier.",
        key=key,
    )
    return InputError(text, code="reform-changes-the-past", setting=key)


def reform_needs_grades(name: str) -> InputError:
    text = Phrase(
        "The reform '{name}' changes grades or pay grids, which only the cnracl has.",
        "La réforme '{name}' modifie des grades ou des grilles indiciaires, qui n'existent que pour cnracl.",
        name=name,
    )
    return InputError(text, code="reform-needs-grades", setting=("grids", "reclassify"))


def reclassified_before_start(name: str) -> InputError:
    text = Phrase(
        "The reform '{name}' reclassifies before the projection starts.",
        "La réforme '{name}' reclasse des agents avant le début de la projection.",
        name=name,
    )
    return InputError(text, code="reclassified-before-start", setting="reclassify")


# Errors in mortality and reversion.


def life_table_starts_late(table: Text, first_age: int, latest: int) -> InputError:
    text = Phrase(
        "{table} starts at the age of {age}. A projection needs rates from {latest} at the latest.",
        "{table} commence à {age} ans. Une projection exige des taux dès {latest} ans au plus tard.",
        table=table,
        age=first_age,
        latest=latest,
    )
    return InputError(text, code="life-table-starts-late", setting="mortality")


def unknown_shifted_category(unknown: Sequence[str], categories: Sequence[str]) -> InputError:
    text = Phrase(
        "[mortality] category_shift names {unknown}. The categories are {known}.",
        "[mortality] category_shift cite {unknown}. Catégories de la population : {known}.",
        unknown=quoted(unknown),
        known=quoted(categories) if categories else Phrase("none", "aucune"),
    )
    return InputError(text, code="unknown-shifted-category", setting="category_shift")


def no_rates_for_group(table: Text, group: Sequence[str], known: Iterable[str]) -> InputError:
    text = Phrase(
        "{table} has no rates for {group}. It has {known}.",
        "{table} ne donne aucun taux pour {group}. Groupes couverts : {known}.",
        table=table,
        group=", ".join(group),
        known=quoted(known),
    )
    return InputError(text, code="life-table-lacks-group", setting="mortality")


def life_table_names_nobody(table: Text, column: str, unmatched: Sequence[str], others: Sequence[str]) -> Notice:
    """Nobody has the `unmatched` values of the `column`, and the table has no rows for the `others`."""
    text = Phrase(
        "The life table has rates for a {field} that nobody has: {unmatched}. Some people have no rates of their "
        "own, and take the table's default ones.",
        "La table de mortalité distingue une modalité absente de la population ({field} : {unmatched}), tandis que "
        "certains assurés, faute de taux propres, se voient appliquer ses taux par défaut.",
        field=field_title(column),
        unmatched=quoted(name.replace("_", " ") for name in unmatched),
    )
    remedy = Phrase(
        "In its column {column}, {table} has no rows for {others}. If those rows are meant for one of these, spell "
        "it so.",
        "Dans la colonne {column}, {table} n'a aucune ligne pour {others}. Si la modalité désigne l'une de ces "
        "valeurs, corrigez son libellé.",
        table=table,
        column=column,
        others=quoted(others),
    )
    return Notice("table-scope", text, "serious", remedy=remedy)


def reversion_not_by_sex() -> InputError:
    text = Phrase(
        "[reversion] probability is one number, or one for each of M and F.",
        "[reversion] probability doit être un nombre unique, ou une valeur pour M et une pour F.",
    )
    return InputError(text, code="reversion-not-by-sex", setting="probability")


# Errors in the size of the run, and in its workers.


def too_many_people(file: str, people: int, limit: int) -> InputError:
    text = Phrase(
        "{file} would simulate {people} people at a time; the limit is {limit}. Lower sample.",
        "{file} simulerait {people} personnes à la fois ; la limite est de {limit}. Réduisez sample.",
        file=file,
        people=people,
        limit=limit,
    )
    return InputError(text, code="projection-too-large", setting="sample")


def empty_sample(sample: float, kind: Literal["members", "pensioners"]) -> InputError:
    text = Phrase(
        "sample = {sample} leaves none of the {people}.",
        "sample = {sample} ne retient aucun des {people}.",
        sample=str(sample),
        people=Phrase("members", "affiliés") if kind == "members" else Phrase("pensioners", "pensionnés"),
    )
    return InputError(text, code="empty-sample", setting="sample")


def workers_died(times: int) -> InputError:
    text = Phrase(
        "Worker processes died {times} times. They may lack memory: lower --workers. In a script, call project "
        'under `if __name__ == "__main__":`.',
        "Les processus de calcul se sont arrêtés {times} fois. Ils manquent peut-être de mémoire : réduisez --workers. "
        'Dans un script, appelez project sous `if __name__ == "__main__":`.',
        times=times,
    )
    return InputError(text, code="workers-died", setting="workers")


def dask_missing() -> InputError:
    text = Phrase(
        "--scheduler needs Dask. Install Sojourn with its extra: [cluster].",
        "--scheduler nécessite Dask. Installez Sojourn avec son option : [cluster].",
    )
    return InputError(text, code="dask-missing", setting="scheduler")


def scheduler_unreachable(address: str, cause: Exception) -> InputError:
    text = Phrase(
        "--scheduler {address}: no Dask scheduler answers there ({cause}).",
        "--scheduler {address} : aucun ordonnanceur Dask ne répond à cette adresse ({cause}).",
        address=address,
        cause=str(cause),
    )
    return InputError(text, code="scheduler-unreachable", setting="scheduler")


def cluster_version_differs(found: Iterable[str], ours: str) -> InputError:
    text = Phrase(
        "The cluster runs Sojourn {found}, and this is {ours}. Install the same on both.",
        "Le cluster utilise Sojourn {found}, et ce poste {ours}. Installez la même version partout.",
        found=", ".join(found),
        ours=ours,
    )
    return InputError(text, code="cluster-version-differs", setting="scheduler")


def cluster_failed(address: str, cause: Exception) -> InputError:
    text = Phrase(
        "--scheduler {address}: the cluster cannot do the work ({cause}).",
        "--scheduler {address} : le cluster n'a pas pu effectuer le calcul ({cause}).",
        address=address,
        cause=str(cause),
    )
    return InputError(text, code="cluster-failed", setting="scheduler")


# Warnings about the results and the assumptions.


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


# What a scenario leaves out.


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
