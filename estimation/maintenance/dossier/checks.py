"""The checks of a dossier, each against a threshold that the actuary states.

Those on the laws are here, and read the tables that the dossier writes, so that an auditor can redo them from its CSV
files. Those on the claims are in data_checks.py. See docs/dossier.md.
"""

import numpy as np
import pandas as pd

from sojourn.common.normal import Z95
from sojourn.common.segments import Segment
from sojourn.estimation.maintenance.details import FitDetails
from sojourn.estimation.maintenance.dossier import messages
from sojourn.estimation.maintenance.dossier.data_checks import data_checks
from sojourn.estimation.maintenance.dossier.verdicts import (
    Check,
    gap_check,
    judged,
    not_tested,
    p_value_check,
    segment_check,
)
from sojourn.estimation.maintenance.recompute import AGREEMENT

# The 95% quantile of a normal law, in standard errors.
MARGIN_ERRORS = 1.645
# The back-test of passages needs so many expected, or twice as many that took place.
_FEWEST_PASSAGES = 5
_RESULTS = {True: "pass", False: "fail", None: "not_tested"}


def run_checks(details: FitDetails) -> tuple[Check, ...]:
    """All the checks, in the order of the dossier. Passages have theirs only if some exits are passages.

    After the checks on the data, and with the limits of `settings.threshold`, a dossier passes

        recomputation         if lifelines gives the same raw survivors, within 0.0001 out of 10,000
        each test of fit      if p ≥ level / the number of segments, in every segment that has a p-value
        graduation            if Σ |graduated reserve − raw reserve| / Σ raw reserve ≤ limit, over smoothed segments
        tail                  if, in each segment, the share of open benefit that outlasts the all-ages law is ≤ limit
        back-test of days     if |actual / expected days of absence − 1| ≤ limit
        back-test of passages if |actual − expected| ≤ max(limit × expected, 1.96 standard errors)
        margin                if margin ≥ 1.645 × the standard error of the reserve / the reserve
    """
    checks = [*data_checks(details), _recomputation(details), _test_of_fit(details, "chi_square")]
    if details.settings.by_age:
        checks.append(_test_of_fit(details, "chi_square_by_age"))
    checks += [
        _test_of_fit(details, "signs"),
        _test_of_fit(details, "runs"),
        _effect_of_graduation(details),
        _tail(details),
        _backtest_of_days(details),
    ]
    if details.claims.invalidity is not None:
        checks += [
            _test_of_fit(details, "passages_by_age"),
            _test_of_fit(details, "passages_by_seniority"),
            _backtest_of_passages(details),
        ]
    return (*checks, _margin(details))


def checks_table(checks: tuple[Check, ...]) -> pd.DataFrame:
    """The checks as checks.csv, in English."""
    rows = [(check.code, _RESULTS[check.passed], str(check.rule), str(check.finding)) for check in checks]
    return pd.DataFrame(rows, columns=["check", "result", "threshold", "finding"])


def _by_segment(details: FitDetails, table: str, column: str) -> dict[Segment, float]:
    """A column of a table that has one row for each segment, without the segments that have no figure in it."""
    frame = details.tables.get(table, pd.DataFrame())
    if column not in frame:
        return {}
    segments = frame[list(details.settings.by)].to_numpy()
    return {tuple(key): value for key, value in zip(segments, frame[column], strict=True) if np.isfinite(value)}


def _total(details: FitDetails, table: str, column: str) -> float:
    return sum(_by_segment(details, table, column).values())


def _recomputation(details: FitDetails) -> Check:
    """Passes if lifelines gives the same raw survivors in every segment, but for rounding."""
    differences = details.differences
    passes = {segment: difference <= AGREEMENT for segment, difference in differences.items()}
    worst = messages.largest(max(differences.values(), default=np.nan), ".0e")
    return segment_check("recomputation", messages.at_most(AGREEMENT, ".0e"), passes, len(details.segments), worst)


def _test_of_fit(details: FitDetails, test: str) -> Check:
    """Passes if no segment fails this test of tests.csv."""
    p_values = _by_segment(details, "tests", f"{test}_p")
    return p_value_check(test, p_values, details.settings.threshold.level, len(details.segments))


def _effect_of_graduation(details: FitDetails) -> Check:
    """Passes if smoothing moves the reserves little. Over the segments that are not positioned on a reference:

        Σ |graduated reserve − raw reserve| / Σ raw reserve ≤ threshold

    The gaps are taken without their sign, so that they cannot cancel between segments.

    Each reserve is the present value of a segment's open claims, under its raw law or its graduated law for all ages,
    both stopped on the same day. The threshold is a fraction. The check is not tested if the raw total is 0.
    """
    raw = _by_segment(details, "open_reserves", "raw_reserve")
    graduated = _by_segment(details, "open_reserves", "graduated_reserve")
    smoothed = [segment for segment, graduation in details.graduations.items() if graduation.position is None]
    raw_total = sum(raw[segment] for segment in smoothed)
    gaps = sum(abs(graduated[segment] - raw[segment]) for segment in smoothed)
    return gap_check("graduation", raw_total + gaps, raw_total, details.settings.threshold.graduation)


def _tail(details: FitDetails) -> Check:
    """Passes if, in each segment that has open claims, few of them would outlast its graduated law for all ages."""
    limit = details.settings.threshold.tail
    open_claims = _by_segment(details, "open_reserves", "claims")
    shares = _by_segment(details, "open_reserves", "outlasting")
    passes = {segment: share <= limit for segment, share in shares.items() if open_claims[segment]}
    worst = messages.largest(max(shares.values()), ".1%")
    return segment_check("tail", messages.at_most(limit, ".1%"), passes, len(details.segments), worst)


def _backtest_of_days(details: FitDetails) -> Check:
    """Passes if the days of absence of the claims open at the cut-off, over all segments, are near those expected."""
    actual = _total(details, "backtest", "days_actual")
    expected = _total(details, "backtest", "days_expected")
    return gap_check("backtest", actual, expected, details.settings.threshold.backtest)


def _backtest_of_passages(details: FitDetails) -> Check:
    """Passes if the A passages after the cut-off are near the E expected, or differ from them by no more than chance:

        |A − E| ≤ max(threshold × E, 1.96 × √(max(E, 1) × (1 + E / max(B, 1))))

    Floors aside, the variance is that of a Poisson count, E, plus that of a law which rests on B earlier passages,
    E² / B. The check is not tested if E < 5 and A < 10.

    A, E and B are totals over the segments of backtest.csv, where E comes from the law fitted up to the cut-off. The
    threshold is a fraction.
    """
    limit = details.settings.threshold.backtest
    rule = messages.within_or_by_chance(limit)
    actual = _total(details, "backtest", "passages_actual")
    expected = _total(details, "backtest", "passages_expected")
    before = _total(details, "backtest", "passages_before")
    if expected < _FEWEST_PASSAGES and actual < 2 * _FEWEST_PASSAGES:
        return not_tested("backtest_passages", rule)
    # The floors are for a law that has seen no passage, and expects none.
    variance = max(expected, 1) * (1 + expected / max(before, 1))
    tolerance = max(limit * expected, Z95 * np.sqrt(variance))
    finding = messages.actual_against_expected(actual, expected)
    return judged("backtest_passages", rule, finding, passed=abs(actual - expected) <= tolerance)


def _margin(details: FitDetails) -> Check:
    """Passes if the margin covers the 95% quantile of the estimation error of the reserve.

    With an invalidity table, that reserve is incapacity and pending invalidity together. Without one, the margin must
    cover incapacity and passages each alone, which is enough whatever their shares of the reserve.

    A margin that seems enough is not tested if a tail leads to a closing day on which no claim was seen to end.
    """
    rule = messages.MARGIN_COVERS_ERROR
    if _total(details, "open_reserves", "reserve") <= 0:
        return not_tested("margin", rule)
    margin = details.settings.margin
    on_incapacity = _margin_needed(details, error="estimation_error", amounts=["reserve"])
    if _by_segment(details, "open_reserves", "total_error"):
        needed = _margin_needed(details, error="total_error", amounts=["reserve", "pending_invalidity"])
        finding = messages.margin_needed_with_pending_invalidity(margin, needed)
    elif _by_segment(details, "open_reserves", "passages"):
        on_passages = _margin_needed(details, error="passages_error", amounts=["passages"])
        needed = max(on_incapacity, on_passages)
        finding = messages.margin_needed_on_each(margin, on_incapacity, on_passages)
    else:
        needed = on_incapacity
        finding = messages.margin_needed(margin, needed)
    # Passages crowd at the end of rights. Until a claim has got there, the error is understated: a margin can be
    # shown to be too small, but not to be enough.
    end_of_rights_unreached = any(graduation.end_of_rights_unreached for graduation in details.graduations.values())
    if end_of_rights_unreached and margin >= needed:
        return not_tested("margin", rule, messages.END_OF_RIGHTS_UNREACHED)
    return judged("margin", rule, finding, passed=margin >= needed)


def _margin_needed(details: FitDetails, error: str, amounts: list[str]) -> float:
    """The least margin, as a fraction, for some columns of open_reserves.csv whose sum has this standard error:

        needed = 1.645 × √(Σ error²) / Σ amounts

    The sums are over the segments. These are fitted on different claims, so their variances add.
    """
    total = sum(_total(details, "open_reserves", amount) for amount in amounts)
    if total <= 0:
        return 0.0
    standard_error = np.linalg.norm(list(_by_segment(details, "open_reserves", error).values()))
    return MARGIN_ERRORS * float(standard_error / total)
