"""Notices grouped by their cause, and ranked by what they could change."""

from collections.abc import Iterable
from dataclasses import dataclass

from sojourn.common.notices import LEVELS, Level, Notice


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


def weight_of(notice: Notice) -> tuple[int, float]:
    """The key that sorts notices: the gravest level first, and within a level the largest priced change."""
    return LEVELS.index(notice.level), -abs(notice.worth or 0)


def causes_of(notices: Iterable[Notice]) -> list[Cause]:
    """One cause for each code, the weightiest first. Those of equal weight keep their order."""
    by_code: dict[str, list[Notice]] = {}
    for notice in sorted(notices, key=weight_of):
        by_code.setdefault(notice.code, []).append(notice)
    return [Cause(tuple(alike)) for alike in by_code.values()]
