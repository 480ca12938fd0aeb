"""Bytes as an office saved them, to UTF-8."""

import codecs
import re

import pyarrow as pa

from sojourn.common.errors import InputError
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
# A Latin letter or a euro sign in UTF-8. Windows-1252 text has no reason to hold such a pair.
_UTF8_LETTER = re.compile(rb"\xc3[\x80-\xbf]|\xe2\x82\xac")


def to_utf8(data: bytes, name: str, encoding: str | None) -> tuple[bytes, tuple[Notice, ...]]:
    """A byte-order mark decides; then `encoding`; then UTF-8 if the bytes are valid; else Windows-1252."""
    known = next((codec for mark, codec in _MARKS.items() if data.startswith(mark)), encoding or _unmarked_utf16(data))
    if known:
        return _recode(data, known, name), ()
    if _is_utf8(data):
        return data, ()
    if _UTF8_LETTER.search(data):
        return _recode(data, "utf-8", name), ()
    text = Phrase(
        "{file} is not UTF-8 and was read as Windows-1252. If accents look wrong, give --encoding.",
        "{file} n'est pas en UTF-8 et a été lu en Windows-1252. Si les accents sont faux, donnez --encoding.",
        file=name,
    )
    return _recode(data, "cp1252", name), (Notice("encoding", text, "note"),)


def _unmarked_utf16(data: bytes) -> str | None:
    head = data[:200]
    for codec, high_bytes in (("utf-16-le", head[1::2]), ("utf-16-be", head[::2])):
        if high_bytes.count(0) > 0.8 * len(high_bytes):
            return codec
    return None


def _is_utf8(data: bytes) -> bool:
    if data.isascii():
        return True
    try:
        pa.array([data], pa.large_binary()).cast(pa.large_string())
    except pa.ArrowInvalid:
        return False
    return True


def _recode(data: bytes, codec: str, name: str) -> bytes:
    try:
        return data.decode(codec).removeprefix("\ufeff").encode()
    except UnicodeDecodeError as error:
        line = data[: error.start].decode(codec, "replace").count("\n") + 1
        raise InputError(
            f"{name}, line {line}: byte 0x{error.object[error.start]:02X} is not valid {codec}. The file mixes "
            "encodings or is not text. Save it again as UTF-8, or name its encoding with --encoding."
        ) from None
