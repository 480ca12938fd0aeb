"""Which stoppage rows make one claim. See docs/stoppages.md.

Each rule joins rows two by two. A claim is a set of rows that are joined, directly or through others.
"""

from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from sojourn.records.claims.stoppages.groups import RowGroups
from sojourn.records.claims.stoppages.rows import (
    ABSENT,
    INITIAL,
    NO_START,
    PROLONGATION,
    Stoppages,
    is_continuation,
)


class _Joins(NamedTuple):
    """Pairs of rows that are of one claim, as positions in the file."""

    earlier: np.ndarray
    later: np.ndarray


def link(stoppages: Stoppages, valid: np.ndarray, invalid: np.ndarray) -> np.ndarray:
    """A claim number for each row. Two rows are of one claim when they share:

    - a claim_id;
    - a person, a family of risks and a date of occurrence;
    - a person and a family, and overlap; or the later one is a prolongation or secondary risk that follows at once;
    - a person and a family, when the later one continues something and has no claim_id or occurrence to say what.

    Invalid rows are linked too, so that they take their claim with them. One that nothing places in a claim joins all
    the rows of its person.

    A family is a set of risks that may be requalified as one another. Each rule joins pairs of rows, and the claims are
    the connected components of those joins. ABSENT (−1) marks an identifier or a family that is not known.
    """
    linked = valid | invalid
    by_claim_id = RowGroups(linked & (stoppages.claim != ABSENT), stoppages.claim, stoppages.first_day)
    family = _with_secondary_risks_attached(stoppages, linked, by_claim_id)
    # One code for each pair of a person and a family. Families are counted from ABSENT, which is −1.
    pairs = stoppages.person.astype(np.int64) * (family.max() + 2) + family + 1
    person_and_family, _ = pd.factorize(pairs)
    has_both = linked & (stoppages.person != ABSENT) & (family != ABSENT)

    rules = [
        _all_rows_of_doubtful_persons(stoppages, family, linked, invalid),
        _to_previous_row(by_claim_id),
        _same_occurrence(stoppages, person_and_family, has_both),
        _following_in_time(stoppages, person_and_family, has_both, valid),
    ]
    earlier = np.concatenate([joins.earlier for joins in rules])
    later = np.concatenate([joins.later for joins in rules])
    graph = coo_array((np.ones(len(later), dtype=bool), (earlier, later)), shape=(len(valid), len(valid)))
    _, claim_of_row = connected_components(graph, directed=False)
    return claim_of_row


def _to_previous_row(groups: RowGroups, where: np.ndarray | bool = True) -> _Joins:
    """Join each row, `where` a condition holds, to the row before it in its group."""
    joined = ~groups.is_first & where
    return _Joins(earlier=np.roll(groups.rows, 1)[joined], later=groups.rows[joined])


def _same_occurrence(stoppages: Stoppages, person_and_family: np.ndarray, among: np.ndarray) -> _Joins:
    groups = RowGroups(among & (stoppages.occurrence != ABSENT), person_and_family, stoppages.occurrence)
    occurrence = stoppages.occurrence[groups.rows]
    return _to_previous_row(groups, occurrence == np.roll(occurrence, 1))


def _following_in_time(
    stoppages: Stoppages, person_and_family: np.ndarray, among: np.ndarray, valid: np.ndarray
) -> _Joins:
    """Join a row to the earlier ones if it overlaps them, extends them at once, or can only continue them.

    Rows are grouped by person and family of risks, in order of first day. With C the latest last day of the earlier
    rows of its group, a row is joined to the one before it if

    - first day ≤ C; or
    - first day = C + 1, and it is a prolongation or a secondary risk; or
    - it is a prolongation, a relapse or a secondary risk, and has neither claim_id nor date of occurrence.
    """
    dated = among & (stoppages.first_day != NO_START)
    groups = RowGroups(dated, person_and_family, stoppages.first_day, ties=np.maximum(stoppages.kind, INITIAL))
    rows = groups.rows
    first_day = stoppages.first_day[rows]
    kind = stoppages.kind[rows]
    secondary = stoppages.secondary[rows]
    # The end date of an invalid row cannot be trusted, so that row covers its first day alone.
    covered_until = groups.covered_until(np.where(valid, stoppages.last_day, stoppages.first_day)[rows])

    overlaps = first_day <= covered_until
    extends_at_once = ((kind == PROLONGATION) | secondary) & (first_day == covered_until + 1)
    names_no_claim = (stoppages.claim[rows] == ABSENT) & (stoppages.occurrence[rows] == ABSENT)
    continues_unnamed_claim = (is_continuation(kind) | secondary) & names_no_claim
    return _to_previous_row(groups, overlaps | extends_at_once | continues_unnamed_claim)


def _all_rows_of_doubtful_persons(
    stoppages: Stoppages, family: np.ndarray, linked: np.ndarray, invalid: np.ndarray
) -> _Joins:
    """An invalid row that nothing places in a claim could belong to any of that person's, so it takes them all."""
    names_no_claim = (stoppages.claim == ABSENT) & (stoppages.occurrence == ABSENT)
    has_no_place_in_time = (stoppages.first_day == NO_START) | (family == ABSENT)
    unplaced = invalid & (stoppages.person != ABSENT) & names_no_claim & has_no_place_in_time
    of_those_persons = linked & np.isin(stoppages.person, stoppages.person[unplaced])
    return _to_previous_row(RowGroups(of_those_persons, stoppages.person, stoppages.first_day))


def _with_secondary_risks_attached(stoppages: Stoppages, linked: np.ndarray, by_claim_id: RowGroups) -> np.ndarray:
    """The family of each row. A secondary risk that has no initial_risk takes the first of these that exists:

    1. the family of its claim_id;
    2. that of the person's row with the same occurrence;
    3. that of the person's earlier row that ends last.
    """
    family = stoppages.family.copy()
    stated = family[by_claim_id.rows]
    family[by_claim_id.rows] = np.where(stated == ABSENT, by_claim_id.maximum(stated), stated)
    has_person = linked & (stoppages.person != ABSENT)
    if (family[linked] == ABSENT).any():
        _attach_by_occurrence(family, stoppages, has_person)
    if (family[linked] == ABSENT).any():
        _attach_to_row_that_ends_last(family, stoppages, has_person)
    return family


def _attach_by_occurrence(family: np.ndarray, stoppages: Stoppages, among: np.ndarray) -> None:
    """Fill in `family`, in place. On one day, the rows that have a family are sorted before those that lack one."""
    dated = among & (stoppages.occurrence != ABSENT)
    persons = RowGroups(dated, stoppages.person, stoppages.occurrence, ties=family == ABSENT)
    known = family[persons.rows]
    occurrence = stoppages.occurrence[persons.rows]
    donor = _latest_row_where(known != ABSENT, persons)
    takes_it = (known == ABSENT) & (occurrence == occurrence[donor])
    family[persons.rows] = np.where(takes_it, known[donor], known)


def _attach_to_row_that_ends_last(family: np.ndarray, stoppages: Stoppages, among: np.ndarray) -> None:
    """Fill in `family`, in place, from the row that ends last among the person's earlier rows that have one.

    A family is a code for the risks that may be requalified as one another, or ABSENT (−1) if it is not known. Rows are
    sorted by person and first day. `covered_until` is the latest last day of the earlier rows that have a family, and
    `donor` is the position of the latest row so far that has a family and ends no sooner than that.
    """
    persons = RowGroups(among, stoppages.person, stoppages.first_day, ties=family == ABSENT)
    known = family[persons.rows]
    has_family = known != ABSENT
    last_day = np.where(has_family, stoppages.last_day[persons.rows], 0)
    ends_last_so_far = has_family & (last_day >= persons.covered_until(last_day))
    donor = _latest_row_where(ends_last_so_far, persons)
    family[persons.rows] = np.where(has_family, known, known[donor])


def _latest_row_where(condition: np.ndarray, groups: RowGroups) -> np.ndarray:
    """For each sorted row, the index of the latest one up to it that meets the condition; else of its group's first."""
    return np.maximum.accumulate(np.where(condition | groups.is_first, np.arange(len(condition)), 0))
