"""The thresholds that a dossier's checks are held to."""

from sojourn.settings.base import Settings, option
from sojourn.settings.flag_values import FlagShare


class Thresholds(Settings):
    """The limit of each check, as `--threshold NAME=VALUE` sets it. See docs/dossier.md."""

    rejected: float = option(0.001, "Largest share of rejected rows.", ge=0, le=1)
    implausible_ages: float = option(0.001, "Largest share of claims with no age from 15 to 74.", ge=0, le=1)
    overlong: float = option(0.001, "Largest share of claims past the maximum duration.", ge=0, le=1)
    # The classical standard of full credibility, within 5% nine times in ten: (1.645 / 0.05)².
    exits: int = option(1082, "Fewest exits in a segment that is not positioned on a reference.", ge=0)
    level: float = option(0.05, "Level of each test of fit, shared between the segments.", gt=0, lt=1)
    tail: float = option(0.01, "Largest share of a segment's open claims that outlast its law.", ge=0, le=1)
    graduation: float = option(0.03, "Largest change in reserves from the raw to the graduated law.", ge=0)
    backtest: float = option(
        0.1, "Largest back-test gap in days of benefit or in passages, actual over expected.", ge=0
    )
    late_closures: FlagShare = option(0.03, "Largest share of the claims shown as open that seem to have ended.")
    trend: FlagShare = option(0.03, "Largest gap between the exit rates of the latest claims and the law's.")
