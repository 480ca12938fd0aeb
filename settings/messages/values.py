"""Values of the wrong form, for the types that many settings share."""

from sojourn.common.errors import InputError
from sojourn.common.phrases import Phrase


def not_a_date() -> InputError:
    text = Phrase(
        "write a date between 1900 and 2200 as YYYY-MM-DD, such as 2025-12-31",
        "écrivez une date entre 1900 et 2200 sous la forme AAAA-MM-JJ, par exemple 2025-12-31",
    )
    return InputError(text, code="invalid-date")


def no_such_day(error: ValueError) -> InputError:
    """The English is Python's own, such as "day is out of range for month"."""
    return InputError(Phrase(str(error), "cette date n'existe pas"), code="invalid-date")


def not_a_pair(item: object) -> InputError:
    text = Phrase("write NAME=VALUE, not '{item}'", "écrivez NOM=VALEUR, et non '{item}'", item=str(item))
    return InputError(text, code="invalid-pair")


def name_given_twice(name: str) -> InputError:
    text = Phrase("'{name}' is given twice", "'{name}' est donné deux fois", name=name)
    return InputError(text, code="given-twice")


def not_a_yearly_rate() -> InputError:
    text = Phrase(
        "write a yearly rate as a fraction between -0.1 and 0.25, such as 0.035 for 3.5%",
        "écrivez un taux annuel sous forme de fraction entre -0.1 et 0.25, par exemple 0.035 pour 3,5 %",
    )
    return InputError(text, code="invalid-rate")


def flag_not_a_share() -> InputError:
    text = Phrase(
        "write a fraction from 0 to 1, such as 0.03 for 3%", "écrivez une fraction de 0 à 1, par exemple 0.03 pour 3 %"
    )
    return InputError(text, code="invalid-share")


def not_a_share() -> InputError:
    text = Phrase(
        "write a fraction between 0 and 1, such as 0.45 for 45%",
        "écrivez une fraction entre 0 et 1, par exemple 0.45 pour 45 %",
    )
    return InputError(text, code="invalid-share")


def not_an_amount() -> InputError:
    text = Phrase("write an amount, zero or more, with no quotes", "écrivez un montant positif ou nul, sans guillemets")
    return InputError(text, code="invalid-amount")


def not_a_signed_amount() -> InputError:
    text = Phrase("write an amount, with no quotes", "écrivez un montant, sans guillemets")
    return InputError(text, code="invalid-amount")


def number_in_quotes() -> InputError:
    text = Phrase(
        "write a number with no quotes and a decimal point, such as 0.035 for 3.5%",
        "écrivez un nombre sans guillemets et avec un point décimal, par exemple 0.035 pour 3,5 %",
    )
    return InputError(text, code="quoted-number")


def not_an_age_shift() -> InputError:
    text = Phrase(
        'write years from -20 to 20, by sex or not, or "regulatory"',
        'écrivez des années de -20 à 20, par sexe ou non, ou "regulatory"',
    )
    return InputError(text, code="invalid-age-shift")


def not_a_table_by_year() -> InputError:
    text = Phrase(
        "write a number, or a table by year such as {example}",
        "écrivez un nombre, ou une table par année telle que {example}",
        example="{ 1970 = 65 }",
    )
    return InputError(text, code="invalid-table-by-year")


def unknown_encoding() -> InputError:
    text = Phrase(
        "unknown encoding; try cp1252, cp850, mac-roman or utf-8",
        "encodage inconnu ; essayez cp1252, cp850, mac-roman ou utf-8",
    )
    return InputError(text, code="unknown-encoding")


def unknown_time_zone() -> InputError:
    text = Phrase(
        "unknown time zone; try Europe/Paris, Indian/Reunion or UTC",
        "fuseau horaire inconnu ; essayez Europe/Paris, Indian/Reunion ou UTC",
    )
    return InputError(text, code="unknown-time-zone")


def not_a_condition(condition: str) -> InputError:
    text = Phrase(
        "write COLUMN=A,B or COLUMN!=A, not '{condition}'",
        "écrivez COLONNE=A,B ou COLONNE!=A, et non '{condition}'",
        condition=condition,
    )
    return InputError(text, code="invalid-condition")
