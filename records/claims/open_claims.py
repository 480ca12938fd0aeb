"""The claims to reserve for: those of a file that are open on the valuation date. See docs/reserves.md.

Dates are day numbers, and NaN where the file has none. Every array has one value for each row of the file, until the
last step keeps the rows that are still in use.
"""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from sojourn.common.calendar_arrays import OLDEST, YOUNGEST, whole_years
from sojourn.common.days import day_number
from sojourn.common.notices import Notice
from sojourn.common.phrases import Text
from sojourn.common.segments import Segment
from sojourn.records.audit import Audit
from sojourn.records.cells.vocabulary.claims import CAUSES
from sojourn.records.claims.bare_years import read_dates
from sojourn.records.claims.causes import mentions_invalidity
from sojourn.records.claims.dates import ClaimDates, check_dates, days_until_extract
from sojourn.records.claims.fallback import law_of_each_segment
from sojourn.records.claims.messages import open_claims as messages
from sojourn.records.claims.piled_ends import ends_for_a_reserve
from sojourn.records.claims.round_off import snapped_days
from sojourn.records.claims.segmenting import code_segments, segment_labels
from sojourn.records.claims.selection import lost_benefit_notices
from sojourn.records.claims.snapshots import keep_one_row_each
from sojourn.records.claims.stand_ins import STAND_INS, deductible_days, last_days, take_return_as_end
from sojourn.records.claims.statuses import STATUS, reserve_status_notices
from sojourn.records.claims.units import check_benefit_unit
from sojourn.records.files.sources import Sources
from sojourn.records.messages.reasons import negative
from sojourn.records.reader import Records
from sojourn.settings.reserves import ReserveSettings

_REQUIRED = ("claim_id", "start_date", "daily_benefit")
_OPTIONAL = (
    "paid_from",
    "end_date",
    "exit_reason",
    "days_worked",
    "birth_date",
    "risk",
    "invalidity_date",
    "invalidity_benefit",
    *STAND_INS,
    STATUS,
)
# The columns of the file of payments, which shares --column with the file of claims.
PAYMENT_FIELDS = ("occurrence_date", "payment_date", "amount")
# The last stoppage often runs past the passage into invalidity, by up to a month.
_OVERLAP_DAYS = 31


@dataclass(frozen=True)
class OpenClaims:
    """The claims that are open on the valuation date.

    Attributes:
        rows: One row for each claim, with these columns:
            `claim_id`, and its `line` in the file;
            `start` and `birth`, as day numbers (the birth is NaN unless the valuation needs it);
            `invalid_since`, the first day of the annuity, or NaN for a claim in incapacity;
            `seniority` and `deductible`, in days of absence;
            `benefit` and `annuity`, the daily amounts in incapacity and in invalidity;
            `risk`, if the valuation needs it;
            `segment`, an index into both `segments` and `laws`.
        segments: The segments as the file names them.
        laws: For each of those, the segment of the law on which it is valued.
        audit: Where every row of the file went.
        rejected: The invalid rows, as in rejected.csv.
        notices: What the user must know of the file.
        days_past_date: The days from the valuation date to the extraction of the file; 0 if the file does not show it.
    """

    rows: pd.DataFrame
    segments: tuple[Segment, ...]
    laws: tuple[Segment, ...]
    audit: Audit
    rejected: pd.DataFrame
    notices: tuple[Notice, ...]
    days_past_date: int


@dataclass(frozen=True)
class _Fields:
    """The dates on each row of the file."""

    dates: ClaimDates
    birth: np.ndarray
    invalidity_date: np.ndarray


@dataclass(frozen=True)
class _Numbers:
    """The numbers on each row of the file. Both benefits are daily amounts, and `days_worked` are days back at work."""

    daily_benefit: np.ndarray
    invalidity_benefit: np.ndarray
    days_worked: np.ndarray


def read_open_claims(
    source: Sources, by: Sequence[str], known: Collection[Segment], settings: ReserveSettings, needs: Mapping[str, Text]
) -> OpenClaims:
    """Read a file of claims, and keep those that are open on the valuation date.

        seniority  = valuation date − start date + 1 − days worked
        deductible = seniority + (first paid day − valuation date) − 1, or else `deductible_days`, or `--deductible`
        annuity    = `invalidity_benefit`, or else `daily_benefit`

    The first two are in days of absence, and the amounts are daily. `invalid_since` is the first day of the annuity, or
    NaN for a claim in incapacity. Claims that begin after the valuation date are left out, as are those that ended by
    then with no annuity running. End dates that pile up just before that date may be read as last days paid, and their
    claims as open. A seniority under 1 rejects the row.

    Args:
        source: The file, or a DataFrame.
        by: The columns by which the law is segmented.
        known: The segments of the law.
        settings: The valuation date, and how to read the file.
        needs: The optional columns that this valuation requires, each with the reason.
    """
    today = day_number(settings.date)
    records = _open_file(source, by, settings, needs)
    labels = segment_labels(records, by)
    fields = _read_fields(records, settings.open, with_birth="birth_date" in needs)

    # The end date of a claim that has passed into invalidity is a true one, so it is never part of a pile.
    in_incapacity = records.in_use & np.isnan(fields.invalidity_date)
    fields = replace(fields, dates=ends_for_a_reserve(records, fields.dates, in_incapacity, today, settings.piled_ends))
    days_past_date = days_until_extract(fields.dates, records.in_use, today)

    invalid_since = _first_day_of_annuity(fields, today)
    _reject_impossible_dates(records, fields, invalid_since)
    not_begun = fields.dates.start > today
    records.set_aside(not_begun, "outside", messages.NOT_BEGUN)
    has_ended = _set_closed_claims_aside(records, fields.dates, invalid_since, settings)
    # A claim that ended within its deductible has no benefit, so the numbers are asked of the open claims alone.
    numbers = _read_numbers(records)
    seniority = _seniority(fields.dates.start, numbers.days_worked, today)
    records.reject(seniority < 1, "days_worked", messages.NO_DAY_OF_ABSENCE)

    columns = _columns(records, fields, numbers, invalid_since, seniority, settings)
    if "risk" in needs:
        columns["risk"] = records.labels("risk", settings.blank_segment).values()
    audit, rejected = records.close()
    _check_what_is_left(records, audit, invalid_since, settings)
    records.notices += reserve_status_notices(records, fields.dates, in_incapacity=np.isnan(invalid_since))
    check_benefit_unit(records, "daily_benefit", numbers.daily_benefit)
    check_benefit_unit(records, "invalidity_benefit", numbers.invalidity_benefit, daily=numbers.daily_benefit)
    records.notices += lost_benefit_notices(records, numbers.daily_benefit, may_be_open=~not_begun & ~has_ended)

    in_use = records.in_use
    segment_codes, segments = code_segments(records, labels, in_use)
    laws = law_of_each_segment(records, segment_codes, segments, by, known, settings.fallback)
    rows = {name: values[in_use] for name, values in columns.items()}
    return OpenClaims(
        rows=pd.DataFrame({**rows, "segment": segment_codes}),
        segments=segments,
        laws=laws,
        audit=audit,
        rejected=rejected,
        notices=tuple(records.notices),
        days_past_date=days_past_date,
    )


def _columns(
    records: Records,
    fields: _Fields,
    numbers: _Numbers,
    invalid_since: np.ndarray,
    seniority: np.ndarray,
    settings: ReserveSettings,
) -> dict[str, np.ndarray]:
    """The columns of `OpenClaims.rows` but the risk and the segment, for every row of the file."""
    today = day_number(settings.date)
    deductible = _deductible(fields.dates.paid_from, seniority, today, settings.deductible)
    days_given = deductible_days(records)
    if days_given is not None:
        deductible = np.nan_to_num(days_given, nan=settings.deductible).astype(int)
    return {
        "claim_id": records.cells("claim_id").to_numpy(),
        "line": records.grid.lines,
        "start": fields.dates.start,
        "birth": fields.birth,
        "invalid_since": invalid_since,
        "seniority": np.nan_to_num(seniority).astype(int),
        "deductible": deductible,
        "benefit": numbers.daily_benefit,
        "annuity": np.where(np.isnan(numbers.invalidity_benefit), numbers.daily_benefit, numbers.invalidity_benefit),
    }


def _open_file(source: Sources, by: Sequence[str], settings: ReserveSettings, needs: Mapping[str, Text]) -> Records:
    """The file, once it is known to have the columns that are needed, and with one row for each claim."""
    claim_columns = {name: header for name, header in settings.column.items() if name not in PAYMENT_FIELDS}
    records = Records(source, [*_REQUIRED, *_OPTIONAL, *by], settings.model_copy(update={"column": claim_columns}))
    records.require(*_REQUIRED)
    for name, reason in needs.items():
        records.require(name, hint=reason)
    take_return_as_end(records)
    records.unread.as_of = day_number(settings.date)
    if not settings.invalidity:
        records.unread.ignore("invalidity_benefit")
    keep_one_row_each(records, "claim_id", is_a_stock=True)
    return records


def _read_fields(records: Records, open_reasons: tuple[str, ...], *, with_birth: bool) -> _Fields:
    """Read the dates, and reject the rows where one is missing or unreadable.

    A birth date that the valuation does not need is not read, so that a bad one costs no claim.
    """
    required = ["start_date", "birth_date"] if with_birth else ["start_date"]
    days = read_dates(records, *required, "paid_from", "end_date", "invalidity_date", required=required)
    days["end_date"] = last_days(records, days["end_date"])
    return _Fields(
        dates=check_dates(records, days, open_reasons),
        birth=days["birth_date"] if with_birth else np.full(len(records), np.nan),
        invalidity_date=days["invalidity_date"],
    )


def _read_numbers(records: Records) -> _Numbers:
    """Read the numbers, and reject the rows where one is unreadable or negative, or the daily benefit is missing."""
    numbers = records.numbers("daily_benefit", "invalidity_benefit", "days_worked", required=["daily_benefit"])
    if "days_worked" in records:
        numbers["days_worked"] = snapped_days(records, "days_worked", numbers["days_worked"])
    for name, values in numbers.items():
        records.reject(values < 0, name, negative(name))
    return _Numbers(**numbers)


def _seniority(start: np.ndarray, days_worked: np.ndarray, today: int) -> np.ndarray:
    """The days of absence of each claim so far. Its first day and the valuation date both count:

        seniority = valuation date − start date + 1 − days worked

    An empty `days_worked` counts as none.
    """
    return today - start + 1 - np.nan_to_num(days_worked)


def _deductible(paid_from: np.ndarray, seniority: np.ndarray, today: int, default: int) -> np.ndarray:
    """The days of absence that come before the first paid day; `default` for a claim with no `paid_from`.

        deductible = max(0, seniority + (first paid day − valuation date) − 1)

    It is counted from the valuation date, and not from the start, because the days worked all lie before that date:
    they shorten the absence that precedes a first paid day that is still to come. If that day is past, the days worked
    may have followed it, but the deductible is over either way.
    """
    days_before_payment = paid_from - today + seniority - 1
    return np.nan_to_num(np.maximum(days_before_payment, 0), nan=default).astype(int)


def _first_day_of_annuity(fields: _Fields, today: int) -> np.ndarray:
    """The day from which each claim is valued as an invalidity; NaN for a claim that is valued as an incapacity.

    - A passage on or before the valuation date counts from its own date.
    - A later passage counts from tomorrow if the incapacity has already ended, since the annuity is then certain.
    - Any other later passage is ignored, since it was not known on the valuation date.

    Days are day numbers, and `today` is the valuation date. `ended_by` marks the closed claims whose last day is on or
    before it.
    """
    has_passed = fields.invalidity_date <= today
    is_certain = has_passed | fields.dates.ended_by(today)
    return np.where(is_certain, np.minimum(fields.invalidity_date, today + 1), np.nan)


def _reject_impossible_dates(records: Records, fields: _Fields, invalid_since: np.ndarray) -> None:
    records.reject(invalid_since < fields.dates.start, "invalidity_date", messages.INVALIDITY_BEFORE_START)
    age_at_entry = whole_years(fields.birth, fields.dates.start)
    records.reject((age_at_entry < YOUNGEST) | (age_at_entry > OLDEST), "birth_date", messages.IMPLAUSIBLE_AGE)


def _set_closed_claims_aside(
    records: Records, dates: ClaimDates, invalid_since: np.ndarray, settings: ReserveSettings
) -> np.ndarray:
    """Leave out the claims that ended by the valuation date, and warn where an annuity may be lost with them.

    Returns the mask of the rows that had ended, be they in use or not.

    An end date may close the incapacity alone, and leave an annuity running. That is so when the claimant has neither
    died nor gone back to work, and

        end date ≤ first day of the annuity,  or up to 31 days later if the exit reason is invalidity.
    """
    reason_is_invalidity = dates.reasons.where(*CAUSES["invalidity"])
    died_or_recovered = dates.reasons.where(*CAUSES["death"], *CAUSES["recovery"])
    # NaN for a claim with no annuity, which then fails every comparison.
    days_after_passage = dates.end - invalid_since
    days_allowed = np.where(reason_is_invalidity, _OVERLAP_DAYS, 0)
    annuity_runs = (days_after_passage <= days_allowed) & ~died_or_recovered
    has_ended = dates.ended_by(day_number(settings.date)) & ~annuity_runs
    closed = records.in_use & has_ended

    # An end that meets only one of the two conditions, on its reason or on its delay, could be read either way.
    ends_after_passage = closed & ~died_or_recovered & (days_after_passage > 0)
    ambiguous = ends_after_passage & (reason_is_invalidity | (days_after_passage <= _OVERLAP_DAYS))
    if ambiguous.any():
        first_line = records.line(int(ambiguous.argmax()))
        records.notices.append(messages.ended_invalidity(int(ambiguous.sum()), first_line))

    words_for_invalidity = [word for word in dates.reasons.names if mentions_invalidity(word)]
    undated = closed & np.isnan(invalid_since) & dates.reasons.where(*words_for_invalidity)
    if settings.invalidity and undated.any():
        records.notices.append(messages.undated_invalidity(int(undated.sum())))
    records.set_aside(closed, "outside", messages.CLOSED)
    return has_ended


def _check_what_is_left(records: Records, audit: Audit, invalid_since: np.ndarray, settings: ReserveSettings) -> None:
    """Say how many claims are not valued. Refuse a file that has none to value, or an annuity that has no table."""
    not_open = [rule for rule in audit.rules if rule.reason in (messages.NOT_BEGUN, messages.CLOSED)]
    if not_open:
        records.notices.append(messages.not_open(not_open, settings.date))
    if not audit.used:
        raise messages.nothing_to_value(records.name, settings.date)
    in_invalidity = records.in_use & np.isfinite(invalid_since)
    if settings.invalidity is None and in_invalidity.any():
        first_row = int(np.argmax(in_invalidity))
        raise messages.invalidity_without_table(records.place("invalidity_date", first_row))
