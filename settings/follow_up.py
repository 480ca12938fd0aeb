"""Settings of `sojourn follow-up`."""

from pathlib import Path

from sojourn.settings.base import Settings, option
from sojourn.settings.flag_values import Day

# The panels of `--help`.
_RECORDS = "The new records"
_THRESHOLDS = "Thresholds"


class FollowUpSettings(Settings):
    """How new records are compared with the laws of a bundle. See docs/refit.md."""

    observed_to: Day | None = option(
        None, "Last day that claims and open spells are known to.", metavar="DATE", panel=_RECORDS
    )
    prices: Path | None = option(
        None, "The price index, for a salary law net of prices.", metavar="FILE", panel=_RECORDS
    )
    grids: Path | None = option(None, "The pay grids, if the fit had its own.", metavar="FILE", panel=_RECORDS)

    tolerance: float = option(
        0.1, "Largest gap of actual over expected events.", metavar="SHARE", panel=_THRESHOLDS, ge=0, le=5
    )
    pay_tolerance: float = option(
        0.01, "Largest gap in mean salary growth.", metavar="RATE", panel=_THRESHOLDS, ge=0, le=1
    )
    drift: float = option(0.25, "Largest population stability index.", metavar="INDEX", panel=_THRESHOLDS, gt=0)
    unknown: float = option(
        0.01, "Largest share of records that a law cannot score.", metavar="SHARE", panel=_THRESHOLDS, ge=0, le=1
    )
    level: float = option(
        0.01,
        "Level at which a gap or a drift is more than chance, shared among the laws of a fit.",
        metavar="P",
        panel=_THRESHOLDS,
        gt=0,
        lt=1,
    )
