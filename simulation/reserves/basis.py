"""The maintenance law on which a reserve is valued: a law of a bundle, or a supplied table. See docs/reserves.md."""

from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from sojourn.bundle import companions
from sojourn.bundle.archive import Bundle, choose_law, companion_of, provenance_of
from sojourn.bundle.closures import ClosureDelay
from sojourn.bundle.combining import opened
from sojourn.bundle.durations import DurationLaw
from sojourn.bundle.supplied import supplied_curve
from sojourn.bundle.trends import OccurrenceTrend
from sojourn.common.files import PathLike
from sojourn.common.notices import Notice
from sojourn.records.audit import Audit
from sojourn.records.files.sources import split_sheet
from sojourn.records.tables.supplied_tables import AgeTable, read_age_table
from sojourn.settings.reserves import ReserveSettings
from sojourn.simulation.messages import earlier_release
from sojourn.simulation.reserves.messages import laws as messages

# A file with any other suffix is taken for a bundle.
_TABLE_SUFFIXES = (".csv", ".tsv", ".txt", ".gz", ".xlsx", ".xlsm", ".xls", ".ods", ".parquet", ".sas7bdat")
# The step, in days, at which a supplied law would be printed. It has no effect on a reserve.
_PRINTED_PERIOD = 30
# Some percent of the claims pass into invalidity, at the older ages at least. A table in which no age reaches this
# share is probably out of a smaller number than its survivors.
_LOWEST_SHARE_OF_PASSAGES = 0.003


@dataclass(frozen=True)
class LawOrigin:
    """Where a law comes from, as summary.json and the report give it.

    Attributes:
        name: The law's name in its bundle, or the name of the table's file.
        label: The bundle's label, if it has one.
        sha256: The digest of the bundle or of the file.
    """

    name: str
    label: str | None
    sha256: str


@dataclass(frozen=True)
class Basis:
    """The maintenance law of a valuation, with what its fit found out about late closures and a trend.

    Attributes:
        law: The exit rates of each segment, with the passages into invalidity if they are known.
        origin: Its name and digest.
        supplied: Whether it is a supplied table, and not a fitted law.
        synthetic: Whether it rests on synthetic data.
        audits: The account of the files of a supplied table.
        notices: What is doubtful in those files, or the serious warnings of the fit.
        closures: The fit's test of late closures; None if it was not made.
        trend: The fit's test of a trend by date of occurrence; None if it was not made.
        untested: Why either test was not made, or was too weak.
        fitted_until: The day number of the last day that the fit observed, if its claims had dates.
        pooled_law: If `law` is weighted to recent years, the law of all years. The trend is measured against that one.
    """

    law: DurationLaw
    origin: LawOrigin
    supplied: bool
    synthetic: bool
    audits: tuple[Audit, ...] = ()
    notices: tuple[Notice, ...] = ()
    closures: ClosureDelay | None = None
    trend: OccurrenceTrend | None = None
    untested: tuple[Notice, ...] = ()
    fitted_until: int | None = None
    pooled_law: DurationLaw | None = None

    @property
    def by_age(self) -> bool:
        return any(curve.ages is not None for curve in self.law.curves.values())


def load_basis(source: Bundle | PathLike, settings: ReserveSettings) -> Basis:
    """The law of a bundle, of the path of one, or of the path of a table in the BCAC layout."""
    if not isinstance(source, Bundle):
        path, _sheet = split_sheet(source)
        if path.suffix.lower() in _TABLE_SUFFIXES:
            return _supplied_basis(Path(source), settings)
    return _fitted_basis(opened(source), settings)


def _fitted_basis(bundle: Bundle, settings: ReserveSettings) -> Basis:
    """The law that `--law` names, or else the one that the fit retained."""
    if settings.passage:
        raise messages.passage_with_a_bundle()
    if settings.law in ("recent", companions.RECENT_LAW) and companions.RECENT_LAW not in bundle.laws:
        raise messages.no_recent_law()
    name, law = choose_law(bundle, "maintenance", settings.law, setting="law")
    if not isinstance(law, DurationLaw):
        raise messages.not_a_duration_law(name)

    provenance = provenance_of(bundle)
    # The raw law is the remedy that the warning on a moving average offers.
    cured = ["moving-average"] if name == "maintenance.raw" else []
    basis = Basis(
        law=law,
        origin=LawOrigin(name, provenance.label, bundle.digest),
        supplied=False,
        synthetic=provenance.synthetic,
        notices=provenance.serious_notices("maintenance", but=cured),
    )
    experience = provenance.experience.get("maintenance")
    if experience is None or experience.untested is None:
        # A bundle of format 1 holds neither test.
        return replace(basis, untested=(earlier_release(name),))

    _, retained_law = choose_law(bundle, "maintenance")
    if name == companions.RECENT_LAW:
        if "trend" in settings.adopt:
            raise messages.recent_law_with_trend()
        if isinstance(retained_law, DurationLaw):
            basis = replace(basis, pooled_law=retained_law)
    return replace(
        basis,
        closures=companion_of(bundle, companions.CLOSURE_DELAY, ClosureDelay),
        trend=companion_of(bundle, companions.TREND, OccurrenceTrend),
        untested=tuple(stored.notice() for stored in experience.untested),
        fitted_until=experience.until,
    )


def _supplied_basis(path: Path, settings: ReserveSettings) -> Basis:
    """A table of survivors by age at entry and by month, with the passages of `--passage`, as a law of one segment."""
    if settings.law:
        raise messages.law_with_a_table(path.name)
    if settings.passage and not settings.invalidity:
        raise messages.passage_without_invalidity()
    survivors = read_age_table(path, "month", settings, survivors=True)
    audits = [survivors.audit]
    notices = list(survivors.notices)

    passages = None
    if settings.passage:
        passage_table = read_age_table(settings.passage, "month", settings, survivors=False)
        audits.append(passage_table.audit)
        notices += passage_table.notices
        passages = _passages_by_age(passage_table, survivors)
        notices += _few_passages_notices(passage_table, survivors)
        excess_cells = _cells_above_exits(passages, passage_table.ages, survivors)
        if excess_cells:
            notices.append(messages.passages_exceed_exits(passage_table.audit.name, excess_cells))

    curve = supplied_curve(survivors.ages, survivors.values, settings.table_month, passages)
    return Basis(
        law=DurationLaw(by=(), curves={(): curve}, method="supplied", period=_PRINTED_PERIOD),
        origin=LawOrigin(path.name, label=None, sha256=survivors.audit.sha256),
        supplied=True,
        synthetic=survivors.audit.synthetic,
        audits=tuple(audits),
        notices=tuple(notices),
    )


def _passages_by_age(passages: AgeTable, survivors: AgeTable) -> np.ndarray:
    """The passages as [age, month], for each age of the maintenance table. The nearest age stands in for one missing.

    Column k counts the passages between the columns k and k + 1 of the survivors, out of the same radix.

    The radix is the largest number of survivors at month 0. With the ages of the passages rising one by one,

        row of the passages for an age = age − their first age, held within their first and last rows

    A table is refused unless it has one column fewer than the survivors, or if a row adds up to more than the radix.
    """
    months_needed = survivors.values.shape[1] - 1
    months_given = passages.values.shape[1]
    if months_given != months_needed:
        raise messages.passage_months_differ(passages.audit.name, months_given, survivors.audit.name, months_needed)
    radix = survivors.values[:, 0].max()
    if (passages.values.sum(axis=1) > radix).any():
        raise messages.more_passages_than_claims(passages.audit.name)
    nearest_row = np.clip(survivors.ages - passages.ages[0], 0, len(passages.ages) - 1)
    return passages.values[nearest_row]


def _few_passages_notices(passages: AgeTable, survivors: AgeTable) -> list[Notice]:
    """A warning if the passages seem to be out of a smaller number than the survivors. Out of 1, they are refused.

        share of passages = the largest sum of a row of passages / radix

    They are doubted if that share is above 0 and under 0.3%. They are out of 1 if, besides, no row adds up to 1. Such
    fractions are not scaled, since they could be shares of all the claims, or monthly rates among the survivors.
    """
    radix = survivors.values[:, 0].max()
    most_passages = passages.values.sum(axis=1).max()
    if not 0 < most_passages / radix < _LOWEST_SHARE_OF_PASSAGES:
        return []
    if most_passages < 1 < radix:
        raise messages.passages_out_of_one(passages.audit.name, survivors.audit.name, radix)
    return [messages.few_passages(passages.audit.name, survivors.audit.name, radix, most_passages)]


def _cells_above_exits(passages: np.ndarray, passage_ages: np.ndarray, survivors: AgeTable) -> int:
    """How many cells [age, month k] have more passages than exits of any kind, among the ages that both tables have.

        exits(age, k) = survivors(age, k) − survivors(age, k + 1)

    `passages` has a row for each age of `survivors`. `passage_ages` are the ages that its own file gave.
    """
    exits = -np.diff(survivors.values, axis=1)
    in_both_tables = np.isin(survivors.ages, passage_ages)
    return int((passages > exits)[in_both_tables].sum())
