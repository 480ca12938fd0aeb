"""What the graduation of one segment gives."""

from dataclasses import dataclass

from sojourn.bundle.curves import Curve
from sojourn.common.notices import Notice
from sojourn.estimation.maintenance.graduation.closing import ClosingPassages
from sojourn.estimation.maintenance.graduation.experience import Experience
from sojourn.estimation.maintenance.graduation.reference import Position
from sojourn.estimation.maintenance.graduation.tails import Tail
from sojourn.estimation.whittaker import Smoothed


@dataclass(frozen=True)
class Graduated:
    """One graduated law, for all ages or by age.

    Attributes:
        curve: The law, with the draws that carry its estimation error.
        observed: The exits and exposure behind it.
        smoothed: The Whittaker-Henderson graduation of its rates; None for a moving average or a positioned table.
        shares: That of the share of exits which are passages into invalidity; None if there is no passage.
    """

    curve: Curve
    observed: Experience
    smoothed: Smoothed | None
    shares: Smoothed | None = None


@dataclass(frozen=True)
class Graduation:
    """The graduated laws of one segment, and how they were made.

    Attributes:
        all_ages: The law for all ages together.
        by_age: The law by age at entry, if it was asked for.
        breaks: The periods that keep their own rate: those declared, and that of the maximum duration.
        likely_breaks: The other periods whose exit rate jumps.
        tail: The parametric tail, if there is one.
        closed_on: The day on which every claim still open ends; None if the law is not closed.
        closing: The passages into invalidity on that day; None if the law is not closed, or the fit knows of none.
        position: Where the segment stands against the reference, if its law is that table positioned.
        notices: The weaknesses of the laws.
    """

    all_ages: Graduated
    by_age: Graduated | None
    breaks: tuple[int, ...]
    likely_breaks: tuple[int, ...]
    tail: Tail | None
    closed_on: int | None
    closing: ClosingPassages | None
    position: Position | None
    notices: tuple[Notice, ...] = ()

    @property
    def retained(self) -> Graduated:
        """The law that reserves use."""
        return self.all_ages if self.by_age is None else self.by_age

    @property
    def end_of_rights_unreached(self) -> bool:
        """Whether a tail leads to a closing day on which no claim was seen to end, so that its passages are a guess."""
        return self.tail is not None and self.closing is not None and self.closing.exits == 0
