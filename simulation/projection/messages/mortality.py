"""The errors and warnings about a scenario's mortality and reversion."""

from collections.abc import Iterable, Sequence

from sojourn.common.errors import InputError, quoted
from sojourn.common.field_names import field_title
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase, Text


def life_table_starts_late(table: Text, first_age: int, latest: int) -> InputError:
    text = Phrase(
        "{table} starts at the age of {age}. A projection needs rates from {latest} at the latest.",
        "{table} commence à {age} ans. Une projection exige des taux dès {latest} ans au plus tard.",
        table=table,
        age=first_age,
        latest=latest,
    )
    return InputError(text, code="life-table-starts-late", setting="mortality")


def unknown_shifted_category(unknown: Sequence[str], categories: Sequence[str]) -> InputError:
    text = Phrase(
        "[mortality] category_shift names {unknown}. The categories are {known}.",
        "[mortality] category_shift cite {unknown}. Catégories de la population : {known}.",
        unknown=quoted(unknown),
        known=quoted(categories) if categories else Phrase("none", "aucune"),
    )
    return InputError(text, code="unknown-shifted-category", setting="category_shift")


def no_rates_for_group(table: Text, group: Sequence[str], known: Iterable[str]) -> InputError:
    text = Phrase(
        "{table} has no rates for {group}. It has {known}.",
        "{table} ne donne aucun taux pour {group}. Groupes couverts : {known}.",
        table=table,
        group=", ".join(group),
        known=quoted(known),
    )
    return InputError(text, code="life-table-lacks-group", setting="mortality")


def life_table_names_nobody(table: Text, column: str, unmatched: Sequence[str], others: Sequence[str]) -> Notice:
    """Nobody has the `unmatched` values of the `column`, and the table has no rows for the `others`."""
    text = Phrase(
        "The life table has rates for a {field} that nobody has: {unmatched}. Some people have no rates of their "
        "own, and take the table's default ones.",
        "La table de mortalité distingue une modalité absente de la population ({field} : {unmatched}), tandis que "
        "certains assurés, faute de taux propres, se voient appliquer ses taux par défaut.",
        field=field_title(column),
        unmatched=quoted(name.replace("_", " ") for name in unmatched),
    )
    remedy = Phrase(
        "In its column {column}, {table} has no rows for {others}. If those rows are meant for one of these, spell "
        "it so.",
        "Dans la colonne {column}, {table} n'a aucune ligne pour {others}. Si la modalité désigne l'une de ces "
        "valeurs, corrigez son libellé.",
        table=table,
        column=column,
        others=quoted(others),
    )
    return Notice("table-scope", text, "serious", remedy=remedy)


def reversion_not_by_sex() -> InputError:
    text = Phrase(
        "[reversion] probability is one number, or one for each of M and F.",
        "[reversion] probability doit être un nombre unique, ou une valeur pour M et une pour F.",
    )
    return InputError(text, code="reversion-not-by-sex", setting="probability")
