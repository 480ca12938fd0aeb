"""The bundle file: one zip, the same bytes for the same content, checked on every load. See docs/bundle.md."""

import json
import zipfile
import zlib
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from types import MappingProxyType
from typing import Any, TypeVar

import numpy as np

from sojourn.bundle import companions, messages
from sojourn.bundle.laws import KINDS, Law
from sojourn.bundle.manifest import FORMAT, FORMAT_VERSION, LawEntry, Manifest, Probe, Provenance
from sojourn.bundle.zip_members import MANIFEST, MAX_BYTES, array_bytes, array_from, json_bytes, unzipped, zipped
from sojourn.common.errors import InputError
from sojourn.common.files import PathLike, read_bytes, sha256_of, write_atomically

_MANIFEST_DIGEST = "manifest.sha256"
# A law must give its recorded predictions to nine digits, which another machine's rounding keeps.
_PROBE_TOLERANCE = 1e-9
# All that a damaged zip, manifest or law can raise as it is read.
_SIGNS_OF_DAMAGE = (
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
)
_Kind = TypeVar("_Kind")


@dataclass(frozen=True, eq=False, repr=False)
class Bundle:
    """Fitted laws, and where they come from. A fit makes one, and `load_bundle` opens one.

    Attributes:
        laws: Each law by its name, such as "maintenance.raw" or "turnover.glm".
    """

    laws: Mapping[str, Law]
    _manifest: Manifest
    _content: bytes
    _companions: Mapping[str, Law]

    @property
    def manifest(self) -> dict[str, Any]:
        """The settings, inputs, warnings and software of the fit, as in the file's manifest.json."""
        return self._manifest.model_dump(mode="json")

    @cached_property
    def digest(self) -> str:
        """The SHA-256 of the file, by which a dossier or a later bundle names it."""
        return sha256_of(self._content)

    def save(self, path: PathLike) -> None:
        """Write the bundle. If that fails, any earlier file of that name is left whole."""
        write_atomically(Path(path), self._content)

    def __getstate__(self) -> dict[str, Any]:
        """For pickle and deepcopy, which cannot take the read-only view of the laws. Many results hold a bundle."""
        return vars(self) | {"laws": dict(self.laws)}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state, laws=MappingProxyType(state["laws"]))

    def __repr__(self) -> str:
        return f"<Bundle {self.digest[:12]}: {', '.join(self.laws)}>"


# These are functions, and not methods, so that they stay out of the public class.


def provenance_of(bundle: Bundle) -> Provenance:
    return bundle._manifest


def content_of(bundle: Bundle) -> bytes:
    return bundle._content


def companion_of(bundle: Bundle, name: str, kind: type[_Kind]) -> _Kind | None:
    """What the fit stored under this name beside its laws; None if it stored nothing of that kind."""
    found = bundle._companions.get(name)
    return found if isinstance(found, kind) else None


def parts_of(bundle: Bundle) -> dict[str, Law]:
    """The laws and their companions."""
    return {**bundle.laws, **bundle._companions}


def choose_law(bundle: Bundle, use: str, name: str | None = None, setting: str | None = None) -> tuple[str, Law]:
    """A law and its full name: the one named, with or without its `use.` prefix; by default, the one retained.

    `setting` is the one that gave the `name`, which an error then points to.
    """
    wanted = name or provenance_of(bundle).retained.get(use, use)
    for candidate in (wanted, f"{use}.{wanted}"):
        if candidate in bundle.laws:
            return candidate, bundle.laws[candidate]
    raise messages.no_such_law(wanted, list(bundle.laws), setting if name else None)


def make_bundle(laws: Mapping[str, Law], provenance: Provenance) -> Bundle:
    """The bundle of these laws. Companions come among them, and are known by their names."""
    members: dict[str, bytes] = {}
    entries = {}
    for name, law in laws.items():
        members |= _members_of(name, law)
        probes = [Probe(point=point, prediction=law.probe(point)) for point in law.probe_points()]
        entries[name] = LawEntry(kind=law.kind, probes=probes)
    law_entries = {name: entry for name, entry in entries.items() if name not in companions.NAMES}
    companion_entries = {name: entries[name] for name in companions.NAMES if name in entries}
    contents = {
        "format": FORMAT,
        "format_version": FORMAT_VERSION,
        "laws": law_entries,
        "companions": companion_entries,
        "members": {name: sha256_of(content) for name, content in members.items()},
    }
    manifest = Manifest.model_validate(dict(provenance) | contents)
    manifest_text = json_bytes(manifest.model_dump(mode="json"))
    return Bundle(
        laws=MappingProxyType({name: laws[name] for name in sorted(law_entries)}),
        _manifest=manifest,
        _content=zipped({MANIFEST: manifest_text, _MANIFEST_DIGEST: sha256_of(manifest_text).encode(), **members}),
        _companions={name: laws[name] for name in sorted(companion_entries)},
    )


def _members_of(name: str, law: Law) -> dict[str, bytes]:
    stored = law.store()
    members = {f"laws/{name}/law.json": json_bytes(stored.parameters)}
    for key, values in stored.arrays.items():
        members[f"laws/{name}/{key}.npy"] = array_bytes(values)
    return members


def load_bundle(path: PathLike) -> Bundle:
    """Open a bundle, after checking its format, the digest of each member and the probes of each law.

    Example:
        Of two claims, one ends on day 40 and the other on day 70.

        >>> import pandas as pd
        >>> from sojourn.estimation import fit_maintenance
        >>> claims = pd.DataFrame({"entry": [0, 0], "exit": [40, 70], "event": [1, 1]})
        >>> fit_maintenance(claims, recompute=False).bundle.save("laws.bundle")
        >>> load_bundle("laws.bundle").laws["maintenance.raw"].survival([39, 40, 70]).tolist()
        [1.0, 0.5, 0.0]
    """
    path = Path(path)
    return bundle_from(read_bytes(path, MAX_BYTES), path.name)


def bundle_from(content: bytes, file: str) -> Bundle:
    """The bundle that these bytes hold. `file` names it in errors."""
    try:
        members = unzipped(content)
        manifest = _checked_manifest(members, file)
        # The numbers of a damaged law may overflow. It is then refused at its probes.
        with np.errstate(all="ignore"):
            laws = {name: _checked_law(name, entry, members, file) for name, entry in manifest.laws.items()}
            beside = {name: _checked_law(name, entry, members, file) for name, entry in manifest.companions.items()}
        absent = set(manifest.retained.values()) - set(laws)
        if absent:
            raise ValueError(f"the retained law '{min(absent)}' is missing")
    except InputError:
        raise
    except _SIGNS_OF_DAMAGE as error:
        raise messages.damaged(file, error) from None
    return Bundle(laws=MappingProxyType(laws), _manifest=manifest, _content=content, _companions=beside)


def _checked_manifest(members: Mapping[str, bytes], file: str) -> Manifest:
    """The manifest, once it and every member match their digests. A newer format is told apart from damage first."""
    values = json.loads(members[MANIFEST])
    if not isinstance(values, dict) or values.get("format") != FORMAT:
        raise ValueError("its manifest is not Sojourn's")
    if values["format_version"] > FORMAT_VERSION:
        raise messages.newer_format(file, values["format_version"], FORMAT_VERSION)
    if members.get(_MANIFEST_DIGEST) != sha256_of(members[MANIFEST]).encode():
        raise ValueError(f"{MANIFEST} does not match its SHA-256 digest")
    manifest = Manifest.model_validate(values)
    for name in sorted((members.keys() | manifest.members.keys()) - {MANIFEST, _MANIFEST_DIGEST}):
        if name not in members:
            raise ValueError(f"{name} is missing")
        if name not in manifest.members:
            raise ValueError(f"{name} is not in the manifest")
        if sha256_of(members[name]) != manifest.members[name]:
            raise ValueError(f"{name} does not match its SHA-256 digest")
    return manifest


def _checked_law(name: str, entry: LawEntry, members: Mapping[str, bytes], file: str) -> Law:
    """A law from its members, once it has given the predictions that were recorded when it was stored."""
    if entry.kind not in KINDS:
        raise messages.newer_kind(file, name, entry.kind)
    folder = f"laws/{name}/"
    arrays = {}
    for member, content in members.items():
        if member.startswith(folder) and member.endswith(".npy"):
            arrays[member.removeprefix(folder).removesuffix(".npy")] = array_from(content)
    law = KINDS[entry.kind].restore(json.loads(members[f"{folder}law.json"]), arrays)
    # A law that cannot describe itself is damaged, and must fail here and not in `bundle show`.
    law.describe()
    for probe in entry.probes:
        if not np.allclose(law.probe(probe.point), probe.prediction, rtol=_PROBE_TOLERANCE, atol=1e-300):
            raise ValueError(f"the law '{name}' does not give its recorded prediction at the probe {probe.point}")
    return law
