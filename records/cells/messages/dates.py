"""What is said of dates that can be read in two ways."""

from collections.abc import Sequence

from sojourn.common.errors import InputError
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase, Text


def place_in_column(row: Text, header: str) -> Phrase:
    return Phrase("{row}, column {header!r}", "{row}, colonne {header!r}", row=row, header=header)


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
        "not fit are then set aside, up to the share that --max-rejected allows in a main file.",
        "{first} et {second} ne placent pas le jour et le mois dans le même ordre. Donnez --date-order dmy ou mdy ; "
        "les dates non conformes seront écartées, dans la limite de --max-rejected pour un fichier principal.",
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
        "{place} is a number, not a date. If it counts days, give --date-origin excel (from 1900), excel-1904 (from "
        "1904, as on an old Mac) or sas (from 1960).",
        "{place} est un nombre, et non une date. S'il compte des jours, donnez --date-origin excel (depuis 1900), "
        "excel-1904 (depuis 1904, comme sur un ancien Mac) ou sas (depuis 1960).",
        place=place,
    )
    return InputError(text, code="ambiguous-date-origin", setting="date_origin")


def date_in_seconds(place: Text) -> InputError:
    text = Phrase(
        "{place} is a number, not a date. If it comes from SAS, which counts seconds from 1960, give --date-origin "
        "sas. Most other programs count from 1970: export their column as dates.",
        "{place} est un nombre, et non une date. S'il vient de SAS, qui compte les secondes depuis 1960, donnez "
        "--date-origin sas. La plupart des autres logiciels comptent depuis 1970 : exportez leur colonne en dates.",
        place=place,
    )
    return InputError(text, code="date-in-seconds", setting="date_origin")


def placeholder_dates(place: Text) -> Notice:
    text = Phrase(
        "{place}: this date, and those like it, were read as empty. Programs write a day such as 1 January 1900 or 1 "
        "January 1753 where there is none.",
        "{place} : cette date et ses semblables ont été lues comme vides. Les logiciels écrivent un jour tel que le "
        "1er janvier 1900 ou le 1er janvier 1753 quand il n'y en a pas.",
        place=place,
    )
    return Notice("placeholder-dates", text, "note")


def read_as_local_days(place: Text, zone: str) -> Notice:
    text = Phrase(
        "{place}: the dates of this column are instants in UTC, and were read as the days that they are in {zone}, "
        "where midnight falls at another hour. --time-zone UTC keeps the days as written.",
        "{place} : les dates de cette colonne sont des instants en UTC, et ont été lues au jour qu'il est alors à "
        "{zone}, où minuit tombe à une autre heure. --time-zone UTC garde les jours tels qu'ils sont écrits.",
        place=place,
        zone=zone,
    )
    return Notice("local-days", text, "note")


def dates_may_be_a_day_early(place: Text, zone: str) -> Notice:
    text = Phrase(
        "{place}: this date and others of its column look like midnight in {zone}, stored in UTC. They were read as "
        "written, so they may be a day early. Give --time-zone {zone} to read the local day, or --time-zone UTC if the "
        "days are right as written.",
        "{place} : cette date et d'autres de sa colonne ressemblent à minuit à {zone}, enregistré en UTC. Lues telles "
        "quelles, elles sont peut-être en avance d'un jour. Donnez --time-zone {zone} pour lire le jour local, ou "
        "--time-zone UTC si les jours écrits sont les bons.",
        place=place,
        zone=zone,
    )
    return Notice("dates-a-day-early", text, "serious")


def day_and_month_swapped(place: Text, order: str, *, is_repairable: bool) -> InputError:
    """`--date-order` swaps the dates back if they are repairable, and otherwise reads them as they are."""
    if is_repairable:
        remedy = Phrase(
            "Give --date-order {order} to swap them back, or use the original extract. If they are right, write the "
            "whole column in one way.",
            "Donnez --date-order {order} pour les rétablir, ou repartez de l'extraction d'origine. Si elles sont "
            "justes, écrivez toute la colonne de la même façon.",
            order=order,
        )
    else:
        remedy = Phrase(
            "If so, use the original extract. If they are right, give --date-order {order} to read them as they are.",
            "Dans ce cas, repartez de l'extraction d'origine. Si elles sont justes, donnez --date-order {order} pour "
            "les lire telles quelles.",
            order=order,
        )
    text = Phrase(
        "{place} is a text that falls after the 12th, while the dates that the column stores in another way all fall "
        "on the 12th or before: a spreadsheet may have swapped their day and month. {remedy}",
        "{place} est un texte qui tombe après le 12, alors que les dates que la colonne enregistre autrement tombent "
        "toutes le 12 ou avant : un tableur a peut-être inversé leur jour et leur mois. {remedy}",
        place=place,
        remedy=remedy,
    )
    return InputError(text, code="day-and-month-swapped", setting="date_order")


def dates_swapped_back(place: Text) -> Notice:
    text = Phrase(
        "{place}: a spreadsheet seems to have swapped the day and the month of the dates that it converted in this "
        "column. They were swapped back, since the order of the dates was given. Check one against its source.",
        "{place} : un tableur semble avoir inversé le jour et le mois des dates qu'il a converties dans cette colonne. "
        "Elles ont été rétablies, l'ordre des dates étant donné. Vérifiez-en une à sa source.",
        place=place,
    )
    return Notice("dates-swapped-back", text, "warning")


def dates_may_be_swapped(place: Text) -> Notice:
    text = Phrase(
        "{place}: the column's texts, such as this one, all fall after the 12th. A spreadsheet may have converted the "
        "earlier dates, and swapped their day and month. They were read as they are. If they are wrong, use the "
        "original extract. If they are right, write the whole column in one way.",
        "{place} : les textes de la colonne, tel celui-ci, tombent tous après le 12. Un tableur a peut-être converti "
        "les autres dates en inversant leur jour et leur mois. Elles ont été lues telles quelles. Si elles sont "
        "fausses, repartez de l'extraction d'origine. Sinon, écrivez toute la colonne de la même façon.",
        place=place,
    )
    return Notice("dates-may-be-swapped", text, "serious")


def dates_all_in_early_january(place: Text) -> Notice:
    text = Phrase(
        "{place}: the dates of this column all fall from 1 to 12 January. A spreadsheet may have swapped the day and "
        "the month of dates that were the first of a month. If so, use the original extract.",
        "{place} : les dates de cette colonne tombent toutes du 1er au 12 janvier. Un tableur a peut-être inversé le "
        "jour et le mois de dates qui étaient des premiers du mois. Dans ce cas, repartez de l'extraction d'origine.",
        place=place,
    )
    return Notice("dates-in-early-january", text, "serious")
