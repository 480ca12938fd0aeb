"""The general level of pay rises that a valuation carries forward, where salaries follow a fitted law."""

from dataclasses import dataclass
from typing import Literal

from sojourn.bundle.pay_levels import PayLevels
from sojourn.common.errors import InputError
from sojourn.settings.basis import Basis


@dataclass(frozen=True)
class FutureLevel:
    """`level` includes inflation. `std_error` is what estimating it adds to the salary law's error."""

    level: float
    source: Literal["stated", "inflation", "history"]
    std_error: float
    history: PayLevels


def future_level(basis: Basis, history: PayLevels | None, law: str) -> FutureLevel | None:
    """The basis's `pay_level`; or else its `inflation` plus the usual real growth; or else the usual level of the past.

    None for a law of format 1, which does not tell the general level from the career effect.
    """
    if history is None:
        if basis.pay_level is not None:
            raise InputError(
                f"pay_level needs a salary law that knows its general level, and {law} does not. Refit it, or remove "
                "pay_level."
            )
        return None
    if basis.pay_level is not None:
        return FutureLevel(basis.pay_level, "stated", 0.0, history)
    if basis.inflation is not None and history.usual_real:
        level = (1 + basis.inflation) * (1 + history.usual_real.level) - 1
        return FutureLevel(level, "inflation", history.usual_real.std_error, history)
    return FutureLevel(history.usual.level, "history", history.usual.std_error, history)
