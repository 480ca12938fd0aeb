"""The classical assumptions: a smoothed table by age and category, and a flat rate of growth. See docs/workforce.md."""

import numpy as np

from sojourn.bundle.features import Feature
from sojourn.bundle.models import Lookup
from sojourn.bundle.yearly import YearlyLaw
from sojourn.estimation.whittaker import whittaker
from sojourn.estimation.workforce.samples import Sample

HIGHEST_RATE = 0.95
# Made-up events at the overall rate, spread over the ages, that steady a table resting on a handful.
_PRIOR_EVENTS = 5
# With fewer events, the data cannot choose how much to smooth. This λ makes the logits a straight line.
_EVENTS_TO_CHOOSE_SMOOTHING = 30
_STRAIGHT_LINE = 1e6
_EVENTS_FOR_OWN_CURVE = 200
# A category's ratio of actual to expected events counts as if this many more had been just as expected.
_CREDIBILITY_EVENTS = 10
# Keeps a table that expects no event from dividing by zero.
_LEAST_EXPECTED = 1e-9


def fit_classical(sample: Sample) -> YearlyLaw:
    """A table by age last birthday and category; or by completed years of service, where there is no age.

    A row is one employee at one census. Its outcome y is 1 or 0 for an exit or a promotion in the next year (`binary`),
    or else next year's salary over this year's, restated to the usual general level of pay rises. Its `weight` w is its
    exposure, in years. In each cell,

        crude rate = Σ w y / Σ w

    The crude rates of a category with 200 events or more are graduated along the years, by Whittaker-Henderson, with
    five made-up events at the overall rate. Any other takes the graduated curve of all categories, times (its actual
    events + 10) / (those expected on that curve + 10). One factor then brings the expected events to the actual total,
    and no rate passes 95%.

    A salary law is one flat ratio, Σ w y / Σ w over the sample. So is a probability with neither age nor service, or
    with neither that varies. The contest then balances the result, so these are not yet the bundle's rates.
    `sample.never` lists the categories whose probability is zero.
    """
    axis = sample.feature("age") or sample.feature("service")
    category = sample.feature("category")
    if not sample.binary or axis is None:
        # A law that is zero for some categories has to read the category, flat as it is.
        features = [category] if category and sample.never else []
        return sample.as_law("classical", features, Lookup(axis=None, first=0, values=np.array([[sample.mean]])))

    events = _sum_by_cell(sample, axis, category, sample.y * sample.weight)
    exposure = _sum_by_cell(sample, axis, category, sample.weight)
    table = Lookup(axis=axis.name, first=int(axis.low), values=graduated_rates(events, exposure))
    return sample.as_law("classical", [axis, category] if category else [axis], table)


def _sum_by_cell(sample: Sample, axis: Feature, category: Feature | None, values: np.ndarray) -> np.ndarray:
    """Sum the `values` of the rows into [whole years of the axis from its lowest, level of the category].

        line = ⌊the row's age or service⌋ − ⌊the lowest one, `axis.low`⌋
        column = the position of the row's category among its `levels`, or 0 without categories
        position in the flattened table = line × the number of levels + column

    A missing age or service takes the median, `axis.centre`.
    """
    first_year = int(axis.low)
    year_count = int(axis.high) - first_year + 1
    year_of_row = np.nan_to_num(axis.numbers(sample.frame), nan=axis.centre).astype(int) - first_year
    level_count = len(category.levels) if category else 1
    level_of_row = category.codes(sample.frame) if category else 0
    cell_of_row = year_of_row * level_count + level_of_row
    return np.bincount(cell_of_row, weights=values, minlength=year_count * level_count).reshape(-1, level_count)


def graduated_rates(events: np.ndarray, exposure: np.ndarray) -> np.ndarray:
    """Smooth yearly rates from the events and the exposure, all three [age, category].

    A category with 200 events or more is smoothed on its own. Any other takes the curve of all the categories together:

        rate = the common rate × (its actual events + 10) / (its events expected at the common rates + 10)

    One factor then brings the events that the whole table expects to the actual total. No rate passes 95%.

    Smoothing is by Whittaker-Henderson on the logits, along the ages, with five made-up events at the overall rate.
    Exposure is in years.
    """
    common_rates = _smoothed(events.sum(axis=1), exposure.sum(axis=1))
    curves = []
    for category_events, category_exposure in zip(events.T, exposure.T, strict=True):
        actual = category_events.sum()
        if actual >= _EVENTS_FOR_OWN_CURVE:
            curves.append(_smoothed(category_events, category_exposure))
        else:
            expected = category_exposure @ common_rates
            curves.append(common_rates * (actual + _CREDIBILITY_EVENTS) / (expected + _CREDIBILITY_EVENTS))
    rates = np.column_stack(curves)
    rates *= events.sum() / max((rates * exposure).sum(), _LEAST_EXPECTED)
    return np.minimum(rates, HIGHEST_RATE)


def _smoothed(events: np.ndarray, exposure: np.ndarray) -> np.ndarray:
    """Whittaker-Henderson rates along one axis, once five made-up events are spread evenly over its K cells.

        overall rate = (Σ events + ½) / (Σ exposure + 1)
        d = events + 5 / K        n = exposure + 5 / K / overall rate
        the rates q minimise − Σ [d ln q + (n − d) ln(1 − q)] + ½ λ Σ (second differences of logit q)²

    λ is chosen by REML: between 10⁻² and 10⁷, it gives the events the highest marginal likelihood. With fewer than 30
    events it is 10⁶, which makes the logits a straight line.
    """
    overall_rate = (events.sum() + 0.5) / (exposure.sum() + 1)
    prior_events = _PRIOR_EVENTS / len(events)
    prior_exposure = prior_events / overall_rate
    smoothing = None if events.sum() >= _EVENTS_TO_CHOOSE_SMOOTHING else _STRAIGHT_LINE
    # The smoother takes a table, here of one row.
    table = whittaker((events + prior_events)[None], (exposure + prior_exposure)[None], smoothing=smoothing)
    return table.rates[0]
