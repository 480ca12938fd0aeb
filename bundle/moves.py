"""Where promotions lead. See docs/workforce.md."""

from dataclasses import asdict, dataclass
from typing import ClassVar, NamedTuple

import pandas as pd

from sojourn.bundle.stored import Arrays, Parameters, ProbePoint, Stored, as_tuples
from sojourn.common.phrases import Language, Phrase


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

    def describe(self, lang: Language = "en") -> str:
        rise = Phrase("real pay rise", "hausse réelle") if self.real else Phrase("pay rise", "hausse")
        return Phrase(
            "{n} moves between categories, with their {rise}",
            "{n} passages entre catégories, avec leur {rise} de salaire",
            n=len(self.rows),
            rise=rise,
        ).say(lang)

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
