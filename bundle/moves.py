"""Where promotions lead. See docs/workforce.md."""

from dataclasses import asdict, dataclass
from typing import ClassVar, NamedTuple

import pandas as pd

from sojourn.bundle.stored import Arrays, Parameters, ProbePoint, Stored, as_tuples


class Move(NamedTuple):
    """A promotion from one category to another.

    Attributes:
        share: Its share of the promotions out of `origin`.
        rise: The whole growth of pay in that year, as a fraction; None if the censuses have no salaries.
    """

    origin: str
    destination: str
    share: float
    rise: float | None


@dataclass(frozen=True, eq=False)
class Moves:
    """The promotions seen between categories.

    Attributes:
        real: Whether their rises are net of inflation.
        level: The general level of pay rises that those include, where it is known.
    """

    kind: ClassVar[str] = "moves"

    rows: tuple[Move, ...]
    real: bool = False
    level: float | None = None

    def table(self) -> pd.DataFrame:
        return pd.DataFrame(self.rows, columns=Move._fields).astype({"rise": float})

    def describe(self) -> str:
        rise = "real pay rise" if self.real else "pay rise"
        return f"{len(self.rows)} moves between categories, with their {rise}"

    def store(self) -> Stored:
        return Stored(asdict(self), {})

    @classmethod
    def restore(cls, parameters: Parameters, arrays: Arrays) -> "Moves":
        values = as_tuples(parameters)
        values["rows"] = tuple(Move(*row) for row in values["rows"])
        return cls(**values)

    def probe_points(self) -> list[ProbePoint]:
        origins = dict.fromkeys(move.origin for move in self.rows)
        return [{"origin": origin} for origin in origins]

    def probe(self, point: ProbePoint) -> list[float]:
        return [move.share for move in self.rows if move.origin == point["origin"]]
