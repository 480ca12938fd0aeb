"""One row for each claim or person, in a table that may come from several sheets or files. See docs/claims.md."""

import pandas as pd

from sojourn.common.phrases import Text
from sojourn.records.claims.messages import extracts as messages
from sojourn.records.duplicates import merge_repeats
from sojourn.records.reader import Records

# A few claims may move from one company's file to another's. Beyond this share, two files hold the same book.
_SHARE_IN_COMMON = 0.1


def keep_one_row_each(records: Records, name: str, hint: Text = "", *, is_a_stock: bool) -> None:
    """Merge the copies of a row, and reject the identifiers whose rows differ. Refuse snapshots of the same records.

    Two sheets or files are snapshots if over a tenth of the identifiers of one are also in the other. A history, in
    which rows may be repeated but never go away, is refused only if those rows differ. The table `is_a_stock` if it
    lists what is in force on one date. Then even exact copies refuse it, since what is in the older snapshot alone has
    ended, and would be valued.
    """
    in_scope = records.in_use
    merge_repeats(records, name, hint, among=~records.is_filtered_out)
    if len(records.origins) == 1 or name not in records:
        return
    identifiers = records.identifiers(name)
    rows = pd.DataFrame({"identifier": identifiers, "origin": records.origin_of_row, "differs": records.is_rejected})
    rows = rows[in_scope & (identifiers >= 0)].drop_duplicates(["identifier", "origin"])
    is_shared = rows["identifier"].duplicated(keep=False)
    if not is_a_stock:
        is_shared &= rows["differs"]
    if not (is_shared.groupby(rows["origin"]).mean() > _SHARE_IN_COMMON).any():
        return
    shared = rows[is_shared]
    first, second = shared.index[shared["identifier"] == shared["identifier"].iloc[0]][:2]
    raise messages.same_records_twice(
        records.place(None, first), records.place(None, second), name, shared["identifier"].nunique()
    )
