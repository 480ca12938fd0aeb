"""The index page of a run."""

from collections.abc import Sequence
from dataclasses import dataclass

from sojourn.bundle.archive import Bundle, provenance_of
from sojourn.bundle.combining import uses_of
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase, Text
from sojourn.reports.document.model import Block, Column, Document, Facts, Paragraph, Section, Table
from sojourn.reports.document.wording import SYNTHETIC
from sojourn.reports.shared.sections import notice_blocks

_TITLES = {
    "follow-up": ("Last year's laws, on this year's records", "Les lois passées face aux données de l'année"),
    "diff": ("What changed, and what it is worth", "Ce qui a changé, et son effet"),
    "maintenance": ("Maintenance laws", "Lois de maintien"),
    "workforce": ("Workforce laws", "Lois du personnel"),
    "transitions": ("Career laws", "Lois de carrière"),
    "reserve": ("Reserves", "Provisions"),
    "predict": ("Predictions", "Prédictions"),
    "value": ("IAS 19 valuation", "Évaluation IAS 19"),
    "simulate": ("Careers", "Carrières"),
    "cnracl": ("CNRACL pensions", "Pensions CNRACL"),
    "oasdi": ("US Social Security", "Social Security"),
    "project": ("Projection", "Projection"),
    "solvency": ("Solvency", "Solvabilité"),
}


@dataclass(frozen=True)
class Entry:
    name: str
    headline: Sequence[Phrase]
    notices: Sequence[Notice]
    files: Sequence[str]
    synthetic: bool


def index_report(study: str, bundle: Bundle | None, entries: Sequence[Entry], notices: Sequence[Notice]) -> Document:
    sections = [
        Section(Phrase(*title), _entry(each))
        for name, title in _TITLES.items()
        for each in entries
        if each.name == name
    ]
    doubts = [Section(Phrase("Warnings", "Avertissements"), notice_blocks(notices))] if notices else []
    label = provenance_of(bundle).label if bundle else None
    return Document(
        Phrase("Results of a study", "Résultats d'une étude"),
        ", ".join(filter(None, (label, study))),
        SYNTHETIC if any(each.synthetic for each in entries) else None,
        [*doubts, *sections, *([Section(Phrase("The bundle", "Le bundle"), _bundle(bundle))] if bundle else [])],
    )


def _bundle(bundle: Bundle) -> list[Block]:
    provenance = provenance_of(bundle)
    facts = {"SHA-256": bundle.digest, "Parent": provenance.parent, "Note": provenance.note}
    rows = [
        (
            provenance.retained[use],
            Phrase("The parent", "Le parent") if use in provenance.inherited else Phrase("This run", "Ce calcul"),
            provenance.origins[use][:12],
        )
        for use in uses_of(bundle)
    ]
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


def _entry(entry: Entry) -> list[Block]:
    reports = [name for name in entry.files if name.startswith(f"{entry.name}/report.")]
    links: list[tuple[Text, object]] = [
        (Phrase("Report, {kind}", "Rapport, {kind}", kind=name.rpartition(".")[2]), name) for name in reports
    ]
    links = links or [("Table", entry.files[0])]
    if count := sum(each.level == "warning" for each in entry.notices):
        links.append(
            (Phrase("{n:warning|warnings}", "{n:avertissement|avertissements}", n=count), f"{entry.name}/warnings.csv")
        )
    return [
        *map(Paragraph, entry.headline),
        *notice_blocks([each for each in entry.notices if each.level == "serious"]),
        Facts(links, linked=True),
    ]
