"""From a claims extract to laws and their bundle."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import pandas as pd

from sojourn.bundle.archive import Bundle, load_bundle
from sojourn.common.errors import InputError
from sojourn.common.notices import Progress, gravest_first, quiet
from sojourn.common.results import Result
from sojourn.common.segments import segment_name
from sojourn.estimation.maintenance.bundling import duration_laws, maintenance_bundle
from sojourn.estimation.maintenance.calendar_tests.findings import calendar_findings
from sojourn.estimation.maintenance.causes import incidence_table
from sojourn.estimation.maintenance.recompute import disagreements, largest_difference
from sojourn.estimation.maintenance.segment_fit import fit_segment, stacked
from sojourn.estimation.maintenance.workings import Workings
from sojourn.records.claims.reading import Claims, read_claims
from sojourn.records.files.sources import Source
from sojourn.settings.maintenance import MaintenanceSettings

_MAX_TABLE_ROWS = 5_000_000
_COUNTS = ["entries", "exits", "censored", "at_risk"]


@dataclass(frozen=True, eq=False)
class MaintenanceFit(Result):
    """The result of `fit_maintenance`.

    - `table`: the raw law, as in maintenance.csv.
    - `tables`: every table that the command writes, by file name without `.csv`.
    - `rows`: how many rows were read, used, merged, outside and rejected.
    """

    table: pd.DataFrame = field(repr=False)
    tables: Mapping[str, pd.DataFrame] = field(repr=False)
    rejected: pd.DataFrame = field(repr=False)
    rows: Mapping[str, int]
    warnings: tuple[str, ...]
    bundle: Bundle
    _workings: Workings = field(repr=False)

    def _drawn(self) -> tuple[str, pd.DataFrame]:
        return "Survivors out of 10,000", pd.DataFrame(
            {
                str(segment_name(key)): fit.raw.table.set_index("period")["survivors"]
                for key, fit in self._workings.segments.items()
            }
        )


def workings_of(fit: MaintenanceFit) -> Workings:
    return fit._workings


def fit_with(
    source: Source, settings: MaintenanceSettings, *, recompute: bool, listed: bool = False, progress: Progress = quiet
) -> MaintenanceFit:
    """`listed` adds the table of claims, one row each."""
    parent = load_bundle(settings.parent) if settings.parent else None
    progress("Reading the claims")
    workings = _raw_laws(read_claims(source, settings, listed=listed), settings, progress)
    if recompute:
        progress("Recomputing each law with lifelines")
        for segment, fit in workings.segments.items():
            workings.differences[segment] = largest_difference(
                fit.spells, fit.raw.table, settings.method, settings.period
            )
        workings.notices += disagreements(workings.differences)
    if settings.graduation:
        from sojourn.estimation.maintenance.stages import add_graduation

        add_graduation(workings, progress)
    workings.laws = duration_laws(workings)
    _add_calendar_tests(workings)
    if settings.dossier:
        from sojourn.estimation.maintenance.stages import add_study

        add_study(workings, parent, progress)
    claims, tables = workings.claims, workings.tables
    tables["rows"] = claims.audit.table()
    if listed:
        tables["claims"] = claims.listing()
    workings.notices = list(gravest_first(workings.notices))
    warnings = tuple(str(notice) for notice in workings.notices if notice.level != "note")
    bundle = maintenance_bundle(workings, parent)
    return MaintenanceFit(
        tables["maintenance"], tables, claims.rejected, claims.audit.counts(), warnings, bundle, workings
    )._labelled(claims.audit.synthetic)


def _add_calendar_tests(workings: Workings) -> None:
    spells = {segment: fit.spells for segment, fit in workings.segments.items()}
    workings.calendar = found = calendar_findings(
        workings.claims, spells, workings.retained, workings.settings.half_life
    )
    workings.tables |= found.tables
    workings.notices += [*found.notices, *found.untested]


def _raw_laws(claims: Claims, settings: MaintenanceSettings, progress: Progress) -> Workings:
    groups, by = claims.by_segment(), settings.by
    if sum(spells.exit.max() for spells in groups.values()) / settings.period > _MAX_TABLE_ROWS:
        raise InputError(f"The table would exceed {_MAX_TABLE_ROWS:,} rows. Use a longer --period or fewer segments.")
    progress(f"Fitting {len(groups):,} raw law(s) on {claims.spells.weight.sum():,.0f} claims")
    segments = {segment: fit_segment(segment, spells, settings, len(groups)) for segment, spells in groups.items()}

    tables = {"maintenance": stacked(by, {segment: fit.raw.table for segment, fit in segments.items()})}
    if day_zero := {segment: fit.day_zero.table for segment, fit in segments.items() if fit.day_zero}:
        tables["maintenance_day_zero"] = stacked(by, day_zero)
    for table in tables.values():
        if not (table[_COUNTS] % 1).any(axis=None):
            table[_COUNTS] = table[_COUNTS].astype("int64")
    if claims.causes:
        parts = {
            key: incidence_table(fit.spells, fit.raw, claims.causes, settings.period) for key, fit in segments.items()
        }
        tables["causes"] = stacked(by, parts)
    notices = [*claims.notices, *(notice for fit in segments.values() for notice in fit.notices)]
    return Workings(settings, claims, segments, tables=tables, notices=notices)
