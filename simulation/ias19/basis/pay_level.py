"""The general level of pay rises that a valuation carries forward, where salaries follow a fitted law."""

from dataclasses import dataclass
from typing import Literal

from sojourn.bundle.pay_levels import PayLevels
from sojourn.settings.ias19_basis import Basis


@dataclass(frozen=True)
class FutureLevel:
    """The mean yearly growth of pay without promotion, in the years to come.

    Attributes:
        level: That growth, inflation included.
        source: Whether the basis states it, gives inflation, or leaves it to the history.
        std_error: Its standard error, which adds to that of the salary law. It is 0 for a stated level.
        history: The level of each past year.
    """

    level: float
    source: Literal["stated", "inflation", "history"]
    std_error: float
    history: PayLevels


def future_level(basis: Basis, history: PayLevels) -> FutureLevel:
    """The general level of future pay rises, by the first of these rules that applies.

        the basis gives pay_level:   level = pay_level
        the basis gives inflation:   level = (1 + inflation) × (1 + the usual real level of the past) − 1
        otherwise:                   level = the usual level of the past

    A level is the mean yearly growth of pay without promotion. The usual one is the median over the past years that
    were not exceptional, and the real one is net of inflation: the second rule applies only if the fit measured it. The
    standard error is that of the usual level that is used, real or not, and is 0 for a stated one. See
    docs/valuation.md.
    """
    if basis.pay_level is not None:
        return FutureLevel(level=basis.pay_level, source="stated", std_error=0.0, history=history)
    if basis.inflation is not None and history.usual_real:
        level = (1 + basis.inflation) * (1 + history.usual_real.level) - 1
        return FutureLevel(level=level, source="inflation", std_error=history.usual_real.std_error, history=history)
    return FutureLevel(level=history.usual.level, source="history", std_error=history.usual.std_error, history=history)
