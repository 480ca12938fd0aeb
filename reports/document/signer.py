"""What the actuary who signs a report brings to it: names, a logo, a template and commentary."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import Literal


@dataclass(frozen=True)
class Span:
    """A stretch of the signer's text in one type."""

    text: str
    bold: bool = False
    italic: bool = False


@dataclass(frozen=True)
class Prose:
    """A paragraph of commentary. A line feed in a span is a line break.

    Attributes:
        depth: How far an item of a list is indented, from 0.
        number: The number of a `numbered` item.
    """

    style: Literal["paragraph", "heading", "bullet", "numbered", "quote"]
    spans: Sequence[Span]
    depth: int = 0
    number: int = 0


@dataclass(frozen=True)
class ProseTable:
    """A table that the signer typed. Its first row holds the headings, and every cell is text."""

    rows: Sequence[Sequence[str]]


@dataclass(frozen=True)
class Commentary:
    """The signer's own words in one section."""

    parts: Sequence[Prose | ProseTable]


@dataclass(frozen=True)
class Logo:
    """A picture as PNG, which every format can show, and its size in pixels."""

    png: bytes
    width: int
    height: int


@dataclass(frozen=True)
class Signer:
    """All of it may be left out.

    Attributes:
        currency: What the amounts are in, where it is not the document's own.
        day: The day on which the report is drawn.
        template: The content of the firm's Word file.
        commentary: The text for each section, by the section's name.
    """

    client: str = ""
    author: str = ""
    logo: Logo | None = None
    currency: str = ""
    day: date | None = None
    template: bytes | None = None
    commentary: Mapping[str, Commentary] = field(default_factory=dict)
