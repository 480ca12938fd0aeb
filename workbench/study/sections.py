"""The reports that a command or a study draws, and the sections of each, against which a commentary is checked."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Any

from sojourn.common.errors import InputError
from sojourn.reports.diff.section_names import SECTION_NAMES as DIFF_SECTIONS
from sojourn.reports.follow_up.section_names import SECTION_NAMES as FOLLOW_UP_SECTIONS
from sojourn.reports.index.section_names import SECTION_NAMES as INDEX_SECTIONS
from sojourn.settings.output import OutputSettings
from sojourn.workbench.output.signing import Signing, read_signing
from sojourn.workbench.steps import STEPS
from sojourn.workbench.steps.step import Step
from sojourn.workbench.study.file import Study

INDEX = "run"
# The reports that are no step's.
OTHER_SECTIONS: Mapping[str, Sequence[str]] = {
    INDEX: INDEX_SECTIONS,
    "follow-up": FOLLOW_UP_SECTIONS,
    "diff": DIFF_SECTIONS,
}


def signing_of_command(output: OutputSettings, name: str, sections: Sequence[str], study: Study | None) -> Signing:
    """For one report. Its commentary may serve other commands too, so a passage for another step is left alone."""
    of_study = _sections_of_study(study) if study and output.commentary else {}
    others = [*(step.name for step in STEPS), *OTHER_SECTIONS]
    return read_signing(output, of_study | {name: sections}, idle_steps=others)


def signing_of_study(output: OutputSettings, study: Study) -> Signing:
    """For all the reports of a study. A step that has a table, but does nothing this year, may keep its commentary."""
    idle_steps = [*study.tables, *OTHER_SECTIONS]
    return read_signing(output, _sections_of_study(study) if output.commentary else {}, idle_steps)


def sections_of_step(step: Step[Any], settings: object) -> Sequence[str]:
    return step.sections(settings) if step.sections else ()


def _sections_of_study(study: Study) -> dict[str, Sequence[str]]:
    sections = {}
    for step in STEPS:
        if step.name in study.tables:
            # A table that is wrong is refused when its step is planned.
            with suppress(InputError):
                sections[step.name] = sections_of_step(step, study.own_settings(step.name, step.settings))
    sections[INDEX] = INDEX_SECTIONS
    if study.tables.get("run", {}).get("parent"):
        sections |= OTHER_SECTIONS
    return sections
