"""A whole amount under one other reading of the data, and the warning that a material difference raises.

Reserves and IAS 19 valuations share this. See docs/alternatives.md.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

import pandas as pd

from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase
from sojourn.simulation import messages


@dataclass(frozen=True)
class Alternative:
    """One other reading of the data, and what it is worth.

    Attributes:
        code: Its name in alternatives.csv, such as "late-closures".
        reading: A whole sentence that says what is taken to be true.
        total: The whole reserve or obligation under that reading, in money.
        remedy: A whole sentence that says how to adopt it.
    """

    code: str
    reading: Phrase
    total: float
    remedy: Phrase


def largest_first(alternatives: Iterable[Alternative], total: float) -> tuple[Alternative, ...]:
    """In order of their distance from the retained `total`, up or down."""
    return tuple(sorted(alternatives, key=lambda alternative: -abs(alternative.total - total)))


def alternatives_table(alternatives: Sequence[Alternative], total: float) -> pd.DataFrame:
    """alternatives.csv, in which `change` is an amount: the alternative's total less the retained `total`."""
    rows = [
        (alternative.code, str(alternative.reading), alternative.total, alternative.total - total)
        for alternative in alternatives
    ]
    table = pd.DataFrame(rows, columns=["code", "description", "total", "change"])
    # A table with no row would otherwise have no numeric column.
    return table.astype({"total": float, "change": float})


def material_notices(
    alternatives: Sequence[Alternative], total: float, amount_name: Phrase, materiality: float
) -> Iterator[Notice]:
    """A warning for each alternative that is material:

        |alternative − total| > materiality × |total|

    A total of zero raises none, since a change cannot be stated as a share of it.
    """
    if total == 0:
        return
    for alternative in alternatives:
        if abs(alternative.total - total) > materiality * abs(total):
            yield messages.material_alternative(
                alternative.code,
                amount_name=amount_name,
                total=total,
                other_total=alternative.total,
                reading=alternative.reading,
                remedy=alternative.remedy,
            )
