"""Notices grouped by their cause, and ranked by what they could change. See docs/running.md."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from sojourn.common.notices import LEVELS, Level, Notice
from sojourn.common.phrases import Phrase

# A serious doubt with no price, such as a column that may be misread, can move a figure by any amount. So it is ranked
# as this share: ahead of a variant that is worth a few percent, and behind one that is known to be large.
_WORTH_OF_AN_UNPRICED_DOUBT = 0.10
# A notice may start with the segment, the law or the file that it is about, and a colon.
_PLACE = re.compile(r"((?:(?!\. ).){1,120}?)\s?: ")
# A word of the user's in quotes, which is kept as it is; or a number, a date, or a list or a range of them.
_QUOTED_OR_FIGURES = re.compile(r"((?<!\w)'[^']*')|(?<!\w)[-+]?\d(?:[-+,.%]?\d|%|(?:, | to | and )[-+]?\d)*")
_REPEATED_FROM_A_FIT = "from-the-fit"


@dataclass(frozen=True)
class Cause:
    """The notices that have one code, the weightiest first."""

    notices: tuple[Notice, ...]

    @property
    def first(self) -> Notice:
        return self.notices[0]

    @property
    def level(self) -> Level:
        return self.first.level

    @property
    def needs_decision(self) -> bool:
        """Whether the figures may be wrong until the actuary has settled it."""
        return self.level == "serious"

    @property
    def findings(self) -> list[list[Notice]]:
        """Its notices, in groups that differ only by their place and their figures.

        One code may cover several findings, such as two columns in doubtful units. The first notice of a group can
        stand for the others, but not for another group.
        """
        alike: dict[tuple[Level, str], list[Notice]] = {}
        for notice in self.notices:
            alike.setdefault((notice.level, _wording_of(notice)), []).append(notice)
        return list(alike.values())


def weight_of(notice: Notice) -> tuple[int, float]:
    """The key that sorts notices: the gravest level first, and within a level the largest change."""
    worth = notice.worth
    if worth is None:
        worth = _WORTH_OF_AN_UNPRICED_DOUBT if notice.level == "serious" else 0
    return LEVELS.index(notice.level), -abs(worth)


def causes_of(notices: Iterable[Notice]) -> list[Cause]:
    """One cause for each code, the weightiest first. Those of equal weight keep their order."""
    by_code: dict[str, list[Notice]] = {}
    for notice in sorted(notices, key=weight_of):
        by_code.setdefault(notice.code, []).append(notice)
    return [Cause(tuple(alike)) for alike in by_code.values()]


def place_of(notice: Notice) -> Phrase | None:
    """What a notice says that it is about, before its first colon.

    >>> str(place_of(Notice("thin", Phrase("AT / H: few claims.", "AT / H : peu de sinistres."))))
    'AT / H'
    """
    english = _PLACE.match(notice.text.say("en"))
    french = _PLACE.match(notice.text.say("fr"))
    if english and french:
        return Phrase(english[1], french[1])
    return None


def original_of(notice: Notice, others: Sequence[Notice]) -> Notice:
    """A step repeats the serious notices of the fit that it uses. This is the fit's own, if it is among `others`."""
    if notice.code == _REPEATED_FROM_A_FIT:
        for other in others:
            if other.code != _REPEATED_FROM_A_FIT and str(notice).endswith(str(other)):
                return other
    return notice


def _wording_of(notice: Notice) -> str:
    """A notice and its remedy in English, without their place and their figures."""
    wording = str(notice)
    place = place_of(notice)
    if place:
        # The remedy may name the place again.
        wording = re.sub(rf"(?<!\w){re.escape(str(place))}(?!\w)", "", wording)
    return _QUOTED_OR_FIGURES.sub(lambda found: found[1] or "#", wording)
