"""The checks on a dossier's first page, each against a threshold that the study states."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from sojourn.bundle import companions
from sojourn.bundle.closures import ClosureDelay
from sojourn.common.normal import Z95
from sojourn.common.phrases import Phrase
from sojourn.common.segments import Segment
from sojourn.estimation.maintenance.dossier.verdicts import (
    Check,
    at_most,
    gap_check,
    largest,
    p_at_least,
    p_value_check,
    segment_check,
    share_check,
)
from sojourn.estimation.maintenance.graduation.cautions import CLOSING_PASSAGES
from sojourn.estimation.maintenance.recompute import AGREEMENT
from sojourn.estimation.maintenance.segment_fit import ENTRY_TEST_LEVEL
from sojourn.estimation.maintenance.workings import Workings

# The 95% quantile of a normal law.
MARGIN_ERRORS = 1.645
_FEWEST_PASSAGES = 5


def run_checks(workings: Workings) -> tuple[Check, ...]:
    """Passages have their checks only if the law has some."""
    differences = workings.differences
    recomputation = segment_check(
        "recomputation",
        Phrase("Recomputation by lifelines", "Recalcul par lifelines"),
        at_most(AGREEMENT, ".0e"),
        {segment: gap <= AGREEMENT for segment, gap in differences.items()},
        len(workings.segments),
        largest(max(differences.values(), default=np.nan), ".0e"),
    )
    checks = [*_data_checks(workings), _end_dates(workings), _late_closures(workings), _trend(workings), recomputation]
    checks += [*_tests_of_fit(workings), *_reserve_checks(workings)]
    if workings.claims.invalidity is not None:
        checks += _passage_checks(workings)
    return (*checks, _margin(workings))


def _column(workings: Workings, table: str, name: str) -> dict[Segment, float]:
    """The figure of each segment that has one."""
    frame = workings.tables.get(table, pd.DataFrame())
    if name not in frame:
        return {}
    keys = frame[list(workings.settings.by)].to_numpy()
    return {tuple(key): value for key, value in zip(keys, frame[name], strict=True) if np.isfinite(value)}


def _total(workings: Workings, table: str, name: str) -> float:
    return sum(_column(workings, table, name).values())


def _data_checks(workings: Workings) -> Iterator[Check]:
    assert workings.study
    limits = workings.settings.threshold
    segments = workings.segments
    audit = workings.claims.audit
    spells = workings.claims.spells
    total = spells.weight.sum()
    title = Phrase("Rejected rows", "Lignes rejetées")
    yield share_check("rejected", title, audit.rejected, audit.read, limits.rejected)
    unknown = spells.weight @ np.isnan(spells.traits["age"]) if "age" in spells.traits else None
    title = Phrase("Implausible ages", "Âges invraisemblables")
    yield share_check("implausible_ages", title, unknown, total, limits.implausible_ages)
    title = Phrase("Claims past the maximum duration", "Sinistres au-delà de la durée maximale")
    yield share_check("overlong", title, workings.study.overlong, total, limits.overlong)
    independent = {segment: not fit.dependent for segment, fit in segments.items() if fit.entry}
    title = Phrase("Entry independent of exit", "Entrée indépendante de la sortie")
    yield segment_check("entry", title, p_at_least(ENTRY_TEST_LEVEL / len(segments)), independent, len(segments))
    exits = {segment: fit.raw.table["exits"].sum() for segment, fit in segments.items()}
    yield segment_check(
        "exits",
        Phrase("Exits in each segment", "Sorties par segment"),
        Phrase("≥ {n}, or positioned", "≥ {n}, ou positionné", n=limits.exits),
        {key: n >= limits.exits or workings.graduations[key].position is not None for key, n in exits.items()},
        len(segments),
        Phrase("fewest: {n}", "minimum : {n}", n=min(exits.values())),
    )


def _end_dates(workings: Workings) -> Check:
    claims = workings.claims
    title = Phrase("Open claims counted as closed", "Sinistres en cours comptés comme clos")
    rule = Phrase("no end dates piled on the extract", "pas de fins accumulées à l'extraction")
    if claims.observed_to is None:
        return Check("end_dates", title, rule, "", None)
    if claims.piled_ends and claims.doubtful_ends:
        finding = Phrase("{n} piled, counted as exits", "{n} accumulées, comptées en sorties", n=claims.piled_ends)
    elif claims.piled_ends:
        finding = Phrase("{n} piled, not counted as exits", "{n} accumulées, hors des sorties", n=claims.piled_ends)
    elif claims.doubtful_ends:
        finding = Phrase("no claim is open", "aucun sinistre en cours")
    else:
        finding = Phrase("none found", "aucune")
    return Check("end_dates", title, rule, finding, not claims.doubtful_ends)


def _late_closures(workings: Workings) -> Check:
    limit = workings.settings.threshold.late_closures
    calendar = workings.calendar
    title = Phrase("Closures keyed late", "Clôtures saisies en retard")
    rule = Phrase("≤ {x:.1%} of open claims", "≤ {x:.1%} des sinistres ouverts", x=limit)
    delay = calendar.laws.get(companions.CLOSURE_DELAY)
    if not isinstance(delay, ClosureDelay) or calendar.closures is None:
        return Check("late_closures", title, rule, "", None)
    if not delay.found and calendar.closures.weak:
        finding = Phrase("too few exits to rule out a delay", "trop peu de sorties pour exclure un retard")
        return Check("late_closures", title, rule, finding, None)
    if not delay.found:
        finding = Phrase(
            "no sign; a delay of {days:day|days} would show",
            "aucun signe ; un retard de {days:jour|jours} se verrait",
            days=calendar.closures.visible_delay,
        )
        return Check("late_closures", title, rule, finding, True)
    finding = Phrase(
        "{share:.1%}, by {days:.0f} days on average",
        "{share:.1%}, de {days:.0f} jours en moyenne",
        share=calendar.ended,
        days=delay.mean_days,
    )
    return Check("late_closures", title, rule, finding, calendar.ended <= limit)


def _trend(workings: Workings) -> Check:
    limit = workings.settings.threshold.trend
    test = workings.calendar.trend
    title = Phrase("Trend by year of occurrence", "Tendance par année de survenance")
    rule = Phrase("latest exit rates within ±{x:.1%}", "derniers taux de sortie à ±{x:.1%} près", x=limit)
    if test is None:
        return Check("trend", title, rule, "", None)
    yearly = np.expm1(test.slope)
    gap = test.latest() - 1
    if not test.found:
        finding = Phrase("{y:+.1%} a year, within chance", "{y:+.1%} par an, dans l'aléa", y=yearly)
        return Check("trend", title, rule, finding, True)
    finding = Phrase("{gap:+.1%}; {y:+.1%} a year", "{gap:+.1%} ; {y:+.1%} par an", gap=gap, y=yearly)
    return Check("trend", title, rule, finding, abs(gap) <= limit)


def _tests_of_fit(workings: Workings) -> Iterator[Check]:
    titles = {"chi_square": Phrase("Chi-square test", "Test du khi-deux")}
    if workings.settings.by_age:
        titles["chi_square_by_age"] = Phrase("Chi-square test, by age", "Test du khi-deux, par âge")
    titles |= {"signs": Phrase("Signs test", "Test des signes"), "runs": Phrase("Runs test", "Test des séquences")}
    for code, title in titles.items():
        yield _test(workings, code, title)


def _test(workings: Workings, code: str, title: Phrase) -> Check:
    p_values = _column(workings, "tests", f"{code}_p")
    return p_value_check(code, title, p_values, workings.settings.threshold.level, len(workings.segments))


def _reserve_checks(workings: Workings) -> Iterator[Check]:
    limits = workings.settings.threshold
    raw = _column(workings, "open_reserves", "raw_reserve")
    graduated = _column(workings, "open_reserves", "graduated_reserve")
    smoothed = [segment for segment, each in workings.graduations.items() if each.position is None]
    title = Phrase("Reserves, graduated against raw", "Provisions, loi lissée contre loi brute")
    # Gaps of opposite signs must not cancel between segments.
    base, gaps = sum(raw[key] for key in smoothed), sum(abs(graduated[key] - raw[key]) for key in smoothed)
    yield gap_check("graduation", title, base + gaps, base, limits.graduation)

    open_claims, shares = (_column(workings, "open_reserves", name) for name in ("claims", "outlasting"))
    results = {segment: share <= limits.tail for segment, share in shares.items() if open_claims[segment]}
    title = Phrase("Open claims that outlast the law", "Sinistres ouverts qui survivent à la loi")
    figure = largest(max(shares.values()), ".1%")
    yield segment_check("tail", title, at_most(limits.tail, ".1%"), results, len(workings.segments), figure)

    actual = _total(workings, "backtest", "days_actual")
    expected = _total(workings, "backtest", "days_expected")
    title = Phrase(
        "Back-test: days of absence, actual against expected",
        "Test rétrospectif : jours d'arrêt, réels contre attendus",
    )
    yield gap_check("backtest", title, actual, expected, limits.backtest)


def _passage_checks(workings: Workings) -> Iterator[Check]:
    yield _test(workings, "passages_by_age", Phrase("Passages, by age", "Passages en invalidité, par âge"))
    title = Phrase("Passages, by seniority", "Passages en invalidité, par ancienneté")
    yield _test(workings, "passages_by_seniority", title)

    limit = workings.settings.threshold.backtest
    title = Phrase(
        "Back-test: passages, actual against expected", "Test rétrospectif : passages, réels contre attendus"
    )
    rule = Phrase("within ±{x:.1%}, or within chance", "à ±{x:.1%} près, ou dans l'aléa", x=limit)
    actual, expected, before = (
        _total(workings, "backtest", f"passages_{name}") for name in ("actual", "expected", "before")
    )
    if max(expected, actual / 2) < _FEWEST_PASSAGES:
        yield Check("backtest_passages", title, rule, "", None)
        return
    chance = Z95 * np.sqrt(max(expected, 1) * (1 + expected / max(before, 1)))
    finding = Phrase("{a:,.0f} against {e:,.0f}", "{a:,.0f} contre {e:,.0f}", a=actual, e=expected)
    yield Check(
        "backtest_passages", title, rule, finding, bool(abs(actual - expected) <= max(limit * expected, chance))
    )


def _margin(workings: Workings) -> Check:
    """Without a table to value passages on, the margin must cover them and incapacity each alone. That is enough
    whatever their shares of the reserve.
    """

    def relative_error(error: str, *amounts: str) -> float:
        total = sum(_total(workings, "open_reserves", name) for name in amounts)
        # Segments are fitted on different claims, so their variances add.
        spread = np.linalg.norm(list(_column(workings, "open_reserves", error).values()))
        return float(spread / total) if total > 0 else 0.0

    title = Phrase("Margin against estimation error", "Marge face à l'erreur d'estimation")
    rule = Phrase("margin ≥ 1.645 standard errors", "marge ≥ 1,645 écart-type")
    if _total(workings, "open_reserves", "reserve") <= 0:
        return Check("margin", title, rule, "", None)
    margin = workings.settings.margin
    needed = MARGIN_ERRORS * relative_error("estimation_error", "reserve")
    finding = Phrase("margin {m:.1%}, needed {n:.1%}", "marge {m:.1%}, requise {n:.1%}", m=margin, n=needed)
    if _column(workings, "open_reserves", "total_error"):
        needed = MARGIN_ERRORS * relative_error("total_error", "reserve", "pending_invalidity")
        finding = Phrase(
            "margin {m:.1%}, needed {n:.1%} with pending invalidity",
            "marge {m:.1%}, requise {n:.1%} avec l'invalidité en attente",
            m=margin,
            n=needed,
        )
    elif _column(workings, "open_reserves", "passages"):
        on_passages = MARGIN_ERRORS * relative_error("passages_error", "passages")
        finding = Phrase(
            "margin {m:.1%}, needed {n:.1%} on incapacity and {p:.1%} on passages",
            "marge {m:.1%}, requise {n:.1%} sur l'incapacité et {p:.1%} sur les passages",
            m=margin,
            n=needed,
            p=on_passages,
        )
        needed = max(needed, on_passages)
    unseen = any(each.code == CLOSING_PASSAGES and each.level == "serious" for each in workings.notices)
    if unseen and margin >= needed:
        finding = Phrase(
            "the passages at the end of rights are not yet observed",
            "les passages en fin de droits ne sont pas encore observés",
        )
        return Check("margin", title, rule, finding, None)
    return Check("margin", title, rule, finding, bool(margin >= needed))


def checks_table(checks: tuple[Check, ...]) -> pd.DataFrame:
    results = {True: "pass", False: "fail", None: "not_tested"}
    rows = [(each.code, results[each.passed], str(each.rule), str(each.finding)) for each in checks]
    return pd.DataFrame(rows, columns=["check", "result", "threshold", "finding"])
