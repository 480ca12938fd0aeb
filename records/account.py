"""The account that a reader gives of a file once it is read, from its ledger. See docs/inputs.md."""

from collections.abc import Callable, Collection, Mapping, Sequence

import numpy as np

from sojourn.common.phrases import Phrase
from sojourn.records.audit import Audit, Fate, InputFile, Rule, digest_of_several
from sojourn.records.ledger import Ledger
from sojourn.records.messages import reader as messages


def audit_of(
    name: str,
    files: tuple[InputFile, ...],
    ledger: Ledger,
    *,
    headers: Sequence[str],
    columns: Mapping[str, str],
    filters: Collection[str],
    synthetic: bool,
) -> Audit:
    """The account of the rows as they stand. Each of the ledger's rules is a reason for setting some aside.

    Of the file's `headers`, `columns` gives those of the fields that were read, and `filters` those of `--where`.
    """
    rules = ledger.rules()
    used = int(np.count_nonzero(ledger.in_use))
    headers_read = {*columns.values(), *filters}
    return Audit(
        name=name,
        sha256=digest_of_several(file.sha256 for file in files),
        columns=dict(columns),
        unread=tuple(str(header) for header in headers if header and header not in headers_read),
        synthetic=synthetic,
        read=used + sum(rule.rows for rule in rules),
        used=used,
        merged=_rows_with_fate(rules, "merged"),
        outside=_rows_with_fate(rules, "outside"),
        rejected=_rows_with_fate(rules, "rejected"),
        rules=rules,
        files=files,
        filtered=tuple(filters),
    )


def causes_of_rejection(ledger: Ledger, place: Callable[[str | None, int], Phrase]) -> list[Phrase]:
    """A line for each rule that rejects rows, which shows the first of them."""
    first_rows = ledger.first_rows()
    rulings = ledger.rulings_of(first_rows)
    return [
        messages.rejected_under_rule(rule, place(ruling.field, int(row)))
        for rule, ruling, row in zip(ledger.rules(), rulings, first_rows, strict=True)
        if rule.fate == "rejected" and not rule.is_totals
    ]


def _rows_with_fate(rules: Sequence[Rule], fate: Fate) -> int:
    return sum(rule.rows for rule in rules if rule.fate == fate)
