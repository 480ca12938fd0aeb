"""The report of `sojourn maintenance`, and the certification dossier: which sections each has, and in what order."""

from sojourn.bundle.archive import Bundle
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase
from sojourn.estimation.maintenance.workings import Workings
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


def maintenance_report(workings: Workings, bundle: Bundle) -> Document:
    """The dossier if the fit has made one, and the plain report if not. See docs/dossier.md."""
    if workings.study:
        title = Phrase("Maintenance tables: certification dossier", "Tables de maintien : dossier de certification")
        sections = _dossier_sections(workings, bundle)
    else:
        title = Phrase("Maintenance laws", "Lois de maintien")
        sections = [
            *_opening_sections(workings),
            *_law_sections(workings),
            _method_section(workings),
            reproduction_section(workings.settings, bundle),
        ]
    audit = workings.claims.audit
    label = workings.settings.label
    return Document(
        title=title,
        subtitle=f"{label} · {audit.name}" if label else audit.name,
        banner=SYNTHETIC if audit.synthetic else None,
        sections=sections,
    )


def _dossier_sections(workings: Workings, bundle: Bundle) -> list[Section]:
    """The checks come first. They send the reader to section 2, which must be the warnings."""
    sections = [checks_section(workings.checks, _warnings(workings)), *_opening_sections(workings)]
    if "durations" in workings.tables:
        sections.append(description_section(workings))
    sections.append(_method_section(workings))
    segmentation = segmentation_section(workings)
    if segmentation:
        sections.append(segmentation)
    return [
        *sections,
        *_law_sections(workings),
        validation_section(workings),
        comparisons_section(workings),
        prudence_section(workings),
        limits_section(workings),
        reproduction_section(workings.settings, bundle),
        opinion_section(),
    ]


def _warnings(workings: Workings) -> list[Notice]:
    """All the notices but the one on failed checks, which the dossier's first page already shows."""
    return [notice for notice in workings.notices if notice.code != "checks-failed"]


def _opening_sections(workings: Workings) -> list[Section]:
    summary = [scope_facts(workings), *summary_blocks(workings)]
    return [
        warnings_section(_warnings(workings)),
        Section(Phrase("Scope and summary", "Périmètre et synthèse"), summary),
        Section(Phrase("Data", "Données"), audit_blocks(workings.claims.audit)),
    ]


def _method_section(workings: Workings) -> Section:
    return Section(Phrase("Method and conventions", "Méthode et conventions"), conventions(workings))


def _law_sections(workings: Workings) -> list[Section]:
    sections = [raw_section(workings), raw_checks_section(workings)]
    if workings.graduations:
        sections.append(graduated_section(workings))
    if "causes" in workings.tables:
        sections.append(causes_section(workings))
    sections.append(calendar_section(workings))
    return sections
