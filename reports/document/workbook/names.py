"""The names of sheets and columns, within the rules that Excel holds them to.

Excel offers to repair a file in which two sheets, or two columns of a table, differ only by case.
"""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence

_LONGEST_SHEET_NAME = 31
_LONGEST_HEADER = 255
# Excel forbids the first seven. The other two would be read as part of the address in a link.
_NOT_IN_SHEET_NAME = re.compile(r"[\[\]:*?/\\#!]")
_RESERVED_SHEET_NAME = "History"
# In a workbook's XML, _x0041_ stands for the letter A.
LIKE_AN_ESCAPE = "_(x[0-9A-Fa-f]{4}_)"
# How much of its end a title keeps, where its beginning does not tell it from another.
_LONGEST_ENDING = 14
# A word is cut if leaving it out would lose more characters.
_MOST_LOST_FOR_A_WHOLE_WORD = 5
# Excel does not tell a blank header from a missing one, but takes a no-break space as a name.
_NO_HEADER = "\u00a0"


def sheet_names(titles: Sequence[str], first_number: int | None = None) -> list[str]:
    """A distinct name for each title. With `first_number`, each starts with its number.

    >>> sheet_names(["A/B?", "Survivors by age at entry in days, MAL", "Survivors by age at entry in days, AT"], 1)
    ['1 A B', '2 Survivors by age at… MAL', '3 Survivors by age at entry… AT']
    >>> sheet_names([f"Population of the employees by {name} at 31/12/2025" for name in ("sex", "age")])
    ['Population of the employee… sex', 'Population of the employee… age']
    >>> sheet_names([f"Population par société au 31/12/{year}" for year in (2025, 2024)], 15)
    ['15 Population par société… 2025', '16 Population par société… 2024']
    """
    cleaned = [_fit_for_a_sheet(title) for title in titles]
    if first_number is None:
        prefixes = [""] * len(titles)
    else:
        prefixes = [f"{number} " for number in range(first_number, first_number + len(titles))]
    room = _LONGEST_SHEET_NAME - max(map(len, prefixes), default=0)
    alike = defaultdict(set)
    for title in cleaned:
        alike[_shortened(title, room)].add(title)
    names = []
    for prefix, title in zip(prefixes, cleaned, strict=True):
        ending = _telling_ending(title, alike[_shortened(title, room)] - {title})
        names.append(_shortened(prefix + title, _LONGEST_SHEET_NAME, ending).strip())
    return _distinct(names, _LONGEST_SHEET_NAME, taken=[_RESERVED_SHEET_NAME])


def headers(titles: Iterable[str]) -> list[str]:
    """A distinct header, never empty, for each column of a table.

    >>> headers(["Rate", "rate", ""])
    ['Rate', 'rate (2)', '\\xa0']
    """
    return _distinct([label(title) for title in titles], _LONGEST_HEADER)


def label(title: str) -> str:
    """Text that Excel keeps both in a cell and in the definition of a table, where the two must be the same."""
    text = _shortened(re.sub(LIKE_AN_ESCAPE, r"_ \1", title), _LONGEST_HEADER - 1)
    if is_like_markup(text):
        return text + " "
    return text if text.strip() else _NO_HEADER


def is_like_markup(text: str) -> bool:
    """Whether XlsxWriter 3.2 would copy the text into the file as rich-text markup."""
    return text.startswith("<r>") and text.endswith("</r>")


def _fit_for_a_sheet(title: str) -> str:
    """A straight apostrophe would have to be doubled in each reference, and may neither start nor end a name."""
    name = _NOT_IN_SHEET_NAME.sub(" ", re.sub(LIKE_AN_ESCAPE, r"_ \1", title)).replace("'", "’")
    return " ".join(name.split()) or "–"


def _telling_ending(title: str, others: Collection[str]) -> str:
    """The end of a title that begins as `others` do, short of the last words that it shares with one of them."""
    if not others:
        return ""
    ending = _ending(title)
    words = title.split()
    twins = [other.split() for other in others if _ending(other) == ending]
    while twins and len(words) > 1 and all(twin[-1:] == words[-1:] for twin in twins):
        words = words[:-1]
        twins = [twin[:-1] for twin in twins]
    return _ending(" ".join(words))


def _ending(title: str) -> str:
    """What follows the last comma or bracket, such as a segment, or else the last word."""
    last_clause = re.split(r", | \(| · ", title)[-1].rstrip(")")
    if len(last_clause) <= _LONGEST_ENDING:
        return " " + last_clause
    return " " + last_clause[-_LONGEST_ENDING:].split()[-1]


def _shortened(text: str, longest: int, ending: str = "") -> str:
    """Text that is too long loses its last words, in place of which it has an ellipsis and `ending`."""
    if _length(text) <= longest:
        return text
    room = max(longest - _length(ending) - 1, 0)
    kept = _cut(text, room + 1)
    whole_words = kept.rpartition(" ")[0]
    kept = whole_words if len(whole_words) >= room - _MOST_LOST_FOR_A_WHOLE_WORD else _cut(text, room)
    return f"{kept.rstrip(' ,;(')}…{ending}"


def _distinct(names: Iterable[str], longest: int, taken: Iterable[str] = ()) -> list[str]:
    seen = {name.casefold() for name in taken}
    distinct = []
    for name in names:
        candidate = name
        copy = 1
        while candidate.casefold() in seen:
            copy += 1
            suffix = f" ({copy})"
            candidate = _cut(name, longest - len(suffix)) + suffix
        seen.add(candidate.casefold())
        distinct.append(candidate)
    return distinct


def _length(text: str) -> int:
    """Excel counts in UTF-16, where an emoji is two characters."""
    return len(text.encode("utf-16-le")) // 2


def _cut(text: str, longest: int) -> str:
    return text.encode("utf-16-le")[: 2 * longest].decode("utf-16-le", errors="ignore")
