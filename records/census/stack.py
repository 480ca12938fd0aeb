"""Several censuses whose rows stand one under the other, so that a rule can look across the files."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from sojourn.common.phrases import Phrase
from sojourn.records.audit import Audit, Fate
from sojourn.records.reader import Records


@dataclass(frozen=True)
class Stack:
    """The `files` that are being read, and all their `rows`, as `stacked_rows` gives them."""

    files: Sequence[Records]
    rows: pd.DataFrame

    @property
    def name(self) -> str:
        return ", ".join(dict.fromkeys(records.name for records in self.files))

    @property
    def in_use(self) -> np.ndarray:
        return np.concatenate([records.in_use for records in self.files])

    @property
    def is_rejected(self) -> np.ndarray:
        """The mask of the rejected rows that stand for an employee, which a row of totals does not."""
        return np.concatenate([records.is_rejected & ~records.is_footer for records in self.files])

    def set_aside(self, chosen: pd.Series, fate: Fate, reason: Phrase, column: str | None = None) -> None:
        """`chosen` is a mask under the index of `rows`. It may leave some rows out, which are then not chosen."""
        chosen = chosen.reindex(self.rows.index, fill_value=False)
        for number, records in enumerate(self.files):
            records.set_aside(chosen[self.rows["_file"] == number].to_numpy(), fate, reason, column)

    def close(self) -> tuple[tuple[Audit, ...], pd.DataFrame]:
        """The account of each file, and the rejected rows of them all."""
        audits = []
        rejected_tables = []
        for records in self.files:
            audit, rejected = records.close()
            audits.append(audit)
            # The rows of several sheets already say which is theirs.
            rejected_tables.append(rejected if len(records.origins) > 1 else rejected.assign(file=audit.name))
        return tuple(audits), pd.concat(rejected_tables, ignore_index=True)
