"""Settings of `sojourn transitions` and `sojourn simulate`."""

from pathlib import Path
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, BeforeValidator, model_validator

from sojourn.settings.base import Repeated, option
from sojourn.settings.flag_values import Day, Names, NameValue, Values
from sojourn.settings.labelling import Labelled
from sojourn.settings.messages import careers as messages
from sojourn.settings.reading import Reading
from sojourn.settings.terms import parse_factor, parse_terms, split_outside

# The laws of the civil-service model, beside that of positions.
CivilLaw = Literal["invalidity", "birth", "elsewhere", "grade", "part_time", "active_category"]

# The panels of `--help`.
_PANEL = "The panel"
_MODEL = "The logits"
_CIVIL = "The civil-service model"
_RUN = "The simulation"


def _check_terms(text: str) -> str:
    """The terms are kept as text, which is how a bundle records them."""
    parse_terms(text)
    return text


def _split_segments(value: object) -> object:
    """The columns and bands of `--by`, one an item. A comma inside band(age, 35, 50) does not end an item."""
    items = [value] if isinstance(value, str) else value
    if not isinstance(items, list | tuple):
        return value
    segments = [part for item in items for part in split_outside(str(item), ",") if part]
    factors = [parse_factor(segment) for segment in segments]
    for factor in factors:
        if factor.form not in ("plain", "levels", "band") or factor.power > 1:
            raise messages.not_a_segment()
    if len({factor.name for factor in factors}) < len(factors):
        raise messages.segment_column_twice()
    return segments


def _join_with_commas(value: object) -> object:
    """A study may give as a list what a flag gives as A,B."""
    return ",".join(map(str, value)) if isinstance(value, list | tuple) else value


def _as_text(value: object) -> str:
    return str(value)


Terms = Annotated[str, AfterValidator(_check_terms)]
Segments = Annotated[tuple[str, ...], BeforeValidator(_split_segments), Repeated()]
Destinations = Annotated[str, BeforeValidator(_join_with_commas)]
# A period as the panel spells it. TOML reads a year as a number, and a day as a date.
Period = Annotated[str, BeforeValidator(_as_text)]


class PanelReading(Reading):
    """How a file of states by person and period is read."""

    frequency: Literal["month", "quarter", "year"] | None = option(
        None, "The length of a period that is only a number, or that spells are cut into (quarter).", panel=_PANEL
    )
    observed_to: Day | None = option(None, "The day up to which open spells are known.", metavar="DATE", panel=_PANEL)


class TransitionSettings(PanelReading, Labelled):
    """How the logits of transitions between states are fitted. See docs/transitions.md."""

    states: Names = option((), "The states that exist; a row in any other is rejected.", metavar="A,B", panel=_PANEL)
    from_period: Period | None = option(
        None, "Fit from this period; earlier ones give history.", metavar="PERIOD", panel=_PANEL
    )
    to_period: Period | None = option(None, "Leave out later periods.", metavar="PERIOD", panel=_PANEL)

    terms: Terms | None = option(
        None, 'The covariates, as in "male + age + log(duration)".', metavar="TERMS", panel=_MODEL
    )
    by: Segments = option((), "Fit apart by these columns, or bands of them.", metavar="A,B", panel=_MODEL)
    origin: Values = option(
        (), "Fit only the transitions out of this state. Repeatable.", metavar="STATE", panel=_MODEL
    )
    order: Annotated[dict[str, Destinations], NameValue, Repeated()] = option(
        {}, "The first destinations tried out of a state. Repeatable.", metavar="STATE=A,B", panel=_MODEL
    )
    cluster: bool = option(False, "Cluster standard errors by person.", panel=_MODEL)
    min_events: int = option(
        10, "An equation whose rarer outcome is seen less often is thin.", metavar="N", panel=_MODEL, ge=0
    )
    hold_out: int | None = option(
        None,
        "Last periods on which a fit without them is tested; by default, a fifth.",
        metavar="N",
        panel=_MODEL,
        ge=0,
    )

    model: Literal["panel", "civil-service"] = option(
        "panel", "panel: one law of states. civil-service: all the laws of a career.", panel=_CIVIL
    )
    grids: Path | None = option(
        None, "Pay grids. The shipped ones are mostly illustrative.", metavar="FILE", panel=_CIVIL
    )
    law_terms: Annotated[dict[CivilLaw, Terms], NameValue, Repeated()] = option(
        {}, "Other terms for one law; --terms is for positions. Repeatable.", metavar="LAW=TERMS", panel=_CIVIL
    )

    @model_validator(mode="after")
    def _check_together(self) -> Self:
        if self.model == "panel" and (self.grids or self.law_terms):
            raise messages.civil_service_only()
        if self.model != "panel" and (self.origin or self.states):
            raise messages.not_for_civil_service()
        return self


class SimulateSettings(PanelReading):
    """How careers are drawn from fitted laws of transition."""

    start: Period | None = option(
        None, "Start from those seen in this period; by default, the last.", metavar="PERIOD", panel=_RUN
    )
    periods: int | None = option(
        None,
        "Periods to simulate; by default, the rest of the file, or until everybody is 70.",
        metavar="N",
        panel=_RUN,
        ge=1,
        le=1200,
    )
    copies: int = option(
        1,
        "Simulate each person this many times, each with a part of the weight.",
        metavar="N",
        panel=_RUN,
        ge=1,
        le=10_000,
    )
    seed: int = option(0, "Seed of the draws.", metavar="N", panel=_RUN, ge=0, lt=2**63)
    align: Path | None = option(None, "Yearly targets: event, year, count.", metavar="FILE", panel=_RUN)
    careers: bool = option(True, "Write careers.parquet, with a row for each person and period.", panel=_RUN)

    grids: Path | None = option(None, "Other pay grids than the bundle's.", metavar="FILE", panel=_CIVIL)
    entrants: float | None = option(
        None, "Entrants a year; by default, at the rate seen in the fit.", metavar="N", panel=_CIVIL, ge=0, le=1e7
    )
    exit_age: float = option(
        64.0, "Age at which people leave the payroll figures.", metavar="AGE", panel=_CIVIL, ge=50, le=70
    )
