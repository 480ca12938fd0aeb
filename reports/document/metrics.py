"""How wide a text is, so that it can be wrapped, shortened or given room before it is drawn.

Widths are in ems of DejaVu Sans, the font of the charts. Few fonts for text are wider.
"""

from functools import cache
from pathlib import Path

import matplotlib
from matplotlib.ft2font import FT2Font

# Matplotlib ships these fonts, so the machine need not have them.
SHIPPED_FONTS = Path(matplotlib.get_data_path(), "fonts", "ttf")
# How much wider bold type is.
BOLD = 1.14
_ELLIPSIS = "…"
_EM_SPACE = "\u2003"


def ems(text: str) -> float:
    """The width of the longest line.

    >>> round(ems("1000"), 1)
    2.5
    """
    return max(sum(map(_advance, line)) for line in text.split("\n"))


def is_in_shipped_font(character: str) -> bool:
    return _font().get_char_index(ord(character)) != 0


def shortened(text: str, room: float) -> str:
    """A text cut in its middle, since long names often differ only by their end.

    >>> shortened("Establishment of the northern region, site 12", 10)
    'Establishm…site 12'
    """
    if ems(text) <= room:
        return text
    room -= ems(_ELLIPSIS)
    start = _start_that_fits(text, 0.62 * room)
    end = _start_that_fits(text[::-1], room - ems(start))[::-1]
    return start.rstrip() + _ELLIPSIS + end.lstrip()


def wrapped(text: str, room: float, most_lines: int) -> str:
    """A text broken at its spaces. What is left for the last line is shortened to fit it.

    >>> wrapped("Rate of exit by age", 6, most_lines=2)
    'Rate of exit\\nby age'
    """
    lines: list[str] = []
    while len(lines) < most_lines - 1 and ems(text) > room:
        start = _start_that_fits(text, room)
        last_space = text.rfind(" ", 1, len(start) + 1)
        cut = last_space if last_space > 0 else len(start)
        lines.append(text[:cut])
        text = text[cut:].lstrip(" ")
    return "\n".join([*lines, shortened(text, room)])


def _start_that_fits(text: str, room: float) -> str:
    for position, character in enumerate(text):
        room -= _advance(character)
        if room < 0:
            return text[:position]
    return text


@cache
def _advance(character: str) -> float:
    if not is_in_shipped_font(character):
        # Most such characters are ideographs, which are square.
        return 1.1
    return _font().load_char(ord(character)).linearHoriAdvance / _font().load_char(ord(_EM_SPACE)).linearHoriAdvance


@cache
def _font() -> FT2Font:
    font = FT2Font(str(SHIPPED_FONTS / "DejaVuSans.ttf"))
    font.set_size(100, 72)
    return font
