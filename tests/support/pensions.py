"""People who claim a pension: civil servants of the CNRACL, and workers under US Social Security."""

import pandas as pd

from sojourn.fixtures import typical_careers
from sojourn.simulation import pension

CNRACL_COLUMNS = [
    "birth_date",
    "pension_date",
    "reference_pay",
    "service_quarters",
    "bonus_quarters",
    "all_scheme_quarters",
    "active_years",
    "children",
]
CAREERS = typical_careers()


def claimants(*rows, **more_columns):
    """A file for the CNRACL. Each row has the first few of CNRACL_COLUMNS."""
    table = pd.DataFrame(rows, columns=CNRACL_COLUMNS[: len(rows[0])]).assign(**more_columns)
    return table.rename_axis("person_id").reset_index()


def cnracl_pension(*row, settings=None, **more_columns):
    """The result's row for one civil servant."""
    return pension("cnracl", claimants(row, **more_columns), **(settings or {})).table.iloc[0]


def doubts(result):
    """What each warning of the code pension-doubt is about, as the English of its phrase."""
    return {str(found.text.values["what"]) for found in result._notices if found.code == "pension-doubt"}


def career(name="average at 66", **changes):
    """The earnings of one of the typical US careers, all of which are of a worker born on 2 January 1943."""
    return CAREERS[CAREERS["person_id"] == name].assign(**changes)


def oasdi_benefits(rows, **settings):
    """The result's row for one worker."""
    return pension("oasdi", rows, **settings).table.iloc[0]
