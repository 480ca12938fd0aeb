"""Last year's real amounts, from the folder of results in which the parent lies. See docs/refit.md.

An amount that may measure something else is never given: the index page would show a change that is none.
"""

import json
from collections.abc import Callable, Mapping
from io import BytesIO
from pathlib import Path
from typing import Any

import pandas as pd

from sojourn.workbench.output.ledger import holds, read_ledger
from sojourn.workbench.study.reuse import RECORD, Results, Scope

Summary = Mapping[str, Any]
# Gives the content of a file, by its path from a folder of results.
Reader = Callable[[str], bytes]


def last_years_summary(step: str, results: Results, parent: Path) -> Summary | None:
    """The summary.json of the same step, if the run that wrote the parent wrote it too, for an earlier date.

    The two must have the same scope, and both be synthetic or neither. A folder that cannot be read gives nothing.
    """
    if step not in _FOLLOWS:
        return None
    digests = read_ledger(parent.parent).get("run", {})

    def read_untouched(name: str) -> bytes:
        if not holds(parent.parent / name, digests[name]):
            raise KeyError(name)
        return (parent.parent / name).read_bytes()

    try:
        read_untouched(parent.name)
        record = json.loads(read_untouched(RECORD))[step]
        done = results.done[step]
        if record["synthetic"] != done.synthetic or not done.scope.matches(Scope.model_validate(record["scope"])):
            return None
        if _FOLLOWS[step](results.content, read_untouched):
            return summary_of(step, read_untouched)
    except (OSError, LookupError, ValueError):
        return None
    return None


def summary_of(step: str, read: Reader) -> Summary:
    summary: Summary = json.loads(read(f"{step}/summary.json"))
    return summary


def _reserve_follows(read_new: Reader, read_old: Reader) -> bool:
    """Both reserves provide for pending invalidity or neither does, and they have some segment in common."""
    new = summary_of("reserve", read_new)
    old = summary_of("reserve", read_old)
    has_same_parts = bool(new["pending_invalidity"]) == bool(old["pending_invalidity"])
    return old["date"] < new["date"] and has_same_parts and not _segments(new).isdisjoint(_segments(old))


def _segments(summary: Summary) -> set[tuple[str, ...]]:
    """The only text in a row of `segments` is the segment's name."""
    segments = set()
    for row in summary["segments"]:
        segments.add(tuple(cell for cell in row.values() if isinstance(cell, str)))
    return segments


def _valuation_follows(read_new: Reader, read_old: Reader) -> bool:
    """The same plans are valued, and their benefits are attributed in the same way."""
    new = summary_of("value", read_new)
    old = summary_of("value", read_old)
    has_same_plans = _plans(read_new) == _plans(read_old)
    return old["valuation_date"] < new["valuation_date"] and old["attribution"] == new["attribution"] and has_same_plans


def _plans(read: Reader) -> set[str]:
    return set(pd.read_csv(BytesIO(read("value/plans.csv")), dtype=str, keep_default_na=False)["plan"])


def _solvency_follows(read_new: Reader, read_old: Reader) -> bool:
    """The same scenario starts later, and runs for as many years or to the same last one."""
    new = summary_of("solvency", read_new)
    old = summary_of("solvency", read_old)
    has_same_horizon = (
        old["years"] == new["years"] or old["first_year"] + old["years"] == new["first_year"] + new["years"]
    )
    return old["first_year"] < new["first_year"] and old["scenario"] == new["scenario"] and has_same_horizon


_FOLLOWS = {"reserve": _reserve_follows, "value": _valuation_follows, "solvency": _solvency_follows}
