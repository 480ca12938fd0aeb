"""The unit of the indemnities of a scale, where it is not months of pay. See docs/tables.md."""

import re

import numpy as np

from sojourn.common.months import MONTHS_A_YEAR
from sojourn.records.ias19 import messages
from sojourn.records.tables.durations import plain
from sojourn.records.tables.scaling import has_unit
from sojourn.records.tables.side_tables import SideTable

_YEARLY_PAY = re.compile(r"(?:salaire|remuneration)s?(?: \w+){0,2} annuel|(?:annual|yearly)(?: \w+)? (?:pay|salary)")
_MONTHS = re.compile(r"mois|month|mensuel")
# "Cadres au forfait jours" is a category, and "Mis à jour" no unit.
_OTHER_UNIT = re.compile(r"€|\beur(?:os?)?\b|(?:\(|\b[ei]n )(?:jours|semaines|days|weeks)|(?:jours|semaines) de sal")
_SHARE = re.compile(r"\b[ei]n (?:%|pour ?cent|per ?cent)|% (?:d[eu]|of)\b")


def convert_to_months(table: SideTable, numbers: dict[str, np.ndarray]) -> None:
    """Turn into months each series of `numbers` that is a percentage of yearly pay.

        months = 12 × the share of yearly pay

    A percentage of monthly pay is a number of months already. The scale is refused if it is in euros, days or weeks,
    or in a percentage that does not say of which pay. A title counts only where the header states no unit.
    """
    records = table.records
    for field, series in table.series.items():
        header = plain(series.header)
        is_share = has_unit(records, field)
        is_in_euros = any("€" in cell for cell in np.array(records.cells(field).to_pylist())[records.in_use])
        if is_in_euros or _OTHER_UNIT.search(header):
            raise messages.scale_not_in_months(records.name, series.header)
        if is_share and _YEARLY_PAY.search(header):
            # What a further year adds could then be in either unit.
            if "per_year" in records:
                raise messages.scale_not_in_months(records.name, series.header)
            numbers[field] = np.round(numbers[field] * MONTHS_A_YEAR, 12)
            records.notices.append(messages.scale_of_yearly_pay(records.name, series.header))
        elif not _MONTHS.search(header):
            titles = [title for title in table.titles if _states_another_unit(plain(title))]
            if is_share or _YEARLY_PAY.search(header) or titles:
                raise messages.scale_not_in_months(records.name, series.header, titles[0] if titles else "")


def _states_another_unit(title: str) -> bool:
    if re.search(r"\b[ei]n (?:nombre de )?(?:mois|months)|mois de salaire", title):
        return False
    return bool(_OTHER_UNIT.search(title) or _SHARE.search(title))
