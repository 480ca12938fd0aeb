"""A whole amount under one other reading of the data, and the warning that a material difference raises."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

import pandas as pd

from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase


@dataclass(frozen=True)
class Alternative:
    """`reading` says what is taken to be true, and `remedy` how to adopt it. Both are whole sentences."""

    code: str
    reading: Phrase
    total: float
    remedy: Phrase


def largest_first(alternatives: Iterable[Alternative], total: float) -> tuple[Alternative, ...]:
    return tuple(sorted(alternatives, key=lambda each: -abs(each.total - total)))


def alternatives_table(alternatives: Sequence[Alternative], total: float) -> pd.DataFrame:
    """`change` is an amount: the alternative's total less the one retained."""
    rows = [(each.code, str(each.reading), each.total, each.total - total) for each in alternatives]
    table = pd.DataFrame(rows, columns=["code", "description", "total", "change"])
    return table.astype({"total": float, "change": float})


def material_notices(
    alternatives: Sequence[Alternative], total: float, amount_name: Phrase, materiality: float
) -> Iterator[Notice]:
    for each in alternatives:
        if total and abs(each.total - total) > materiality * abs(total):
            text = Phrase(
                "{name} is {total:,.0f}, and would be {other:,.0f} ({change:+.1%}) if the data were read as "
                "follows. {reading} {remedy}",
                "{name} est de {total:,.0f}, et serait de {other:,.0f} ({change:+.1%}) si l'on lisait les "
                "données comme suit. {reading} {remedy}",
                name=amount_name,
                total=total,
                other=each.total,
                change=each.total / total - 1,
                reading=each.reading,
                remedy=each.remedy,
            )
            yield Notice(each.code, text, "serious")


def earlier_release(law: str) -> Notice:
    text = Phrase(
        "{law} was fitted by an earlier release, so no other reading of its data is priced. A refit gives them.",
        "{law} provient d'une version antérieure : aucune autre lecture de ses données n'est chiffrée. Un nouvel "
        "ajustement les fournit.",
        law=law,
    )
    return Notice("no-alternatives", text, "note")
