"""Putting what the signer brings into a document, so that none of the commentary is lost."""

from dataclasses import replace

from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase
from sojourn.reports.document.model import Document, Section
from sojourn.reports.document.outline import sections_of, with_parts
from sojourn.reports.document.signer import Signer
from sojourn.reports.signing import messages


def signed(document: Document, signer: Signer) -> tuple[Document, list[Notice]]:
    """Some sections depend on the data. The text for one that is absent gets a section of its own, and a warning."""
    document = replace(document, signer=signer)
    present = {section.name for section in with_parts(sections_of(document))}
    absent = [name for name in signer.commentary if name not in present]
    if not absent:
        return document, []
    title = Phrase("Further commentary", "Autres commentaires")
    further = Section(title, [signer.commentary[name] for name in absent], name="further-commentary")
    return replace(document, sections=[*document.sections, further]), [messages.section_absent(absent)]
