"""Messages about a basis, its files, and its tables by age."""

from collections.abc import Iterable, Sequence
from pathlib import Path

from sojourn.common.errors import InputError, nearest
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase, Text
from sojourn.records.census.staff import Staff
from sojourn.simulation.ias19.messages.pieces import place_of


def in_basis(basis: str, error: InputError) -> InputError:
    """The same error, after the name of the basis that led to it."""
    return error.reworded(Phrase("{basis}: {why}", "{basis} : {why}", basis=basis, why=error.text))


def named_file_missing(key: str, name: str, path: Path, suggestions: Iterable[str]) -> InputError:
    text = Phrase(
        '{key} = "{name}": {path} does not exist.{suggestion} Paths are relative to the basis file.',
        '{key} = "{name}" : {path} n\'existe pas.{suggestion} Les chemins sont relatifs au fichier de la base.',
        key=key,
        name=name,
        path=path,
        suggestion=nearest(name, suggestions),
    )
    return InputError(text, code="basis-file-missing", setting=key)


def several_bundles_in_memory(keys: Sequence[str]) -> InputError:
    text = Phrase(
        "A basis takes one bundle in memory. Save the others, and give their paths.",
        "Une base n'accepte qu'un fichier des lois en mémoire. Enregistrez les autres, et donnez leur chemin.",
    )
    return InputError(text, code="several-bundles-in-memory", setting=keys)


def life_table_lacks_ages(staff: Staff, row: int, table: Text, first_age: int, last_age: int) -> InputError:
    text = Phrase(
        "{place}: {table} does not have every age from {first} to {last}. Extend it.",
        "{place} : {table} ne couvre pas tous les âges de {first} à {last} ans. Prolongez-la.",
        place=place_of(staff, row),
        table=table,
        first=first_age,
        last=last_age,
    )
    return InputError(text, code="life-table-lacks-ages", setting=("mortality", "annuity_mortality"))


def outside_generations(members: int, table: Text) -> Notice:
    text = Phrase(
        "{n:member was|members were} born outside the generations of {table}, and given the nearest.",
        "{n:bénéficiaire est né|bénéficiaires sont nés} hors des générations de {table} : la plus proche est retenue.",
        n=members,
        table=table,
    )
    return Notice("generation", text, "note")


def table_extended(table: Text, employees: int) -> Notice:
    text = Phrase(
        "{table} lacks ages that {n:employee goes|employees go} through. Its first and last rates are extended to "
        "them.",
        "{table} ne couvre pas tous les âges de {n:salarié|salariés}. Ses taux extrêmes y sont prolongés.",
        table=table,
        n=employees,
    )
    return Notice("table-extended", text)


def high_rate(name: Text, rate: float) -> Notice:
    text = Phrase(
        "{name} reaches {rate:.0%} a year. Check that it is written as a fraction.",
        "{name} atteint {rate:.0%} par an. Vérifiez qu'il est écrit en fraction.",
        name=name,
        rate=rate,
    )
    return Notice("high-rate", text, "serious")


def curve_starts_late(first_maturity: float) -> Notice:
    text = Phrase(
        "The curve starts at {n:g} years. Check that maturities are in years.",
        "La courbe commence à {n:g} ans. Vérifiez que les maturités sont en années.",
        n=first_maturity,
    )
    return Notice("long-curve", text, "serious")


def small_award(plan: str) -> Notice:
    text = Phrase(
        "The plan '{plan}' has an amount under 10. A thousand is written 1000.",
        "Le régime '{plan}' a un montant inférieur à 10. Mille s'écrit 1000.",
        plan=plan,
    )
    return Notice("small-award", text, "serious")


def deferred_pensions_start_late() -> Notice:
    text = Phrase(
        "Deferred federal pensions are due at 62, but are valued from retirement_age, which understates them.",
        "Les pensions fédérales différées sont dues à 62 ans, mais évaluées à partir de retirement_age, ce qui "
        "les sous-estime.",
    )
    return Notice("late-deferred", text)
