"""A worker's benefit, one person at a time, for somebody born on 2 January. It is also the benchmark's peer."""

import csv
from fractions import Fraction
from importlib.resources import files
from math import floor

_ROWS = list(csv.DictReader((files("sojourn.simulation.legislation") / "data/us_series.csv").read_text().splitlines()))
_SERIES = {
    kind: [
        {int(row["year"]): kind(row["value"]) for row in _ROWS if row["series"] == name}
        for name in ("wage_index", "wage_base", "cola")
    ]
    for kind in (float, Fraction)
}


def plain_benefit(born, year, month, earnings, exact=False):
    """The AIME, the PIA and the benefit."""
    (index, base, cola), one, nudge = (
        _SERIES[Fraction if exact else float],
        Fraction(1) if exact else 1.0,
        0 if exact else 1e-6,
    )
    level, cents = index[born + 60], []
    for when, amount in earnings.items():
        if when < year:
            amount = min(Fraction(str(amount)) if exact else amount, base[when])
            cents.append(
                floor(100 * (amount * level / index[when] if when < born + 60 else amount) + one / 2 + nudge / 10)
            )
    count = min(35, born + 62 - 1951 - 5)
    aime = sum(sorted(cents)[-count:]) // (1200 * count)
    first, second = (floor(amount * level / index[1977] + one / 2) for amount in (180, 1085))
    dimes = (90 * min(aime, first) + 32 * max(min(aime, second) - first, 0) + 15 * max(aime - second, 0)) // 10
    for when in range(born + 62, year + (month == 12)):
        dimes = floor(dimes * (1 + cola[when]) + nudge)
    full = 780 + 2 * min(max(born - 1937, 0), 6) + 2 * min(max(born - 1954, 0), 6)
    early = full - min(12 * (year - born) + month - 1, 840)
    credit = min(6 + (born - 1923) // 2, 16)
    parts = 7200 - (40 * min(early, 36) + 30 * max(early - 36, 0) if early > 0 else 3 * credit * early)
    return aime, dimes * one / 10, dimes * parts // 72_000
