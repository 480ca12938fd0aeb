"""The stages of a workforce fit, from the censuses to the bundle. See docs/workforce.md."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import pandas as pd

from sojourn.bundle.archive import Bundle, load_bundle, make_bundle, provenance_of
from sojourn.bundle.companions import OTHER_EXITS, PAY_LEVELS
from sojourn.bundle.laws import Law
from sojourn.bundle.manifest import Experience, Provenance
from sojourn.common.notices import Notice, Progress, gravest_first
from sojourn.estimation.workforce import messages
from sojourn.estimation.workforce.calendar_trend import has_trend
from sojourn.estimation.workforce.contest.results import Contest
from sojourn.estimation.workforce.contest.running import run_contest
from sojourn.estimation.workforce.evidence.population import population_tables
from sojourn.estimation.workforce.evidence.tables import (
    Findings,
    contest_findings,
    plain_tables,
    salary_findings,
    scores_table,
    without_empty,
)
from sojourn.estimation.workforce.families.estimation_error import with_estimation_error
from sojourn.estimation.workforce.recorded_experience import census_experience
from sojourn.estimation.workforce.salary.growth import observed_growth
from sojourn.estimation.workforce.salary.levels import PayHistory, pay_history, pay_notices
from sojourn.estimation.workforce.samples import Sample
from sojourn.estimation.workforce.targets import Targets, build_targets
from sojourn.estimation.workforce.turnover.old_ages import checked_against_parent, with_zero_age
from sojourn.estimation.workforce.turnover.other_exits import OtherExits, fit_other_exits, forfeiting_rows
from sojourn.records.audit import Audit
from sojourn.records.census.flags import flag_notices, flag_rows
from sojourn.records.census.messages.register import window_unused
from sojourn.records.census.panel import Panel, read_panel
from sojourn.records.census.prices import read_inflation
from sojourn.records.files.sources import Source
from sojourn.settings.workforce import WorkforceSettings

# The bundle records the version of each of these that is installed.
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
class WorkforceRun:
    """All that a fit finds. The public result, the files and the report are made from it.

    Attributes:
        settings: The settings of the fit.
        panel: The censuses, as they were read.
        targets: The sample of each law.
        contests: The contest of each law that was fitted, by name.
        tables: The CSV files, by name. Those that several laws share have a column `law`. Only `flags` can be empty.
        notices: All the notices, the gravest first.
        bundle: Every model of every law.
        parent: The earlier bundle, if one was given.
    """

    settings: WorkforceSettings
    panel: Panel
    targets: Targets
    contests: Mapping[str, Contest]
    tables: Mapping[str, pd.DataFrame]
    notices: tuple[Notice, ...]
    bundle: Bundle
    parent: Bundle | None = None

    def table_of_law(self, name: str, law: str) -> pd.DataFrame:
        """One law's rows in a shared table. It is empty if there is no such table."""
        if name not in self.tables:
            return pd.DataFrame()
        table = self.tables[name]
        return table[table["law"] == law]


@dataclass(frozen=True, eq=False)
class _Data:
    """The inputs, once read.

    Attributes:
        panel: The censuses.
        rows: The panel's rows, without implausible pay.
        flags: The doubtful rows.
        price_ratios: By census year, next year's price index over its own. None without `--prices`.
        audits: The account of every file that was read.
        notices: What the reading of them all has to tell.
    """

    panel: Panel
    rows: pd.DataFrame
    flags: pd.DataFrame
    price_ratios: pd.Series | None
    audits: tuple[Audit, ...]
    notices: tuple[Notice, ...]


def fit_laws(sources: Sequence[Source], settings: WorkforceSettings, progress: Progress) -> WorkforceRun:
    """Read the censuses, hold a contest of models for each law, test the result, and put every model in a bundle."""
    parent = load_bundle(settings.parent) if settings.parent else None
    data = _read(sources, settings, progress)

    # The general level of pay rises comes first, as the samples of salaries and promotions are restated to it.
    growth = observed_growth(data.rows, settings)
    history = pay_history(growth, data.price_ratios) if growth is not None else None
    restatement = history.restatement(settings.real) if history else None
    targets = build_targets(data.rows, data.panel.has_reasons, data.price_ratios, settings, restatement)
    targets.require_a_law()
    if "salary" not in targets.samples:
        history = None

    notices = [*data.notices, *flag_notices(data.panel, data.flags, settings.full_time_pay), *targets.notices]
    if (settings.observed_from or settings.observed_to) and not data.panel.is_register:
        notices.append(window_unused())
    other_exits = _other_exits(data.rows, targets, settings)
    if other_exits:
        notices.append(other_exits.notice())
    contests = {law: _contest(sample, settings, parent, progress) for law, sample in targets.samples.items()}

    progress(messages.TESTING)
    findings = _findings(data, targets, contests, history, settings)
    all_notices = gravest_first([*notices, *findings.notices])
    provenance = Provenance.of_fit(
        command="workforce",
        settings=settings,
        parent=parent.digest if parent else None,
        libraries=_LIBRARIES,
        inputs=[audit.recorded() for audit in data.audits],
        retained={law: f"{law}.{contest.retained}" for law, contest in contests.items()},
        notices=all_notices,
        experience=_experience(contests, targets, other_exits),
    )
    return WorkforceRun(
        settings=settings,
        panel=data.panel,
        targets=targets,
        contests=contests,
        tables=findings.tables,
        notices=all_notices,
        bundle=make_bundle(_laws(contests, targets, history, other_exits), provenance),
        parent=parent,
    )


def _read(sources: Sequence[Source], settings: WorkforceSettings, progress: Progress) -> _Data:
    # The price index is read first, so that a mistake in it shows at once.
    inflation = read_inflation(settings.prices, settings) if settings.prices else None
    progress(messages.READING)
    panel = read_panel(sources, settings)
    flagged = flag_rows(panel, settings.max_pay_change)
    return _Data(
        panel=panel,
        rows=flagged.rows,
        flags=flagged.flags,
        price_ratios=inflation.price_ratios if inflation else None,
        audits=(*panel.audits, inflation.audit) if inflation else panel.audits,
        notices=(*panel.notices, *inflation.notices) if inflation else panel.notices,
    )


def _other_exits(rows: pd.DataFrame, targets: Targets, settings: WorkforceSettings) -> OtherExits | None:
    if "turnover" not in targets.samples:
        return None
    forfeits = forfeiting_rows(rows, targets.reasons, settings.other_exit_reason)
    return fit_other_exits(rows, targets.samples["turnover"], forfeits)


def _contest(sample: Sample, settings: WorkforceSettings, parent: Bundle | None, progress: Progress) -> Contest:
    """The contest of one law. Models read the calendar year only if a trend shows, and turnover gets its zero age."""
    reads_year = "year" in sample.names and has_trend(sample)
    if not reads_year:
        sample = sample.without("year")
    # The name in the parent bundle, such as "turnover.glm".
    parents_name = provenance_of(parent).retained.get(sample.law) if parent else None
    parents_model = parents_name.removeprefix(f"{sample.law}.") if parents_name else None

    contest = run_contest(sample, settings, progress, parents_model)
    if reads_year:
        contest = contest.with_notices(messages.calendar_trend(sample.law))
    if sample.law == "turnover":
        contest = with_zero_age(contest, settings.zero_age)
        if parent and parents_name:
            contest = checked_against_parent(contest, parent.laws[parents_name])
    return contest


def _findings(
    data: _Data,
    targets: Targets,
    contests: Mapping[str, Contest],
    history: PayHistory | None,
    settings: WorkforceSettings,
) -> Findings:
    """Every table of the fit, and the notices of the contests and of their tests.

    No figure is worked out here: each `|=` adds tables by file name, and each `+=` adds notices. A contest is the
    comparison of the models of one law. The tables are the models' scores, the description of the panel, the tests on
    rows that were held out, and each retained law by age and category. Salaries add their back-test, their projection,
    and each year's general rise of pay, from `history`.
    """
    tables = {"scores": scores_table(contests), **population_tables(data.panel, targets)}
    of_contests = contest_findings(contests, settings.seed)
    tables |= of_contests.tables
    tables |= plain_tables(contests, targets)
    notices = list(of_contests.notices)
    if "salary" in contests:
        of_salaries = salary_findings(contests["salary"], targets.census, data.rows["_pay_ratio"], data.price_ratios)
        tables |= of_salaries.tables
        notices += of_salaries.notices
    if history:
        tables["pay_levels"] = history.levels.table()
        notices += pay_notices(history, settings.real)
    # An empty flags.csv is worth writing: it says that nothing was found.
    return Findings(without_empty(tables) | {"flags": data.flags}, notices)


def _laws(
    contests: Mapping[str, Contest], targets: Targets, history: PayHistory | None, other_exits: OtherExits | None
) -> dict[str, Law]:
    """What the bundle stores: every model with its estimation error, and what a valuation needs for alternatives."""
    laws: dict[str, Law] = {}
    for law, contest in contests.items():
        for model, entrant in contest.entrants.items():
            laws[f"{law}.{model}"] = with_estimation_error(entrant.law, contest.sample)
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
    """What the bundle records of each law's data, so that a later follow-up reads new censuses in the same way."""
    labels = {
        "turnover_reason": sorted(targets.reasons),
        "other_reasons": list(targets.other_reasons),
        "categories": list(targets.categories),
        "forfeiting_reasons": list(other_exits.reasons) if other_exits else [],
    }
    return {
        law: census_experience(contest.sample, targets.census, labels).model_copy(update={"alike": contest.alike()})
        for law, contest in contests.items()
    }
