"""What a report may show of a fit: nothing that describes fewer than five claims. See docs/dossier.md."""

from collections.abc import Callable, Mapping
from dataclasses import replace

import numpy as np
import pandas as pd

from sojourn.common.segments import Segment
from sojourn.common.small_groups import SMALLEST_GROUP, are_hidden, is_small, withheld
from sojourn.estimation.maintenance.details import FitDetails
from sojourn.estimation.maintenance.dossier.age_bands import age_bands
from sojourn.estimation.maintenance.raw import RawLaw
from sojourn.estimation.maintenance.segment_fit import SegmentFit

# The tables by segment that a report prints. Of `open_reserves` it prints totals too, so it pools the small rows.
_BY_SEGMENT = (
    "causes", "durations", "durations_by_year", "deductibles", "claim_events", "relapses", "tests", "actual_expected",
    "actual_expected_by_age", "passages_by_seniority", "passages_by_age", "backtest", "comparison_reference",
    "comparison_parent",
)  # fmt: skip
_RUN_OFF = ["open_claims", "days_actual", "days_expected", "days_ratio", "days_lower", "days_upper"]


def claims_of(fit: SegmentFit) -> float:
    return float(fit.spells.weight.sum())


def hidden_segments(details: FitDetails) -> list[Segment]:
    return [segment for segment, fit in details.segments.items() if is_small(claims_of(fit))]


def periods_shown(law: RawLaw) -> np.ndarray:
    """Whether each period of a raw law has enough claims at risk, or none.

    Where a law ends on a few claims, the last period that has enough is hidden with them. The residual duration before
    it is then that of enough claims too.
    """
    at_risk = law.table["at_risk"].to_numpy()
    is_shown = (at_risk == 0) | (at_risk >= SMALLEST_GROUP)
    if not is_shown[-1]:
        last_with_enough = np.flatnonzero(at_risk >= SMALLEST_GROUP).max(initial=0)
        is_shown[last_with_enough:] = False
    # Period 0 is the instant at which claims begin, and tells no duration.
    is_shown[0] = True
    return is_shown


def raw_table(law: RawLaw) -> pd.DataFrame:
    """A raw table up to its last period that is shown, with no figure in the earlier ones that are not."""
    is_shown = periods_shown(law)
    table = blanked(law.table, ~is_shown, list(law.table.columns.drop("period")))
    return table[: np.flatnonzero(is_shown)[-1] + 1]


def blanked(table: pd.DataFrame, rows: np.ndarray | pd.Series, columns: list[str]) -> pd.DataFrame:
    """The table without its figures in these rows of these columns."""
    if not rows.any():
        return table
    return table.assign(**{column: table[column].mask(rows) for column in columns})


def has_few_passages(details: FitDetails, fit: SegmentFit) -> bool:
    invalidity = details.claims.invalidity
    return invalidity is not None and is_small(fit.spells.exit_weights_for(invalidity).sum())


def has_few_claims_an_age(fit: SegmentFit) -> bool:
    """Whether its ages have fewer than five claims each on average. A law by age may then follow single claims."""
    ages = fit.spells.ages
    return claims_of(fit) < SMALLEST_GROUP * len(np.unique(ages[~np.isnan(ages)]))


def publishable(details: FitDetails) -> FitDetails:
    """The fit without its small segments, and with the small groups of its tables left out or left blank."""
    hidden = set(hidden_segments(details))
    segments = {segment: fit for segment, fit in details.segments.items() if segment not in hidden}
    shown = replace(
        details,
        segments={segment: _without_small_day_zero(fit) for segment, fit in segments.items()},
        graduations={segment: law for segment, law in details.graduations.items() if segment in segments},
        tables=dict(details.tables),
    )
    for name in _BY_SEGMENT:
        if name in details.tables:
            shown.tables[name] = _without_small_groups(shown, name)
    if "requalifications" in details.tables:
        table = details.tables["requalifications"]
        shown.tables["requalifications"] = table[table["claims"] >= SMALLEST_GROUP]
    if "factors" in details.tables:
        shown.tables["factor_levels"] = _levels_shown(details.tables["factor_levels"])
    if hidden and details.dossier:
        # The distance from a hidden law to a known one would give it back. This needs SciPy, as a dossier does.
        from sojourn.estimation.maintenance.dossier.segmentation.clustering import merge_tree

        shown.dossier = replace(details.dossier, merges=tuple(merge_tree(segments, details.settings.merge_within)))
    if is_small(sum(claims_of(details.segments[segment]) for segment in hidden)):
        _blank_counts_over_all_segments(shown)
    shown.tables = {name: table for name, table in shown.tables.items() if len(table)}
    return shown


def _without_small_day_zero(fit: SegmentFit) -> SegmentFit:
    """The law of the claims seen from day 0 is not drawn if they are few, or if the others are."""
    from_start = fit.spells.weight @ fit.spells.traits["from_start"]
    if fit.day_zero and min(from_start, claims_of(fit) - from_start) < SMALLEST_GROUP:
        return replace(fit, day_zero=None)
    return fit


def _without_small_groups(details: FitDetails, name: str) -> pd.DataFrame:
    """The rows of the segments that are shown, each under the rule of its table."""
    table = details.tables[name]
    rule = _RULES.get(name)
    by = list(details.settings.by)
    parts = []
    for segment, rows in table.groupby(by, observed=True, sort=False) if by else [((), table)]:
        fit = details.segments.get(segment)
        if fit is None:
            continue
        if name.startswith("passages") and "invalidity" in _withheld_causes(details, fit):
            continue
        parts.append(rule(rows, details, fit) if rule else rows)
    return pd.concat(parts, ignore_index=True) if parts else table[:0]


def _withheld_causes(details: FitDetails, fit: SegmentFit) -> set[str]:
    causes = details.claims.causes
    exits = [fit.spells.exit_weights_for(code).sum() for code in range(len(causes))]
    return {cause for cause, is_hidden in zip(causes, withheld(exits), strict=True) if is_hidden}


def _by_period(rows: pd.DataFrame, details: FitDetails, fit: SegmentFit) -> pd.DataFrame:
    return rows[rows["period"].isin(np.flatnonzero(periods_shown(fit.raw)))]


def _causes(rows: pd.DataFrame, details: FitDetails, fit: SegmentFit) -> pd.DataFrame:
    return _by_period(rows[~rows["cause"].isin(_withheld_causes(details, fit))], details, fit)


def _by_age(rows: pd.DataFrame, details: FitDetails, fit: SegmentFit) -> pd.DataFrame:
    bands = age_bands(fit.spells.ages)
    claims = np.bincount(bands.codes, fit.spells.weight, len(bands.names))
    return rows[rows["age_band"].isin(np.array(bands.names)[~withheld(claims) & (claims > 0)])]


def _durations(rows: pd.DataFrame, details: FitDetails, fit: SegmentFit) -> pd.DataFrame:
    """The mean of all claims and that of the closed ones give that of the open ones, so both parts must be large."""
    claims = rows["claims"]
    closed = rows["closed_claims"]
    paid = rows["paid_claims"]
    long = rows["over_36_months"]
    rows = blanked(rows, withheld(claims, closed, claims - closed), ["closed_claims", "mean_days_closed"])
    rows = blanked(rows, withheld(claims, paid, claims - paid), ["paid_claims", "mean_days_paid"])
    rows = blanked(rows, withheld(claims, long), ["over_36_months"])
    return rows[~withheld(claims)]


def _deductibles(rows: pd.DataFrame, details: FitDetails, fit: SegmentFit) -> pd.DataFrame:
    return blanked(rows, withheld(rows["claims"]), ["claims"])


def _events(rows: pd.DataFrame, details: FitDetails, fit: SegmentFit) -> pd.DataFrame:
    """The days at work are those of the claims that relapsed."""
    for rate in rows.columns.drop([*details.settings.by, "claims", "days_worked"]):
        is_few = withheld((rows[rate] * rows["claims"]).round(6))
        rows = blanked(rows, is_few, [rate, "days_worked"] if rate == "relapse_rate" else [rate])
    return rows[rows["claims"] >= SMALLEST_GROUP]


def _relapses(rows: pd.DataFrame, details: FitDetails, fit: SegmentFit) -> pd.DataFrame:
    if is_small(rows["exits"].sum()):
        return rows[:0]
    return rows[rows["at_risk"] >= SMALLEST_GROUP]


def _backtest(rows: pd.DataFrame, details: FitDetails, fit: SegmentFit) -> pd.DataFrame:
    rows = blanked(rows, withheld(rows["open_claims"]), _RUN_OFF)
    passages = [column for column in rows if column.startswith("passages_")]
    return blanked(rows, np.full(len(rows), has_few_passages(details, fit)), passages)


_RULES: Mapping[str, Callable[[pd.DataFrame, FitDetails, SegmentFit], pd.DataFrame]] = {
    "causes": _causes,
    "durations": _durations,
    "durations_by_year": _durations,
    "deductibles": _deductibles,
    "claim_events": _events,
    "relapses": _relapses,
    "actual_expected": _by_period,
    "actual_expected_by_age": _by_age,
    "passages_by_age": _by_age,
    "backtest": _backtest,
}


def _levels_shown(levels: pd.DataFrame) -> pd.DataFrame:
    """A level with few exits is left out, as it is of its factor's spread."""
    gives_a_count_back = are_hidden(levels["exits"], within=levels["factor"])
    return blanked(levels, gives_a_count_back, ["exits"])[levels["exits"] >= SMALLEST_GROUP]


def _blank_counts_over_all_segments(shown: FitDetails) -> None:
    """Less those of the segments that are shown, exits by year or by level would tell those of the hidden claims."""
    for name, counts in (("factor_levels", ["exits"]), ("trend", ["actual", "expected"])):
        if name in shown.tables:
            shown.tables[name] = shown.tables[name].assign(**dict.fromkeys(counts, np.nan))
