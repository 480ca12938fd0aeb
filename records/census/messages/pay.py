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
        "mois. Indiquez --salary-months {flag}, ou --salary-months 12 si c'est le cas de cet effectif.",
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
        "Le salaire médian est multiplié par {ratio:.3g} dans l'effectif de {year} : son unité ou sa monnaie semble "
        "changer. Écrivez toutes les années dans la même.",
        ratio=ratio,
        year=str(year),
    )
    return Notice("pay-unit", text, "serious")


# The period, and the basis.


def pay_by_period(file: str, header: str, times: int, *, is_too_high: bool) -> Notice:
    """A note; or a serious warning, if the product `is_too_high` to be likely."""
    text = Phrase(
        "{file}: yearly pay is '{header}' × {n}.",
        "{file} : le salaire annuel est '{header}' × {n}.",
        file=file,
        header=header,
        n=times,
    )
    if not is_too_high:
        return Notice("pay-unit", text, "note")
    advice = Phrase(
        "That is very high. If the column is yearly already, head it 'salary', and give no --column for it.",
        "C'est très élevé. Si la colonne est déjà annuelle, intitulez-la 'salary', sans --column pour elle.",
    )
    return Notice("pay-unit", joined(text, advice), "serious")


def pay_by_hour_or_day(file: str, header: str) -> InputError:
    text = Phrase(
        "{file}: '{header}' is the pay of an hour or of a day. Multiply it by the hours or the days paid in a year, in "
        "a column headed 'salary', and give no --column for pay.",
        "{file} : '{header}' est le salaire d'une heure ou d'un jour. Multipliez-le par les heures ou les jours payés "
        "dans l'année, dans une colonne intitulée 'salary', sans --column pour le salaire.",
        file=file,
        header=header,
    )
    return InputError(text, code="hourly-pay")


def header_says_full_time(file: str, header: str) -> Notice:
    text = Phrase(
        "{file}: '{header}' seems to be full-time pay already, yet it is divided by work_rate, which overstates the "
        "pay of part-timers. Give --full-time-pay.",
        "{file} : '{header}' semble être déjà un salaire à temps plein, or il est divisé par work_rate, ce qui majore "
        "celui des temps partiels. Indiquez --full-time-pay.",
        file=file,
        header=header,
    )
    return Notice("pay-basis", text, "serious")


def part_timers_paid_in_full(file: str, excess: float) -> Notice:
    text = Phrase(
        "{file}: once divided by work_rate, the pay of part-timers is {excess:.0%} above that of full-timers. If the "
        "file gives full-time pay already, give --full-time-pay.",
        "{file} : une fois divisé par work_rate, le salaire des temps partiels dépasse de {excess:.0%} celui des temps "
        "pleins. Si le fichier donne déjà des salaires à temps plein, indiquez --full-time-pay.",
        file=file,
        excess=excess,
    )
    return Notice("pay-basis", text, "serious")
