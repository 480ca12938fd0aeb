"""Lengths of time as people write them: "1 an 6 mois", "18M", "2 ans et demi", "1/4 de mois"."""

import re
from fractions import Fraction

from sojourn.records.cells.text import plain_form

_YEAR = Fraction(1)
_MONTH = Fraction(1, 12)
# The years in each unit, by the words for it.
_UNITS = {
    **dict.fromkeys(("a", "an", "ans", "annee", "annees", "y", "yr", "yrs", "year", "years"), _YEAR),
    **dict.fromkeys(("semestre", "semestres"), 6 * _MONTH),
    **dict.fromkeys(("trimestre", "trimestres", "quarter", "quarters"), 3 * _MONTH),
    **dict.fromkeys(("m", "mo", "mois", "month", "months"), _MONTH),
    **dict.fromkeys(("w", "semaine", "semaines", "week", "weeks"), Fraction(7, 365)),
    **dict.fromkeys(("j", "d", "jour", "jours", "day", "days"), Fraction(1, 365)),
}
_NUMBERS_IN_LETTERS = {
    "une": 1,
    **{
        word: number
        for number, word in enumerate(
            ["un", "deux", "trois", "quatre", "cinq", "six", "sept", "huit", "neuf", "dix", "onze", "douze"], start=1
        )
    },
    "dix-huit": 18,
}
_NUMBER_IN_LETTERS = re.compile(r"(?<![\w-])(?:" + "|".join(_NUMBERS_IN_LETTERS) + r")(?= |$)")
# One term of a duration: "2 ans", "1,5 an", "1/4 de mois", "1 1/2 mois", "2 ans et demi", "2 ans 1/2".
_TERM = re.compile(
    r"""
    (?:(?P<whole>\d{1,4})\ (?=\d+/))?
    (?P<number>\d{1,3}/[1-9]\d{0,2}|\d{1,5}(?:[.,]\d{1,20})?)
    (?:(?:e|eme|emes)?\ (?:de\ |d'))?\ ?
    (?P<unit>[a-z]+)(?:\(s\)|\.)?
    (?P<half>\ (?:et\ demie?|and\ a\ half|(?:et\ )?1/2$))?
    (?:,?\ (?:et\ |and\ )?)?
    """,
    re.VERBOSE,
)


def plain(text: str) -> str:
    """The `plain_form` of a text, with plain dashes, slashes and apostrophes.

    >>> plain(" De 25 à  29 ans"), plain("25–29"), plain("1½ an")
    ('de 25 a 29 ans', '25-29', '1 1/2 an')
    """
    spaced = re.sub("(?=[¼½¾⅓⅔])", " ", text)
    return plain_form(spaced).translate(str.maketrans("–—−‐⁄’", "----/'"))


def years_in_words(text: str) -> float | None:
    """The years that a text spells with its units, or None if it is anything else, such as a bare number.

    The units must come from the longest to the shortest. A month is 1/12 of a year, and a day 1/365.

    >>> [years_in_words(text) for text in ("1 an 6 mois", "18M", "2 ans et demi", "2a 6m", "1,5 an", "trois ans")]
    [1.5, 1.5, 2.5, 2.5, 1.5, 3.0]
    >>> [years_in_words(text) for text in ("18", "25 à 29 ans", "6 mois 1 an", "")]
    [None, None, None, None]
    """
    # "25 à" must not pass for "25 a", which is 25 years.
    if re.search(r"\bà\b", text, re.IGNORECASE):
        return None
    rest = _NUMBER_IN_LETTERS.sub(lambda word: str(_NUMBERS_IN_LETTERS[word[0]]), plain(text))
    rest = re.sub(r"^(?:1 )?demie?[- ]", "1/2 ", rest)
    years = Fraction(0)
    last_unit = None
    while rest:
        term = _TERM.match(rest)
        if term is None or term["unit"] not in _UNITS:
            return None
        unit = _UNITS[term["unit"]]
        if last_unit is not None and unit >= last_unit:
            return None
        count = int(term["whole"] or 0) + Fraction(term["number"].replace(",", "."))
        if term["half"]:
            count += Fraction(1, 2)
        years += count * unit
        last_unit = unit
        rest = rest[term.end() :]
    return None if last_unit is None else float(years)
