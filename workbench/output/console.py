"""What a command prints. Results go to standard output; progress, warnings and errors to standard error."""

import re
import sys
import time
from collections import Counter
from collections.abc import Iterable
from typing import TYPE_CHECKING

from sojourn.common.notices import Notice, Progress

if TYPE_CHECKING:
    import pandas as pd

    from sojourn.records.audit import Audit

_MOST_OF_A_KIND, _MOST_REJECTED = 20, 10
_PREFIX = {"serious": "WARNING", "warning": "Warning", "note": "Note"}
# A cell of the user's file must not drive the terminal.
_CONTROLS = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f]")


def show(text: str) -> None:
    print(_CONTROLS.sub("?", text), flush=True)


def tell(text: str) -> None:
    print(_CONTROLS.sub("?", text), file=sys.stderr, flush=True)


def progress() -> Progress:
    start = time.monotonic()
    return lambda step: tell(f"[{time.monotonic() - start:5.1f} s] {step}")


def tell_notices(notices: Iterable[Notice]) -> None:
    seen: Counter[str] = Counter()
    for notice in notices:
        seen[notice.code] += 1
        if seen[notice.code] <= _MOST_OF_A_KIND:
            tell(f"{_PREFIX[notice.level]}: {notice}")
    for code, count in seen.items():
        if count > _MOST_OF_A_KIND:
            tell(f"Warning: {count - _MOST_OF_A_KIND:,} more of the kind '{code}' are in warnings.csv.")


def tell_rejected(audit: "Audit", rejected: "pd.DataFrame") -> None:
    named = [name for name in ("employee_id", "claim_id", "person_id") if name in audit.columns][:1]
    for row in rejected[:_MOST_REJECTED].to_dict("records"):
        who = "".join(f", {name} '{row.get(audit.columns[name], '')}'" for name in named)
        tell(f"Rejected: {row.get('file', audit.name)}, line {row['line']}{who}: {row['reason']}")


def show_audit(audit: "Audit") -> None:
    show(
        f"{audit.name}{' (synthetic data)' if audit.synthetic else ''}: {audit.read:,} rows read = {audit.used:,} used "
        f"+ {audit.merged:,} merged + {audit.outside:,} outside the window + {audit.rejected:,} rejected"
    )
    read = ", ".join(name if name == header else f"{name}={header}" for name, header in audit.columns.items())
    show(f"Columns read: {read}" + (f". Not read: {', '.join(audit.unread)}" if audit.unread else ""))
