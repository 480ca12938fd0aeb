"""What is said of a census that could be read in another way: rival columns, leavers, and people listed twice."""

from collections.abc import Sequence
from typing import NamedTuple

from sojourn.common.errors import quoted
from sojourn.common.field_names import field_title
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase, Text, joined
from sojourn.records.messages.places import cited_fields, first_at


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
        "{file}: the {field} is read from {read}, but {other} could be it too, and differs in {n:row|rows}.",
        "{file} : la donnée « {field} » provient de la colonne {read}. La colonne {other} pourrait aussi convenir, et "
        "en diffère sur {n:ligne|lignes}.",
        file=file,
        field=field_title(columns.field),
        read=cited_fields(columns.read),
        other=cited_fields(columns.other),
        n=rows,
    )
    remedy = Phrase(
        'Give --column "{other_field}={other}" to read that one, or --column "{field}={read}" to confirm.',
        'Indiquez --column "{other_field}={other}" pour retenir celle-ci, ou --column "{field}={read}" pour confirmer.',
        field=columns.field,
        other_field=columns.other_field,
        read=columns.read,
        other=columns.other,
    )
    if columns.has_gaps:
        advice = Phrase(
            "To read '{other}', first fill its empty cells from '{read}'.",
            "Pour lire '{other}', complétez d'abord ses cellules vides avec '{read}'.",
            read=columns.read,
            other=columns.other,
        )
        remedy = joined(remedy, advice)
    return Notice("rival-column", text, "serious", remedy=joined(first_at(first), remedy))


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
        "{file}: by {sign}, {n:row is of a leaver|rows are of leavers}. With no exit date, they are counted as "
        "present.",
        "{file} : d'après {sign}, {n:ligne concerne un salarié sorti|lignes concernent des salariés sortis}. Faute de "
        "date de sortie, ces salariés sont comptés comme présents.",
        file=file,
        sign=cited_fields(sign),
        n=rows,
    )
    return Notice("leavers-listed", text, "serious", remedy=joined(first_at(first), remedy))


_UNDATED_REASONS = Phrase(
    "A reason for exit with no date is read as an exit in the year after that of its census.",
    "Un motif de sortie non daté est rattaché à l'année qui suit celle de l'effectif où il figure.",
)
_DATE_THEM = Phrase(
    "If leavers are listed in the year of their exit, add a column exit_date; the middle of that year will do.",
    "Si les sortants figurent dans l'année de leur sortie, ajoutez une colonne exit_date ; le milieu de cette année "
    "suffit.",
)


def undated_reasons() -> Notice:
    return Notice("exit-year", _UNDATED_REASONS, "note", remedy=_DATE_THEM)


def reasons_in_last_year(year: int) -> Notice:
    """`year` is that of the last census."""
    sign = Phrase(
        "Yet the rows of {year} have their usual share of reasons, though no census follows. Each leaver may thus be "
        "counted as present a year too long.",
        "Or l'effectif de {year}, le dernier disponible, comporte autant de motifs de sortie que les autres. Chaque "
        "sortant est donc peut-être compté présent un an de trop.",
        year=str(year),
    )
    confirm = Phrase(
        "If those are the exits of {year}, confirm it with --last-year known.",
        "S'il s'agit bien des sorties de {year}, confirmez-le avec --last-year known.",
        year=str(year + 1),
    )
    return Notice("exit-year", joined(_UNDATED_REASONS, sign), "serious", remedy=joined(_DATE_THEM, confirm))


def leavers_paid_part_of_year(share: float) -> Notice:
    sign = Phrase(
        "Yet such rows have {share:.0%} of the previous year's pay, as if the employee had left during their year. "
        "Each leaver may thus be counted as present a year too long.",
        "Or le salaire de ces sortants ne représente que {share:.0%} de celui de l'année précédente, comme s'ils "
        "étaient partis en cours d'année. Chacun est donc peut-être compté présent un an de trop.",
        share=share,
    )
    return Notice("exit-year", joined(_UNDATED_REASONS, sign), "serious", remedy=_DATE_THEM)


def listed_twice(file: str, rows: int, first_line: int) -> Notice:
    """`rows` counts the second listings, of which `first_line` is the first."""
    text = Phrase(
        "{file}: {n:row has|rows have} the year, birth and hire of another, whose employee number differs only by "
        "leading zeros, case or punctuation. Both are counted.",
        "{file} : {n:ligne présente|lignes présentent} les mêmes année, date de naissance et date d'embauche qu'une "
        "autre, dont le matricule ne diffère que par des zéros initiaux, la casse ou la ponctuation. Ces doublons "
        "probables sont tous comptés.",
        file=file,
        n=rows,
    )
    remedy = Phrase(
        "The first is at line {line}. Write the identifiers alike.",
        "Premier cas : ligne {line}. Harmonisez l'écriture des matricules.",
        line=str(first_line),
    )
    return Notice("listed-twice", text, "serious", remedy=remedy)
