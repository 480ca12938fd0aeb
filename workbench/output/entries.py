"""Notices as the console words them: one entry for each finding, the weightiest first. See docs/running.md."""

from collections.abc import Iterable, Mapping, Sequence

from sojourn.common.causes import causes_of, place_of, weight_of
from sojourn.common.notices import Notice, without_repeats
from sojourn.common.phrases import Phrase, Text, first_few, joined, labelled

# For each notice of a run, the steps that raised it.
StepsOf = Mapping[Notice, Sequence[str]]

_MOST_PLACES = 20
# The figure in a note may be all that it has to say, such as the unit that was applied.
_MOST_NOTES_IN_FULL = 3
_PREFIX = {
    "serious": Phrase("WARNING", "ATTENTION"),
    "warning": Phrase("Warning", "Avertissement"),
    "note": Phrase("Note", "Remarque"),
}
# The notes that only describe the method or repeat a setting. Any other note is printed, so that a new one, which may
# say how a file was read, is never hidden by an oversight.
ROUTINE_NOTES = frozenset(
    {
        "chain-ladder",
        "forfeiting-exits",
        "left-out",
        "own-laws",
        "period",
        "roll-forward-reasons",
        "synthetic",
        "undated",
        "usual-pay-level",
    }
)


def is_routine(notice: Notice) -> bool:
    return notice.level == "note" and notice.code in ROUTINE_NOTES


def full_entries(notices: Iterable[Notice], steps_of: StepsOf) -> list[Phrase]:
    """An entry for every notice."""
    return [_entry([notice], steps_of) for notice in sorted(notices, key=weight_of)]


def grouped_entries(notices: Iterable[Notice], steps_of: StepsOf) -> list[Phrase]:
    """An entry for each finding, however many segments, files or steps share it."""
    groups: list[list[Notice]] = []
    for cause in causes_of(notices):
        for alike in cause.findings:
            by_text: dict[str, list[Notice]] = {}
            for notice in alike:
                by_text.setdefault(str(notice), []).append(notice)
            if alike[0].level == "note" and len(by_text) <= _MOST_NOTES_IN_FULL:
                groups += by_text.values()
            else:
                groups.append(alike)
    groups.sort(key=lambda alike: weight_of(alike[0]))
    return [_entry(alike, steps_of) for alike in groups]


def _entry(alike: Sequence[Notice], steps_of: StepsOf) -> Phrase:
    """The level, the steps, the first notice with its remedy, and where the others are."""
    first, *others = without_repeats(alike)
    parts: list[Text] = [first.in_full]
    steps = dict.fromkeys(step for notice in alike for step in steps_of.get(notice, ()))
    if steps:
        parts.insert(0, f"[{', '.join(steps)}]")
    if others:
        parts.append(_likewise(first, others))
    return labelled(_PREFIX[first.level], joined(*parts))


def _likewise(first: Notice, others: Sequence[Notice]) -> Phrase:
    count = Phrase("Likewise in {n:more case|more cases}", "De même dans {n:autre cas|autres cas}", n=len(others))
    by_name = {str(place): place for place in map(place_of, others) if place}
    by_name.pop(str(place_of(first)), None)
    places = first_few(list(by_name.values()), _MOST_PLACES)
    if places:
        return Phrase("{count}: {places}.", "{count} : {places}.", count=count, places=places)
    return joined(count, ".", between="")
