"""The errors and warnings of a projection."""

from collections.abc import Iterable, Sequence
from typing import Literal

from sojourn.common.errors import InputError, nearest, quoted
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase, Text

READING_THE_POPULATION = Phrase("Reading the population", "Lecture de la population")

# Where an error comes from.


def simulating(people: int, replications: int) -> Phrase:
    return Phrase(
        "Simulating {people} people, {n} times",
        "Simulation de {people} personnes, {n} fois",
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
        "{bundle} n'a pas la loi careers.grids, nécessaire au régime {scheme}. Ajustez-le avec --model civil-service.",
        bundle=bundle,
        scheme=scheme,
    )
    return InputError(text, code="laws-without-grids", setting="laws")


def career_law_missing(bundle: str, law: str, scheme: str) -> InputError:
    text = Phrase(
        "{bundle} lacks the law careers.{law}, which the {scheme} needs.",
        "{bundle} n'a pas la loi careers.{law}, nécessaire au régime {scheme}.",
        bundle=bundle,
        law=law,
        scheme=scheme,
    )
    return InputError(text, code="career-law-missing", setting="laws")


def earnings_mismatch() -> InputError:
    text = Phrase(
        "[earnings], with the laws of an ordinary panel, goes with every scheme but the cnracl.",
        "[earnings], avec les lois d'un panel ordinaire, accompagne tous les régimes sauf cnracl.",
    )
    return InputError(text, code="earnings-mismatch", setting=("earnings", "laws", "scheme"))


def laws_not_quarterly() -> InputError:
    text = Phrase("A projection needs laws by quarter.", "Une projection demande des lois trimestrielles.")
    return InputError(text, code="laws-not-quarterly", setting="laws")


def unknown_earnings_state(state: str, known: Sequence[str]) -> InputError:
    text = Phrase(
        "[earnings] names the state '{state}'. The laws have {known}.",
        "[earnings] cite l'état '{state}'. Les lois connaissent {known}.",
        state=state,
        known=quoted(known),
    )
    return InputError(text, code="unknown-earnings-state", setting="earnings")


def unknown_credited_state(state: str, known: Sequence[str], key: str) -> InputError:
    """`key` lists the state. It may do so by default, without being written in the scenario."""
    text = Phrase(
        "'{state}' is credited, but is not a state.{nearest} The laws have {known}. Set {key} to some of these.",
        "'{state}' est une période assimilée, mais n'est pas un état.{nearest} Les lois connaissent {known}. "
        "Renseignez {key} parmi ces états.",
        state=state,
        key=key,
        nearest=nearest(state, known),
        known=quoted(known),
    )
    return InputError(text, code="unknown-credited-state", setting="credited")


def flat_wage_needed(scheme: str) -> InputError:
    text = Phrase(
        "[credited] needs flat_wage for the {scheme}.",
        "[credited] doit donner flat_wage pour le régime {scheme}.",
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
        "{key} est par génération, et aucune personne née à partir de {year} ne part avant l'horizon.",
        key=key,
        year=str(birth_year),
    )
    return InputError(text, code="cohort-beyond-horizon", setting=(key, "horizon"))


def reform_changes_the_past(key: str) -> InputError:
    text = Phrase(
        "{key} describes the past as well as the future, so a reform cannot change it.",
        "{key} décrit le passé comme l'avenir : une réforme ne peut pas le modifier.",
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
        "{table} commence à {age} ans. Une projection demande des taux dès {latest} ans au plus tard.",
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
        "{table} n'a pas de taux pour {group}. Elle en a pour {known}.",
        table=table,
        group=", ".join(group),
        known=quoted(known),
    )
    return InputError(text, code="life-table-lacks-group", setting="mortality")


def life_table_names_nobody(table: Text, column: str, unmatched: Sequence[str], others: Sequence[str]) -> Notice:
    text = Phrase(
        "{table} names {unmatched}, which is the {column} of nobody. It has no rows for {others}. If those rows are "
        "meant for one of these, spell it so.",
        "{table} cite {unmatched}, valeur de {column} que personne n'a. Elle n'a pas de lignes pour {others}. Si ces "
        "lignes visent l'une de ces valeurs, écrivez-la ainsi.",
        table=table,
        column=column,
        unmatched=quoted(unmatched),
        others=quoted(others),
    )
    return Notice("table-scope", text, "serious")


def reversion_not_by_sex() -> InputError:
    text = Phrase(
        "[reversion] probability is one number, or one for each of M and F.",
        "[reversion] probability est un seul nombre, ou un pour M et un pour F.",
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
        "sample = {sample} ne laisse aucun des {people}.",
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
        "La grappe de calcul utilise Sojourn {found}, et ce poste {ours}. Installez la même version partout.",
        found=", ".join(found),
        ours=ours,
    )
    return InputError(text, code="cluster-version-differs", setting="scheduler")


def cluster_failed(address: str, cause: Exception) -> InputError:
    text = Phrase(
        "--scheduler {address}: the cluster cannot do the work ({cause}).",
        "--scheduler {address} : la grappe de calcul ne peut pas faire le travail ({cause}).",
        address=address,
        cause=str(cause),
    )
    return InputError(text, code="cluster-failed", setting="scheduler")


# Warnings about the results and the assumptions.


def nothing_credited(states: Sequence[str]) -> Notice:
    text = Phrase(
        "Time in {states} costs the scheme nothing. Check that its law credits these states.",
        "Le temps passé en {states} ne coûte rien au régime. Vérifiez que sa loi valide ces états.",
        states=list(states),
    )
    return Notice("nothing-credited", text, "serious")


def target_exceeded(variant: str, years: int, first_year: int) -> Notice:
    text = Phrase(
        "{name}: even with no entrants, contributors exceed their target in {n:year|years}, from {first}.",
        "{name} : même sans entrants, les cotisants dépassent leur cible pendant {n:année|années}, à partir "
        "de {first}.",
        name=variant,
        n=years,
        first=str(first_year),
    )
    return Notice("target-exceeded", text)


def unconfirmed_parameters(names: Sequence[str]) -> Notice:
    text = Phrase(
        "These parameters are unconfirmed: {names}.",
        "Ces paramètres ne sont pas confirmés : {names}.",
        names=list(names),
    )
    return Notice("unconfirmed", text)


# What a scenario leaves out.


def no_pensioners() -> Notice:
    text = Phrase(
        "There is no file of pensioners, so pensions are only those of today's members and entrants.",
        "Sans fichier de pensionnés, les pensions sont seulement celles des affiliés actuels et futurs.",
    )
    return Notice("scenario", text, "serious")


def retirees_in_both_files() -> Notice:
    text = Phrase(
        "Members past retirement age are given pensions too: nobody must be in both files.",
        "Les affiliés d'âge de retraite reçoivent aussi une pension : nul ne doit figurer dans les deux fichiers.",
    )
    return Notice("scenario", text, "note")


def retired_workers_only() -> Notice:
    text = Phrase(
        "There are no benefits for disability, spouses or children, and no income from the tax on benefits.",
        "Il n'y a ni prestations d'invalidité, de conjoint ou d'enfant, ni recettes de l'impôt sur les pensions.",
    )
    return Notice("scenario", text)


def bonus_rates_by_grade() -> Notice:
    text = Phrase(
        "Bonuses are at the rates of the bundle or of grids, by grade, not at each member's bonus_rate.",
        "Les primes suivent les taux par grade du bundle ou de grids, non le bonus_rate de chaque affilié.",
    )
    return Notice("scenario", text, "note")


def no_reversion() -> Notice:
    text = Phrase(
        "There is no [reversion], so no death leaves a pension.", "Sans [reversion], aucun décès ne laisse de pension."
    )
    return Notice("scenario", text)


def one_replication() -> Notice:
    text = Phrase(
        "With one replication, the Monte Carlo error is unknown.",
        "Avec une seule réplication, l'erreur de Monte-Carlo est inconnue.",
    )
    return Notice("scenario", text, "note")


def past_leave_not_costed() -> Notice:
    text = Phrase(
        "Only leave after the start is costed: earlier leave is in the quarters that the file gives.",
        "Seuls les congés postérieurs au départ sont chiffrés : les autres sont dans les trimestres du fichier.",
    )
    return Notice("scenario", text)
