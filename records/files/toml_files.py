"""The settings files: studies, valuation bases and scenarios."""

import hashlib
import tomllib
from pathlib import Path
from typing import Any

from sojourn.common.errors import InputError
from sojourn.common.files import read_bytes
from sojourn.records.files.decoding import to_utf8

FORMAT = 1


def read_toml(path: Path, kind: str) -> tuple[dict[str, Any], str]:
    """The values, without `format`, and the SHA-256 of the file."""
    content = read_bytes(path, 2**20)
    try:
        values = tomllib.loads(to_utf8(content, path.name, None)[0].decode())
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        raise InputError(
            f"{path.name} is not valid TOML: {error}. Text goes in straight quotes, with / in paths; a rate is written "
            "0.035, with a point and no % sign."
        ) from None
    version = values.pop("format", FORMAT)
    if not isinstance(version, int):
        raise InputError(f"{path.name}: write format = {FORMAT}, a number with no quotes.")
    if version != FORMAT:
        raise InputError(
            f"{path.name} is in {kind} format {version!r}; this Sojourn reads format {FORMAT}. Upgrade it."
        )
    return values, hashlib.sha256(content).hexdigest()
