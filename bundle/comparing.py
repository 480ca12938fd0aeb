"""What differs between two bundles: their data, settings, software and laws. See docs/refit.md."""

import json
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import pandas as pd

from sojourn.bundle.archive import Bundle, parts_of, provenance_of
from sojourn.bundle.combining import INHERITED, is_under, uses_of
from sojourn.bundle.durations import DurationLaw
from sojourn.bundle.laws import Law
from sojourn.bundle.manifest import Input, Provenance
from sojourn.bundle.sequential import SequentialLaw
from sojourn.bundle.yearly import YearlyLaw
from sojourn.common.phrases import Language, Phrase

# Two laws are the same if they agree to nine digits, which another machine's rounding keeps.
_RELATIVE_TOLERANCE = 1e-9
# About 3e-14. A number that should be zero has no digits to agree on, and may differ by rounding.
_ABSOLUTE_TOLERANCE = _RELATIVE_TOLERANCE**1.5


class Change(NamedTuple):
    """A row of changes.csv.

    Attributes:
        kind: "data", "setting", "software" or "law".
        status: "added", "removed", "changed", or for a law "same".
        largest_gap: For a changed law, the largest difference between the two predictions, over the old law's probes.
    """

    kind: str
    name: str
    status: str
    old: str
    new: str
    largest_gap: float = np.nan


def same_law(old: Bundle, new: Bundle, name: str) -> bool:
    """Whether both bundles have this law or companion, with the same parameters and arrays to nine digits."""
    before = parts_of(old)
    after = parts_of(new)
    return name in before and name in after and _alike(before[name].store(), after[name].store())


def _alike(first: object, second: object) -> bool:
    """Equality at every depth. Floats and arrays of one shape are alike if NaN faces NaN, and everywhere else

        |first − second| ≤ 1e-9 × |second| + about 3e-14

    Dictionaries, lists and tuples are compared item by item.
    """
    if isinstance(first, dict) and isinstance(second, dict):
        return first.keys() == second.keys() and all(_alike(value, second[key]) for key, value in first.items())
    if isinstance(first, list | tuple) and isinstance(second, list | tuple):
        return len(first) == len(second) and all(map(_alike, first, second))
    if isinstance(first, float | np.ndarray) and isinstance(second, float | int | np.ndarray):
        if np.shape(first) != np.shape(second):
            return False
        return np.allclose(first, second, rtol=_RELATIVE_TOLERANCE, atol=_ABSOLUTE_TOLERANCE, equal_nan=True)
    return bool(first == second)


def changed_uses(old: Bundle, new: Bundle) -> list[str]:
    """The uses that either bundle lacks, that retain another model, or any of whose laws differ."""
    changed = []
    for use in _uses_of_either(old, new):
        retains_another = provenance_of(old).retained.get(use) != provenance_of(new).retained.get(use)
        laws = [name for name in {*old.laws, *new.laws} if is_under(name, use)]
        if retains_another or not all(same_law(old, new, name) for name in laws):
            changed.append(use)
    return changed


def _uses_of_either(old: Bundle, new: Bundle) -> list[str]:
    return list(dict.fromkeys([*uses_of(new), *uses_of(old)]))


def changes_table(old: Bundle, new: Bundle, lang: Language = "en") -> pd.DataFrame:
    """A row for each input, setting or library that differs, then one for each law."""
    before = _facts(provenance_of(old), lang)
    after = _facts(provenance_of(new), lang)
    changes = []
    for key in sorted(before | after):
        if before.get(key) != after.get(key):
            kind, name = key
            status = _status(in_old=key in before, in_new=key in after, differs=True)
            changes.append(Change(kind, name, status, old=before.get(key, ""), new=after.get(key, "")))
    return pd.DataFrame([*changes, *_law_changes(old, new, lang)], columns=Change._fields)


def _status(in_old: bool, in_new: bool, differs: bool) -> str:
    if not in_old:
        return "added"
    if not in_new:
        return "removed"
    return "changed" if differs else "same"


def _facts(provenance: Provenance, lang: Language) -> dict[tuple[str, str], str]:
    """What a manifest says of its software, settings and data, as text, by kind and name."""
    facts = {("software", name): version for name, version in provenance.libraries.items()}
    for fit, settings in provenance.settings.items():
        for key, value in settings.items():
            # The parent differs every year, and says nothing of the fit.
            if value not in (None, [], {}) and key != "parent" and not _repeats_the_new_fit(provenance, fit, key):
                facts["setting", f"{fit}: {key}"] = json.dumps(value, ensure_ascii=False)
        inputs = provenance.inputs_of(fit)
        if inputs:
            facts["data", fit] = "; ".join(_described(source).say(lang) for source in inputs)
    return facts


def _described(source: Input) -> Phrase:
    return Phrase(
        "{name}, {used} of {read} rows used, SHA-256 {digest}",
        "{name}, {used} lignes utilisées sur {read}, SHA-256 {digest}",
        name=source.name,
        used=source.rows.get("used", 0),
        read=source.rows.get("read", 0),
        digest=source.sha256[:12],
    )


def _repeats_the_new_fit(provenance: Provenance, fit: str, key: str) -> bool:
    """Of an inherited law's fit, only the settings that differ from the new fit's are worth a line."""
    if not fit.endswith(INHERITED):
        return False
    new_settings = provenance.settings.get(fit.partition(INHERITED)[0], {})
    return provenance.settings[fit][key] == new_settings.get(key)


def _law_changes(old: Bundle, new: Bundle, lang: Language) -> Iterator[Change]:
    """For each use, how the retained law has changed."""
    changed = changed_uses(old, new)
    for use in _uses_of_either(old, new):
        before = _retained_law(old, use)
        after = _retained_law(new, use)
        yield Change(
            kind="law",
            name=use,
            status=_status(in_old=before is not None, in_new=after is not None, differs=use in changed),
            old=before.describe(lang) if before else "",
            new=after.describe(lang) if after else "",
            largest_gap=_largest_gap(before, after) if before and after and use in changed else np.nan,
        )


def _retained_law(bundle: Bundle, use: str) -> Law | None:
    return bundle.laws.get(provenance_of(bundle).retained.get(use, ""))


def _largest_gap(before: Law, after: Law) -> float:
    """The largest |new − old| prediction over the old law's probes. NaN for a law that predicts no rate.

    A probe is a made-up input, such as an employee or some days of a claim. The prediction is a survival, a probability
    or a growth rate, as a fraction. Probes that the new law cannot read are skipped, and with none left the gap is NaN.
    """
    if not isinstance(before, DurationLaw | YearlyLaw | SequentialLaw):
        return np.nan
    gaps: list[float] = []
    for point in before.probe_points():
        if not isinstance(after, DurationLaw):
            # The new law may read covariates that the old one did not. They take the values of its own first probe.
            point = after.probe_points()[0] | point
        try:
            old_prediction = np.array(before.probe(point))
            new_prediction = np.array(after.probe(point))
        except (LookupError, ValueError):
            # The new law does not know this segment or level.
            continue
        if old_prediction.shape == new_prediction.shape:
            gap = abs(old_prediction - new_prediction)
            gaps += list(gap[np.isfinite(gap)])
    return max(gaps, default=np.nan)
