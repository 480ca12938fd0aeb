"""How the console accounts for the rows and the columns of a file."""

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from sojourn.common.phrases import Phrase, Text, joined, labelled

if TYPE_CHECKING:
    import pandas as pd

    from sojourn.records.audit import Audit

_MOST_REJECTED = 10
_IDENTIFIERS = ("employee_id", "claim_id", "person_id")


def rows_line(audit: "Audit") -> Phrase:
    """Where the rows of a file went."""
    file: Text = audit.name
    if audit.synthetic:
        file = Phrase("{file} (synthetic data)", "{file} (données synthétiques)", file=file)
    return labelled(file, audit.identity())


def columns_line(audit: "Audit") -> Phrase:
    """Which of its columns were read, and which were not."""
    read = ", ".join(name if name == header else f"{name}={header}" for name, header in audit.columns.items())
    columns = Phrase("Columns read: {read}", "Colonnes lues : {read}", read=read)
    if audit.unread:
        unread = Phrase("Not read: {unread}", "Non lues : {unread}", unread=", ".join(audit.unread))
        return joined(columns, unread, between=". ")
    return columns


def unusual_lines(audit: "Audit") -> list[Phrase]:
    """What a whole run says of a file: its account if rows were rejected, and the columns read under other headers."""
    lines = [rows_line(audit)] if audit.rejected else []
    renamed = ", ".join(f"{name}={header}" for name, header in audit.columns.items() if name != header)
    if renamed:
        lines.append(
            Phrase(
                "{file}: columns read as {renamed}",
                "{file} : correspondance des colonnes {renamed}",
                file=audit.name,
                renamed=renamed,
            )
        )
    return lines


def rejected_lines(audits: Sequence["Audit"], rejected: "pd.DataFrame") -> list[Phrase]:
    """The first rejected rows, each with its identifier if the file has one.

    A row is of the first file, unless it names another. Its reason is in English, and the files' rules have it in both
    languages.
    """
    audit = audits[0]
    identifier = next((name for name in _IDENTIFIERS if name in audit.columns), None)
    reasons = reasons_by_english(audits)
    lines = []
    for row in rejected[:_MOST_REJECTED].to_dict("records"):
        file = row.get("file", audit.name)
        place = Phrase("{file}, line {line}", "{file}, ligne {line}", file=str(file), line=str(row["line"]))
        if identifier:
            place = joined(place, f"{identifier} '{row.get(audit.columns[identifier], '')}'", between=", ")
        reason = reasons.get(row["reason"], row["reason"])
        lines.append(Phrase("Rejected: {place}: {reason}", "Rejet : {place} : {reason}", place=place, reason=reason))
    return lines


def reasons_by_english(audits: Iterable["Audit"]) -> dict[str, Phrase]:
    """Each reason for setting rows aside, by the English in which rejected.csv gives it."""
    return {str(rule.reason): rule.reason for audit in audits for rule in audit.rules}
