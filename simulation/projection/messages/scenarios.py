"""The errors in a scenario and in its reforms."""

from collections.abc import Sequence

from sojourn.common.errors import InputError, nearest, quoted
from sojourn.common.phrases import Phrase

READING_THE_POPULATION = Phrase("Reading the population", "Lecture de la population")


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


def too_many_people(file: str, people: int, limit: int) -> InputError:
    text = Phrase(
        "{file} would simulate {people} people at a time; the limit is {limit}. Lower sample.",
        "{file} simulerait {people} personnes à la fois ; la limite est de {limit}. Réduisez sample.",
        file=file,
        people=people,
        limit=limit,
    )
    return InputError(text, code="projection-too-large", setting="sample")
