"""What a law is in a bundle: parameters in JSON, and arrays of numbers."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

# JSON, whose shape each kind of law knows for itself.
Parameters = Mapping[str, Any]
Arrays = Mapping[str, np.ndarray]
# Made-up inputs to a law, as JSON.
ProbePoint = dict[str, Any]


class Stored(NamedTuple):
    """The content of a law's `law.json`, and that of each of its `.npy` files, by name."""

    parameters: Parameters
    arrays: Arrays


def as_tuples(value: Any) -> Any:
    """A JSON value with tuples for its lists, at every depth, as the frozen classes of laws hold them."""
    if isinstance(value, Mapping):
        return {name: as_tuples(item) for name, item in value.items()}
    if isinstance(value, list):
        return tuple(as_tuples(item) for item in value)
    return value
