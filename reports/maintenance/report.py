"""The report of `sojourn maintenance`, and the certification dossier: which sections each has, and in what order."""

from sojourn.bundle.archive import Bundle
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase
from sojourn.estimation.maintenance.details import FitDetails
from sojourn.reports.document.model import Document, Section
from sojourn.reports.document.wording import SYNTHETIC
from sojourn.reports.maintenance.calendar_tests import calendar_section
from sojourn.reports.maintenance.causes import causes_section
from sojourn.reports.maintenance.dossier.comparison import comparisons_section
from sojourn.reports.maintenance.dossier.description import description_section
from sojourn.reports.maintenance.dossier.prudence import prudence_section
from sojourn.reports.maintenance.dossier.segmentation import segmentation_section
from sojourn.reports.maintenance.dossier.validation import validation_section
from sojourn.reports.maintenance.dossier.verdicts import checks_section, limits_section, opinion_section
from sojourn.reports.maintenance.graduated_laws import graduated_section
from sojourn.reports.maintenance.method import conventions, scope_facts
from sojourn.reports.maintenance.raw_checks import raw_checks_section
from sojourn.reports.maintenance.raw_laws import raw_section, summary_blocks
from sojourn.reports.shared.sections import audit_blocks, reproduction_section, warnings_section


def maintenance_report(details: FitDetails, bundle: Bundle) -> Document:
    """The dossier if the fit has made one, and the plain report if not. See docs/dossier.md."""
    if details.dossier:
        title = Phrase("Maintenance tables: certification dossier", "Tables de maintien : dossier de certification")
        sections = _dossier_sections(details, bundle)
    else:
        title = Phrase("Maintenance laws", "Lois de maintien")
        sections = [
            *_opening_sections(details),
            *_law_sections(details),
            _method_section(details),
            reproduction_section(details.settings, bundle),
        ]
    audit = details.claims.audit
    label = details.settings.label
    return Document(
        title=title,
        subtitle=f"{label} · {audit.name}" if label else audit.name,
        banner=SYNTHETIC if audit.synthetic else None,
        sections=sections,
    )


def _dossier_sections(details: FitDetails, bundle: Bundle) -> list[Section]:
    """The checks come first. They send the reader to section 2, which must be the warnings."""
    sections = [checks_section(details.checks, _warnings(details)), *_opening_sections(details)]
    if "durations" in details.tables:
        sections.append(description_section(details))
    sections.append(_method_section(details))
    segmentation = segmentation_section(details)
    if segmentation:
        sections.append(segmentation)
    return [
        *sections,
        *_law_sections(details),
        validation_section(details),
        comparisons_section(details),
        prudence_section(details),
        limits_section(details),
        reproduction_section(details.settings, bundle),
        opinion_section(),
    ]


def _warnings(details: FitDetails) -> list[Notice]:
    """All the notices but the one on failed checks, which the dossier's first page already shows."""
    return [notice for notice in details.notices if notice.code != "checks-failed"]


def _opening_sections(details: FitDetails) -> list[Section]:
    summary = [scope_facts(details), *summary_blocks(details)]
    return [
        warnings_section(_warnings(details)),
        Section(Phrase("Scope and summary", "Périmètre et synthèse"), summary),
        Section(Phrase("Data", "Données"), audit_blocks(details.claims.audit)),
    ]


def _method_section(details: FitDetails) -> Section:
    return Section(Phrase("Method and conventions", "Méthode et conventions"), conventions(details))


def _law_sections(details: FitDetails) -> list[Section]:
    sections = [raw_section(details), raw_checks_section(details)]
    if details.graduations:
        sections.append(graduated_section(details))
    if "causes" in details.tables:
        sections.append(causes_section(details))
    sections.append(calendar_section(details))
    return sections
