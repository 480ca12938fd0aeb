"""The links from the index page to the files of each step."""

from collections.abc import Sequence

from sojourn.common.phrases import Phrase, Text
from sojourn.reports.document.model import Column, Link, Table
from sojourn.reports.index.contents import Entry

_OPEN = Phrase("Open", "Ouvrir")
_HEADINGS: dict[str, Text] = {
    "report.html": Phrase("On screen", "À l'écran"),
    "explore.html": Phrase("Explorer", "Explorateur"),
    "report.pdf": "PDF",
    "report.docx": "Word",
    "report.xlsx": "Excel",
}
# Any other workbook has results by person or by claim, and is not to be sent with the report.
_PERSONAL = Phrase("Personal data", "Données individuelles")
_TABLE = Phrase("Table", "Tableau")


def links_table(entries: Sequence[Entry]) -> Table:
    """A row for each step, and a column for each kind of file that some step has."""
    links = [_links_of(entry) for entry in entries]
    present = set().union(*links)
    headings = [heading for heading in (*_HEADINGS.values(), _PERSONAL, _TABLE) if heading in present]
    rows = [(entry.title, *map(row.get, headings)) for entry, row in zip(entries, links, strict=True)]
    columns = [Column(Phrase("Step", "Étape")), *(Column(heading) for heading in headings)]
    return Table(Phrase("The files of each step", "Fichiers de chaque étape"), columns, rows)


def _links_of(entry: Entry) -> dict[Text, Link]:
    """By heading. A step that has no report links to its first table."""
    links: dict[Text, Link] = {}
    for path in entry.files:
        name = path.removeprefix(f"{entry.name}/")
        if name in _HEADINGS:
            links[_HEADINGS[name]] = Link(_OPEN, path)
        elif name.endswith(".xlsx"):
            links.setdefault(_PERSONAL, Link(_OPEN, path))
    return links or {_TABLE: Link(_OPEN, entry.files[0])}
