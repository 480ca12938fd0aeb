"""The public function `follow_up`."""

import datetime
from collections.abc import Sequence

from sojourn.bundle.archive import Bundle
from sojourn.bundle.combining import opened
from sojourn.common.files import PathLike
from sojourn.common.notices import quiet
from sojourn.common.results import Origin, delivered
from sojourn.estimation.follow_up.results import FollowUp
from sojourn.estimation.follow_up.review import follow_up_with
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
    """Hold a bundle's laws against the records that came after their fit, and advise to keep or to refit each.

    Files are read as the fit read its own, and only their new part counts. A law whose records are not given is left
    untested. See docs/refit.md.

    Args:
        bundle: Last year's laws: a `Bundle`, or its path.
        claims: Claims, as a file or a DataFrame, for the maintenance law.
        census: Censuses, as a file, a DataFrame or a list of them, for turnover, salaries and promotions. They must
            include the last one that the laws knew.
        panel: Career records, as a file or a DataFrame, for the career laws.

    Returns:
        A recommendation for each law, with the gaps and the drifts behind it.

    Example:
        Under the old law, half of the claims at risk end each day. Of 100 new claims, 80 end on day 1 and the other 20
        on day 2. That makes 100 exits, where the law expects 50 + 10.

        >>> import pandas as pd
        >>> from sojourn.estimation import fit_maintenance
        >>> past = pd.DataFrame({"entry": 0, "exit": [1, 2, 2], "event": [1, 1, 0], "weight": [200, 100, 100]})
        >>> bundle = fit_maintenance(past, recompute=False).bundle
        >>> new = pd.DataFrame({"entry": 0, "exit": [1, 2], "event": 1, "weight": [80, 20]})
        >>> follow_up(bundle, claims=new).table[["law", "recommendation", "actual", "expected"]].round()
                   law recommendation  actual  expected
        0  maintenance          refit   100.0      60.0
    """
    settings = FollowUpSettings.parse(chosen_settings(locals(), FollowUpSettings))
    records_by_command = {"maintenance": claims, "workforce": census, "transitions": panel}
    sources: dict[str, Sequence[Source]] = {}
    for command, records in records_by_command.items():
        if records is not None:
            sources[command] = records if isinstance(records, list | tuple) else [records]
    run = follow_up_with(opened(bundle), sources, current={}, settings=settings, progress=quiet)
    return delivered(run.result, run.notices, Origin("follow-up", run, settings))
