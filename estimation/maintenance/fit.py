"""From a claims extract to maintenance laws and their bundle, stage by stage."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import pandas as pd

from sojourn.bundle.archive import Bundle, load_bundle
from sojourn.common.messages import SPLIT_CLAIMS
from sojourn.common.notices import Progress, gravest_first, quiet, warning_texts
from sojourn.common.phrases import Phrase
from sojourn.common.plotting import Plot, Splits
from sojourn.common.results import Result
from sojourn.common.segments import Segment, segment_name
from sojourn.estimation.maintenance import messages
from sojourn.estimation.maintenance.bundling import duration_laws, maintenance_bundle
from sojourn.estimation.maintenance.calendar_tests.findings import calendar_findings
from sojourn.estimation.maintenance.causes import incidence_table
from sojourn.estimation.maintenance.details import FitDetails
from sojourn.estimation.maintenance.plotting import maintenance_splits
from sojourn.estimation.maintenance.recompute import disagreements, largest_difference
from sojourn.estimation.maintenance.segment_fit import SegmentFit, fit_segment
from sojourn.estimation.maintenance.stacking import stacked
from sojourn.records.claims.reading import Claims, read_claims
from sojourn.records.files.sources import Sources
from sojourn.settings.maintenance import MaintenanceSettings

_MAX_TABLE_ROWS = 5_000_000
_COUNT_COLUMNS = ["entries", "exits", "censored", "at_risk"]


@dataclass(frozen=True, eq=False)
class MaintenanceFit(Result):
    """The result of `fit_maintenance`.

    Attributes:
        table: The raw law, as in maintenance.csv: one row for each segment and period, with survivors out of 10,000.
        tables: Every table that the command writes, by file name without `.csv`.
        rejected: The invalid rows of the extract, each with its line and its reason.
        rows: How many rows were `read`, `used`, `merged`, `outside` the scope and `rejected`.
        warnings: What must be read before the laws are used, in English, the gravest first.
        bundle: The laws, to save or to hand to `reserve`.
    """

    table: pd.DataFrame = field(repr=False)
    tables: Mapping[str, pd.DataFrame] = field(repr=False)
    rejected: pd.DataFrame = field(repr=False)
    rows: Mapping[str, int]
    warnings: tuple[str, ...]
    bundle: Bundle
    _details: FitDetails = field(repr=False)
    _how_to_split = SPLIT_CLAIMS

    def _shown(self) -> pd.DataFrame:
        return self.table

    def _drawn(self) -> Plot:
        survivors = {}
        for segment, fit in self._details.segments.items():
            survivors[str(segment_name(segment))] = fit.raw.table.set_index("period")["survivors"]
        return Plot("Survivors out of 10,000", pd.DataFrame(survivors))

    def _splits(self) -> Splits:
        return maintenance_splits(self._details)


def details_of(fit: MaintenanceFit) -> FitDetails:
    """All that the fit found, for its report. It is no part of the public result."""
    return fit._details


def fit_with(
    source: Sources, settings: MaintenanceSettings, *, recompute: bool, listed: bool = False, progress: Progress = quiet
) -> MaintenanceFit:
    """Run every stage that the settings ask for.

    Args:
        source: The extract.
        settings: What to fit.
        recompute: Whether lifelines estimates each raw law again.
        listed: Whether to add the table of claims, with one row for each.
        progress: What is told of each stage as it begins.
    """
    parent = load_bundle(settings.parent) if settings.parent else None
    progress(Phrase("Reading the claims", "Lecture des sinistres"))
    claims = read_claims(source, settings, listed=listed)
    details = _fit_raw_laws(claims, settings, progress)
    details.parent = parent
    if recompute:
        _add_recomputation(details, progress)
    if settings.graduation:
        # Graduation and the dossier need SciPy, which a raw fit does not wait for.
        from sojourn.estimation.maintenance.stages import add_graduation

        add_graduation(details, progress)
    details.laws = duration_laws(details)
    _add_calendar_tests(details)
    if settings.dossier:
        from sojourn.estimation.maintenance.stages import add_dossier

        add_dossier(details, parent, progress)

    details.tables["rows"] = claims.audit.table()
    if listed:
        details.tables["claims"] = claims.listing()
    details.notices = list(gravest_first(details.notices))
    fit = MaintenanceFit(
        table=details.tables["maintenance"],
        tables=details.tables,
        rejected=claims.rejected,
        rows=claims.audit.counts(),
        warnings=warning_texts(details.notices),
        bundle=maintenance_bundle(details, parent),
        _details=details,
    )
    return fit._labelled(claims.audit.synthetic)


def _fit_raw_laws(claims: Claims, settings: MaintenanceSettings, progress: Progress) -> FitDetails:
    """The first stage: the raw law of each segment, with its tables and its warnings.

    The raw law is the product-limit estimate of the chance that a claim lasts more than t days:

        S(t) = Π over steps u ≤ t of (1 − exits(u) / at risk(u))

    The steps are days, or periods of `settings.period` days, by `settings.method`. The fit is refused if its table
    would be too long: if Σ over segments of the longest claim's days / period is over 5,000,000 rows.
    """
    spells_by_segment = claims.by_segment()
    table_rows = sum(spells.exit.max() for spells in spells_by_segment.values()) / settings.period
    if table_rows > _MAX_TABLE_ROWS:
        raise messages.table_too_long(_MAX_TABLE_ROWS)
    progress(
        Phrase(
            "Fitting {laws:raw law|raw laws} on {claims:claim|claims}",
            "Ajustement de {laws:loi brute|lois brutes} sur {claims:sinistre|sinistres}",
            laws=len(spells_by_segment),
            claims=round(claims.spells.weight.sum()),
        )
    )
    fits = {}
    notices = list(claims.notices)
    for segment, spells in spells_by_segment.items():
        fits[segment] = fit_segment(segment, spells, settings, len(spells_by_segment))
        notices += fits[segment].notices
    return FitDetails(settings, claims, fits, tables=_raw_tables(fits, claims, settings), notices=notices)


def _raw_tables(
    fits: Mapping[Segment, SegmentFit], claims: Claims, settings: MaintenanceSettings
) -> dict[str, pd.DataFrame]:
    """The tables `maintenance` and, where they apply, `maintenance_day_zero` and `causes`."""
    raw = {segment: fit.raw.table for segment, fit in fits.items()}
    tables = {"maintenance": _with_whole_counts(stacked(settings.by, raw))}
    day_zero = {segment: fit.day_zero.table for segment, fit in fits.items() if fit.day_zero}
    if day_zero:
        tables["maintenance_day_zero"] = _with_whole_counts(stacked(settings.by, day_zero))
    if claims.causes:
        incidences = {}
        for segment, fit in fits.items():
            incidences[segment] = incidence_table(fit.spells, fit.raw, claims.causes, settings.period)
        tables["causes"] = stacked(settings.by, incidences)
    return tables


def _with_whole_counts(table: pd.DataFrame) -> pd.DataFrame:
    """The table with its counts as integers, unless fractional weights have made some of them fractions."""
    has_fractions = (table[_COUNT_COLUMNS] % 1).any(axis=None)
    if not has_fractions:
        table[_COUNT_COLUMNS] = table[_COUNT_COLUMNS].astype("int64")
    return table


def _add_recomputation(details: FitDetails, progress: Progress) -> None:
    progress(Phrase("Recomputing each law with lifelines", "Recalcul de chaque loi avec lifelines"))
    settings = details.settings
    for segment, fit in details.segments.items():
        details.differences[segment] = largest_difference(fit.spells, fit.raw.table, settings.method, settings.period)
    details.notices += disagreements(details.differences)


def _add_calendar_tests(details: FitDetails) -> None:
    spells = {segment: fit.spells for segment, fit in details.segments.items()}
    findings = calendar_findings(details.claims, spells, details.retained, details.settings.half_life)
    details.calendar = findings
    details.tables |= findings.tables
    details.notices += [*findings.notices, *findings.untested]
