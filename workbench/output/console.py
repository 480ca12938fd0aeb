"""What a command prints. Results go to standard output; progress, warnings and errors to standard error."""

import re
import sys
import time
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from sojourn.common.notices import Notice, Progress
from sojourn.common.phrases import Language, Phrase, Text, as_language, joined, say

if TYPE_CHECKING:
    import pandas as pd

    from sojourn.records.audit import Audit

_MOST_OF_A_KIND = 20
_MOST_REJECTED = 10
_PREFIX = {"serious": "WARNING", "warning": "Warning", "note": "Note"}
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
    _chosen.flag, _chosen.study = as_language(flag), None
    try:
        yield
    finally:
        _chosen.flag, _chosen.study = None, None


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
    show(f"Wrote in {folder}: {', '.join(names)}")


def progress() -> Progress:
    """A callback that prints each stage of the work, with the seconds since now."""
    start = time.monotonic()

    def tell_stage(stage: Text) -> None:
        tell(joined(f"[{time.monotonic() - start:5.1f} s]", stage))

    return tell_stage


def tell_notices(notices: Iterable[Notice]) -> None:
    """Print the first notices of each code, and count the rest."""
    seen: Counter[str] = Counter()
    for notice in notices:
        seen[notice.code] += 1
        if seen[notice.code] <= _MOST_OF_A_KIND:
            tell(f"{_PREFIX[notice.level]}: {notice}")
    for code, count in seen.items():
        if count > _MOST_OF_A_KIND:
            tell(f"Warning: {count - _MOST_OF_A_KIND:,} more of the kind '{code}' are in warnings.csv.")


def tell_rejected(audit: "Audit", rejected: "pd.DataFrame") -> None:
    """Print the first rejected rows, each with its identifier if the file has one."""
    identifier = next((name for name in _IDENTIFIERS if name in audit.columns), None)
    for row in rejected[:_MOST_REJECTED].to_dict("records"):
        place = f"{row.get('file', audit.name)}, line {row['line']}"
        if identifier:
            place += f", {identifier} '{row.get(audit.columns[identifier], '')}'"
        tell(f"Rejected: {place}: {row['reason']}")


def show_audit(audit: "Audit") -> None:
    """Print where the rows of a file went, and which of its columns were read."""
    file = f"{audit.name} (synthetic data)" if audit.synthetic else audit.name
    show(
        f"{file}: {audit.read:,} rows read = {audit.used:,} used + {audit.merged:,} merged "
        f"+ {audit.outside:,} outside the window + {audit.rejected:,} rejected"
    )
    read = ", ".join(name if name == header else f"{name}={header}" for name, header in audit.columns.items())
    if audit.unread:
        show(f"Columns read: {read}. Not read: {', '.join(audit.unread)}")
    else:
        show(f"Columns read: {read}")
