"""The general level of pay rises: that of each past year, and the usual one that salary laws carry forward."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass
from typing import Any, ClassVar

import numpy as np
import pandas as pd

from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase

RECENT_YEARS = 3


@dataclass(frozen=True)
class PayYear:
    """The growth of pay from the previous census to that of `year`, at a constant mix of employees.

    `inflation` is None without a price index. An `exceptional` year has no part in the usual level.
    """

    year: int
    employees: int
    level: float
    inflation: float | None
    exceptional: bool


@dataclass(frozen=True)
class UsualLevel:
    """`std_error` is what the scatter between years adds to the estimation error of a salary law."""

    level: float
    std_error: float


@dataclass(frozen=True, eq=False)
class PayLevels:
    """`usual` includes inflation. `usual_real` is net of it, and needs a price index. See docs/workforce.md."""

    kind: ClassVar[str] = "pay-levels"

    years: tuple[PayYear, ...]
    usual: UsualLevel
    usual_real: UsualLevel | None

    def recent(self) -> float | None:
        """The geometric mean of the last three years. None if the history has no earlier year to differ from."""
        if len(self.years) <= RECENT_YEARS:
            return None
        factors = [1 + each.level for each in self.years[-RECENT_YEARS:]]
        return float(np.prod(factors) ** (1 / RECENT_YEARS) - 1)

    def too_short(self) -> Notice:
        text = Phrase(
            "The history of pay is too short to test its general level, of {level:.2%} a year: {n:year|years} of rises "
            "cannot tell a passing shock from a lasting level, so it is not tested, and has no alternative. State "
            "pay_level in the basis.",
            "L'historique des salaires est trop court pour tester leur niveau général, de {level:.2%} par an : "
            "{n:année|années} de hausses ne distinguent pas un choc d'un niveau durable. Il n'est pas testé, et n'a "
            "pas de variante. Fixez pay_level dans la base.",
            level=self.usual.level,
            n=len(self.years),
        )
        return Notice("too-short", text)

    def table(self) -> pd.DataFrame:
        table = pd.DataFrame(map(asdict, self.years)).astype({"inflation": float})
        table["real_level"] = (1 + table["level"]) / (1 + table["inflation"]) - 1
        table["usual_level"] = self.usual.level
        table["usual_real_level"] = self.usual_real.level if self.usual_real else np.nan
        return table

    def describe(self) -> str:
        return f"the general pay rises of {len(self.years)} years, usually {self.usual.level:.2%}"

    def store(self) -> tuple[dict[str, Any], dict[str, np.ndarray]]:
        return asdict(self), {}

    @classmethod
    def restore(cls, parameters: Mapping[str, Any], arrays: Mapping[str, np.ndarray]) -> "PayLevels":
        years = tuple(PayYear(**each) for each in parameters["years"])
        real = UsualLevel(**parameters["usual_real"]) if parameters["usual_real"] else None
        return cls(years, UsualLevel(**parameters["usual"]), real)

    def probe_points(self) -> list[dict[str, Any]]:
        return [{}]

    def probe(self, point: Mapping[str, Any]) -> list[float]:
        return [self.usual.level, *(each.level for each in self.years)]
