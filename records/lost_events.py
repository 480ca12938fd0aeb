"""Whether the rows that were rejected are the very events that a law counts. See docs/inputs.md."""

from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase
from sojourn.records.messages import reader as messages

# Below this share of the events, their loss moves a rate by less than the default materiality of an amount.
_NOTABLE_SHARE = 0.03
# Rows that are rejected at random take the same share of the events as of the rows, and leave a rate as it is.
_TIMES_THE_SHARE_OF_ROWS = 2


def lost_events(file: str, events: Phrase, *, lost: int, kept: int, rows_lost: int, rows_kept: int) -> list[Notice]:
    """A serious warning, or none, given the events and the rows that were rejected, and those that were kept.

        share of events = lost / (lost + kept)
        share of rows   = rows lost / (rows lost + rows kept)

    It is raised if the share of events is above 3%, and above twice the share of rows. `events` names them in the
    plural, with no article.

    >>> promotions = Phrase("promotions", "promotions")
    >>> len(lost_events("staff.csv", promotions, lost=32, kept=8, rows_lost=64, rows_kept=768))
    1
    >>> len(lost_events("staff.csv", promotions, lost=3, kept=37, rows_lost=64, rows_kept=768))
    0
    """
    if lost == 0:
        return []
    share_of_events = lost / (lost + kept)
    share_of_rows = rows_lost / (rows_lost + rows_kept)
    if share_of_events <= max(_NOTABLE_SHARE, _TIMES_THE_SHARE_OF_ROWS * share_of_rows):
        return []
    return [messages.events_rejected(file, events, lost=lost, total=lost + kept, share_of_rows=share_of_rows)]
