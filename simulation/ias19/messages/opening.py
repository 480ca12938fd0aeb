"""Messages about finding last year's census, and reading it with this year's settings."""

from sojourn.common.errors import InputError
from sojourn.common.field_names import field_title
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
        "The census has no column '{header}', so the filter on it leaves nobody out.",
        "Le fichier du personnel n'a pas de colonne '{header}' : le filtre correspondant n'en écarte personne.",
        header=header,
    )
    remedy = Phrase(
        "If some rows of {file} are outside the scope of --where, add the column.",
        "Si des lignes de {file} sont hors du périmètre de --where, ajoutez la colonne.",
        file=file,
    )
    return Notice("opening-setting", text, remedy=remedy)


def opening_lacks_header(file: str, field: str, header: str, *, is_read: bool) -> Notice:
    """`is_read` says that the field was found under one of its usual headers."""
    if is_read:
        text = Phrase(
            "{file} has no column '{header}' for --column. {field} is read under a usual header.",
            "{file} n'a pas de colonne '{header}' pour --column. {field} est lu sous un en-tête usuel.",
            file=file,
            header=header,
            field=field,
        )
        return Notice("opening-setting", text, "note", for_client=False)
    finding = Phrase(
        "The census has no column '{header}', and is valued without the {field}.",
        "Le fichier du personnel n'a pas de colonne '{header}', et est évalué sans cette donnée ({field}).",
        header=header,
        field=field_title(field),
    )
    remedy = Phrase(
        "If {file} has a column for {field}, head it '{header}', as --column says.",
        "Si {file} a une colonne pour {field}, intitulez-la '{header}', comme l'indique --column.",
        file=file,
        field=field,
        header=header,
    )
    return Notice("opening-setting", finding, remedy=remedy)
