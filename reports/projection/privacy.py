"""The tables of a projection, without the figures that rest on too few people. See docs/projection.md."""

import numpy as np
import pandas as pd

from sojourn.common.months import year_of_month
from sojourn.common.small_groups import SMALLEST_GROUP, is_small, withheld
from sojourn.simulation.projection.projection import ProjectionRun

_BY_YEAR = ("flows", "errors", "scenarios", "differences", "difference_errors", "credited")
# Each figure also has a twin in constant prices, or may have.
_OF_CONTRIBUTORS = ("payroll", "contributions", "balance", "gvt", "transfer")
_OF_PENSIONERS = ("pensions", "balance", "cost")
_OF_DEPARTURES = ("retirement_age", "replacement_rate")


def tables_to_show(run: ProjectionRun) -> dict[str, pd.DataFrame]:
    """The result's tables. A yearly figure that is withheld is NaN, and a group or a cohort is left out."""
    tables = dict(run.result.tables)
    thin_years = _thin_years(run)
    for name in _BY_YEAR:
        if name in tables:
            tables[name] = _without(tables[name], thin_years)
    groups = tables["groups"].assign(records=run.group_records)
    tables["groups"] = groups[_is_large_enough(groups)]
    if "credited_cohorts" in tables:
        births = pd.Series(year_of_month(run.inputs.population.members["birth_month"].to_numpy())).value_counts()
        cohorts = tables["credited_cohorts"]
        tables["credited_cohorts"] = cohorts[[not is_small(births.get(cohort, 0)) for cohort in cohorts["cohort"]]]
    return tables


def _thin_years(run: ProjectionRun) -> dict[str, set[int]]:
    """For each figure, the years in which some scenario has it from people who weigh less than five records."""
    inputs = run.inputs
    flows = run.result.tables.get("scenarios", run.result.flows)
    member = inputs.population.members["_weight"].mean() / inputs.scenario.sample
    pensioner = member
    if inputs.pensioners is not None and len(inputs.pensioners):
        pensioner = max(member, inputs.pensioners["_weight"].mean() / inputs.scenario.sample)
    # Headcounts are at the year-end, so a flow may come from people who have all gone by then.
    records_and_flows = {
        _OF_CONTRIBUTORS: (flows["contributors"] / member, flows["payroll"]),
        _OF_PENSIONERS: ((flows["retirees"] + flows["survivors"]) / pensioner, flows["pensions"]),
        _OF_DEPARTURES: (flows["departures"] / member, flows["departures"]),
    }
    thin_years: dict[str, set[int]] = {}
    for figures, (records, flow) in records_and_flows.items():
        is_thin = (records.round(6) < SMALLEST_GROUP) & (flow != 0)
        for figure in figures:
            thin_years.setdefault(figure, set()).update(flows.loc[is_thin, "year"])
    return thin_years


def _without(table: pd.DataFrame, thin_years: dict[str, set[int]]) -> pd.DataFrame:
    hidden = {}
    for name in table:
        years = thin_years.get(name.removesuffix("_constant"))
        if years:
            hidden[name] = table[name].mask(table["year"].isin(years))
    return table.assign(**hidden)


def _is_large_enough(groups: pd.DataFrame) -> pd.Series:
    """Whether each group may be shown. Those who are in no group of a kind are one more, which a subtraction gives."""
    is_shown = pd.Series(False, groups.index)
    everybody = groups[groups["by"] == "all"].set_index("scenario")["records"]
    for (scenario, _), rows in groups.groupby(["scenario", "by"], sort=False):
        if not is_small(everybody[scenario]):
            others = round(everybody[scenario] - rows["records"].sum(), 3)
            is_shown[rows.index] = ~withheld(np.append(rows["records"], others))[:-1]
    return is_shown
