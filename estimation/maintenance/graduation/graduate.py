"""The steps that make the graduated laws of one segment. See docs/graduation.md.

Each step treats the law for all ages, and then the law by age if there is one. They share one stream of random numbers,
so the order of the steps is part of the result.
"""

import zlib
from dataclasses import dataclass, replace

import numpy as np

from sojourn.bundle.curves import Curve
from sojourn.common.phrases import Text
from sojourn.common.segments import Segment, segment_name
from sojourn.estimation.maintenance.graduation import messages
from sojourn.estimation.maintenance.graduation.closing import (
    ClosingPassages,
    closed,
    closing_passages,
    share_factor_before_closing,
    with_share_scaled,
)
from sojourn.estimation.maintenance.graduation.diagnostics import graduation_notices
from sojourn.estimation.maintenance.graduation.experience import Experience, experience, likely_breaks
from sojourn.estimation.maintenance.graduation.laws import Graduated, Graduation
from sojourn.estimation.maintenance.graduation.passages import (
    draw_share_factors,
    graduate_shares,
    with_passages,
    with_share_factors,
)
from sojourn.estimation.maintenance.graduation.periods import Periods, period_of, periods_to_graduate
from sojourn.estimation.maintenance.graduation.reference import Position, Reference, fit_position, positioned_curve
from sojourn.estimation.maintenance.graduation.smoothing import moving_average_curve, smoothed_curve
from sojourn.estimation.maintenance.graduation.tails import Tail, fit_tail, with_tail
from sojourn.estimation.maintenance.raw import RawLaw
from sojourn.estimation.whittaker import whittaker
from sojourn.records.claims.spells import Spells
from sojourn.settings.maintenance import MaintenanceSettings
from sojourn.settings.selectors import number_for, numbers_for

# The likely values of a law that the bundle keeps, for the estimation error of reserves.
DRAWS = 400
DRAWS_BY_AGE = 200
_MOST_PERIODS = 1_500
_MOST_CELLS = 25_000


@dataclass(frozen=True)
class _Inputs:
    """What every step reads.

    Attributes:
        settings: The settings of the fit.
        max_duration: The segment's --max-duration, in days, if it has one.
        tail_from: Its --tail-from, as a period, if it has one.
        invalidity: The code of the cause that is a passage into invalidity, if the fit has one.
        periods: The periods that are graduated.
        spells: The segment's claims.
        within_periods: The same, censored at the end of those periods.
        experiences: Their exits and exposure for all ages, then by age if that is asked for.
        earlier_by_age: A law by age whose smoothing is taken over, which spares the search for it.
        random: The segment's random numbers.
    """

    settings: MaintenanceSettings
    max_duration: int | None
    tail_from: int | None
    invalidity: int | None
    periods: Periods
    spells: Spells
    within_periods: Spells
    experiences: list[Experience]
    earlier_by_age: Graduated | None
    random: np.random.Generator

    @property
    def pooled(self) -> Experience:
        """The experience for all ages."""
        return self.experiences[0]

    def smoothing_model(self, observed: Experience) -> Graduated | None:
        """The earlier law whose smoothing this experience takes over. Only an experience by age has one."""
        return None if observed.ages is None else self.earlier_by_age


@dataclass(frozen=True)
class _OpenLaws:
    """The laws before they are closed.

    Attributes:
        laws: The law for all ages, then the one by age if there is one.
        share_experience: The exits for all ages on which the shares of passages were graduated.
        closing_day: The day on which they are to be closed, if they are.
        position: The position on the reference, for positioned laws.
        tail: The tail, for smoothed laws that have one.
    """

    laws: list[Graduated]
    share_experience: Experience
    closing_day: int | None
    position: Position | None = None
    tail: Tail | None = None


def graduate(
    segment: Segment,
    spells: Spells,
    raw: RawLaw,
    settings: MaintenanceSettings,
    reference: Reference | None = None,
    invalidity: int | None = None,
    like: Graduation | None = None,
) -> Graduation:
    """Graduate one segment, whose claims are `spells` and whose raw law is `raw`.

    1. Count its exits and exposure by period.
    2. With --position, position it on the `reference` if it has fewer exits than --full-credibility, and the table is
       long enough. Otherwise smooth its rates, and add a tail where one is needed.
    3. Split the exits between passages, whose cause has the code `invalidity`, and the others.
    4. Close the law on its maximum duration, if reached. Without one, close a positioned law where the table ends.

    The law by age takes its smoothing from that of `like`, if that is given.
    """
    inputs = _prepare(segment, spells, raw, settings, invalidity, like)
    is_thin = settings.position and inputs.pooled.exits.sum() < settings.full_credibility
    if is_thin and reference is not None and reference.is_long_enough(spells, inputs.max_duration):
        open_laws = _positioned_laws(inputs, reference)
        suggested_breaks = []
    else:
        open_laws = _smoothed_laws(inputs)
        suggested_breaks = likely_breaks(inputs.pooled, inputs.periods.breaks)
    laws, closing = _closed_laws(open_laws, inputs)

    graduation = Graduation(
        all_ages=laws[0],
        by_age=laws[1] if settings.by_age else None,
        breaks=inputs.periods.breaks,
        likely_breaks=tuple(suggested_breaks),
        tail=open_laws.tail,
        closed_on=open_laws.closing_day,
        closing=closing,
        position=open_laws.position,
    )
    notices = graduation_notices(
        segment_name(segment),
        graduation,
        settings,
        wanted_tail=open_laws.position is None and _needs_a_tail(inputs),
        wanted_position=is_thin,
        has_max_duration=inputs.max_duration is not None,
    )
    return replace(graduation, notices=tuple(notices))


def _prepare(
    segment: Segment,
    spells: Spells,
    raw: RawLaw,
    settings: MaintenanceSettings,
    invalidity: int | None,
    like: Graduation | None,
) -> _Inputs:
    """Count the segment's experience, and refuse a segment that cannot be graduated."""
    name = segment_name(segment)
    max_duration = number_for(settings.max_duration, segment)
    if spells.exit.dtype.kind != "i" or spells.entry.dtype.kind != "i":
        raise messages.fractional_days()
    if max_duration is not None and max_duration <= raw.curve.first_day:
        raise messages.max_duration_before_entry(name, max_duration, raw.curve.first_day)

    declared_breaks = numbers_for(settings.breaks, segment)
    periods = periods_to_graduate(raw, settings.method, settings.period, declared_breaks, max_duration)
    within_periods = spells.within(until=periods.last_day)
    experiences = [experience(spells, periods, settings.method, invalidity)]
    if settings.by_age:
        ages = _ages_of_table(name, within_periods, settings)
        experiences.append(experience(spells, periods, settings.method, invalidity, ages))
    if periods.count > _MOST_PERIODS or experiences[-1].exits.size > _MOST_CELLS:
        raise messages.table_too_large(name, _MOST_PERIODS, _MOST_CELLS)
    return _Inputs(
        settings=settings,
        max_duration=max_duration,
        tail_from=number_for(settings.tail_from, segment),
        invalidity=invalidity,
        periods=periods,
        spells=spells,
        within_periods=within_periods,
        experiences=experiences,
        earlier_by_age=like.by_age if like else None,
        # The seed holds the segment's name, so that adding a segment changes no other.
        random=np.random.default_rng([settings.seed, zlib.crc32(repr(segment).encode())]),
    )


def _ages_of_table(name: Text, spells: Spells, settings: MaintenanceSettings) -> np.ndarray:
    """Every age from that of the youngest claimant to that of the oldest, within --min-age and --max-age."""
    known = spells.ages[np.isfinite(spells.ages)]
    if not len(known):
        raise messages.no_plausible_age(name)
    youngest, oldest = np.clip([known.min(), known.max()], settings.min_age, settings.max_age)
    return np.arange(youngest, oldest + 1).astype(np.int32)


def _draw_count(observed: Experience) -> int:
    return DRAWS if observed.ages is None else DRAWS_BY_AGE


def _smoothed_laws(inputs: _Inputs) -> _OpenLaws:
    """Smooth the segment's own rates and shares of passages, and carry them on with a tail where one is needed."""
    periods = inputs.periods
    laws = [_smoothed_law(observed, inputs) for observed in inputs.experiences]
    laws = [_with_passages(law, law.observed, inputs) for law in laws]

    tail = None
    if _needs_a_tail(inputs):
        tail = fit_tail(inputs.pooled, inputs.settings.tail == "weibull", inputs.tail_from, periods.breaks)
    if tail is not None:
        if inputs.max_duration is None:
            last_period = tail.last_period(periods)
        else:
            last_period = period_of(inputs.max_duration, periods.length)
        laws = [replace(law, curve=with_tail(law.curve, tail, last_period, periods, inputs.random)) for law in laws]

    closing_day = inputs.max_duration
    if closing_day is not None and closing_day > laws[0].curve.last_day:
        # No tail could be fitted, so the law stops with the data, short of its maximum duration.
        closing_day = None
    return _OpenLaws(laws, share_experience=inputs.pooled, closing_day=closing_day, tail=tail)


def _smoothed_law(observed: Experience, inputs: _Inputs) -> Graduated:
    """Graduate one experience, by Whittaker-Henderson or by the moving average."""
    settings = inputs.settings
    periods = inputs.periods
    if settings.graduation != "whittaker":
        curve = moving_average_curve(observed, periods, settings.window, inputs.random, _draw_count(observed))
        return Graduated(curve, observed, smoothed=None)

    model = inputs.smoothing_model(observed)
    smoothing = settings.smoothing
    age_smoothing = settings.age_smoothing
    if model is not None and model.smoothed is not None:
        smoothing = model.smoothed.smoothing
        age_smoothing = model.smoothed.age_smoothing
    smoothed = whittaker(observed.exits, observed.exposure, periods.unsmoothed_columns, smoothing, age_smoothing)
    draws = smoothed.draws(inputs.random, _draw_count(observed))
    return Graduated(smoothed_curve(smoothed.rates, draws, periods, observed.ages), observed, smoothed)


def _needs_a_tail(inputs: _Inputs) -> bool:
    """--tail-from always asks for one. With a maximum duration, one is needed only if the data stop before it."""
    if inputs.tail_from is not None:
        return True
    if inputs.max_duration is not None:
        return inputs.max_duration > inputs.periods.last_day
    return inputs.settings.tail is not None


def _positioned_laws(inputs: _Inputs, reference: Reference) -> _OpenLaws:
    """Take the reference's law at the segment's level. It ends on the maximum duration, or else with the table."""
    mixed_reference = reference.for_claims(inputs.spells)
    position = fit_position(inputs.pooled, mixed_reference, inputs.periods, inputs.settings.full_credibility)
    laws = []
    for observed in inputs.experiences:
        table = mixed_reference if observed.ages is None else reference.curve
        curve = positioned_curve(table, observed.ages, position, inputs.random, _draw_count(observed))
        laws.append(Graduated(curve, observed, smoothed=None))

    closing_day = mixed_reference.last_day if inputs.max_duration is None else inputs.max_duration
    before_closing = inputs.within_periods.within(until=closing_day - 1)
    if len(before_closing):
        # Exits are too few for shares by age, and those of the closing day will have a share of their own.
        share_experience = experience(before_closing, inputs.periods, inputs.settings.method, inputs.invalidity)
        laws = [_with_passages(law, share_experience, inputs) for law in laws]
    else:
        share_experience = inputs.pooled
        laws = [_with_passages(law, law.observed, inputs) for law in laws]
    return _OpenLaws(laws, share_experience=share_experience, closing_day=closing_day, position=position)


def _with_passages(law: Graduated, share_experience: Experience, inputs: _Inputs) -> Graduated:
    """The law with its passages into invalidity, whose share of the exits is graduated on `share_experience`."""
    if inputs.invalidity is None:
        return law
    model = inputs.smoothing_model(law.observed)
    smoothed = graduate_shares(share_experience, inputs.periods, like=model.shares if model else None)
    shares = np.zeros(share_experience.exits.shape) if smoothed is None else smoothed.rates
    return replace(law, curve=with_passages(law.curve, shares, inputs.periods.length), shares=smoothed)


def _closed_laws(open_laws: _OpenLaws, inputs: _Inputs) -> tuple[list[Graduated], ClosingPassages | None]:
    """Close the laws, and add the estimation error of their passages. Also returns the closing day's passages."""
    periods = inputs.periods
    closing_day = open_laws.closing_day
    curves = [law.curve for law in open_laws.laws]

    share_factors = None
    closing = None
    if inputs.invalidity is not None:
        share_factors = draw_share_factors(open_laws.share_experience, periods, inputs.random, DRAWS)
        if closing_day is not None:
            closing = closing_passages(inputs.spells, closing_day, inputs.invalidity, inputs.random, DRAWS)
            # Only a smoothed law whose data reach the closing day has that day's exits in its graduated shares.
            if open_laws.position is None and closing_day <= periods.last_day:
                factor = share_factor_before_closing(curves[0], closing_day, closing.share)
                curves = [with_share_scaled(curve, closing_day, factor) for curve in curves]

    if closing_day is not None:
        passage_share = closing.share if closing else 0.0
        curves = [closed(curve, closing_day, passage_share) for curve in curves]
    if share_factors is not None:
        closing_factors = closing.factors if closing else None
        curves = [with_share_factors(curve, share_factors, closing_factors, periods.length) for curve in curves]
    laws = [replace(law, curve=_with_short_draws(curve)) for law, curve in zip(open_laws.laws, curves, strict=True)]
    return laws, closing


def _with_short_draws(curve: Curve) -> Curve:
    """Draws by age are most of a bundle's size, and three digits are plenty for a spread."""
    assert curve.draws is not None
    return replace(curve, draws=curve.draws.astype(np.float32 if curve.ages is None else np.float16))
