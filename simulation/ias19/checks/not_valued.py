"""What the rejected rows of a census leave out of the obligation. See docs/valuation.md."""

from collections.abc import Iterator

import numpy as np

from sojourn.common.notices import Notice
from sojourn.records.census.reading import OLDEST, YOUNGEST
from sojourn.records.census.staff import ACTIVE, Census, Staff
from sojourn.simulation.ias19.messages import census as messages

# Rejected people are said to weigh more than the others if they seem to be owed this many times the mean.
_TIMES_THE_MEAN = 1.5
# Service is taken to grow in proportion to the years since this age, where a row does not give it.
_AGE_AT_FIRST_JOB = 18
# The estimate is rough, and may be that of one person, so it is given to two digits.
_DIGITS = ".2g"


def not_valued_notices(census: Census, dbo_by_person: np.ndarray) -> Iterator[Notice]:
    """Say what the rejected rows are worth: at the mean DBO; or by their own cells, if those give 1.5 times as much.

    The rows of an identifier that is given twice count as one person in the second estimate.
    """
    rejected = census.not_valued
    if len(rejected) == 0:
        return
    total = float(dbo_by_person.sum())
    ids = census.listed["employee_id"][~census.listed["valued"]]
    is_first_row = (~ids.duplicated() | (ids == "")).to_numpy(dtype=bool)
    people = rejected.take(is_first_row)
    estimate = float(_estimated_dbo(people, census.staff, dbo_by_person).sum())
    at_the_mean = len(rejected) * total / len(census.staff)
    if estimate <= _TIMES_THE_MEAN * at_the_mean:
        yield messages.rows_not_valued(len(rejected), at_the_mean, worth=len(rejected) / len(census.staff))
        return
    yield messages.weighty_rows_not_valued(
        len(rejected),
        amount=float(format(estimate, _DIGITS)),
        share_of_dbo=estimate / (total + estimate),
        worth=estimate / total,
        share_of_people=len(people) / (len(census.staff) + len(people)),
    )


def _estimated_dbo(people: Staff, valued: Staff, dbo_by_person: np.ndarray) -> np.ndarray:
    """A rough DBO for each of these people, in proportion to their size among those who are valued.

        size = pay × service for an employee, and the pension for anybody else
        DBO  = size × Σ DBO / Σ size,  over the employees who are valued, or over the others

    It is the mean DBO where nobody of the same kind is valued.
    """
    estimates = np.full(len(people), dbo_by_person.mean())
    for is_employee in (True, False):
        is_peer = (valued["status"] == ACTIVE) == is_employee
        if not is_peer.any():
            continue
        peers = valued.take(is_peer)
        size = _pay_times_service if is_employee else _pension
        size_of_peers = size(peers, peers).sum()
        if size_of_peers > 0:
            dbo = size(people, peers) * dbo_by_person[is_peer].sum() / size_of_peers
            estimates = np.where((people["status"] == ACTIVE) == is_employee, dbo, estimates)
    return estimates


def _pension(people: Staff, peers: Staff) -> np.ndarray:
    return _or_mean(people["pension"], peers["pension"])


def _pay_times_service(people: Staff, peers: Staff) -> np.ndarray:
    """Pay that is unknown is the mean of the peers. So is service, in proportion to the years since the age of 18."""
    is_share = people["work_rate"] <= 1
    pay = _or_mean(people["salary"] * np.where(is_share, people["work_rate"], 1), peers["salary"] * peers["work_rate"])
    age = np.where((people["age"] >= YOUNGEST) & (people["age"] <= OLDEST), people["age"], peers["age"].mean())
    years_at_work = np.maximum(age - _AGE_AT_FIRST_JOB, 0)
    usual_service = years_at_work * peers["service"].mean() / max(peers["age"].mean() - _AGE_AT_FIRST_JOB, 1)
    is_possible = people["service"] <= OLDEST - _AGE_AT_FIRST_JOB
    return pay * np.where(is_possible, people["service"], usual_service)


def _or_mean(amounts: np.ndarray, of_peers: np.ndarray) -> np.ndarray:
    return np.where(np.isfinite(amounts) & (amounts > 0), amounts, of_peers.mean())
