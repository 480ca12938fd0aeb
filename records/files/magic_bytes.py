"""The first bytes by which each format is recognised, whatever the extension of its file."""

import re

GZIP = b"\x1f\x8b"
PARQUET = b"PAR1"
# xlsx and ods are zip archives, and xls is one of Microsoft's compound files.
WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
SAS_TRANSPORT = b"HEADER RECORD*******LIB"

# A sas7bdat file has this from its 13th byte.
_SAS_TABLE = bytes.fromhex("c2ea8160b31411cfbd92080009c7318c181f1011")
_SAS_TABLE_OFFSET = 12
# PDF, PNG, 7z, bzip2 and xz; then XML and HTML, which some systems export under the extension xls.
_UNSUPPORTED = re.compile(
    rb"%PDF|\x89PNG|7z\xbc\xaf|BZh\d|\xfd7zXZ|(\xef\xbb\xbf)?\s*<(\?xml|html|!doctype|table)", re.IGNORECASE
)


def is_sas_table(data: bytes) -> bool:
    return data.startswith(_SAS_TABLE, _SAS_TABLE_OFFSET)


def is_unsupported(data: bytes) -> bool:
    """Whether this is a known format that holds no table that can be read, and must not be taken for text."""
    return _UNSUPPORTED.match(data) is not None
