"""What a run prints at its end. It is made from the record of each step, so a reused step counts like a fresh one."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path

from sojourn.common.causes import original_of
from sojourn.common.errors import InputError
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase, joined
from sojourn.workbench.output import console, telling
from sojourn.workbench.study.messages import running as messages
from sojourn.workbench.study.reuse import Done, Results


def tell_ending(done: Mapping[str, Done], own_notices: Sequence[Notice], out: Path, written: Sequence[str]) -> None:
    """How the files were read, the warnings, the results, the decisions, and the file to open."""
    steps_of = _steps_of_notices(done)
    notices = [*steps_of, *own_notices]
    if console.is_verbose():
        # Each step has printed its own.
        telling.tell_doubts(own_notices)
    else:
        _tell_readings(done)
        telling.tell_doubts(notices, steps_of)
    console.show(Phrase("Results:", "Résultats :"))
    for name, step in done.items():
        for english, french in step.spoken:
            console.show_result(joined(f"[{name}]", Phrase(english, french)), step.synthetic)
    telling.tell_decisions(notices, steps_of)
    telling.tell_what_is_left(notices, telling.WARNINGS_FILE)
    console.show(console.with_report_to_open(messages.run_written(len(written), out), out, written))


@contextmanager
def warnings_told_on_failure(results: Results) -> Iterator[None]:
    """A run that stops writes nothing, yet the warnings of its earlier steps may say why it stopped."""
    try:
        yield
    except InputError:
        if not console.is_verbose():
            steps_of = _steps_of_notices(results.done)
            _tell_readings(results.done)
            console.tell_notices(steps_of, steps_of)
            if results.under_way:
                console.tell(messages.stopped_in(results.under_way))
        raise


def _steps_of_notices(done: Mapping[str, Done]) -> dict[Notice, list[str]]:
    """Every notice of the steps, with the step that raised it and those that only repeat it from a fit."""
    steps_of: dict[Notice, list[str]] = {}
    for name, step in done.items():
        earlier = list(steps_of)
        for stored in step.notices:
            steps_of.setdefault(original_of(stored.notice(), earlier), []).append(name)
    return steps_of


def _tell_readings(done: Mapping[str, Done]) -> None:
    for english, french in dict.fromkeys(line for step in done.values() for line in step.readings):
        console.tell(Phrase(english, french))
