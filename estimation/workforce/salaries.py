"""Checks that only salaries need: inflation, a back-test over several years, and a projection over forty."""

from collections.abc import Iterator

import numpy as np
import pandas as pd
from scipy import stats

from sojourn.bundle.yearly import Moves, YearlyLaw
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase
from sojourn.estimation.workforce.contest import Contest

HORIZON = 40
_COHORT, _FEWEST = 500, 5
# A career's mean yearly growth is implausible this far from the mean that was observed.
_PLAUSIBLE = 0.04


def inflation_tables(ratios: pd.Series, years: pd.Series, inflation: pd.Series) -> dict[str, pd.DataFrame]:
    """Each year is one observation: employees share its inflation, so counting them would make anything significant."""
    yearly = pd.DataFrame({"salary_growth": ratios.groupby(years).mean() - 1, "inflation": inflation - 1}).dropna()
    tables = {"inflation": yearly.set_axis(yearly.index + 1).rename_axis("year").reset_index()}
    if len(yearly) >= 4 and (yearly.std() > 1e-12).all():
        tests = {"pearson": stats.pearsonr(*yearly.to_numpy().T), "spearman": stats.spearmanr(*yearly.to_numpy().T)}
        rows = [(name, len(yearly), test.statistic, test.pvalue) for name, test in tests.items()]
        tables["inflation_tests"] = pd.DataFrame(rows, columns=["test", "years", "correlation", "p_value"])
    return tables


def project(
    law: YearlyLaw, frame: pd.DataFrame, years: int, inflation: float
) -> Iterator[tuple[np.ndarray, np.ndarray]]:
    """Year after year without promotion: the growth factor so far, and who was outside the fitted range that year.

    For a real law the factor is real; `inflation` only keeps pay in step with the scale that the law reads it against.
    """
    factor = np.ones(len(frame))
    for _ in range(years):
        growth, read = 1 + law.predict(frame), law.prepared(frame)
        factor = factor * growth
        yield (
            factor,
            np.any([np.zeros(len(frame), dtype=bool), *(feature.outside(read) for feature in law.features)], axis=0),
        )
        older = {name: frame[name] + 1 for name in ("year", "age", "service") if name in frame}
        frame = frame.assign(**older, salary=frame["salary"] * growth * (1 + inflation * law.real))


def backtest(contest: Contest, inflation: float) -> pd.DataFrame:
    """The payroll of those who stayed unpromoted, projected from before the validation years, over what they earned.

    Both are at the usual general level, so that the career effect alone is tested.
    """
    if not contest.plan or not contest.plan.in_time:
        return pd.DataFrame()
    start, frame = contest.plan.folds[0].test.frame, contest.sample.frame
    later = pd.Series(contest.sample.y, pd.MultiIndex.from_frame(frame[["_person", "year"]])).unstack()
    years = range(start["year"].iloc[0], frame["year"].max() + 1)
    actual = later.reindex(index=start["_person"], columns=years).to_numpy().cumprod(axis=1)
    rows = []
    for name, entrant in contest.entrants.items():
        for ahead, (factor, _) in enumerate(
            project(entrant.earliest, start, len(years), inflation) if entrant.earliest else ()
        ):
            if (seen := np.isfinite(actual[:, ahead])).sum() >= _FEWEST:
                pay = start["salary"].to_numpy()[seen]
                rows.append((name, ahead + 1, int(seen.sum()), pay @ factor[seen] / (pay @ actual[seen, ahead]) - 1))
    return pd.DataFrame(rows, columns=["model", "years", "employees", "error"])


def projections(contest: Contest, census: pd.DataFrame, inflation: float) -> tuple[pd.DataFrame, list[Notice]]:
    """Forty years for the youngest employees of the last census, under every model."""
    paid = census[census["salary"].notna()]
    cohort = paid[paid["year"] == paid["year"].max()].sort_values("age" if "age" in paid else "service", kind="stable")[
        :_COHORT
    ]
    rows, notices, observed = [], [], contest.sample.mean - 1
    for name, entrant in contest.entrants.items():
        for year, (factor, outside) in enumerate(project(entrant.law, cohort, HORIZON, inflation), 1):
            lowest, median, highest = np.quantile(factor, [0, 0.5, 1]) ** (1 / year) - 1
            rows.append(
                (name, year, float(np.median(factor)), lowest, median, highest, int(outside.sum()), len(cohort))
            )
        if max(highest - observed, observed - lowest) > _PLAUSIBLE:
            text = Phrase(
                "Over forty years, {model} gives careers from {low:.1%} to {high:.1%} a year, against {mean:.1%} "
                "observed. Check its covariates in partial_dependence.csv before valuing with it.",
                "Sur quarante ans, {model} donne des carrières de {low:.1%} à {high:.1%} par an, contre {mean:.1%} "
                "observé. Vérifiez ses variables dans partial_dependence.csv avant d'évaluer avec ce modèle.",
                model=name,
                low=lowest,
                high=highest,
                mean=observed,
            )
            notices.append(Notice("implausible-salaries", text, "serious" if name == contest.retained else "warning"))
    columns = ["model", "years", "median_factor", "lowest", "median", "highest", "outside_range", "employees"]
    return pd.DataFrame(rows, columns=columns), notices


def in_full(table: pd.DataFrame, promotions: pd.DataFrame | None, moves: Moves | None, real: bool) -> pd.DataFrame:
    """The plain table of salary growth, with what its rates leave out.

    `promotion_effect` is the chance of promotion × (the mean rise on promotion − the rate).
    """
    if promotions is not None and moves and "category" in table and "category" in promotions:
        known = moves.table().dropna()
        rises = table["category"].map((known["share"] * known["rise"]).groupby(known["origin"]).sum()).astype(float)
        chances = table.drop(columns="rate").merge(promotions, "left")["rate"]
        table = table.assign(promotion_effect=(chances * (rises - table["rate"])).fillna(0))
    return table.assign(net_of_inflation=True) if real else table
