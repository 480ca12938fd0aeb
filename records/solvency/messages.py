"""Why a file of yearly flows is refused, and how its unit is read."""

from collections.abc import Sequence

from sojourn.common.errors import InputError
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase, Text

CORRECT_THE_FLOWS = Phrase(
    "Correct the file: no year of flows can be left out.",
    "Corrigez le fichier : aucune année de flux ne peut être écartée.",
)


def invalid_flows(error: InputError) -> InputError:
    """The same refusal without its setting, since `--max-rejected` cannot set a year aside."""
    return InputError(error.text, code="too-many-rejected")


def interest_missing(file: str) -> InputError:
    text = Phrase(
        "--interest is required, since {file} has no column 'interest'.",
        "--interest est obligatoire, car {file} n'a pas de colonne 'interest'.",
        file=file,
    )
    return InputError(text, code="interest-missing", setting="interest")


def repeated_scenario(file: str, name: str) -> InputError:
    text = Phrase(
        "{file}: the scenario '{name}' is in an earlier file too. Rename one.",
        "{file} : le scénario '{name}' figure aussi dans un fichier précédent. Renommez l'un des deux.",
        file=file,
        name=name,
    )
    return InputError(text, code="repeated-scenario")


def too_many_scenarios(file: str, most: int) -> InputError:
    text = Phrase(
        "{file}: there are more than the limit of {most} scenarios.",
        "{file} : la limite de {most} scénarios est dépassée.",
        file=file,
        most=most,
    )
    return InputError(text, code="too-many-scenarios")


def scenario_years_differ(
    file: str, name: str, years: Sequence[int], first_name: str, first_years: Sequence[int]
) -> InputError:
    """The scenario `name` does not cover the years of the first one that was read."""
    text = Phrase(
        "{file}: '{name}' runs from {start} to {end}, and '{first}' from {first_start} to {first_end}. Give every "
        "scenario the same years.",
        "{file} : '{name}' va de {start} à {end}, et '{first}' de {first_start} à {first_end}. Donnez les mêmes années "
        "à tous les scénarios.",
        file=file,
        name=name,
        start=str(years[0]),
        end=str(years[-1]),
        first=first_name,
        first_start=str(first_years[0]),
        first_end=str(first_years[-1]),
    )
    return InputError(text, code="scenario-years-differ")


def repeated_year(place: Text, first_line: Text, scenario: str | None) -> InputError:
    text = Phrase(
        "{place} is repeated{where}: it is also on {line}. Keep one row a year.",
        "{place} est en double{where} : voir aussi {line}. Ne gardez qu'une ligne par année.",
        place=place,
        where=_in_scenario(scenario),
        line=first_line,
    )
    return InputError(text, code="flows-year-repeated")


def missing_year(place: Text, year_before: int, scenario: str | None) -> InputError:
    text = Phrase(
        "{place} follows {before}: the year {missing} is missing{where}. Give every year.",
        "{place} suit {before} : il manque l'année {missing}{where}. Donnez toutes les années.",
        place=place,
        before=str(year_before),
        missing=str(year_before + 1),
        where=_in_scenario(scenario),
    )
    return InputError(text, code="flows-year-missing")


def title_unit_applied(file: str, unit: str, reserve: float) -> Notice:
    text = Phrase(
        "{file}: its title says that amounts are in {unit}, so they are turned into euros. The reserve of {reserve} is "
        "read in euros.",
        "{file} : les montants, exprimés en {unit} d'après son titre, sont convertis en euros. La réserve de {reserve} "
        "s'entend en euros.",
        file=file,
        unit=unit,
        reserve=reserve,
    )
    return Notice("title-unit", text, "note")


def title_unit_kept(file: str, unit: str, reserve: float) -> Notice:
    text = Phrase(
        "{file}: its title says that amounts are in {unit}. The reserve is read as {reserve} {unit}, and the results "
        "are in {unit} too.",
        "{file} : d'après son titre, les montants sont exprimés en {unit}. La réserve est donc de {reserve} {unit}, et "
        "les résultats sont dans la même unité.",
        file=file,
        unit=unit,
        reserve=reserve,
    )
    return Notice("title-unit-kept", text, "note")


def _in_scenario(name: str | None) -> Text:
    if name is None:
        return ""
    return Phrase(" in '{name}'", " dans '{name}'", name=name)
