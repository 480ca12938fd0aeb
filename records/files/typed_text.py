"""A file that somebody typed, such as a study or a commentary, in any usual encoding."""

from sojourn.common.errors import InputError
from sojourn.records.files.decoding import to_utf8
from sojourn.records.files.messages import toml as messages

# How a file begins that Word, WordPad, TextEdit or Excel saved in a format of its own: RTF, zip and OLE.
_DOCUMENT_MARKS = (b"{\\rtf", b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


def is_a_document(content: bytes) -> bool:
    return content.startswith(_DOCUMENT_MARKS)


def typed_text(content: bytes, file: str) -> str:
    """The text, with every line ended by a line feed alone."""
    try:
        text = to_utf8(content, file, encoding=None).data.decode()
    except InputError as error:
        # Its remedy is --encoding, which is for files of records alone.
        raise messages.unreadable_characters(file, error) from None
    return text.replace("\r\n", "\n").replace("\r", "\n")
