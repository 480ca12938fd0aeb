"""Each employee's turnover, salary growth and promotion, from a bundle. See docs/workforce.md."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import partial
from typing import NamedTuple

import numpy as np
import pandas as pd

from sojourn.bundle.archive import Bundle, choose_law, provenance_of
from sojourn.bundle.combining import opened
from sojourn.bundle.yearly import YearlyLaw
from sojourn.common.files import PathLike
from sojourn.common.groupings import groupings_of, with_unknown
from sojourn.common.messages import SPLIT_CENSUS
from sojourn.common.notices import Level, Notice, gravest_first, warning_texts, without_repeats
from sojourn.common.plotting import Plot, Splits, bars
from sojourn.common.results import Result
from sojourn.records.audit import Audit
from sojourn.records.census.covariates import CensusCovariates, FittedReading, read_covariates
from sojourn.records.files.sources import Source
from sojourn.settings.workforce import PredictSettings
from sojourn.simulation.workforce import messages

COLUMN_OF_LAW = {"turnover": "turnover", "salary": "salary_growth", "promotion": "promotion"}
# Salaries are on another scale if the mean log of ten or more is this far from the laws': about 1.5 times, or 2/3.
_FEWEST_SALARIES = 10
_LARGEST_LOG_GAP = 0.4
# Any census has a few people who are older, or better paid, than all those of the fit.
_RARELY_OUTSIDE = 0.01


@dataclass(frozen=True, eq=False)
class Predictions(Result):
    """The result of `predict`.

    Attributes:
        table: A row for each employee of the census, in the same order, with `employee_id` and, for the coming year:
            `turnover`, the chance of leaving by turnover; `salary_growth`, the rate of growth of full-time pay without
            promotion; `promotion`, the chance of promotion for one who stays; and `outside_range`, whether a covariate
            lies beyond the fitted range. A rejected row has no figures, and neither has a law that the bundle lacks.
        rejected: The rejected rows, with their reasons.
        warnings: What should be read before the figures are used.
    """

    table: pd.DataFrame = field(repr=False)
    rejected: pd.DataFrame = field(repr=False)
    warnings: tuple[str, ...]
    _groups: Mapping[str, pd.Categorical] = field(repr=False)
    _how_to_split = SPLIT_CENSUS

    @property
    def tables(self) -> dict[str, pd.DataFrame]:
        return {"predictions": self.table}

    def _shown(self) -> pd.DataFrame:
        return self.table

    def _rates(self) -> pd.DataFrame:
        return self.table[list(COLUMN_OF_LAW.values())].dropna(axis=1, how="all")

    def _drawn(self) -> Plot:
        percentiles = self._rates().quantile(np.linspace(0, 1, 101)).set_axis(range(101))
        return Plot("Predictions, by percentile of employees", percentiles)

    def _splits(self) -> Splits:
        return {name: partial(self._by, name) for name in self._groups}

    def _by(self, name: str) -> Plot:
        means = self._rates().groupby(with_unknown(self._groups[name]), observed=True).mean()
        # A group of rejected rows has no figure.
        return bars(f"Mean prediction, by {name}", means.dropna(how="all").rename_axis(name))


class PredictionRun(NamedTuple):
    """The `result`, with what the command and the report also give.

    Attributes:
        audit: The account of the census's rows.
        models: The name in the bundle of each law applied, such as "turnover.glm".
        digest: The bundle's.
        years: Those of the rows that have a prediction, in order.
    """

    result: Predictions
    audit: Audit
    notices: tuple[Notice, ...]
    models: list[str]
    digest: str
    years: list[int]


class _Model(NamedTuple):
    name: str
    law: YearlyLaw


def predict_with(bundle: Bundle | PathLike, source: Source, settings: PredictSettings) -> PredictionRun:
    """Read a census, and apply to each of its rows the bundle's laws of turnover, salary growth and promotion.

        turnover        = the law's probability of leaving within a year, for a reason that the fit counted as turnover
        promotion       = the law's probability of a promotion within a year, for one who stays
        salary_growth   = the law's yearly growth g of full-time pay, without promotion;
                          or (1 + g) × (1 + inflation) − 1, if the law is net of prices and inflation is given
        outside_range   = whether a numeric covariate, other than the year, is beyond the range of the fit of a law
                          whose rate for that row is not 0

    Each law is the bundle's retained model, unless the settings name another, read at the row's covariates. Figures are
    NaN for a rejected row, and for a law that the bundle lacks.
    """
    bundle = opened(bundle)
    provenance = provenance_of(bundle)
    models = _chosen_models(bundle, dict(settings.model.items()))
    laws = {law_name: model.law for law_name, model in models.items()}
    fitted = _fitted_reading(bundle, laws)
    census = read_covariates(source, fitted, settings)
    notices = [*census.notices, *provenance.serious_notices("workforce"), *census.fallback_notices]

    table = census.rows[["employee_id"]].assign(**dict.fromkeys(COLUMN_OF_LAW.values(), np.nan))
    outside = pd.DataFrame(False, census.rows.index, sorted(fitted.levels))
    if census.in_use.any():
        for law_name, law in laws.items():
            rows = law.prepared(census.rows[census.in_use])
            rates = law.predict(rows)
            table.loc[census.in_use, COLUMN_OF_LAW[law_name]] = _with_inflation(rates, law, settings.inflation)
            for feature in law.features:
                # A rate of exactly zero comes from a rule, such as the zero age, which holds beyond the range too.
                outside.loc[census.in_use, feature.name] |= feature.outside(rows) & (rates != 0)
            notices += covariate_doubts(law, rows)
    table["outside_range"] = outside.any(axis=1)

    notices += _inflation_notices(laws, settings.inflation)
    notices += _coverage_notices(laws, outside)
    if provenance.synthetic:
        notices.append(messages.synthetic_laws())
    return _run(table, census, notices, bundle, [model.name for model in models.values()])


def _run(
    table: pd.DataFrame, census: CensusCovariates, notices: list[Notice], bundle: Bundle, models: list[str]
) -> PredictionRun:
    # Several laws read the same covariate, and raise the same doubt about it.
    ordered = gravest_first(without_repeats(notices))
    result = Predictions(
        table=table[census.is_employee].reset_index(drop=True),
        rejected=census.rejected,
        warnings=warning_texts(ordered),
        _groups=groupings_of(census.rows[census.is_employee]),
    )
    synthetic = provenance_of(bundle).synthetic or census.audit.synthetic
    years = sorted(int(year) for year in census.rows.loc[census.in_use, "year"].dropna().unique())
    return PredictionRun(result._labelled(synthetic), census.audit, ordered, models, bundle.digest, years)


def _chosen_models(bundle: Bundle, models: Mapping[str, str]) -> dict[str, _Model]:
    """For turnover, salary and promotion: the model that the user names, or else the retained one, if there is one."""
    laws = {}
    for law_name in COLUMN_OF_LAW:
        if law_name not in models and law_name not in provenance_of(bundle).retained:
            continue
        wanted = f"{law_name}.{models[law_name]}" if law_name in models else None
        name, law = choose_law(bundle, law_name, wanted, setting="model")
        if not isinstance(law, YearlyLaw):
            raise messages.not_a_model(name)
        laws[law_name] = _Model(name, law)
    if not laws:
        raise messages.no_workforce_law(bundle.laws)
    return laws


def _fitted_reading(bundle: Bundle, laws: Mapping[str, YearlyLaw]) -> FittedReading:
    fit_settings = provenance_of(bundle).settings["workforce"]
    return FittedReading(
        levels={feature.name: feature.levels for law in laws.values() for feature in law.features},
        closing_month=fit_settings["closing_month"],
        full_time_pay=fit_settings["full_time_pay"],
        salary_months=fit_settings.get("salary_months"),
    )


def _with_inflation(rates: np.ndarray, law: YearlyLaw, inflation: float | None) -> np.ndarray:
    """For a law that is net of prices, growth = (1 + real growth) × (1 + inflation) − 1. Other laws need nothing."""
    if not law.real:
        return rates
    return (1 + rates) * (1 + (inflation or 0)) - 1


def covariate_doubts(law: YearlyLaw, rows: pd.DataFrame) -> Iterator[Notice]:
    """Warn of missing numbers that the fit never met, and of salaries on another scale than the fit's.

    The rows are those of `law.prepared`, where `pay` is ln(salary / the level that the law expects for that year).
    """
    for feature in law.features:
        if feature.levels or feature.gaps:
            continue
        missing = int(rows[feature.name].isna().sum())
        if missing:
            column = "salary" if feature.name == "pay" else feature.name
            yield messages.missing_covariate(column, missing)
    if "pay" in rows and len(rows) >= _FEWEST_SALARIES:
        mean_log_gap = rows["pay"].mean()
        if abs(mean_log_gap) > _LARGEST_LOG_GAP:
            yield messages.pay_on_another_scale(np.exp(mean_log_gap))


def _inflation_notices(laws: Mapping[str, YearlyLaw], inflation: float | None) -> list[Notice]:
    """A law that is net of prices needs `--inflation`, and any other refuses it."""
    has_real_law = any(law.real for law in laws.values())
    if inflation is not None and not has_real_law:
        raise messages.inflation_already_included()
    if inflation is None and has_real_law:
        return [messages.growth_is_real()]
    return []


def _coverage_notices(laws: Mapping[str, YearlyLaw], outside: pd.DataFrame) -> Iterator[Notice]:
    """What the laws do not cover. `outside` tells, by row and covariate, what lies beyond the fitted range."""
    rows_outside = int(outside.any(axis=1).sum())
    if rows_outside:
        level: Level = "warning" if rows_outside > _RARELY_OUTSIDE * len(outside) else "note"
        yield messages.outside_fitted_range(rows_outside, outside.sum().to_dict(), level)
    empty_columns = {law_name: column for law_name, column in COLUMN_OF_LAW.items() if law_name not in laws}
    if empty_columns:
        yield messages.laws_absent(empty_columns)
