"""Steps of a pay grid as decrees spell them: "1er échelon", "échelon spécial". See docs/civil-service.md."""

import re

import numpy as np

from sojourn.records.careers.messages import civil as messages
from sojourn.records.cells.text import Labels
from sojourn.records.claims.round_off import snapped
from sojourn.records.messages.reasons import empty_cell, not_a_number
from sojourn.records.reader import Records
from sojourn.records.tables.durations import plain

# The step that follows the numbered ones has a name. It stands as this until its grid gives it a number.
SPECIAL = np.inf

_STEP = r"(?:echelon|ech\.?|step)"
_NUMBERED = re.compile(
    rf"(?:(?:{_STEP}|e) ?(?:no|n°|#)? ?)?(?P<number>\d\d?) ?(?:er|ere|re|e|eme|ieme|nd|°|st|rd|th)?\.? ?{_STEP}?"
)
_ORDINALS = (
    "premier", "deuxieme", "troisieme", "quatrieme", "cinquieme", "sixieme", "septieme", "huitieme", "neuvieme",
    "dixieme", "onzieme", "douzieme", "treizieme", "quatorzieme", "quinzieme",
)  # fmt: skip
_NAMED_STEPS = {
    **{word: float(number) for number, word in enumerate(_ORDINALS, start=1)},
    "second": 2.0,
    "unique": 1.0,
    **dict.fromkeys(("special", "exceptionnel", "es"), SPECIAL),
}


def step_number(text: str) -> float:
    """The step that a text names: its number, SPECIAL, or NaN if it names none.

    >>> [step_number(text) for text in ("1er échelon", "2ème", "Échelon 03", "Dixième échelon", "échelon spécial")]
    [1.0, 2.0, 3.0, 10.0, inf]
    >>> step_number("2e échelon provisoire"), step_number("Adjoint de 2e classe")
    (nan, nan)
    """
    words = plain(text)
    numbered = _NUMBERED.fullmatch(words)
    if numbered:
        return float(numbered["number"])
    return _NAMED_STEPS.get(re.sub(_STEP, "", words).strip(), np.nan)


def steps_in_words(labels: Labels) -> np.ndarray:
    """The `step_number` of each row."""
    return np.array([step_number(name) for name in labels.names])[labels.codes]


def read_steps(records: Records, among: np.ndarray | bool = True) -> np.ndarray:
    """The step of each row, written as a number or in words. A row `among` those that need one is rejected without."""
    steps = snapped(records.numbers("step", lenient=["step"])["step"])
    if np.isnan(steps[records.in_use]).any():
        labels = records.words("step")
        steps = np.where(np.isnan(steps), steps_in_words(labels), steps)
        is_empty = np.array([name == "" for name in labels.names])[labels.codes]
        records.reject(is_empty & among, "step", empty_cell("step"))
        records.reject(np.isnan(steps) & among, "step", not_a_number("step"))
    return steps


def with_special_as_top(records: Records, steps: np.ndarray, top_steps: np.ndarray) -> np.ndarray:
    """The steps of people, in which the special one is the top step of their grade's grid."""
    is_special = records.in_use & (steps == SPECIAL)
    if is_special.any():
        records.notices.append(messages.special_step_read_as_top(records.name, int(is_special.sum())))
    return np.where(steps == SPECIAL, top_steps, steps)
