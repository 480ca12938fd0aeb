"""Codes that one export writes 1, and another 1.0. See docs/transitions.md."""

from collections.abc import Sequence

import numpy as np

from sojourn.records.careers.messages import panels as messages
from sojourn.records.cells.text import Labels, without_zero_decimals
from sojourn.records.reader import Records


def shortest_spellings(codes: Sequence[str]) -> list[str]:
    """Each code as the shortest of those that differ from it only by decimals that are zero.

    A code that has only one spelling keeps it, since settings and bundles may name it.

    >>> shortest_spellings(["1.0", "1", "2.0", "2.5"])
    ['1', '1', '2.0', '2.5']
    """
    shortest: dict[str, str] = {}
    for code in sorted(codes, key=len):
        shortest.setdefault(without_zero_decimals(code), code)
    return [shortest[without_zero_decimals(code)] for code in codes]


def with_one_spelling(records: Records, name: str, labels: Labels) -> Labels:
    """The labels of the column `name`, in which 1 and 1.0 have become one."""
    respelt = shortest_spellings(labels.names)
    if tuple(respelt) == labels.names:
        return labels
    records.notices.append(messages.zero_decimals_dropped(records.name, name))
    names, new_codes = np.unique(respelt, return_inverse=True)
    return Labels(new_codes.astype(np.int32)[labels.codes], tuple(names.tolist()))
