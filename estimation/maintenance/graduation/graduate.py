"""The graduated law of one segment."""

import zlib
from dataclasses import dataclass, replace

import numpy as np

from sojourn.bundle.durations import Curve
from sojourn.common.errors import InputError
from sojourn.common.notices import Notice
from sojourn.common.phrases import Text
from sojourn.common.segments import Segment, segment_name
from sojourn.estimation.maintenance.graduation.cautions import cautions
from sojourn.estimation.maintenance.graduation.experience import Experience, Timing, experience, likely_breaks, timing
from sojourn.estimation.maintenance.graduation.passages import (
    Closing,
    before_closing,
    closing_passages,
    passage_factors,
    passage_shares,
    with_share_scaled,
)
from sojourn.estimation.maintenance.graduation.reference import Position, Reference, position, positioned
from sojourn.estimation.maintenance.graduation.tails import Tail, closed, fit_tail, with_tail
from sojourn.estimation.maintenance.raw import RawLaw
from sojourn.estimation.whittaker import Smoothed, whittaker
from sojourn.records.claims.spells import GRACE_DAYS, Spells
from sojourn.settings.maintenance import MaintenanceSettings
from sojourn.settings.selectors import number_for, numbers_for

DRAWS, DRAWS_BY_AGE = 400, 200
_MOST_PERIODS, _MOST_CELLS = 1_500, 25_000
_OVERLONG = 0.01


@dataclass(frozen=True)
class Graduated:
    """A law, and the experience behind it. `smoothed` is None for a moving average or a positioned table.

    `shares` is the graduation of the share of exits that are passages, if there are any.
    """

    curve: Curve
    observed: Experience
    smoothed: Smoothed | None
    shares: Smoothed | None = None


@dataclass(frozen=True)
class Graduation:
    all_ages: Graduated
    by_age: Graduated | None
    breaks: tuple[int, ...]
    likely_breaks: tuple[int, ...]
    tail: Tail | None
    closed_on: int | None
    position: Position | None
    notices: tuple[Notice, ...]
    # No claim has yet lasted until the closing day, so the share that passes into invalidity on that day is a guess.
    end_of_rights_unreached: bool = False

    @property
    def retained(self) -> Graduated:
        """The law that reserves use."""
        return self.by_age or self.all_ages


def graduate(
    segment: Segment,
    spells: Spells,
    raw: RawLaw,
    settings: MaintenanceSettings,
    reference: Reference | None = None,
    invalidity: int | None = None,
    like: Graduation | None = None,
) -> Graduation:
    """Smooth, or position on the reference; then add the tail; then close. The same for all ages and by age.

    The law by age takes its smoothing from that of `like`, which spares the search for it.
    """
    name, period, first_day = segment_name(segment), settings.period, raw.curve.first_day
    breaks, last_day = numbers_for(settings.breaks, segment), number_for(settings.max_duration, segment)
    if spells.exit.dtype.kind != "i" or spells.entry.dtype.kind != "i":
        raise InputError("Graduation needs whole days. Convert entry and exit to days, and round them.")
    if last_day is not None and last_day <= first_day:
        raise InputError(f"{name}: --max-duration {last_day} is not after day {first_day}, where its claims enter.")
    # Claims pile up on the maximum duration, so its period is a break like the declared ones.
    closing = -(-last_day // period) if last_day else None
    breaks = sorted({*breaks, closing}) if closing and closing < len(raw.table) else breaks
    when = timing(raw, settings.method, period, breaks)
    when = Timing(when.spread[:closing], when.ahead[:closing])
    seen = spells.within(until=when.spread.size)
    experiences = [experience(seen, when, settings.method, invalidity)]
    if settings.by_age:
        experiences.append(experience(seen, when, settings.method, invalidity, _ages(name, seen, settings)))
    if len(when.spread) > _MOST_PERIODS or experiences[-1].exits.size > _MOST_CELLS:
        raise InputError(
            f"{name}: a graduated table is limited to {_MOST_PERIODS:,} periods and {_MOST_CELLS:,} cells. Give "
            "--max-duration or a longer --period."
        )
    # Seeded by the segment's name, so that adding a segment changes no other.
    random = np.random.default_rng([settings.seed, zlib.crc32(repr(segment).encode())])
    pooled, place, tail = experiences[0], None, None
    models = [None, like.by_age if like else None][: len(experiences)]
    tail_from = number_for(settings.tail_from, segment)
    wants_tail = tail_from is not None or (last_day > when.spread.size if last_day else settings.tail is not None)
    thin = settings.position and pooled.exits.sum() < settings.full_credibility

    if reference and thin and _fits_within(spells, last_day, reference.curve.last_day):
        mixed = reference.for_claims(spells)
        place = position(pooled, mixed, period, first_day, settings.full_credibility)
        laws = [_positioned(each, mixed, reference, place, random) for each in experiences]
        last_day, wants_tail = last_day or mixed.last_day, False
    else:
        laws = [
            _smoothed(each, when, first_day, breaks, settings, random, model)
            for each, model in zip(experiences, models, strict=True)
        ]
    own, sources = [k - 1 for k in breaks] + list(range(-(-first_day // period))), experiences
    if place and last_day and len(early := seen.within(until=last_day - 1)):
        # Too few exits for shares by age. Those of the closing day have a share of their own.
        sources = [experience(early, when, settings.method, invalidity)] * len(laws)
    laws = [
        _with_passages(law, each, own, period, model) for law, each, model in zip(laws, sources, models, strict=True)
    ]
    if wants_tail and (tail := fit_tail(pooled, settings.tail == "weibull", tail_from, breaks)):
        last = closing or tail.last_period(len(when.spread), period)
        laws = [replace(law, curve=with_tail(law.curve, tail, last, period, breaks, random)) for law in laws]
    if last_day is not None and last_day > laws[0].curve.last_day:
        last_day = None
    factors = passage_factors(sources[0], [k - 1 for k in breaks], random, DRAWS)
    final = (
        closing_passages(spells, last_day, invalidity, random, DRAWS) if last_day and invalidity is not None else None
    )
    if final and last_day and not place and last_day <= when.spread.size:
        scale = before_closing(laws[0].curve, last_day, final.share)
        laws = [replace(law, curve=with_share_scaled(law.curve, last_day, scale)) for law in laws]
    laws = [replace(law, curve=_finished(law.curve, last_day, factors, final, period)) for law in laws]

    likely = [] if place else likely_breaks(pooled, breaks)
    notices = cautions(
        name, pooled, likely, wants_tail, tail, place, thin, last_day, closing is not None, final, settings
    )
    by_age = laws[1] if settings.by_age else None
    unreached = bool(final and tail and not final.exits)
    return Graduation(laws[0], by_age, tuple(breaks), tuple(likely), tail, last_day, place, tuple(notices), unreached)


def _fits_within(spells: Spells, maximum: int | None, last_day: int) -> bool:
    """Whether a table that ends on `last_day` is long enough for these claims."""
    if maximum:
        return maximum <= last_day
    return bool(spells.weight @ (spells.exit > last_day + GRACE_DAYS) <= _OVERLONG * spells.weight.sum())


def _ages(name: Text, spells: Spells, settings: MaintenanceSettings) -> np.ndarray:
    known = spells.traits["age"][np.isfinite(spells.traits["age"])]
    if not len(known):
        raise InputError(f"{name}: no claim has a plausible age at entry, so there is no table by age.")
    youngest, oldest = np.clip([known.min(), known.max()], settings.min_age, settings.max_age)
    return np.arange(youngest, oldest + 1).astype(np.int32)


def _draws(observed: Experience) -> int:
    return DRAWS if observed.ages is None else DRAWS_BY_AGE


def _smoothed(
    observed: Experience,
    when: Timing,
    first_day: int,
    breaks: list[int],
    settings: MaintenanceSettings,
    random: np.random.Generator,
    like: Graduated | None,
) -> Graduated:
    period, periods = settings.period, len(when.spread)
    watched = np.arange(1, periods + 1) * period > first_day
    # A period that is only partly observed has a rate of its own kind.
    own = [k - 1 for k in breaks] + list(range(-(-first_day // period)))
    smoothed = None
    if settings.graduation == "whittaker":
        given = like.smoothed if like and like.smoothed else settings
        smoothed = whittaker(observed.exits, observed.exposure, own, given.smoothing, given.age_smoothing)
        rates, draws = smoothed.rates, smoothed.draws(random, _draws(observed))
    else:
        raw, claims = np.nan_to_num(observed.rates), np.maximum(np.rint(observed.exposure), 1).astype(np.int64)
        resampled = random.binomial(claims, raw, (_draws(observed), *raw.shape)) / claims
        rates, draws = _moving_average(raw, settings.window), _moving_average(resampled, settings.window)
    edges = np.arange(periods + 1, dtype=np.int32) * period
    curve = Curve(edges, rates * watched, first_day, observed.ages, when.spread.ravel(), draws=draws * watched)
    return Graduated(curve, observed, smoothed)


def _moving_average(rates: np.ndarray, window: int) -> np.ndarray:
    """The paper's: each survivor becomes the mean of itself and those just before it."""
    survival = np.cumprod(np.insert(1 - rates, 0, 1, axis=-1), axis=-1)
    means = np.stack(
        [survival[..., max(k - window + 1, 0) : k + 1].mean(axis=-1) for k in range(survival.shape[-1])], -1
    )
    staying = np.divide(means[..., 1:], means[..., :-1], out=np.zeros(rates.shape), where=means[..., :-1] > 0)
    return np.maximum(1 - staying, 0)


def _positioned(
    observed: Experience, mixed: Curve, reference: Reference, place: Position, random: np.random.Generator
) -> Graduated:
    table, rows = (
        (mixed, np.zeros(1, dtype=int))
        if observed.ages is None
        else (reference.curve, reference.curve.row_of(observed.ages))
    )
    curve = replace(positioned(table, rows, place, random, _draws(observed)), ages=observed.ages)
    return Graduated(curve, observed, None)


def _with_passages(
    law: Graduated, observed: Experience, breaks: list[int], period: int, like: Graduated | None
) -> Graduated:
    """A positioned law has the reference's months, and may outlast the data: each takes the nearest period's share."""
    if observed.passages is None:
        return law
    smoothed = passage_shares(observed, breaks, like.shares if like else None)
    edges = law.curve.edges
    shares = smoothed.rates if smoothed else np.zeros(observed.exits.shape)
    periods = np.minimum((edges[:-1] + edges[1:]) // (2 * period), shares.shape[1] - 1)
    return replace(law, curve=replace(law.curve, passage=law.curve.rates * shares[:, periods]), shares=smoothed)


def _finished(
    curve: Curve, last_day: int | None, factors: np.ndarray | None, closing: Closing | None, period: int
) -> Curve:
    curve = curve if last_day is None else closed(curve, last_day, closing.share if closing else 0.0)
    assert curve.draws is not None
    if factors is not None:
        factors = factors[:, np.minimum((curve.edges[1:] - 1) // period, factors.shape[1] - 1)]
        if closing:
            factors[:, -1] = closing.factors
        curve = replace(curve, passage_draws=factors[: len(curve.draws)].astype(np.float32))
    assert curve.draws is not None
    # Draws by age are most of a bundle's size, and three digits are plenty for a spread.
    return replace(curve, draws=curve.draws.astype(np.float32 if curve.ages is None else np.float16))
