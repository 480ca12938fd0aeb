"""`sojourn bundle show`, `verify` and `export`."""

import json
from pathlib import Path

from sojourn.bundle.archive import Bundle, load_bundle, parts_of, provenance_of
from sojourn.bundle.manifest import Provenance
from sojourn.workbench.output.console import show, show_written
from sojourn.workbench.output.folder import publish
from sojourn.workbench.output.tables import csv_files, json_bytes


def show_bundle(path: Path) -> None:
    """Print what a bundle holds, what it was fitted on and how, and the warnings of its fit."""
    bundle = load_bundle(path)
    provenance = provenance_of(bundle)
    show(f"{path.name}: bundle format {bundle.manifest['format_version']}, SHA-256 {bundle.digest}")
    if provenance.synthetic:
        show("Fitted on synthetic data. Not for real use.")
    for name, value in (("Label", provenance.label), ("Note", provenance.note), ("Parent", provenance.parent)):
        if value:
            show(f"{name}: {value}")
    _show_laws(bundle)
    _show_inputs_and_settings(provenance)
    versions = ", ".join(f"{name} {version}" for name, version in provenance.libraries.items())
    show(f"Software: {versions}")
    for notice in provenance.notices:
        show(f"{'Note' if notice.level == 'note' else 'Warning'}: {notice.en}")


def _show_laws(bundle: Bundle) -> None:
    provenance = provenance_of(bundle)
    show("Laws:")
    for name, law in bundle.laws.items():
        kind = f"{law.kind}, retained" if name in provenance.retained.values() else law.kind
        show(f"  {name} ({kind}): {law.describe()}")
    for name, companion in parts_of(bundle).items():
        if name not in bundle.laws:
            show(f"  {name} (for alternatives): {companion.describe()}")
    if provenance.inherited:
        show(f"Taken from the parent: {', '.join(provenance.inherited)}")


def _show_inputs_and_settings(provenance: Provenance) -> None:
    show("Inputs:")
    for source in provenance.inputs:
        rows = ", ".join(f"{count:,} {outcome}" for outcome, count in source.rows.items())
        show(f"  {source.name}: SHA-256 {source.sha256}; rows: {rows}")
    for command, settings in provenance.settings.items():
        show(f"Settings of {command}:")
        for key, value in settings.items():
            if value not in (None, [], {}):
                show(f"  {key} = {json.dumps(value, ensure_ascii=False)}")


def verify_bundle(path: Path, study: Path | None) -> None:
    """Loading a bundle checks its digests and its probes. A study lets its laws be fitted again too."""
    bundle = load_bundle(path)
    manifest = bundle.manifest
    probes = sum(len(law["probes"]) for law in manifest["laws"].values())
    show(f"{path.name} is intact: {len(manifest['members'])} members match their digests, and {probes} probes their")
    show(f"predictions. SHA-256 {bundle.digest}")
    if study:
        from sojourn.workbench.study.reproduce import reproduce

        reproduce(bundle, path.name, study)


def export_bundle(path: Path, out: Path) -> None:
    """Write each law as a table: in a workbook if `out` ends in .xlsx, and otherwise as CSV files in that folder."""
    bundle = load_bundle(path)
    tables = {name: law.table() for name, law in parts_of(bundle).items()}
    if out.suffix.lower() == ".xlsx":
        from sojourn.reports.bundle_tables import bundle_document
        from sojourn.reports.document.workbook import workbook

        publish(out.parent, f"export {out.name}", {out.name: workbook(bundle_document(bundle, tables), "en")}, [path])
        show(f"Wrote {out}")
    else:
        written = publish(out, "export", csv_files(tables) | {"manifest.json": json_bytes(bundle.manifest)}, [path])
        show_written(out, written)
