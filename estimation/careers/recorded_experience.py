"""What the fit records of its data, so that a follow-up can tell later records from them, and compare the two.

That is the last date that it saw, how many events it rests on, and the mix of its population. See docs/refit.md.
"""

import pandas as pd

from sojourn.bundle.manifest import Experience
from sojourn.common.groupings import groupings_of
from sojourn.estimation.groups import population_shares


def panel_experience(frame: pd.DataFrame, panel: pd.DataFrame, described: bool) -> Experience:
    """The experience of a career law. Its events are the rows of `frame`, which it was fitted on.

    The population is the panel's last period. The laws of one panel share it, so it is `described` for only one.
    """
    last_period = panel.iloc[:0]
    if described:
        last_period = panel[panel["_period"] == panel["_period"].max()]
    return Experience(
        until=int(frame["_period"].max()),
        since=int(panel["_period"].min()),
        events=len(frame),
        size=len(last_period),
        population=population_shares(groupings_of(last_period)),
    )
