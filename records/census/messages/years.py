"""What is said of the year of a census."""

from sojourn.common.errors import InputError
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase, Text
from sojourn.records.messages.places import cited_fields


def year_from_title(file: str, year: int) -> Notice:
    text = Phrase(
        "{file} is read as the census of {year}, from the title above its header.",
        "{file} est rattaché à l'exercice {year}, d'après le titre qui précède son en-tête.",
        file=file,
        year=str(year),
    )
    return Notice("year-from-title", text, "note")


def not_census_dates(place: Text, hint: Text) -> InputError:
    text = Phrase(
        "{place} is among dates that do not look like those of censuses, which close a month. Name the column that "
        "gives the year with --column year=THEIRS. {hint}",
        "{place} figure parmi des dates qui ne semblent pas celles d'effectifs, lesquelles closent un mois. Désignez "
        "la colonne qui donne l'année avec --column year=EN-TÊTE. {hint}",
        place=place,
        hint=hint,
    )
    return InputError(text, code="not-census-dates", setting="column")


def not_years_of_censuses(file: str, header: str) -> Notice:
    """The column was taken for the year by its header alone, and is now left unread."""
    text = Phrase(
        "{file}: {header} has several years, but nobody is in two of them, so all the rows are read as one census.",
        "{file} : la colonne {header} comporte plusieurs années, mais aucun salarié ne figure dans deux d'entre elles. "
        "Toutes les lignes sont donc traitées comme un seul effectif.",
        file=file,
        header=cited_fields(header),
    )
    remedy = Phrase(
        'Confirm that with --column year=, or give --column "year={header}" if it is the year of the census.',
        "Confirmez-le avec --column year=, ou indiquez --column \"year={header}\" s'il s'agit de l'année de "
        "l'effectif.",
        header=header,
    )
    return Notice("year-column-unused", text, "serious", remedy=remedy)


def years_share_nobody(file: str, header: str, year: int, left_out: int) -> Notice:
    """`left_out` is the number of rows of other years than `year`, which is the one that is valued."""
    text = Phrase(
        "{file}: only the rows where {header} is {year} are valued, which leaves out {n:row|rows}. Yet nobody is in "
        "two years, so it may not be the year of the census.",
        "{file} : seules les lignes où la colonne {header} vaut {year} sont évaluées, ce qui écarte {n:ligne|lignes}. "
        "Or aucun salarié ne figure dans deux années : cette colonne ne désigne peut-être pas l'exercice.",
        file=file,
        header=cited_fields(header),
        year=str(year),
        n=left_out,
    )
    remedy = Phrase(
        'Give --column year= to value all the rows, or confirm it with --column "year={header}".',
        'Indiquez --column year= pour évaluer toutes les lignes, ou confirmez avec --column "year={header}".',
        header=header,
    )
    return Notice("years-share-nobody", text, "serious", remedy=remedy)


def other_closing_month(month: int, closing_month: int) -> Notice:
    text = Phrase(
        "The censuses are dated in month {month}, but are read at the end of month {closing}, which shifts ages and "
        "exits.",
        "Les effectifs sont arrêtés au mois {month}, alors que la clôture est fixée à la fin du mois {closing}, ce qui "
        "décale les âges et les sorties.",
        month=month,
        closing=closing_month,
    )
    remedy = Phrase("Give --closing-month {month}.", "Indiquez --closing-month {month}.", month=month)
    return Notice("closing-month", text, "serious", remedy=remedy)
