"""Where every row of a file went."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Literal

import pandas as pd

from sojourn.common.phrases import Phrase

Fate = Literal["merged", "outside", "rejected"]


@dataclass(frozen=True)
class Rule:
    """A reason why rows were merged, left outside or rejected, and how many. It quotes no cell."""

    fate: Fate
    reason: Phrase
    rows: int
    is_totals: bool = False


@dataclass(frozen=True)
class Audit:
    """One input file. `read = used + merged + outside + rejected`; empty rows are not counted."""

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
        return {key: getattr(self, key) for key in ("read", "used", "merged", "outside", "rejected")}

    def table(self) -> pd.DataFrame:
        """rows.csv: the count of each rule. They add up to the rows read."""
        rows = [("used", "", self.used), *((rule.fate, str(rule.reason), rule.rows) for rule in self.rules)]
        return pd.DataFrame(rows, columns=["fate", "reason", "rows"])

    def recorded(self) -> dict[str, Any]:
        """What a manifest or a summary keeps."""
        return {"name": self.name, "sha256": self.sha256, "synthetic": self.synthetic, "rows": self.counts()}
