"""The companies of a census: those that its sheets and files are named after, and the identifiers that they share.

A fit and a valuation both follow these rules. See docs/censuses.md.
"""

import re
from collections import defaultdict
from collections.abc import Sequence

import pandas as pd

from sojourn.records.cells.text import fold
from sojourn.records.cells.vocabulary.census import GONE, NOT_ONLY_GONE
from sojourn.records.cells.vocabulary.ias19 import WORDS_OF_ANY_CENSUS
from sojourn.records.census.wording import says
from sojourn.records.files.grid import Origin
from sojourn.records.files.named_years import without_years
from sojourn.records.reader import Records

_EXTENSIONS = re.compile(r"(\.[a-z][a-z0-9]{1,7})+( \(\d+\))?$", re.IGNORECASE)
_GENERIC_WORDS = {fold(word) for word in WORDS_OF_ANY_CENSUS}


def origin_names(files: Sequence[Records]) -> tuple[str, ...]:
    """The name of each file; or of each of its sheets, if several were read."""
    names = []
    for records in files:
        if len(records.origins) == 1:
            names.append(records.name)
        else:
            names += [origin.name for origin in records.origins]
    return tuple(names)


def company_in_name(name: str) -> str:
    """What the name of a sheet or of a file says beside a date and the words of any census. It may be nothing.

    >>> company_in_name("Effectif Usine au 31-12-2025"), company_in_name("siege_2025"), company_in_name("Effectif 2025")
    ('Usine', 'siege', '')
    """
    words = [word.strip("-.") for word in re.split(r"[\s_]+", without_years(name))]
    words = [word for word in words if fold(word)]
    while words and fold(words[0]) in _GENERIC_WORDS:
        del words[0]
    while words and fold(words[-1]) in _GENERIC_WORDS:
        del words[-1]
    return " ".join(words)


def companies_of(origins: Sequence[Origin]) -> list[str]:
    """The company that each origin is named after: by its sheet if those of its file differ, or else by its file.

    A sheet that is alone in its file still gives the company, if it does so in another file.
    """
    in_sheets = [company_in_name(origin.sheet or "") for origin in origins]
    by_file: dict[str, set[str]] = defaultdict(set)
    for origin, company in zip(origins, in_sheets, strict=True):
        by_file[origin.file].add(fold(company))
    of_sheets = {company for companies in by_file.values() if len(companies) > 1 for company in companies if company}
    companies = []
    for origin, company in zip(origins, in_sheets, strict=True):
        is_by_sheet = len(by_file[origin.file]) > 1 or fold(company) in of_sheets
        companies.append(company if is_by_sheet else company_in_name(_EXTENSIONS.sub("", origin.file)))
    return companies


def lists_leavers(origins: Sequence[Origin]) -> list[bool]:
    """Whether each origin is named as a list of leavers, such as "Sortis", beside others that are not."""
    files = [origin.file for origin in origins]
    answers = []
    for origin in origins:
        name = origin.sheet or ""
        if files.count(origin.file) == 1:
            name += f" {origin.file}"
        answers.append(says(name, GONE) and not says(name, NOT_ONLY_GONE))
    return [False] * len(origins) if all(answers) else answers


def has_shared_identifier(rows: pd.DataFrame, within: Sequence[str] = ()) -> pd.Series:
    """Whether the `identifier` of each row stands for several people: it has two `company` and two `birth`.

    With one birth it is somebody who was transferred, and with one company a slip. Only the rows that agree on the
    columns `within` are compared.

    >>> rows = pd.DataFrame({"identifier": [1, 1, 2, 2], "company": list("ABAB"), "birth": [70, 85, 90, 90]})
    >>> has_shared_identifier(rows).tolist()
    [True, True, False, False]
    """
    counts = rows.groupby([*within, "identifier"])[["company", "birth"]].transform("nunique")
    return (counts > 1).all(axis=1)
