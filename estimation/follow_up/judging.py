"""From what was observed to a recommendation, against the thresholds."""

from collections.abc import Iterator

import numpy as np
import pandas as pd
from scipy import stats

from sojourn.bundle.manifest import Experience
from sojourn.common.errors import quoted
from sojourn.common.phrases import Phrase
from sojourn.estimation.follow_up.experience import SUMS
from sojourn.estimation.follow_up.observing import Observed
from sojourn.records.tables.keys import plain
from sojourn.settings.follow_up import FollowUpSettings

FEWEST_EVENTS, FEWEST_ROWS = 10, 30


def gaps_table(observed: Observed, fitted: Experience | None, limits: FollowUpSettings) -> pd.DataFrame:
    """For all, then each group that is large enough: the gap, and its interval, widened by the law's own error.

    The whole is flagged if its gap is past the tolerance and its interval leaves out zero. A group is flagged if all of
    its interval is past the tolerance; the level is shared among the groups.
    """
    cells, growth = observed.cells, observed.growth
    parts = {"all": cells[SUMS].sum().to_frame("all").T}
    if observed.exposure is not None:
        parts["all"]["exposure"] = observed.exposure
    parts |= {name: cells.groupby(name, observed=True)[SUMS].sum().rename(str) for name in cells if name not in SUMS}
    parts = {name: part for name, part in parts.items() if name == "all" or len(part) > 1}
    parts |= {} if observed.causes is None else {"cause": observed.causes}
    table = pd.concat(parts, names=["by", "group"]).astype(float)
    enough = (
        table["exposure"] >= FEWEST_ROWS
        if growth
        else np.maximum(table["expected"], table["actual"] / 2) >= FEWEST_EVENTS
    )
    size = parts["all"]["exposure" if growth else "expected"].item()
    size = observed.now.events if observed.now and observed.use.startswith("careers") else size
    table, whole = table[enough].reset_index(), np.arange(enough.sum()) == 0
    z = stats.norm.isf(limits.level / np.where(whole, 2, 2 * max(len(table) - 1, 1)))
    error = z * np.sqrt(table.pop("variance") * (1 + (size / fitted.events if fitted and fitted.events else 0)))
    if growth:
        table[["actual", "expected"]] = table[["actual", "expected"]].div(table["exposure"], axis=0)
        gap = table["actual"] - table["expected"]
        lower, upper = gap - error / table["exposure"], gap + error / table["exposure"]
    else:
        # The square root of a count has a steady variance, and a nearly normal law.
        expected = np.maximum(table["expected"], 1e-9)
        ratio, margin = table["actual"] / expected, error / expected / 2
        gap, lower, upper = (
            ratio - 1,
            np.maximum(np.sqrt(ratio) - margin, 0) ** 2 - 1,
            (np.sqrt(ratio) + margin) ** 2 - 1,
        )
    tolerance = limits.pay_tolerance if growth else limits.tolerance
    flagged = (abs(gap) > tolerance) & (np.maximum(lower, -upper) > np.where(whole, 0, tolerance))
    return table.assign(gap=gap, lower=lower, upper=upper, flagged=flagged)


def drift_table(then: Experience | None, now: Experience | None, limits: FollowUpSettings) -> pd.DataFrame:
    """The population stability index, Σ (new − old) × log(new / old) over shares, and the group that moved most."""
    rows = []
    for name in (name for name in then.population if name in now.population) if then and now else ():
        assert then and now
        shares = pd.DataFrame({"old": then.population[name], "new": now.population[name]}).fillna(0)
        shares = shares.groupby(lambda level: plain("sex", level)).sum() if name == "sex" else shares
        old, new = shares["old"] + 0.5 / then.size, shares["new"] + 0.5 / now.size
        index, most = ((new - old) * np.log(new / old)).sum(), abs(new - old).idxmax()
        chance = stats.chi2.sf(index / (1 / then.size + 1 / now.size), max(len(shares) - 1, 1))
        rows.append((name, index, most, *shares.loc[most], bool(index > limits.drift and chance < limits.level)))
    return pd.DataFrame(rows, columns=["variable", "index", "group", "old_share", "new_share", "flagged"])


def verdict(
    observed: Observed, gaps: pd.DataFrame, drift: pd.DataFrame, limits: FollowUpSettings
) -> tuple[str, list[Phrase]]:
    if observed.obstacle:
        return "untested", [observed.obstacle]
    if reasons := list(_against(observed, gaps, drift, limits)):
        return "refit", reasons
    if gaps.empty:
        return "untested", [Phrase("there is too little new experience", "l'expérience nouvelle est trop mince")]
    if abs(gaps["gap"].iloc[0]) > (limits.pay_tolerance if observed.growth else limits.tolerance):
        return "keep", [
            Phrase(
                "the gap is past its tolerance, but within chance",
                "l'écart dépasse la tolérance, mais reste dans l'aléa",
            )
        ]
    return "keep", [Phrase("within the thresholds", "dans les seuils")]


def _against(observed: Observed, gaps: pd.DataFrame, drift: pd.DataFrame, limits: FollowUpSettings) -> Iterator[Phrase]:
    flagged = gaps[gaps["flagged"]]
    for row in flagged[: 1 if "all" in flagged["by"].to_numpy() else 3].itertuples():
        where = "" if row.by == "all" else Phrase(" for {by} {group}", " pour {by} {group}", by=row.by, group=row.group)
        if observed.growth:
            yield Phrase(
                "pay grew {a:.2%} against {e:.2%}{where}",
                "hausse de {a:.2%} contre {e:.2%}{where}",
                a=row.actual,
                e=row.expected,
                where=where,
            )
        else:
            yield Phrase(
                "{a:,.0f} events against {e:,.0f} expected{where}",
                "{a:,.0f} événements pour {e:,.0f} attendus{where}",
                a=row.actual,
                e=row.expected,
                where=where,
            )
    for name in drift["variable"][drift["flagged"].astype(bool)]:
        yield Phrase("the mix by {name} has drifted", "la répartition par {name} a dérivé", name=name)
    if observed.unknown > limits.unknown:
        yield Phrase(
            "it cannot score {share:.1%} of the records{which}",
            "elle ne sait pas évaluer {share:.1%} des données{which}",
            share=observed.unknown,
            which=f" ({quoted(observed.strangers, 5)})" if observed.strangers else "",
        )
