"""What is said of dates that can be read in two ways."""

from collections.abc import Sequence
from typing import NamedTuple

from sojourn.common.errors import InputError
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase, Text, joined
from sojourn.records.messages.places import cited_fields, first_at


class DatesAt(NamedTuple):
    """Where some dates are: the header of their column, and the file and the line of the first."""

    header: str
    first_row: Text

    @property
    def column(self) -> Phrase:
        return cited_fields(self.header)

    @property
    def first(self) -> Phrase:
        """The sentence of a remedy that leads to them."""
        return first_at(place_in_column(self.first_row, self.header))


def place_in_column(row: Text, header: str) -> Phrase:
    return Phrase("{row}, column {header!r}", "{row}, colonne {header!r}", row=row, header=header)


def two_digit_year(place: Text) -> InputError:
    text = Phrase(
        "{place} has a two-digit year. Give --century-start: with 1940, 65 is 1965 and 25 is 2025.",
        "{place} a une année sur deux chiffres. Indiquez --century-start : avec 1940, 65 se lit 1965 et 25 se lit "
        "2025.",
        place=place,
    )
    return InputError(text, code="two-digit-year", setting="century_start")


def mixed_date_orders(first_place: Text, second_place: Text) -> InputError:
    text = Phrase(
        "{first} and {second} do not put day and month in the same order. Give --date-order dmy or mdy; dates that do "
        "not fit are then set aside, up to the share that --max-rejected allows in a main file.",
        "{first} et {second} ne placent pas le jour et le mois dans le même ordre. Indiquez --date-order dmy ou mdy ; "
        "les dates non conformes seront écartées, dans la limite de --max-rejected pour un fichier principal.",
        first=first_place,
        second=second_place,
    )
    return InputError(text, code="mixed-date-orders", setting="date_order")


def ambiguous_date_order(place: Text, orders: Sequence[str]) -> InputError:
    text = Phrase(
        "{place} can be read in more than one order, and no date in the file settles it. Give --date-order {orders} "
        "(dmy is day first).",
        "{place} peut se lire dans plusieurs ordres, et aucune date du fichier ne tranche. Indiquez --date-order "
        "{orders} (dmy : le jour d'abord).",
        place=place,
        orders=Phrase(" or ".join(orders), " ou ".join(orders)),
    )
    return InputError(text, code="ambiguous-date-order", setting="date_order")


def ambiguous_date_origin(place: Text) -> InputError:
    text = Phrase(
        "{place} is a number, not a date. If it counts days, give --date-origin excel (from 1900), excel-1904 (from "
        "1904, as on an old Mac) or sas (from 1960).",
        "{place} est un nombre, et non une date. S'il compte des jours, indiquez --date-origin excel (depuis 1900), "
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


def placeholder_dates(dates: DatesAt) -> Notice:
    text = Phrase(
        "In the column {column}, some dates were read as empty. Programs write a day such as 1 January 1900 or 1 "
        "January 1753 where there is none.",
        "Dans la colonne {column}, les dates fictives, telles que le 1er janvier 1900 ou le 1er janvier 1753, sont "
        "considérées comme non renseignées.",
        column=dates.column,
    )
    return Notice("placeholder-dates", text, "note", remedy=dates.first)


def read_as_local_days(dates: DatesAt, zone: str) -> Notice:
    text = Phrase(
        "The dates of the column {column} are instants in UTC, and were read as the days that they are in {zone}, "
        "where midnight falls at another hour.",
        "Les dates de la colonne {column}, horodatées en UTC, sont converties en dates locales (fuseau {zone}).",
        column=dates.column,
        zone=zone,
    )
    remedy = Phrase("--time-zone UTC keeps the days as written.", "--time-zone UTC conserve les dates telles quelles.")
    return Notice("local-days", text, "note", remedy=joined(dates.first, remedy))


def dates_may_be_a_day_early(dates: DatesAt, zone: str) -> Notice:
    """`zone` is the time zone in which these instants would be midnight."""
    text = Phrase(
        "Some dates of the column {column} look like midnight in {zone}, stored in UTC. They were read as written, so "
        "they may be a day early.",
        "Certaines dates de la colonne {column} semblent correspondre à minuit (fuseau {zone}), enregistré en UTC. "
        "Retenues telles quelles, elles sont peut-être antérieures d'un jour à la date réelle.",
        column=dates.column,
        zone=zone,
    )
    remedy = Phrase(
        "Give --time-zone {zone} to read the local day, or --time-zone UTC if the days are right as written.",
        "Indiquez --time-zone {zone} pour retenir la date locale, ou --time-zone UTC si les dates écrites sont "
        "exactes.",
        zone=zone,
    )
    return Notice("dates-a-day-early", text, "serious", remedy=joined(dates.first, remedy))


def day_and_month_swapped(place: Text, order: str, *, is_repairable: bool) -> InputError:
    """`--date-order` swaps the dates back if they are repairable, and otherwise reads them as they are."""
    if is_repairable:
        remedy = Phrase(
            "Give --date-order {order} to swap them back, or use the original extract. If they are right, write the "
            "whole column in one way.",
            "Indiquez --date-order {order} pour les rétablir, ou repartez de l'extraction d'origine. Si elles sont "
            "justes, écrivez toute la colonne de la même façon.",
            order=order,
        )
    else:
        remedy = Phrase(
            "If so, use the original extract. If they are right, give --date-order {order} to read them as they are.",
            "Dans ce cas, repartez de l'extraction d'origine. Si elles sont justes, indiquez --date-order {order} pour "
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


def dates_swapped_back(dates: DatesAt) -> Notice:
    text = Phrase(
        "A spreadsheet seems to have swapped the day and the month of the dates that it converted in the column "
        "{column}. They were swapped back, since the order of the dates was given.",
        "Un tableur semble avoir inversé le jour et le mois d'une partie des dates de la colonne {column}. Ces dates "
        "ont été rétablies selon l'ordre déclaré.",
        column=dates.column,
    )
    remedy = Phrase("Check one against its source.", "Contrôlez l'une d'elles à la source.")
    return Notice("dates-swapped-back", text, remedy=joined(dates.first, remedy))


def dates_may_be_swapped(dates: DatesAt) -> Notice:
    text = Phrase(
        "In the column {column}, the dates that are stored as text all fall after the 12th. A spreadsheet may have "
        "converted the others, and swapped their day and month. They were read as they are.",
        "Dans la colonne {column}, les dates au format texte tombent toutes après le 12 du mois. Un tableur a "
        "peut-être converti les autres en inversant le jour et le mois. Elles sont retenues telles quelles.",
        column=dates.column,
    )
    remedy = Phrase(
        "If they are wrong, use the original extract. If they are right, write the whole column in one way.",
        "Si elles sont fausses, repartez de l'extraction d'origine. Sinon, donnez le même format à toute la colonne.",
    )
    return Notice("dates-may-be-swapped", text, "serious", remedy=joined(dates.first, remedy))


def dates_all_in_early_january(dates: DatesAt) -> Notice:
    text = Phrase(
        "The dates of the column {column} all fall from 1 to 12 January. A spreadsheet may have swapped the day and "
        "the month of dates that were the first of a month.",
        "Les dates de la colonne {column} tombent toutes entre le 1er et le 12 janvier. Il s'agit peut-être de "
        "premiers du mois dont un tableur a inversé le jour et le mois.",
        column=dates.column,
    )
    remedy = Phrase("If so, use the original extract.", "Dans ce cas, repartez de l'extraction d'origine.")
    return Notice("dates-in-early-january", text, "serious", remedy=joined(remedy, dates.first))
