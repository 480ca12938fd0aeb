"""Lending bytes to Arrow, which reads them on threads of its own."""

import weakref
from collections.abc import Callable
from threading import Event
from typing import TypeVar

import pyarrow as pa

_Result = TypeVar("_Result")
_LONGEST_WAIT_IN_SECONDS = 1


def read_with_arrow(
    data: bytes, offset: int, read: Callable[[pa.BufferReader], _Result]
) -> _Result | pa.ArrowException | OSError:
    """What `read` makes of the bytes from `offset` on, or its error, once Arrow's threads have let go of them.

    The bytes are not copied. A thread that let go of them later would need Python's lock, and would abort the process
    if Python were exiting by then.
    """
    view = memoryview(data)[offset:]
    released = Event()
    weakref.finalize(view, released.set)
    result: _Result | pa.ArrowException | OSError
    try:
        result = read(pa.BufferReader(pa.py_buffer(view)))
    except (pa.ArrowException, OSError) as error:
        # The error is returned and not raised, because its traceback would hold on to the bytes.
        result = error.with_traceback(None)
    del view
    released.wait(_LONGEST_WAIT_IN_SECONDS)
    return result
