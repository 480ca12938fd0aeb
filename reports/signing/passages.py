"""The passages of a commentary, and the sections that they are for."""

import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from sojourn.reports.document.signer import Commentary, Prose, ProseTable
from sojourn.reports.signing import messages


@dataclass(frozen=True)
class Passage:
    """The text under one heading.

    Attributes:
        step: The step whose report it is for; "" if it is for every report that has the section.
        line: That of its heading.
    """

    step: str
    section: str
    line: int
    parts: list[Prose | ProseTable] = field(default_factory=list)

    @classmethod
    def headed(cls, heading: str, line: int) -> "Passage":
        """A passage with no text yet. Capitals do not matter, and a space or an underscore stands for a hyphen.

        >>> Passage.headed("Value / Roll forward", line=3)
        Passage(step='value', section='roll-forward', line=3, parts=[])
        """
        step, _, section = heading.rpartition("/")
        return cls(_as_name(step), _as_name(section), line)

    @property
    def heading(self) -> str:
        return f"{self.step}/{self.section}" if self.step else self.section


def _as_name(text: str) -> str:
    return re.sub(r"[\s_]+", "-", text.strip().lower())


def check_passages(
    file: str, passages: Iterable[Passage], sections: Mapping[str, Sequence[str]], idle_steps: Collection[str]
) -> None:
    """Refuse every heading that names no section.

    Args:
        sections: The names of the sections of each report, by step.
        idle_steps: The steps that draw no report this time. A passage for one of them is kept for another day.
    """
    faults = []
    for passage in passages:
        if not passage.step:
            known = list(dict.fromkeys(name for names in sections.values() for name in names))
        elif passage.step in sections:
            known = list(sections[passage.step])
        elif passage.step in idle_steps:
            continue
        else:
            faults.append(messages.no_such_step(file, passage.line, passage.step, list(sections)))
            continue
        if passage.section not in known:
            faults.append(messages.no_such_section(file, passage.line, passage.heading, known))
    if faults:
        raise messages.unknown_sections(faults)


def commentary_of(passages: Iterable[Passage], step: str, sections: Collection[str]) -> dict[str, Commentary]:
    """The text of each section of a step's report: all its passages, in the order of the file."""
    parts: dict[str, list[Prose | ProseTable]] = {}
    for passage in passages:
        if passage.step in ("", step) and passage.section in sections and passage.parts:
            parts.setdefault(passage.section, []).extend(passage.parts)
    return {section: Commentary(text) for section, text in parts.items()}
