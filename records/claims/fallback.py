"""The segment of the law on which each open claim is valued. See docs/reserves.md."""

from collections.abc import Collection, Mapping, Sequence

import numpy as np

from sojourn.common.segments import Segment
from sojourn.records.claims.messages import open_claims as messages
from sojourn.records.reader import Records


def law_of_each_segment(
    records: Records,
    segment_codes: np.ndarray,
    segments: Sequence[Segment],
    by: Sequence[str],
    known: Collection[Segment],
    fallback: Mapping[str, str],
) -> tuple[Segment, ...]:
    """For each segment of a file, the segment of the law that values it.

    That is the same segment, except that a value which the law has never seen in a column is replaced by the
    `fallback` of that column. A segment that is still not among the `known` ones is refused.

    `segment_codes` gives the index into `segments` of each row in use.
    """
    known_values = {}
    for position, column in enumerate(by):
        known_values[column] = {segment[position] for segment in known}
    for column, value in fallback.items():
        if value not in known_values.get(column, ()):
            raise messages.unknown_fallback(column, value, by)

    laws = []
    for code, segment in enumerate(segments):
        law = _with_fallbacks(segment, known_values, fallback)
        if law not in known:
            column = _column_to_blame(law, known_values)
            first_row = int(np.flatnonzero(records.in_use)[np.argmax(segment_codes == code)])
            # A fallback replaces a value that the law has never seen, and so cannot help a new combination of values.
            is_new_value = law[by.index(column)] not in known_values[column]
            raise messages.unknown_segment(
                records.place(column, first_row), segment, known, column if is_new_value else None
            )
        if law != segment:
            claims = int((segment_codes == code).sum())
            records.notices.append(messages.valued_on_fallback(segment, law, claims))
        laws.append(law)
    return tuple(laws)


def _with_fallbacks(segment: Segment, known_values: Mapping[str, set[str]], fallback: Mapping[str, str]) -> Segment:
    values = []
    for column, value in zip(known_values, segment, strict=True):
        if value not in known_values[column] and column in fallback:
            values.append(fallback[column])
        else:
            values.append(value)
    return tuple(values)


def _column_to_blame(segment: Segment, known_values: Mapping[str, set[str]]) -> str:
    """The first column whose value is unknown; or the last one, where only the combination of values is new."""
    for column, value in zip(known_values, segment, strict=True):
        if value not in known_values[column]:
            return column
    return list(known_values)[-1]
