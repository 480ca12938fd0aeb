"""The tables that test and describe the laws, gathered under their file names. See docs/workforce.md."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
import pandas as pd

from sojourn.common.notices import Notice
from sojourn.common.stacking import stacked
from sojourn.estimation.workforce.contest.results import Contest
from sojourn.estimation.workforce.evidence import diagnostics
from sojourn.estimation.workforce.evidence.actual_expected import actual_expected, missed_groups
from sojourn.estimation.workforce.evidence.plain_table import plain_table, with_promotion_effect
from sojourn.estimation.workforce.salary.inflation import inflation_tables, median_inflation
from sojourn.estimation.workforce.salary.projection import backtest, career_projections
from sojourn.estimation.workforce.targets import Targets


class Findings(NamedTuple):
    """Some `tables`, by file name, and the `notices` that they give rise to."""

    tables: dict[str, pd.DataFrame]
    notices: list[Notice]


def scores_table(contests: Mapping[str, Contest]) -> pd.DataFrame:
    """scores.csv: a row for each law, model and metric."""
    rows = []
    for law, contest in contests.items():
        for model, scores in contest.scores.items():
            selected = model == contest.retained
            for metric, value in scores.items():
                rows.append({"law": law, "model": model, "metric": metric, "value": float(value), "selected": selected})
    return pd.DataFrame(rows)


def contest_findings(contests: Mapping[str, Contest], seed: int) -> Findings:
    """The tables that the laws share, each with a column `law`; and the notices of each contest and of its test.

    A contest is the comparison of the models of one law. Its own tables are joined by those that test it on rows that
    it was not fitted on: actual against expected, calibration, ROC curve and importance; and by partial dependence.
    With a single year of outcomes, importance is measured on the fitted rows. A law whose models were not compared has
    none of these tests. Tables of the same name are stacked, one law under the other.

    A law gets a warning if it misses more groups of employees than chance would, a group being missed when the 95%
    interval of its actual outcome leaves out the expected one (for salaries, by over 0.05 point):

        P(Binomial(groups, 10%) ≥ the groups missed) < 0.5%
    """
    by_name_then_law: dict[str, dict[str, pd.DataFrame]] = {}
    notices: list[Notice] = []
    for law, contest in contests.items():
        tables = {**contest.tables, **_out_of_sample_tables(contest, seed)}
        for name, table in tables.items():
            by_name_then_law.setdefault(name, {})[law] = table
        notices += contest.notices
        if "actual_expected" in tables:
            notices += missed_groups(contest.sample, tables["actual_expected"])
    return Findings({name: _stacked_if_any(by_law, "law") for name, by_law in by_name_then_law.items()}, notices)


def _out_of_sample_tables(contest: Contest, seed: int) -> dict[str, pd.DataFrame]:
    """Actual against expected for the retained model, and the diagnostics of every model, if models were compared."""
    if contest.split is None:
        return {}
    retained = contest.out_of_sample(contest.retained)
    random = np.random.default_rng(seed)
    dependence = {}
    calibration = {}
    roc = {}
    importance = {}
    for model, entrant in contest.entrants.items():
        rows, predicted = contest.out_of_sample(model)
        dependence[model] = diagnostics.partial_dependence(entrant.law, contest.sample, seed)
        calibration[model] = diagnostics.calibration(rows, predicted)
        if rows.binary and rows.effective_size > 0:
            roc[model] = diagnostics.roc(rows, predicted)
        importance[model] = diagnostics.importance(entrant.tested or entrant.law, rows, random)
    tables = {
        "actual_expected": actual_expected(retained.rows, retained.predicted),
        "partial_dependence": _stacked_if_any(dependence, "model"),
        "calibration": _stacked_if_any(calibration, "model"),
        "roc": _stacked_if_any(roc, "model"),
        "importance": _stacked_if_any(importance, "model"),
    }
    return without_empty(tables)


def plain_tables(contests: Mapping[str, Contest], targets: Targets) -> dict[str, pd.DataFrame]:
    """Each retained law by age and category, and where promotions lead. That of salaries says what it leaves out."""
    tables = {f"{law}_table": plain_table(contest.retained_law, targets.census) for law, contest in contests.items()}
    if targets.moves:
        tables["promotion_moves"] = targets.moves.table()
    if "salary" in contests:
        salaries = tables["salary_table"]
        if targets.moves:
            salaries = with_promotion_effect(salaries, tables["promotion_table"], targets.moves)
        if contests["salary"].sample.real:
            salaries = salaries.assign(net_of_inflation=True)
        tables["salary_table"] = salaries
    return tables


def salary_findings(
    contest: Contest, census: pd.DataFrame, pay_ratios: pd.Series, price_ratios: pd.Series | None
) -> Findings:
    """The checks that only salaries need: a back-test, a projection over a career, and a test against prices.

    Args:
        census: Every row of the panel, as the laws read it.
        pay_ratios: For each of those rows, next year's salary over this year's, as observed.
        price_ratios: By census year, next year's price index over its own.
    """
    sample = contest.sample
    inflation = 0.0
    if price_ratios is not None and sample.real:
        inflation = median_inflation(sample, price_ratios)
    tables = {"salary_backtest": backtest(contest, inflation)}
    tables["salary_projection"], notices = career_projections(contest, census, inflation)
    if price_ratios is not None:
        tables |= inflation_tables(pay_ratios.loc[sample.frame.index], sample.frame["year"], price_ratios)
    return Findings(tables, notices)


def without_empty(tables: Mapping[str, pd.DataFrame]) -> dict[str, pd.DataFrame]:
    return {name: table for name, table in tables.items() if len(table)}


def _stacked_if_any(tables: Mapping[str, pd.DataFrame], column: str) -> pd.DataFrame:
    """The tables that have rows, one under the other, with the key of each in a new first column."""
    filled = without_empty(tables)
    if not filled:
        return pd.DataFrame()
    return stacked(filled, column)
