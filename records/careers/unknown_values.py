"""Cells such as NA or NULL, where a panel expects the name of a state, a grade or a level. See docs/transitions.md."""

from collections.abc import Collection

import numpy as np

from sojourn.records.careers.messages import panels as messages
from sojourn.records.careers.zero_decimals import with_one_spelling
from sojourn.records.cells.text import MISSING, Labels, fold, tidy
from sojourn.records.cells.vocabulary.careers import MAYBE_NOT_KNOWN, NOT_KNOWN
from sojourn.records.reader import Records


def means_not_known(word: str) -> bool:
    """Whether a word stands for a value that is not known. Python writes None, while "none" is a name like another.

    >>> [means_not_known(word) for word in ("NA", "\\\\N", "None", "Non renseigné", "none", "work", "")]
    [True, True, True, True, False, False, False]
    """
    return word not in ("", "none") and word.lower() in (*MISSING, *NOT_KNOWN)


def find_unknown_values(records: Records, name: str, known: Collection[str]) -> tuple[list[str], np.ndarray]:
    """The words for "not known" in a column, unless they are `known` names; and the rows in use that have one."""
    codes, cells = records.grid.columns[records.positions[name]].coded()
    words = [tidy(cell) for cell in cells.to_pylist()]
    names = {value.lower() for value in known}
    is_unknown = np.array([means_not_known(word) and word.lower() not in names for word in words])
    if not is_unknown.any():
        return [], np.zeros(len(records), dtype=bool)
    rows = is_unknown[codes] & records.in_use
    return sorted({words[code] for code in np.unique(codes[rows])}), rows


def set_unknown_values_aside(records: Records, name: str, known: Collection[str]) -> None:
    """Leave out the rows whose state or grade is not known. Each makes a gap, across which is no transition."""
    words, rows = find_unknown_values(records, name, known)
    if words:
        records.set_aside(rows, "outside", messages.not_known(name), name)
        first = records.line(int(rows.argmax()))
        records.notices.append(
            messages.values_not_known(records.name, first, name, words, int(rows.sum()), may_be_named=not known)
        )


def read_names(records: Records, name: str) -> Labels:
    """A column of names whose words for "not known" are dealt with here, so that no warning says they are names."""
    notices = list(records.notices)
    labels = records.labels(name, "")
    records.notices[:] = notices
    return labels


def read_new_names(records: Records, name: str) -> Labels:
    """The states or the levels that a fit is to discover. 1 and 1.0 are one, and a code such as NR is warned of."""
    labels = with_one_spelling(records, name, read_names(records, name))
    doubtful = [word for word in labels.names if may_mean_not_known(word, labels.names)]
    if doubtful:
        rows = labels.where(*doubtful) & records.in_use
        if rows.any():
            first = records.line(int(rows.argmax()))
            records.notices.append(messages.values_may_be_unknown(records.name, first, name, doubtful, int(rows.sum())))
    return labels


def may_mean_not_known(word: str, names: Collection[str]) -> bool:
    """Whether a code may stand for "not known". It does not if it is the negation of another of the `names`.

    >>> [may_mean_not_known("NC", names) for names in (["Actif", "NC"], ["C", "NC"], ["Cadres", "NC"])]
    [True, False, False]
    """
    letters = fold(word)
    if letters not in map(fold, MAYBE_NOT_KNOWN) or means_not_known(word):
        return False
    opposites = {letters.removeprefix("non"), letters.removeprefix("n")} - {letters}
    if letters == "nc":
        opposites |= {"cadre", "cadres"}
    return not opposites & set(map(fold, names))
