"""Who is who in a census of several companies, whose sheets or files may each number their own employees.

See docs/valuation.md.
"""

from collections.abc import Sequence

import numpy as np
import pandas as pd
import pyarrow as pa

from sojourn.common.months import month_and_day
from sojourn.records.cells.text import Labels, fold
from sojourn.records.census.companies import companies_of, has_shared_identifier, lists_leavers
from sojourn.records.census.messages import staff as messages
from sojourn.records.census.persons import bare_identifiers
from sojourn.records.census.staff_dates import CensusYear
from sojourn.records.duplicates import merge_repeats
from sojourn.records.reader import Records

_NO_BIRTH = np.inf
# Births that fall on so many different days of the month have not been rounded.
_DAYS_OF_EXACT_BIRTHS = 10


def text_of(records: Records, name: str) -> pd.Index:
    """The text of a column, as an index that keeps it in Arrow's compact form."""
    return pd.Index(pd.arrays.ArrowExtensionArray(records.cells(name).cast(pa.string())))


def qualified(company: str, employee_id: str) -> str:
    """The name of an employee whose `employee_id` is also that of somebody in another company."""
    return f"{company}/{employee_id}"


def read_companies(records: Records, rows: np.ndarray) -> Labels | None:
    """The company of each row; or None, if the census has no such column and is one sheet or file.

    Where several sheets or files hold the `rows` that are valued, one that has no column `company` is a company of its
    own name. So is one that stands alone in its year, if its company has a namesake in another year and a neighbour.
    One census and the list of its leavers are not two companies.
    """
    stated = records.labels("company", "") if "company" in records else None
    names = companies_of(records.origins)
    valued = np.unique(records.origin_of_row[rows]).tolist()
    of_leavers = lists_leavers(records.origins)
    if sum(not of_leavers[number] for number in valued) < 2 and not _is_one_of_several_series(names):
        return stated
    lacks_column = np.ones(len(names), dtype=bool)
    if stated is not None:
        lacks_column = np.array([header is None for header in records.grid.headers_at(records.positions["company"])])
    if not lacks_column[valued].any():
        return stated

    names_valued = [fold(names[number]) for number in valued]
    for number in valued:
        if not names[number] or names_valued.count(fold(names[number])) > 1:
            names[number] = records.origins[number].name
    given = [names[number] for number in valued if lacks_column[number]]
    records.notices.append(messages.companies_named_after_sheets(records.name, given))
    all_names = sorted({*(stated.names if stated else ()), *names})
    codes = np.searchsorted(all_names, names)[records.origin_of_row]
    if stated is not None:
        stated_codes = np.searchsorted(all_names, stated.names)[stated.codes]
        codes = np.where(lacks_column[records.origin_of_row], codes, stated_codes)
    return Labels(codes, tuple(all_names))


def _is_one_of_several_series(companies: Sequence[str]) -> bool:
    """Whether the origins are those of several companies, of which one has several years."""
    named = [fold(company) for company in companies if company]
    return len(named) == len(companies) and 1 < len(set(named)) < len(named)


def tell_apart(
    records: Records, identifiers: np.ndarray, births: np.ndarray, companies: Labels | None, rows: np.ndarray
) -> pd.Index:
    """The name of each person among `rows`: their `employee_id`, or "company/employee_id" where that is shared.

    Rows with one `employee_id` are different people if they differ both in company and in date of birth. Otherwise
    they are one person, whose exact copies are merged, and whose rows are all rejected if they differ.
    """
    ids = text_of(records, "employee_id")
    to_compare = records.in_use | (records.is_rejected & rows)
    shared = _rows_of_shared_identifiers(records, identifiers, births, companies, rows)
    if shared.empty:
        if is_repeated(identifiers, to_compare).any():
            merge_repeats(records, "employee_id", among=to_compare)
        return ids

    # The rows of an identifier are compared one person at a time: the first of each identifier, then the second.
    turn = np.zeros(len(records), dtype=int)
    turn[shared.index] = shared.groupby("identifier")["company"].rank(method="dense").to_numpy(dtype=int) - 1
    names = ids.to_numpy(dtype=object, copy=True)
    names[shared.index] = [qualified(*person) for person in zip(shared["company"], ids[shared.index], strict=True)]
    has_namesake = is_repeated(pd.factorize(names)[0], to_compare)
    for number in np.unique(turn[has_namesake]):
        merge_repeats(records, "employee_id", among=has_namesake & (turn == number))
    records.notices.append(messages.identifiers_shared(records.name, shared["identifier"].nunique()))
    return pd.Index(names, dtype=ids.dtype)


def is_repeated(identifiers: np.ndarray, rows: np.ndarray) -> np.ndarray:
    """The mask of those of the `rows` whose identifier is also another's. The code −1, for none, is never repeated."""
    rows = rows & (identifiers >= 0)
    return rows & (np.bincount(identifiers[rows], minlength=len(identifiers))[identifiers] > 1)


def _rows_of_shared_identifiers(
    records: Records, identifiers: np.ndarray, births: np.ndarray, companies: Labels | None, rows: np.ndarray
) -> pd.DataFrame:
    """The rows whose `identifier` is shared, each with the `company` of the person's first row in use."""
    if companies is None:
        return pd.DataFrame()
    positions = np.flatnonzero(is_repeated(identifiers, rows))
    positions = positions[np.argsort(~records.in_use[positions], kind="stable")]
    repeats = pd.DataFrame(
        {
            "identifier": identifiers[positions],
            "birth": np.nan_to_num(births[positions], nan=_NO_BIRTH),
            "company": companies.take(positions).values(),
        },
        index=positions,
    )
    repeats["company"] = repeats.groupby(["identifier", "birth"])["company"].transform("first")
    return repeats[has_shared_identifier(repeats)]


def warn_of_twins(records: Records, births: np.ndarray, hires: np.ndarray, salaries: np.ndarray) -> None:
    """Warn of rows that have the birth and the hire of an earlier one, and seem to be the same person.

    Either their identifiers are two spellings of one, or their pay is the same too. Within one sheet or file, the
    latter counts only if births are given to the day, as people may share dates that were rounded.
    """
    people = pd.DataFrame({"birth": births, "hire": hires, "pay": salaries.round(), "origin": records.origin_of_row})
    people = people[records.in_use & (salaries > 0)]
    alike = people[people.duplicated(["birth", "hire"], keep=False)]
    if alike.empty:
        return
    spellings = bare_identifiers(text_of(records, "employee_id")[alike.index])
    is_twin = alike.assign(spelling=spellings).duplicated(["birth", "hire", "spelling"])
    if len(np.unique(month_and_day(people["birth"].to_numpy())[1])) >= _DAYS_OF_EXACT_BIRTHS:
        is_twin |= alike.duplicated(["birth", "hire", "pay"])
    else:
        is_twin |= alike["origin"] != alike.groupby(["birth", "hire", "pay"])["origin"].transform("first")
    twins = alike.index[is_twin]
    if len(twins):
        records.notices.append(messages.maybe_valued_twice(records.name, len(twins), records.line(int(twins[0]))))


def warn_of_companies_left_out(records: Records, births: np.ndarray, census_year: CensusYear) -> None:
    """Warn of a sheet or file that is set aside for its year, though it seems to be another company's only census.

    It bears another name than those that are valued, and fewer than half of its people are in them.
    """
    if len(records.origins) == 1 or not census_year.other_rows.any():
        return
    companies = np.array([fold(company) for company in companies_of(records.origins)])[records.origin_of_row]
    is_other_company = census_year.other_rows & ~np.isin(companies, companies[census_year.rows])
    if not is_other_company.any():
        return
    people = pd.MultiIndex.from_arrays([records.identifiers("employee_id"), births])
    is_valued = people.isin(people[census_year.rows])
    for number in np.unique(records.origin_of_row[is_other_company]):
        if is_valued[records.origin_of_row == number].mean() < 0.5:
            records.notices.append(messages.company_left_out(records.origins[number].name, str(census_year.year)))
