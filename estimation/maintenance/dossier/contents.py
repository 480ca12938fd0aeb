"""All that a dossier reports beside the laws themselves, gathered over the segments. See docs/dossier.md."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from sojourn.bundle.archive import Bundle
from sojourn.bundle.curves import Curve
from sojourn.bundle.invalidity import InvalidityTable
from sojourn.common.notices import Notice, Progress
from sojourn.common.phrases import Phrase
from sojourn.common.segments import Segment
from sojourn.estimation.maintenance.dossier import messages
from sojourn.estimation.maintenance.dossier.adequacy import adequacy
from sojourn.estimation.maintenance.dossier.backtest import backtest
from sojourn.estimation.maintenance.dossier.comparison import beside_parent, beside_reference, parent_laws
from sojourn.estimation.maintenance.dossier.description import describe
from sojourn.estimation.maintenance.dossier.open_claims import lost_from_sight
from sojourn.estimation.maintenance.dossier.passages import passage_fit
from sojourn.estimation.maintenance.dossier.prudence import NewAnnuities
from sojourn.estimation.maintenance.dossier.reserves import Valuation, open_reserves
from sojourn.estimation.maintenance.dossier.segmentation.clustering import Merge, merge_table, merge_tree
from sojourn.estimation.maintenance.dossier.segmentation.factors import analyse_factors
from sojourn.estimation.maintenance.graduation.laws import Graduation
from sojourn.estimation.maintenance.graduation.reference import Reference
from sojourn.estimation.maintenance.segment_fit import SegmentFit
from sojourn.estimation.maintenance.stacking import stacked
from sojourn.records.audit import Audit
from sojourn.records.claims.pile_signs import RECENT_DAYS
from sojourn.records.claims.reading import Claims
from sojourn.records.claims.spells import GRACE_DAYS
from sojourn.records.tables.supplied_tables import AgeTable, read_age_table
from sojourn.settings.maintenance import MaintenanceSettings
from sojourn.settings.selectors import number_for


@dataclass(frozen=True)
class Dossier:
    """What a dossier has found, before its checks are run on it.

    Attributes:
        tables: Its CSV files, by name. A table that would be empty is left out.
        merges: The tree of the segments that could merge, the closest first.
        overlong: The number of claims over two days past their maximum duration or, without one, past the end of the
            reference table; None if no segment has such a limit.
        notices: Its warnings.
        audits: The account of the rows of the invalidity table, if one was read.
    """

    tables: Mapping[str, pd.DataFrame]
    merges: tuple[Merge, ...]
    overlong: float | None
    notices: tuple[Notice, ...]
    audits: tuple[Audit, ...]


def compile_dossier(
    claims: Claims,
    segments: Mapping[Segment, SegmentFit],
    graduations: Mapping[Segment, Graduation],
    settings: MaintenanceSettings,
    reference: Reference | None,
    parent: Bundle | None,
    progress: Progress,
) -> Dossier:
    """Describe the claims, then validate the laws that were fitted on them, and compare these with others.

    `segments` holds the raw law of each segment, and `graduations` its graduated ones. `parent` is an earlier bundle.
    """
    progress(Phrase("Describing the claims, and testing factors", "Description des sinistres et test des facteurs"))
    tables = describe(claims, settings)
    factors = analyse_factors(claims, settings)
    notices = list(factors.notices)
    annuities = None
    audits: tuple[Audit, ...] = ()
    if settings.invalidity is not None:
        annuities, invalidity_table = _new_annuities(settings.invalidity, claims, settings)
        audits = (invalidity_table.audit,)
        notices += invalidity_table.notices
    merges = merge_tree(segments, settings.merge_within)
    tables |= factors.tables()
    tables["merges"] = merge_table(merges)

    progress(Phrase("Validating the laws", "Validation des lois"))
    tables |= _validation_tables(segments, graduations, settings, claims.invalidity)
    if "cutoff" in claims.spells.traits:
        backtests = {
            segment: backtest(segment, fit.spells, graduations[segment], settings, reference, claims.invalidity)
            for segment, fit in segments.items()
        }
        tables["backtest"] = _one_row_each(settings.by, backtests)

    progress(
        Phrase(
            "Comparing the laws, and valuing the open claims",
            "Comparaison des lois et évaluation des sinistres en cours",
        )
    )
    earlier_laws = {}
    if parent is not None:
        earlier_laws = parent_laws(parent, segments, settings.by)
        uncovered = [segment for segment in segments if segment not in earlier_laws]
        if uncovered:
            notices.append(messages.not_in_parent(uncovered))
    lost = float(claims.spells.weight @ lost_from_sight(claims.spells))
    if lost:
        notices.append(messages.lost_from_sight(lost, RECENT_DAYS))
    valuation = Valuation(settings.rate, reference, annuities)
    tables |= _comparison_tables(segments, graduations, earlier_laws, valuation, settings)
    overlong, overlong_notices = _overlong_claims(segments, settings, reference)
    return Dossier(
        tables={name: table for name, table in tables.items() if len(table)},
        merges=tuple(merges),
        overlong=overlong,
        notices=(*notices, *overlong_notices),
        audits=audits,
    )


def _new_annuities(path: Path, claims: Claims, settings: MaintenanceSettings) -> tuple[NewAnnuities, AgeTable]:
    """The annuities of the table of `--invalidity`, and that table as it was read."""
    if claims.invalidity is None:
        raise messages.invalidity_without_passages()
    if "age" not in claims.spells.traits:
        raise messages.invalidity_without_ages()
    supplied = read_age_table(path, "year", settings, survivors=True)
    table = InvalidityTable.of(path.name, supplied.ages, supplied.values, settings.age_limit)
    return NewAnnuities.on_table(table, settings.rate), supplied


def _validation_tables(
    segments: Mapping[Segment, SegmentFit],
    graduations: Mapping[Segment, Graduation],
    settings: MaintenanceSettings,
    invalidity: int | None,
) -> dict[str, pd.DataFrame]:
    """Actual against expected exits and passages, and the tests on them. `invalidity` is the code of that cause."""
    by = settings.by
    exits = {segment: adequacy(laws, settings.period, settings.window) for segment, laws in graduations.items()}
    tests = {segment: fit.tests for segment, fit in exits.items()}
    tables = {
        "actual_expected": stacked(by, {segment: fit.by_period for segment, fit in exits.items()}),
        "actual_expected_by_age": _stack_present(by, {segment: fit.by_age for segment, fit in exits.items()}),
    }
    if invalidity is not None:
        passages = {
            segment: passage_fit(fit.spells, graduations[segment].retained.curve, invalidity)
            for segment, fit in segments.items()
        }
        tests = {segment: row | passages[segment].tests for segment, row in tests.items()}
        tables["passages_by_seniority"] = stacked(by, {segment: fit.by_seniority for segment, fit in passages.items()})
        tables["passages_by_age"] = _stack_present(by, {segment: fit.by_age for segment, fit in passages.items()})
    tables["tests"] = _one_row_each(by, tests)
    return tables


def _comparison_tables(
    segments: Mapping[Segment, SegmentFit],
    graduations: Mapping[Segment, Graduation],
    earlier_laws: Mapping[Segment, Curve],
    valuation: Valuation,
    settings: MaintenanceSettings,
) -> dict[str, pd.DataFrame]:
    """The reserves of the open claims, and each segment's law beside the reference and the earlier bundle's."""
    reserves = {}
    with_reference = {}
    with_parent = {}
    for segment, fit in segments.items():
        reserves[segment] = open_reserves(fit, graduations[segment], earlier_laws.get(segment), valuation)
        law = graduations[segment].all_ages.curve
        if valuation.reference:
            with_reference[segment] = beside_reference(law, valuation.reference, fit.spells)
        if segment in earlier_laws:
            with_parent[segment] = beside_parent(law, earlier_laws[segment], fit.spells, settings.period)
    return {
        "open_reserves": _one_row_each(settings.by, reserves),
        "comparison_reference": stacked(settings.by, with_reference),
        "comparison_parent": stacked(settings.by, with_parent),
    }


def _overlong_claims(
    segments: Mapping[Segment, SegmentFit], settings: MaintenanceSettings, reference: Reference | None
) -> tuple[float | None, list[Notice]]:
    """The number of claims that run more than two days past their limit, and a warning for each segment that has some.

    The limit is the segment's maximum duration or, without one, the end of the reference table. The number is None if
    no segment has a limit.

    With the limit and each claim's last seniority, `exit`, in days:

        number = Σ weight,   over the claims with exit > limit + 2
    """
    counts = []
    notices = []
    for segment, fit in segments.items():
        limit = number_for(settings.max_duration, segment)
        if not limit and reference:
            limit = reference.curve.last_day
        if not limit:
            continue
        overlong = float(fit.spells.weight @ (fit.spells.exit > limit + GRACE_DAYS))
        counts.append(overlong)
        if overlong > 0:
            notices.append(messages.overlong_claims(segment, overlong, limit, longest=fit.spells.exit.max()))
    return (sum(counts) if counts else None), notices


def _stack_present(by: tuple[str, ...], tables: Mapping[Segment, pd.DataFrame | None]) -> pd.DataFrame:
    """One table for the segments that have one, with the segment columns first."""
    return stacked(by, {segment: table for segment, table in tables.items() if table is not None})


def _one_row_each(by: tuple[str, ...], rows: Mapping[Segment, Mapping[str, float] | None]) -> pd.DataFrame:
    """One table for the segments that have a row, with the segment columns first."""
    return stacked(by, {segment: pd.DataFrame([row]) for segment, row in rows.items() if row is not None})
