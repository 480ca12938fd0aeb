"""What is said of dates and numbers that can be read in two ways."""

from collections.abc import Sequence

from sojourn.common.errors import InputError
from sojourn.common.phrases import Phrase, Text


def two_digit_year(place: Text) -> InputError:
    text = Phrase(
        "{place} has a two-digit year. Give --century-start: with 1940, 65 is 1965 and 25 is 2025.",
        "{place} a une année sur deux chiffres. Donnez --century-start : avec 1940, 65 se lit 1965 et 25 se lit 2025.",
        place=place,
    )
    return InputError(text, code="two-digit-year", setting="century_start")


def mixed_date_orders(first_place: Text, second_place: Text) -> InputError:
    text = Phrase(
        "{first} and {second} do not put day and month in the same order. Give --date-order dmy or mdy; dates that do "
        "not fit are then set aside.",
        "{first} et {second} ne placent pas le jour et le mois dans le même ordre. Donnez --date-order dmy ou mdy ; "
        "les dates non conformes seront écartées.",
        first=first_place,
        second=second_place,
    )
    return InputError(text, code="mixed-date-orders", setting="date_order")


def ambiguous_date_order(place: Text, orders: Sequence[str]) -> InputError:
    text = Phrase(
        "{place} can be read in more than one order, and no date in the file settles it. Give --date-order {orders} "
        "(dmy is day first).",
        "{place} peut se lire dans plusieurs ordres, et aucune date du fichier ne tranche. Donnez --date-order "
        "{orders} (dmy : le jour d'abord).",
        place=place,
        orders=Phrase(" or ".join(orders), " ou ".join(orders)),
    )
    return InputError(text, code="ambiguous-date-order", setting="date_order")


def ambiguous_date_origin(place: Text) -> InputError:
    text = Phrase(
        "{place} is a number, not a date. If it counts days, give --date-origin excel (from 1900) or sas (from 1960).",
        "{place} est un nombre, et non une date. S'il compte des jours, donnez --date-origin excel (depuis 1900) ou "
        "sas (depuis 1960).",
        place=place,
    )
    return InputError(text, code="ambiguous-date-origin", setting="date_origin")


def day_and_month_swapped(place: Text) -> InputError:
    text = Phrase(
        "{place} is text, while the column's true dates all fall on the 12th or before: the spreadsheet has probably "
        "swapped their day and month. Use the original extract.",
        "{place} est du texte, alors que les vraies dates de la colonne tombent toutes le 12 ou avant : le tableur a "
        "sans doute inversé leur jour et leur mois. Repartez de l'extraction d'origine.",
        place=place,
    )
    return InputError(text, code="day-and-month-swapped")


def ambiguous_decimal(place: Text) -> InputError:
    text = Phrase(
        "{place} may hold decimals or thousands, and the file does not settle it. Give --decimal point or --decimal "
        "comma.",
        "{place} peut contenir des décimales ou des milliers, et le fichier ne tranche pas. Donnez --decimal point ou "
        "--decimal comma.",
        place=place,
    )
    return InputError(text, code="ambiguous-decimal", setting="decimal")
