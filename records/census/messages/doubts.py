"""What is said of a census that could be read in another way: rival columns, leavers, and people listed twice."""

from collections.abc import Sequence
from typing import NamedTuple

from sojourn.common.errors import quoted
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase, Text, joined


class Rivals(NamedTuple):
    """The header that is `read` for a `field`, and the `other`, for `other_field`, which `has_gaps` or not."""

    field: str
    read: str
    other_field: str
    other: str
    has_gaps: bool


def rival_column(file: str, columns: Rivals, rows: int, first: Text) -> Notice:
    """`rows` counts those in which the two columns differ, and `first` is the line of the first."""
    text = Phrase(
        "{file}: {field} is read from '{read}', but '{other}' could be it too, and differs in {n:row|rows}, the first "
        'at {first}. Give --column "{other_field}={other}" to read that one, or --column "{field}={read}" to '
        "confirm.",
        "{file} : {field} est lu dans '{read}', mais '{other}' pourrait aussi convenir, et en diffère sur "
        '{n:ligne|lignes}, la première en {first}. Indiquez --column "{other_field}={other}" pour lire celle-ci, '
        'ou --column "{field}={read}" pour confirmer.',
        file=file,
        field=columns.field,
        other_field=columns.other_field,
        read=columns.read,
        other=columns.other,
        n=rows,
        first=first,
    )
    if columns.has_gaps:
        advice = Phrase(
            "To read '{other}', first fill its empty cells from '{read}'.",
            "Pour lire '{other}', complétez d'abord ses cellules vides avec '{read}'.",
            read=columns.read,
            other=columns.other,
        )
        text = joined(text, advice)
    return Notice("rival-column", text, "serious")


# Leavers who are listed with the staff.

GIVE_EXIT_DATES = Phrase(
    "Give the date of each exit in a column exit_date.", "Datez chaque sortie dans une colonne exit_date."
)


def filter_them_out(condition: str) -> Phrase:
    return Phrase(
        'If they had left by the date of the census, give --where "{condition}". If not, give their exit_date.',
        "S'ils étaient sortis à la date de l'effectif, indiquez --where \"{condition}\". Sinon, donnez leur exit_date.",
        condition=condition,
    )


def read_only(origins: Sequence[str]) -> Phrase:
    return Phrase(
        "Give only {origins}, with no --sheet; or give the date of each exit in a column exit_date.",
        "Ne donnez que {origins}, sans --sheet ; ou datez chaque sortie dans une colonne exit_date.",
        origins=quoted(origins),
    )


def leavers_as_present(file: str, sign: str, rows: int, first: Text, remedy: Phrase) -> Notice:
    """`sign` is the header, or the name of the sheet or file, that shows them to have left."""
    text = Phrase(
        "{file}: by '{sign}', {n:row is of a leaver|rows are of leavers}, the first at {first}. With no exit_date, "
        "they are counted as present. {remedy}",
        "{file} : d'après '{sign}', {n:ligne concerne un sortant|lignes concernent des sortants}, la première en "
        "{first}. Faute d'exit_date, ils sont comptés comme présents. {remedy}",
        file=file,
        sign=sign,
        n=rows,
        first=first,
        remedy=remedy,
    )
    return Notice("leavers-listed", text, "serious")


_UNDATED_REASONS = Phrase(
    "An exit_reason with no exit_date is read as an exit in the year AFTER that of its row.",
    "Un exit_reason sans exit_date est lu comme une sortie de l'année qui SUIT celle de sa ligne.",
)
_DATE_THEM = Phrase(
    "If leavers are listed in the year of their exit, add a column exit_date; the middle of that year will do.",
    "Si les sortants figurent dans l'année de leur sortie, ajoutez une colonne exit_date ; le milieu de cette année "
    "suffit.",
)


def undated_reasons() -> Notice:
    return Notice("exit-year", joined(_UNDATED_REASONS, _DATE_THEM), "note")


def reasons_in_last_year(year: int) -> Notice:
    """`year` is that of the last census."""
    sign = Phrase(
        "Yet the rows of {year} have their usual share of reasons, though no census follows. Each leaver may thus be "
        "counted as present a year too long.",
        "Or les lignes de {year} ont leur part habituelle de motifs, bien qu'aucun effectif ne suive. Chaque sortant "
        "est donc peut-être compté présent un an de trop.",
        year=str(year),
    )
    confirm = Phrase(
        "If those are the exits of {year}, confirm it with --last-year known.",
        "S'il s'agit bien des sorties de {year}, confirmez-le avec --last-year known.",
        year=str(year + 1),
    )
    return Notice("exit-year", joined(_UNDATED_REASONS, sign, _DATE_THEM, confirm), "serious")


def leavers_paid_part_of_year(share: float) -> Notice:
    sign = Phrase(
        "Yet such rows have {share:.0%} of the previous year's pay, as if the employee had left during their year. "
        "Each leaver may thus be counted as present a year too long.",
        "Or ces lignes portent {share:.0%} du salaire de l'année précédente, comme si le salarié était parti en cours "
        "d'année. Chaque sortant est donc peut-être compté présent un an de trop.",
        share=share,
    )
    return Notice("exit-year", joined(_UNDATED_REASONS, sign, _DATE_THEM), "serious")


def listed_twice(file: str, rows: int, first_line: int) -> Notice:
    text = Phrase(
        "{file}: {n:row has|rows have} the year, birth and hire of another, whose employee_id differs only by leading "
        "zeros, case or punctuation. The first is at line {line}. Both are counted: write the identifiers alike.",
        "{file} : {n:ligne a|lignes ont} l'année, la naissance et l'embauche d'une autre, dont l'employee_id ne "
        "diffère que par les zéros de tête, la casse ou la ponctuation. La première est en ligne {line}. Les deux sont "
        "comptées : écrivez les matricules de même.",
        file=file,
        n=rows,
        line=str(first_line),
    )
    return Notice("listed-twice", text, "serious")
