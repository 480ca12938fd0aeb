"""What is said of a price index."""

from sojourn.common.errors import InputError
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase
from sojourn.records.messages.places import cited_fields

NOT_A_PRICE_LEVEL = Phrase(
    "index is not a price level such as 104.2", "index n'est pas un niveau de prix tel que 104,2"
)
NOT_INFLATION = Phrase(
    "inflation is not a yearly rate such as 2.1%", "inflation n'est pas un taux annuel tel que 2,1 %"
)
NOT_A_PERIOD = Phrase(
    "year is not a year, a quarter or a month", "year n'est ni une année, ni un trimestre, ni un mois"
)
PREAMBLE = Phrase("describes the series", "description de la série")
REPEATED_PERIOD = Phrase("the period is repeated", "période en double")
CORRECT_THE_INDEX = Phrase("Correct the index.", "Corrigez l'indice.")
OR_INFLATION = Phrase(
    "Yearly rates may stand under 'inflation' instead.", "Des taux annuels peuvent la remplacer, sous 'inflation'."
)


def several_series(file: str, series: int) -> InputError:
    text = Phrase(
        "{file} has {n} series, one a row. Keep only the row of the index to use.",
        "{file} contient {n} séries, une par ligne. Ne gardez que la ligne de l'indice voulu.",
        file=file,
        n=series,
    )
    return InputError(text, code="several-price-series")


def yearly_means(file: str) -> Notice:
    text = Phrase(
        "{file}: the index of a year is the mean of its months or quarters. A year that lacks some is not used.",
        "{file} : l'indice d'une année est la moyenne de ses mois ou trimestres. Une année incomplète est écartée.",
        file=file,
    )
    return Notice("prices-averaged", text, "note")


def rates_of_inflation(file: str, header: str) -> Notice:
    text = Phrase(
        "{file}: {header} is read as the rise of prices from the year before.",
        "{file} : la colonne {header} est interprétée comme un taux d'inflation annuel.",
        file=file,
        header=cited_fields(header),
    )
    return Notice("prices-as-rates", text, "note")
