"""The public function `follow_up`."""

import datetime
from collections.abc import Sequence

from sojourn.bundle.archive import Bundle
from sojourn.bundle.combining import opened
from sojourn.common.files import PathLike
from sojourn.common.notices import quiet
from sojourn.common.results import delivered
from sojourn.estimation.follow_up.review import FollowUp, follow_up_with
from sojourn.records.files.sources import Source
from sojourn.settings.follow_up import FollowUpSettings
from sojourn.settings.signatures import chosen_settings, takes_settings


@takes_settings(FollowUpSettings)
def follow_up(
    bundle: Bundle | PathLike,
    *,
    claims: Source | None = None,
    census: Source | Sequence[Source] | None = None,
    panel: Source | None = None,
    observed_to: datetime.date | str | None = None,
    prices: PathLike | None = None,
    grids: PathLike | None = None,
    tolerance: float = 0.1,
    pay_tolerance: float = 0.01,
    drift: float = 0.25,
    unknown: float = 0.01,
    level: float = 0.01,
) -> FollowUp:
    """Hold a bundle's laws against the part of these records that came after their fit.

    Files are read as the fit read its own. `settings` are the flags of `sojourn follow-up`, with underscores.
    """
    settings = chosen_settings(locals(), FollowUpSettings)
    given = {"maintenance": claims, "workforce": census, "transitions": panel}
    sources = {
        name: each if isinstance(each, list | tuple) else [each] for name, each in given.items() if each is not None
    }
    workings = follow_up_with(opened(bundle), sources, {}, FollowUpSettings.parse(settings), quiet)
    return delivered(workings.result, workings.notices)
