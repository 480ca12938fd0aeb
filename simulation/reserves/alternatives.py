"""The whole reserve with each correction in turn adopted, or dropped if the valuation adopts it.

See docs/alternatives.md.
"""

from collections.abc import Callable, Collection, Iterator

from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase
from sojourn.simulation.alternatives import Alternative, largest_first
from sojourn.simulation.reserves.corrections import LATE_CLOSURES, TREND, Corrections
from sojourn.simulation.reserves.messages import readings as messages


def reserve_alternatives(
    corrections: Corrections,
    adopted: Collection[str],
    reserve: float,
    reserve_under: Callable[[Corrections], float],
    on_the_recent_law: bool,
) -> tuple[Alternative, ...]:
    """One alternative for each test that the fit made, largest first.

    Each switches one correction, and leaves the other as the valuation has it. A test that found nothing keeps its
    row, with no change, so that the reader knows that it was made.

    Args:
        corrections: The fit's tests.
        adopted: The codes of `--adopt`.
        reserve: The total that the valuation gives, margin included.
        reserve_under: Values that total again under other corrections.
        on_the_recent_law: Whether the valuation uses `--law recent`, which cannot go with `--adopt trend`.
    """
    alternatives = []
    for code in corrections.tested:
        if code in adopted:
            switched = set(adopted) - {code}
            remedy = messages.reserve_without_adopting(code)
        elif code == TREND and on_the_recent_law:
            switched = {*adopted, code}
            remedy = messages.ADOPT_TREND_IN_PLACE_OF_RECENT_LAW
        else:
            switched = {*adopted, code}
            remedy = messages.how_to_adopt(code)

        total = reserve
        if code in corrections.found:
            total = reserve_under(corrections.only(switched))
        reading = _reading(code, corrections, applied=code in switched)
        alternatives.append(Alternative(code=code, reading=reading, total=total, remedy=remedy))
    return largest_first(alternatives, reserve)


def adopted_readings(corrections: Corrections, adopted: Collection[str]) -> list[Phrase]:
    """What the reserve itself takes to be true, in one sentence for each correction that it applies."""
    return [_reading(code, corrections, applied=True) for code in corrections.found if code in adopted]


def adoption_notices(corrections: Corrections, adopted: Collection[str]) -> Iterator[Notice]:
    """What the reserve was asked to adopt in vain, then what it did adopt."""
    for code in adopted:
        if code not in corrections.found:
            yield messages.nothing_to_adopt(code)
    for reading in adopted_readings(corrections, adopted):
        yield messages.reading_adopted(reading)


def _reading(code: str, corrections: Corrections, applied: bool) -> Phrase:
    """The sentence that says what is taken to be true when this correction is applied, or when it is not."""
    if code == LATE_CLOSURES:
        assert corrections.closures is not None
        if not corrections.closures.found:
            return messages.NO_LATE_CLOSURES_FOUND
        if applied:
            return messages.late_closures_applied(corrections.closures.mean_days)
        return messages.late_closures_ignored(corrections.closures.mean_days)

    assert corrections.trend is not None
    if not corrections.trend.found:
        return messages.NO_TREND_FOUND
    if applied:
        return messages.trend_applied(corrections.trend.yearly_change)
    return messages.trend_ignored(corrections.trend.yearly_change)
