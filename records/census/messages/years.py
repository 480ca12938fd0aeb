"""What is said of the year of a census."""

from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase


def year_from_title(file: str, year: int) -> Notice:
    text = Phrase(
        "{file} is read as the census of {year}, from the title above its header.",
        "{file} est lu comme l'arrêté de {year}, d'après le titre au-dessus de son en-tête.",
        file=file,
        year=str(year),
    )
    return Notice("year-from-title", text, "note")
