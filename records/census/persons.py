"""Who is who in a panel, where each company may number its own staff. See docs/censuses.md."""

import re
from collections import Counter
from collections.abc import Sequence

import numpy as np
import pandas as pd

from sojourn.common.notices import Notice
from sojourn.records.census.messages import panel as messages
from sojourn.records.census.years import without_years


def employers_of(rows: pd.DataFrame, origin_names: Sequence[str], at_once: Sequence[str]) -> pd.Series:
    """A number for the company of each row: from its `company`, or else from its sheet or file.

    Sheets or files whose names differ only by a year are of one company. Where no census has two of them, all are.
    `at_once` names the columns that the rows of one census share.
    """
    if "company" in rows:
        return rows["company"].cat.codes
    times_seen: Counter[str] = Counter()
    names = []
    for name in origin_names:
        # Files of different folders may have one name, as all DataFrames have.
        times_seen[name] += 1
        words = re.findall(r"[^\W_]+", without_years(name).casefold())
        names.append(" ".join([*words, str(times_seen[name])]))
    employers = pd.Series(pd.factorize(np.array(names))[0][rows["_origin"]], rows.index)
    if at_once and employers.groupby([rows[name] for name in at_once]).nunique().max() == 1:
        return pd.Series(0, rows.index)
    return employers


def persons_of(rows: pd.DataFrame, in_use: np.ndarray, at_once: Sequence[str]) -> tuple[np.ndarray, list[Notice]]:
    """A number for the person of each row, and a note if some identifiers stand for several people.

    An `employee_id` is one person, unless some census shows that companies number their own staff: it has one
    identifier in two companies, with two dates of birth. Each identifier whose date of birth differs between companies
    is then one person a company. Any other is still one person, who was transferred. Without dates of birth, the age
    less the year stands in for them, or else the hire.

    Args:
        rows: The stacked rows, with their `_employer`.
        at_once: The columns that the rows of one census share.
    """
    identifiers, _ = pd.factorize(rows["employee_id"], sort=True)
    if rows["_employer"].nunique() == 1:
        return identifiers, []
    marks = rows[[*at_once, "_employer"]].assign(identifier=identifiers, mark=_mark_of_person(rows))[in_use].dropna()
    repeated = marks[marks.duplicated([*at_once, "identifier"], keep=False)]
    if not len(_shared_identifiers(repeated, at_once)):
        return identifiers, []

    shared = _shared_identifiers(marks, [])
    employer_if_shared = rows["_employer"].where(np.isin(identifiers, shared), -1)
    persons = rows.groupby([identifiers, employer_if_shared]).ngroup()
    return persons.to_numpy(), [messages.identifiers_by_company(len(shared))]


def _shared_identifiers(marks: pd.DataFrame, within: Sequence[str]) -> np.ndarray:
    """The identifiers that have two companies and two marks, among the rows that agree on the columns `within`."""
    counts = marks.groupby([*within, "identifier"])[["_employer", "mark"]].nunique()
    return np.unique(counts.index[(counts > 1).all(axis=1)].get_level_values("identifier"))


def _mark_of_person(rows: pd.DataFrame) -> pd.Series:
    """A number that stays with a person over the years, and that two people seldom share."""
    for start, length in (("_born", "age"), ("_hired", "service")):
        if start in rows:
            return rows[start]
        if length in rows:
            return np.floor(rows["year"] - rows[length])
    return pd.Series(np.nan, rows.index)
