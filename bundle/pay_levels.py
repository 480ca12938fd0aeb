"""The general level of pay rises: that of each past year, and the usual one that salary laws carry forward."""

from dataclasses import asdict, dataclass
from typing import ClassVar

import numpy as np
import pandas as pd

from sojourn.bundle import messages
from sojourn.bundle.stored import Arrays, Parameters, ProbePoint, Stored
from sojourn.common.notices import Notice
from sojourn.common.phrases import Language, Phrase

RECENT_YEARS = 3


@dataclass(frozen=True)
class PayYear:
    """The growth of pay from the previous census to that of `year`, at a constant mix of employees.

    Attributes:
        employees: How many are in both censuses.
        level: That growth as a fraction, inflation included.
        inflation: That of the same year; None without a price index.
        exceptional: Whether the year is set aside, and has no part in the usual level.
    """

    year: int
    employees: int
    level: float
    inflation: float | None
    exceptional: bool


@dataclass(frozen=True)
class UsualLevel:
    """The yearly rise that is carried forward. Its `std_error` comes from the scatter between years."""

    level: float
    std_error: float


@dataclass(frozen=True, eq=False)
class PayLevels:
    """The general rise of pay in each past year, and the usual one. See docs/workforce.md.

    Attributes:
        usual: It includes inflation.
        usual_real: It is net of inflation; None unless a price index covers three of the years, or all of them.
    """

    kind: ClassVar[str] = "pay-levels"

    years: tuple[PayYear, ...]
    usual: UsualLevel
    usual_real: UsualLevel | None

    def recent(self) -> float | None:
        """The mean yearly rise of the last three years, exceptional ones included: (Π (1 + level))^(1/3) − 1.

        It is None if the history has no earlier year to differ from.
        """
        if len(self.years) <= RECENT_YEARS:
            return None
        factors = [1 + year.level for year in self.years[-RECENT_YEARS:]]
        return float(np.prod(factors) ** (1 / RECENT_YEARS) - 1)

    def too_short(self) -> Notice:
        return messages.pay_history_too_short(self.usual.level, len(self.years))

    def table(self) -> pd.DataFrame:
        """A row for each past year, with its general rise of pay, `level`, and that rise net of inflation:

            real level = (1 + level) / (1 + inflation) − 1

        All are yearly fractions. The usual levels, which salary laws carry forward, are the medians of the levels and
        of the real levels, each without its exceptional years. A real level is NaN in a year with no price index, and
        the usual one is NaN unless the index covers three of the years, or all of them.
        """
        table = pd.DataFrame(map(asdict, self.years)).astype({"inflation": float})
        table["real_level"] = (1 + table["level"]) / (1 + table["inflation"]) - 1
        table["usual_level"] = self.usual.level
        table["usual_real_level"] = self.usual_real.level if self.usual_real else np.nan
        return table

    def describe(self, lang: Language = "en") -> str:
        return Phrase(
            "the general pay rises of {n} years, usually {level:.2%}",
            "les hausses générales de salaire de {n} années, d'ordinaire {level:.2%}",
            n=len(self.years),
            level=self.usual.level,
        ).say(lang)

    def store(self) -> Stored:
        return Stored(asdict(self), {})

    @classmethod
    def restore(cls, parameters: Parameters, arrays: Arrays) -> "PayLevels":
        years = tuple(PayYear(**year) for year in parameters["years"])
        real = UsualLevel(**parameters["usual_real"]) if parameters["usual_real"] else None
        return cls(years, UsualLevel(**parameters["usual"]), real)

    def probe_points(self) -> list[ProbePoint]:
        return [{}]

    def probe(self, point: ProbePoint) -> list[float]:
        return [self.usual.level, *(year.level for year in self.years)]
