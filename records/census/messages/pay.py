"""What is said of the pay of a census: its months, and its unit."""

from collections.abc import Sequence
from typing import NamedTuple

from sojourn.common.errors import InputError
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase, Text, joined
from sojourn.records.audit import Reason
from sojourn.records.messages.places import cited_fields, first_at

# The months of monthly pay.


def months_out_of_range(most: int) -> Reason:
    return Reason(
        Phrase("salary_months is not from 0 to {most}", "salary_months n'est pas entre 0 et {most}", most=most),
        Phrase("months paid not from 0 to {most}", "nombre de mois payés hors de la plage de 0 à {most}", most=most),
    )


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
        "{file}: yearly pay is the monthly salary × {months:g}.",
        "{file} : le salaire annuel retenu est égal à {months:g} fois le salaire mensuel.",
        file=file,
        months=months,
    )
    remedy = Phrase(
        "If a thirteenth month is paid, give --salary-months 13.",
        "Si un treizième mois est versé, indiquez --salary-months 13.",
    )
    return Notice("monthly-pay", text, "note", remedy=None if is_given else remedy)


def months_unlike_the_fit(file: str, months: float) -> Notice:
    """`months` are those of the fit."""
    text = Phrase(
        "{file}: monthly pay is counted 12 times a year, but the laws were fitted with {months:g} months.",
        "{file} : le salaire mensuel est annualisé sur 12 mois, alors que les lois ont été calibrées sur {months:g} "
        "mois.",
        file=file,
        months=months,
    )
    remedy = Phrase(
        "Give --salary-months {flag}, or --salary-months 12 if that is what this census pays.",
        "Indiquez --salary-months {flag}, ou --salary-months 12 si cet effectif est bien payé sur 12 mois.",
        flag=f"{months:g}",
    )
    return Notice("months-unlike-fit", text, "serious", remedy=remedy)


def months_from_column(file: str, header: str) -> Notice:
    text = Phrase(
        "{file}: yearly pay is the monthly salary × {header}.",
        "{file} : le salaire annuel retenu est égal au salaire mensuel multiplié par la colonne {header}.",
        file=file,
        header=cited_fields(header),
    )
    return Notice("monthly-pay", text, "note")


def months_replaced(file: str, header: str, rows: int, first: Text, months: float, *, is_given: bool) -> Notice:
    """A warning, or only a note if the `months` that stand in are given by `--salary-months`."""
    text = Phrase(
        "{file}: in {n:row|rows}, {header} is empty or seems to count months of presence. A whole year is taken to "
        "pay {months:g} months there.",
        "{file} : sur {n:ligne|lignes}, la colonne {header} est vide ou semble compter des mois de présence. Le "
        "salaire y est annualisé sur {months:g} mois.",
        file=file,
        n=rows,
        header=cited_fields(header),
        months=months,
    )
    if is_given:
        return Notice("salary-months", text, "note", remedy=first_at(first))
    advice = Phrase(
        "Confirm or change those months with --salary-months.", "Confirmez ou changez ce nombre avec --salary-months."
    )
    return Notice("salary-months", text, remedy=joined(first_at(first), advice))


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
    doubt = Phrase(
        "is read as yearly pay, but looks monthly", "est traitée comme un salaire annuel, mais semble mensuelle"
    )
    return _wrong_unit(scope, doubt, _read_as("monthly_salary", scope))


def pay_looks_yearly(scope: PayScope) -> Notice:
    doubt = Phrase(
        "is read as monthly pay, but looks yearly", "est traitée comme un salaire mensuel, mais semble annuelle"
    )
    return _wrong_unit(scope, doubt, _read_as("salary", scope))


def pay_in_thousands(scope: PayScope) -> Notice:
    doubt = Phrase(
        "is too low to be in units of currency", "contient des montants trop faibles pour être en unités monétaires"
    )
    remedy = Phrase(
        "If it is in thousands, add (k€) to that header.", "S'ils sont en milliers, ajoutez (k€) à cet en-tête."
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
        "{where}: the column {header} {doubt}.",
        "{where} : la colonne {header} {doubt}.",
        where=where,
        header=cited_fields(scope.header),
        doubt=doubt,
    )
    return Notice("pay-unit", text, "serious", remedy=remedy if scope.is_whole_column else _CONVERT)


def pay_changes_unit(year: int, ratio: float) -> Notice:
    text = Phrase(
        "Median pay is multiplied by {ratio:.3g} in the census of {year}, so its unit or its currency seems to change.",
        "Le salaire médian est multiplié par {ratio:.3g} en {year}, ce qui suggère un changement d'unité ou de devise.",
        ratio=ratio,
        year=str(year),
    )
    remedy = Phrase("Write every year in the same one.", "Exprimez toutes les années dans la même unité.")
    return Notice("pay-unit", text, "serious", remedy=remedy)


# The period, and the basis.


def pay_by_period(file: str, header: str, times: int, *, is_too_high: bool) -> Notice:
    """A note; or a serious warning, if the product `is_too_high` to be likely."""
    text = Phrase(
        "{file}: yearly pay is {header} × {n}.",
        "{file} : le salaire annuel retenu est égal à {header} × {n}.",
        file=file,
        header=cited_fields(header),
        n=times,
    )
    if not is_too_high:
        return Notice("pay-unit", text, "note")
    doubt = Phrase("That is very high.", "Le montant obtenu est anormalement élevé.")
    remedy = Phrase(
        "If the column is yearly already, head it 'salary', and give no --column for it.",
        "Si la colonne est déjà annuelle, intitulez-la 'salary', sans la désigner par --column.",
    )
    return Notice("pay-unit", joined(text, doubt), "serious", remedy=remedy)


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
        "{file}: {header} seems to be full-time pay already, yet it is divided by the work rate, which overstates the "
        "pay of part-timers.",
        "{file} : la colonne {header} semble déjà exprimée à temps plein. Elle est pourtant divisée par le taux "
        "d'activité, ce qui surestime le salaire des salariés à temps partiel.",
        file=file,
        header=cited_fields(header),
    )
    return Notice("pay-basis", text, "serious", remedy=Phrase("Give --full-time-pay.", "Indiquez --full-time-pay."))


def part_timers_paid_in_full(file: str, excess: float) -> Notice:
    text = Phrase(
        "{file}: once divided by the work rate, the pay of part-timers is {excess:.0%} above that of full-timers. The "
        "file may give full-time pay already.",
        "{file} : ramené à temps plein, le salaire des salariés à temps partiel dépasse de {excess:.0%} celui des "
        "autres. Les salaires fournis sont peut-être déjà exprimés à temps plein.",
        file=file,
        excess=excess,
    )
    remedy = Phrase("If it does, give --full-time-pay.", "Dans ce cas, indiquez --full-time-pay.")
    return Notice("pay-basis", text, "serious", remedy=remedy)
