"""The settings files: studies, valuation bases and scenarios."""

import tomllib
from pathlib import Path
from typing import Any, NamedTuple

from sojourn.common.files import read_bytes, sha256_of
from sojourn.records.files.messages import toml as messages
from sojourn.records.files.toml_mistakes import refuse_silent_mistakes, syntax_error
from sojourn.records.files.typed_text import is_a_document, typed_text

# The version of the layout of these files. One that has no key `format` is taken to be in it.
FORMAT = 1
_MAX_BYTES = 2**20


class TomlFile(NamedTuple):
    """The values of a file, without its key `format`, and the digest of its bytes."""

    values: dict[str, Any]
    sha256: str


def read_toml(path: Path, kind: str) -> TomlFile:
    """Read a file of settings in any usual encoding. `kind` names it in a message: "study", "basis" or "scenario"."""
    content = read_bytes(path, _MAX_BYTES)
    if is_a_document(content):
        raise messages.not_plain_text(path.name)
    text = typed_text(content, path.name)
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
