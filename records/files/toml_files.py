"""The settings files: studies, valuation bases and scenarios."""

import tomllib
from pathlib import Path
from typing import Any, NamedTuple

from sojourn.common.errors import InputError
from sojourn.common.files import read_bytes, sha256_of
from sojourn.records.files.decoding import to_utf8
from sojourn.records.files.messages import toml as messages
from sojourn.records.files.toml_mistakes import refuse_silent_mistakes, syntax_error

# The version of the layout of these files. One that has no key `format` is taken to be in it.
FORMAT = 1
_MAX_BYTES = 2**20
# How a file begins that Word, WordPad, TextEdit or Excel saved in a format of its own: RTF, zip and OLE.
_DOCUMENT_MARKS = (b"{\\rtf", b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


class TomlFile(NamedTuple):
    """The values of a file, without its key `format`, and the digest of its bytes."""

    values: dict[str, Any]
    sha256: str


def read_toml(path: Path, kind: str) -> TomlFile:
    """Read a file of settings in any usual encoding. `kind` names it in a message: "study", "basis" or "scenario"."""
    content = read_bytes(path, _MAX_BYTES)
    text = _text_of(content, path.name)
    try:
        values = tomllib.loads(text)
    except tomllib.TOMLDecodeError:
        raise syntax_error(text, path.name) from None
    except RecursionError:
        raise messages.not_plain_text(path.name) from None
    refuse_silent_mistakes(text, path)
    found_format = values.pop("format", FORMAT)
    if not isinstance(found_format, int):
        raise messages.format_not_a_number(path.name, FORMAT)
    if found_format != FORMAT:
        raise messages.unknown_format(path.name, kind, found_format, FORMAT)
    return TomlFile(values, sha256=sha256_of(content))


def _text_of(content: bytes, file: str) -> str:
    """The text, with every line ended by a line feed alone."""
    if content.startswith(_DOCUMENT_MARKS):
        raise messages.not_plain_text(file)
    try:
        text = to_utf8(content, file, encoding=None).data.decode()
    except InputError as error:
        # Its remedy is --encoding, which is for files of records alone.
        raise messages.unreadable_characters(file, error) from None
    return text.replace("\r\n", "\n").replace("\r", "\n")
