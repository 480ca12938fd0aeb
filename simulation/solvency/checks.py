"""The doubts that a file of flows can raise: its period, its units, and the columns that were not read."""

from collections.abc import Iterator, Mapping, Sequence

import pandas as pd

from sojourn.common.notices import Notice
from sojourn.records.audit import Audit
from sojourn.records.cells.units import unit_of
from sojourn.records.solvency.title_units import USUAL_YEARS_OF_FLOWS_IN_RESERVE
from sojourn.records.tables.keyed_tables import is_remark
from sojourn.settings.solvency import SolvencySettings
from sojourn.simulation.solvency import messages

# Outside these bounds, amounts are more likely to be in different units, such as euros and millions, than true.
_MOST_YEARS_OF_FLOWS_IN_RESERVE = 200
_MOST_FLOWS_OVER_RESERVE = 1e5
_MOST_RATIO_OF_COLUMNS = 500
# Only a file that `project` wrote has this column.
_PROJECTION_COLUMN = "pensions_constant"


def solvency_notices(
    yearly: Mapping[str, pd.DataFrame], audits: Sequence[Audit], settings: SolvencySettings
) -> Iterator[Notice]:
    """The notes and warnings on some flows. `yearly` has the table of each scenario, that of the reference first."""
    reference = next(iter(yearly.values()))
    if len(reference) != settings.years:
        period = reference.index[: settings.years]
        yield messages.period_covered(years=len(period), last_year=period[-1], years_of_flows=len(reference))
    yield from _reserve_in_another_unit(reference, settings.reserve, audits[0])
    yield from _columns_in_different_units(yearly)
    if settings.interest is not None and any("interest" in audit.unread for audit in audits):
        yield messages.interest_column_replaced()
    yield from _unread_columns(audits)


def _reserve_in_another_unit(table: pd.DataFrame, reserve: float, audit: Audit) -> Iterator[Notice]:
    """Warn if |reserve| is over 200 times the largest yearly income or outgo; or under 1 / 100,000 of it, but not 0.

    Flows under a header such as k€ have been turned into euros. A reserve that would be at most 30 years of them in
    that unit has likely been left in it.
    """
    largest_flow = table[["income", "outgo"]].max(axis=None)
    too_large = abs(reserve) > _MOST_YEARS_OF_FLOWS_IN_RESERVE * largest_flow
    too_small = 0 < abs(reserve) < largest_flow / _MOST_FLOWS_OVER_RESERVE
    unit = unit_of(audit.columns["pensions"])
    if unit and 0 < abs(reserve) * unit.scale <= USUAL_YEARS_OF_FLOWS_IN_RESERVE * largest_flow:
        yield messages.reserve_in_unit_of_header(audit.name, unit.sign, reserve, in_euros=reserve * unit.scale)
    elif too_large or too_small:
        yield messages.reserve_out_of_scale(reserve, largest_flow)


def _columns_in_different_units(yearly: Mapping[str, pd.DataFrame]) -> Iterator[Notice]:
    """Warn of the scenarios whose columns seem to be in different units, such as euros and millions.

        above payroll:  contributions > payroll in some year
        out of scale:   0 < the least total < the largest total / 500

    The totals are those of payroll, of contributions and of pensions, over all the years of a scenario's table. The
    payrolls of the scenarios are compared with each other in the same way.
    """
    above_payroll = [name for name, table in yearly.items() if (table["contributions"] > table["payroll"]).any()]
    if above_payroll:
        yield messages.contributions_above_payroll(above_payroll)

    out_of_scale = []
    for name, table in yearly.items():
        sums = table[["payroll", "contributions", "pensions"]].sum()
        if 0 < sums.min() < (1 / _MOST_RATIO_OF_COLUMNS) * sums.max():
            out_of_scale.append(name)
    if out_of_scale:
        yield messages.columns_out_of_scale(out_of_scale, _MOST_RATIO_OF_COLUMNS)

    payrolls = pd.Series({name: table["payroll"].sum() for name, table in yearly.items()})
    if 0 < payrolls.min() < payrolls.max() / _MOST_RATIO_OF_COLUMNS:
        yield messages.scenarios_out_of_scale(payrolls.idxmin(), payrolls.idxmax(), _MOST_RATIO_OF_COLUMNS)


def _unread_columns(audits: Sequence[Audit]) -> Iterator[Notice]:
    """A column that is not read may be a flow that was meant to count. A projection's are only its own details."""
    for audit in audits:
        unread = [header for header in audit.unread if header != "interest" and not is_remark(header)]
        if unread and _PROJECTION_COLUMN not in unread:
            yield messages.columns_not_read(audit.name, unread)
