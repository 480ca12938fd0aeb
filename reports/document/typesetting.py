"""What PDF and Word ask of Typst: a folder to work in, pictures of charts, and which characters it cannot draw.

Typst takes a character that our fonts lack from any font of the machine. If none has it, it draws an empty box and
says nothing. Text reaches it as JSON data, so it is never read as markup.
"""

import json
import shutil
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from importlib.resources import files
from pathlib import Path
from tempfile import TemporaryDirectory

import typst

from sojourn.reports.document.metrics import SHIPPED_FONTS, is_in_shipped_font

# Matplotlib's other fonts are left out. One has a box for every character, which would hide the machine's fonts.
_FONTS = ("DejaVuSans.ttf", "DejaVuSans-Bold.ttf", "DejaVuSans-Oblique.ttf", "DejaVuSans-BoldOblique.ttf")
# A picture is printed a little smaller than it is drawn, and then has 220, which is what Word keeps.
_PIXELS_AN_INCH = 190
# Unicode will never assign this one.
_IN_NO_FONT = "\U0010fffe"


@contextmanager
def typst_folder(template: str, data: object) -> Iterator[Path]:
    """A folder with the fonts, one of the templates as main.typ, and data.json, which it reads."""
    with TemporaryDirectory() as name:
        folder = Path(name)
        for font in _FONTS:
            shutil.copyfile(SHIPPED_FONTS / font, folder / font)
        (folder / "main.typ").write_bytes((files("sojourn.reports.document") / "templates" / template).read_bytes())
        (folder / "data.json").write_text(json.dumps(data), "utf-8")
        yield folder


def compiler_in(folder: Path, **inputs: str) -> typst.Compiler:
    return typst.Compiler(str(folder / "main.typ"), root=str(folder), font_paths=[str(folder)], sys_inputs=inputs)


def as_png(svgs: Sequence[str]) -> list[bytes]:
    """Each picture, sharp enough to print."""
    if not svgs:
        return []
    with typst_folder("pictures.typ", svgs) as folder:
        return _pages(compiler_in(folder).compile(format="png", ppi=_PIXELS_AN_INCH))


def characters_in_no_font(text: str) -> list[str]:
    """Those that Typst draws just as it draws a character that does not exist, in their order in the text."""
    doubtful = [each for each in dict.fromkeys(text) if not each.isspace() and not is_in_shipped_font(each)]
    if not doubtful:
        return []
    with typst_folder("characters.typ", [_IN_NO_FONT, *doubtful]) as folder:
        empty_box, *drawings = _pages(compiler_in(folder).compile(format="svg"))
    return [character for character, drawing in zip(doubtful, drawings, strict=True) if drawing == empty_box]


def _pages(compiled: bytes | list[bytes] | None) -> list[bytes]:
    """Typst gives a lone page out of its list."""
    return [compiled] if isinstance(compiled, bytes) else list(compiled or [])
