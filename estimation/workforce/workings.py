"""The stages of a workforce fit, and all that they find."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import pandas as pd

from sojourn.bundle.archive import Bundle, load_bundle, make_bundle, provenance_of
from sojourn.bundle.companions import OTHER_EXITS, PAY_LEVELS
from sojourn.bundle.laws import Law
from sojourn.bundle.manifest import Experience, Provenance
from sojourn.common.notices import Notice, Progress, gravest_first
from sojourn.estimation.follow_up.experience import of_sample
from sojourn.estimation.workforce import salaries
from sojourn.estimation.workforce.contest import Contest, run_contest
from sojourn.estimation.workforce.description import describe
from sojourn.estimation.workforce.errors import with_error
from sojourn.estimation.workforce.evidence import evidence, missed_intervals, plain_table
from sojourn.estimation.workforce.old_ages import with_zero_age, zero_age_changes
from sojourn.estimation.workforce.other_exits import OtherExits, fit_other_exits, forfeiting_rows
from sojourn.estimation.workforce.pay_levels import PayHistory, pay_history, pay_notices
from sojourn.estimation.workforce.samples import Sample
from sojourn.estimation.workforce.targets import Targets, build_targets, observed_growth
from sojourn.estimation.workforce.yearly_trend import has_trend, trend_notice, without_year
from sojourn.records.census.flags import flag_notices, flag_rows
from sojourn.records.census.panel import Panel, read_panel
from sojourn.records.census.prices import read_inflation
from sojourn.records.files.sources import Source
from sojourn.settings.workforce import WorkforceSettings

_LIBRARIES = (
    "numpy",
    "pandas",
    "scipy",
    "statsmodels",
    "scikit-learn",
    "imbalanced-learn",
    "xgboost",
    "xgboost-cpu",
    "optuna",
)


@dataclass(frozen=True, eq=False)
class Workings:
    """`tables` are the CSV files, by name; those that several laws share have a column `law`."""

    settings: WorkforceSettings
    panel: Panel
    targets: Targets
    contests: Mapping[str, Contest]
    tables: Mapping[str, pd.DataFrame]
    notices: tuple[Notice, ...]
    bundle: Bundle

    def part(self, name: str, law: str) -> pd.DataFrame:
        return self.tables[name].query("law == @law") if name in self.tables else pd.DataFrame()


def work_out(sources: Sequence[Source], settings: WorkforceSettings, progress: Progress) -> Workings:
    parent = load_bundle(settings.parent) if settings.parent else None
    inflation, index = read_inflation(settings.prices, settings) if settings.prices else (None, None)
    progress("Reading the censuses")
    panel = read_panel(sources, settings)
    rows, flags = flag_rows(panel, settings.max_pay_change)
    growth = observed_growth(rows, settings)
    history = pay_history(growth, inflation) if growth is not None else None
    restatement = None
    if history and growth and growth.pay_scale:
        restatement = history.restatement(growth.pay_scale, settings.real)
    targets = build_targets(rows, panel.has_reasons, inflation, settings, restatement)
    targets.require_a_law()
    notices = [*panel.notices, *flag_notices(panel, flags, settings.full_time_pay), *targets.notices]

    other_exits = None
    if "turnover" in targets.samples:
        forfeits = forfeiting_rows(rows, targets.reasons, settings)
        other_exits = fit_other_exits(rows, targets.samples["turnover"], forfeits)
        notices += [other_exits.notice()] if other_exits else []
    contests = {law: _contest(sample, settings, parent, progress) for law, sample in targets.samples.items()}

    progress("Testing and describing the laws")
    tables = {"scores": _scores(contests), **describe(panel, targets), **_evidence(contests, settings, notices)}
    for law, contest in contests.items():
        tables[f"{law}_table"] = plain_table(contest.entrants[contest.retained].law, targets.census)
    if targets.moves:
        tables["promotion_moves"] = targets.moves.table()
    if "salary" in contests:
        _add_salary_tables(tables, notices, contests["salary"], targets, rows, inflation)
    if "salary" not in contests:
        history = None
    elif history:
        tables["pay_levels"] = history.levels.table()
        notices += pay_notices(history, settings.real)
    tables = {name: table for name, table in tables.items() if len(table)} | {"flags": flags}
    ordered = gravest_first(notices)
    laws = _laws(contests, targets, history, other_exits)
    provenance = Provenance.of_fit(
        "workforce",
        settings,
        parent.digest if parent else None,
        _LIBRARIES,
        [audit.recorded() for audit in (*panel.audits, index) if audit],
        {law: f"{law}.{contest.retained}" for law, contest in contests.items()},
        ordered,
        _experience(contests, targets, other_exits),
    )
    return Workings(settings, panel, targets, contests, tables, ordered, make_bundle(laws, provenance))


def _contest(sample: Sample, settings: WorkforceSettings, parent: Bundle | None, progress: Progress) -> Contest:
    notices = []
    if "year" in sample.names and has_trend(sample):
        notices.append(trend_notice(sample))
    else:
        sample = without_year(sample)
    last_year = provenance_of(parent).retained.get(sample.law) if parent else None
    contest = run_contest(sample, settings, progress, last_year.partition(".")[2] if last_year else None)
    contest = replace(contest, notices=(*contest.notices, *notices))
    if sample.law != "turnover":
        return contest
    contest = with_zero_age(contest, settings.zero_age)
    changes = zero_age_changes(contest, parent.laws[last_year] if parent and last_year else None)
    return replace(contest, notices=(*contest.notices, *changes))


def _evidence(
    contests: Mapping[str, Contest], settings: WorkforceSettings, notices: list[Notice]
) -> dict[str, pd.DataFrame]:
    """The tables that the laws share, with a column `law`."""
    found = {law: {**contest.tables, **evidence(contest, settings.seed)} for law, contest in contests.items()}
    for law, contest in contests.items():
        notices += [*contest.notices, *missed_intervals(contest, found[law].get("actual_expected"))]
    tables = {}
    for name in dict.fromkeys(name for each in found.values() for name in each):
        if parts := {law: each[name] for law, each in found.items() if name in each and len(each[name])}:
            tables[name] = pd.concat(parts, names=["law"]).reset_index(level=0).reset_index(drop=True)
    return tables


def _add_salary_tables(
    tables: dict[str, pd.DataFrame],
    notices: list[Notice],
    contest: Contest,
    targets: Targets,
    rows: pd.DataFrame,
    inflation: pd.Series | None,
) -> None:
    sample = contest.sample
    tables["salary_table"] = salaries.in_full(
        tables["salary_table"], tables.get("promotion_table"), targets.moves, sample.real
    )
    pace = 0.0
    if inflation is not None and sample.real:
        pace = float(inflation.reindex(sample.frame["year"].unique()).median() - 1)
    tables["salary_backtest"] = salaries.backtest(contest, pace)
    tables["salary_projection"], doubts = salaries.projections(contest, targets.census, pace)
    notices += doubts
    if inflation is not None:
        used = rows.loc[sample.frame.index]
        tables |= salaries.inflation_tables(used["_ratio"], used["year"], inflation)


def _scores(contests: Mapping[str, Contest]) -> pd.DataFrame:
    rows = [
        (law, model, metric, float(value), model == contest.retained)
        for law, contest in contests.items()
        for model, scores in contest.scores.items()
        for metric, value in scores.items()
    ]
    return pd.DataFrame(rows, columns=["law", "model", "metric", "value", "selected"])


def _laws(
    contests: Mapping[str, Contest], targets: Targets, history: PayHistory | None, other_exits: OtherExits | None
) -> dict[str, Law]:
    laws: dict[str, Law] = {
        f"{law}.{name}": with_error(each.law, contest.sample)
        for law, contest in contests.items()
        for name, each in contest.entrants.items()
    }
    if targets.moves:
        laws["promotion.moves"] = targets.moves
    if history:
        laws[PAY_LEVELS] = history.levels
    if other_exits:
        laws[OTHER_EXITS] = other_exits.law
    return laws


def _experience(
    contests: Mapping[str, Contest], targets: Targets, other_exits: OtherExits | None
) -> dict[str, Experience]:
    labels = targets.labels | {"forfeiting_reasons": list(other_exits.reasons) if other_exits else []}
    return {
        law: of_sample(contest.sample, targets.census, labels).model_copy(update={"alike": contest.alike()})
        for law, contest in contests.items()
    }
