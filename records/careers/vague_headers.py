"""Headers such as "Identifiant" and "Année", which give a field only in a panel. See docs/transitions.md."""

from collections.abc import Sequence

from sojourn.records.cells.headers import header_key
from sojourn.records.cells.vocabulary.careers import LAST_RESORT, VAGUE_HEADERS
from sojourn.records.reader import Records


def vague_position(name: str, headers: Sequence[str]) -> int | None:
    """The position of the one column that has a vague header of this field; None if there is none, or several."""
    keys = set(map(header_key, VAGUE_HEADERS.get(name, ())))
    positions = [position for position, header in enumerate(headers) if header_key(header) in keys]
    return positions[0] if len(positions) == 1 else None


def take_vague_header(records: Records, name: str) -> bool:
    """Read a field under a vague header, if it has no other and `--column` does not name it. Say whether it was so."""
    position = vague_position(name, records.grid.headers)
    if position is None or name in records or name in records.reading.column:
        return False
    records.positions[name] = position
    return True


def is_last_resort(name: str, header: str) -> bool:
    """Whether this header gives a field only for want of a better one."""
    return header_key(header) in map(header_key, (*LAST_RESORT.get(name, ()), *VAGUE_HEADERS.get(name, ())))
