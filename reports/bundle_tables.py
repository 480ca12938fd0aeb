"""The laws of a bundle as a document, for export to Excel."""

from collections.abc import Mapping

import pandas as pd

from sojourn.bundle.archive import Bundle, provenance_of
from sojourn.reports.document.model import Column, Document, Facts, Section, Table
from sojourn.reports.document.wording import SHORT_DIGEST, SYNTHETIC
from sojourn.reports.shared.sections import warnings_section

# The format of a column, by NumPy's letter for its type: floating or integer. Any other column holds text.
_SPECS = {"f": "survivors", "i": ".0f"}


def bundle_document(bundle: Bundle, tables: Mapping[str, pd.DataFrame]) -> Document:
    """A first section on where the bundle comes from, then one for each of `tables`."""
    provenance = provenance_of(bundle)
    facts = [("Label", provenance.label), ("Note", provenance.note), ("SHA-256", bundle.digest)]
    facts += [(name, law.describe()) for name, law in bundle.laws.items()]
    facts += [(f"SHA-256, {source.name}", source.sha256) for source in provenance.inputs]
    warnings = warnings_section([stored.notice() for stored in provenance.notices])
    sections = [Section("Bundle", [Facts(facts)], [warnings])]
    for name, table in tables.items():
        columns = {header: Column(header, _SPECS.get(dtype.kind)) for header, dtype in table.dtypes.items()}
        sections.append(Section(name, [Table.of(name, table, columns)]))
    return Document(
        title="Laws",
        subtitle=provenance.label if provenance.label else bundle.digest[:SHORT_DIGEST],
        banner=SYNTHETIC if provenance.synthetic else None,
        sections=sections,
    )
