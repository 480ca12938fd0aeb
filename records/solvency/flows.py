"""The yearly flows of a scheme, under one scenario or several. See docs/solvency.md."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from sojourn.common.errors import InputError
from sojourn.common.notices import Notice
from sojourn.records.audit import Audit
from sojourn.records.cells.vocabulary.tables import YEAR
from sojourn.records.files.sources import Source
from sojourn.records.messages.reasons import empty_cell
from sojourn.records.reader import Records
from sojourn.records.solvency import messages
from sojourn.records.solvency.title_units import apply_title_units, units_of
from sojourn.records.tables.axes import Axis
from sojourn.records.tables.keyed_tables import reject_out_of_range
from sojourn.records.tables.orientation import turned_upright
from sojourn.settings.reading import Reading

_REQUIRED = ("year", "payroll", "contributions", "pensions")
# An empty cell in one of these is a flow of zero. In any other column, it is an error.
_OTHER_FLOWS = ("other_income", "expenses")
_HEAD_COUNTS = ("contributors", "retirees", "survivors")
_FIELDS = (*_REQUIRED, *_OTHER_FLOWS, *_HEAD_COUNTS, "scenario", "interest")
# The lowest and highest values that are believed.
_YEARS = Axis("year", YEAR, lowest=1900, highest=2400, whole=True)
_INTEREST_RANGE = (-0.5, 0.5)
_AMOUNT_RANGE = (0, 1e18)
_MOST_SCENARIOS = 60


@dataclass(frozen=True, eq=False)
class Flows:
    """The flows of every scenario.

    Attributes:
        scenarios: A table for each, in the order of the files. All have the same consecutive years as their index. The
            columns are `payroll`, `contributions` and `pensions`, with those of the optional ones that the file has.
        audits: The account of each file.
        notices: What the reading has to say.
    """

    scenarios: dict[str, pd.DataFrame]
    audits: list[Audit]
    notices: list[Notice]


def read_flows(sources: Sequence[Source], reading: Reading, with_interest: bool, reserve: float = 0) -> Flows:
    """Read one or several files of flows. The column `interest` is read, and required, only `with_interest`.

    The `reserve` tells whether the unit of a title is to be applied.
    """
    # A balance with a year missing is wrong, so no row may be set aside.
    strict_reading = reading.model_copy(update={"max_rejected": 0})
    flows = Flows(scenarios={}, audits=[], notices=[])
    units = []
    for source, default_name in zip(sources, _default_names(sources), strict=True):
        records = _open(source, strict_reading)
        rows, audit = _read_rows(records, with_interest, default_name)
        for name, scenario_rows in rows.groupby("scenario", sort=False):
            if name in flows.scenarios:
                raise messages.repeated_scenario(records.name, name)
            if len(flows.scenarios) == _MOST_SCENARIOS:
                raise messages.too_many_scenarios(records.name, _MOST_SCENARIOS)
            flows.scenarios[name] = _by_year(records, scenario_rows.drop(columns="scenario"), name)
            _check_same_years(records.name, name, flows.scenarios)
        flows.audits.append(audit)
        flows.notices.extend(records.notices)
        units.append(units_of(records, rows["scenario"].unique().tolist()))
    flows.notices.extend(apply_title_units(flows.scenarios, units, reserve))
    return flows


def _open(source: Source, reading: Reading) -> Records:
    """The file as it stands; or turned upright, if it has a column for each year and a row for each flow."""
    try:
        records = Records(source, _FIELDS, reading)
        records.require(*_REQUIRED)
    except InputError:
        turned = turned_upright(source, _YEARS, _FIELDS, reading)
        if turned is None:
            raise
        return turned
    return records


def _default_names(sources: Sequence[Source]) -> list[str]:
    """The name that each source gives its one scenario, if it has no column `scenario`.

    That is the name of the file; or of its folder, where several files share a name. A DataFrame has neither, and is
    called "flows", with its number if there are several sources.
    """
    stems = [Path(source).stem for source in sources if not isinstance(source, pd.DataFrame)]
    names = []
    for number, source in enumerate(sources, 1):
        name = ""
        if not isinstance(source, pd.DataFrame):
            path = Path(source)
            name = path.stem if stems.count(path.stem) == 1 else path.resolve().parent.name
        if not name:
            name = "flows" if len(sources) == 1 else f"flows {number}"
        names.append(name)
    return names


def _read_rows(records: Records, with_interest: bool, default_name: str) -> tuple[pd.DataFrame, Audit]:
    """The numbers of a file with the scenario of each row, indexed by their position in it; and its account."""
    records.require(*_REQUIRED)
    names = [name for name in (*_REQUIRED, *_OTHER_FLOWS, *_HEAD_COUNTS) if name in records]
    if with_interest:
        if "interest" not in records:
            raise messages.interest_missing(records.name)
        names.append("interest")

    numbers = records.numbers(*names, required=[name for name in names if name not in _OTHER_FLOWS])
    for name in names:
        if name in _OTHER_FLOWS:
            numbers[name] = np.nan_to_num(numbers[name])
        if name == "year":
            reject_out_of_range(records, name, numbers[name], _YEARS.lowest, _YEARS.highest, whole=True)
        elif name == "interest":
            reject_out_of_range(records, name, numbers[name], *_INTEREST_RANGE)
        else:
            reject_out_of_range(records, name, numbers[name], *_AMOUNT_RANGE)

    rows = pd.DataFrame(numbers)
    rows["scenario"] = default_name
    if "scenario" in records:
        rows["scenario"] = records.labels("scenario", "").values()
        records.reject((rows["scenario"] == "").to_numpy(), "scenario", empty_cell("scenario"))
    try:
        audit, _ = records.close(remedy=messages.CORRECT_THE_FLOWS)
    except InputError as error:
        raise messages.invalid_flows(error) from None
    return rows[records.in_use], audit


def _by_year(records: Records, rows: pd.DataFrame, name: str) -> pd.DataFrame:
    """The rows of one scenario, indexed by year and in order. Each year must be there once."""
    rows = rows.sort_values("year", kind="stable")
    # A message names the scenario only if the file does.
    scenario = name if "scenario" in records else None
    steps = np.diff(rows["year"])

    repeats = np.flatnonzero(steps == 0)
    if len(repeats):
        first_row = rows.index[repeats[0]]
        second_row = rows.index[repeats[0] + 1]
        raise messages.repeated_year(records.place("year", second_row), records.line(first_row), scenario)

    gaps = np.flatnonzero(steps > 1)
    if len(gaps):
        year_before = int(rows["year"].iloc[gaps[0]])
        row_after = rows.index[gaps[0] + 1]
        raise messages.missing_year(records.place("year", row_after), year_before, scenario)
    return rows.astype({"year": int}).set_index("year")


def _check_same_years(file: str, name: str, scenarios: Mapping[str, pd.DataFrame]) -> None:
    """Scenarios are compared with each other, so this one must cover the years of the first."""
    first_name = next(iter(scenarios))
    first_years = scenarios[first_name].index
    years = scenarios[name].index
    if not years.equals(first_years):
        raise messages.scenario_years_differ(file, name, years.tolist(), first_name, first_years.tolist())
