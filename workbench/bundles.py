"""`sojourn bundle show`, `verify` and `export`."""

import json
from pathlib import Path

from sojourn.bundle.archive import Bundle, load_bundle, parts_of, provenance_of
from sojourn.bundle.manifest import Provenance
from sojourn.common.phrases import Phrase, joined, labelled
from sojourn.workbench.output.console import entries_of, language, show, show_written
from sojourn.workbench.output.folder import check_folder, publish
from sojourn.workbench.output.tables import csv_files, json_bytes

# The French of the counts of rows that a manifest keeps.
_ROWS_IN_FRENCH = {
    "read": "lues",
    "used": "utilisées",
    "merged": "fusionnées",
    "outside": "hors périmètre",
    "rejected": "rejetées",
}


def show_bundle(path: Path) -> None:
    """Print what a bundle holds, what it was fitted on and how, and the warnings of its fit."""
    bundle = load_bundle(path)
    provenance = provenance_of(bundle)
    show(
        Phrase(
            "{file}: bundle format {format}, SHA-256 {digest}",
            "{file} : bundle au format {format}, SHA-256 {digest}",
            file=path.name,
            format=bundle.manifest["format_version"],
            digest=bundle.digest,
        )
    )
    if provenance.synthetic:
        show(
            Phrase(
                "Fitted on synthetic data. Not for real use.",
                "Ajusté sur des données synthétiques. Impropre à un usage réel.",
            )
        )
    facts = [
        (Phrase("Label", "Libellé"), provenance.label),
        (Phrase("Note", "Note"), provenance.note),
        (Phrase("Parent", "Parent"), provenance.parent),
    ]
    for name, value in facts:
        if value:
            show(labelled(name, value))
    _show_laws(bundle)
    _show_inputs_and_settings(provenance)
    versions = ", ".join(f"{name} {version}" for name, version in provenance.libraries.items())
    show(labelled(Phrase("Software", "Logiciels"), versions))
    for entry in entries_of(stored.notice() for stored in provenance.notices):
        show(entry)


def _show_laws(bundle: Bundle) -> None:
    provenance = provenance_of(bundle)
    show(Phrase("Laws:", "Lois :"))
    for name, law in parts_of(bundle).items():
        if name not in bundle.laws:
            title = Phrase("  {name} (for alternatives)", "  {name} (pour les variantes)", name=name)
        elif name in provenance.retained.values():
            title = Phrase("  {name} ({kind}, retained)", "  {name} ({kind}, retenue)", name=name, kind=law.kind)
        else:
            title = joined(f"  {name} ({law.kind})")
        show(labelled(title, law.describe(language())))
    if provenance.inherited:
        show(labelled(Phrase("Taken from the parent", "Reprises du parent"), ", ".join(provenance.inherited)))


def _show_inputs_and_settings(provenance: Provenance) -> None:
    """Each file with the account of its rows, then the settings of each fit as a study would write them."""
    show(Phrase("Inputs:", "Données :"))
    for source in provenance.inputs:
        counts = []
        for fate, count in source.rows.items():
            counts.append(
                Phrase("{n} {fate}", "{n} {fate}", n=count, fate=Phrase(fate, _ROWS_IN_FRENCH.get(fate, fate)))
            )
        show(
            Phrase(
                "  {file}: SHA-256 {digest}; rows: {rows}",
                "  {file} : SHA-256 {digest} ; lignes : {rows}",
                file=source.name,
                digest=source.sha256,
                rows=joined(*counts, between=", "),
            )
        )
    for command, settings in provenance.settings.items():
        show(Phrase("Settings of {command}:", "Paramètres de {command} :", command=command))
        for key, value in settings.items():
            if value not in (None, [], {}):
                show(f"  {key} = {json.dumps(value, ensure_ascii=False)}")


def verify_bundle(path: Path, study: Path | None) -> None:
    """Loading a bundle checks its digests and its probes. A study lets its laws be fitted again too."""
    bundle = load_bundle(path)
    manifest = bundle.manifest
    probes = sum(len(law["probes"]) for law in manifest["laws"].values())
    intact = Phrase(
        "{file} is intact: {members} members match their digests, and {probes} probes their\npredictions.",
        "{file} est intact : {members} membres sont conformes à leur empreinte, et {probes} point(s) de contrôle à\n"
        "leur prédiction.",
        file=path.name,
        members=str(len(manifest["members"])),
        probes=str(probes),
    )
    show(joined(intact, "SHA-256", bundle.digest))
    if study:
        from sojourn.workbench.study.reproduce import reproduce

        reproduce(bundle, path.name, study)


def export_bundle(path: Path, out: Path) -> None:
    """Write each law as a table: in a workbook if `out` ends in .xlsx, and otherwise as CSV files in that folder."""
    is_workbook = out.suffix.lower() == ".xlsx"
    check_folder(out.parent if is_workbook else out)
    bundle = load_bundle(path)
    tables = {name: law.table() for name, law in parts_of(bundle).items()}
    if is_workbook:
        from sojourn.reports.bundle_tables import laws_workbook

        publish(out.parent, f"export {out.name}", {out.name: laws_workbook(bundle, tables)}, [path])
        show(Phrase("Wrote {out}", "Écrit : {out}", out=out))
    else:
        written = publish(out, "export", csv_files(tables) | {"manifest.json": json_bytes(bundle.manifest)}, [path])
        show_written(out, written)
