"""Whether the rejected rows of a panel are those on which people move. See docs/transitions.md."""

import numpy as np
import pandas as pd

from sojourn.common.notices import Notice
from sojourn.records.careers.messages import panels as messages
from sojourn.records.claims.selection import rejected_records
from sojourn.records.lost_events import lost_events
from sojourn.records.reader import Records


def lost_moves(
    records: Records, people: np.ndarray, times: np.ndarray, name: str, values: pd.Categorical
) -> list[Notice]:
    """One warning, or none, if rejections take far more than their share of the changes of a state or a grade.

    Rows are put in order of person and time, the rejected ones among them. A pair of successive rows of a person is
    lost if either is rejected, and is a move if the two `values` differ. All moves are tested together, and then those
    into each destination. A row whose value or time cannot be read is passed over.
    """
    is_rejected = rejected_records(records)
    if not is_rejected.any():
        return []
    is_named = np.asarray(values.notna() & (values != ""))
    rows = np.flatnonzero((records.in_use | is_rejected) & is_named & np.isfinite(times))
    rows = rows[np.lexsort((times[rows], people[rows]))]
    is_pair = people[rows[1:]] == people[rows[:-1]]
    before = rows[:-1][is_pair]
    after = rows[1:][is_pair]
    is_lost = is_rejected[before] | is_rejected[after]
    is_move = values.codes[before] != values.codes[after]

    destinations = values.codes[after]
    kinds = [(messages.changes_of(name), is_move)]
    for code in np.unique(destinations[is_move & is_lost]):
        kinds.append((messages.moves_into(values.categories[code]), is_move & (destinations == code)))
    for kind, of_kind in kinds:
        notices = lost_events(
            records.name,
            kind,
            lost=int((of_kind & is_lost).sum()),
            kept=int((of_kind & ~is_lost).sum()),
            rows_lost=int(is_lost.sum()),
            rows_kept=int((~is_lost).sum()),
        )
        if notices:
            return notices
    return []
