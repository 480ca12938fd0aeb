"""Bytes as an office saved them, to UTF-8."""

import codecs
import re
from typing import NamedTuple

import pyarrow as pa

from sojourn.common.notices import Notice
from sojourn.records.files.messages import formats as messages

# UTF-32 comes first, since one of its marks begins with a mark of UTF-16.
_CODEC_BY_MARK = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
# An accented Latin letter or a euro sign in UTF-8. Windows-1252 text has no reason to hold such a sequence.
_UTF8_LETTER = re.compile(rb"\xc3[\x80-\xbf]|\xe2\x82\xac")
# In UTF-16, the high byte of a Latin letter is zero. A file is taken for it if that holds for most of its beginning.
_BYTES_SAMPLED = 200
_SHARE_OF_ZEROS_IN_UTF16 = 0.8


class Decoded(NamedTuple):
    """Text in UTF-8 with no byte-order mark, and a note if its encoding had to be assumed."""

    data: bytes
    notices: tuple[Notice, ...] = ()


def to_utf8(data: bytes, name: str, encoding: str | None) -> Decoded:
    """The text of the file `name`, in UTF-8.

    A byte-order mark decides; then the user's `encoding`; then the zeros of UTF-16. Failing those, the text is UTF-8
    if it is valid as such, and otherwise Windows-1252.
    """
    codec = _codec_of_mark(data)
    if codec:
        return Decoded(_recode(data, codec, name, is_certain=True))
    codec = encoding or _unmarked_utf16(data)
    if codec:
        return Decoded(_recode(data, codec, name))
    if _is_utf8(data):
        return Decoded(data)
    if _UTF8_LETTER.search(data):
        # The file mixes two encodings, so either would garble some accents. This refuses it at its first wrong byte.
        return Decoded(_recode(data, "utf-8", name, is_certain=True))
    return Decoded(_recode(data, "cp1252", name), notices=(messages.read_as_windows_1252(name),))


def _codec_of_mark(data: bytes) -> str | None:
    for mark, codec in _CODEC_BY_MARK.items():
        if data.startswith(mark):
            return codec
    return None


def _unmarked_utf16(data: bytes) -> str | None:
    sample = data[:_BYTES_SAMPLED]
    high_bytes_by_codec = {"utf-16-le": sample[1::2], "utf-16-be": sample[::2]}
    for codec, high_bytes in high_bytes_by_codec.items():
        if high_bytes.count(0) > _SHARE_OF_ZEROS_IN_UTF16 * len(high_bytes):
            return codec
    return None


def _is_utf8(data: bytes) -> bool:
    if data.isascii():
        return True
    # Arrow checks the bytes without building Python's text, which can take four times their memory.
    try:
        pa.array([data], pa.large_binary()).cast(pa.large_string())
    except pa.ArrowInvalid:
        return False
    return True


def _recode(data: bytes, codec: str, name: str, *, is_certain: bool = False) -> bytes:
    """Where the file itself shows its encoding, which `is_certain` says, no other would cure a wrong byte."""
    try:
        return data.decode(codec).removeprefix("\ufeff").encode()
    except UnicodeDecodeError as error:
        text_before = data[: error.start].decode(codec, "replace")
        line = text_before.count("\n") + 1
        refusal = messages.mixed_encodings if is_certain else messages.invalid_byte
        raise refusal(name, line, byte=error.object[error.start], codec=codec) from None
