"""The bundle file: one zip, the same bytes for the same content, checked on every load."""

import hashlib
import io
import json
import zipfile
import zlib
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from tokenize import TokenError
from types import MappingProxyType
from typing import Any, TypeVar

import numpy as np

from sojourn import __version__
from sojourn.bundle import companions
from sojourn.bundle.laws import KINDS, Law
from sojourn.bundle.manifest import FORMAT, FORMAT_VERSION, LawEntry, Manifest, Probe, Provenance
from sojourn.common.errors import InputError, nearest, quoted
from sojourn.common.files import PathLike, read_bytes, write_atomically

MAX_BYTES, MAX_MEMBERS, MAX_JSON = 2**31, 50_000, 2**26
_MANIFEST, _SEAL = "manifest.json", "manifest.sha256"
_PROBE_TOLERANCE = 1e-9
_Kind = TypeVar("_Kind")


@dataclass(frozen=True, eq=False, repr=False)
class Bundle:
    """Laws by name, and where they come from. Made by a fit or by `load_bundle`."""

    laws: Mapping[str, Law]
    _manifest: Manifest
    _content: bytes
    _companions: Mapping[str, Law]

    @property
    def manifest(self) -> dict[str, Any]:
        return self._manifest.model_dump(mode="json")

    @cached_property
    def digest(self) -> str:
        """SHA-256 of the file."""
        return _sha256(self._content)

    def save(self, path: PathLike) -> None:
        write_atomically(Path(path), self._content)

    def __repr__(self) -> str:
        return f"<Bundle {self.digest[:12]}: {', '.join(self.laws)}>"


def provenance_of(bundle: Bundle) -> Provenance:
    return bundle._manifest


def content_of(bundle: Bundle) -> bytes:
    return bundle._content


def companion_of(bundle: Bundle, name: str, kind: type[_Kind]) -> _Kind | None:
    found = bundle._companions.get(name)
    return found if isinstance(found, kind) else None


def parts_of(bundle: Bundle) -> dict[str, Law]:
    """The laws and their companions."""
    return {**bundle.laws, **bundle._companions}


def choose_law(bundle: Bundle, use: str, name: str | None = None) -> tuple[str, Law]:
    """The law named, with or without its `use.` prefix; by default, the one retained for that use."""
    wanted = name or provenance_of(bundle).retained.get(use, use)
    for candidate in (wanted, f"{use}.{wanted}"):
        if candidate in bundle.laws:
            return candidate, bundle.laws[candidate]
    raise InputError(f"The bundle has no law '{wanted}'.{nearest(wanted, bundle.laws)} It has {quoted(bundle.laws)}.")


def make_bundle(laws: Mapping[str, Law], provenance: Provenance) -> Bundle:
    """Companions come among the `laws`, and are known by their names."""
    members: dict[str, bytes] = {}
    entries = {}
    for name, law in laws.items():
        parameters, arrays = law.store()
        members[f"laws/{name}/law.json"] = _json(parameters)
        members |= {f"laws/{name}/{key}.npy": _npy(values) for key, values in arrays.items()}
        probes = [Probe(point=point, prediction=law.probe(point)) for point in law.probe_points()]
        entries[name] = LawEntry(kind=law.kind, probes=probes)
    digests = {name: _sha256(content) for name, content in members.items()}
    beside = {name: entries.pop(name) for name in companions.NAMES if name in entries}
    header = {
        "format": FORMAT,
        "format_version": FORMAT_VERSION,
        "laws": entries,
        "companions": beside,
        "members": digests,
    }
    manifest = Manifest.model_validate(dict(provenance) | header)
    text = _json(manifest.model_dump(mode="json"))

    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        for name, content in {_MANIFEST: text, _SEAL: _sha256(text).encode(), **members}.items():
            # No clock, owner or platform, so that a refit gives the same bytes.
            info = zipfile.ZipInfo(name, (1980, 1, 1, 0, 0, 0))
            info.create_system, info.external_attr = 3, 0o100644 << 16
            archive.writestr(info, content, zipfile.ZIP_DEFLATED, 6)
    own = MappingProxyType({name: laws[name] for name in sorted(entries)})
    return Bundle(own, manifest, stream.getvalue(), {name: laws[name] for name in sorted(beside)})


def load_bundle(path: PathLike) -> Bundle:
    """Open a bundle, after checking its format, the digest of each member and the probes of each law."""
    path = Path(path)
    return bundle_from(read_bytes(path, MAX_BYTES), path.name)


def bundle_from(content: bytes, file: str) -> Bundle:
    try:
        members = _members(content)
        manifest = _manifest(members, file)
        with np.errstate(all="ignore"):
            laws = {name: _law(name, entry, members, file) for name, entry in manifest.laws.items()}
            beside = {name: _law(name, entry, members, file) for name, entry in manifest.companions.items()}
        if absent := set(manifest.retained.values()) - set(laws):
            raise ValueError(f"the retained law '{min(absent)}' is missing")
    except InputError:
        raise
    except (
        zipfile.BadZipFile,
        zlib.error,
        OSError,
        EOFError,
        RuntimeError,
        ValueError,
        LookupError,
        TypeError,
        AttributeError,
        ArithmeticError,
        MemoryError,
    ) as error:
        cause = " ".join(str(error).split())[:300] or "it is cut short"
        raise InputError(
            f"{file} is damaged, or is not a Sojourn bundle: {cause}. Copy it again from its source, or refit."
        ) from None
    return Bundle(MappingProxyType(laws), manifest, content, beside)


def _members(content: bytes) -> dict[str, bytes]:
    """The limits are checked on the directory, before anything is unpacked.

    zipfile holds a member to its stated size.
    """
    if content.count(b"PK\x01\x02") > MAX_MEMBERS:
        raise ValueError(f"it has more than the limit of {MAX_MEMBERS:,} members")
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        infos = [info for info in archive.infolist() if not info.is_dir()]
        if sum(info.file_size for info in infos) > MAX_BYTES:
            raise ValueError("it unpacks to more than the limit of 2 GB")
        if any(info.file_size > MAX_JSON and not info.filename.endswith(".npy") for info in infos):
            raise ValueError(f"a member that is not an array unpacks to more than the limit of {MAX_JSON // 2**20} MB")
        if any(info.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for info in infos):
            raise ValueError("a member is compressed in another way than deflate")
        if len({info.filename for info in infos}) < len(infos):
            raise ValueError("two members have the same name")
        if _MANIFEST not in archive.namelist():
            raise ValueError(f"it has no {_MANIFEST}")
        return {info.filename: archive.open(info).read(info.file_size + 1) for info in infos}


def _manifest(members: Mapping[str, bytes], file: str) -> Manifest:
    values = json.loads(members[_MANIFEST])
    if not isinstance(values, dict) or values.get("format") != FORMAT:
        raise ValueError("its manifest is not Sojourn's")
    if values["format_version"] > FORMAT_VERSION:
        raise InputError(
            f"{file} is in bundle format {values['format_version']}, newer than the format {FORMAT_VERSION} that "
            f"Sojourn {__version__} reads. Upgrade Sojourn."
        )
    if members.get(_SEAL) != _sha256(members[_MANIFEST]).encode():
        raise ValueError(f"{_MANIFEST} does not match its SHA-256 digest")
    manifest = Manifest.model_validate(values)
    for name in sorted((members.keys() | manifest.members.keys()) - {_MANIFEST, _SEAL}):
        if name not in members or name not in manifest.members:
            raise ValueError(f"{name} is {'not in the manifest' if name in members else 'missing'}")
        if _sha256(members[name]) != manifest.members[name]:
            raise ValueError(f"{name} does not match its SHA-256 digest")
    return manifest


def _law(name: str, entry: LawEntry, members: Mapping[str, bytes], file: str) -> Law:
    if entry.kind not in KINDS:
        raise InputError(
            f"{file}: the law '{name}' is of the kind '{entry.kind}', newer than Sojourn {__version__}. Upgrade "
            f"Sojourn."
        )
    folder = f"laws/{name}/"
    arrays = {
        member.removeprefix(folder).removesuffix(".npy"): _array(content)
        for member, content in members.items()
        if member.startswith(folder) and member.endswith(".npy")
    }
    law = KINDS[entry.kind].restore(json.loads(members[folder + "law.json"]), arrays)
    law.describe()
    for probe in entry.probes:
        if not np.allclose(law.probe(probe.point), probe.prediction, rtol=_PROBE_TOLERANCE, atol=1e-300):
            raise ValueError(f"the law '{name}' does not give its recorded prediction at the probe {probe.point}")
    return law


def _array(content: bytes) -> np.ndarray:
    """Only plain numbers, and no more than the member holds."""
    stream = io.BytesIO(content)
    np.lib.format.read_magic(stream)
    try:
        shape, fortran, kind = np.lib.format.read_array_header_1_0(stream)
    except (SyntaxError, TokenError):
        raise ValueError("the header of an array cannot be read") from None
    if kind.kind not in "biuf":
        raise ValueError("an array does not hold numbers")
    return np.frombuffer(content, kind, offset=stream.tell()).reshape(shape, order="F" if fortran else "C").copy()


def _sha256(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def _json(values: Mapping[str, Any]) -> bytes:
    return json.dumps(values, indent=1, sort_keys=True, ensure_ascii=False, allow_nan=False).encode()


def _npy(values: np.ndarray) -> bytes:
    stream = io.BytesIO()
    np.save(stream, np.ascontiguousarray(values, values.dtype.newbyteorder("<")), allow_pickle=False)
    return stream.getvalue()
