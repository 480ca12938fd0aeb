"""Rates whose unit, such as % or "pour 100 000", is in a title and not in their header. See docs/tables.md."""

from collections.abc import Sequence

import numpy as np
import pyarrow.compute as pc

from sojourn.records.cells.units import unit_of
from sojourn.records.reader import Records
from sojourn.records.tables import messages

# No table has a yearly rate of death, of turnover or of interest under this, other than 0.
_SMALLEST_RATE = 1e-6


def apply_title_unit(
    records: Records, numbers: dict[str, np.ndarray], fields: Sequence[str], titles: Sequence[str], highest: float
) -> None:
    """Divide these fields of `numbers` by the base that a title states, unless they have a unit of their own.

    A title may be about something else, so its base applies only if some rate would otherwise be over `highest`. If
    none would, the rates are left as they are. That is warned of, unless the base would make one of them too small to
    be a rate, as that of "Table pour 100 000 naissances" would.
    """
    bases = {unit.per for unit in map(unit_of, titles) if unit and unit.per > 1}
    bare = [field for field in fields if not has_unit(records, field)]
    if len(bases) != 1 or not bare:
        return
    base = bases.pop()
    rates = np.concatenate([numbers[field][records.in_use] for field in bare])
    rates = rates[rates > 0]
    if (rates > highest).any():
        numbers |= {field: numbers[field] / base for field in bare}
        records.notices.append(messages.rates_divided(records.name, base))
    elif len(rates) and rates.min() / base >= _SMALLEST_RATE:
        records.notices.append(messages.unit_in_title(records.name, base))


def has_unit(records: Records, field: str) -> bool:
    """Whether the header of a field, or any of its cells, has a unit such as %."""
    column = records.grid.columns[records.positions[field]]
    shows_percent = column.shows_percent is not None and column.shows_percent.any()
    has_sign = pc.any(pc.match_substring_regex(column.cells.filter(records.in_use), "[%‰]")).as_py()
    return bool(shows_percent or has_sign or records.unit(field))
