"""What a contest shows beyond its scores: actual against expected, calibration, importance, and the plain table."""

from dataclasses import replace
from itertools import pairwise

import numpy as np
import pandas as pd
from scipy.stats import binom
from sklearn.metrics import roc_curve

from sojourn.bundle.models import Lookup
from sojourn.bundle.yearly import YearlyLaw, taper, typical
from sojourn.common.normal import Z95
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase
from sojourn.estimation.ratios import pooled_ratios
from sojourn.estimation.workforce.contest import Contest
from sojourn.estimation.workforce.samples import Sample
from sojourn.estimation.workforce.scores import losses
from sojourn.estimation.workforce.targets import LAW_NAMES

_BANDS = {"age": (25, 30, 35, 40, 45, 50, 55, 60), "service": (1, 2, 5, 10, 20, 30)}
_FULL_CREDIBILITY, _FEWEST_SHOWN = 1082, 5
_SAMPLE, _BANDWIDTH = 1_000, 1.5
# An interval leaves out the error of the law, so a true model misses it more often than one time in twenty.
_USUAL_MISSES = 0.1
_LEVEL_OF_MISSES = 0.005
# A ratio to a smaller rate of growth would mean nothing.
_LEAST_GROWTH = 0.0005


def evidence(contest: Contest, seed: int) -> dict[str, pd.DataFrame]:
    random, tables = np.random.default_rng(seed), {}
    if tested := contest.out_of_sample(contest.retained):
        tables["actual_expected"] = actual_expected(*tested)
        tables["partial_dependence"] = _by_model(
            {name: _dependence(each.law, contest.sample, seed) for name, each in contest.entrants.items()}
        )
        pairs = {name: pair for name in contest.entrants if (pair := contest.out_of_sample(name))}
        tables["calibration"] = _by_model({name: _calibration(*pair) for name, pair in pairs.items()})
        if contest.sample.binary and tested[0].size:
            tables["roc"] = _by_model({name: _roc(*pair) for name, pair in pairs.items()})
        laws = {name: each.tested or each.law for name, each in contest.entrants.items()}
        tables["importance"] = _by_model({name: _importance(law, tested[0], random) for name, law in laws.items()})
    return {name: table for name, table in tables.items() if len(table)}


def _by_model(tables: dict[str, pd.DataFrame]) -> pd.DataFrame:
    filled = {name: table for name, table in tables.items() if len(table)}
    return pd.concat(filled, names=["model"]).reset_index(level=0).reset_index(drop=True) if filled else pd.DataFrame()


def actual_expected(sample: Sample, predicted: np.ndarray) -> pd.DataFrame:
    """By head and by salary. For a probability, totals of events or of their pay; for salaries, mean rates of growth,
    expected at the year's own general level. Groups of fewer than five are left out, since they would show individuals.
    """
    sample, predicted = sample.as_observed(predicted)
    frame, rows = sample.frame, []
    keys = {"all": pd.Series("", frame.index)} | {
        name: frame[name] for name in ("category", "company") if name in frame
    }
    for name, bounds in _BANDS.items():
        if name in frame:
            labels = [
                f"< {bounds[0]}",
                *(f"{a}–{b}" for a, b in pairwise(bounds)),
                f"≥ {bounds[-1]}",
            ]
            keys[name] = pd.cut(frame[name], [-np.inf, *bounds, np.inf], right=False, labels=labels)
    bases = {"head": np.ones(len(frame))} | (
        {"salary": frame["salary"].fillna(frame["salary"].mean()).to_numpy()} if "salary" in frame else {}
    )
    for by, key in keys.items():
        for level, members in pd.Series(np.arange(len(frame))).groupby(key.reset_index(drop=True), observed=True):
            for basis, amounts in bases.items() if len(members) >= _FEWEST_SHOWN else ():
                group = members.to_numpy()
                figures = _compared(sample.take(group), predicted[group], amounts[group], basis == "head")
                rows.append({"by": by, "level": level, "basis": basis, "rows": len(group)} | figures)
    return pd.DataFrame(rows)


def _compared(sample: Sample, predicted: np.ndarray, amounts: np.ndarray, heads: bool) -> dict[str, float]:
    weight = amounts * sample.weight
    if not sample.binary:
        return _compared_growth(sample, predicted, weight)
    # By salary, the count of the same mean and variance stands in: unequal pay is worth fewer events.
    unit = 1.0 if heads else (weight * amounts) @ predicted / max(weight @ predicted, 1e-12) or amounts.mean()
    actual, expected = weight @ sample.y / unit, weight @ predicted / unit
    figures = pooled_ratios(actual, expected, (weight * amounts) @ (predicted * (1 - predicted)) / unit**2)
    totals = {"actual": actual * unit, "expected": expected * unit}
    if not heads and 0 < sample.y.sum() < _FEWEST_SHOWN:
        # The pay of so few leavers is theirs.
        return dict.fromkeys(figures, np.nan) | {"expected": totals["expected"], "credibility": np.nan}
    return (
        {name: float(value) for name, value in figures.items()}
        | totals
        | {"credibility": min(1, np.sqrt(actual / _FULL_CREDIBILITY))}
    )


def _compared_growth(sample: Sample, predicted: np.ndarray, weight: np.ndarray) -> dict[str, float]:
    """The ratio is that of the two rates: 2.38% against 2.97% is 0.80. The gap is their difference."""
    actual = np.average(sample.y, weights=weight) - 1
    expected = np.average(predicted, weights=weight) - 1
    gap = actual - expected
    error = np.sqrt(weight**2 @ (sample.y - predicted - gap) ** 2) / weight.sum()
    divisor = expected if expected >= _LEAST_GROWTH else np.nan
    return {
        "actual": actual,
        "expected": expected,
        "ratio": actual / divisor,
        "lower": (actual - Z95 * error) / divisor,
        "upper": (actual + Z95 * error) / divisor,
        # Fully credible when mean growth is known to a tenth of a point, nine times in ten.
        "credibility": min(1, 0.001 / max(1.645 * error, 1e-12)),
        "gap": gap,
        "gap_lower": gap - Z95 * error,
        "gap_upper": gap + Z95 * error,
    }


def missed_intervals(contest: Contest, table: pd.DataFrame | None) -> list[Notice]:
    """A warning if more intervals of actual against expected miss than chance would make."""
    if table is None:
        return []
    groups = table[table["basis"] == "head"]
    if contest.sample.binary:
        missed = groups[(groups["lower"] > 1) | (groups["upper"] < 1)]
    else:
        missed = groups[(groups["gap_lower"] > _LEAST_GROWTH) | (groups["gap_upper"] < -_LEAST_GROWTH)]
    if binom.sf(len(missed) - 1, len(groups), _USUAL_MISSES) >= _LEVEL_OF_MISSES:
        return []
    text = Phrase(
        "{law}: on rows that it was not fitted on, the retained model misses {n} of {all} groups, more than chance "
        "would ({groups}). See actual_expected.csv, and try other --models or --covariates.",
        "{law} : sur des lignes étrangères à son ajustement, le modèle retenu manque {n} groupes sur {all}, plus que "
        "ne le ferait le hasard ({groups}). Voir actual_expected.csv, et essayez d'autres --models ou --covariates.",
        law=LAW_NAMES[contest.sample.law],
        n=len(missed),
        all=len(groups),
        groups=[f"{by} {level}".strip() for by, level in zip(missed["by"], missed["level"], strict=True)][:8],
    )
    return [Notice("groups-missed", text)]


def _calibration(sample: Sample, predicted: np.ndarray) -> pd.DataFrame:
    """Mean prediction and outcome in each tenth of the predictions."""
    sample, predicted = sample.as_observed(predicted)
    tenth = np.searchsorted(np.quantile(predicted, np.linspace(0.1, 0.9, 9)), predicted)
    sums = pd.DataFrame(
        {
            "rows": 1,
            "weight": sample.weight,
            "predicted": sample.weight * predicted,
            "observed": sample.weight * sample.y,
        }
    )
    sums = sums.groupby(tenth).sum().query("rows >= @_FEWEST_SHOWN")
    return (sums[["predicted", "observed"]].div(sums["weight"], axis=0) - (not sample.binary)).assign(rows=sums["rows"])


def _roc(sample: Sample, predicted: np.ndarray) -> pd.DataFrame:
    false, true, _ = roc_curve(sample.y, predicted, sample_weight=sample.weight)
    grid = np.linspace(0, 1, 101)
    return pd.DataFrame({"false_positive_rate": grid, "true_positive_rate": np.interp(grid, false, true)})


def _importance(law: YearlyLaw, sample: Sample, random: np.random.Generator) -> pd.DataFrame:
    """How much the loss rises, as a share, when one covariate is shuffled."""
    frame = sample.frame.drop(columns="salary", errors="ignore")

    def loss(rows: pd.DataFrame) -> float:
        return float(sample.weight @ losses(sample, law.predict(rows) + (not sample.binary)))

    base, order = max(loss(frame), 1e-300), random.permutation(len(frame))
    names = [feature.name for feature in law.features if frame[feature.name].nunique() > 1]
    return pd.DataFrame(
        {
            "covariate": names,
            "loss_increase": [loss(frame.assign(**{name: frame[name].array[order]})) / base - 1 for name in names],
        }
    )


def _dependence(law: YearlyLaw, sample: Sample, seed: int) -> pd.DataFrame:
    """The mean prediction when every employee of a sample is given the same value of one covariate."""
    frame = sample.frame.sample(min(_SAMPLE, len(sample)), random_state=seed).drop(columns="salary", errors="ignore")
    parts = []
    for name in ("age", "service", "pay", "year"):
        if name in sample.names and sample.frame[name].nunique() > 1:
            low, high = np.nanquantile(sample.frame[name], [0.01, 0.99])
            grid = np.unique(np.linspace(low, high, 25).round(2 if name != "year" else 0))
            repeated = frame.iloc[np.tile(np.arange(len(frame)), len(grid))].assign(
                **{name: np.repeat(grid, len(frame))}
            )
            parts.append(
                pd.DataFrame(
                    {
                        "covariate": name,
                        "value": grid,
                        "rate": law.predict(repeated).reshape(len(grid), -1).mean(axis=1),
                    }
                )
            )
    return pd.concat(parts, ignore_index=True) if parts else pd.DataFrame()


def plain_table(law: YearlyLaw, census: pd.DataFrame) -> pd.DataFrame:
    """The law by age (or else service) and category alone, for other valuation software.

    Each cell is the mean prediction for the employees of the last three censuses of about that age, in that category.
    """
    if law.zero_age:
        table = plain_table(replace(law, zero_age=None), census)
        return table.assign(rate=table["rate"] * taper(table["age"].to_numpy(), law.zero_age))
    axis = "age" if "age" in census and census["age"].notna().any() else "service"
    if axis not in census or census[axis].isna().all():
        return pd.DataFrame({"rate": [law.predict(census).mean()]})
    known = census[census[axis].notna()]
    recent = known[known["year"] > known["year"].max() - 3]
    years = np.arange(int(known[axis].min()), max(int(known[axis].max()), 67 if axis == "age" else 0) + 1)
    parts = []
    for category, everybody in known.groupby("category", observed=True) if "category" in known else [(None, known)]:
        members = everybody.loc[everybody.index.intersection(recent.index)]
        members = (
            (members if len(members) else everybody)
            .drop(columns="salary", errors="ignore")
            .assign(year=known["year"].max())
        )
        if isinstance(law.model, Lookup):
            rates = law.predict(typical(law.features, len(years)).assign(**{axis: years, "category": category}))
        else:
            cells = pd.Series(law.predict(members)).groupby(members[axis].to_numpy().astype(int)).agg(["sum", "size"])
            distance = ((years[:, None] - cells.index.to_numpy()) / _BANDWIDTH) ** 2 / 2
            kernel = np.exp(distance.min(axis=1, keepdims=True) - distance)
            rates = kernel @ cells["sum"].to_numpy() / (kernel @ cells["size"].to_numpy())
        parts.append(pd.DataFrame({axis: years, "rate": rates} | ({} if category is None else {"category": category})))
    return pd.concat(parts, ignore_index=True) if parts else pd.DataFrame(columns=[axis, "rate"])
