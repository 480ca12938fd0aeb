"""What is said of the pay of a census: its months, and its unit."""

from collections.abc import Sequence
from typing import NamedTuple

from sojourn.common.errors import InputError
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase, Text, joined

# The months of monthly pay.


def months_out_of_range(most: int) -> Phrase:
    return Phrase("salary_months is not from 0 to {most}", "salary_months n'est pas entre 0 et {most}", most=most)


def not_months_paid(place: Text) -> InputError:
    text = Phrase(
        "{place} cannot be the months of salary that a year pays, nor can most of that column. Leave it unread with "
        "--column salary_months=, and give --salary-months unless they are 12.",
        "{place} ne peut être le nombre de mois de salaire payés par an, pas plus que l'essentiel de cette colonne. "
        "Ignorez-la avec --column salary_months=, et indiquez --salary-months s'il n'est pas de 12.",
        place=place,
    )
    return InputError(text, code="not-months-paid", setting="column")


def months_for_all(file: str, months: float, *, is_given: bool) -> Notice:
    """`is_given` says whether the `months` come from `--salary-months`."""
    text = Phrase(
        "{file}: yearly pay is monthly_salary × {months:g}.",
        "{file} : le salaire annuel est monthly_salary × {months:g}.",
        file=file,
        months=months,
    )
    if not is_given:
        advice = Phrase(
            "If a thirteenth month is paid, give --salary-months 13.",
            "Si un treizième mois est versé, indiquez --salary-months 13.",
        )
        text = joined(text, advice)
    return Notice("monthly-pay", text, "note")


def months_unlike_the_fit(file: str, months: float) -> Notice:
    text = Phrase(
        "{file}: monthly pay is counted 12 times a year, but the laws were fitted with {months:g} months. Give "
        "--salary-months {flag}, or --salary-months 12 if that is what this census pays.",
        "{file} : le salaire mensuel est compté 12 fois par an, alors que les lois ont été ajustées sur {months:g} "
        "mois. Indiquez --salary-months {flag}, ou --salary-months 12 si c'est le cas de cet arrêté.",
        file=file,
        months=months,
        flag=f"{months:g}",
    )
    return Notice("months-unlike-fit", text, "serious")


def months_from_column(file: str, header: str) -> Notice:
    text = Phrase(
        "{file}: yearly pay is monthly_salary × '{header}'.",
        "{file} : le salaire annuel est monthly_salary × '{header}'.",
        file=file,
        header=header,
    )
    return Notice("monthly-pay", text, "note")


def months_replaced(file: str, header: str, rows: int, first: Text, months: float, *, is_given: bool) -> Notice:
    """A warning, or only a note if the `months` that stand in are given by `--salary-months`."""
    text = Phrase(
        "{file}: in {n:row|rows}, the first at {first}, '{header}' is empty or seems to count months of presence. A "
        "whole year is taken to pay {months:g} months there.",
        "{file} : sur {n:ligne|lignes}, la première en {first}, '{header}' est vide ou semble compter des mois de "
        "présence. Une année entière y est comptée pour {months:g} mois de salaire.",
        file=file,
        n=rows,
        first=first,
        header=header,
        months=months,
    )
    if is_given:
        return Notice("salary-months", text, "note")
    advice = Phrase(
        "Confirm or change that with --salary-months.", "Confirmez ou changez ce nombre avec --salary-months."
    )
    return Notice("salary-months", joined(text, advice))


# The unit.


class PayScope(NamedTuple):
    """Where pay seems to be in a wrong unit, which decides the remedy.

    Attributes:
        files: The files or sheets.
        years: The years, unless all are so.
        header: The header of the column of pay.
        is_whole_column: Whether all the rows of those files are so. A new header then cures it.
        is_whole_run: Whether every census of the command is so. `--column` then cures it.
    """

    files: Sequence[str]
    years: Sequence[str]
    header: str
    is_whole_column: bool
    is_whole_run: bool


_CONVERT = Phrase("Write those years in the unit of the others.", "Écrivez ces années dans l'unité des autres.")


def pay_looks_monthly(scope: PayScope) -> Notice:
    doubt = Phrase("is read as yearly pay, but looks monthly", "est lu comme un salaire annuel, mais semble mensuel")
    return _wrong_unit(scope, doubt, _read_as("monthly_salary", scope))


def pay_looks_yearly(scope: PayScope) -> Notice:
    doubt = Phrase("is read as monthly pay, but looks yearly", "est lu comme un salaire mensuel, mais semble annuel")
    return _wrong_unit(scope, doubt, _read_as("salary", scope))


def pay_in_thousands(scope: PayScope) -> Notice:
    doubt = Phrase("is too low to be in units of currency", "est trop faible pour être en unités monétaires")
    remedy = Phrase(
        "If it is in thousands, add (k€) to that header.", "S'il est en milliers, ajoutez (k€) à cet en-tête."
    )
    return _wrong_unit(scope, doubt, remedy)


def _read_as(field: str, scope: PayScope) -> Phrase:
    if scope.is_whole_run:
        return Phrase(
            'If so, give --column "{field}={header}", and no other --column for that header.',
            'Si c\'est le cas, indiquez --column "{field}={header}", et aucun autre --column pour cet en-tête.',
            field=field,
            header=scope.header,
        )
    return Phrase(
        "If so, head that column '{field}' there.", "Si c'est le cas, intitulez-y cette colonne '{field}'.", field=field
    )


def _wrong_unit(scope: PayScope, doubt: Phrase, remedy: Phrase) -> Notice:
    where: Text = ", ".join(scope.files)
    if scope.years:
        where = Phrase("{files}, in {years}", "{files}, en {years}", files=where, years=", ".join(scope.years))
    text = Phrase(
        "{where}: '{header}' {doubt}. {remedy}",
        "{where} : '{header}' {doubt}. {remedy}",
        where=where,
        header=scope.header,
        doubt=doubt,
        remedy=remedy if scope.is_whole_column else _CONVERT,
    )
    return Notice("pay-unit", text, "serious")


def pay_changes_unit(year: int, ratio: float) -> Notice:
    text = Phrase(
        "Median pay is multiplied by {ratio:.3g} in the census of {year}, so its unit or its currency seems to change. "
        "Write every year in the same one.",
        "Le salaire médian est multiplié par {ratio:.3g} à l'arrêté de {year} : son unité ou sa monnaie semble "
        "changer. Écrivez toutes les années dans la même.",
        ratio=ratio,
        year=str(year),
    )
    return Notice("pay-unit", text, "serious")
