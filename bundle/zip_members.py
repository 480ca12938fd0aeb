"""The members of a bundle's zip, to bytes and back. What cannot be read raises ValueError. See docs/bundle.md."""

import io
import json
import zipfile
from collections.abc import Mapping, Sequence
from tokenize import TokenError

import numpy as np

MAX_BYTES = 2**31
MAX_MEMBERS = 50_000
MAX_JSON = 2**26
MANIFEST = "manifest.json"

_DIRECTORY_ENTRY = b"PK\x01\x02"
_EARLIEST_ZIP_DATE = (1980, 1, 1, 0, 0, 0)
_UNIX = 3
_PLAIN_FILE = 0o100644 << 16
_COMPRESSION_LEVEL = 6


def zipped(members: Mapping[str, bytes]) -> bytes:
    """A zip that records no clock, owner or platform, so that a refit gives the same bytes."""
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        for name, content in members.items():
            info = zipfile.ZipInfo(name, _EARLIEST_ZIP_DATE)
            info.create_system = _UNIX
            info.external_attr = _PLAIN_FILE
            archive.writestr(info, content, zipfile.ZIP_DEFLATED, _COMPRESSION_LEVEL)
    return stream.getvalue()


def unzipped(content: bytes) -> dict[str, bytes]:
    """The content of each member. The limits are checked on the zip's directory, before anything is unpacked."""
    if content.count(_DIRECTORY_ENTRY) > MAX_MEMBERS:
        raise ValueError(f"it has more than the limit of {MAX_MEMBERS:,} members")
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        infos = [info for info in archive.infolist() if not info.is_dir()]
        _check_directory(infos)
        # zipfile holds a member to its stated size. Asking for one more byte makes it check the end.
        return {info.filename: archive.open(info).read(info.file_size + 1) for info in infos}


def _check_directory(infos: Sequence[zipfile.ZipInfo]) -> None:
    """Refuse a zip file from its directory alone, before anything is unpacked.

    Unpacked, its members may take 2^31 bytes in all, and 2^26 bytes (64 MB) each unless they are arrays. They must be
    stored or deflated, have distinct names, and include manifest.json.
    """
    names = {info.filename for info in infos}
    if sum(info.file_size for info in infos) > MAX_BYTES:
        raise ValueError("it unpacks to more than the limit of 2 GB")
    if any(info.file_size > MAX_JSON and not info.filename.endswith(".npy") for info in infos):
        raise ValueError(f"a member that is not an array unpacks to more than the limit of {MAX_JSON // 2**20} MB")
    if any(info.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for info in infos):
        raise ValueError("a member is compressed in another way than deflate")
    if len(names) < len(infos):
        raise ValueError("two members have the same name")
    if MANIFEST not in names:
        raise ValueError(f"it has no {MANIFEST}")


def json_bytes(values: Mapping[str, object]) -> bytes:
    return json.dumps(values, indent=1, sort_keys=True, ensure_ascii=False, allow_nan=False).encode()


def array_bytes(values: np.ndarray) -> bytes:
    """An array as a .npy file, little-endian on any machine."""
    stream = io.BytesIO()
    np.save(stream, np.ascontiguousarray(values, values.dtype.newbyteorder("<")), allow_pickle=False)
    return stream.getvalue()


def array_from(content: bytes) -> np.ndarray:
    """The array of a .npy file. Unlike `np.load`, this takes only plain numbers, and no more than the file holds."""
    stream = io.BytesIO(content)
    np.lib.format.read_magic(stream)
    try:
        shape, fortran_order, dtype = np.lib.format.read_array_header_1_0(stream)
    except (SyntaxError, TokenError):
        raise ValueError("the header of an array cannot be read") from None
    if dtype.kind not in "biuf":
        raise ValueError("an array does not hold numbers")
    flat = np.frombuffer(content, dtype, offset=stream.tell())
    return flat.reshape(shape, order="F" if fortran_order else "C").copy()
