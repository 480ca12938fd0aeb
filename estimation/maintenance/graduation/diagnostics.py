"""The weaknesses of a graduated law that its user must know. See docs/graduation.md."""

from collections.abc import Iterator

from sojourn.common.notices import Level, Notice
from sojourn.common.phrases import Text
from sojourn.estimation.maintenance.graduation import messages
from sojourn.estimation.maintenance.graduation.laws import Graduation
from sojourn.settings.maintenance import MaintenanceSettings

_FEW_EXITS = 100
_FEW_EXITS_AT_CLOSING = 30


def graduation_notices(
    name: Text,
    graduation: Graduation,
    settings: MaintenanceSettings,
    *,
    wanted_tail: bool,
    wanted_position: bool,
    has_max_duration: bool,
) -> Iterator[Notice]:
    """The notices of one segment: on its method, its breaks, its tail, its closing day, and the volume of its data."""
    if settings.graduation == "moving-average":
        yield messages.moving_average()
    if graduation.likely_breaks:
        yield messages.likely_breaks(name, graduation.likely_breaks, settings.with_whittaker("--breaks"))

    if wanted_tail and graduation.tail is None:
        yield messages.no_tail(name)
    if graduation.tail is not None and settings.tail is None:
        yield messages.tail_added(name, graduation.tail.applies)

    closing = graduation.closing
    if closing is not None:
        if graduation.end_of_rights_unreached:
            yield messages.end_of_rights_unreached(name, closing.share)
        elif closing.exits < _FEW_EXITS_AT_CLOSING:
            yield messages.few_exits_at_closing(name, closing.exits, closing.share)

    position = graduation.position
    if position is not None:
        # Without a maximum duration, the law ends where the table does, which the user may not have meant.
        level: Level = "warning" if has_max_duration else "serious"
        yield messages.positioned(
            name, position.exits, position.factor, position.credibility, graduation.closed_on, level
        )
        return
    if wanted_position:
        yield messages.not_positioned(name)
    exits = graduation.all_ages.observed.exits.sum()
    if exits < _FEW_EXITS:
        yield messages.few_exits(name, exits)
