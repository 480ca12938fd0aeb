"""Tables that compiled code reads by the name of a field, as in `cells[3].first_equation`."""

from collections.abc import Sequence
from typing import Annotated, TypeVar

import numpy as np

# A place in another table. It is unsigned, which spares the compiled code a test for negative places.
Index = Annotated[int, "unsigned"]
_DTYPES = {Index: np.uint32, int: np.int64, float: np.float64, bool: np.bool_, np.uint64: np.uint64}

Row = TypeVar("Row", bound=tuple)


def record_array(row_type: type[Row], rows: Sequence[Row]) -> np.ndarray:
    """These rows of one NamedTuple, as a NumPy array with the same fields."""
    fields = [(name, _DTYPES[annotation]) for name, annotation in row_type.__annotations__.items()]
    # As `np.record`, a row has its fields as attributes in plain Python too, so the simulator can be run uncompiled.
    return np.array(rows, dtype=np.dtype((np.record, np.dtype(fields, align=True))))
