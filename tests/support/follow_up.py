"""A company whose laws do not change, and the laws that were fitted on it a year earlier."""

from functools import cache

from sojourn.estimation import fit_workforce
from sojourn.fixtures.census import drawn_census

GLM = {"models": ["glm"], "select": dict.fromkeys(("turnover", "salary", "promotion"), "glm"), "from_year": 2019}


def a_year_earlier(census):
    """The censuses as they were known at the end of 2024."""
    known = census[census["year"] < 2025]
    return known.assign(exit_reason=known["exit_reason"].where(known["year"] < 2024))


@cache
def steady_census():
    return drawn_census(3000, 1)


@cache
def old_bundle():
    return fit_workforce(a_year_earlier(steady_census()), **GLM).bundle


def advice(result):
    """The recommendation of a follow-up, by law."""
    return result.table.set_index("law")["recommendation"].to_dict()
