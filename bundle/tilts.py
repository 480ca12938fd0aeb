"""Tilts: factors on the daily chances of a duration law, by band of seniority. See docs/alternatives.md."""

from dataclasses import dataclass

import numpy as np

from sojourn.bundle.curves import Curve

# Band b holds the days after BANDS[b], up to the next bound. The last band has no end.
BANDS = np.array([0, 30, 90, 180, 360, 540, 720, 1080, 1440, 1800])
# The two kinds of exit: passages into invalidity, and all the others.
OTHERS = 0
PASSAGES = 1
# A day on which nearly every claim ends is set by the contract, and no factor moves it.
CERTAIN = 0.9


def band_of(days: np.ndarray) -> np.ndarray:
    """The band of each day of a claim: days 1 to 30 are in band 0, days 31 to 90 in band 1, and so on."""
    return np.maximum(np.searchsorted(BANDS, days) - 1, 0)


def band_names() -> list[str]:
    ends = [f"–{bound}" for bound in BANDS[1:]] + ["+"]
    return [f"{first + 1}{end}" for first, end in zip(BANDS, ends, strict=True)]


@dataclass(frozen=True, eq=False)
class Tilt:
    """For each day of a curve, what multiplies its chance of any exit, and its chance of a passage."""

    exits: np.ndarray | float = 1.0
    passages: np.ndarray | float = 1.0

    @classmethod
    def of(cls, curve: Curve, row: int, factors: np.ndarray) -> "Tilt":
        """The tilt of one row of a curve under `factors[kind of exit, band]`.

        With q the day's chance of any exit, and p that of a passage:

            tilted q = (q − p) × factor of other exits + p × factor of passages

        On a day where q is 0.9 or more, both factors are 1: the contract sets that rate. No other day may end every
        claim, so both kinds are scaled down where tilted q would pass 0.9.

        The result is two factors for each day, where c = 0.9 / tilted q on a day that is scaled down, and otherwise 1:

            exits    = c × tilted q / q,  or 1 where q is not positive
            passages = c × factor of passages

        The bands of seniority end on days 30, 90, 180, 360, 540, 720, 1,080, 1,440 and 1,800, and the last has no end.
        """
        daily = curve.daily(row)
        passing = curve.daily_passages(row)
        band_of_day = band_of(np.arange(1, curve.last_day + 1))
        factor = np.where(daily < CERTAIN, factors[:, band_of_day], 1.0)
        tilted = (daily - passing) * factor[OTHERS] + passing * factor[PASSAGES]
        ceiling = np.maximum(daily, CERTAIN)
        scaled_down = np.divide(ceiling, tilted, out=np.ones(len(daily)), where=tilted > ceiling)
        on_exits = np.divide(tilted * scaled_down, daily, out=np.ones(len(daily)), where=daily > 0)
        return cls(exits=on_exits, passages=factor[PASSAGES] * scaled_down)
