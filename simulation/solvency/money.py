"""What the amounts of a file of flows are in, as far as the file tells. See docs/solvency.md."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from sojourn.common.notices import Notice
from sojourn.records.audit import Audit
from sojourn.records.cells.units import unit_of
from sojourn.records.solvency.title_units import AMOUNTS

_SPELLINGS = {
    "EUR": re.compile(r"€|(?<![a-z])(?:k|m|mds?)?eur(?:os?)?(?![a-z])", re.IGNORECASE),
    # Several currencies are called dollars, so the sign alone is kept.
    "$": re.compile(r"\$|dollars?", re.IGNORECASE),
    "USD": re.compile(r"(?<![a-z])usd(?![a-z])", re.IGNORECASE),
}
# Only a projection of the CNRACL writes this column.
_OF_THE_CNRACL = "departures_sedentary"


class Money(NamedTuple):
    """An amount of 1 in the results is worth `unit` of the `currency`, which is None if it is not known."""

    currency: str | None
    unit: float


def money_of(audits: Sequence[Audit], notices: Sequence[Notice]) -> Money:
    """The one currency that the headers name, and the unit of a title in which the reader has left the amounts."""
    headers = " ".join(header for audit in audits for name, header in audit.columns.items() if name in AMOUNTS)
    currencies = {currency for currency, spelling in _SPELLINGS.items() if spelling.search(headers)}
    if any(_OF_THE_CNRACL in audit.unread for audit in audits):
        currencies.add("EUR")
    signs = [str(notice.text.values["unit"]) for notice in notices if notice.code == "title-unit-kept"]
    kept = unit_of(signs[0]) if signs else None
    return Money(currencies.pop() if len(currencies) == 1 else None, kept.scale if kept else 1)
