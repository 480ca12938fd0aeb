"""All that a dossier reports beside the laws themselves."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from sojourn.bundle.archive import Bundle, choose_law
from sojourn.bundle.durations import Curve, DurationLaw
from sojourn.bundle.invalidity import InvalidityTable
from sojourn.common.errors import InputError
from sojourn.common.notices import Notice, Progress
from sojourn.common.phrases import Phrase
from sojourn.common.segments import Segment, segment_name
from sojourn.estimation.maintenance.dossier.adequacy import adequacy
from sojourn.estimation.maintenance.dossier.backtest import backtest
from sojourn.estimation.maintenance.dossier.clustering import Merge, merges
from sojourn.estimation.maintenance.dossier.comparison import (
    OpenBook,
    lost_from_sight,
    over_ages,
    side_by_side,
)
from sojourn.estimation.maintenance.dossier.description import describe
from sojourn.estimation.maintenance.dossier.factors import ignored_factors, study_factors
from sojourn.estimation.maintenance.dossier.passages import passage_fit
from sojourn.estimation.maintenance.dossier.prudence import NewAnnuities, prudence
from sojourn.estimation.maintenance.graduation.graduate import Graduation
from sojourn.estimation.maintenance.graduation.reference import Reference
from sojourn.estimation.maintenance.segment_fit import SegmentFit, stacked
from sojourn.records.audit import Audit
from sojourn.records.claims.pile_signs import RECENT_DAYS
from sojourn.records.claims.reading import Claims
from sojourn.records.claims.spells import GRACE_DAYS
from sojourn.records.tables.supplied_tables import read_age_table
from sojourn.settings.maintenance import MaintenanceSettings
from sojourn.settings.selectors import number_for


@dataclass(frozen=True)
class Study:
    """`tables` are the dossier's CSV files, by name. `overlong` counts the claims past their maximum duration."""

    tables: Mapping[str, pd.DataFrame]
    merges: tuple[Merge, ...]
    overlong: float | None
    notices: tuple[Notice, ...]
    audits: tuple[Audit, ...]


def run_study(
    claims: Claims,
    segments: Mapping[Segment, SegmentFit],
    graduations: Mapping[Segment, Graduation],
    settings: MaintenanceSettings,
    reference: Reference | None,
    parent: Bundle | None,
    progress: Progress,
) -> Study:
    by = settings.by
    progress("Describing the claims, and testing factors")
    tables = describe(claims, settings)
    factors, notices = study_factors(claims, settings)
    notices += ignored_factors(factors.get("factors"), settings)
    annuities, audits = _new_annuities(claims, settings)
    steps = merges(segments, settings.merge_within)
    tables |= factors | {"merges": _merge_table(steps)}

    progress("Validating the laws")
    fits = {segment: adequacy(each, settings.period, settings.window) for segment, each in graduations.items()}
    tables["actual_expected"] = stacked(by, {segment: fit.periods for segment, fit in fits.items()})
    tables["actual_expected_by_age"] = stacked(by, {key: fit.ages for key, fit in fits.items() if fit.ages is not None})
    tests = {segment: fit.tests for segment, fit in fits.items()}
    if claims.invalidity is not None:
        passages = {
            segment: passage_fit(fit.spells, graduations[segment].retained.curve, claims.invalidity)
            for segment, fit in segments.items()
        }
        tests = {segment: own | passages[segment].tests for segment, own in tests.items()}
        tables["passages_by_seniority"] = stacked(by, {key: each.by_seniority for key, each in passages.items()})
        by_age = {key: each.by_age for key, each in passages.items() if each.by_age is not None}
        tables["passages_by_age"] = stacked(by, by_age)
    tables["tests"] = _rows(by, tests)
    if "cutoff" in claims.spells.traits:
        backtests = {
            segment: backtest(segment, fit.spells, graduations[segment], settings, reference, claims.invalidity)
            for segment, fit in segments.items()
        }
        tables["backtest"] = _rows(by, backtests)

    progress("Comparing the laws, and valuing the open claims")
    earlier = _earlier_curves(parent, settings, segments, notices)
    if lost := float(claims.spells.weight @ lost_from_sight(claims.spells)):
        text = Phrase(
            "{n:censored claim was|censored claims were} last seen over {days} days before the window's end, and are "
            "not among the open claims that the dossier values.",
            "{n:sinistre censuré a été vu|sinistres censurés ont été vus} pour la dernière fois plus de {days} jours "
            "avant la fin de la fenêtre, hors des sinistres ouverts qu'évalue le dossier.",
            n=lost,
            days=RECENT_DAYS,
        )
        notices.append(Notice("lost-from-sight", text))
    reserves, with_reference, with_parent = {}, {}, {}
    for segment, fit in segments.items():
        graduation = graduations[segment]
        reserves[segment] = _reserves(fit, graduation, reference, earlier.get(segment), annuities, settings)
        ours = graduation.all_ages.curve
        if reference:
            other = reference.for_claims(fit.spells)
            table = side_by_side(ours, other, other.edges, min(ours.last_day, other.last_day))
            with_reference[segment] = table.assign(period=np.searchsorted(other.edges, table["day"]))
        if segment in earlier:
            table = side_by_side(
                ours, over_ages(earlier[segment], fit.spells), ours.period_ends(settings.period), np.inf
            )
            with_parent[segment] = table.assign(period=-(-table["day"] // settings.period))
    tables["open_reserves"] = _rows(by, reserves)
    tables |= {"comparison_reference": stacked(by, with_reference), "comparison_parent": stacked(by, with_parent)}
    overlong = _overlong(segments, settings, reference, notices)
    filled = {name: table for name, table in tables.items() if len(table)}
    return Study(filled, tuple(steps), overlong, tuple(notices), audits)


def _new_annuities(claims: Claims, settings: MaintenanceSettings) -> tuple[NewAnnuities | None, tuple[Audit, ...]]:
    if settings.invalidity is None:
        return None, ()
    if claims.invalidity is None:
        raise InputError(
            "--invalidity has no effect, since no exit is a passage into invalidity. Name that exit reason with "
            "--cause REASON=invalidity."
        )
    if "age" not in claims.spells.traits:
        raise InputError("--invalidity needs birth_date or entry_age, since an annuity depends on the age at passage.")
    read = read_age_table(settings.invalidity, "year", settings, survivors=True)
    table = InvalidityTable.of(settings.invalidity.name, read.ages, read.values, settings.age_limit)
    return NewAnnuities.of(table, settings.rate), (read.audit,)


def _rows(by: tuple[str, ...], rows: Mapping[Segment, Mapping[str, float] | None]) -> pd.DataFrame:
    return stacked(by, {segment: pd.DataFrame([row]) for segment, row in rows.items() if row is not None})


def _merge_table(steps: list[Merge]) -> pd.DataFrame:
    def names(side: tuple[Segment, ...]) -> str:
        return " + ".join(str(segment_name(segment)) for segment in side)

    rows = [(names(step.left), names(step.right), step.distance, step.p_value, step.proposed) for step in steps]
    return pd.DataFrame(rows, columns=["left", "right", "distance", "log_rank_p", "proposed"])


def _reserves(
    fit: SegmentFit,
    graduation: Graduation,
    reference: Reference | None,
    earlier: Curve | None,
    annuities: NewAnnuities | None,
    settings: MaintenanceSettings,
) -> dict[str, float]:
    """The open claims under each law. Two laws that are compared stop on the same day, except the earlier bundle's."""
    book, rate, pooled = OpenBook.of(fit.spells), settings.rate, graduation.all_ages.curve
    retained = graduation.retained.curve
    common = min(fit.raw.curve.last_day, pooled.last_day)
    errors = prudence(book, retained, rate, annuities)
    row = {
        "claims": book.claims,
        "reserve": book.reserve(retained, rate),
        "estimation_error": errors.pop("estimation_error"),
        "outlasting": book.outlasting(pooled),
        "raw_reserve": book.reserve(fit.raw.curve, rate, common),
        "graduated_reserve": book.reserve(pooled, rate, common),
    }
    if reference:
        common = min(retained.last_day, reference.curve.last_day)
        table = reference.curve if reference.age is None else reference.for_claims(fit.spells)
        row["reserve_like_reference"] = book.reserve(retained, rate, common)
        row["reference_reserve"] = book.reserve(table, rate, common)
    if earlier:
        row["parent_reserve"] = book.reserve(earlier, rate)
    return row | errors


def _earlier_curves(
    parent: Bundle | None, settings: MaintenanceSettings, segments: Mapping[Segment, SegmentFit], notices: list[Notice]
) -> dict[Segment, Curve]:
    """The parent's retained curve for each segment. The parent may be segmented on fewer columns, in any order."""
    if parent is None:
        return {}
    _, law = choose_law(parent, "maintenance")
    curves = {}
    if isinstance(law, DurationLaw) and set(law.by) <= set(settings.by):
        keys = {segment: tuple(segment[settings.by.index(name)] for name in law.by) for segment in segments}
        curves = {segment: law.curves[key] for segment, key in keys.items() if key in law.curves}
    if missing := [segment_name(segment) for segment in segments if segment not in curves]:
        text = Phrase(
            "The earlier bundle has no law for {names}, so they are not compared with it.",
            "Le bundle précédent n'a pas de loi pour {names} : pas de comparaison pour ces segments.",
            names=missing[:20],
        )
        notices.append(Notice("not-in-parent", text))
    return curves


def _overlong(
    segments: Mapping[Segment, SegmentFit],
    settings: MaintenanceSettings,
    reference: Reference | None,
    notices: list[Notice],
) -> float | None:
    """Past the segment's maximum duration or, without one, the end of the reference table."""
    total = None
    for segment, fit in segments.items():
        if limit := number_for(settings.max_duration, segment) or (reference and reference.curve.last_day):
            claims = float(fit.spells.weight @ (fit.spells.exit > limit + GRACE_DAYS))
            total = (total or 0) + claims
            text = Phrase(
                "{name}: {n:claim runs|claims run} more than two days past day {day}, where benefits should end; the "
                "longest lasts {longest} days.",
                "{name} : {n:sinistre dépasse|sinistres dépassent} de plus de deux jours le jour {day}, fin prévue des "
                "prestations ; le plus long dure {longest} jours.",
                name=segment_name(segment),
                n=claims,
                day=limit,
                longest=fit.spells.exit.max(),
            )
            notices += [Notice("overlong", text)] * (claims > 0)
    return total
