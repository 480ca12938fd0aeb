"""The column `explanation`, which tells each person's calculation in words."""

from typing import Protocol

import pandas as pd

from sojourn.common.months import MONTHS_A_YEAR
from sojourn.simulation.pensions.cnracl.claimants import Claimants


class _Row(Protocol):
    """One person's row of the table of pensions. Ages are in years, and amounts are to the cent."""

    law: int
    route: str
    opening_age: float
    required_quarters: int
    liquidation_rate: float
    cancelling_age: float
    decote_quarters: int
    surcote_quarters: int
    factor: float
    computed_pension: float
    minimum_garanti: float
    invalidity_floor: float
    child_supplement: float


def explanations(claimants: Claimants, table: pd.DataFrame) -> list[str]:
    """The calculation of each row of the table of pensions."""
    people = zip(claimants.pay, claimants.service, claimants.bonus, table.itertuples(), strict=True)
    return [_explanation(pay, service, bonus, row) for pay, service, bonus, row in people]


def _explanation(pay: float, service: float, bonus: float, row: _Row) -> str:
    """A sentence for each step that bears on this person."""
    opens = "at any age" if row.route == "invalidity" else f"from {_written_age(row.opening_age)}"
    sentences = [
        f"Law of {row.law}, {row.route.replace('_', ' ')} route, open {opens}",
        f"{service:g} quarters of service and {bonus:g} of bonus, for {row.required_quarters} required, give "
        f"{row.liquidation_rate:.3%}",
    ]
    if row.decote_quarters:
        cancelling_age = _written_age(row.cancelling_age)
        sentences.append(f"{row.decote_quarters} quarters of décote, which {cancelling_age} would cancel")
    if row.surcote_quarters:
        sentences.append(f"{row.surcote_quarters} quarters of surcote")
    sentences.append(f"{pay:.2f} × {row.liquidation_rate:.3%} × {row.factor:.5g} = {row.computed_pension:.2f}")
    if row.minimum_garanti > max(row.computed_pension, row.invalidity_floor):
        sentences.append(f"Raised to the minimum garanti, {row.minimum_garanti:.2f}")
    if row.invalidity_floor > max(row.computed_pension, row.minimum_garanti):
        sentences.append(f"Raised to the invalidity floor, {row.invalidity_floor:.2f}")
    if row.child_supplement:
        sentences.append(f"Children add {row.child_supplement:.2f}")
    return ". ".join(sentences) + "."


def _written_age(age: float) -> str:
    """An age in years, as the files of legislation write it.

    >>> _written_age(62.75), _written_age(64.0)
    ('62y9', '64')
    """
    years, months = divmod(round(age * MONTHS_A_YEAR), MONTHS_A_YEAR)
    return f"{years}y{months}" if months else str(years)
