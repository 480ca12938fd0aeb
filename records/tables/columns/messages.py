"""What a column must hold before it is renamed, since a new header drops the unit that the old one stated."""

from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase
from sojourn.records.messages.places import cited_fields
from sojourn.records.tables import messages

AGES = Phrase(
    "Before that, see that it holds ages in years, and not lengths of service; for a band, its first age or both its "
    "bounds, as in 30-39.",
    "Vérifiez d'abord qu'elle contient des âges en années, et non des anciennetés ; pour une tranche, son premier âge "
    "ou ses deux bornes, comme dans 30-39.",
)
_PERIODS = {4: Phrase("quarters", "trimestres"), 2: Phrase("half-years", "semestres"), 365: Phrase("days", "jours")}


def yearly_figures(name: str) -> Phrase:
    return Phrase(
        "Head yours '{name}', once it holds a figure for each whole year: a rate and not an index, or a headcount.",
        "Donnez à la vôtre l'en-tête '{name}', une fois qu'elle contient un chiffre par année entière : un taux et non "
        "un indice, ou un effectif.",
        name=name,
    )


def axis_in_periods(file: str, header: str, per_year: int) -> Notice:
    if per_year not in _PERIODS:
        return messages.axis_in_months(file, header)
    text = Phrase(
        "{file}: the numbers under {header} are read as {periods}.",
        "{file} : la colonne {header} est considérée comme exprimée en {periods}.",
        file=file,
        header=cited_fields(header),
        periods=_PERIODS[per_year],
    )
    return Notice("table-in-periods", text, "note")
