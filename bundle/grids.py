"""Pay grids of the civil service, with the dates from which they hold. See docs/civil-service.md."""

from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar, NamedTuple

import numpy as np
import pandas as pd

from sojourn.bundle.stored import Arrays, Parameters, ProbePoint, Stored
from sojourn.common.months import MONTHS_A_QUARTER, QUARTERS_A_YEAR, month_of_day
from sojourn.common.phrases import Language, Phrase

# A duration such as 1.5 years must not become 7 quarters through a rounding error.
_ROUNDING = 1e-6


class StepTables(NamedTuple):
    """The grids as whole numbers, by `[version, grade, step]`. Steps count from 1.

    A grade has its first grid in earlier versions too, and its last step stands for those beyond.

    Attributes:
        gross_index: The index that ranks steps from one grade to another (indice brut).
        pay_index: The index that is paid (indice majoré).
        quarters_in_step: The time in the step before the next; 0 on the last.
        top_step: The grade's last step, by `[version, grade]` alone.
    """

    gross_index: np.ndarray
    pay_index: np.ndarray
    quarters_in_step: np.ndarray
    top_step: np.ndarray


@dataclass(frozen=True, eq=False)
class PayGrids:
    """The grades, and the steps of each. A version is the set of grids in force from one date to the next.

    Attributes:
        grades: grade, service, category, next_grade, min_years, bonus_rate, illustrative.
        steps: grade, from_date (ISO), step, gross_index, index, duration (years; 0 on the last step).
    """

    kind: ClassVar[str] = "pay-grids"

    grades: pd.DataFrame
    steps: pd.DataFrame

    @cached_property
    def names(self) -> tuple[str, ...]:
        return tuple(self.grades["grade"])

    @cached_property
    def quarters(self) -> np.ndarray:
        """The number of the first quarter at whose end each version is in force."""
        return np.unique(_quarter_of(self.steps["from_date"].to_numpy()))

    def version(self, quarters: np.ndarray) -> np.ndarray:
        """The version in force at the end of each quarter; before the first, that one."""
        return np.maximum(np.searchsorted(self.quarters, quarters, "right") - 1, 0)

    @cached_property
    def step_tables(self) -> StepTables:
        """The grids as arrays by [version, grade, step]. A version is those in force at the end of a quarter of change.

            gross_index      = the step's indice brut
            pay_index        = its indice majoré
            quarters_in_step = ⌈4 × its duration in years − 1e-6⌉, where 1e-6 absorbs a rounding error
            top_step         = the number of steps of the grid, by [version, grade]

        Each grid overwrites its grade from its own version on, in the order of their dates. A grade's first grid also
        stands for the earlier versions.
        """
        most_steps = int(self.steps["step"].max())
        shape = (len(self.quarters), len(self.names), most_steps + 1)
        tables = StepTables(
            gross_index=np.zeros(shape, dtype=np.int32),
            pay_index=np.zeros(shape, dtype=np.int32),
            quarters_in_step=np.zeros(shape, dtype=np.int32),
            top_step=np.zeros(shape[:2], dtype=np.int32),
        )
        for (name, from_date), grid in self.steps.sort_values("step").groupby(["grade", "from_date"]):
            grade = self.names.index(name)
            is_first_grid = tables.top_step[0, grade] == 0
            since = 0 if is_first_grid else self.version(_quarter_of(from_date))
            # Step k is on row k − 1. Step 0 repeats the first row, and the steps past the top repeat the last.
            by_step = grid.iloc[np.clip(np.arange(most_steps + 1) - 1, 0, len(grid) - 1)]
            tables.gross_index[since:, grade] = by_step["gross_index"].to_numpy()
            tables.pay_index[since:, grade] = by_step["index"].to_numpy()
            tables.quarters_in_step[since:, grade] = np.ceil(
                QUARTERS_A_YEAR * by_step["duration"].to_numpy() - _ROUNDING
            )
            tables.top_step[since:, grade] = len(grid)
        return tables

    def table(self) -> pd.DataFrame:
        return self.steps.merge(self.grades, on="grade")

    def describe(self, lang: Language = "en") -> str:
        return Phrase(
            "{n} grades, of which {illustrative} are illustrative",
            "{n} grades, dont {illustrative} à titre d'illustration",
            n=len(self.names),
            illustrative=int(self.grades["illustrative"].sum()),
        ).say(lang)

    def store(self) -> Stored:
        return Stored({"grades": _stored_table(self.grades), "steps": _stored_table(self.steps)}, {})

    @classmethod
    def restore(cls, parameters: Parameters, arrays: Arrays) -> "PayGrids":
        return cls(grades=_restored_table(parameters["grades"]), steps=_restored_table(parameters["steps"]))

    def probe_points(self) -> list[ProbePoint]:
        return [{"grade": self.names[0]}, {"grade": self.names[-1]}]

    def probe(self, point: ProbePoint) -> list[float]:
        """The index paid on each step of a grade, in the latest version."""
        return self.step_tables.pay_index[-1, self.names.index(point["grade"]), 1:].astype(float).tolist()


def _quarter_of(iso_dates: np.ndarray | str) -> np.ndarray:
    days = np.asarray(iso_dates, dtype="M8[D]").astype(np.int64)
    return month_of_day(days) // MONTHS_A_QUARTER


def _stored_table(table: pd.DataFrame) -> Parameters:
    return {"columns": list(table), "data": table.to_numpy(object).tolist()}


def _restored_table(stored: Parameters) -> pd.DataFrame:
    return pd.DataFrame(stored["data"], columns=stored["columns"])
