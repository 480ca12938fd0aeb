"""The laws of a bundle as a document, for export to Excel."""

from collections.abc import Mapping

import pandas as pd

from sojourn.bundle.archive import Bundle, provenance_of
from sojourn.reports.document.model import Column, Document, Facts, Section, Table
from sojourn.reports.document.wording import SYNTHETIC
from sojourn.reports.shared.sections import warnings_section


def bundle_document(bundle: Bundle, tables: Mapping[str, pd.DataFrame]) -> Document:
    provenance = provenance_of(bundle)
    facts = [("Label", provenance.label), ("Note", provenance.note), ("SHA-256", bundle.digest)]
    facts += [(name, law.describe()) for name, law in bundle.laws.items()]
    facts += [(f"SHA-256, {source.name}", source.sha256) for source in provenance.inputs]
    warnings = warnings_section([stored.notice() for stored in provenance.notices])
    sections = [Section("Bundle", [Facts(facts)], [warnings])]
    for name, table in tables.items():
        specs = {header: {"f": "survivors", "i": ".0f"}.get(kind.kind) for header, kind in table.dtypes.items()}
        sections.append(Section(name, [Table.of(name, table, {key: Column(key, spec) for key, spec in specs.items()})]))
    return Document(
        "Laws", provenance.label or bundle.digest[:12], SYNTHETIC if provenance.synthetic else None, sections
    )
