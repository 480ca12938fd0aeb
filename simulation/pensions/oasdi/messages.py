"""What the calculator of US Social Security says: its reasons for setting rows aside, its errors and its warnings."""

from typing import Literal

from sojourn.common.errors import InputError
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase, Text
from sojourn.records.audit import Reason

SeriesName = Literal["wage_index", "cola"]
_SERIES_TITLES = {"wage_index": "wage index", "cola": "COLA"}
_SETTING_THAT_EXTENDS = {"wage_index": "wage_growth", "cola": "inflation"}

# Reasons for setting rows aside.


def after_claim_or_death() -> Phrase:
    return Phrase("after the year of the claim or death", "après l'année de la demande ou du décès")


def claim_before_62() -> Phrase:
    return Phrase("the claim is before the age of 62", "la demande précède l'âge de 62 ans")


def death_before_16() -> Phrase:
    return Phrase("the death is before 16", "le décès précède 16 ans")


def eligible_before_1984() -> Phrase:
    return Phrase(
        "the rules are held for those who reach 62, or die, from 1984 on",
        "les règles sont connues pour ceux qui ont 62 ans, ou décèdent, à partir de 1984",
    )


def claim_too_late() -> Phrase:
    return Phrase("the claim is after the age of 110, or after 2200", "la demande est postérieure à 110 ans, ou à 2200")


def implausible_spouse_age() -> Phrase:
    return Phrase(
        "the spouse is under 14 at the claim, or born before 1900",
        "le conjoint a moins de 14 ans à la demande, ou est né avant 1900",
    )


def spouse_claims_too_soon() -> Reason:
    for_operator = Phrase(
        "a spouse, with spouse_birth_date, claims from 62 and the worker's claim; a survivor, from 60 and the death",
        "un conjoint, avec spouse_birth_date, demande dès 62 ans et la demande de l'assuré ; un survivant, dès "
        "60 ans et le décès",
    )
    in_words = Phrase(
        "the spouse claims before being entitled", "demande du conjoint antérieure à l'ouverture de ses droits"
    )
    return Reason(for_operator, in_words)


# Errors.


def beyond_published_series(place: Text, series: SeriesName, year: int, published_until: int) -> InputError:
    """`place` names the first person who needs the `year`."""
    setting = _SETTING_THAT_EXTENDS[series]
    text = Phrase(
        "{place} needs the {name} of {year}, beyond the published series, which ends in {last}. Give an assumption: "
        "--{flag} RATE, or --scenario FILE.",
        "{place} demande le {name} de {year}, au-delà de la série publiée, qui s'arrête en {last}. Donnez une "
        "hypothèse : --{flag} TAUX, ou --scenario FICHIER.",
        place=place,
        name=_SERIES_TITLES[series],
        year=str(year),
        last=str(published_until),
        flag=setting.replace("_", "-"),
    )
    return InputError(text, code="beyond-published-series", setting=(setting, "scenario"))


# Warnings.


def series_assumed(series: SeriesName, published_until: int, people: int) -> Notice:
    text = Phrase(
        "The {name} of {last} is unconfirmed, and later ones are assumed. That concerns {n:person|people}.",
        "{name} de {last} n'est pas confirmé, et les suivants sont des hypothèses : {n:personne|personnes}.",
        name=_SERIES_TITLES[series],
        last=str(published_until),
        n=people,
    )
    return Notice("unconfirmed", text)


def not_insured(file: str, people: int) -> Notice:
    what = Phrase(
        "too few credits to be insured, and so no benefit",
        "trop peu de crédits pour être assuré, donc aucune prestation",
    )
    return Notice("not-insured", _people_have(file, people, what))


def claim_in_part_month(file: str, people: int) -> Notice:
    what = Phrase(
        "a claim in the month of turning 62. Social Security would start a month later, with one month's less "
        "reduction",
        "une demande le mois des 62 ans. La Social Security paierait un mois plus tard, avec un mois de "
        "réduction en moins",
    )
    return Notice("part-month", _people_have(file, people, what))


def exempt_amount_unknown(file: str, people: int) -> Notice:
    what = Phrase(
        "earnings in a year whose exempt amount is not held, so withheld is empty",
        "des revenus une année dont le seuil d'exonération est inconnu : withheld est vide",
    )
    return Notice("earnings-test", _people_have(file, people, what))


def _people_have(file: str, people: int, what: Phrase) -> Phrase:
    return Phrase(
        "{file}: {n:person has|people have} {what}.",
        "{file} : {n:personne a|personnes ont} {what}.",
        file=file,
        n=people,
        what=what,
    )


def earnings_look_monthly(file: str, share: float) -> Notice:
    text = Phrase(
        "{file}: nearly all earnings are under {share:.0%} of the average wage of their year. The column earnings must "
        "be yearly, in dollars: multiply monthly amounts by 12.",
        "{file} : presque tous les revenus sont sous {share:.0%} du salaire moyen de leur année. La colonne earnings "
        "doit être annuelle, en dollars : multipliez les montants mensuels par 12.",
        file=file,
        share=share,
    )
    return Notice("earnings-unit", text, "serious")
