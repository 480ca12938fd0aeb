"""What a bundle asks of a law, whatever its kind."""

from collections.abc import Mapping
from typing import Any, ClassVar, Protocol, Self

import numpy as np
import pandas as pd

from sojourn.bundle.closures import ClosureDelay
from sojourn.bundle.durations import DurationLaw
from sojourn.bundle.frequencies import Frequencies
from sojourn.bundle.grids import PayGrids
from sojourn.bundle.pay_levels import PayLevels
from sojourn.bundle.sequential import SequentialLaw
from sojourn.bundle.trends import OccurrenceTrend
from sojourn.bundle.yearly import Moves, YearlyLaw


class Law(Protocol):
    """A law is JSON parameters and numeric arrays, and can evaluate itself with NumPy alone.

    Coefficients and levels of a GLM are parameters; the nodes of trees are arrays. The file format knows nothing more.
    """

    kind: ClassVar[str]

    def store(self) -> tuple[dict[str, Any], dict[str, np.ndarray]]: ...

    @classmethod
    def restore(cls, parameters: Mapping[str, Any], arrays: Mapping[str, np.ndarray]) -> Self: ...

    def probe_points(self) -> list[dict[str, Any]]:
        """Made-up inputs. Their predictions are stored, and computed again on every load."""

    def probe(self, point: Mapping[str, Any]) -> list[float]: ...

    def table(self) -> pd.DataFrame: ...

    def describe(self) -> str: ...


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
