"""What describes a claim, besides its spell: its age, its benefit, its cause of exit and its history."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from sojourn.common.calendar_arrays import OLDEST, YOUNGEST
from sojourn.common.notices import Notice
from sojourn.records.cells.text import Labels
from sojourn.records.claims.causes import causes_of
from sojourn.records.claims.messages import extracts as messages
from sojourn.records.claims.round_off import snapped
from sojourn.records.claims.rows import ClaimRows, asks_for_causes, wants_ages, wants_causes
from sojourn.records.claims.spells import Spells
from sojourn.records.claims.units import check_benefit_unit
from sojourn.records.reader import Records
from sojourn.settings.maintenance import MaintenanceSettings

# The code of the cause of a claim that has not ended.
NO_CAUSE = -1


def read_traits(records: Records, rows: ClaimRows, settings: MaintenanceSettings) -> dict[str, np.ndarray]:
    """The `age` and `benefit` of each row, where the fit uses them and the file has them.

    They only describe a claim, so a bad one never rejects it.

    The age is the age last birthday at the start of the claim, or else `entry_age` rounded down; it is NaN outside 15
    to 74. The benefit is the daily amount. A missing or negative one takes the unweighted mean of the other rows in
    use.
    """
    traits = {}
    age = _age_at_entry(records, rows, settings)
    if age is not None:
        is_plausible = (age >= YOUNGEST) & (age <= OLDEST)
        traits["age"] = np.where(is_plausible, age, np.nan).astype(np.float32)
    if settings.dossier and "daily_benefit" in records:
        benefit = records.numbers("daily_benefit", lenient=["daily_benefit"])["daily_benefit"]
        check_benefit_unit(records, "daily_benefit", benefit)
        is_known = records.in_use & (benefit >= 0)
        if is_known.any():
            # A claim whose benefit is missing or negative takes the mean of the others.
            traits["benefit"] = np.where(is_known, benefit, benefit[is_known].mean()).astype(np.float32)
    return traits


def _age_at_entry(records: Records, rows: ClaimRows, settings: MaintenanceSettings) -> np.ndarray | None:
    """The age last birthday: from the birth dates, or else from the column `entry_age`."""
    if rows.age is not None:
        return rows.age
    if wants_ages(settings) and "entry_age" in records:
        return np.floor(snapped(records.numbers("entry_age", lenient=["entry_age"])["entry_age"]))
    if settings.by_age:
        records.require("birth_date" if rows.observed_to else "entry_age", hint=messages.NEEDED_BY_AGE)
    return None


def age_notices(spells: Spells) -> list[Notice]:
    """A warning if ages were read, and some claims have none that is plausible.

        claims without an age = Σ weight of the spells whose age is NaN

    A weight is the number of claims that a spell stands for. An age is NaN if it is missing, or outside 15 to 74.
    """
    if "age" not in spells.traits:
        return []
    without_age = spells.weight @ np.isnan(spells.traits["age"])
    if without_age == 0:
        return []
    return [messages.implausible_ages(without_age)]


def read_causes(records: Records, rows: ClaimRows, settings: MaintenanceSettings) -> Labels | None:
    """The cause of exit of each row; None if the fit does not split exits by cause."""
    if rows.reasons is None:
        if asks_for_causes(settings):
            records.require("exit_reason", hint=messages.NEEDED_BY_CAUSES)
        return None
    if not wants_causes(settings):
        return None
    return causes_of(rows.reasons, settings.cause, records.name)


def claim_history(
    records: Records, rows: ClaimRows, labels: Mapping[str, Labels], causes: Labels | None, *, with_identifiers: bool
) -> pd.DataFrame:
    """One row for each claim of the window, with those that ended within their deductible.

    Its columns are `by:<name>` for each segment column, the `days` of absence, `closed`, `weight`, the `cause` if
    causes are known, and those of `rows.history`.
    """
    kept = records.in_use | rows.unpaid
    spells = rows.spells
    columns = {}
    for name in ("claim_id", "person_id"):
        if with_identifiers and name in records:
            columns[name] = records.cells(name).to_numpy()[kept]
    for name, column in labels.items():
        columns[f"by:{name}"] = pd.Categorical.from_codes(column.codes[kept], column.names)
    columns["days"] = spells.exit[kept]
    columns["closed"] = spells.event[kept]
    columns["weight"] = spells.weight[kept]
    if causes is not None:
        cause_codes = np.where(spells.event, causes.codes, NO_CAUSE)
        columns["cause"] = pd.Categorical.from_codes(cause_codes[kept], causes.names)
    for name, values in rows.history.items():
        columns[name] = values[kept]
    return pd.DataFrame(columns, copy=False)
