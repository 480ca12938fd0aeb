"""The errors and warnings about life tables."""

from collections.abc import Iterable
from pathlib import Path

from sojourn.common.errors import InputError, quoted
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase, Text

NO_TABLE = Phrase("none", "aucune")
LIFE_TABLE = Phrase("Life table", "Table de mortalité")
# The keys of a basis, and that of a scenario's [mortality].
_TABLE_SETTINGS = ("mortality", "annuity_mortality", "table")
_SHIFT_SETTINGS = ("age_shift", "annuity_age_shift")


def unknown_life_table(name: str, path: Path, period: str, generational: str) -> InputError:
    text = Phrase(
        "The life table '{name}' is not {period} or {generational}, and there is no file {path}. A table that values "
        "no pension may also be none.",
        "La table de mortalité '{name}' n'est ni {period}, ni {generational}, et le fichier {path} n'existe pas. Une "
        "table qui n'évalue aucune rente peut aussi valoir none.",
        name=name,
        period=period,
        generational=generational,
        path=path,
    )
    return InputError(text, code="unknown-life-table", setting=_TABLE_SETTINGS)


def regulatory_shift_of_another_table(name: str, period: str) -> InputError:
    text = Phrase(
        "The regulatory age shifts are those of {period}, not of '{name}'.",
        "Les décalages d'âge réglementaires sont ceux de {period}, et non de '{name}'.",
        period=period,
        name=name,
    )
    return InputError(text, code="regulatory-shift-of-another-table", setting=_SHIFT_SETTINGS)


def fractional_age_shift() -> InputError:
    text = Phrase("An age shift is a whole number of years.", "Un décalage d'âge est un nombre entier d'années.")
    return InputError(text, code="fractional-age-shift", setting=_SHIFT_SETTINGS)


def shift_by_sex_incomplete(sexes: Iterable[str]) -> InputError:
    text = Phrase(
        "An age shift by sex needs a table by sex, and both M and F. It has {sexes}.",
        "Un décalage d'âge par sexe exige une table par sexe, et une valeur pour M comme pour F. Il donne {sexes}.",
        sexes=quoted(sexes),
    )
    return InputError(text, code="age-shift-by-sex", setting=_SHIFT_SETTINGS)


def table_does_not_end(table: Text) -> InputError:
    text = Phrase(
        "Pensions need a life table that reaches 100, or ends with a rate of 1; '{table}' does neither.",
        "Les rentes exigent une table de mortalité qui atteigne 100 ans, ou finisse par un taux de 1 ; ce n'est pas "
        "le cas de '{table}'.",
        table=table,
    )
    return InputError(text, code="life-table-does-not-end", setting=_TABLE_SETTINGS)


def high_mortality(table: Text, rate_at_40: float) -> Notice:
    text = Phrase(
        "The life table gives a rate of death of {rate:.1%} a year at 40, which is far above the usual ones.",
        "La table de mortalité donne un quotient annuel de {rate:.1%} à 40 ans, très supérieur aux niveaux usuels.",
        rate=rate_at_40,
    )
    remedy = Phrase(
        "Check that the rates of {table} are fractions.",
        "Vérifiez que les taux de {table} sont des fractions, et non des pourcentages.",
        table=table,
    )
    return Notice("high-mortality", text, "serious", remedy=remedy)


def flat_mortality(table: Text) -> Notice:
    text = Phrase(
        "The life table has the same rate of death at every age from 40 to 62.",
        "La table de mortalité donne le même quotient à tous les âges de 40 à 62 ans.",
    )
    remedy = Phrase(
        "Check the ages of {table}: an age with no row takes the rate of the row before.",
        "Vérifiez les âges de {table} : un âge absent reprend le taux de la ligne précédente.",
        table=table,
    )
    return Notice("flat-mortality", text, remedy=remedy)
