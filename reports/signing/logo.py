"""The logo of a cover, as a PNG that every format can show."""

import io
import warnings
from pathlib import Path
from tempfile import TemporaryDirectory

from PIL import Image, ImageOps

from sojourn.common.files import read_bytes
from sojourn.reports.document.signer import Logo
from sojourn.reports.signing import messages

_MOST_BYTES = 20 * 2**20
_MOST_PIXELS = 50_000_000
_FORMATS = ("PNG", "JPEG", "GIF", "BMP", "TIFF", "WEBP")
# In pixels. It is sharp in print at the size of a cover, and keeps the reports light.
_LONGEST_SIDE = 1000
# Typst draws the picture to fit a square of 250 points, which is that many pixels at this resolution.
_SVG_PIXELS_AN_INCH = 288
_SVG_PAGE = """#set page(width: auto, height: auto, margin: 0pt, fill: none)
#context {
  let size = measure(image("logo.svg"))
  image("logo.svg", width: 250pt * (size.width / calc.max(size.width, size.height)))
}"""


def read_logo(path: Path) -> Logo:
    """The picture is known by its content, turned as its camera says, and scaled down if it is large."""
    content = read_bytes(path, _MOST_BYTES)
    if content.lstrip(b"\xef\xbb\xbf \t\r\n").startswith(b"<"):
        content = _svg_as_png(content, path.name)
    try:
        picture = _decoded(content, path.name)
    except Image.DecompressionBombError:
        raise messages.logo_too_large(path.name, _MOST_PIXELS) from None
    except (OSError, SyntaxError):
        raise messages.logo_unreadable(path.name) from None
    picture.thumbnail((_LONGEST_SIDE, _LONGEST_SIDE))
    stream = io.BytesIO()
    # The colour profile of a printer's file does not describe the converted picture.
    picture.save(stream, format="PNG", icc_profile=None)
    return Logo(stream.getvalue(), picture.width, picture.height)


def _decoded(content: bytes, file: str) -> Image.Image:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", Image.DecompressionBombWarning)
        picture = Image.open(io.BytesIO(content), formats=_FORMATS)
    if picture.width * picture.height > _MOST_PIXELS:
        raise messages.logo_too_large(file, _MOST_PIXELS)
    return ImageOps.exif_transpose(picture).convert("RGBA")


def _svg_as_png(content: bytes, file: str) -> bytes:
    """Word and Excel cannot all show an SVG, and a picture of it can hold no script or link."""
    import typst

    with TemporaryDirectory() as folder:
        Path(folder, "logo.svg").write_bytes(content)
        page = Path(folder, "page.typ")
        page.write_text(_SVG_PAGE)
        try:
            png = typst.compile(str(page), root=folder, format="png", ppi=_SVG_PIXELS_AN_INCH)
        except RuntimeError:
            raise messages.logo_unreadable(file) from None
    assert isinstance(png, bytes)
    return png
