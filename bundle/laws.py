"""What a bundle asks of a law, whatever its kind."""

from typing import ClassVar, Protocol, Self

import pandas as pd

from sojourn.bundle.closures import ClosureDelay
from sojourn.bundle.durations import DurationLaw
from sojourn.bundle.frequencies import Frequencies
from sojourn.bundle.grids import PayGrids
from sojourn.bundle.moves import Moves
from sojourn.bundle.pay_levels import PayLevels
from sojourn.bundle.sequential import SequentialLaw
from sojourn.bundle.stored import Arrays, Parameters, ProbePoint, Stored
from sojourn.bundle.trends import OccurrenceTrend
from sojourn.bundle.yearly import YearlyLaw
from sojourn.common.phrases import Language


class Law(Protocol):
    """A law is JSON parameters and numeric arrays, and evaluates itself without any fitting library.

    Coefficients and levels of a GLM are parameters; the nodes of trees are arrays. The file format knows nothing more.
    """

    kind: ClassVar[str]

    def store(self) -> Stored:
        """All that `restore` needs. Once a release has written it, it must be read for good."""

    @classmethod
    def restore(cls, parameters: Parameters, arrays: Arrays) -> Self:
        """The law that was stored. What cannot be one raises, and the bundle is refused as damaged."""

    def probe_points(self) -> list[ProbePoint]:
        """Made-up inputs. Their predictions are stored, and computed again on every load."""

    def probe(self, point: ProbePoint) -> list[float]:
        """The law's predictions at one such point."""

    def table(self) -> pd.DataFrame:
        """The law as a table, which `bundle export` writes."""

    def describe(self, lang: Language = "en") -> str:
        """One line for `bundle show`."""


_LAWS: tuple[type[Law], ...] = (
    DurationLaw,
    YearlyLaw,
    Moves,
    PayLevels,
    SequentialLaw,
    Frequencies,
    PayGrids,
    ClosureDelay,
    OccurrenceTrend,
)
KINDS: dict[str, type[Law]] = {law.kind: law for law in _LAWS}
