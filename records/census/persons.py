"""Who is who in a panel, where each company may number its own staff. See docs/censuses.md."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence

import numpy as np
import pandas as pd

from sojourn.common.notices import Notice
from sojourn.records.cells.text import fold, without_zero_decimals
from sojourn.records.census.companies import companies_of, has_shared_identifier
from sojourn.records.census.messages import panel as messages
from sojourn.records.reader import Records

_LEADING_ZEROS = re.compile(r"(?<!\d)0+(?=\d)")


def employers_of(rows: pd.DataFrame, files: Sequence[Records], at_once: Sequence[str]) -> pd.Series:
    """A number for the company of each row: from its `company`, or else from the name of its sheet or file.

    Where no census has two companies, all are one. `at_once` names the columns that the rows of one census share.
    """
    if "company" in rows:
        return rows["company"].cat.codes
    origins = [origin for records in files for origin in records.origins]
    years = rows.groupby("_origin")["year"].min()
    times_seen: Counter[tuple[str, float]] = Counter()
    names = []
    for number, company in enumerate(map(fold, companies_of(origins))):
        # Two files of one year are two companies, even if their names do not tell them apart.
        census = (company, years.get(number, 0) if at_once else 0)
        times_seen[census] += 1
        names.append(f"{company} {times_seen[census]}")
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
    marks = rows[list(at_once)].assign(identifier=identifiers, company=rows["_employer"], birth=_mark_of_person(rows))
    marks = marks[in_use].dropna()
    repeated = marks[marks.duplicated([*at_once, "identifier"], keep=False)]
    if not has_shared_identifier(repeated, at_once).any():
        return identifiers, []

    shared = marks["identifier"][has_shared_identifier(marks)].unique()
    employer_if_shared = rows["_employer"].where(np.isin(identifiers, shared), -1)
    persons = rows.groupby([identifiers, employer_if_shared]).ngroup()
    return persons.to_numpy(), [messages.identifiers_by_company(len(shared))]


def bare_identifiers(identifiers: Iterable[str]) -> list[str]:
    """The identifiers without what a spreadsheet or a typist may change: leading zeros, case and punctuation.

    >>> bare_identifiers(["00101", "101.0", "m-012", "M12"])
    ['101', '101', 'm12', 'm12']
    """
    return [_LEADING_ZEROS.sub("", fold(without_zero_decimals(identifier))) for identifier in identifiers]


def _mark_of_person(rows: pd.DataFrame) -> pd.Series:
    """A number that stays with a person over the years, and that two people seldom share."""
    for start, length in (("_born", "age"), ("_hired", "service")):
        if start in rows:
            return rows[start]
        if length in rows:
            return np.floor(rows["year"] - rows[length])
    return pd.Series(np.nan, rows.index)
