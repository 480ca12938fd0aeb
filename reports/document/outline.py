"""The order of a report, which every format follows: cover, summary, sections, opinion and reproduction."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace

from sojourn.common.phrases import Phrase, Text
from sojourn.reports.document.model import Block, Document, Form, Section, Signature
from sojourn.reports.document.signer import Commentary

SUMMARY = "summary"
OPINION = "opinion"
REPRODUCTION = "reproduction"
# The height of the box for an opinion that is still to be written.
_OPINION_LINES = 6


def cover_facts(document: Document) -> list[tuple[Text, object]]:
    """What the cover says under the title. What is not known is left out."""
    signer = document.signer
    facts: list[tuple[Text, object]] = [
        (Phrase("Client", "Client"), signer.client),
        (Phrase("Author", "Auteur"), signer.author),
        (Phrase("As at", "Date d'arrêté"), document.as_of),
        (Phrase("Date of the report", "Date du rapport"), signer.day),
        (Phrase("Currency", "Devise"), currency_of(document)),
    ]
    return [(name, value) for name, value in facts if value]


def currency_of(document: Document) -> str | None:
    return document.signer.currency or document.currency


def sections_of(document: Document) -> list[Section]:
    """Every section, each with the signer's commentary after its own blocks."""
    commentary = document.signer.commentary
    summary = Section(Phrase("Summary", "Synthèse"), document.summary, name=SUMMARY)
    sections = [_commented(section, commentary) for section in (summary, *document.sections)]
    if not sections[0].blocks:
        del sections[0]
    # A dashboard is signed only by one who has written an opinion in it.
    if not document.is_dashboard or document.opinion or OPINION in commentary:
        sections.append(_opinion_section(document))
    if document.reproduction:
        title = Phrase("Reproducing these results", "Reproduction des résultats")
        sections.append(_commented(Section(title, document.reproduction, name=REPRODUCTION), commentary))
    return sections


def with_parts(sections: Iterable[Section]) -> Iterator[Section]:
    """Each section, followed by its parts."""
    for section in sections:
        yield section
        yield from with_parts(section.parts)


def _commented(section: Section, commentary: Mapping[str, Commentary]) -> Section:
    blocks = list(section.blocks)
    if section.name in commentary:
        blocks.append(commentary[section.name])
    return replace(section, blocks=blocks, parts=[_commented(part, commentary) for part in section.parts])


def _opinion_section(document: Document) -> Section:
    """Sojourn gives no opinion. Until the signer has written one, there is an empty box for it."""
    blocks: list[Block] = list(document.opinion)
    if OPINION in document.signer.commentary:
        blocks.append(document.signer.commentary[OPINION])
    else:
        blocks.append(Form([(Phrase("Opinion and reservations", "Avis et réserves"), _OPINION_LINES)]))
    blocks.append(Signature(document.signer.author))
    return Section(Phrase("Opinion and signature", "Avis et signature"), blocks, name=OPINION)
