"""One name for each person in both censuses and in the movements, and the people who cross the edge of the scope.

See docs/roll-forward.md.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from sojourn.common.notices import Notice
from sojourn.records.cells.text import fold
from sojourn.records.census.movements import Movements
from sojourn.records.census.staff import Census
from sojourn.records.census.staff_identity import qualified
from sojourn.simulation.ias19.messages import roll_forward as messages

_TRANSFER = "transfer"


class SamePeople(NamedTuple):
    """The inputs of a roll-forward, in which one `employee_id` is one person.

    Attributes:
        opening: Last year's census, under this year's names.
        closing: This year's. Its `left` also has the reasons of those who crossed the edge of the scope.
        movements: The rows of the file of movements that are in the scope.
        came_into_scope: The closing members whom last year's census has, but outside the scope.
        notices: What the reader must be told of them.
    """

    opening: Census
    closing: Census
    movements: Movements | None
    came_into_scope: pd.Series
    notices: list[Notice]


def same_people(opening: Census, closing: Census, movements: Movements | None) -> SamePeople:
    """Match the people of two censuses, and of the movements between them.

    Somebody who is in both censuses, but within `--where` in only one, is transferred if their company has changed.
    Otherwise they are an entrant; or a leaver, for the exit reason that their closing row gives.
    """
    opening = _under_closing_names(opening, closing)
    went_out = _outside_in(closing, members_of=opening)
    came_in = _outside_in(opening, members_of=closing)
    exit_reasons = went_out["exit_reason"].mask(went_out["is_transfer"] & (went_out["exit_reason"] == ""), _TRANSFER)
    transfers_in = pd.Series(_TRANSFER, index=came_in.index[came_in["is_transfer"]])

    notices = []
    if len(went_out) or len(came_in):
        reasons = [each for each in (exit_reasons, transfers_in, closing.left) if len(each)]
        closing = replace(closing, left=pd.concat(reasons) if reasons else closing.left)
        transfers = int((exit_reasons == _TRANSFER).sum()) + len(transfers_in)
        notices.append(messages.scope_crossed(len(came_in), len(went_out), transfers))
    if movements:
        people = pd.concat([census.people.astype({"company": object}) for census in (opening, closing)])
        in_scope = _rows_in_scope(movements.rows, people)
        if len(in_scope) < len(movements.rows):
            notices.append(messages.movements_outside_scope(movements.audit.name, len(movements.rows) - len(in_scope)))
        named = in_scope.assign(employee_id=_names_in_movements(in_scope, people, closing))
        movements = replace(movements, rows=named)
    return SamePeople(opening, closing, movements, came_in.index.to_series(), notices)


def _shared_ids(people: pd.DataFrame) -> pd.Series:
    """The identifiers that several companies give to different people, as the file writes them."""
    return people["written_id"][people["employee_id"] != people["written_id"]]


def _under_closing_names(opening: Census, closing: Census) -> Census:
    """Rename the opening members whose identifier is shared in either year.

    Such a member is the closing one who has the same identifier and date of birth, whatever the company. Failing that,
    it is the one with the same identifier and company, whose date of birth was corrected.
    """
    shared = [*_shared_ids(opening.people), *_shared_ids(closing.people)]
    if not shared:
        return opening
    before, after = (_in_scope_with(census.people, shared) for census in (opening, closing))
    names: dict[str, str] = {}
    for trait in ("birth", "company"):
        unmatched_before = before[~before["employee_id"].isin(list(names))].dropna(subset=trait)
        unmatched_after = after[~after["employee_id"].isin(list(names.values()))]
        pairs = unmatched_before.merge(unmatched_after, on=["written_id", trait], suffixes=("", "_after"))
        pairs = pairs.drop_duplicates("employee_id").drop_duplicates("employee_id_after")
        names |= dict(zip(pairs["employee_id"], pairs["employee_id_after"], strict=True))
    # The others have left, and must not keep a name that is now somebody else's.
    for name in before["employee_id"]:
        names.setdefault(name, f"{name} ({opening.staff.date.year})")

    def renamed(ids: pd.Index | pd.Series) -> pd.Index:
        return pd.Index([names.get(name, name) for name in ids], dtype=opening.ids.dtype)

    new_names = renamed(opening.people["employee_id"])
    return replace(
        opening,
        ids=renamed(opening.ids),
        listed=opening.listed.assign(employee_id=renamed(opening.listed["employee_id"])),
        people=opening.people.assign(employee_id=new_names),
        reasons=opening.reasons.set_axis(renamed(opening.reasons.index)),
    )


def _in_scope_with(people: pd.DataFrame, written_ids: list[str]) -> pd.DataFrame:
    rows = people[people["in_scope"] & people["written_id"].isin(written_ids)]
    return rows.assign(company=_folded(rows["company"]))


def _folded(companies: pd.Series) -> pd.Series:
    return companies.astype(object).map({company: fold(company) for company in companies.unique()}).astype(object)


def _outside_in(census: Census, members_of: Census) -> pd.DataFrame:
    """The members of the other census whom this one has only outside the scope, by `employee_id`.

    Each has the `exit_reason` of that row, and `is_transfer` if its company is another one. The date of birth must be
    the same, since a company that is outside the scope may give the identifier to somebody else.
    """
    outside = census.people[~census.people["in_scope"]]
    members = members_of.people[members_of.people["in_scope"]]
    if outside.empty:
        members = members[:0]
    members = members[members["employee_id"].isin(members_of.ids)]
    members = members[~members["employee_id"].isin(census.listed["employee_id"])]
    pairs = members.drop(columns="exit_reason").merge(
        outside, on=["written_id", "written_birth"], suffixes=("", "_out")
    )
    company = _folded(pairs["company"])
    other_company = _folded(pairs["company_out"])
    pairs["is_transfer"] = (company != other_company) & (company != "") & (other_company != "")
    return pairs.drop_duplicates("employee_id").set_index("employee_id")[["exit_reason", "is_transfer"]]


def _rows_in_scope(rows: pd.DataFrame, people: pd.DataFrame) -> pd.DataFrame:
    """The movements, without those of the people whom the censuses have only outside the scope."""
    if people["in_scope"].all():
        return rows
    is_outside = _is_among(rows, people[~people["in_scope"]]) & ~_is_among(rows, people[people["in_scope"]])
    return rows[~is_outside]


def _is_among(rows: pd.DataFrame, people: pd.DataFrame) -> np.ndarray:
    """Whether each movement has the identifier of one of these people; and their company, where both give one."""
    known = set(zip(people["written_id"], _folded(people["company"]), strict=True))
    ids = set(people["written_id"])
    return np.array(
        [
            not known.isdisjoint([(name, company), (name, "")]) if company else name in ids
            for name, company in zip(rows["employee_id"], _folded(rows["company"]), strict=True)
        ],
        dtype=bool,
    )


def _names_in_movements(rows: pd.DataFrame, people: pd.DataFrame, closing: Census) -> pd.Series:
    """The person of each movement. A shared identifier needs its company, unless it is the exit of the one who left."""
    shared = people[people["in_scope"] & people["written_id"].isin(_shared_ids(people))]
    if shared.empty:
        return rows["employee_id"]
    by_full_name: dict[str, set[str]] = {}
    by_written_id: dict[str, dict[str, str]] = {}
    for name, written_id, company in zip(shared["employee_id"], shared["written_id"], shared["company"], strict=True):
        by_full_name.setdefault(qualified(fold(company), written_id), set()).add(name)
        by_written_id.setdefault(written_id, {})[name] = qualified(company, written_id)

    names = []
    still_there = set(closing.ids)
    for row in rows.itertuples():
        prefix, _, after_prefix = row.employee_id.partition("/")
        candidates = by_full_name.get(qualified(fold(row.company), row.employee_id))
        candidates = candidates or by_full_name.get(qualified(fold(prefix), after_prefix))
        candidates = candidates or set(by_written_id.get(row.employee_id, [row.employee_id]))
        if len(candidates) > 1 and row.reason:
            candidates = candidates - still_there
        if len(candidates) != 1:
            full_names = by_written_id.get(row.employee_id) or by_written_id[after_prefix]
            raise messages.movement_of_whom(row.file, row.line, row.employee_id, sorted(set(full_names.values())))
        names.append(next(iter(candidates)))
    return pd.Series(names, index=rows.index, dtype=object)
