"""What the parsers of dates, of numbers and of yes or no have in common."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from sojourn.common.notices import Notice
from sojourn.common.phrases import Text

# Words the place of a cell for a message, given its field and the position of its row. With None for the field, it
# gives the file and the line, and quotes no value.
Place = Callable[[Any, int], Text]


class ParsedColumn(NamedTuple):
    """A column once it is read. Both arrays have one item for each row of the file.

    Attributes:
        values: What each cell holds. A date or a number is NaN where the cell is empty or unreadable.
        unreadable: The mask of the cells that hold something else than what was expected.
        notices: What the user must be told of how the column was read.
    """

    values: np.ndarray
    unreadable: np.ndarray
    notices: tuple[Notice, ...] = ()
