"""The claims to reserve for."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from sojourn.common.calendar_arrays import OLDEST, YOUNGEST, whole_years
from sojourn.common.days import day_number
from sojourn.common.errors import InputError, quoted
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase
from sojourn.common.segments import Segment, segment_name
from sojourn.records.audit import Audit
from sojourn.records.cells.vocabulary import CAUSES
from sojourn.records.claims.causes import mentions_invalidity
from sojourn.records.claims.dates import check_dates, days_past
from sojourn.records.claims.piled_ends import ends_for_a_reserve
from sojourn.records.claims.segmenting import code_segments, segment_labels
from sojourn.records.duplicates import merge_repeats
from sojourn.records.files.sources import Source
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
)
# The last stoppage often runs a few days past the passage.
_OVERLAP = 31
PAYMENT_FIELDS = ("occurrence_date", "payment_date", "amount")


@dataclass(frozen=True)
class OpenClaims:
    """`rows` has one row per claim open on the valuation date:

    - `claim_id`, its `line`, and `risk` if asked for;
    - `segment`, an index into `segments` as the file names them, and into `laws` as the law does;
    - `start`, `birth` and `invalid_since`, as day numbers or NaN;
    - `seniority` and `deductible`, in days of absence;
    - `benefit` and `annuity`: the daily amounts in incapacity and in invalidity.

    `days_past_date` is how long after the valuation date the file was extracted, where it shows that.
    """

    rows: pd.DataFrame
    segments: tuple[Segment, ...]
    laws: tuple[Segment, ...]
    audit: Audit
    rejected: pd.DataFrame
    notices: tuple[Notice, ...]
    days_past_date: int


def read_open_claims(
    source: Source, by: Sequence[str], known: Collection[Segment], settings: ReserveSettings, needs: Mapping[str, str]
) -> OpenClaims:
    """`needs` names the optional columns that this valuation requires, each with the reason."""
    own = {name: theirs for name, theirs in settings.column.items() if name not in PAYMENT_FIELDS}
    records = Records(source, [*_REQUIRED, *_OPTIONAL, *by], settings.model_copy(update={"column": own}))
    records.require(*_REQUIRED)
    for name, reason in needs.items():
        records.require(name, hint=reason)
    merge_repeats(records, "claim_id")
    labels = segment_labels(records, by)
    required = ["start_date", *(["birth_date"] if "birth_date" in needs else [])]
    days = records.dates(*required, "paid_from", "end_date", "invalidity_date", required=required)
    dates, today = check_dates(records, days, settings.open), day_number(settings.date)
    numbers = records.numbers("daily_benefit", "invalidity_benefit", "days_worked", required=["daily_benefit"])
    for name, values in numbers.items():
        records.reject(values < 0, name, Phrase("{name} is negative", "{name} est négatif", name=name))
    birth, invalid_since = days.get("birth_date", np.full(len(records), np.nan)), days["invalidity_date"]
    dates = ends_for_a_reserve(records, dates, records.in_use & np.isnan(invalid_since), today, settings.piled_ends)
    past_date = days_past(dates, records.in_use, today)
    # An incapacity that has ended with a passage still to come is a certain annuity, valued from tomorrow.
    over = ~dates.is_open & (dates.end <= today)
    invalid_since = np.where((invalid_since <= today) | over, np.minimum(invalid_since, today + 1), np.nan)
    early = Phrase("invalidity_date is before start_date", "invalidity_date précède start_date")
    records.reject(invalid_since < dates.start, "invalidity_date", early)
    age = whole_years(birth, dates.start)
    unlikely = Phrase(
        "the age at entry is not from {a} to {b}",
        "l'âge à l'entrée n'est pas entre {a} et {b} ans",
        a=YOUNGEST,
        b=OLDEST,
    )
    records.reject((age < YOUNGEST) | (age > OLDEST), "birth_date", unlikely)

    future = Phrase("begins after the valuation date", "débute après la date d'inventaire")
    records.set_aside(dates.start > today, "outside", future)
    # An end date up to the passage only closes the incapacity, unless the claimant died or went back to work.
    passed, gone = (
        dates.reasons.where(*CAUSES["invalidity"]),
        dates.reasons.where(*CAUSES["death"], *CAUSES["recovery"]),
    )
    late = dates.end - invalid_since
    ended = over & (~(late <= passed * _OVERLAP) | gone)
    if (unclear := records.in_use & ended & ~gone & (late > 0) & (passed | (late <= _OVERLAP))).any():
        text = Phrase(
            "{n:claim has|claims have} an end_date after the invalidity_date, the first at line {line}. That ends "
            "the claim, so its annuity is NOT valued. If it only ends the incapacity, empty it.",
            "{n:sinistre a|sinistres ont} une end_date postérieure à l'invalidity_date, le premier en ligne {line}. "
            "Elle clôt le sinistre : la rente n'est PAS évaluée. Si elle ne clôt que l'incapacité, videz-la.",
            n=int(unclear.sum()),
            line=str(records.grid.lines[unclear.argmax()]),
        )
        records.notices.append(Notice("ended-invalidity", text, "serious"))
    undated = (
        records.in_use
        & ended
        & np.isnan(invalid_since)
        & dates.reasons.where(*filter(mentions_invalidity, dates.reasons.names))
    )
    if settings.invalidity and undated.any():
        text = Phrase(
            "{n:claim has|claims have} ended in invalidity with no invalidity_date: their annuities are NOT valued.",
            "{n:sinistre s'est terminé|sinistres se sont terminés} en invalidité sans invalidity_date : leurs rentes "
            "ne sont PAS évaluées.",
            n=int(undated.sum()),
        )
        records.notices.append(Notice("undated-invalidity", text, "serious"))
    records.set_aside(ended, "outside", Phrase("closed by the valuation date", "clos à la date d'inventaire"))
    seniority = today - dates.start + 1 - np.nan_to_num(numbers["days_worked"])
    records.reject(
        seniority < 1,
        "days_worked",
        Phrase("days_worked leaves no day of absence", "days_worked ne laisse aucun jour d'arrêt"),
    )
    columns = {
        "claim_id": records.cells("claim_id").to_numpy(),
        "line": records.grid.lines,
        "start": dates.start,
        "birth": birth,
        "invalid_since": invalid_since,
        "seniority": np.nan_to_num(seniority).astype(int),
        # Days at work fall before today, so they bring a first paid day that is still to come closer.
        "deductible": np.nan_to_num(dates.paid_from - today + seniority - 1, nan=settings.deductible).astype(int),
        "benefit": numbers["daily_benefit"],
        "annuity": np.where(
            np.isnan(numbers["invalidity_benefit"]), numbers["daily_benefit"], numbers["invalidity_benefit"]
        ),
    }
    if "risk" in needs:
        columns["risk"] = records.labels("risk", settings.blank_segment).values()
    audit, rejected = records.close()
    if audit.outside:
        text = Phrase(
            "{n:claim is|claims are} not open on {day}, and not valued ({reasons}).",
            "{n:sinistre n'est pas ouvert|sinistres ne sont pas ouverts} au {day}, donc sans provision ({reasons}).",
            n=audit.outside,
            day=settings.date,
            reasons=[rule.reason for rule in audit.rules if rule.fate == "outside"],
        )
        records.notices.append(Notice("not-open", text))
    if not audit.used:
        raise InputError(
            f"{records.name}: no valid claim is open on {settings.date}. Check --date and --open. If end_date is the "
            "last day paid, empty it, or give --piled-ends open."
        )
    if settings.invalidity is None and (invalid := records.in_use & np.isfinite(invalid_since)).any():
        raise InputError(
            f"{records.place('invalidity_date', int(np.argmax(invalid)))}: this claim is in invalidity. Give the "
            "table to value it on with --invalidity."
        )
    used = records.in_use
    codes, segments = code_segments(records, labels, used)
    laws = _laws_of(records, codes, segments, by, known, settings.fallback)
    rows = pd.DataFrame({name: values[used] for name, values in columns.items()} | {"segment": codes})
    return OpenClaims(rows, segments, laws, audit, rejected, tuple(records.notices), past_date)


def _laws_of(
    records: Records,
    codes: np.ndarray,
    segments: Sequence[Segment],
    by: Sequence[str],
    known: Collection[Segment],
    fallback: Mapping[str, str],
) -> tuple[Segment, ...]:
    levels = {name: {segment[position] for segment in known} for position, name in enumerate(by)}
    for name, value in fallback.items():
        if value not in levels.get(name, ()):
            raise InputError(
                f"--fallback {name}={value}: the law has no such value. It is by {quoted(by) or 'nothing'}."
            )
    laws = []
    for code, segment in enumerate(segments):
        pairs = list(zip(by, segment, strict=True))
        law = tuple(value if value in levels[name] else fallback.get(name, value) for name, value in pairs)
        if law not in known:
            column = next((name for name, value in zip(by, law, strict=True) if value not in levels[name]), by[-1])
            row = int(np.flatnonzero(records.in_use)[np.argmax(codes == code)])
            raise InputError(
                f"{records.place(column, row)} makes the unknown segment '{segment_name(segment)}'. The law has "
                f"{quoted(map(segment_name, known))}. Correct the file, refit, or give --fallback {column}=VALUE."
            )
        if law != segment:
            text = Phrase(
                "{name} is unknown to the law: its claims ({n}) are valued as {other}.",
                "{name} est inconnu de la loi : ses sinistres ({n}) sont évalués comme {other}.",
                name=segment_name(segment),
                other=segment_name(law),
                n=int((codes == code).sum()),
            )
            records.notices.append(Notice("fallback", text))
        laws.append(law)
    return tuple(laws)
