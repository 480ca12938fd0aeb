"""The exits that claims had, beside those that a maintenance law expects of them. See docs/refit.md."""

from dataclasses import replace

import numpy as np
import pandas as pd

from sojourn.bundle.curves import Curve
from sojourn.bundle.durations import DurationLaw
from sojourn.common.groupings import in_bands
from sojourn.common.segments import segment_name
from sojourn.estimation.groups import SUMS
from sojourn.estimation.maintenance.counts import count
from sojourn.records.claims.reading import Claims
from sojourn.records.claims.spells import Spells

# A certain exit has no finite log-survival, so it is taken as very nearly certain.
_HIGHEST_RATE = 1 - 1e-12


def exits_by_band(law: DurationLaw, claims: Claims, *, passages: bool = False) -> pd.DataFrame:
    """Actual and expected exits, in a row for each segment, row of its law and band of seniority.

    The columns are SUMS, `segment`, and `seniority`, which names both the segment and the band. With `passages`, only
    the exits into invalidity count. A segment that the law does not know is left out.
    """
    parts = []
    for segment, spells in claims.by_segment().items():
        curve = law.curves.get(segment)
        if curve is None:
            continue
        if passages:
            spells = replace(spells, event=_is_passage(spells, claims.invalidity))
        name = str(segment_name(segment))
        ages = spells.traits.get("age", np.full(len(spells), np.nan))
        for age_row, spells_of_age in spells.groups(curve.row_of(ages)):
            daily_rates = curve.daily_passages(age_row) if passages else curve.daily(age_row)
            by_band = _sums_by_band(spells_of_age, curve, daily_rates)
            labels = [f"{name}, {band} d" for band in by_band.index]
            parts.append(by_band.assign(segment=name, seniority=labels))
    if not parts:
        return pd.DataFrame(columns=[*SUMS, "segment", "seniority"])
    return pd.concat(parts, ignore_index=True)


def _is_passage(spells: Spells, invalidity_cause: int | None) -> np.ndarray:
    if invalidity_cause is None:
        return np.zeros(len(spells), dtype=bool)
    return spells.traits["cause"] == invalidity_cause


def _sums_by_band(spells: Spells, curve: Curve, daily_rates: np.ndarray) -> pd.DataFrame:
    """The exposure, actual and expected exits, and variance of these claims, summed by band of seniority.

    Time goes in steps, which are whole days unless the durations have fractions. In the step from t' to t, with n
    claims at risk and S the survival under `daily_rates`, whose logarithm is linear within a day:

        q        = 1 − S(t) / S(t')
        exposure = n × (t − t'), in days
        actual   = the exits at t
        expected = n × q
        variance = n × q × (1 − q)

    Claims count for their weight. Only the steps that `curve` covers are kept, and each goes to the band of its end t:
    under 31 days, 31–90, 91–365, or 366 and more.
    """
    counts = count(spells)
    log_survival_by_day = np.append(0, np.log1p(-np.minimum(daily_rates, _HIGHEST_RATE)).cumsum())
    log_survival = np.interp(counts.times, np.arange(len(log_survival_by_day)), log_survival_by_day)

    # Each step is known by the position of its end among the times.
    ends = np.flatnonzero((counts.times > curve.first_day) & (counts.times <= curve.last_day))
    starts = ends - 1
    exit_chance = -np.expm1(log_survival[ends] - log_survival[starts])
    at_risk = counts.at_risk[ends]
    steps = pd.DataFrame(
        {
            "exposure": at_risk * (counts.times[ends] - counts.times[starts]),
            "actual": counts.exits[ends],
            "expected": at_risk * exit_chance,
            "variance": at_risk * exit_chance * (1 - exit_chance),
        }
    )
    return steps.groupby(in_bands("seniority", counts.times[ends]), observed=True).sum()
