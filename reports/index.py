"""The index page of a run."""

from collections.abc import Sequence
from dataclasses import dataclass

from sojourn.bundle.archive import Bundle, provenance_of
from sojourn.bundle.combining import uses_of
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase, Text
from sojourn.reports.document.model import Block, Column, Document, Facts, Paragraph, Section, Table
from sojourn.reports.document.wording import SHORT_DIGEST, SYNTHETIC
from sojourn.reports.shared.sections import notice_blocks


@dataclass(frozen=True)
class Entry:
    """One step of a run.

    Attributes:
        name: The folder of its results.
        headline: Its result, in a line or two.
        files: What it wrote, by path from the index page.
    """

    name: str
    title: Phrase
    headline: Sequence[Phrase]
    notices: Sequence[Notice]
    files: Sequence[str]
    synthetic: bool


def index_report(study: str, bundle: Bundle | None, entries: Sequence[Entry], notices: Sequence[Notice]) -> Document:
    """The run's own warnings, a section for each entry in the order given, and the bundle."""
    sections = []
    if notices:
        sections.append(Section(Phrase("Warnings", "Avertissements"), notice_blocks(notices)))
    sections += [Section(entry.title, _entry_blocks(entry)) for entry in entries]
    subtitle = study
    if bundle:
        sections.append(Section(Phrase("The bundle", "Le bundle"), _bundle_blocks(bundle)))
        label = provenance_of(bundle).label
        if label:
            subtitle = f"{label}, {study}"
    banner = SYNTHETIC if any(entry.synthetic for entry in entries) else None
    return Document(Phrase("Results of a study", "Résultats d'une étude"), subtitle, banner, sections)


def _entry_blocks(entry: Entry) -> list[Block]:
    """A step's result and its serious warnings, then links to its reports and to its other warnings."""
    links: list[tuple[Text, object]] = []
    for file in entry.files:
        if file.startswith(f"{entry.name}/report."):
            links.append((Phrase("Report, {kind}", "Rapport, {kind}", kind=file.rpartition(".")[2]), file))
    if not links:
        links.append(("Table", entry.files[0]))
    warnings = [notice for notice in entry.notices if notice.level == "warning"]
    if warnings:
        count = Phrase("{n:warning|warnings}", "{n:avertissement|avertissements}", n=len(warnings))
        links.append((count, f"{entry.name}/warnings.csv"))
    serious = [notice for notice in entry.notices if notice.level == "serious"]
    return [*(Paragraph(line) for line in entry.headline), *notice_blocks(serious), Facts(links, linked=True)]


def _bundle_blocks(bundle: Bundle) -> list[Block]:
    """The file to pass on, what identifies it, and where each of its laws comes from."""
    provenance = provenance_of(bundle)
    facts = {"SHA-256": bundle.digest, "Parent": provenance.parent, "Note": provenance.note}
    rows = []
    for use in uses_of(bundle):
        origin = Phrase("The parent", "Le parent") if use in provenance.inherited else Phrase("This run", "Ce calcul")
        rows.append((provenance.retained[use], origin, provenance.origins[use][:SHORT_DIGEST]))
    columns = [
        Column(Phrase("Law", "Loi")),
        Column(Phrase("From", "Origine")),
        Column(Phrase("Bundle of its fit", "Bundle de l'ajustement")),
    ]
    return [
        Facts([(Phrase("To pass on", "À transmettre"), "laws.bundle")], linked=True),
        Facts([(name, value) for name, value in facts.items() if value]),
        Table(Phrase("Laws retained", "Lois retenues"), columns, rows),
    ]
