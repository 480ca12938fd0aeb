"""The transitions of a panel, and how its covariates move along them. See docs/transitions.md."""

from collections.abc import Iterable, Mapping, Sequence

import numpy as np
import pandas as pd

from sojourn.common.career_names import CareerNames
from sojourn.common.notices import Notice
from sojourn.estimation.careers.formulas import Formula
from sojourn.estimation.careers.messages import data as messages
from sojourn.estimation.careers.sequences import Sample, variables_of
from sojourn.records.careers.panel import Panel

# Gaps deserve a warning when there is more than one for this many transitions.
_TRANSITIONS_A_GAP = 20
# Losing more than this share of a law's transitions to empty covariates is serious.
_MANY_LOST = 0.01
# An age gains exactly the length of a period if its mean gain is within this share of that.
_AGE_TOLERANCE = 0.2
# Another number drifts if more than 95% of its changes are within 5% of their median.
_STEADY_SHARE = 0.95
_STEP_TOLERANCE = 0.05


class Transitions:
    """Each pair of rows of one person in consecutive periods. The first is its origin, the second its destination.

    Attributes:
        panel: The records.
        names: What notices call the covariates.
        destination_rows: The row of the panel at which each transition ends. It starts at the row before.
        notices: What the user must be told of them. Taking samples adds to these.
    """

    def __init__(self, panel: Panel, first_period: int | None, names: CareerNames) -> None:
        """Find the transitions of a panel: the pairs of rows of one person in two consecutive periods.

            destination_rows = the positions r at which row r − 1 is the same person, one period earlier
            gaps = the number of rows that follow a row of the same person, but not by one period

        `panel.continues` marks the first kind of row. Transitions that start before `first_period` are left out. Gaps
        get a note, or a warning if there is more than one for 20 transitions.
        """
        self.panel = panel
        self.names = names
        ends_transition = panel.continues
        if first_period is not None:
            ends_transition = ends_transition & (panel.rows["_period"].to_numpy() > first_period)
        self.destination_rows = np.flatnonzero(ends_transition)
        if len(self.destination_rows) == 0:
            raise messages.no_consecutive_periods(panel.audit.name)

        self.notices: list[Notice] = []
        gaps = int((panel.same_person & ~panel.continues).sum())
        if gaps:
            are_many = gaps > len(self.destination_rows) / _TRANSITIONS_A_GAP
            self.notices.append(messages.gaps_in_periods(gaps, "warning" if are_many else "note"))

    def before(self, name: str) -> pd.Series:
        """A column of the panel, at the origin of each transition."""
        return self.panel.rows[name].iloc[self.destination_rows - 1].reset_index(drop=True)

    def after(self, name: str) -> pd.Series:
        """A column of the panel, at the destination of each transition."""
        return self.panel.rows[name].iloc[self.destination_rows].reset_index(drop=True)

    def sample(
        self,
        formula: Formula,
        *,
        origin: str | None,
        outcome: pd.Series,
        at_risk: np.ndarray,
        covariates: Mapping[str, pd.Series] | None = None,
        order: Mapping[str, Sequence[str]] | None = None,
        shares_after: int | None = None,
    ) -> Sample:
        """The sample of one law: the transitions `at_risk`, with their `outcome`.

        Covariates are read at the origin, except for those given in `covariates`. The other arguments are those of
        `Sample`.
        """
        covariates = covariates or {}
        names = variables_of(formula.keys, formula.terms, origin)
        columns = {}
        for name in (*names, "_person", "_period"):
            if name in covariates:
                columns[name] = covariates[name]
            elif name in self.panel.rows:
                columns[name] = self.before(name)
            else:
                raise messages.not_a_covariate_of_law(name)
        frame = pd.DataFrame(columns | {"_outcome": outcome}, copy=False)[at_risk]
        return Sample(
            frame=self._without_empty_covariates(frame, names),
            origin=origin,
            terms=formula.terms,
            keys=formula.keys,
            order=order or {},
            shares_after=shares_after,
        )

    def _without_empty_covariates(self, frame: pd.DataFrame, names: list[str]) -> pd.DataFrame:
        """Leave out the transitions that lack a covariate, and say so."""
        is_empty = frame[names].isna()
        if not is_empty.any(axis=None):
            return frame
        is_lost = is_empty.any(axis=1)
        empty_columns = list(is_empty.columns[is_empty.any()])
        notice = messages.transitions_lack_covariate(
            count=int(is_lost.sum()),
            share=is_lost.mean(),
            names=empty_columns,
            titles=[self.names.covariate(name) for name in empty_columns],
            first_place=self.panel.place(self.destination_rows[is_lost.idxmax()] - 1),
            level="serious" if is_lost.mean() > _MANY_LOST else "warning",
        )
        self.notices.append(notice)
        return frame[~is_lost]


def drifts_of(transitions: Transitions, names: Iterable[str]) -> dict[str, float]:
    """What a simulation will add each period to those of these covariates that move steadily in the records.

    It will keep the others as they are at its start. If some of those do change in the records, the user is told.
    """
    drifts = {}
    frozen = []
    for name in names:
        before = transitions.before(name)
        after = transitions.after(name)
        if isinstance(before.dtype, pd.CategoricalDtype):
            if ((before != after) & before.notna() & after.notna()).any():
                frozen.append(name)
            continue
        changes = (after - before).dropna()
        if name == "age" and changes.mean() > 0:
            drifts[name] = _drift_of_age(changes, transitions.panel.calendar.per_year)
        elif _is_steady(changes):
            drifts[name] = round(float(changes.median()), 12)
        elif changes.any():
            frozen.append(name)
    if frozen:
        titles = [transitions.names.covariate(name) for name in frozen]
        transitions.notices.append(messages.covariates_held_constant(titles))
    return drifts


def _drift_of_age(changes: pd.Series, per_year: int | None) -> float:
    """The years that a simulation adds to an age in each period.

        drift = 1 / per_year if |mean change × per_year − 1| < 20%, and else the mean change

    `changes` are those of the age over each observed transition, in years. `per_year` is the number of periods in a
    year, if it is known.
    """
    if per_year and abs(changes.mean() * per_year - 1) < _AGE_TOLERANCE:
        return 1 / per_year
    return float(changes.mean())


def _is_steady(changes: pd.Series) -> bool:
    """Whether a covariate gains the same amount, other than zero, in nearly every period.

        steady if over 95% of its `changes` have |change − median| ≤ 5% × |median|

    There is one change for each transition, from one period to the next.
    """
    if changes.empty or changes.median() == 0:
        return False
    return np.isclose(changes, changes.median(), rtol=_STEP_TOLERANCE).mean() > _STEADY_SHARE
