"""What differs between two bundles: their data, settings, software and laws."""

import json
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

import numpy as np
import pandas as pd

from sojourn.bundle.archive import Bundle, parts_of, provenance_of
from sojourn.bundle.combining import INHERITED, is_under, uses_of
from sojourn.common.errors import InputError

_CLOSE = 1e-9


def same_law(old: Bundle, new: Bundle, name: str) -> bool:
    """To nine digits, which another machine's rounding keeps."""
    before = parts_of(old)
    after = parts_of(new)
    return name in before and name in after and _alike(before[name].store(), after[name].store())


def _alike(first: Any, second: Any) -> bool:
    if isinstance(first, dict) and isinstance(second, dict):
        return first.keys() == second.keys() and all(_alike(value, second[key]) for key, value in first.items())
    if isinstance(first, list | tuple) and isinstance(second, list | tuple):
        return len(first) == len(second) and all(map(_alike, first, second))
    if isinstance(first, float | np.ndarray) and isinstance(second, float | int | np.ndarray):
        return np.shape(first) == np.shape(second) and np.allclose(first, second, _CLOSE, _CLOSE**1.5, equal_nan=True)
    return bool(first == second)


def changed_uses(old: Bundle, new: Bundle) -> list[str]:
    """Those that either lacks, or any of whose laws differ."""
    before, after, names = provenance_of(old).retained, provenance_of(new).retained, {*old.laws, *new.laws}
    return [
        use
        for use in dict.fromkeys([*uses_of(new), *uses_of(old)])
        if before.get(use) != after.get(use)
        or not all(same_law(old, new, name) for name in names if is_under(name, use))
    ]


def changes_table(old: Bundle, new: Bundle) -> pd.DataFrame:
    """A row for each law, and for each input, setting or library that differs."""
    before, after = _records(old), _records(new)
    rows = [
        (
            kind,
            name,
            "changed" if key in before and key in after else "added" if key in after else "removed",
            before.get(key, ""),
            after.get(key, ""),
            np.nan,
        )
        for key in sorted(before | after)
        if before.get(key) != after.get(key)
        for kind, name in [key]
    ]
    return pd.DataFrame([*rows, *_laws(old, new)], columns=["kind", "name", "status", "old", "new", "largest_gap"])


def _records(bundle: Bundle) -> dict[tuple[str, str], str]:
    provenance = provenance_of(bundle)
    records = {("software", name): version for name, version in provenance.libraries.items()}
    for command, settings in provenance.settings.items():
        records |= {
            ("setting", f"{command}: {key}"): json.dumps(value, ensure_ascii=False)
            for key, value in settings.items()
            if value not in (None, [], {}) and key != "parent" and not _repeats(provenance.settings, command, key)
        }
        own = [each for each in provenance.inputs if (each.command or command) == command]
        if own:
            records["data", command] = "; ".join(
                f"{each.name}, {each.rows.get('used', 0):,} of {each.rows.get('read', 0):,} rows used, SHA-256 "
                f"{each.sha256[:12]}"
                for each in own
            )
    return records


def _repeats(settings: dict[str, dict[str, Any]], command: str, key: str) -> bool:
    """Of an inherited law's fit, only the settings that differ from the new fit's are worth a line."""
    return command.endswith(INHERITED) and settings[command][key] == settings.get(command.partition(",")[0], {}).get(
        key
    )


def _laws(old: Bundle, new: Bundle) -> Iterator[tuple[str, str, str, str, str, float]]:
    changed = changed_uses(old, new)
    for use in dict.fromkeys([*uses_of(new), *uses_of(old)]):
        before, after = (each.laws.get(provenance_of(each).retained.get(use, "")) for each in (old, new))
        status = "added" if not before else "removed" if not after else "changed" if use in changed else "same"
        gaps = []
        rates = before and after and status == "changed" and before.kind in ("duration", "yearly", "sequential")
        for point in before.probe_points() if rates and before and after else ():
            others = after.probe_points()[0] if after and after.kind != "duration" else {}
            # The new law may read other covariates, or know other segments.
            with suppress(InputError, LookupError, ValueError):
                first, second = (np.array(law.probe(others | point)) for law in (before, after) if law)
                gaps += list(abs(first - second)[np.isfinite(first - second)]) if first.shape == second.shape else []
        described = [law.describe() if law else "" for law in (before, after)]
        yield "law", use, status, described[0], described[1], max(gaps, default=np.nan)
