"""Messages about finding last year's census, and reading it with this year's settings."""

from sojourn.common.errors import InputError
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase, joined


def opening_census_needed(file: str) -> InputError:
    text = Phrase(
        "--opening-basis needs --opening-census, since {file} has no column 'year' and no sheet for each year.",
        "--opening-basis exige --opening-census, car {file} n'a ni colonne 'year' ni une feuille par année.",
        file=file,
    )
    return InputError(text, code="opening-census-needed", setting="opening_census")


def opening_year_absent(file: str, year: int) -> InputError:
    text = Phrase(
        "{file} has no census of {year}. Give --opening-census.",
        "{file} ne contient pas l'effectif de {year}. Donnez --opening-census.",
        file=file,
        year=str(year),
    )
    return InputError(text, code="opening-year-absent", setting="opening_census")


def in_opening_census(error: InputError) -> InputError:
    """The same error. The flags that it may offer reach this year's census too, so another remedy is added."""
    if error.setting == "sheet":
        remedy = Phrase(
            "For last year's census alone, name the sheet in the path: --opening-census FILE#SHEET.",
            "Pour le seul effectif d'ouverture, nommez la feuille dans le chemin : --opening-census FICHIER#FEUILLE.",
        )
    elif error.setting == "column":
        remedy = Phrase(
            "--column must suit this year's census too. If it cannot, head that column as in this year's.",
            "--column doit aussi convenir à l'effectif de clôture. À défaut, reprenez l'en-tête de celui-ci.",
        )
    else:
        return error
    return error.reworded(joined(error.text, remedy))


def opening_not_filtered(file: str, header: str) -> Notice:
    text = Phrase(
        "{file} has no column '{header}' for --where, so that filter leaves none of its rows out. If some are outside "
        "the scope, add the column.",
        "{file} n'a pas de colonne '{header}' pour --where : ce filtre n'en écarte aucune ligne. Si certaines sont "
        "hors du périmètre, ajoutez la colonne.",
        file=file,
        header=header,
    )
    return Notice("opening-setting", text)


def opening_lacks_header(file: str, field: str, header: str, *, is_read: bool) -> Notice:
    """`is_read` says that the field was found under one of its usual headers."""
    cause = Phrase(
        "{file} has no column '{header}' for --column.",
        "{file} n'a pas de colonne '{header}' pour --column.",
        file=file,
        header=header,
    )
    if is_read:
        text = Phrase("{field} is read under a usual header.", "{field} est lu sous un en-tête usuel.", field=field)
        return Notice("opening-setting", joined(cause, text), "note")
    text = Phrase(
        "It is valued without {field}. If it has that column, head it '{header}'.",
        "Il est évalué sans {field}. S'il a cette colonne, intitulez-la '{header}'.",
        field=field,
        header=header,
    )
    return Notice("opening-setting", joined(cause, text))
