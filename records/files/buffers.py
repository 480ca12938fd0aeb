"""Lending bytes to Arrow."""

import weakref
from collections.abc import Callable
from threading import Event
from typing import TypeVar

import pyarrow as pa

_Result = TypeVar("_Result")


def lent(data: bytes, offset: int, read: Callable[[pa.BufferReader], _Result]) -> _Result | pa.ArrowException | OSError:
    """What `read` gives, or its error, once Arrow's threads have let go of the bytes.

    A thread that lets go later needs Python's lock, and aborts the process if Python is exiting by then.
    """
    released, view = Event(), memoryview(data)[offset:]
    result: _Result | pa.ArrowException | OSError
    weakref.finalize(view, released.set)
    try:
        result = read(pa.BufferReader(pa.py_buffer(view)))
    except (pa.ArrowException, OSError) as error:
        result = error.with_traceback(None)
    del view
    released.wait(1)
    return result
