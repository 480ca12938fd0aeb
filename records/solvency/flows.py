"""The yearly flows of a scheme, under one scenario or several."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from sojourn.common.errors import InputError
from sojourn.common.notices import Notice
from sojourn.records.audit import Audit
from sojourn.records.files.sources import Source
from sojourn.records.reader import Records
from sojourn.records.tables.keyed_tables import within
from sojourn.settings.reading import Reading

REQUIRED = ("year", "payroll", "contributions", "pensions")
_OPTIONAL = ("other_income", "expenses", "contributors", "retirees", "survivors")
FIELDS = (*REQUIRED, *_OPTIONAL, "scenario", "interest")
MAX_SCENARIOS = 60


@dataclass(frozen=True, eq=False)
class Flows:
    """Each scenario has the same years, in order, as its index."""

    scenarios: dict[str, pd.DataFrame]
    audits: list[Audit]
    notices: list[Notice]


def read_flows(sources: Sequence[Source], reading: Reading, with_interest: bool) -> Flows:
    """A file with no column `scenario` is one scenario, named after the file; or after its folder, if names clash."""
    flows, stems = Flows({}, [], []), [None if isinstance(each, pd.DataFrame) else Path(each).stem for each in sources]
    for number, (source, stem) in enumerate(zip(sources, stems, strict=True), 1):
        if not isinstance(source, pd.DataFrame) and stems.count(stem) > 1:
            stem = Path(source).resolve().parent.name
        records = Records(source, FIELDS, reading.model_copy(update={"max_rejected": 0}))
        rows, audit = _read(records, with_interest, stem or ("flows" if len(sources) == 1 else f"flows {number}"))
        for name, own in rows.groupby("scenario", sort=False):
            if name in flows.scenarios:
                raise InputError(f"{records.name}: the scenario '{name}' is in an earlier file too. Rename one.")
            if len(flows.scenarios) == MAX_SCENARIOS:
                raise InputError(f"{records.name}: there are more than the limit of {MAX_SCENARIOS} scenarios.")
            flows.scenarios[name] = table = _by_year(records, own.drop(columns="scenario"), name)
            first, years = next((key, each.index) for key, each in flows.scenarios.items())
            if not table.index.equals(years):
                raise InputError(
                    f"{records.name}: '{name}' runs from {table.index[0]} to {table.index[-1]}, and '{first}' from "
                    f"{years[0]} to {years[-1]}. Give every scenario the same years."
                )
        flows.audits.append(audit)
        flows.notices.extend(records.notices)
    return flows


def _read(records: Records, with_interest: bool, name: str) -> tuple[pd.DataFrame, Audit]:
    records.require(*REQUIRED)
    if with_interest and "interest" not in records:
        raise InputError(f"--interest is required, since {records.name} has no column 'interest'.")
    names = [each for each in (*REQUIRED, *_OPTIONAL, *["interest"] * with_interest) if each in records]
    numbers = records.numbers(*names, required=[each for each in names if each not in _OPTIONAL[:2]])
    numbers |= {each: np.nan_to_num(numbers[each]) for each in _OPTIONAL[:2] if each in numbers}
    for each in names:
        limits = {"year": (1900, 2400), "interest": (-0.5, 0.5)}.get(each, (0, 1e18))
        within(records, each, numbers[each], *limits, whole=each == "year")
    scenarios = records.labels("scenario", None).values() if "scenario" in records else name
    audit, _ = records.close(remedy="Correct the file: no year of flows can be left out.")
    return pd.DataFrame(numbers).assign(scenario=scenarios)[records.in_use], audit


def _by_year(records: Records, rows: pd.DataFrame, name: str) -> pd.DataFrame:
    rows, where = rows.sort_values("year", kind="stable"), f" in '{name}'" * ("scenario" in records)
    steps = np.diff(rows["year"])
    if (steps == 0).any():
        first, again = rows.index[(steps == 0).argmax() :][:2]
        raise InputError(
            f"{records.place('year', again)} is repeated{where}: it is also on {records.line(first)}. Keep one row a "
            "year."
        )
    if (steps > 1).any():
        year, after = rows["year"].iloc[(steps > 1).argmax()], rows.index[(steps > 1).argmax() + 1]
        raise InputError(
            f"{records.place('year', after)} follows {year:.0f}: the year {year + 1:.0f} is missing{where}. Give "
            "every year."
        )
    return rows.astype({"year": int}).set_index("year")
