"""A retained law by age, for `WorkforceFit.plot`. See docs/python.md."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from sojourn.common.groupings import groupings_of, with_unknown
from sojourn.common.law_names import law_title
from sojourn.common.plotting import Plot, Splits, bars

if TYPE_CHECKING:
    from sojourn.estimation.workforce.contest.results import Contest


def plain_plot(table: pd.DataFrame, law: str, model: str) -> Plot:
    """A law's plain table, with a line for each category."""
    title = str(law_title(f"{law}.{model}"))
    axis = table.columns[0]
    if "category" in table:
        return Plot(title, table.pivot(index=axis, columns="category", values="rate"))
    if axis == "rate":
        return Plot(title, table[["rate"]].set_axis(["All employees"]))
    return Plot(title, table.set_index(axis)[["rate"]])


def workforce_splits(contest: "Contest") -> Splits:
    """Each covariate that is a category, and the bands of age and of service."""
    splits: dict[str, Callable[[], Plot]] = {}
    for name, groups in groupings_of(contest.sample.frame).items():
        splits[name] = partial(_mean_rates, contest, name, groups)
    return splits


def _mean_rates(contest: "Contest", name: str, groups: pd.Categorical) -> Plot:
    """A line for each group, by age last birthday; or by completed years of service, where there is no age.

        rate = Σ exposure × the retained law's rate / Σ exposure,   over the rows that the law was fitted on

    Split by that very axis, or with neither age nor service, each group has one rate, which is drawn as a bar.
    """
    sample = contest.sample
    frame = sample.frame
    title = f"{law_title(f'{sample.law}.{contest.retained}')}: mean rate, by {name}"
    rows = pd.DataFrame({"exposure": sample.weight, "expected": sample.weight * contest.retained_law.predict(frame)})
    levels = pd.Series(with_unknown(groups), name=name)
    axis = next((axis for axis in ("age", "service") if axis in frame and frame[axis].notna().any()), None)
    if axis is None or axis == name:
        sums = rows.groupby(levels, observed=True).sum()
        return bars(title, (sums["expected"] / sums["exposure"]).to_frame("rate"))

    whole_years = pd.Series(np.floor(frame[axis].to_numpy()), name=axis)
    sums = rows.groupby([whole_years, levels], observed=True).sum()
    rates = (sums["expected"] / sums["exposure"]).unstack(name).sort_index(axis=1)
    return Plot(title, rates.set_axis(rates.index.astype(int)))
