"""Turnover, salary and promotion laws against the years that came after their fit. See docs/refit.md.

A row of the census of year y stands for what happened to that employee during year y + 1.
"""

from collections.abc import Iterable, Mapping, Sequence

import numpy as np
import pandas as pd

from sojourn.bundle.archive import Bundle, provenance_of
from sojourn.bundle.yearly import YearlyLaw
from sojourn.common.groupings import groupings_of
from sojourn.estimation.follow_up import messages
from sojourn.estimation.follow_up.observing.observation import (
    ALL,
    GroupKey,
    Observation,
    Observations,
    fitted_experience,
    unscored_rows,
    withheld_groups,
)
from sojourn.estimation.workforce.promotion import is_a_category
from sojourn.estimation.workforce.recorded_experience import census_experience
from sojourn.estimation.workforce.samples import Sample
from sojourn.estimation.workforce.targets import build_targets
from sojourn.records.cells.text import fold
from sojourn.records.cells.vocabulary.census import RESIGNATION
from sojourn.records.census.flags import flag_notices, flag_rows
from sojourn.records.census.outcomes import UNKNOWN_REASON
from sojourn.records.census.panel import read_panel
from sojourn.records.census.prices import read_inflation
from sojourn.records.files.sources import Source
from sojourn.records.tables.keys import respelt
from sojourn.settings.workforce import WorkforceSettings

# Beyond this share of the new exits, reasons that the fit did not know leave the year's turnover in doubt.
_MOST_UNFAMILIAR_EXITS = 0.1


def observe_censuses(
    bundle: Bundle, uses: Sequence[str], sources: Sequence[Source], settings: WorkforceSettings
) -> Observations:
    """Read the censuses once, and hold each of these laws against them."""
    inflation = read_inflation(settings.prices, settings) if settings.prices else None
    price_ratios = inflation.price_ratios if inflation else None
    panel = read_panel(sources, settings)
    rows, flags = flag_rows(panel, settings.max_pay_change)
    laws = [_observe_law(bundle, use, rows, panel.has_reasons, price_ratios, settings) for use in uses]
    notices = [*panel.notices, *flag_notices(panel, flags, settings.full_time_pay)]
    if inflation:
        notices += inflation.notices
    return Observations(laws, panel.audits, notices)


def _observe_law(
    bundle: Bundle,
    use: str,
    rows: pd.DataFrame,
    has_reasons: bool,
    inflation: pd.Series | None,
    settings: WorkforceSettings,
) -> Observation:
    """One law against the new rows of the censuses, which are cut into a sample as its fit cut its own.

    `use` is "turnover", "promotion" or "salary". A row is one employee at one census. It is new if its census is after
    the fit's last, `fitted.until`, and if its outcome in the next year is known. For an undated law, only the latest
    census with outcomes is new. With w its exposure in years, a row gives

        actual = w × (1 or 0 for the event, or the growth of its salary)
        expected = w × the law's chance p, or the law's rate of growth
        variance = w × p (1 − p), or for salaries the variance of the errors over all the rows

    Growth is net of prices for a real law. Unlike the fit's, it is not restated to the usual general level of pay
    rises. `_known` says that the file tells whether the employee left, `_left` is the reason or "", and `_followed`
    says that the employee is in the next census. If the law cannot be tested, the result has only the `obstacle` that
    says why.
    """
    law = bundle.laws[provenance_of(bundle).retained[use]]
    assert isinstance(law, YearlyLaw)
    fitted = fitted_experience(bundle, use)
    # An exit reason tells what became of an employee even without the next census. Any other outcome needs that census.
    reads_reasons = use == "turnover" and has_reasons
    has_outcome = rows["_known"] if reads_reasons else rows["_followed"]
    is_new = _new_rows(rows["year"], has_outcome.to_numpy(), fitted.until)
    if not is_new.any():
        first_year = int(rows["year"].max()) if fitted.until is None else fitted.until + 1
        return Observation(use, obstacle=messages.censuses_needed(first_year))

    rows = _with_sexes_of_the_law(rows, law)
    settings = _settings_as_fitted(rows, use, fitted.labels, settings)
    if reads_reasons and fitted.labels.get("turnover_reason"):
        known_reasons = [*settings.turnover_reason, *fitted.labels["other_reasons"]]
        obstacle = _unfamiliar_exits(rows["_left"][is_new], known_reasons)
        if obstacle is not None:
            return Observation(use, obstacle=obstacle)

    targets = build_targets(rows, has_reasons, inflation, settings)
    sample = targets.samples.get(use)
    if sample is None:
        why_skipped = next(notice for notice in targets.notices if notice.code == "law-skipped")
        return Observation(use, obstacle=messages.records_do_not_allow(why_skipped))
    missing_columns = {feature.name for feature in law.features} - set(sample.frame)
    if missing_columns:
        return Observation(use, obstacle=messages.censuses_lack(missing_columns))

    new_sample = sample.take(np.flatnonzero(sample.frame.index.isin(rows.index[is_new])))
    if len(new_sample) == 0:
        return Observation(use)
    return _observation(use, law, new_sample, targets.census)


def _new_rows(years: pd.Series, has_outcome: np.ndarray, fitted_until: int | None) -> np.ndarray:
    """The rows with a known outcome, in the censuses after the fit's last. For an undated law, in the latest one."""
    last_old_year = years[has_outcome].max() - 1 if fitted_until is None else fitted_until
    return has_outcome & (years > last_old_year).to_numpy()


def _with_sexes_of_the_law(rows: pd.DataFrame, law: YearlyLaw) -> pd.DataFrame:
    """The rows with each sex spelt as the law spells it, such as F for Femme."""
    for feature in law.features:
        if feature.name == "sex" and "sex" in rows:
            return rows.assign(sex=respelt("sex", rows["sex"], feature.levels))
    return rows


def _settings_as_fitted(
    rows: pd.DataFrame, use: str, labels: Mapping[str, list[str]], settings: WorkforceSettings
) -> WorkforceSettings:
    """The settings under which the new rows have the outcome that the law was fitted on. `labels` are the fit's.

    The reasons that the fit counted as turnover still count, and those that it left out still do not. A reason that it
    never saw counts if it means resignation, or if this year's settings name it.
    """
    changes: dict[str, object] = {"laws": (use,)}
    if use == "turnover" and labels.get("turnover_reason"):
        named_now = _folded([*settings.turnover_reason, *RESIGNATION])
        counted = _folded(labels["turnover_reason"]) | (named_now - _folded(labels["other_reasons"]))
        changes["turnover_reason"] = tuple(reason for reason in rows["_left"].unique() if fold(reason) in counted)

    fitted_order = labels.get("categories")
    if use == "promotion" and fitted_order and "category" in rows:
        # Categories keep the ranks that the fit gave them. A new one is put lowest, so a move into it is no promotion.
        found = rows["category"].cat.categories
        new_categories = [name for name in found if is_a_category(name) and name not in fitted_order]
        changes["categories"] = (*new_categories, *fitted_order)
    return settings.model_copy(update=changes)


def _folded(words: Iterable[str]) -> set[str]:
    return {fold(word) for word in words}


def _unfamiliar_exits(reasons: pd.Series, known_reasons: Sequence[str]) -> messages.Reason | None:
    """Why turnover cannot be counted, if too many of the new exits have no reason, or one that the fit did not know.

        too many if unfamiliar exits > 10% × all exits

    `reasons` has each employee's reason for leaving: "" for one who stayed, and UNKNOWN_REASON if none is given. `fold`
    drops case, accents and punctuation. The message is about missing reasons if they are over half of the unfamiliar.
    """
    exits = reasons[reasons != ""].astype(str)
    unfamiliar = exits[~exits.map(fold).isin(_folded(known_reasons))]
    if len(unfamiliar) <= _MOST_UNFAMILIAR_EXITS * len(exits):
        return None
    mostly_without_reason = (unfamiliar == UNKNOWN_REASON).mean() > 0.5
    if mostly_without_reason:
        return messages.exits_without_reason(share=len(unfamiliar) / len(exits))
    return messages.new_exit_reasons(set(unfamiliar) - {UNKNOWN_REASON})


def _observation(use: str, law: YearlyLaw, sample: Sample, census: pd.DataFrame) -> Observation:
    """The outcomes of the new rows that the law can score, and the share that it cannot.

    A row is one employee at one census, and its outcome falls in the next year. With w its exposure in years:

        actual = w × (1 or 0 for the event, or the growth of its salary)
        expected = w × the law's chance p, or the law's rate of growth
        variance = w × p (1 − p), or for salaries the variance of the errors over all the rows

    A row is unscored, and has no cell, if one of its categories has a value that the law was not fitted on.
    `unscored_share` is the number of such rows over that of all the rows. `experience` records the number of events
    (for salaries, of rows), and the mix of the last `census`.
    """
    outcome_years = sample.frame["year"].astype(int) + 1
    period = str(outcome_years.min())
    if outcome_years.max() > outcome_years.min():
        period += f"–{outcome_years.max()}"
    unscored = unscored_rows(law.features, sample.frame)
    scored = sample.take(np.flatnonzero(~unscored.rows))
    return Observation(
        use=use,
        period=period,
        cells=_cells(law, scored),
        is_growth=not sample.binary,
        experience=census_experience(sample, census, labels={}),
        unscored_share=unscored.rows.mean(),
        unknown_values=unscored.values,
        withheld=_withheld(scored.frame),
    )


def _withheld(rows: pd.DataFrame) -> set[GroupKey]:
    """The groups of too few employees. Somebody who has a row in several years counts once."""
    people = rows["_person"].reset_index(drop=True)
    hidden = withheld_groups(ALL, pd.Series({ALL: people.nunique()}))
    for by, groups in groupings_of(rows).items():
        hidden |= withheld_groups(by, people.groupby(groups, observed=True, dropna=False).nunique())
    return hidden


def _cells(law: YearlyLaw, sample: Sample) -> pd.DataFrame:
    """One cell for each row of the sample, with its groups and these three figures:

                    turnover or promotion       salary
        actual      1 if it happened, else 0    next salary / salary − 1
        expected    the law's chance p          the law's rate of growth
        variance    p × (1 − p)                 that of actual − expected, over all the rows

    Each is multiplied by the row's weight, which is also its exposure. For a real law, growth is net of prices.
    """
    if len(sample) == 0:
        actual = expected = variance = np.zeros(0)
    elif sample.binary:
        actual = sample.y
        expected = law.predict(sample.frame)
        variance = expected * (1 - expected)
    else:
        actual = sample.y - 1
        expected = law.predict(sample.frame)
        variance = np.full(len(sample), np.var(actual - expected))
    sums = {
        "exposure": sample.weight,
        "actual": sample.weight * actual,
        "expected": sample.weight * expected,
        "variance": sample.weight * variance,
    }
    return pd.DataFrame(sums | groupings_of(sample.frame))
