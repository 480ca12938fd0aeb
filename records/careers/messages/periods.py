"""The wording of `periods`, `spell_bounds` and `spells`: the times of a panel."""

from collections.abc import Sequence
from datetime import date

from sojourn.common.errors import InputError
from sojourn.common.field_names import field_title
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase, Text
from sojourn.records.audit import Reason

_PERIODS = {
    "year": Phrase("years", "années"),
    "quarter": Phrase("quarters", "trimestres"),
    "month": Phrase("months", "mois"),
}

# Periods


def unreadable_period() -> Reason:
    return Reason(
        Phrase(
            "period is not a whole number, quarter or month like the others",
            "period n'est pas un entier, un trimestre ou un mois comme les autres",
        ),
        _unlike_the_others("period"),
    )


def period_misspelt(flag: str, written: str, example: str) -> InputError:
    text = Phrase(
        "{flag} {written}: write a period like those of the file, such as {example}.",
        "{flag} {written} : écrivez une période comme celles du fichier, par exemple {example}.",
        flag=flag,
        written=written,
        example=example,
    )
    return InputError(text, code="period-misspelt", setting=flag.removeprefix("--").replace("-", "_"))


def frequency_does_not_apply(file: str, example: str, frequency: str) -> InputError:
    text = Phrase(
        "{file} has periods such as {example}, which are not {periods}. Fit without --frequency, and simulate on a "
        "panel whose periods are those of the laws.",
        "{file} a des périodes telles que {example}, qui ne sont pas des {periods}. Ajustez sans --frequency, et "
        "simulez sur un panel dont les périodes sont celles des lois.",
        file=file,
        example=example,
        periods=_PERIODS[frequency],
    )
    return InputError(text, code="frequency-differs-from-file", setting="frequency")


def packed_periods(cell: str, period: str) -> Notice:
    text = Phrase(
        "The period {cell} is read as {period}.", "La période {cell} est lue comme {period}.", cell=cell, period=period
    )
    return Notice("packed-periods", text, "note", for_client=False)


def periods_with_decimals(place: Text) -> InputError:
    text = Phrase(
        "{place} could be a quarter, a month or another part of a year. Write quarters as 2020Q1, and months as "
        "2020-01.",
        "{place} peut être un trimestre, un mois ou une autre fraction d'année. Écrivez les trimestres 2020T1, et les "
        "mois 2020-01.",
        place=place,
    )
    return InputError(text, code="periods-with-decimals")


def periods_from_names(file: str, periods: Sequence[str]) -> Notice:
    text = Phrase(
        "{file} has no column of periods. Each sheet or file takes that of its name or title: {periods}.",
        "{file} n'a pas de colonne de périodes. Celle de chaque feuille ou fichier est déduite de son nom ou de son "
        "titre : {periods}.",
        file=file,
        periods=list(periods),
    )
    return Notice("periods-from-names", text, "note")


def guessed_period_repeats(file: str, header: str) -> InputError:
    text = Phrase(
        "{file}: many people have several rows with the same '{header}', so it may not be the period. Name the column "
        "of periods, such as 2020Q1, with --column period=THEIRS.",
        "{file} : beaucoup de personnes ont plusieurs lignes de même '{header}', qui n'est donc peut-être pas la "
        "période. Désignez la colonne des périodes, telles que 2020T1, avec --column period=EN-TÊTE.",
        file=file,
        header=str(header),
    )
    return InputError(text, code="period-repeats", setting="column")


# Spells


def spells_in_periods(file: str, frequency: str) -> Notice:
    text = Phrase(
        "{file}: the spells are in whole {periods}, their first and their last included. One that ends a spell and "
        "starts the next belongs to the next.",
        "{file} : les périodes sont exprimées en {periods}, bornes incluses. Une borne commune à deux périodes "
        "successives est rattachée à la seconde.",
        file=file,
        periods=_PERIODS[frequency],
    )
    return Notice("spells-in-periods", text, "note")


def spells_too_coarse(file: str, written: str, asked: str) -> InputError:
    """Both are values of --frequency."""
    text = Phrase(
        "{file}: the spells are in whole {periods}, so they cannot be cut into {shorter}. Give their dates, or fit the "
        "laws with --frequency {frequency}.",
        "{file} : les périodes sont données en {periods}, et ne peuvent donc être découpées en {shorter}. Donnez leurs "
        "dates, ou ajustez les lois avec --frequency {frequency}.",
        file=file,
        periods=_PERIODS[written],
        shorter=_PERIODS[asked],
        frequency=written,
    )
    return InputError(text, code="spells-too-coarse", setting="frequency")


def _unlike_the_others(name: str) -> Phrase:
    return Phrase("{name} not written like the others", "{name} : format non reconnu", name=field_title(name))


def unlike_other_periods(name: str) -> Reason:
    for_operator = Phrase(
        "{name} is not a year, quarter or month like the others",
        "{name} n'est pas une année, un trimestre ou un mois comme les autres",
        name=name,
    )
    return Reason(for_operator, _unlike_the_others(name))


def spell_ends_before_start() -> Phrase:
    return Phrase("the spell ends before it starts", "fin de période antérieure à son début")


def spell_after_window() -> Phrase:
    return Phrase("starts after the window", "début postérieur à la période d'observation")


def spells_overlap() -> Phrase:
    return Phrase("the spell overlaps another of the same person", "chevauchement de deux périodes d'une même personne")


def spell_ends_no_period() -> Phrase:
    return Phrase("holds the last day of no period", "période ne couvrant aucune date d'observation")


def spell_in_future(place: Text) -> InputError:
    text = Phrase(
        "{place} is in the future, so it was not observed. Give the extract's date with --observed-to.",
        "{place} est dans le futur, et n'a donc pas été observé. Donnez la date d'extraction avec --observed-to.",
        place=place,
    )
    return InputError(text, code="spell-in-future", setting="observed_to")


def open_spells_without_end(latest_date: date) -> Notice:
    text = Phrase(
        "Open spells are taken to last until {day}, the latest date of the file.",
        "Les périodes en cours sont supposées observées jusqu'au {day}, date la plus récente du fichier.",
        day=latest_date,
    )
    remedy = Phrase("Give the extract's date with --observed-to.", "Indiquez la date d'extraction avec --observed-to.")
    return Notice("observed-to", text, "serious", remedy=remedy)


def too_many_periods(file: str, count: int, limit: int) -> InputError:
    text = Phrase(
        "{file} would make {count} periods; the limit is {limit}. Use a sample of people.",
        "{file} donnerait {count} périodes ; la limite est de {limit}. Utilisez un échantillon de personnes.",
        file=file,
        count=count,
        limit=limit,
    )
    return InputError(text, code="too-many-periods")
