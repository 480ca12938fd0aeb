"""What the fit records of its data, so that a follow-up can tell later records from them, and compare the two.

That is the last date that it saw, how many events it rests on, and the mix of its population. See docs/refit.md.
"""

import pandas as pd

from sojourn.bundle.manifest import Experience
from sojourn.common.groupings import groupings_of
from sojourn.estimation.groups import population_shares
from sojourn.estimation.workforce.samples import Sample


def census_experience(sample: Sample, census: pd.DataFrame, labels: dict[str, list[str]]) -> Experience:
    """The experience of a workforce law. Its events are the exits or promotions; for a salary law, the rows.

    The population is the last census. `labels` say what was counted, such as the exit reasons that are turnover.
    """
    last_census = census[census["year"] == census["year"].max()]
    return Experience(
        until=int(sample.frame["year"].max()),
        events=sample.y.sum() if sample.binary else len(sample),
        size=len(last_census),
        population=population_shares(groupings_of(last_census)),
        labels=labels,
    )
