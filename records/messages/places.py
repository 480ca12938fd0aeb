"""How a message points at a row, a column or a value."""

from collections.abc import Iterable

from sojourn.common.errors import cited, quoted
from sojourn.common.field_names import field_title
from sojourn.common.phrases import Phrase, Text, joined


def line(number: int, *, in_text_file: bool) -> Phrase:
    """A text file has lines, and any other table has rows."""
    if in_text_file:
        return Phrase("line {number}", "ligne {number}", number=str(number))
    return Phrase("row {number}", "ligne {number}", number=str(number))


def line_in(line: Text, origin: str) -> Phrase:
    return Phrase("{line} of {origin}", "{line} de {origin}", line=line, origin=origin)


def place_of_row(file: str, line: Text) -> Phrase:
    return joined(file, line, between=", ")


def place_of_line(file: str, number: int, *, in_text_file: bool = True) -> Phrase:
    """The place of a row that is known by its number."""
    return place_of_row(file, line(number, in_text_file=in_text_file))


def place_of_cell(file: str, line: Text, header: str, value: str) -> Phrase:
    return Phrase(
        "{file}, {line}, column '{header}': {value}",
        "{file}, {line}, colonne '{header}' : {value}",
        file=file,
        line=line,
        header=header,
        value=quoted([value]),
    )


def first_at(place: Text) -> Phrase:
    """The sentence of a remedy that leads to the rows. A finding has none, as a line points at one person."""
    return Phrase("The first is at {place}.", "Premier cas : {place}.", place=place)


def cited_fields(*names: str) -> Phrase:
    """Fields or headers, as a finding quotes them. A header that is only the name of a field is said in words.

    >>> cited_fields("exit_date", "Sorti le").say("fr")
    '« date de sortie », « Sorti le »'
    """
    return cited(field_title(name) for name in names)


def add_columns(names: Iterable[str]) -> Phrase:
    """The remedy of a finding that says what stands in for some missing columns."""
    return Phrase(
        "To do better, add to the file: {names}.", "Pour y remédier, ajoutez au fichier : {names}.", names=quoted(names)
    )
