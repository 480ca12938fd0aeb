"""The DBO by plan, or by a trait of the members, for `Valuation.plot`. See docs/python.md."""

from collections.abc import Callable, Mapping
from functools import partial

import numpy as np
import pandas as pd

from sojourn.common.groupings import in_bands, with_unknown
from sojourn.common.plotting import Plot, Splits, bars
from sojourn.records.census.reading import categorical
from sojourn.records.census.staff import ACTIVE, STATUSES, Staff

_FORMER = "(former employees)"


def member_groups(staff: Staff) -> dict[str, pd.Categorical]:
    """For each way of grouping the people who are valued, the group of each."""
    groups = {"status": pd.Categorical.from_codes(staff["status"], STATUSES)}
    for name, labels in staff.labels.items():
        groups[name] = categorical(labels)
    groups["age"] = in_bands("age", staff["age"])
    service = in_bands("service", np.where(staff["status"] == ACTIVE, staff["service"], np.nan))
    groups["service"] = with_unknown(service, _FORMER)
    return groups


def valuation_splits(tables: Mapping[str, pd.DataFrame], groups: Mapping[str, pd.Categorical]) -> Splits:
    splits: dict[str, Callable[[], Plot]] = {"plan": partial(_by_plan, tables["plans"])}
    for name, group_of_member in groups.items():
        splits.setdefault(name, partial(_by_group, tables["employees"], name, group_of_member))
    return splits


def _by_plan(plans: pd.DataFrame) -> Plot:
    return bars("DBO, by plan", plans.set_index("plan")[["dbo"]])


def _by_group(employees: pd.DataFrame, name: str, groups: pd.Categorical) -> Plot:
    # A rejected person has a row, but neither a DBO nor a group.
    valued = employees[["dbo"]].dropna()
    return bars(f"DBO, by {name}", valued.groupby(with_unknown(groups), observed=True).sum().rename_axis(name))
