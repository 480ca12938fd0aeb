"""The maintenance law of a valuation: from a bundle, or from a supplied table."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from sojourn.bundle import companions
from sojourn.bundle.archive import Bundle, choose_law, companion_of, provenance_of
from sojourn.bundle.closures import ClosureDelay
from sojourn.bundle.combining import opened
from sojourn.bundle.durations import DurationLaw
from sojourn.bundle.supplied import supplied_curve
from sojourn.bundle.trends import OccurrenceTrend
from sojourn.common.errors import InputError
from sojourn.common.files import PathLike
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase
from sojourn.records.audit import Audit
from sojourn.records.files.sources import split_sheet
from sojourn.records.tables.supplied_tables import AgeTable, read_age_table
from sojourn.settings.reserves import ReserveSettings
from sojourn.simulation.alternatives import earlier_release

_TABLE_SUFFIXES = (".csv", ".tsv", ".txt", ".gz", ".xlsx", ".xlsm", ".xls", ".ods", ".parquet", ".sas7bdat")


@dataclass(frozen=True)
class Basis:
    """`closures` and `trend` are what the fit found up to the day `until`; `untested` says why either is missing.

    `pooled` is the law that the trend is measured against, where `law` is already weighted to recent years.
    """

    law: DurationLaw
    supplied: bool
    synthetic: bool
    origin: dict[str, Any]
    audits: tuple[Audit, ...]
    notices: tuple[Notice, ...]
    closures: ClosureDelay | None = None
    trend: OccurrenceTrend | None = None
    until: int | None = None
    untested: tuple[Notice, ...] = ()
    pooled: DurationLaw | None = None

    @property
    def by_age(self) -> bool:
        return any(curve.ages is not None for curve in self.law.curves.values())


def load_basis(source: Bundle | PathLike, settings: ReserveSettings) -> Basis:
    if not isinstance(source, Bundle) and split_sheet(source)[0].suffix.lower() in _TABLE_SUFFIXES:
        return _supplied(Path(source), settings)
    bundle = opened(source)
    if settings.passage:
        raise InputError(
            "--passage goes with a supplied maintenance table. A bundle has passages if fitted with --causes."
        )
    if settings.law in ("recent", companions.RECENT_LAW) and companions.RECENT_LAW not in bundle.laws:
        raise InputError("--law recent: the bundle has no law weighted to recent years. Refit with --half-life 1.")
    name, law = choose_law(bundle, "maintenance", settings.law)
    if not isinstance(law, DurationLaw):
        raise InputError(f"The law '{name}' is not a duration law.")
    provenance = provenance_of(bundle)
    origin = {"name": name, "label": provenance.label, "sha256": bundle.digest}
    basis = Basis(law, False, provenance.synthetic, origin, (), provenance.serious_notices("maintenance"))
    experience = provenance.experience.get("maintenance")
    if experience is None or experience.untested is None:
        return replace(basis, untested=(earlier_release(name),))
    _, retained = choose_law(bundle, "maintenance")
    if name == companions.RECENT_LAW and "trend" in settings.adopt:
        raise InputError("--law recent and --adopt trend are two ways to follow one trend. Give only one.")
    return replace(
        basis,
        closures=companion_of(bundle, companions.CLOSURE_DELAY, ClosureDelay),
        trend=companion_of(bundle, companions.TREND, OccurrenceTrend),
        until=experience.until,
        untested=tuple(each.notice() for each in experience.untested),
        pooled=retained if name == companions.RECENT_LAW and isinstance(retained, DurationLaw) else None,
    )


def _supplied(path: Path, settings: ReserveSettings) -> Basis:
    if settings.law:
        raise InputError(f"--law chooses among the laws of a bundle, and {path.name} is a table.")
    if settings.passage and not settings.invalidity:
        raise InputError("--passage has no effect without --invalidity.")
    table = read_age_table(path, "month", settings, survivors=True)
    tables, passages, notices = [table], None, list(table.notices)
    if settings.passage:
        tables.append(read_age_table(settings.passage, "month", settings, survivors=False))
        passages = _aligned(tables[1], table, notices)
    curve = supplied_curve(table.ages, table.values, settings.table_month, passages)
    origin = {"name": path.name, "label": None, "sha256": table.audit.sha256}
    law = DurationLaw((), {(): curve}, "supplied", 30)
    return Basis(law, True, table.audit.synthetic, origin, tuple(each.audit for each in tables), tuple(notices))


def _aligned(passage: AgeTable, table: AgeTable, notices: list[Notice]) -> np.ndarray:
    """Passages for each age of the maintenance table; the nearest age stands in where they stop sooner."""
    months = table.values.shape[1] - 1
    if passage.values.shape[1] != months:
        raise InputError(
            f"{passage.audit.name} has {passage.values.shape[1]} months, and {table.audit.name} needs {months}: "
            "column k holds the passages between survivors k and k + 1."
        )
    if (passage.values.sum(axis=1) > table.values[:, 0].max()).any():
        raise InputError(f"{passage.audit.name} has more passages than claims. Is it the passage table?")
    passages = passage.values[np.clip(table.ages - passage.ages[0], 0, len(passage.ages) - 1)]
    own = np.isin(table.ages, passage.ages)
    if excess := int((passages > -np.diff(table.values, axis=1))[own].sum()):
        text = Phrase(
            "{file}: passages exceed the month's exits in {n:cell|cells}. The table is used as it stands.",
            "{file} : les passages dépassent les sorties du mois dans {n:cellule|cellules}. La table est utilisée "
            "telle quelle.",
            file=passage.audit.name,
            n=excess,
        )
        notices.append(Notice("passages-exceed-exits", text))
    return passages
