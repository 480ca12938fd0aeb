"""Studies, bases and scenarios, as files."""

import hashlib

import pytest
from support import refused

from sojourn.records.files.toml_files import read_toml


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_any_usual_encoding_is_read_and_the_digest_is_that_of_the_bytes(write, encoding):
    content = 'format = 1\ncategory = "Employé"\n'.encode(encoding)
    read = read_toml(write(content, "basis.toml"), "basis")
    assert read.values == {"category": "Employé"}
    assert read.sha256 == hashlib.sha256(content).hexdigest()


@pytest.mark.parametrize(
    ("text", "code", "fact"),
    [
        ("a = 1\nrate = 3,5%", "invalid-toml", "line 2"),
        ('format = "1"', "invalid-format", "format = 1"),
        ("format = 7", "unknown-format", "7"),
    ],
)
def test_bad_toml_files(write, text, code, fact):
    with refused(code, "basis.toml", fact):
        read_toml(write(text, "basis.toml"), "basis")
