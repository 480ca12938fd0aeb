"""Settings of `sojourn solvency`."""

from sojourn.settings.base import option
from sojourn.settings.flag_values import Rate
from sojourn.settings.reading import Reading

# The panels of `--help`.
_BALANCE = "The balance"
_RANDOM = "Random returns"


class SolvencySettings(Reading):
    """How a scheme's reserve is rolled forward through its yearly flows. See docs/solvency.md."""

    reserve: float = option(
        ..., "The reserve at the start of the first year, in the unit of the flows.", metavar="AMOUNT", panel=_BALANCE
    )
    interest: Rate | None = option(
        None,
        "The reserve's yearly return, inflation included. By default, the column interest.",
        metavar="RATE",
        panel=_BALANCE,
    )
    years: int = option(
        75, "The most years that the actuarial balance covers.", metavar="N", panel=_BALANCE, ge=1, le=300
    )
    target: float = option(
        1.0, "The closing reserve aimed at, in years of outgo.", metavar="YEARS", panel=_BALANCE, ge=0, le=50
    )
    reference: str | None = option(
        None, "The scenario that others are scored against; by default, the first.", metavar="NAME", panel=_BALANCE
    )
    volatility: float = option(
        0.0,
        "Standard deviation of the yearly return. Above 0, draw a fan.",
        metavar="RATE",
        panel=_RANDOM,
        ge=0,
        le=0.5,
    )
    simulations: int = option(10_000, "Paths of returns.", metavar="N", panel=_RANDOM, ge=100, le=1_000_000)
    seed: int = option(0, "Seed of the draws.", metavar="N", panel=_RANDOM, ge=0)
