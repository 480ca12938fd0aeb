"""Messages about a basis, its files, and its tables by age."""

from collections.abc import Iterable, Sequence
from pathlib import Path

from sojourn.common.errors import InputError, nearest
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase, Text
from sojourn.records.census.staff import Staff
from sojourn.simulation.ias19.messages.pieces import Named, place_of, plan_title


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


def outside_generations(members: int, table: Named) -> Notice:
    text = Phrase(
        "{table}: {n:member was|members were} born outside the generations that it covers, and given the nearest.",
        "{table} : {n:bénéficiaire est né|bénéficiaires sont nés} hors des générations couvertes ; la génération la "
        "plus proche est retenue.",
        n=members,
        table=table.title,
    )
    return Notice("generation", text, "note")


def table_extended(table: Named, employees: int) -> Notice:
    text = Phrase(
        "{table}: the table lacks ages that {n:employee goes|employees go} through. Its first and last rates are "
        "extended to them.",
        "{table} : la table ne couvre pas toute la carrière de {n:salarié|salariés}. Son premier et son dernier taux "
        "sont prolongés aux âges manquants.",
        table=table.title,
        n=employees,
    )
    remedy = Phrase("Add those ages to {table}.", "Ajoutez ces âges à {table}.", table=table.name)
    return Notice("table-extended", text, remedy=remedy)


def high_rate(table: Named, rate: float) -> Notice:
    text = Phrase(
        "{name}: the assumption reaches {rate:.0%} a year, which is unusually high.",
        "{name} : l'hypothèse atteint {rate:.0%} par an, ce qui est anormalement élevé.",
        name=table.title,
        rate=rate,
    )
    remedy = Phrase(
        "Check that {name} is written as a fraction.", "Vérifiez que {name} est écrit en fraction.", name=table.name
    )
    return Notice("high-rate", text, "serious", remedy=remedy)


def curve_starts_late(first_maturity: float) -> Notice:
    text = Phrase(
        "The yield curve starts only at {n:g} years.",
        "La courbe des taux ne commence qu'à la maturité de {n:g} ans.",
        n=first_maturity,
    )
    remedy = Phrase("Check that maturities are in years.", "Vérifiez que les maturités sont en années.")
    return Notice("long-curve", text, "serious", remedy=remedy)


def small_award(plan: str) -> Notice:
    text = Phrase(
        "The plan '{plan}' has an award under 10, which is unusually small.",
        "Le régime « {plan} » prévoit une gratification inférieure à 10, ce qui est anormalement faible.",
        plan=plan_title(plan),
    )
    remedy = Phrase("A thousand is written 1000.", "Mille s'écrit 1000, sans séparateur.")
    return Notice("small-award", text, "serious", remedy=remedy)


def deferred_pensions_start_late() -> Notice:
    text = Phrase(
        "Deferred federal pensions are due at 62, but are valued from the assumed retirement age, which understates "
        "them.",
        "Les pensions fédérales différées sont dues à 62 ans, mais évaluées à compter de l'âge de départ retenu, ce "
        "qui les sous-estime.",
    )
    return Notice("late-deferred", text)
