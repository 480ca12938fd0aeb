"""Where every row of a file went. See docs/inputs.md."""

import hashlib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

import pandas as pd

from sojourn.common.phrases import Phrase

# What becomes of a row that is not used. It is "merged" into another row, or valid but "outside" the window or the
# scope, or "rejected" as invalid.
Fate = Literal["merged", "outside", "rejected"]


class InputFile(NamedTuple):
    """The name of a file without its folder, and the digest of its bytes or of the cells of a DataFrame."""

    name: str
    sha256: str


def digest_of_several(digests: Iterable[str]) -> str:
    """The digest of files that are read as one table, in this order. That of a single file is its own."""
    distinct_digests = list(dict.fromkeys(digests))
    if len(distinct_digests) == 1:
        return distinct_digests[0]
    return hashlib.sha256(" ".join(distinct_digests).encode()).hexdigest()


class Reason(Phrase):
    """A reason for setting rows aside that names fields or flags, or gives advice, and so has a second wording.

    The console, rows.csv and rejected.csv print the first, whose English stays as it was released. A report prints the
    one `in_words`. A reason that suits both readers is a plain `Phrase`.
    """

    def __init__(self, for_operator: Phrase, in_words: Phrase) -> None:
        super().__init__(for_operator.en, for_operator.fr, **for_operator.values)
        self.in_words = in_words


@dataclass(frozen=True)
class Rule:
    """A reason why rows were set aside, and how many.

    Attributes:
        fate: What became of those rows.
        reason: Why. It quotes no cell, so that a report can print it without disclosing personal data.
        rows: How many rows this rule was the first to set aside.
        is_totals: Whether these rows are layout: totals, a repeated header or footnotes.
        is_filter: Whether the user has left them out, by `--where` or `--hidden-rows`.
    """

    fate: Fate
    reason: Phrase
    rows: int
    is_totals: bool = False
    is_filter: bool = False

    @property
    def in_words(self) -> Phrase:
        """The reason as a report gives it, with no field or flag."""
        return self.reason.in_words if isinstance(self.reason, Reason) else self.reason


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
        files: Each of the files, where several are read as one table. `name` and `sha256` then stand for them all.
        filtered: The headers of the columns that `--where` read.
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
    files: tuple[InputFile, ...] = ()
    filtered: tuple[str, ...] = ()

    @property
    def totals_rows(self) -> int:
        """The rejected rows that are layout, such as totals. They do not count against `--max-rejected`."""
        return sum(rule.rows for rule in self.rules if rule.is_totals)

    @property
    def rows_in_scope(self) -> int:
        """The rows read, less those that the user has filtered out."""
        return self.read - sum(rule.rows for rule in self.rules if rule.is_filter)

    @property
    def share_rejected(self) -> float:
        """What `--max-rejected` limits: (rows rejected − rows of layout) / rows in scope."""
        return (self.rejected - self.totals_rows) / max(self.rows_in_scope, 1)

    def counts(self) -> dict[str, int]:
        return {
            "read": self.read,
            "used": self.used,
            "merged": self.merged,
            "outside": self.outside,
            "rejected": self.rejected,
        }

    def identity(self) -> Phrase:
        """The rows read, as the sum of their fates."""
        return Phrase(
            "{read} rows read = {used} used + {merged} merged + {outside} outside the window or the scope + {rejected} "
            "rejected",
            "{read:ligne lue|lignes lues} = {used:utilisée|utilisées} + {merged:fusionnée|fusionnées} + {outside} hors "
            "fenêtre ou hors périmètre + {rejected:rejetée|rejetées}",
            **self.counts(),
        )

    def table(self) -> pd.DataFrame:
        """rows.csv: the rows used, then those of each rule. They add up to the rows read."""
        rows = [("used", "", self.used)]
        rows += [(rule.fate, str(rule.reason), rule.rows) for rule in self.rules]
        return pd.DataFrame(rows, columns=["fate", "reason", "rows"])

    def recorded(self) -> dict[str, Any]:
        """What a manifest or a summary keeps, as JSON values."""
        recorded = {"name": self.name, "sha256": self.sha256, "synthetic": self.synthetic, "rows": self.counts()}
        if len(self.files) > 1:
            recorded["files"] = [file._asdict() for file in self.files]
        return recorded
