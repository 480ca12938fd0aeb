"""Where every row of a file went. See docs/inputs.md."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Literal

import pandas as pd

from sojourn.common.phrases import Phrase

# What becomes of a row that is not used. It is "merged" into another row, or valid but "outside" the window or the
# scope, or "rejected" as invalid.
Fate = Literal["merged", "outside", "rejected"]


@dataclass(frozen=True)
class Rule:
    """A reason why rows were set aside, and how many.

    Attributes:
        fate: What became of those rows.
        reason: Why. It quotes no cell, so that a report can print it without disclosing personal data.
        rows: How many rows this rule was the first to set aside.
        is_totals: Whether this is the rule that rejects a last row of totals.
    """

    fate: Fate
    reason: Phrase
    rows: int
    is_totals: bool = False


@dataclass(frozen=True)
class Audit:
    """The account of one input file. Empty rows are not counted, and every other row is counted once:

        read = used + merged + outside + rejected

    Attributes:
        name: The name of the file, without its folder.
        sha256: The digest of the file, or of the cells of a DataFrame.
        columns: For each field that was read, its header in the file.
        unread: The headers of the other columns.
        synthetic: Whether a column `synthetic` says that the data are made up.
        read: The rows below the header.
        used: The rows that enter the figures.
        merged: The rows that were merged into another.
        outside: The valid rows that are out of the window or the scope.
        rejected: The invalid rows.
        rules: The reasons for the last three, in the order in which they were applied.
    """

    name: str
    sha256: str
    columns: Mapping[str, str]
    unread: tuple[str, ...]
    synthetic: bool
    read: int
    used: int
    merged: int
    outside: int
    rejected: int
    rules: tuple[Rule, ...]

    @property
    def totals_rows(self) -> int:
        """The rejected rows that are rows of totals. They do not count against `--max-rejected`."""
        return sum(rule.rows for rule in self.rules if rule.is_totals)

    def counts(self) -> dict[str, int]:
        return {
            "read": self.read,
            "used": self.used,
            "merged": self.merged,
            "outside": self.outside,
            "rejected": self.rejected,
        }

    def table(self) -> pd.DataFrame:
        """rows.csv: the rows used, then those of each rule. They add up to the rows read."""
        rows = [("used", "", self.used)]
        rows += [(rule.fate, str(rule.reason), rule.rows) for rule in self.rules]
        return pd.DataFrame(rows, columns=["fate", "reason", "rows"])

    def recorded(self) -> dict[str, Any]:
        """What a manifest or a summary keeps, as JSON values."""
        return {"name": self.name, "sha256": self.sha256, "synthetic": self.synthetic, "rows": self.counts()}
