"""The files that a basis names: finding them, and keeping a record of those that were read."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TypeGuard

from sojourn.bundle.archive import Bundle, load_bundle, provenance_of
from sojourn.records.audit import Audit
from sojourn.records.tables.opening import is_missing
from sojourn.settings.reading import Reading
from sojourn.simulation.ias19.messages import assumptions as messages


@dataclass(eq=False)
class NamedFiles:
    """The tables and bundles that one basis has led to.

    Attributes:
        folder: The folder of the basis, to which its paths are relative.
        reading: How tables are read.
        audits: The audit of each table that was read. The sheets of one workbook have the same name and digest.
        bundles: Each bundle, by the name that the basis gives it.
    """

    folder: Path
    reading: Reading
    audits: list[Audit] = field(default_factory=list)
    bundles: dict[str, Bundle] = field(default_factory=dict)

    @property
    def synthetic(self) -> bool:
        """Whether any of them is labelled as synthetic."""
        bundles = (provenance_of(bundle).synthetic for bundle in self.bundles.values())
        tables = (audit.synthetic for audit in self.audits)
        return any(bundles) or any(tables)

    def path(self, key: str, name: str, suggestions: Sequence[str] = ()) -> Path:
        """The file that a key of the basis names. `suggestions` are the other words that the key could have held."""
        path = self.folder / name
        if is_missing(path):
            raise messages.named_file_missing(key, name, path, suggestions)
        return path

    def bundle(self, key: str, name: str) -> Bundle:
        """The bundle that a key of the basis names. It is read only once."""
        if name not in self.bundles:
            self.bundles[name] = load_bundle(self.path(key, name))
        return self.bundles[name]

    def record(self, audit: Audit | None) -> None:
        """Keep the audit of a table. A shipped table has none."""
        if audit:
            self.audits.append(audit)


def names_a_bundle(value: object) -> TypeGuard[str]:
    """Whether a value of the basis is the path of a bundle, and not a rate or a table."""
    return isinstance(value, str) and value.lower().endswith(".bundle")
