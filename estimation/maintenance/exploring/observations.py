"""The experience of a maintenance fit, in a row for each group of like claims and period. See docs/explorer.md."""

from collections.abc import Mapping, Sequence
from functools import partial

import numpy as np
import pandas as pd

from sojourn.bundle.curves import Curve
from sojourn.common.phrases import Phrase, Text
from sojourn.common.segments import Segment
from sojourn.common.small_groups import SMALLEST_GROUP
from sojourn.estimation.exploration.observations import Expectation, Observations, Variable
from sojourn.estimation.maintenance.details import FitDetails
from sojourn.estimation.maintenance.exploring.exposure import period_counts
from sojourn.estimation.maintenance.exploring.laws import laws_shown, rates_by_period
from sojourn.estimation.maintenance.exploring.traits import Trait, segment_variables, traits_of, traits_that_fit
from sojourn.estimation.maintenance.graduation.periods import Periods, periods_to_graduate
from sojourn.settings.selectors import number_for

PERIOD = "period"
BAND = "band"
LAST_PERIODS = Phrase("(end, pooled)", "(fin regroupée)")
# The last day of each band of seniority but the last. A period is in the band of its own last day.
_BAND_ENDS = (30, 60, 90, 180, 360, 720, 1080, 1800)


def claims_observations(details: FitDetails) -> Observations:
    """Count the claims of every segment, with what the fitted laws and last year's expect of them."""
    all_traits = traits_of(details.claims)
    traits = traits_that_fit(all_traits, details)
    laws = laws_shown(details)
    parts = [_segment_rows(details, segment, traits, laws) for segment in details.segments]
    rows = {}
    for name in parts[0]:
        rows[name] = np.concatenate([part[name] for part in parts])
    segment_of_row = np.repeat(np.arange(len(parts)), [len(part["exits"]) for part in parts])

    headcount = partial(_most_at_once, rows["column"], rows["people"])
    segments = segment_variables(details, headcount(segment_of_row, len(parts)), segment_of_row)
    lasting = [Variable(each.name, each.levels, rows[each.name], each.is_ordered, is_lasting=True) for each in traits]
    expectations = {}
    for name in laws:
        expectations[name] = Expectation(rows[f"{name} scored"], rows[f"{name} expected"], rows[f"{name} squares"])
    return Observations(
        variables=[*segments, *_seniority_variables(rows, details.settings.period), *lasting],
        exposure=rows["exposure"],
        actual=rows["exits"],
        laws=expectations,
        headcount=headcount,
        left_out=[trait.name for trait in all_traits[len(traits) :]],
    )


def _most_at_once(column: np.ndarray, people: np.ndarray, cell_of_row: np.ndarray, cells: int) -> np.ndarray:
    """The claims of each cell that are at risk in its fullest period. It has at least as many different claims."""
    columns = column.max() + 1
    pair_of_row, pairs = pd.factorize(cell_of_row * columns + column)
    most = np.zeros(cells)
    np.maximum.at(most, pairs // columns, np.bincount(pair_of_row, people))
    return most


def _segment_rows(
    details: FitDetails, segment: Segment, traits: Sequence[Trait], laws: Mapping[str, Mapping[Segment, Curve]]
) -> dict[str, np.ndarray]:
    """The columns of one segment's rows. A row has one level of each trait, and one period that has claims at risk.

        expected = Σ over ages of exposure × the law's rate at that age
        squares  = Σ over ages of exposure × that rate²

    Claims are counted by age only if a law reads it.
    """
    fit = details.segments[segment]
    length = details.settings.period
    curves = {name: of_segments.get(segment) for name, of_segments in laws.items()}
    reads_age = any(curve is not None and curve.ages is not None for curve in curves.values())

    profile = np.zeros(len(fit.spells), dtype=np.intp)
    for trait in traits:
        profile = profile * len(trait.levels) + trait.codes(fit.spells)
    profile, claim_of_profile = _numbered(profile)
    group = profile
    claim_of_group = claim_of_profile
    if reads_age:
        age, _ = pd.factorize(fit.spells.ages, use_na_sentinel=False)
        group, claim_of_group = _numbered(profile * (age.max() + 1) + age)
    counts = period_counts(fit, group, details.settings.method, length, _graduated_periods(details, segment))

    periods = counts.people.shape[1]
    # The methods by period count entrants in the period that ends on their entry, even if nobody is observed in it.
    is_observed = np.arange(1, periods + 1) * length > fit.spells.entry.min()
    groups, columns = np.nonzero((counts.people > 0) & is_observed)
    row_of_count, a_count = _numbered(profile[claim_of_group[groups]] * periods + columns)
    rows: dict[str, np.ndarray] = {}
    for name, values in counts._asdict().items():
        rows[name] = np.bincount(row_of_count, values[groups, columns])
    rows["column"] = columns[a_count]
    rows["is_pooled"] = rows["column"] >= _first_pooled_column(counts.people.sum(axis=0))
    for trait in traits:
        rows[trait.name] = trait.codes(fit.spells, claim_of_group[groups[a_count]])

    exposure = counts.exposure[groups, columns]
    ages = fit.spells.ages[claim_of_group[groups]]
    for name, curve in curves.items():
        rates = np.full(len(exposure), np.nan)
        if curve is not None:
            by_period = rates_by_period(curve, details.retained.curves[segment], length, periods)
            rates = by_period[curve.row_of(ages), columns]
        rows[f"{name} scored"] = np.isfinite(rates[a_count])
        rates = np.nan_to_num(rates)
        rows[f"{name} expected"] = np.bincount(row_of_count, exposure * rates)
        rows[f"{name} squares"] = np.bincount(row_of_count, exposure * rates**2)
    return rows


def _numbered(keys: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The number of each key among the distinct ones, and one position at which each of those is found."""
    numbers, distinct = pd.factorize(keys)
    positions = np.empty(len(distinct), dtype=np.intp)
    positions[numbers] = np.arange(len(keys))
    return numbers, positions


def _graduated_periods(details: FitDetails, segment: Segment) -> Periods | None:
    """The periods as the graduation took them, with the timing of exits within each."""
    if segment not in details.graduations:
        return None
    settings = details.settings
    breaks = details.graduations[segment].breaks
    max_duration = number_for(settings.max_duration, segment)
    return periods_to_graduate(details.segments[segment].raw, settings.method, settings.period, breaks, max_duration)


def _first_pooled_column(people: np.ndarray) -> int:
    """Where a segment's last periods have under five claims, they are pooled with the last one that has enough.

    >>> _first_pooled_column(np.array([90, 20, 6, 2, 1])), _first_pooled_column(np.array([90, 20, 6]))
    (2, 3)
    """
    with_enough = np.flatnonzero(people >= SMALLEST_GROUP)
    if len(with_enough) == 0 or with_enough[-1] == len(people) - 1:
        return len(people)
    return int(with_enough[-1])


def _seniority_variables(rows: Mapping[str, np.ndarray], length: int) -> list[Variable]:
    """The bands of seniority, and the periods within them. The last level of both is that of the pooled periods.

    A band is named by its first and last periods. The last is open, so as not to tell how long the longest claim is.
    """
    periods = int(rows["column"].max()) + 1
    last_periods = sorted({end // length for end in _BAND_ENDS} - {0})
    first_periods = [1, *(last + 1 for last in last_periods)]
    bands: list[Text] = []
    for first, last in zip(first_periods, last_periods, strict=False):
        bands.append(str(first) if first == last else f"{first}–{last}")
    bands.append(f"≥ {first_periods[-1]}")

    band = np.where(rows["is_pooled"], len(bands), np.searchsorted(last_periods, rows["column"] + 1))
    period = np.where(rows["is_pooled"], periods, rows["column"])
    numbers = [str(number) for number in range(1, periods + 1)]
    sums = {"at_risk": rows["at_risk"], "raw_exposure": rows["raw_exposure"]}
    return [
        Variable(BAND, [*bands, LAST_PERIODS], band, is_ordered=True),
        Variable(PERIOD, [*numbers, LAST_PERIODS], period, is_ordered=True, within=BAND, sums=sums),
    ]
