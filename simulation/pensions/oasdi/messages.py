"""What the calculator of US Social Security says: its reasons for setting rows aside, its errors and its warnings."""

from typing import Literal

from sojourn.common.errors import InputError
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase, Text
from sojourn.records.audit import Reason
from sojourn.simulation.legislation.titles import US_SERIES

SeriesName = Literal["wage_index", "cola"]
_SETTING_THAT_EXTENDS = {"wage_index": "wage_growth", "cola": "inflation"}

# Reasons for setting rows aside.


def after_claim_or_death() -> Phrase:
    return Phrase("after the year of the claim or death", "année postérieure à la liquidation ou au décès")


def claim_before_62() -> Phrase:
    return Phrase("the claim is before the age of 62", "liquidation avant 62 ans")


def death_before_16() -> Phrase:
    return Phrase("the death is before 16", "décès avant 16 ans")


def eligible_before_1984() -> Phrase:
    return Phrase(
        "the rules are held for those who reach 62, or die, from 1984 on",
        "62 ans atteints, ou décès survenu, avant 1984 : règles non prises en charge",
    )


def claim_too_late() -> Phrase:
    return Phrase("the claim is after the age of 110, or after 2200", "liquidation après 110 ans, ou après 2200")


def implausible_spouse_age() -> Phrase:
    return Phrase(
        "the spouse is under 14 at the claim, or born before 1900",
        "conjoint de moins de 14 ans à la liquidation, ou né avant 1900",
    )


def spouse_claims_too_soon() -> Reason:
    for_operator = Phrase(
        "a spouse, with spouse_birth_date, claims from 62 and the worker's claim; a survivor, from 60 and the death",
        "un conjoint (spouse_birth_date) ne peut liquider avant 62 ans ni avant l'assuré ; un conjoint survivant, "
        "avant 60 ans ni avant le décès",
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
        "{place} : le calcul nécessite la valeur {year} de la série « {name} », qui n'est publiée que jusqu'en {last}. "
        "Indiquez une hypothèse : --{flag} TAUX, ou --scenario FICHIER.",
        place=place,
        name=US_SERIES[series],
        year=str(year),
        last=str(published_until),
        flag=setting.replace("_", "-"),
    )
    return InputError(text, code="beyond-published-series", setting=(setting, "scenario"))


# Warnings.


def series_assumed(series: SeriesName, published_until: int, people: int) -> Notice:
    text = Phrase(
        "The {name} of {last} is unconfirmed, and later ones are assumed. That concerns {n:person|people}.",
        "La valeur {last} de la série « {name} » n'est pas confirmée, et les suivantes sont des hypothèses. Cela "
        "concerne {n:assuré|assurés}.",
        name=US_SERIES[series],
        last=str(published_until),
        n=people,
    )
    return Notice("unconfirmed", text)


def not_insured(file: str, people: int) -> Notice:
    text = Phrase(
        "{n:person has|people have} too few credits to be insured, and so no benefit.",
        "Faute de trimestres suffisants, aucun droit n'est ouvert pour {n:assuré|assurés}.",
        n=people,
    )
    remedy = Phrase(
        "Where the column insured is 0, check that {file} has the whole career.",
        "Lorsque la colonne insured vaut 0, vérifiez que {file} contient toute la carrière.",
        file=file,
    )
    return Notice("not-insured", text, remedy=remedy)


def claim_in_part_month(file: str, people: int) -> Notice:
    """Social Security pays from the first month in which the worker is 62 throughout."""
    text = Phrase(
        "{n:person claims|people claim} in the month of turning 62. Social Security would start a month later, with "
        "one month's less reduction.",
        "Pour {n:assuré|assurés}, la pension est demandée le mois des 62 ans. La Social Security la servirait à "
        "compter du mois suivant, avec un mois de minoration en moins.",
        n=people,
    )
    remedy = Phrase(
        "To follow it, put their claim_date a month later in {file}.",
        "Pour vous y conformer, reportez claim_date d'un mois dans {file}.",
        file=file,
    )
    return Notice("part-month", text, remedy=remedy)


def exempt_amount_unknown(people: int) -> Notice:
    text = Phrase(
        "{n:person has|people have} earnings in a year whose exempt amount is not known, so the earnings test is "
        "not applied.",
        "Pour {n:assuré|assurés}, la retenue pour cumul emploi-retraite n'est pas calculée, le seuil de l'année "
        "n'étant pas connu.",
        n=people,
    )
    remedy = Phrase("The column withheld is empty for them.", "La colonne withheld est alors vide.")
    return Notice("earnings-test", text, remedy=remedy)


def earnings_look_monthly(file: str, share: float) -> Notice:
    """`share` is that of the average wage under which nearly all earnings fall."""
    text = Phrase(
        "Nearly all earnings are under {share:.0%} of the average wage of their year. They look monthly, and are "
        "read as yearly.",
        "La quasi-totalité des salaires est inférieure à {share:.0%} du salaire moyen de l'année. Traités comme "
        "annuels, ils semblent être mensuels.",
        share=share,
    )
    remedy = Phrase(
        "In {file}, the column earnings must be yearly, in dollars: multiply monthly amounts by 12.",
        "Dans {file}, la colonne earnings doit être annuelle, en dollars : multipliez les montants mensuels par 12.",
        file=file,
    )
    return Notice("earnings-unit", text, "serious", remedy=remedy)
