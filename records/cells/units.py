"""The unit that a header states, as in "Taux (%)" or "Salaire en k€". See docs/inputs.md."""

import re
import unicodedata
from typing import NamedTuple


class Unit(NamedTuple):
    """A number in this unit is worth number × `times` / `per`. Both are whole, so that 3.5 % is 3.5 / 100 exactly."""

    sign: str
    times: int = 1
    per: int = 1

    @property
    def scale(self) -> float:
        return self.times / self.per


PERCENT = Unit("%", per=100)
CENTS = Unit("c€", per=100)
_EUROS = r"(?:€|eur(?:os?)?)"
# In "Salaire à 100 %", the sign belongs to the number before it, and is not the unit of the column.
_AFTER_NO_NUMBER = r"(?<!\d)(?<!\d\s)"
_SPELLINGS = {
    Unit("/100 000", per=100_000): r"(?:pour|per|p\.) ?100[ ,.]?000",
    Unit("/10 000", per=10_000): r"(?:pour|per|p\.) ?10[ ,.]?000",
    Unit("‰", per=1_000): rf"{_AFTER_NO_NUMBER}(?:‰|%o)|(?:pour|per|p\.) ?(?:1[ ,.]?000|mille|thousand)",
    PERCENT: rf"{_AFTER_NO_NUMBER}%|pour ?cents?|en pourcentage|\(pourcentage\)|per ?cent|pct",
    Unit("bp", per=10_000): r"points? de base|basis points?|\((?:en )?(?:bps?|pb)\)",
    CENTS: r"centimes(?: d.euros?)?|\((?:en |in )?(?:cents|cts)\)",
    Unit("k€", times=1_000): rf"k ?{_EUROS}|milliers(?: d.{_EUROS}| de €)?|thousands",
    Unit("Md€", times=10**9): rf"mds? ?{_EUROS}|milliards(?: d.{_EUROS}| de €)?|billions",
    Unit("M€", times=10**6): rf"m ?{_EUROS}|millions(?: d.{_EUROS}| de €)?",
}


def _standing_alone(spelling: str) -> re.Pattern[str]:
    """A unit is no part of a longer word or number. A sign may touch the word before it, as in "Taux%"."""
    return re.compile(rf"(?:(?<![^\W_])|(?=[%‰(]))(?:in )?(?:{spelling})(?![^\W_]| 000)", re.IGNORECASE)


_PATTERNS = {unit: _standing_alone(spelling) for unit, spelling in _SPELLINGS.items()}


def unit_of(header: str) -> Unit | None:
    """The unit by which the numbers under this header must be scaled, if it states one.

    >>> unit_of("Taux (%)").scale, unit_of("SALAIRE_KEUR").scale, unit_of("Salaire à 100 %"), unit_of("Salaire (€)")
    (0.01, 1000.0, None, None)
    """
    plain_header = unicodedata.normalize("NFKC", header)
    for unit, pattern in _PATTERNS.items():
        if pattern.search(plain_header):
            return unit
    return None


def without_unit(header: str) -> str:
    """The header without such a unit. Any brackets that held it are left."""
    unit = unit_of(header)
    if unit is None:
        return header
    return _PATTERNS[unit].sub(" ", unicodedata.normalize("NFKC", header))
