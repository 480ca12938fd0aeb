"""Settings of `sojourn maintenance`."""

from pathlib import Path
from typing import Annotated, Literal, NamedTuple, Self

from pydantic import BeforeValidator, model_validator

from sojourn.common.days import YEAR
from sojourn.settings.base import Repeated, option
from sojourn.settings.flag_values import Day, Names, NameValue, Rate, Values, number_or_text_between
from sojourn.settings.labelling import Labelled
from sojourn.settings.messages import maintenance as messages
from sojourn.settings.messages.parsing import flag
from sojourn.settings.reading import Reading
from sojourn.settings.selectors import NumberBySegment, NumbersBySegment
from sojourn.settings.shared_help import PILED_ENDS, TABLE_MONTH
from sojourn.settings.thresholds import Thresholds

Method = Literal["exact", "grouped", "actuarial"]
Cause = Literal["recovery", "invalidity", "death", "other"]
Graduation = Literal["whittaker", "moving-average"]
HalfLife = Annotated[float, BeforeValidator(number_or_text_between(0.25, 50, messages.not_a_half_life))]

_AGE_FIELDS = ("birth_date", "entry_age")
_FIELDS = (
    "entry", "exit", "event", "weight", "start_date", "end_date", "paid_from", "claim_id", *_AGE_FIELDS,
    "daily_benefit",
)  # fmt: skip
# A segment cannot be named after a field that is read, or after a column that it would stand beside in a table.
RESERVED = (
    *_FIELDS, "period", "day", "survivors", "exits", "claims", "valued", "reserve", "best_estimate", "incapacity",
    "pending_invalidity", "invalidity",
)  # fmt: skip

# The panels of `--help`.
_LAW = "The raw law"
_ROWS = "Claims from stoppage rows"
_GRADUATION = "Graduation"
_DOSSIER = "The dossier"


class _Prerequisite(NamedTuple):
    """A setting without which some others have no effect.

    Attributes:
        key: The setting that is needed.
        is_met: Whether it is given as it must be.
        needed_by: The settings that need it.
        value: The value that it must have, if not any.
    """

    key: str
    is_met: bool
    needed_by: tuple[str, ...]
    value: str = ""


class MaintenanceSettings(Reading, Labelled):
    """How a maintenance law is fitted, graduated and checked. See docs/raw-laws.md and docs/graduation.md."""

    by: Names = option((), "Fit one law for each combination of these columns.", metavar="A,B", panel=_LAW)
    method: Method = option(
        "exact",
        "exact: daily product-limit. grouped: entrants count from the start of their period. actuarial: entrants and "
        "censored claims count for half a period.",
        metavar="NAME",
        panel=_LAW,
    )
    period: int = option(30, "Days in a period of the table.", metavar="DAYS", panel=_LAW, ge=1, le=3660)
    open: Values = option((), "An exit reason that means still open. Repeatable.", metavar="VALUE", panel=_LAW)
    observed_from: Day | None = option(None, "First day observed; claims are truncated.", metavar="DATE", panel=_LAW)
    observed_to: Day | None = option(None, "Last day observed; claims are censored.", metavar="DATE", panel=_LAW)
    piled_ends: Literal["open", "closed"] | None = option(None, PILED_ENDS, panel=_LAW)
    half_life: HalfLife | None = option(
        None,
        "Add a law called recent, in which a claim's weight halves every so many years. A trend adds it, with 1.",
        metavar="YEARS",
        panel=_LAW,
    )
    from_day: int = option(
        0, "Fit the law of the claims that last beyond this day.", metavar="DAY", panel=_LAW, ge=0, le=36_600
    )
    day_zero_only: bool = option(False, "Fit only on the claims seen from their first day.", panel=_LAW)
    entry_test: bool = option(True, "Test whether entry is independent of exit.", panel=_LAW)
    min_at_risk: int = option(30, "Warn where fewer claims are at risk.", metavar="N", panel=_LAW, ge=1)

    causes: bool = option(False, "Split exits by cause: exit_reason, or event coded 0, 1, 2…", panel=_LAW)
    cause: Annotated[dict[str, Cause], NameValue, Repeated()] = option(
        {},
        "Say that an exit reason is recovery, invalidity, death or other. Repeatable.",
        metavar="REASON=KIND",
        panel=_LAW,
    )

    stoppages: bool = option(False, "Each row is one stoppage: build the claims first.", panel=_ROWS)
    secondary: bool = option(True, "Count the days of secondary risks in their claim.", panel=_ROWS)
    secondary_risks: Names = option(("DO", "MTT"), "The risks that extend another.", metavar="A,B", panel=_ROWS)
    requalifications: Names = option(
        ("MAL", "LM", "LD"), "Risks of which each may be requalified as a later one.", metavar="A,B,C", panel=_ROWS
    )

    graduate: Graduation | None = option(
        None,
        "whittaker (implied by the other flags here, and by --dossier) or moving-average.",
        metavar="NAME",
        panel=_GRADUATION,
    )
    smoothing: float | None = option(
        None, "Smoothing along seniority; by REML if absent.", metavar="LAMBDA", panel=_GRADUATION, ge=1e-4, le=1e7
    )
    breaks: NumbersBySegment = option(
        (), "Periods that keep their own rate: 13,37 or LM:37. Repeatable.", metavar="[SEG:]K", panel=_GRADUATION
    )
    window: int = option(2, "Periods in the moving average.", metavar="N", panel=_GRADUATION, ge=2, le=24)
    by_age: bool = option(False, "Also graduate by age at entry and seniority; needs birth_date.", panel=_GRADUATION)
    age_smoothing: float | None = option(
        None, "Smoothing along age; by REML if absent.", metavar="LAMBDA", panel=_GRADUATION, ge=1e-4, le=1e7
    )
    min_age: int = option(20, "Younger claimants join this age.", metavar="AGE", panel=_GRADUATION, ge=15, le=74)
    max_age: int = option(66, "Older claimants join this age.", metavar="AGE", panel=_GRADUATION, ge=15, le=74)
    max_duration: NumberBySegment = option(
        (), "The day on which every claim ends: 1095 or LD:1825. Repeatable.", metavar="[SEG:]DAY", panel=_GRADUATION
    )
    tail: Literal["exponential", "weibull"] | None = option(
        None, "Close the law with an exponential or weibull tail.", metavar="NAME", panel=_GRADUATION
    )
    tail_from: NumberBySegment = option(
        (),
        "The tail replaces the rates from this period; by default it follows the data.",
        metavar="[SEG:]K",
        panel=_GRADUATION,
    )
    reference: Path | None = option(
        None, "A table to compare with, in the BCAC layout.", metavar="FILE", panel=_GRADUATION
    )
    table_month: float = option(YEAR / 12, TABLE_MONTH, metavar="DAYS", panel=_GRADUATION, ge=28, le=31)
    reference_age: int | None = option(
        None, "The reference's row to use when there is no birth_date.", metavar="AGE", panel=_GRADUATION, ge=0, le=120
    )
    position: bool = option(False, "Position thin segments on the reference, by credibility.", panel=_GRADUATION)
    full_credibility: int = option(1082, "Exits for full credibility.", metavar="N", panel=_GRADUATION, ge=1)
    seed: int = option(0, "Seed of the draws that carry estimation error.", metavar="N", panel=_GRADUATION, ge=0)

    dossier: bool = option(
        False, "Run every test and check, and write the report as a certification dossier.", panel=_DOSSIER
    )
    factors: Names = option(
        (), "More columns to test as factors, beside segments and age.", metavar="A,B", panel=_DOSSIER
    )
    merge_within: float = option(
        0.1, "Propose to merge segments whose laws are this close.", metavar="SHARE", panel=_DOSSIER, ge=0
    )
    backtest_years: int = option(2, "Latest years held out; 0 for none.", metavar="N", panel=_DOSSIER, ge=0, le=30)
    rate: Rate = option(0.0, "Discount rate of the reserves compared.", metavar="RATE", panel=_DOSSIER)
    margin: float = option(
        0.0, "Prudence margin on reserves, as a fraction.", metavar="SHARE", panel=_DOSSIER, ge=0, le=1
    )
    invalidity: Path | None = option(
        None, "Judge the margin with pending invalidity, valued on this table.", metavar="FILE", panel=_DOSSIER
    )
    age_limit: float | None = option(
        None,
        "Age at which those invalidity annuities stop; by default, the table's.",
        metavar="AGE",
        panel=_DOSSIER,
        ge=40,
        le=80,
    )
    threshold: Annotated[Thresholds, NameValue, Repeated()] = option(
        Thresholds(),
        f"Set a check's threshold: {', '.join(Thresholds.model_fields)}.",
        metavar="NAME=VALUE",
        panel=_DOSSIER,
    )

    @property
    def graduation(self) -> Graduation | None:
        """The graduation to do: the one asked for, or Whittaker-Henderson where another setting implies one."""
        if self.graduate:
            return self.graduate
        implying = (self.dossier, self.smoothing, self.breaks, self.by_age, self.max_duration, self.tail, self.position)
        return "whittaker" if any(implying) else None

    def with_whittaker(self, flag_name: str) -> str:
        """What to add to these settings for a flag that only Whittaker-Henderson graduation takes."""
        if self.graduate == "moving-average":
            return f"--graduate whittaker {flag_name}"
        return flag_name

    def needing_dates(self) -> list[str]:
        """The flags in use that mean nothing on a file of durations."""
        keys = ("observed_from", "observed_to", "open", "piled_ends", "half_life", "stoppages")
        return [flag(key) for key in keys if getattr(self, key)]

    @model_validator(mode="after")
    def _check_together(self) -> Self:
        self._check_ranges()
        self._refuse_settings_without_effect()
        self._check_column_names()
        return self

    def _check_ranges(self) -> None:
        if self.observed_from and self.observed_to and self.observed_from > self.observed_to:
            raise messages.observation_reversed()
        if self.method != "exact" and self.from_day % self.period != 0:
            raise messages.from_day_inside_a_period(self.method, self.period)
        if self.min_age > self.max_age:
            raise messages.ages_reversed()

    def _refuse_settings_without_effect(self) -> None:
        """A setting that would be ignored is refused, since its user believes that it applies."""
        if self.reference and not (self.dossier or self.position):
            raise messages.unused_reference()
        fields = type(self).model_fields
        for prerequisite in self._prerequisites():
            if prerequisite.is_met:
                continue
            for key in prerequisite.needed_by:
                if getattr(self, key) != fields[key].default:
                    raise messages.without_effect(key, prerequisite.key, prerequisite.value)

    def _prerequisites(self) -> list[_Prerequisite]:
        """In the order in which they are checked."""
        is_moving_average = self.graduate == "moving-average"
        of_dossier = ("factors", "merge_within", "backtest_years", "rate", "margin", "threshold", "invalidity")
        return [
            _Prerequisite("stoppages", self.stoppages, needed_by=("secondary", "secondary_risks", "requalifications")),
            _Prerequisite(
                "graduate", not is_moving_average, needed_by=("smoothing", "by_age", "breaks"), value="whittaker"
            ),
            _Prerequisite("graduate", is_moving_average, needed_by=("window",), value="moving-average"),
            _Prerequisite("by_age", self.by_age, needed_by=("age_smoothing",)),
            _Prerequisite("tail", self.tail is not None, needed_by=("tail_from",)),
            _Prerequisite(
                "reference", self.reference is not None, needed_by=("position", "reference_age", "table_month")
            ),
            _Prerequisite("dossier", self.dossier, needed_by=of_dossier),
            _Prerequisite("invalidity", self.invalidity is not None, needed_by=("age_limit",)),
        ]

    def _check_column_names(self) -> None:
        for name in self.factors:
            if name in _AGE_FIELDS or self.factors.count(name) > 1:
                raise messages.factor_tested_already(name)
            self._refuse_reserved_name("factors", name)
        for name in self.by:
            self._refuse_reserved_name("by", name)
            if self.by.count(name) > 1:
                raise messages.segment_column_twice(name)

    def _refuse_reserved_name(self, key: str, name: str) -> None:
        if name not in RESERVED:
            return
        # A column that is given another name is no longer read as its field, unless --column also says that it is.
        would_lose_field = name in _FIELDS and name not in self.column
        raise messages.reserved_name(key, name, self.column.get(name) or name, keep_field=would_lose_field)
