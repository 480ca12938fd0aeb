"""The language that a command line asks for. It is found before anything is parsed, since parsing may fail."""

import re
from collections.abc import Sequence
from itertools import zip_longest
from pathlib import Path

from sojourn.common.errors import InputError
from sojourn.common.files import read_bytes

_FLAG = "--lang"
_MAX_STUDY_BYTES = 2**20
# The key lang, with any quotes or none, after [output] and before the next table.
_LANGUAGE_OF_OUTPUT = re.compile(rb"^[^\w\n#]*\[ *output *\].*\n(?:(?! *\[).*\n)*? *lang *[=:]\W*(\w+)", re.MULTILINE)


def with_shared_flags_last(words: Sequence[str]) -> list[str]:
    """`--lang` and `--verbose` belong to a command, but may be typed before it.

    >>> with_shared_flags_last(["--lang", "fr", "--verbose", "check", "study.toml"])
    ['check', 'study.toml', '--lang', 'fr', '--verbose']
    """
    length = 0
    while length < len(words) and words[length].partition("=")[0] in (_FLAG, "--verbose"):
        length += 2 if words[length] == _FLAG else 1
    rest = words[length:]
    if not rest or rest[-1] in ("--help", "--version"):
        return list(rest)
    return [*rest, *words[:length]]


def language_of_flag(words: Sequence[str]) -> str | None:
    """The last value that is given to `--lang`.

    >>> language_of_flag(["check", "--lang", "en", "--lang=fr"])
    'fr'
    """
    value = None
    for word, following in zip_longest(words, words[1:]):
        if word == _FLAG:
            value = following
        elif word.startswith(f"{_FLAG}="):
            value = word.removeprefix(f"{_FLAG}=")
    return value


def language_of_study(words: Sequence[str]) -> str | None:
    """The language in the [output] of a TOML file among these words, even if the file is not valid TOML."""
    for word in words:
        path = Path(word.removeprefix("--study="))
        if path.suffix.lower() != ".toml":
            continue
        try:
            content = read_bytes(path, _MAX_STUDY_BYTES)
        except InputError:
            continue
        # Without its zeros, UTF-16 spells these words as every other encoding does.
        found = _LANGUAGE_OF_OUTPUT.search(content.replace(b"\0", b"").replace(b"\t", b" "))
        if found:
            return found[1].decode()
    return None
