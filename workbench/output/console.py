"""What a command prints. Results go to standard output; progress, warnings and errors to standard error."""

import re
import sys
import time
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from sojourn.common.notices import Level, Notice, Progress
from sojourn.common.phrases import Language, Phrase, Text, as_language, joined, labelled, say

if TYPE_CHECKING:
    import pandas as pd

    from sojourn.records.audit import Audit

_MOST_OF_A_KIND = 20
_MOST_REJECTED = 10
_PREFIX = {
    "serious": Phrase("WARNING", "ATTENTION"),
    "warning": Phrase("Warning", "Avertissement"),
    "note": Phrase("Note", "Remarque"),
}
_IDENTIFIERS = ("employee_id", "claim_id", "person_id")
# A cell of the user's file must not drive the terminal.
_CONTROLS = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f]")


@dataclass
class _Choice:
    """The language of the command under way, as `--lang` and the study give it."""

    flag: Language | None = None
    study: Language | None = None


_chosen = _Choice()


@contextmanager
def command_language(flag: object) -> Iterator[None]:
    """Speak the language of `--lang`, if it is given, until the command ends. Nothing is kept for the next one."""
    _chosen.flag = as_language(flag)
    _chosen.study = None
    try:
        yield
    finally:
        _chosen.flag = None
        _chosen.study = None


def use_language(lang: object) -> None:
    """Speak the language that a study asks for, unless `--lang` names one. Other values, such as None, are ignored."""
    _chosen.study = as_language(lang) or _chosen.study


def language() -> Language:
    """The language in which the console speaks: that of the flag, else that of the study, else English."""
    return _chosen.flag or _chosen.study or "en"


def show(text: Text) -> None:
    """Print a result, on standard output."""
    print(_CONTROLS.sub("?", say(text, language())), flush=True)


def tell(text: Text) -> None:
    """Print anything else, on standard error."""
    print(_CONTROLS.sub("?", say(text, language())), file=sys.stderr, flush=True)


def show_result(line: Text, synthetic: bool) -> None:
    show(Phrase("{line} (synthetic)", "{line} (données synthétiques)", line=line) if synthetic else line)


def show_written(folder: Path, names: Iterable[str]) -> None:
    show(Phrase("Wrote in {folder}: {names}", "Écrit dans {folder} : {names}", folder=folder, names=", ".join(names)))


def progress() -> Progress:
    """A callback that prints each stage of the work, with the seconds since now."""
    start = time.monotonic()

    def tell_stage(stage: Text) -> None:
        tell(joined(f"[{time.monotonic() - start:5.1f} s]", stage))

    return tell_stage


def with_level(level: Level, text: Text) -> Phrase:
    """A text after the word that says how grave it is, such as "Warning"."""
    return labelled(_PREFIX[level], text)


def tell_notices(notices: Iterable[Notice]) -> None:
    """Print the first notices of each code, and count the rest."""
    seen: Counter[str] = Counter()
    for notice in notices:
        seen[notice.code] += 1
        if seen[notice.code] <= _MOST_OF_A_KIND:
            tell(with_level(notice.level, notice.in_full))
    for code, count in seen.items():
        if count > _MOST_OF_A_KIND:
            rest = Phrase(
                "{n} more of the kind '{code}' are in warnings.csv.",
                "warnings.csv en contient {n} de plus du type '{code}'.",
                n=count - _MOST_OF_A_KIND,
                code=code,
            )
            tell(with_level("warning", rest))


def tell_rejected(audit: "Audit", rejected: "pd.DataFrame", others: Sequence["Audit"] = ()) -> None:
    """Print the first rejected rows, each with its identifier if the file has one.

    A row is of the file of `audit`, unless it names one of the `others`. Its reason is in English, and their rules
    have it in both languages.
    """
    identifier = next((name for name in _IDENTIFIERS if name in audit.columns), None)
    reasons = reasons_by_english([audit, *others])
    for row in rejected[:_MOST_REJECTED].to_dict("records"):
        file = row.get("file", audit.name)
        place = Phrase("{file}, line {line}", "{file}, ligne {line}", file=str(file), line=str(row["line"]))
        if identifier:
            place = joined(place, f"{identifier} '{row.get(audit.columns[identifier], '')}'", between=", ")
        reason = reasons.get(row["reason"], row["reason"])
        tell(Phrase("Rejected: {place}: {reason}", "Rejet : {place} : {reason}", place=place, reason=reason))


def reasons_by_english(audits: Iterable["Audit"]) -> dict[str, Phrase]:
    """Each reason for setting rows aside, by the English in which rejected.csv gives it."""
    return {str(rule.reason): rule.reason for audit in audits for rule in audit.rules}


def show_audit(audit: "Audit") -> None:
    """Print where the rows of a file went, and which of its columns were read."""
    file: Text = audit.name
    if audit.synthetic:
        file = Phrase("{file} (synthetic data)", "{file} (données synthétiques)", file=file)
    account = Phrase(
        "{read} rows read = {used} used + {merged} merged + {outside} outside the window or the scope + {rejected} "
        "rejected",
        "{read:ligne lue|lignes lues} = {used:utilisée|utilisées} + {merged:fusionnée|fusionnées} + {outside} hors "
        "fenêtre ou hors périmètre + {rejected:rejetée|rejetées}",
        **audit.counts(),
    )
    show(labelled(file, account))
    read = ", ".join(name if name == header else f"{name}={header}" for name, header in audit.columns.items())
    columns = Phrase("Columns read: {read}", "Colonnes lues : {read}", read=read)
    if audit.unread:
        unread = Phrase("Not read: {unread}", "Non lues : {unread}", unread=", ".join(audit.unread))
        columns = joined(columns, unread, between=". ")
    show(columns)
